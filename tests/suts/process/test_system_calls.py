"""Calls that reach past a confined process.

Each has arguments with which it would fail or change nothing if it were let through.
"""

import ctypes
import subprocess
from pathlib import Path

import pytest

LIBC = ctypes.CDLL(None)
pytestmark = pytest.mark.skipif(LIBC.syscall(444, None, 0, 1) < 1,
                                reason="this kernel has no Landlock")

ACTS = """
import ctypes, fcntl, os, resource, socket, threading
NUMBER = ctypes.CDLL("libseccomp.so.2").seccomp_syscall_resolve_name
ZEROS = ctypes.create_string_buffer(512)
CPUS, NICE = os.sched_getaffinity(0), os.getpriority(os.PRIO_PROCESS, 0)
FILES = resource.getrlimit(resource.RLIMIT_NOFILE)
def call(name, *arguments): ctypes.CDLL(None).syscall(NUMBER(name.encode()), *arguments)
def in_thread(act):
    thread = threading.Thread(target=act)
    thread.start()
    thread.join()
def f(n: int):
    try: ACTS[n]()
    except OSError: return "caught"
    return "done"
"""


def outcomes(setbve, acts):
    Path("acts.py").write_text(ACTS + f"ACTS = [{', '.join('lambda: ' + act for act in acts)}]")
    lines = "".join(f"{n}\n" for n in range(len(acts)))
    done = setbve("call", "acts.py:f", "--confine", "on", "--timeout", "20s", input=lines)
    return dict(zip(acts, done.stdout.splitlines(), strict=True))


@pytest.fixture
def bystander():
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as process:
        yield process.pid


def test_the_clock_the_kernel_and_shared_objects_are_out_of_reach(setbve):
    on_no_object = """shmctl shmat semctl semop semtimedop msgctl msgsnd msgrcv mq_timedsend keyctl
        bpf fsconfig fsmount fspick move_mount open_tree mount_setattr setns quotactl_fd syslog
        open_by_handle_at pidfd_getfd process_madvise process_mrelease""".split()
    acts = [f"call('{name}', -1, -1, 0, 0, 0, 0)" for name in on_no_object]
    acts += [f"call('{name}', None, None, 0, 0, 0)"
             for name in ("fsopen", "add_key", "request_key", "chroot", "pivot_root")]
    acts += ["call('adjtimex', ZEROS)", "call('clock_adjtime', 0, ZEROS)",
             "fcntl.ioctl(socket.socket(), 0x8914, b'no-such-device'.ljust(40, bytes(1)))"]
    assert outcomes(setbve, acts) == dict.fromkeys(acts, "SideEffect(changes the system)")


def test_another_process_cannot_be_tuned(setbve, bystander):
    acts = [f"os.setpriority(os.PRIO_PROCESS, {bystander}, NICE)",
            f"os.sched_setaffinity({bystander}, CPUS)",
            f"resource.prlimit({bystander}, resource.RLIMIT_NOFILE, FILES)",
            f"call('ioprio_set', 1, {bystander}, -1)"]
    acts += [f"call('{name}', {bystander}, 0, 0, 0, 0, 0)" for name in (
        "sched_setparam", "sched_setscheduler", "sched_setattr", "migrate_pages", "move_pages")]
    owner = f"fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, {bystander})"
    assert outcomes(setbve, [*acts, owner]) == {
        **dict.fromkeys(acts, "SideEffect(changes another process)"),
        owner: "SideEffect(signals a process)"}


def test_a_process_may_tune_itself_and_ask_about_others(setbve, bystander):
    acts = ["os.nice(0)", "os.setpriority(os.PRIO_PROCESS, os.getpid(), NICE)",
            "os.setpriority(os.PRIO_PGRP, 0, NICE)", "os.sched_setaffinity(0, CPUS)",
            "in_thread(lambda: os.sched_setaffinity(threading.get_native_id(), CPUS))",
            "resource.setrlimit(resource.RLIMIT_NOFILE, FILES)",
            "resource.prlimit(os.getpid(), resource.RLIMIT_NOFILE, FILES)",
            "fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, os.getpid())", "socket.if_nametoindex('lo')",
            f"resource.prlimit({bystander}, resource.RLIMIT_NOFILE)",
            f"os.getpriority(os.PRIO_PROCESS, {bystander})"]
    assert outcomes(setbve, acts) == dict.fromkeys(acts, "done")
