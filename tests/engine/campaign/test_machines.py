"""hwloc takes a made-up topology from the environment. It binds to one only if told to."""

import os
import re
import subprocess
from pathlib import Path

import pytest


def machine(cores, **more):
    return {**os.environ, "HWLOC_SYNTHETIC": f"package:2 numa:1 core:{cores} pu:1", **more}


def family(pid):
    children = [int(child) for file in Path(f"/proc/{pid}/task").glob("*/children")
                for child in file.read_text().split()]
    return [pid, *[each for child in children for each in family(child)]]


def status(pid, field):
    return re.search(rf"{field}:\s+(\S+)", Path(f"/proc/{pid}/status").read_text())[1]


def test_two_sockets_of_64_cores(setbve):
    scaling = setbve.json("bench", "scaling", "bmi", "--threads", "1,128", "--pairs", 50000,
                          "--repeats", 1, env=machine(64))
    assert scaling["numa_nodes"] == [64, 64]
    assert setbve.json("run", "bmi", "--threads", 128, "--pairs", 50000, env=machine(64))[
        "pairs"] == 50000


@pytest.mark.skipif(not {0, 1} <= os.sched_getaffinity(0), reason="needs CPUs 0 and 1")
def test_workers_stay_on_their_islands_nodes_and_within_the_affinity(setbve):
    Path("f.py").write_text("import os\ndef f(n: int): return sorted(os.sched_getaffinity(0))")
    env = machine(1, HWLOC_THISSYSTEM="1")

    def seen(*prefix):
        subprocess.run([*prefix, setbve.program, "run", "f.py:f", "--threads", "2", "--time", "1",
                        "--black-box", "--force"], env=env, check=True, capture_output=True)
        return {pair["out1"] for pair in setbve.pairs("f.setbve", "archive")}

    assert seen("taskset", "-c", "0,1") == {"[0]", "[1]"}
    assert seen("taskset", "-c", "1") == {"[1]"}


def test_workers_count_towards_the_memory_limit(setbve):
    Path("f.py").write_text("TABLE = b'x' * (60 << 20)\ndef f(n: int): return f'{n:x}' * 200")
    options = "f.py:f", "--black-box", "--threads", 2, "--force", "--max-memory"
    assert "workers take" in setbve("run", *options, "100M", "--pairs", 100).stderr
    run = setbve.serve(*options, "195M", "--time", "forever")
    setbve.wait_for(lambda: setbve.metric(run, "setbve_memory_cap_reached"))
    assert sum(int(status(pid, "VmRSS")) for pid in family(run.pid)) < 195 * 1024
