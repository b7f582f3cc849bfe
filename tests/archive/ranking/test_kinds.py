import calendar
from pathlib import Path

import pytest

SEEDED = ("--threads", 1, "--seed", 1, "--pairs")


def leaders(setbve, run):
    return [(*k["pair"]["in1"], *k["pair"]["in2"]) for k in setbve.json("summary", run)["kinds"]]


def test_auto_repeats_exactly_and_folds_near_copies(setbve):
    for name in "ab":
        printed = setbve("run", "bytecount", *SEEDED, 50000, "--out", name).stdout
    assert setbve.pairs("a") == setbve.pairs("b")
    assert "bytecount(999949) -> 999.9 kB" in printed
    assert ("999949999", "999950000") not in leaders(setbve, "a")
    assert "bytecount(999949999) to bytecount(999950000)" in printed
    assert len(setbve.json("summary", "a", "--top", 2)["kinds"]) == 2


def test_kinds_survive_resume_and_merge(setbve):
    setbve("run", "bytecount", *SEEDED, 50000, "--out", "a")
    best = set(leaders(setbve, "a")[:4])
    setbve("run", "bytecount", *SEEDED, 10, "--out", "b")
    setbve("merge", "b", "a", "-o", "c")
    setbve("run", "bytecount", *SEEDED, 10, "--out", "a", "--resume")
    assert best <= set(leaders(setbve, "a")) & set(leaders(setbve, "c"))


def test_a_run_without_adjacent_pairs_still_has_a_summary(setbve):
    done = setbve("run", "bmi", "--strategy", "S", "--sampling", "uniform", *SEEDED, 1000)
    assert "not adjacent" in done.stdout
    assert "not adjacent" in setbve("summary", "bmi.setbve").stdout


def test_the_walk_reaches_the_end_of_every_month(setbve):
    setbve("run", "date", "--args", "i16,i16,i16", *SEEDED, 400000)
    ends = {(int(p[side][1]), int(p[side][0])) for p in setbve.pairs("date.setbve", "trace")
            for side in ("in1", "in2") if p["error1"] != p["error2"]}
    assert ends >= {(2, 29), *((month, calendar.mdays[month]) for month in range(1, 13))}


@pytest.mark.parametrize("result, descriptor", [("n % 3", "oan"), ("n", "out_length_diff")])
def test_a_categorical_subject_is_noticed(setbve, result, descriptor):
    Path("f.py").write_text(f"def f(n: int): return {result}")
    setbve("run", "f.py:f", *SEEDED, 100)
    assert descriptor in setbve.pairs("f.setbve")[0]["cell"]


def test_the_edge_of_a_hang_is_found_and_confirmed(setbve):
    Path("f.py").write_text("def f(n):\n  while n > 20: pass\n  return 'done'")
    run = setbve.start("f.py:f", "--args", "u8", "--timeout", "200ms", "--time", "5m",
                       "--threads", 1, "--checkpoint-every", "100ms")
    setbve.wait_for(lambda: leaders(setbve, "f.setbve") == [("20", "21")])
    assert run.poll() is None and "Timeout()" in setbve("summary", "f.setbve").stdout


@pytest.mark.parametrize("strategy, crosses", [("bcs", True), ("lns", False)])
def test_the_baselines_keep_adjacent_pairs_of_unequal_length(setbve, strategy, crosses):
    setbve("run", "bytecount", "--strategy", strategy, *SEEDED, 200000)
    pairs = setbve.pairs("bytecount.setbve", "archive")
    assert {abs(int(p["in1"][0]) - int(p["in2"][0])) for p in pairs} == {1}
    assert all(len(p["out1"]) != len(p["out2"]) for p in pairs)
    assert any(p["error1"] != p["error2"] for p in pairs) == crosses


def write_cells(name, pds):
    Path(name).write_text("bd_in_length_total,fitness,fitness_max,i1_1,i2_1,output1,output2\n" +
                          "".join(f"{cell},{pd},{pd},0,1,a,b\n" for cell, pd in pds.items()))
    return name


def test_compare_by_hand(setbve):
    # The threshold is 0.5, so the top cells are 1, 2 and 3.
    a = write_cells("a.csv", {1: 1.0, 2: 0.5, 3: 0.1, 4: 0.2})
    b = write_cells("b.csv", {1: 0.6, 3: 0.5, 5: 0})
    first, second = setbve.json("compare", a, b, "--best", a)["runs"]
    assert (first["rac"], first["rpd"], first["unique"], first["missed_by"]) == (1, 1, 1, [0, 1])
    assert [second[k] for k in ("rac", "rpd", "unique", "covered", "quality", "matched")] == (
        pytest.approx([2 / 3, 0.8, 0, 0.5, 0.4, 0.25]))


def test_a_run_and_its_own_csv_compare_alike(setbve):
    setbve("run", "bmi", *SEEDED, 20000)
    setbve("export", "bmi.setbve", "--format", "csv", "-o", "bmi.csv")
    for run in setbve.json("compare", "bmi.setbve", "bmi.csv")["runs"]:
        assert (run["rac"], run["rpd"], run["unique"]) == (1, 1, 0)
    assert "one subject" in setbve.refuses("compare", "bmi.csv", "--subject", "date")


@pytest.mark.parametrize("subject", ["bytecount", "bmi", "date"])
def test_compare_reads_the_studys_files(setbve, study, subject):
    best = study / f"best/{subject}.csv"
    files = sorted(study.glob(f"runs/*-{subject}-*.csv"))
    autobva, julia, listed = setbve.json("compare", *files, best, "--subject", subject,
                                         "--best", best)["runs"]
    assert autobva["rpd"] > 0.8 and julia["covered"] > autobva["covered"] > 0
    assert listed["covered"] > 0.4
