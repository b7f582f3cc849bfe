"""What a run makes of the conditions and the undefined behaviour of C."""

import os
import re
from pathlib import Path

import pytest

RULES = """#include <stdint.h>
int classify(int16_t temp, uint8_t humidity) {
  if (temp > 85 || humidity > 95) return 2;
  if (temp > 70 && humidity > 60) return 1;
  return 0;
}
int unlock(uint32_t key, uint8_t level) {
  if (key != 0x5EED1E55) return -1;
  return level >= 40 ? 2 : 1;
}
int area(int side) { return side * side; }
"""


def run(setbve, function, *options, pairs=40_000):
    Path("rules.c").write_text(RULES)
    return setbve("run", f"rules.c:{function}", "--threads", 1, "--pairs", pairs, "--seed", 1,
                  "--out", "run", *options)


def edges(setbve):
    """For each kind with a condition: its line and text, and the values on both sides."""
    found = set()
    for kind in setbve.json("summary", "run")["kinds"]:
        if condition := kind["condition"]:
            assert condition["file"] == "rules.c"
            columns = zip(map(int, kind["pair"]["in1"]), map(int, kind["pair"]["in2"]))
            (sides,) = [sorted([a, b]) for a, b in columns if a != b]
            found.add((condition["line"], condition["text"], *sides))
    return found


@pytest.mark.parametrize("isolation", ["process", "none"])
def test_each_bound_is_a_threshold(setbve, isolation):
    run(setbve, "classify", "--isolation", isolation)
    assert edges(setbve) == {(3, "temp > 85", 85, 86), (3, "humidity > 95", 95, 96),
                             (4, "temp > 70", 70, 71), (4, "humidity > 60", 60, 61)}


def test_a_threshold_behind_a_magic_number(setbve):
    run(setbve, "unlock")
    found = edges(setbve)
    assert (9, "level >= 40", 39, 40) in found
    assert any(line == 8 and 0x5EED1E55 in sides for line, _, *sides in found)


def test_undefined_behaviour_is_a_suspect_that_tests_leave_out(setbve):
    run(setbve, "area")
    first = setbve.json("summary", "run")["kinds"][0]
    assert (first["role"], first["why"]) == ("suspect", "undefined behaviour: signed overflow")
    assert first["condition"]["line"] == 11
    assert sorted(abs(int(first["pair"][side][0])) for side in ("in1", "in2")) == [46340, 46341]
    tests = setbve("export", "run", "--format", "gtest").stdout
    assert max(abs(int(side)) for side in re.findall(r"Call\((-?\d+)\)", tests)) == 46340


def test_a_sanitizers_first_line_is_shown_once(setbve):
    flags = ("--cxxflags", "-fsanitize=undefined")
    report = "rules.c:11:34: runtime error: signed integer overflow"
    assert run(setbve, "area", *flags, pairs=500).stderr.count(report) == 1
    done = setbve("call", "rules.c:area", 65536, *flags)
    assert done.stdout == "0\n" and report in done.stderr


def test_a_failed_watched_build_leaves_a_black_box_run(setbve, monkeypatch):
    Path("picky").write_text('#!/bin/sh\ncase "$*" in *-O0*) echo "error: no" >&2; exit 1;; esac\n'
                             'exec gcc "$@"')
    os.chmod("picky", 0o755)
    monkeypatch.setenv("CC", "./picky")
    (line,) = [line for line in run(setbve, "classify", pairs=2000).stderr.splitlines()
               if "black-box" in line]
    assert "error: no" in line and setbve.pairs("run") and not edges(setbve)
