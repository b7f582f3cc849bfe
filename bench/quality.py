"""How thorough `auto` is: against the study's best, along a known boundary, and on month ends."""

import calendar
import json
import math
import statistics
from pathlib import Path
from typing import Any

from common import REPEATS, SETBVE, STUDY, heading, output, row, run, setbve_json, verdict

TARGETS = {"bytecount": (0.999, 0.995, 0.98), "bmi": (0.999, 0.995, 0.99),
           "date": (0.995, 0.97, 0.90)}
MEASURES = ("covered", "quality", "matched")


def scores_of(subject: str, *budget: object) -> list[float]:
    """The median pairs, and then each measure."""
    def scores() -> list[float]:
        result = run(subject, *budget)
        board = setbve_json("compare", result.file, "--best", STUDY / f"best/{subject}.csv")
        return [result.pairs, *[board["runs"][0][name] for name in MEASURES]]
    return [statistics.median(column) for column in zip(*[scores() for _ in range(REPEATS)])]


def scoreboard() -> None:
    heading("Scoreboard", ["Subject", "Budget", "Pairs", *MEASURES, "Target"])
    for subject, targets in TARGETS.items():
        pairs, *scores = scores_of(subject, "--time", 10)
        row(f"`{subject}`", "10 s", f"{pairs / 1e6:.1f}M",
            *[verdict(f"{s:.4f}", s >= t) for s, t in zip(scores, targets)],
            " / ".join(map(str, targets)))
    # Its archive is still growing after 10 s, so only a budget in pairs compares across machines.
    pairs, *scores = scores_of("date", "--pairs", 25_000_000)
    row("`date`", "in pairs", f"{pairs / 1e6:.1f}M", *[f"{s:.4f}" for s in scores], "")


def time_to_answer() -> None:
    heading("Best cells matched", ["Subject", "Seconds", "Matched", "Target"])
    for subject, seconds, target in (("bytecount", 1, 0.98), ("bmi", 1, 0.98), ("date", 4, 0.9)):
        matched = scores_of(subject, "--time", seconds)[-1]
        row(f"`{subject}`", seconds, verdict(f"{matched:.1%}", matched >= target), f"{target:.0%}")


def edges(file: Path) -> list[tuple[list[int], list[int], dict[str, Any]]]:
    lines = output(SETBVE, "export", file, "--format", "jsonl").splitlines()
    pairs = (json.loads(line) for line in lines if '"pd":0.0,' not in line)
    parsed = ((*sorted([[int(v) for v in p[side]] for side in ("in1", "in2")]), p) for p in pairs)
    return [(a, b, p) for a, b, p in parsed if sum(abs(x - y) for x, y in zip(a, b)) == 1]


def circle_share() -> float:
    found = [point for a, b, _ in edges(run("two_circles", "--time", 5).file) for point in (a, b)]
    true = [(centre + radius * math.cos(i / radius), centre + radius * math.sin(i / radius))
            for centre, radius in ((100, 20), (300, 80)) for i in range(int(math.tau * radius))]
    return statistics.mean(any(math.dist(t, point) <= 3 for point in found) for t in true)


def month_ends() -> int:
    return len({(low[1], low[0]) for low, high, pair in edges(run("date", "--time", 5).file)
                if pair["error1"] != pair["error2"] and high[0] > low[0] > 0
                and low[0] == calendar.monthrange(2000 + low[2] % 400, low[1])[1]})


def main() -> None:
    if STUDY.is_dir():
        scoreboard()
        time_to_answer()
    else:
        print(f"\nSkipped the scoreboard: set SETBVE_STUDY, since {STUDY} is missing.")
    heading("Tracing, 5 s", ["Measure", "Result", "Target"])
    share, ends = circle_share(), month_ends()
    row("`two_circles`: boundary within 3 units of an adjacent pair",
        verdict(f"{share:.1%}", share >= 0.95), "95%")
    row("`date`: month ends, with both Februaries", verdict(str(ends), ends == 13), 13)


if __name__ == "__main__":
    main()
