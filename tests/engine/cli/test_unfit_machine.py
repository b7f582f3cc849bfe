"""A machine on which nothing can run fails at the start, with the cause and the mend."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

QUICK = "--pairs", "200", "--threads", "1"
COMMANDS = [("scan", *QUICK), ("diff", "--since", "HEAD", *QUICK), ("run", "f.py:f", *QUICK),
            ("call", "f.py:f", "a")]

# Makes some of its own system calls fail, and becomes the program that follows. With "listener",
# it also keeps a seccomp listener open, as the first process of WSL2 does.
LAUNCHER = """
import ctypes, errno, os, sys
seccomp = ctypes.CDLL("libseccomp.so.2")
seccomp.seccomp_init.restype = ctypes.c_void_p
rules = ctypes.c_void_p(seccomp.seccomp_init(0x7fff0000))
for rule in sys.argv[1].split():
    name, result = rule.split("=")
    action = 0x7fc00000 if result == "listener" else 0x50000 | getattr(errno, result)
    number = seccomp.seccomp_syscall_resolve_name(name.encode())
    assert seccomp.seccomp_rule_add(rules, action, number, 0) == 0
assert seccomp.seccomp_load(rules) == 0
if "listener" in sys.argv[1]:
    os.set_inheritable(seccomp.seccomp_notify_fd(rules), True)
os.execv(sys.argv[2], sys.argv[2:])
"""


@pytest.fixture(autouse=True)
def project(setbve):
    Path("f.py").write_text("def f(text: str): return len(text) > 3\n")
    subprocess.run("git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm a",
                   shell=True, check=True)
    Path("f.py").write_text("def f(text: str): return len(text) > 1\n")


def under(setbve, rules, *arguments):
    return subprocess.run([sys.executable, "-c", LAUNCHER, rules, setbve.program, *arguments],
                          capture_output=True, text=True, timeout=120)


def with_programs(*names):
    """An environment whose PATH has only these."""
    Path("bin").mkdir()
    for name in names:
        Path("bin", name).symlink_to(shutil.which(name))
    return {**os.environ, "PATH": os.path.abspath("bin")}


@pytest.mark.parametrize("rules, cause", [
    ("landlock_create_ruleset=ENOSYS", "has no Landlock"),
    ("landlock_create_ruleset=EOPNOTSUPP", "lsm= boot option"),
    ("landlock_restrict_self=EPERM", "security profile"),
    ("uselib=listener", "under another one, as on WSL2")])
def test_what_keeps_confinement_from_working_is_named(setbve, rules, cause):
    for command in COMMANDS:
        done = under(setbve, rules, *command)
        assert done.returncode == 2 and cause in done.stderr and "--confine off" in done.stderr
    assert sorted(os.listdir()) == [".git", "f.py"]
    assert under(setbve, rules, "scan", "--list").returncode == 0


def test_without_confinement_neither_landlock_nor_a_temporary_folder_is_needed(setbve, monkeypatch):
    monkeypatch.setenv("TMPDIR", os.path.abspath("gone"))
    done = under(setbve, "landlock_create_ruleset=ENOSYS", "scan", *QUICK, "--confine", "off")
    assert done.returncode == 0 and "1 function explored" in done.stdout


def test_confinement_does_without_process_vm_readv(setbve):
    Path("g.py").write_text("import tempfile\n"
                            "def g(name: str):\n"
                            "  return tempfile.mkdtemp() > '' if name == 'in' else open(name, 'w')")
    assert [under(setbve, "process_vm_readv=EPERM", "call", "g.py:g", name).stdout
            for name in ("in", "out")] == ["True\n", "SideEffect(writes a file)\n"]


def test_a_machine_that_hides_a_workers_memory_is_refused(setbve):
    # The loader needs pread too, so only a read at an address as high as a worker's heap fails.
    launcher = LAUNCHER.replace("assert seccomp.seccomp_load", """
above = (ctypes.c_uint64 * 3)(3 | 6 << 32, 1 << 32, 0)
number = seccomp.seccomp_syscall_resolve_name(b"pread64")
assert seccomp.seccomp_rule_add_array(rules, 0x50000 | errno.EIO, number, 1, above) == 0
assert seccomp.seccomp_load""")
    done = subprocess.run([sys.executable, "-c", launcher, "process_vm_readv=ENOSYS",
                           setbve.program, "scan"], capture_output=True, text=True, timeout=120)
    assert done.returncode == 2 and "process_vm_readv" in done.stderr


@pytest.mark.parametrize("folder", ["gone", "f.py", "/proc"])
def test_an_unusable_temporary_folder_is_a_failed_run(setbve, folder):
    for command in COMMANDS:
        done = setbve(*command, status=3, env={**os.environ, "TMPDIR": os.path.abspath(folder)})
        assert os.path.abspath(folder) in done.stderr and "set TMPDIR" in done.stderr


def test_a_cache_that_cannot_be_written_is_refused(setbve):
    done = under(setbve, "renameat2=ENOSPC renameat=ENOSPC rename=ENOSPC", "scan")
    assert done.returncode == 2 and "No space" in done.stderr and "XDG_CACHE_HOME" in done.stderr


@pytest.mark.parametrize("file, source, cause", [
    ("f.py", "def f(n: int): return n", "cannot start 'python3'"),
    ("f.js", "exports.f = (n) => n;", "cannot start 'node'"),
    ("f.c", "int f(int n) { return n; }", "cannot start 'gcc'"),
    ("f.cc", "int f(int n) { return n; }", "cannot start 'g++'")])
def test_a_missing_interpreter_or_compiler_is_refused(setbve, monkeypatch, file, source, cause):
    for variable in "CC", "CXX":
        monkeypatch.delenv(variable, raising=False)
    os.remove("f.py")
    Path(file).write_text(source)
    environment = with_programs("git", "env")
    for command in ("scan",), ("diff", "--since", "HEAD", file), ("call", file + ":f", 1):
        assert cause in setbve.refuses(*command, env=environment)
    setbve("scan", "--list", env=environment)


def test_one_language_that_runs_is_enough(setbve):
    Path("g.js").write_text("exports.g = (n) => n;")
    done = setbve("scan", *QUICK, env=with_programs("git", "python3"))
    assert "1 function explored" in done.stdout


@pytest.mark.parametrize("content, mode, mend", [
    ("#!/bin/sh\necho no such version >&2; exit 127", 0o755, "no such version; install it again"),
    ("#!/bin/sh", 0o644, "let this user execute it"), ("words", 0o755, "begin a script with #!")])
def test_a_broken_interpreter_gets_the_mend_that_fits(setbve, content, mode, mend):
    Path("python").write_text(content)
    Path("python").chmod(mode)
    for command in ("scan",), ("call", "f.py:f", "a"):
        assert mend in setbve.refuses(*command, "--python", "./python")


def test_a_scan_in_process_is_refused_unless_it_is_unconfined(setbve):
    assert "--confine off" in setbve.refuses("scan", "--isolation", "none")
