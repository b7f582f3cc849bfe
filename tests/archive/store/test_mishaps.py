"""What may happen to a run file, from outside, while it is written or after a kill."""

import json
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 20000)
# Without these powers, root too obeys a file's mode.
UNPRIVILEGED = (["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
                if os.geteuid() == 0 else [])


def start(setbve, out="a.setbve", every="50ms"):
    run = setbve.start("bmi", "--args", "i8,i8", "--threads", 1, "--time", "10m", "--out", out,
                       "--checkpoint-every", every, "--json", "--resume")
    if every == "50ms":
        setbve.wait_for(lambda: setbve.json("summary", out)["cells"])
    return run


def finish(setbve, run):
    """Stops a run, and checks that the file it names is whole. Returns that name and the log."""
    run.terminate()
    output, log = run.communicate(timeout=60)
    assert run.returncode == 0, log
    result = json.loads(output)
    assert setbve.json("summary", shutil.copy(result["file"], "copy"))["pairs"] == result["pairs"]
    assert len(setbve.cells("copy")) == result["cells"]
    for name in Path().glob("copy*"):
        name.unlink()
    return result["file"], log


@pytest.mark.parametrize("closed", ["2>&-", ">&-", "<&-", "<&- >&- 2>&-"])
def test_closed_standard_descriptors_harm_nothing(setbve, closed):
    def closing_them(*arguments):
        command = ["sh", "-c", f'exec "$@" {closed}', "sh", setbve.program, *map(str, arguments)]
        subprocess.run(command, check=True, timeout=120)
    Path("f.py").write_text("def f(n: int):\n    print(n)\n    return n > 17\n")
    for _ in range(2):
        closing_them("run", "f.py:f", "--threads", 1, "--pairs", 500, "--resume", "--out", "a")
    closing_them("merge", "a", "-o", "b")
    closing_them("export", "b", "--format", "jsonl", "-o", "c")
    assert setbve.json("summary", "b")["pairs"] == 1000
    assert list(map(json.loads, Path("c").read_text().splitlines())) == setbve.pairs("a")


@pytest.mark.parametrize("every", ["50ms", "1h"])
@pytest.mark.parametrize("mishap", ["rm a.setbve", "rm a.setbve*", "rm a.setbve-wal"])
def test_a_removed_file_is_written_again(setbve, mishap, every):
    run = start(setbve, every=every)
    subprocess.run(mishap, shell=True, check=True)
    name, log = finish(setbve, run)
    assert name == "a.setbve" and "removed, moved or replaced" in log
    assert os.listdir() == [name]


def test_a_moved_file_keeps_what_it_had(setbve):
    run = start(setbve)
    seen = setbve.cells("a.setbve")
    os.rename("a.setbve", "moved")
    assert "saved again" in run.stderr.readline()
    assert finish(setbve, run)[0] == "a.setbve"
    assert setbve.cells("moved").keys() >= seen.keys()


@pytest.mark.parametrize("replace", [os.replace, shutil.copyfile])
def test_a_file_put_in_its_place_is_left_alone(setbve, replace):
    setbve("run", "max", *SMALL, "--out", "other")
    other = Path("other").read_bytes()
    run = start(setbve, every="1h")
    replace("other", "a.setbve")
    name, log = finish(setbve, run)
    assert name == "a-2.setbve" and name in log
    assert Path("a.setbve").read_bytes() == other and not list(Path().glob("a.setbve-*"))


@pytest.mark.parametrize("mishap", ["rm a.setbve", "mv other a.setbve"])
def test_a_run_that_takes_the_name_is_left_alone(setbve, mishap):
    setbve("run", "bmi", "--args", "i8,i8", *SMALL, "--out", "other")
    first = start(setbve, every="1h")
    subprocess.run(mishap, shell=True, check=True)
    second = start(setbve)
    assert finish(setbve, first)[0] == "a-2.setbve"
    name, log = finish(setbve, second)
    assert name == "a.setbve" and "warning" not in log


def test_a_run_outlives_its_folder(setbve):
    os.mkdir("gone")
    run = start(setbve, "gone/a.setbve", every="1h")
    shutil.rmtree("gone")
    assert finish(setbve, run)[0] == "a.setbve"


def test_an_idle_reader_leaves_the_file_whole(setbve):
    run = start(setbve)
    with closing(sqlite3.connect("file:a.setbve?mode=ro", uri=True)) as reader:
        reader.execute("SELECT * FROM info").fetchall()
        assert "warning" not in finish(setbve, run)[1]


def test_a_reader_that_holds_the_log_back_draws_a_warning(setbve):
    run = start(setbve, every="1h")
    with closing(sqlite3.connect("file:a.setbve?mode=ro", uri=True)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM info").fetchall()
        run.terminate()
        output, log = run.communicate(timeout=60)
    assert run.returncode == 0 and "a.setbve-wal" in log
    setbve("merge", "a.setbve", "-o", "whole")
    assert setbve.json("summary", "whole")["pairs"] == json.loads(output)["pairs"]


def test_a_nearly_full_disk_draws_a_warning(setbve):
    def on_a_disk_of(size, script):
        return subprocess.run(
            ["unshare", "-Urm", "sh", "-ec", f"mount -t tmpfs -o size={size} small disk; {script}",
             setbve.program], capture_output=True, text=True, timeout=120)
    os.mkdir("disk")
    if on_a_disk_of(4096, "true").returncode != 0:
        pytest.skip("this user may not mount a small disk")
    run = "run date --threads 1 --pairs 100000 --seed 1"
    setbve(*run.split(), "--out", "roomy")
    done = on_a_disk_of(os.path.getsize("roomy") * 3 // 2 + 32768,
                        f'"$0" {run} --out disk/a; "$0" merge disk/a -o whole')
    assert done.returncode == 0 and "disk/a-wal" in done.stderr and "full" in done.stderr
    assert setbve.pairs("whole") == setbve.pairs("roomy")


@pytest.mark.parametrize("kept", [("", "-wal", "-shm"), ("", "-wal"), ("",)])
def test_a_killed_run_opens_from_a_read_only_folder(setbve, kept):
    run = start(setbve, every="1h" if len(kept) == 1 else "50ms")
    run.kill()
    run.wait()
    os.mkdir("kept?#%41")
    for suffix in kept:
        os.chmod(shutil.copy("a.setbve" + suffix, "kept?#%41"), 0o444)
    os.chmod("kept?#%41", 0o555)
    command = [*UNPRIVILEGED, setbve.program]
    summary = subprocess.check_output([*command, "summary", "kept?#%41/a.setbve", "--json"])
    assert json.loads(summary) == setbve.json("summary", "a.setbve")
    refused = subprocess.run([*command, "run", "bmi", "--resume", "--out", "kept?#%41/a.setbve"],
                             capture_output=True)
    assert refused.returncode == 2 and b"Permission denied" in refused.stderr
