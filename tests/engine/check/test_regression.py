"""Exported tests and `check`, against the original subject and a changed one."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SEEDED = ("--threads", 1, "--seed", 1, "--pairs", 15000)
# It is built once, since it compiles the subject whenever it starts.
GTEST = "(test -e pinned || g++ -std=gnu++20 pinned.cc -lgtest -lgtest_main -o pinned) && ./pinned"
PYTEST = f"{sys.executable} -m pytest -q -rs -p no:hypothesispytest pinned.py"
CASES = {
    "f.cc:f": ("gtest", "pinned.cc", GTEST, r"""#include <optional>
        #include <stdexcept>
        #include <string>
        #include <vector>
        enum class Mode : bool {};
        static std::optional<std::vector<std::string>> f(long n, Mode mode) {
          if (n == -1 && mode == Mode{}) std::abort();
          if (n < 0) throw std::range_error("\"\\\n\xff");
          if (n > 4320 && mode == Mode{true}) return std::nullopt;
          return {{std::string("*/\0\\", 4)}};
        }
        int main() {}"""),
    "f.c:f": ("gtest", "pinned.cc", GTEST, """#include <stdlib.h>
        float f(float x) { if (x == -1) abort(); return x > 4320 ? x / 3 : x; }"""),
    "f.py:f": ("pytest", "pinned.py", PYTEST, r"""import os, random
def f(n: int, x: float):
    if (n, x) == (-1, 0): os.abort()
    if n < 0: raise KeyError("'\"\\\n")
    if n == 0: return random.random()
    if n > 4320: return {"a": [x]}
    return [None, True, 1, "1", x, '\U0001f600\u2028'][n if n < 6 else 2]"""),
    "exec:sh f.sh": ("pytest", "pinned.py", PYTEST, """while read n; do [ $n = -1 ] && exit
        [ $n -gt 4320 ] && echo error Big "$n" || echo ok; done"""),
    "f.js:f": ("node", "pinned.mjs", "node --test pinned.mjs", r"""exports.f = async (n) => {
        if (n === -1) process.abort();
        if (n < 0) throw new TypeError('`${"\n');
        return n > 4320 ? {n} : [null, true, -0, '1', NaN, undefined][n < 6 ? n : 2]; }"""),
}


@pytest.mark.parametrize("subject", CASES)
def test_exported_tests_pass_on_the_original_and_fail_on_a_change(setbve, subject):
    form, name, command, source = CASES[subject]
    file = Path(subject.removeprefix("exec:sh ").split(":")[0])
    file.write_text(source)
    types = ["--args", "i16"] if subject.startswith("exec") else []
    setbve("run", subject, *types, *SEEDED, "--out", "run")
    setbve("export", "run", "--format", form, "-o", name)
    assert "right or wrong" in Path(name).read_text() and "it ends in" in Path(name).read_text()

    def run_tests():
        return subprocess.run(command, shell=True, capture_output=True, text=True, errors="replace")
    done = run_tests()
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    file.write_text(source.replace("4320", "4321"))
    done = run_tests()
    assert done.returncode == 1 and "fail" in done.stdout.lower()


def test_a_format_for_another_language_is_refused(setbve):
    setbve("run", "bmi", *SEEDED)
    assert "--format baseline" in setbve.refuses("export", "bmi.setbve", "--format", "gtest")


RULES = """def f(n: int):
    if n < 0: raise ValueError("negative")
    if n == 0: return "free"
    return n * (90 if n > 4320 else 100) if n < 70000 else "ask"
"""


@pytest.fixture
def baseline(setbve):
    Path("f.py").write_text(RULES)
    setbve("run", "f.py:f", *SEEDED)
    setbve("export", "f.setbve", "--format", "baseline", "-o", "baseline")
    return Path("baseline")


@pytest.mark.parametrize("old, new, status, line", [
    ("4320", "4776", "moved", "n was 4320 | 4321, now 4776 | 4777"),
    ("4320", "1234", "moved", "n was 4320 | 4321, now 1234 | 1235"),
    ("70000", "65000", "moved", "n was 69999 | 70000, now 64999 | 65000"),
    ('"free"', '"gratis"', "changed", "now gratis | 100"),
    ('"ask"', "n * 90", "vanished", "vanished (69999|70000)"),
])
def test_check_says_what_happened_and_update_accepts_it(setbve, baseline, old, new, status, line):
    assert "hold. This does not look for new" in setbve("check", baseline, "f.py:f").stdout
    Path("f.py").write_text(RULES.replace(old, new))
    assert line in setbve("check", "f.setbve", "f.py:f", status=1).stdout
    assert json.loads(setbve("check", baseline, "f.py:f", "--json", status=1).stdout)[status] > 0
    setbve("check", baseline, "f.py:f", "--update")
    setbve("check", baseline, "f.py:f")


def test_check_takes_another_language_and_a_file_saved_on_windows(setbve, baseline):
    Path("f.js").write_text("""class ValueError extends Error {}
        module.exports = (n) => { if (n < 0) throw new ValueError('negative');
          return n === 0 ? 'free' : n < 70000 ? n * (n > 4320 ? 90 : 100) : 'ask'; }""")
    baseline.write_bytes(baseline.read_text().replace("\n", "\r\n").encode("utf-16"))
    setbve("check", baseline, "f.js")


def test_a_merge_conflict_in_a_baseline_is_named(setbve, baseline):
    baseline.write_text(baseline.read_text().replace("\n\n", "\n<<<<<<< ours\n"))
    assert "line 4" in setbve.refuses("check", baseline, "f.py:f")
    assert "never changed" in setbve.refuses("check", "f.setbve", "f.py:f", "--update")
