"""Run files of every format, and what a review leaves in them."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--seed", 2, "--pairs", 5000)
SUBJECTS = {1: ("bmi", "--args", "i8,i8"), 2: ("fee.py:fee", "--args", "i16")}
# The subject of format-2.setbve.
FEE = """def fee(n: int) -> int:
    if n < 0:
        raise ValueError("negative")
    return min(n * 3 // 100, 90)
"""
# The subject of format-2-structured.setbve.
LABEL = """from dataclasses import dataclass
from datetime import date
from typing import Literal

@dataclass
class Parcel:
    unit: Literal["kg", "lb"]
    sent: date | None
    codes: dict[str, bytes | int]

def label(parcel: Parcel, text: str) -> str:
    return parcel.unit if len(text) > 2 else "none"
"""


def query(run, sql):
    with closing(sqlite3.connect(f"file:{run}?mode=ro", uri=True)) as database:
        return database.execute(sql).fetchone()[0]


def copy_fixture(setbve, version, name):
    shutil.copyfile(setbve.root / f"tests/fixtures/format-{version}.setbve", name)


def guards(setbve, run):
    return setbve("export", run, "--format", "baseline").stdout.count("  near (")


def assert_knows_the_fee(setbve, run):
    conditions = [kind["condition"] for kind in setbve.json("summary", run)["kinds"]]
    assert {(c["file"], c["line"]) for c in conditions if c} == {("fee.py", 2), ("fee.py", 4)}
    assert guards(setbve, run) >= 12
    assert json.loads(query(run, "SELECT json FROM info"))["sources"] == {"fee.py": FEE}


@pytest.mark.parametrize("version", SUBJECTS)
def test_each_format_version_opens_whole_and_resumes(setbve, version):
    Path("fee.py").write_text(FEE)
    copy_fixture(setbve, version, "old")
    expected = (setbve.root / f"tests/fixtures/format-{version}.jsonl").read_text().splitlines()
    assert setbve.pairs("old") == [json.loads(line) for line in expected]
    setbve("report", "old", "-o", "page.html")
    assert query("old", "PRAGMA user_version") == version
    before = setbve.cells("old")
    result = setbve.json("run", *SUBJECTS[version], *SMALL, "--resume", "--out", "old")
    after = setbve.cells("old")
    assert all(after[cell] >= pd for cell, pd in before.items())
    assert result["cells"] == len(after)  # Old and new keys name the same cells.
    assert query("old", "PRAGMA user_version") == 2 and guards(setbve, "old") > 0


def test_format_1_merges_with_format_2(setbve):
    copy_fixture(setbve, 1, "old")
    setbve("run", *SUBJECTS[1], *SMALL, "--out", "new")
    setbve("merge", "old", "new", "-o", "both")
    assert set(setbve.cells("both")) == {*setbve.cells("old"), *setbve.cells("new")}
    assert query("both", "PRAGMA user_version") == 2 and guards(setbve, "both") > 0


def test_notes_guards_and_sources_survive_a_merge_and_a_resume(setbve):
    copy_fixture(setbve, 2, "old")
    assert_knows_the_fee(setbve, "old")
    Path("fee.py").write_text(FEE)
    unwatched = (*SUBJECTS[2], *SMALL, "--black-box")
    setbve("run", *unwatched, "--out", "new")
    assert json.loads(query("new", "SELECT json FROM info"))["sources"] == {}
    setbve("merge", "new", "old", "-o", "both")
    assert_knows_the_fee(setbve, "both")
    setbve("run", *unwatched, "--resume", "--out", "old")
    assert_knows_the_fee(setbve, "old")


def test_a_run_that_is_killed_has_been_reviewed(setbve):
    process = setbve.start("bmi", "--threads", 1, "--time", "1h", "--checkpoint-every", "0.5s")
    setbve.wait_for(lambda: query("bmi.setbve", "SELECT count(*) FROM blocks WHERE source = 4"))
    process.kill()
    process.wait()
    assert guards(setbve, "bmi.setbve") > 0


def test_structured_values_of_format_2_open_whole_and_resume(setbve):
    Path("label.py").write_text(LABEL)
    copy_fixture(setbve, "2-structured", "old")
    lines = (setbve.root / "tests/fixtures/format-2-structured.jsonl").read_text().splitlines()
    assert setbve.pairs("old") == list(map(json.loads, lines))
    assert "label(Parcel(" in setbve("summary", "old").stdout
    before = setbve.cells("old")
    result = setbve.json("run", "label.py:label", "--threads", 1, "--pairs", 500, "--resume",
                         "--out", "old")
    after = setbve.cells("old")
    assert set(after) >= set(before) and result["cells"] == len(after)
