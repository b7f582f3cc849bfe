"""Real ranks. mpirun listens on every interface, so it runs in a namespace with loopback alone."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ISOLATED = ["unshare", "-n" if os.geteuid() == 0 else "-rn",
            "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
AS_OWNER = ["-U", "--preserve-credentials"]
FETCH = """import sys, urllib.request as web
print(web.build_opener(web.ProxyHandler({})).open(sys.argv[1]).read().decode())"""


@pytest.fixture
def mpirun(setbve):
    if not Path(setbve.program).with_name("setbve-mpi.so").exists():
        pytest.skip("built without MPI")
    if subprocess.run([*ISOLATED, "true"]).returncode != 0:
        pytest.skip("no network namespace can be made here")

    def start(ranks, *arguments, verb="run"):
        command = [*ISOLATED, "mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to",
                   "none", "-n", ranks, setbve.program, verb, *arguments, "--json"]
        setbve.started.append(subprocess.Popen(list(map(str, command)), text=True,
                                               stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        return setbve.started[-1]
    return start


def result_of(job):
    output, errors = job.communicate(timeout=100)
    assert job.returncode == 0, errors
    return json.loads(output)


def test_ranks_share_a_budget_and_write_one_file(setbve, mpirun):
    run = ("bmi", "--strategy", "S", "--seed", 1, "--threads", 1, "--pairs")
    together = result_of(mpirun(3, *run, 30001))
    assert (together["pairs"], os.listdir()) == (30001, ["bmi.setbve"])
    # With the same random numbers, three ranks would find no more than one does.
    alone = setbve.json("run", *run, 10001)
    assert together["cells"] == len(setbve.cells("bmi.setbve")) > 1.3 * alone["cells"]


def test_after_a_rank_is_killed_the_job_resumes_with_another_count(setbve, mpirun):
    job = mpirun(2, "bytecount", "--time", "10m", "--checkpoint-every", "100ms")
    setbve.wait_for(lambda: os.path.exists("bytecount.setbve")
                    and setbve.json("summary", "bytecount.setbve")["cells"] > 2000)
    seen = setbve.cells("bytecount.setbve")
    ranks = subprocess.check_output(["pgrep", "-P", str(job.pid)]).split()
    os.kill(int(ranks[-1]), signal.SIGKILL)
    assert job.wait(60) != 0
    assert "Resuming" in mpirun(3, "bytecount", "--time", 1, "--resume").communicate(timeout=100)[1]
    kept = setbve.cells("bytecount.setbve")
    assert all(kept[cell] >= pd for cell, pd in seen.items())


def test_rank_0_serves_the_metrics_of_all_and_saves_on_a_signal(setbve, mpirun):
    job = mpirun(2, "bmi", "--time", "10m", "--threads", 1, "--listen", 0)
    url = next(line for line in job.stderr if "Watch it at" in line).split()[-1]
    inside = ["nsenter", "-t", str(job.pid), "-n", *([] if os.geteuid() == 0 else AS_OWNER)]

    def pairs_of_rank_1():
        text = subprocess.check_output([*inside, sys.executable, "-c", FETCH, url + "metrics"])
        return float(text.split(b'setbve_island_pairs_total{island="1"} ')[1].split()[0])
    seen = setbve.wait_for(pairs_of_rank_1)
    for rank in subprocess.check_output(["pgrep", "-P", str(job.pid)], text=True).split():
        if "OMPI_COMM_WORLD_RANK=0" in Path(f"/proc/{rank}/environ").read_text():
            os.kill(int(rank), signal.SIGTERM)
    assert result_of(job)["pairs"] > seen


def test_a_subject_may_start_mpi_for_itself(setbve, mpirun):
    Path("f.c").write_text("""#include <mpi.h>
        int f(signed char n) {
          static int size;
          if (!size) MPI_Init(0, 0), MPI_Comm_size(MPI_COMM_WORLD, &size);
          return n > 9 ? size : 0; }""")
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "ompi-c"], text=True)
    result_of(mpirun(2, "f.c:f", "--cxxflags", flags, "--timeout", "60s", "--threads", 1,
                     "--seed", 1, "--pairs", 2000))
    assert {p[side] for p in setbve.pairs("f.setbve") for side in ("out1", "out2")} == {"0", "1"}


def test_ranks_on_one_machine_share_its_cpus(setbve, mpirun):
    assert result_of(mpirun(2, "bmi", "--pairs", 1000))["threads"] <= max(os.cpu_count(), 2)


def test_without_mpi_a_plain_run_works_and_a_job_is_refused(setbve):
    command = [shutil.copy(setbve.program, "."), "run", "bmi", "--pairs", "1000"]
    subprocess.run(command, check=True)
    refused = subprocess.run(command, env={"OMPI_COMM_WORLD_SIZE": "2"}, capture_output=True)
    assert refused.returncode == 2 and b"libopenmpi-dev" in refused.stderr


def test_the_ranks_of_another_launcher_do_not_run_apart_in_silence(setbve):
    run = ("run", "bmi", "--pairs", 1000, "--threads", 1)
    assert "Open MPI" in setbve.refuses(*run, env={"PMI_SIZE": "2", "PMI_RANK": "1"})
    assert os.listdir() == []
    assert "apart" in setbve(*run, env={"SLURM_STEP_NUM_TASKS": "2"}).stderr
    assert "apart" not in setbve(*run, env={"PMI_SIZE": "1"}).stderr


def test_an_error_on_rank_0_ends_the_job(setbve, mpirun):
    job = mpirun(2, "bmi", "--out", "missing/run")
    assert "missing/run" in job.communicate(timeout=60)[1] and job.returncode == 2


def test_a_plain_run_loads_no_mpi_and_opens_no_socket(setbve):
    process = Path(f"/proc/{setbve.start('bmi', '--time', '1m', stdin=subprocess.DEVNULL).pid}")
    assert "libmpi" not in (process / "maps").read_text()
    assert not any("socket" in str(file.resolve()) for file in (process / "fd").iterdir())


def test_strings_travel_between_ranks(setbve, mpirun):
    Path("f.py").write_text("def f(words: list[str]): return ascii(words)")
    result_of(mpirun(2, "f.py:f", "--black-box", "--threads", 1, "--pairs", 4000))
    pairs = setbve.pairs("f.setbve")
    assert len(pairs) > 50
    assert all(ascii(pair["in1"][0])[:1000] == pair["out1"][:1000] for pair in pairs)


def test_ranks_share_out_the_functions_of_a_scan(setbve, mpirun):
    Path("some.py").write_text("".join(f"def f{i}(n: int): return n > {i}\n" for i in range(2)))
    answer = result_of(mpirun(2, "--pairs", 2000, "--threads", 1, verb="scan"))
    assert [function["pairs"] for function in answer["functions"]] == [1000, 1000]
    assert setbve.json("summary", ".setbve") == answer
