"""Subjects that crash, hang, babble or change."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--seed", 1, "--pairs")
UNRULY = {
    "f.cc:f": """#include <cstdlib>
        #include <vector>
        int f(int n) {
          static std::vector<std::vector<char>> hoard;
          if (n == 1) std::abort();
          if (n == 3) std::exit(7);
          for (volatile bool spin = n == 5; spin;) {}
          while (n == 7) hoard.emplace_back(1 << 24, 1);
          return n;
        }""",
    "f.py:f": """import os, sys
def f(n):
    hoard = []
    if n == 1: os.abort()
    if n == 3: sys.exit(7)
    while n == 5: pass
    while n == 7: hoard.append(b"x" * (1 << 24))
    return n""",
    "f.js:f": """exports.f = (n) => {
        const hoard = [];
        if (n === 1) process.abort();
        if (n === 3) process.exit(7);
        while (n === 5);
        while (n === 7) hoard.push(Buffer.alloc(1 << 24, 1));
        return n; }""",
}


def subject(name, source):
    Path(name.split(":")[0]).write_text(source)
    return name


@pytest.mark.parametrize("name", UNRULY)
def test_each_fault_is_the_outcome_of_its_own_input(setbve, name):
    call = ("call", subject(name, UNRULY[name]), "--args", "i32")
    assert setbve(*call, "--timeout", "500ms", input="\n".join("0123456")).stdout.split() == [
        "0", "Crash(SIGABRT)", "2", "Exit(7)", "4", "Timeout()", "6"]
    assert setbve(*call, "--timeout", "60s", input="7\n8").stdout.split() == ["OutOfMemory()", "8"]
    assert len(os.listdir()) == 1  # No core file.


@pytest.mark.parametrize("name", [*UNRULY, "exec:sh f.sh"])
def test_the_rest_of_a_batch_is_still_answered(setbve, name):
    if name in UNRULY:
        subject(name, UNRULY[name])
    Path("f.sh").write_text("""while read n; do echo chatter
        case $n in 1) kill -ABRT $$;; 3) exit 7;; *) echo "ok $n";; esac; done""")
    setbve("run", name, "--args", "i32=-40..4", *SMALL, 3000, "--out", "run")
    calls = {(p[f"in{k}"][0], p[f"out{k}"]) for p in setbve.pairs("run") for k in (1, 2)}
    assert {c for c in calls if c[0] != c[1]} == {("1", "Crash(SIGABRT)"), ("3", "Exit(7)")}


def test_no_worker_outlives_a_killed_run(setbve):
    Path("f.sh").write_text('sleep 600 & echo $$ $! >> pids; while read n; do echo "ok $n"; done')
    run = setbve.start("exec:sh f.sh", "--args", "i32", "--time", "10m", "--threads", 2)
    setbve.wait_for(lambda: len(Path("pids").read_text().splitlines()) >= 4)
    run.kill()
    pids = ",".join(Path("pids").read_text().split())

    def states():
        return subprocess.run(["ps", "-o", "state=", "-p", pids], capture_output=True).stdout
    setbve.wait_for(lambda: set(states().split()) <= {b"Z"})


def test_a_subject_cannot_truncate_the_memory_that_it_shares(setbve):
    subject("f.py:f", """import os
def f(n: int):
    if "memfd:" in os.readlink(f"/proc/self/fd/{n}"):
        os.ftruncate(n, 0)""")
    setbve("run", "f.py:f", "--args", "n=0..12", *SMALL, 500)
    assert any("PermissionError" in pair["out1"] + pair["out2"]
               for pair in setbve.pairs("f.setbve"))


def test_untidy_texts_break_nothing(setbve):
    subject("f.cc:f", r"""#include <string>
        std::string f(signed char n) {
          if (n < 0) return std::string("=1\n\0\xff\x1b[2J", 9);
          return std::string(n < 99 ? n : 3 << 20, 'x');
        }""")
    assert "\x1b" not in setbve("run", "f.cc:f", *SMALL, 2000).stdout
    texts = {p[side] for p in setbve.pairs("f.setbve") for side in ("out1", "out2")}
    assert "=1\n\0\\xff\x1b[2J" in texts
    assert "x… [cut from 3145728 bytes]#" in max(texts, key=len)
    assert "\"'=1\n\\x00\\xff" in setbve("export", "f.setbve", "--format", "csv").stdout


@pytest.mark.parametrize("source, warning", [
    ("import random\ndef f(n): return random.random()", "two different answers"),
    ("def f(a, b): return a", "fails alike")])
def test_warnings(setbve, source, warning):
    assert warning in setbve("run", subject("f.py:f", source), "--args", "i32", *SMALL, 100).stderr


def test_a_slow_call_is_never_recorded_as_a_timeout(setbve):
    subject("f.py:f", "import time\ndef f(n: int):\n  time.sleep(0.1 * (n > 999))\n  return n > 9")
    setbve("run", "f.py:f", "--time", 2, "--timeout", "30s")
    assert {p["out1"] for p in setbve.pairs("f.setbve")} == {"True", "False"}


@pytest.mark.parametrize("with_setbve", [True, False])
def test_a_pause_is_no_timeout(setbve, with_setbve):
    subject("f.py:f", """import os, time
def f(n: int):
    if not os.path.islink("worker"):
        os.symlink(str(os.getpid()), "worker")
        while not os.path.exists("resumed"): time.sleep(0.01)
    return n""")
    call = subprocess.Popen([setbve.program, "call", "f.py:f", "7"], stdout=subprocess.PIPE)
    setbve.started.append(call)
    setbve.wait_for(lambda: os.path.islink("worker"))
    worker = int(os.readlink("worker"))
    os.kill(worker, signal.SIGSTOP)
    Path("resumed").touch()
    if with_setbve:
        call.send_signal(signal.SIGSTOP)
        time.sleep(1.2)
        os.kill(worker, signal.SIGCONT)
        call.send_signal(signal.SIGCONT)
    assert call.communicate(timeout=60)[0] == b"7\n"


def test_changed_code_is_refused_by_resume_and_merge(setbve):
    run = ("run", "f.py:f", "--args", "i8", *SMALL, 5000, "--resume", "--out")
    subject("f.py:f", "def f(n): return n > 20")
    setbve(*run, "old")
    setbve(*run, "old")
    subject("f.py:f", "def f(n): return n > 21")
    assert "f(21) gave 'True' and now gives 'False'" in setbve.refuses(*run, "old")
    setbve(*run, "new")
    assert "f(21)" in setbve.refuses("merge", "old", "new", "-o", "both")


@pytest.mark.parametrize("content", [
    b"7654321,2.5\n",
    b"\xef\xbb\xbfn,x\r\n\r\n7654321, 2.5\r\n,\r\n",
    "Inputs, 2026\n\nnote;X;N\nfirst;2,5;7654321\n".encode("utf-16"),
    'count\tshare\n"7654321.0"\t2.5'.encode("utf-16-be"),
])
def test_seeds_as_people_save_them(setbve, content):
    subject("f.py:f", "def f(n: int, x: float): return 'needle' * ((n, x) == (7654321, 2.5))")
    Path("seeds.csv").write_bytes(content)
    assert "needle" in setbve("run", "f.py:f", "--seeds", "seeds.csv", *SMALL, 200).stdout


@pytest.mark.parametrize("content, cause", [
    ("height,weight\n1,2\n\n3,x\n", "row 4, column 2"), ("1,2\n3\n", "row 2 has 1 column"),
    ("1,2\n#N/A,3\n", "row 2, column 1")])
def test_a_bad_seed_is_skipped_and_named(setbve, content, cause):
    Path("seeds.csv").write_text(content)
    assert cause in setbve("run", "bmi", "--seeds", "seeds.csv", *SMALL, 200).stderr


@pytest.mark.parametrize("content, cause", [
    ("1,1.000\n", "row 1, column 2"), ("height,weight\n", "no input")])
def test_a_file_without_a_good_seed_is_refused(setbve, content, cause):
    Path("seeds.csv").write_text(content)
    assert cause in setbve.refuses("run", "bmi", "--seeds", "seeds.csv")
