"""The evidence about many cores and many machines that two cores can give."""

import json
import os
import statistics
import time
from dataclasses import dataclass
from functools import partial
from typing import Any

from common import (BUILD, REPEATS, SETBVE, SUBJECTS, heading, output, row, setbve_json,
                    side_by_side, verdict)
from scaling import STRATEGIES

SERIAL_SECONDS = int(os.environ.get("SERIAL_SECONDS", "600"))
SHARING_SECONDS = 30
# A record of `date` spans at most 2 lines of entry, 2 of values, 3 of text and 2 of index.
LINES_OF_A_RECORD = 9
LINES_OF_A_LOCK = 2
# mpirun listens on every interface, so it gets a network of its own.
MPIRUN = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh",
          "mpirun", "--allow-run-as-root", "--bind-to", "none", "--oversubscribe", "-n"]
Load = dict[str, list[float]]


@dataclass
class Campaign:
    facts: dict[str, Any]
    phases: dict[str, Load]
    wall_seconds: float


def campaign(subject: str, arguments: str, strategy: str, threads: int, seconds: int) -> Campaign:
    started = time.monotonic()
    text = output(BUILD / "bench/contention", subject, arguments, strategy, threads, seconds)
    result = Campaign(json.loads(text), {}, time.monotonic() - started)
    before: Load = {}
    for stage in result.facts["stages"]:
        load = result.phases.setdefault(stage.pop("phase"), {})
        for name, now in stage.items():
            zeros = [0.0] * len(now)
            load[name] = [total + a - b for total, a, b
                          in zip(load.get(name, zeros), now, before.get(name, zeros))]
        before = stage
    return result


def sharing_of(load: Load) -> list[str]:
    pairs, locks = sum(load["island_pairs"]), sum(load["stripe_locks"])
    lines = LINES_OF_A_RECORD * load["writes"][0] + LINES_OF_A_LOCK * locks
    return [f"{lines / pairs:.3f}", f"{1e6 * load['waits'][0] / pairs:.1f}"]


def unevenness(amounts: list[float]) -> str:
    return f"{max(amounts) / statistics.mean(amounts):.2f}"


def sharing() -> None:
    heading(f"128 threads, {SHARING_SECONDS} s", [
        "Subject", "Strategy", "Phase", "Shared lines a pair", "Waits per 1M pairs",
        "Hottest stripe, locks per 1M pairs", "Busiest island", "Largest home"])
    for subject, arguments in (("date", ""), ("bytecount", "i16=990..1009")):
        for strategy in STRATEGIES:
            result = campaign(subject, arguments, strategy, 128, SHARING_SECONDS)
            for phase, load in result.phases.items():
                hottest = 1e6 * max(load["stripe_locks"]) / sum(load["island_pairs"])
                row(f"`{subject}`", f"`{strategy}`", phase, *sharing_of(load), f"{hottest:.0f}",
                    unevenness(load["island_pairs"]), unevenness(result.facts["home_cells"]))


def oversubscription() -> None:
    heading("64 threads against 2", ["Subject", *[f"`{s}` (target 85%)" for s in STRATEGIES]])
    for subject in SUBJECTS:
        kept = [setbve_json("bench", "scaling", subject, "--strategy", strategy, "--threads",
                            "2,64", "--time", 3, "--repeats", REPEATS)["points"][1]["speedup"]
                for strategy in STRATEGIES]
        row(f"`{subject}`", *[verdict(f"{share:.0%}", share >= 0.85) for share in kept])


def pairs_of_ranks(subject: str, ranks: int) -> float:
    return float(json.loads(output(*MPIRUN, ranks, SETBVE, "run", subject, "--threads", 1,
                                   "--time", 5, "--force", "--json"))["pairs"])


def machines() -> None:
    heading("Two ranks against one, 5 s", ["Subject", "Pairs (target 1.7×)"])
    for subject in SUBJECTS:
        one, two = side_by_side(*[partial(pairs_of_ranks, subject, ranks) for ranks in (1, 2)])
        row(f"`{subject}`", verdict(f"{two / one:.2f}×", two / one >= 1.7))


def serial() -> None:
    results = [campaign("date", "", strategy, 2, SERIAL_SECONDS) for strategy in STRATEGIES]

    def milliseconds(title: str, seconds: list[float]) -> None:
        row(title, *[f"{1e3 * amount:,.1f} ms" for amount in seconds])

    heading(f"Serial time, `date`, {SERIAL_SECONDS} s", ["", *[f"`{s}`" for s in STRATEGIES]])
    row("Cells", *[f"{sum(result.facts['home_cells']):,}" for result in results])
    milliseconds("Start", [result.facts["start"] for result in results])
    for phase in results[0].phases:
        loads = [result.phases[phase] for result in results]
        milliseconds(f"Changes of phase and ranking, {phase}",
                     [load["seconds"][0] - load["seconds_in_batches"][0] for load in loads])
    milliseconds("Last save", [result.facts["last_save"] for result in results])
    milliseconds("Summary", [result.facts["summary"] for result in results])
    rests = [result.wall_seconds - result.facts["stages"][-1]["seconds_in_batches"][0]
             for result in results]
    milliseconds("All the process's time outside batches", rests)
    shares = [rest / result.wall_seconds for rest, result in zip(rests, results)]
    row("Serial share (target 0.1%)", *[verdict(f"{s:.3%}", s < 0.001) for s in shares])
    milliseconds("Checkpoints, beside the search", [r.facts["checkpoints"] for r in results])

    heading("Sharing in those runs", ["Strategy", "Phase", "Pairs/s", "Shared lines a pair",
                                      "Waits per 1M pairs"])
    for strategy, result in zip(STRATEGIES, results):
        for phase, load in result.phases.items():
            rate = sum(load["island_pairs"]) / load["seconds"][0]
            row(f"`{strategy}`", phase, f"{rate / 1e6:.1f}M", *sharing_of(load))


def main() -> None:
    sharing()
    oversubscription()
    machines()
