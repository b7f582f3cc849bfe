"""What the benchmarks share: running setbve, and printing figures beside targets."""

import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
SETBVE = Path(os.environ.get("SETBVE", BUILD / "setbve"))
STUDY = Path(os.environ.get("SETBVE_STUDY", ROOT.parent / "shared" / "study"))
SUBJECTS = ("bytecount", "bmi", "date")
REPEATS = int(os.environ.get("REPEATS", "3"))

_scratch = tempfile.TemporaryDirectory(prefix="setbve-bench-")
SCRATCH = Path(_scratch.name)


@dataclass
class Run:
    file: Path
    pairs: int
    calls: int
    cells: int
    search_seconds: float
    wall_seconds: float
    peak_bytes: int

    @property
    def rate(self) -> float:
        return self.pairs / self.search_seconds

    @property
    def call_rate(self) -> float:
        return self.calls / self.search_seconds


def output(*command: object) -> str:
    """Runs a command in the scratch folder, and returns its standard output."""
    done = subprocess.run([str(word) for word in command], cwd=SCRATCH, text=True,
                          capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    return done.stdout


def setbve_json(*arguments: object) -> Any:
    return json.loads(output(SETBVE, *arguments, "--json"))


def start(subject: str, *options: object, name: str = "run") -> "subprocess.Popen[str]":
    words = [SETBVE, "run", subject, *options, "--json", "--out", f"{name}.setbve"]
    return subprocess.Popen([str(word) for word in words], cwd=SCRATCH, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def finish(process: "subprocess.Popen[str]", started: float) -> Run:
    assert process.stdout
    text = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status != 0:
        raise RuntimeError(f"{process.args!r} failed")
    result = json.loads(text)
    return Run(SCRATCH / result["file"], result["pairs"], result["calls"], result["cells"],
               result["search_seconds"], time.monotonic() - started, usage.ru_maxrss * 1024)


def run(subject: str, *options: object, name: str = "run") -> Run:
    started = time.monotonic()
    return finish(start(subject, *options, "--force", name=name), started)


@contextmanager
def one_core() -> Iterator[None]:
    """setbve then shares a core with its worker, as it does when every core has an island."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def libfuzzer(source: object, *flags: str, seconds: int, longest: int = 0) -> Callable[[], float]:
    """Builds a fuzzer, and returns a measure of its executions a second."""
    output("clang++", "-std=gnu++20", "-O2", "-fsanitize=fuzzer", f"-I{ROOT}", *flags, source,
           "-o", "fuzzer")
    return fuzzer_rate("./fuzzer", seconds=seconds, longest=longest)


def fuzzer_rate(*command: object, seconds: int, longest: int) -> Callable[[], float]:
    """A measure of the executions a second of a program that is built on libFuzzer."""
    def rate() -> float:
        words = [*map(str, command), f"-max_total_time={seconds}", f"-max_len={longest}",
                 "-print_final_stats=1"]
        log = subprocess.run(words, cwd=SCRATCH, text=True, errors="replace", capture_output=True,
                             check=True).stderr
        return float(re.findall(r"average_exec_per_sec: +(\d+)", log)[0])
    return rate


def side_by_side(*measures: Callable[[], float], repeats: int = REPEATS) -> list[float]:
    """The median of each measure. They take turns, so that drift affects all alike."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*rounds)]


def stolen_and_busy_ticks() -> tuple[int, int]:
    """The CPU time that a virtual machine's host has withheld so far, and all that was wanted."""
    user, nice, system, _, _, irq, softirq, stolen = map(
        int, Path("/proc/stat").read_text().split()[1:9])
    return stolen, user + nice + system + irq + softirq + stolen


def verdict(text: str, met: bool) -> str:
    return text if met else f"{text} (MISSED)"


def heading(title: str, columns: Sequence[str]) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)
