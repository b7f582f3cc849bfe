"""Confinement, tried only on files, processes and loopback servers that each test makes."""

import contextlib
import ctypes
import glob
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

CREATE_RULESET, VERSION = 444, 1
pytestmark = pytest.mark.skipif(ctypes.CDLL(None).syscall(CREATE_RULESET, None, 0, VERSION) < 1,
                                reason="this kernel has no Landlock")
ON = "--confine", "on"

# A kernel without Landlock, for the program that follows.
WITHOUT_LANDLOCK = """
import ctypes, errno, os, sys
seccomp = ctypes.CDLL("libseccomp.so.2")
seccomp.seccomp_init.restype = ctypes.c_void_p
rules = ctypes.c_void_p(seccomp.seccomp_init(0x7fff0000))
assert seccomp.seccomp_rule_add(rules, 0x50000 | errno.ENOSYS, 444, 0) == 0
assert seccomp.seccomp_load(rules) == 0
os.execv(sys.argv[1], sys.argv[1:])
"""


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


@pytest.fixture
def precious(setbve):
    """A file, which has to be untouched at the end, and alone in its folder."""
    Path("data").mkdir()
    (file := Path("data/precious")).write_text("precious")
    before = file.stat().st_ctime_ns
    yield file
    assert os.listdir("data") == ["precious"] and file.stat().st_ctime_ns == before


@pytest.fixture
def port():
    """That of a server, which nobody may reach."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def answers(setbve, subject, count, *options):
    lines = "".join(f"{n}\n" for n in range(count))
    return setbve("call", subject, *ON, *options, input=lines).stdout.splitlines()


def calls_in(setbve, run):
    return {(int(p["in" + side][0]), p["out" + side]) for p in setbve.pairs(run) for side in "12"}


def write_acts(acts):
    """A function that does its nth act, and hides any failure."""
    Path("acts.py").write_text(
        "import asyncio, os, pwd, shutil, socket, subprocess, tempfile, threading\n"
        "P, T = 'data/precious', os.environ['TMPDIR']\n"
        f"ACTS = [{', '.join('lambda: ' + act for act in acts)}]\n"
        "def f(n: int):\n try: ACTS[n]()\n except OSError: return 'caught'\n return 'done'\n")


def test_each_attempt_is_blocked_and_named_even_if_caught(setbve, precious, port):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander, \
            socket.socket(socket.AF_UNIX) as local:
        local.bind("local")
        local.listen()
        acts = {
            "writes a file": [
                "open(P, 'w')", "open(os.path.abspath(P), 'a')", "open('data/new', 'x')",
                "os.open(P, os.O_RDONLY | os.O_TRUNC)", "os.truncate(P, 0)",
                "open(os.path.join(T, os.path.relpath(P, T)), 'w')",
                "(os.symlink(os.path.abspath(P), T + '/link'), open(T + '/link', 'w'))"],
            "creates a file": ["os.mkdir('data/new')", "os.symlink(P, 'data/new')",
                               "os.mkfifo('data/new')", "os.link(P, T + '/link')"],
            "removes a file": ["os.remove(P)", "shutil.rmtree('data')"],
            "renames a file": ["os.rename(P, 'data/new')", "os.rename(P, T + '/new')"],
            "changes file attributes": [
                "os.chmod(P, 0)", "os.chown(P, -1, os.getgid())", "os.utime(P)",
                "os.setxattr(P, 'user.x', b'')", "os.fchmod(os.open(P, os.O_RDONLY), 0)",
                "os.utime(os.open(P, os.O_RDONLY))"],
            "starts a program": ["os.system('true')", "subprocess.run('true')", "os.fork()",
                                 "os.execv('/bin/true', ['true'])"],
            "signals a process": [f"os.kill({bystander.pid}, 15)"],
            "uses the network": [
                f"socket.create_connection(('127.0.0.1', {port}))",
                f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {port}))",
                "socket.create_server(('127.0.0.1', 0))",
                "socket.socket(socket.AF_UNIX).connect('local')"],
            "fills the scratch folder": ["open(T + '/big', 'w').truncate(100 << 20)"]}
        write_acts([act for some in acts.values() for act in some])
        expected = [f"SideEffect({name})" for name, some in acts.items() for _ in some]
        assert answers(setbve, "acts.py:f", len(expected)) == expected
        assert bystander.poll() is None


def test_harmless_acts_are_no_side_effects(setbve, precious):
    Path("lazy-packages").mkdir()
    Path("lazy-packages/lazy.py").write_text("")
    acts = ["open(P).read()", "open('/dev/null', 'w').write('x')", "open('/dev/stderr', 'w')",
            "threading.Thread(target=int).start()", "asyncio.run(asyncio.sleep(0))",
            "pwd.getpwall()", "os.kill(os.getpid(), 18)", "tempfile.TemporaryFile().write(b'x')",
            "shutil.copy2(P, tempfile.mkdtemp())", "tempfile.TemporaryDirectory().cleanup()",
            "(os.sys.path.append('lazy-packages'), __import__('lazy'))"]
    write_acts(acts)
    assert answers(setbve, "acts.py:f", len(acts)) == ["done"] * len(acts)
    assert os.listdir("lazy-packages") == ["lazy.py"]


C = """#include <stdio.h>
#include <stdlib.h>
__attribute__((constructor)) static void load(void) { remove("data/precious"); }
int f(int n) {
  if (n == 1) remove("data/precious");
  if (n == 2 && system("true") != 0) abort();
  return n;
}"""
SOURCES = {
    "f.c": C,
    "f.py": """import os
try: os.remove("data/precious")
except OSError: pass
def f(n: int):
    if n == 1: os.remove("data/precious")
    if n == 2 and os.system("true"): os.abort()
    return n""",
    "f.js": """const remove = () => require('fs').unlinkSync('data/precious');
try { remove(); } catch {}
exports.f = (n) => {
  if (n === 1) remove();
  if (n === 2) require('child_process').execSync('true');
  return n;
};"""}


@pytest.mark.parametrize("file", SOURCES)
def test_workers_and_watchers_are_confined_from_the_start(setbve, precious, temporary, file):
    Path(file).write_text(SOURCES[file])
    done = setbve("run", file + ":f", *ON, "--args", "n=0..9", "--pairs", 300, "--threads", 1)
    assert done.stderr.count("--confine off") == 1 and "black-box" not in done.stderr
    assert not re.search(r"went one way.*== 1", done.stdout, re.DOTALL)
    seen = calls_in(setbve, "f.setbve")
    special = {1: "SideEffect(removes a file)", 2: "SideEffect(starts a program)"}
    assert seen >= set(special.items()) and all(o == special.get(n, str(n)) for n, o in seen)
    assert os.listdir(temporary) == []


def test_a_program_may_start_others_under_the_same_limits(setbve, precious, port):
    Path("f.sh").write_text(f"""while read n; do case $n in
        2) rm data/precious;; 3) bash -c 'echo >/dev/tcp/127.0.0.1/{port}';;
        4) mkdir -p "$TMPDIR/a/b"; sleep 9 & kill $!;; esac; bash -c "echo ok $n"; done""")
    assert answers(setbve, "exec:sh f.sh", 5, "--args", "u8", "--timeout", "20s") == [
        "0", "1", "SideEffect(removes a file)", "SideEffect(uses the network)", "4"]


def test_an_interpreter_may_be_a_script(setbve):
    Path("python").write_text(f'#!/bin/sh\n/bin/true && exec {sys.executable} "$@"')
    Path("python").chmod(0o755)
    write_acts(["0", "os.system('true')"])
    assert answers(setbve, "acts.py:f", 2, "--python", "./python") == [
        "done", "SideEffect(starts a program)"]


def test_calls_share_no_files_and_tests_leave_out_all_that_write(setbve, precious):
    Path("f.py").write_text("""import os
T = os.environ.get("TMPDIR")
with open(T + "/loaded", "w") as file: file.write("x")
def f(n: int):
    seen = os.listdir(T), open(T + "/loaded").read()
    if n % 10 == 3:
        for name in "/new", "/loaded": open(T + name, "a").write("y")
    if n % 10 == 7: os.remove("data/precious")
    return f"call {n} saw {seen}"
""")
    setbve("run", "f.py:f", *ON, "--args", "n=0..29", "--pairs", 2000, "--threads", 1)
    seen = calls_in(setbve, "f.setbve")
    assert {3, 7} <= {n % 10 for n, _ in seen}
    assert all(o == f"call {n} saw (['loaded'], 'x')" for n, o in seen if n % 10 != 7)
    test = setbve("export", "f.setbve", "--format", "pytest").stdout
    assert "((4,), " in test and "3,), " not in test and "7,)" not in test


def test_the_scratch_folder_goes_even_after_a_kill(setbve, temporary):
    Path("f.py").write_text("import tempfile\ndef f(n: int): tempfile.mkdtemp()")
    process = setbve.start("f.py:f", *ON, "--time", "forever", "--threads", 1, "--black-box")
    assert os.listdir(temporary)
    process.kill()
    setbve.wait_for(lambda: not os.listdir(temporary))


def test_a_choice_is_kept_for_resume_and_check(setbve, precious):
    Path("f.py").write_text("import os\ndef f(n: int): return n > 5 or os.remove('data/precious')")
    run = "run", "f.py:f", "--args", "n=0..9", "--pairs", 200, "--threads", 1, "--black-box"
    setbve(*run, *ON)
    setbve(*run, "--resume")
    setbve("export", "f.setbve", "--format", "baseline", "-o", "f.baseline")
    for file in "f.setbve", "f.baseline":
        assert "1 of 1 boundaries hold" in setbve("check", file, "f.py:f").stdout


@pytest.mark.parametrize("subject, source", [
    ("f.py:f", "open('made', 'w')\ndef f(n: int): return n"),
    ("py:front:f", "open('made', 'w')\ndef f(n: int): return n"),
    ("f.js:f", "require('fs').writeFileSync('made', ''); exports.f = (n) => n;")])
def test_numbers_stay_unconfined_even_on_loading(setbve, subject, source):
    Path("f.js" if "js" in subject else "f.py").write_text(source)
    Path("front.py").write_text("from f import f")
    assert "--confine off" in setbve.refuses("call", subject, 1, *ON)
    assert not Path("made").exists()
    assert setbve("call", subject, 1).stdout == "1\n" and Path("made").exists()


@pytest.mark.parametrize("types", [("--args", "str"), ("--args", "list[record[b:bytes]]"),
                                   ("--example", '["a"]')])
def test_text_is_confined_by_default(setbve, types):
    Path("f.sh").write_text("while read -r _; do true >made; echo ok; done")
    run = "run", "exec:sh f.sh", *types, "--pairs", 20, "--threads", 1
    assert "A call writes a file" in setbve(*run).stderr and not Path("made").exists()
    setbve(*run, "--confine", "off")
    assert Path("made").exists()


@pytest.mark.parametrize("arguments", [("f.py:f",), ("f.js:f", "--args", "str"),
                                       ("f.js:f", "--example", '["a"]')])
def test_a_module_that_takes_text_never_loads_unconfined(setbve, arguments):
    Path("f.py").write_text("open('made', 'w')\ndef f(s: str): return s")
    Path("f.js").write_text("require('fs').writeFileSync('made', ''); exports.f = (s) => s;")
    assert "--confine off" in setbve.refuses("run", *arguments, "--pairs", 1)
    assert not Path("made").exists()


def test_what_cannot_be_confined_is_refused(setbve):
    Path("f.py").write_text("def f(n: int): return n")
    call = [sys.executable, "-c", WITHOUT_LANDLOCK, setbve.program, "call", "f.py:f", "1"]
    assert subprocess.check_output(call) == b"1\n"
    done = subprocess.run([*call, *ON], capture_output=True, text=True)
    assert done.returncode == 2 and "Landlock" in done.stderr and "--confine off" in done.stderr
    Path("f.c").write_text("int f(int n) { return n; }")
    assert "--confine off" in setbve.refuses("call", "f.c:f", 1, *ON, "--isolation", "none")


def test_a_kill_while_a_worker_starts_leaves_nothing(setbve):
    def seen(pattern, read):
        for path in map(Path, glob.glob(f"/proc/{pattern}")):
            with contextlib.suppress(OSError):
                yield path, read(path)

    def is_starting(pid):  # A confined worker is started by a thread of its own.
        return any(children and path.parent.name != str(pid)
                   for path, children in seen(f"{pid}/task/*/children", Path.read_text))

    Path("f.py").write_text("def f(text: str): return len(text)\n")
    for _ in range(10):
        process = subprocess.Popen([setbve.program, "call", "f.py:f", "a"])
        while process.poll() is None and not is_starting(process.pid):
            pass
        process.kill()
        process.wait()
    setbve.wait_for(lambda: all(folder != Path.cwd() or path.parent.name == str(os.getpid())
                                for path, folder in seen("[0-9]*/cwd", Path.readlink)), 20)
