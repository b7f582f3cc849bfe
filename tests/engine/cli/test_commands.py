import csv
import io
import os
import signal
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 30000, "--seed", 5)


@pytest.mark.parametrize("call, text", [
    ("bytecount 999950", "1.0 MB"),
    ("bmi -1 70", 'DomainError("Height or Weight cannot be negative.", "")'),
    ("date 29 2 -4", "-0004-02-29"),
    ("two_circles 120 100", "insideA"),
    ("two_circles 300 381", "outsideBoth"),
    (f"fld {-2**127} -1", "DivideError()"),
])
def test_call(setbve, call, text):
    assert setbve("call", *call.split()).stdout == text + "\n"


def test_call_reads_lines_as_people_save_them(setbve):
    assert setbve("call", "max", input="\ufeff1 2\r\n\r\n-4,\t-3").stdout == "2\n-3\n"
    assert "line 2" in setbve("call", "max", input="1 2\n1 x\n", status=2).stderr


def test_every_listed_subject_runs(setbve):
    subjects = [line.split()[0] for line in setbve("list").stdout.splitlines()]
    assert len(subjects) == 11
    for subject in subjects:
        assert f"{subject}(" in setbve("run", subject, "--pairs", 100000, "--seed", 1).stdout


def test_help_and_version(setbve):
    assert "setbve run bmi" in setbve("--help").stdout
    assert "--threads" in setbve("run", "--help").stdout
    assert setbve("--version").stdout.startswith("setbve 1.")


@pytest.mark.parametrize("options, shares", [
    ("--strategy S --sampling uniform", [100, 0, 0]),
    ("--strategy SE --selection fitness", [10, 90, 0]),
    ("--strategy ST --distance length", [90, 0, 10]),
    ("--strategy SET --selection curiosity", [10, 80, 10]),
    ("--strategy SET --split 0,70,30", [0, 70, 30]),
])
def test_a_seeded_run_keeps_its_split_and_repeats_exactly(setbve, options, shares):
    for name in "ab":
        result = setbve.json("run", "bmi", *SMALL, *options.split(), "--out", name)
        assert [phase["pairs"] for phase in result["phases"].values()] == [300 * s for s in shares]
    assert setbve.pairs("a") == setbve.pairs("b")
    assert len(setbve.pairs("a", "archive")) == result["cells"]


def test_the_sampler_fills_as_many_cells_as_the_studys(setbve):
    result = setbve.json("run", "bytecount", "--strategy", "S", "--pairs", 500000, "--seed", 1)
    assert 2750 < result["cells"] < 2920


def test_more_threads_than_candidates_do_exactly_the_budget(setbve):
    result = setbve.json("run", "bmi", "--strategy", "SET", "--threads", 130, "--pairs", 300001)
    assert (result["pairs"], result["threads"]) == (300001, 130)


def test_args_narrow_and_fix(setbve):
    setbve("run", "date", *SMALL, "--args", "day:i32=0..40,month:i8,year:i32=2024")
    inputs = [p[side] for p in setbve.pairs("date.setbve") for side in ("in1", "in2")]
    assert {year for _, _, year in inputs} == {"2024"}
    assert {int(day) for day, _, _ in inputs} == set(range(41))


@pytest.mark.parametrize("arguments, cause", [
    ("", "command"), ("frobnicate", "frobnicate"), ("run", "SUBJECT"), ("run nope", "nope"),
    ("run bmi --frob", "--frob"), ("run bmi --time 5x", "--time"), ("run bmi --time -1", "--time"),
    ("run bmi --time 1 --pairs 1", "--pairs"), ("run bmi --threads 0", "--threads"),
    ("run bmi --strategy X", "SET"), ("run bmi --split 1,2,3", "100"),
    ("run bmi --descriptors colour", "oan"), ("run bmi --args i8", "2 argument"),
    ("run bmi --args i8=9..1,i8", "9..1"), ("run bmi --args i8=1,i8=2", "fixed"),
    ("run bmi --out missing/x", "missing/x"), ("run bmi --out . --force", "folder"),
    ("run bmi --max-memory 1M", "at least"), ("call bmi 1", "2 value"), ("summary none", "none"),
    ("bench scaling --threads 1,x", "--threads"),
])
def test_bad_usage_is_one_line_and_leaves_nothing(setbve, arguments, cause):
    assert cause in setbve.refuses(*arguments.split())
    assert os.listdir() == []


def test_a_run_file_is_never_overwritten_unasked(setbve):
    setbve("run", "max", *SMALL)
    before = Path("max.setbve").read_bytes()
    assert setbve.json("run", "max", *SMALL)["file"] == "max-2.setbve"
    assert "--force" in setbve.refuses("run", "bmi", "--out", "max.setbve")
    setbve.refuses("export", "max-2.setbve", "--format", "csv", "-o", "max.setbve")
    assert Path("max.setbve").read_bytes() == before
    setbve("run", "bmi", *SMALL, "--out", "max.setbve", "--force")
    assert "bmi(" in setbve("summary", "max.setbve").stdout
    assert sorted(os.listdir()) == ["max-2.setbve", "max.setbve"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_what_was_found(setbve, stop):
    process = setbve.start("bytecount", "--time", "1h", "--checkpoint-every", "1h")
    assert "cells" in process.stderr.readline()  # A plain line of progress.
    process.send_signal(stop)
    assert process.wait(30) == 0
    assert len(setbve.cells("bytecount.setbve")) > 1000
    assert os.listdir() == ["bytecount.setbve"]


def test_csv_has_the_studys_columns_and_no_formulas(setbve):
    setbve("run", "bytecount", *SMALL)

    def rows(*options):
        text = setbve("export", "bytecount.setbve", "--format", "csv", *options).stdout
        return list(csv.DictReader(io.StringIO(text)))
    assert list(rows()[0]) == [
        "bd_in_length_total", "bd_in_length_var", "bd_out_length_diff", "bd_validity_group",
        "curiosity", "fitness", "i1_1", "i2_1", "output1", "output2", "source"]
    assert ([(row["output1"], float(row["fitness"])) for row in rows("--raw")] ==
            [(pair["out1"], pair["pd"]) for pair in setbve.pairs("bytecount.setbve")])
    assert {row["output1"][:2] for row in rows() if row["i1_1"].startswith("-")} == {"'-"}


def test_bench_scaling_marks_counts_beyond_the_cpus(setbve):
    many = os.cpu_count() + 1
    points = setbve.json("bench", "scaling", "bmi", "--threads", f"1,{many}", "--time", "50ms")
    assert [(p["threads"], p["exceeds_cpus"]) for p in points["points"]] == [
        (1, False), (many, True)]
    assert points["points"][0]["speedup"] == 1
