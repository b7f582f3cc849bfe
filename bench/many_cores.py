"""The evidence about many cores and many machines that two cores can give."""

import json
import os
from functools import partial

from common import (BUILD, SETBVE, SUBJECTS, heading, output, row, run, setbve_json, side_by_side,
                    verdict, REPEATS)
from scaling import STRATEGIES

SECONDS = int(os.environ.get("SERIAL_SECONDS", "600"))
# mpirun listens on every interface, so it gets a network of its own.
MPIRUN = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh",
          "mpirun", "--allow-run-as-root", "--bind-to", "none", "--oversubscribe", "-n"]
Load = dict[str, list[float]]


def by_phase(strategy: str, threads: int, seconds: int) -> dict[str, Load]:
    phases: dict[str, Load] = {}
    before: Load = {}
    for stage in json.loads(output(BUILD / "bench/contention", "date", strategy, threads, seconds)):
        load = phases.setdefault(stage.pop("phase"), {})
        for name, now in stage.items():
            zeros = [0.0] * len(now)
            load[name] = [total + a - b for total, a, b
                          in zip(load.get(name, zeros), now, before.get(name, zeros))]
        before = stage
    return phases


def contention() -> None:
    heading("Sharing, `date`, 8 s", [
        "Strategy", "Phase", "Outside batches, ms (2 threads)", "Records written a pair",
        "Locks a pair", "Waits per 1M pairs (2 threads)", "Hottest stripe's share of locks",
        "Busiest island over mean"])
    for strategy in STRATEGIES:
        few, many = by_phase(strategy, 2, 8), by_phase(strategy, 128, 8)
        for phase, load in many.items():
            pairs, locks, two = sum(load["island_pairs"]), load["stripe_locks"], few[phase]
            row(f"`{strategy}`", phase,
                f"{1e3 * (two['seconds'][0] - two['seconds_in_batches'][0]):.1f}",
                f"{load['kept'][0] / pairs:.3f}", f"{sum(locks) / pairs:.3f}",
                f"{1e6 * two['waits'][0] / sum(two['island_pairs']):.0f}",
                f"{max(locks) / sum(locks):.2%}", f"{max(load['island_pairs']) * 128 / pairs:.2f}")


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
    heading(f"Outside the search, `date`, {SECONDS} s",
            ["Strategy", "Cells", "Start, last save and summary", "Share of 600 s (target 0.1%)"])
    for strategy in STRATEGIES:
        result = run("date", "--strategy", strategy, "--time", SECONDS)
        rest = result.wall_seconds - result.search_seconds
        row(f"`{strategy}`", f"{result.cells:,}", f"{rest:.2f} s",
            verdict(f"{rest / 600:.2%}", rest / 600 < 0.001))


def main() -> None:
    contention()
    oversubscription()
    machines()
