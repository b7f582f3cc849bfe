import json
import os
import random
import resource
import signal
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 20000)
ENDLESS = ("--time", "10m", "--checkpoint-every", "50ms")


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def has_kept(later, earlier):
    return all(later.get(cell, -1) >= pd for cell, pd in earlier.items())


def test_resume_continues_with_fresh_numbers_and_any_thread_count(setbve):
    run = ("run", "bmi", "--strategy", "S", "--seed", 1, "--pairs", 20000, "--resume")
    first = setbve.json(*run, "--threads", 1)
    cells = setbve.cells("bmi.setbve")
    second = setbve.json(*run, "--threads", 1)
    assert second["cells"] > first["cells"] and second["search_seconds"] > first["search_seconds"]
    assert setbve.json(*run, "--threads", 5)["pairs"] == 60000
    assert has_kept(setbve.cells("bmi.setbve"), cells)
    curve = json.loads(sql("bmi.setbve", "SELECT json FROM info")[0][0])["curve"]
    assert {20000, 40000, 60000} <= {point["pairs"] for point in curve}


def test_an_interrupted_run_finishes_what_was_left(setbve):
    budget = ("bytecount", "--strategy", "SET", "--pairs", 15000000, "--threads", 1, "--resume")
    run = setbve.start(*budget)
    run.terminate()
    assert run.wait(30) == 0
    phases = setbve.json("run", *budget)["phases"]
    assert [phase["pairs"] for phase in phases.values()] == [1500000, 12000000, 1500000]


@pytest.mark.parametrize("other, difference", [
    ("circle", "subject is bmi, not circle"), ("bmi --args i8,i8", "signature"),
    ("bmi --descriptors oan", "descriptors"), ("bmi --distance length", "distance is jaccard")])
def test_resume_and_merge_name_the_difference(setbve, other, difference):
    setbve("run", "bmi", *SMALL, "--out", "a")
    before = Path("a").read_bytes()
    assert difference in setbve.refuses("run", *other.split(), "--resume", "--out", "a")
    setbve("run", *other.split(), *SMALL, "--out", "b")
    assert difference in setbve.refuses("merge", "b", "a", "-o", "c")
    assert Path("a").read_bytes() == before and sorted(os.listdir()) == ["a", "b"]


def test_kills_lose_nothing_that_a_reader_has_seen(setbve):
    delays = random.Random(1)
    for _ in range(10):
        run = setbve.start("bytecount", *ENDLESS, "--resume")
        time.sleep(delays.uniform(0, 0.15))
        seen = setbve.cells("bytecount.setbve")
        time.sleep(delays.uniform(0, 0.05))
        run.kill()
        run.wait()
        assert has_kept(setbve.cells("bytecount.setbve"), seen)
    assert seen and sql("bytecount.setbve", "PRAGMA integrity_check") == [("ok",)]


def test_a_second_signal_leaves_a_sound_file(setbve):
    run = setbve.start("date", *ENDLESS)
    with closing(sqlite3.connect("date.setbve", timeout=30, isolation_level=None)) as blocker:
        blocker.execute("BEGIN IMMEDIATE")  # The last save now has to wait.
        run.send_signal(signal.SIGINT)
        time.sleep(0.2)
        run.send_signal(signal.SIGINT)
        assert run.wait(30) == 130
    setbve("summary", "date.setbve")


def test_a_second_writer_is_refused(setbve):
    setbve.start("bytecount", *ENDLESS)
    for flag in ("--resume", "--force"):
        assert "another run" in setbve.refuses("run", "bytecount", flag)


@pytest.mark.parametrize("recovers", [True, False])
def test_a_failed_write_is_tried_again(setbve, recovers):
    run = setbve.serve("bmi", *ENDLESS, "--threads", 1)
    setbve.wait_for(lambda: setbve.json("summary", "bmi.setbve")["cells"])
    saved = setbve.json("summary", "bmi.setbve")["cells"]
    resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (1000, resource.RLIM_INFINITY))
    setbve.wait_for(lambda: setbve.metric(run, "setbve_checkpoint_failures_total") > 1)
    if recovers:
        saved = setbve.metric(run, "setbve_archive_cells")
        resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    run.terminate()
    assert "warning: a checkpoint" in run.communicate(timeout=30)[1]
    assert run.returncode == (0 if recovers else 3)
    assert setbve.json("summary", "bmi.setbve")["cells"] >= saved


def test_a_finished_run_opens_from_a_read_only_folder(setbve):
    os.mkdir("kept")
    setbve("run", "bmi", *SMALL, "--out", "kept/run")
    os.chmod("kept", 0o555)
    # Without this power, root too obeys the folder's mode.
    unprivileged = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    subprocess.run([*unprivileged, setbve.program, "summary", "kept/run"], check=True)
    assert os.listdir("kept") == ["run"]


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2 + 2000] ^= 0xff
    path.write_bytes(content)


@pytest.mark.parametrize("spoil, cause", [
    (lambda path: os.truncate(path, path.stat().st_size - 100), "truncated"),
    (lambda path: os.truncate(path, 0), "not a setbve run file"),
    (lambda path: sql(path, "PRAGMA application_id = 7"), "not a setbve run file"),
    (lambda path: sql(path, "PRAGMA user_version = 99"), "newer setbve"),
    (flip_a_byte, "damaged")])
def test_a_bad_file_gets_a_clear_error_and_stays_untouched(setbve, spoil, cause):
    setbve("run", "bmi", *SMALL, "--seed", 1, "--strategy", "S")
    path = Path("bmi.setbve")
    spoil(path)
    before = path.read_bytes()
    assert cause in setbve.refuses("export", path, "--format", "csv")
    assert cause in setbve.refuses("run", "bmi", "--resume")
    assert path.read_bytes() == before and os.listdir() == [path.name]


def test_every_island_has_as_deep_a_stack_as_the_first(setbve):
    Path("deep.c").write_text("""int deep(signed char n) {
        volatile char frame[12 << 20];
        for (int i = sizeof frame - 1; i >= 0; i -= 4096) frame[i] = n;
        return frame[4095] > 17; }""")
    hard = resource.getrlimit(resource.RLIMIT_STACK)[1]
    done = setbve("run", "deep.c:deep", "--isolation", "none", "--threads", 3, "--time", "500ms",
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (16 << 20, hard)))
    assert "18" in done.stdout


def test_forever_reaches_the_tracer(setbve):
    run = setbve.serve("bytecount", "--time", "forever", "--strategy", "SET", "--threads", 1)
    setbve.wait_for(lambda: setbve.metric(run, 'setbve_pairs_total{phase="tracer"}'))
    assert json.loads(setbve.get(run.url + "status"))["seconds_left"] is None


def test_until_quiet_stops_at_a_plateau(setbve):
    done = setbve("run", "max", "--args", "i8,i8", "--time", "forever", "--until-quiet", "300ms")
    assert "Nothing new" in done.stderr


def test_at_the_memory_cap_the_search_goes_on(setbve):
    run = setbve.serve("date", *ENDLESS, "--max-memory", "64M", "--threads", 2)
    setbve.wait_for(lambda: setbve.metric(run, "setbve_memory_cap_reached"))
    improved = 'setbve_archive_updates_total{result="improved"}'
    before = setbve.metric(run, improved)
    setbve.wait_for(lambda: setbve.metric(run, improved) > before + 20000)
    setbve.get(run.url)
    peak = Path(f"/proc/{run.pid}/status").read_text().split("VmHWM:")[1].split()[0]
    assert int(peak) < 64 * 1024
    run.terminate()
    assert "memory cap" in run.communicate(timeout=30)[1]


def test_merge_is_the_same_in_any_order_and_with_itself(setbve):
    for name in "abc":
        setbve("run", "bytecount", *SMALL, "--out", name)
    for order in ("abc", "cab", "aa"):
        setbve("merge", *order, "-o", order)
    assert setbve.pairs("abc") == setbve.pairs("cab")
    assert has_kept(setbve.cells("abc"), setbve.cells("b"))
    assert setbve.json("summary", "abc")["pairs"] == 60000
    assert setbve.pairs("aa") == setbve.pairs("a")
    assert setbve.json("summary", "aa") == setbve.json("summary", "a")
    assert "--force" in setbve.refuses("merge", "a", "b", "-o", "c")
