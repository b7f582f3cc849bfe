"""The paper's experiment, on one thread. Its own scale is PAPER_SECONDS=600 REPEATS=20."""

import os
import statistics

from common import REPEATS, heading, row, run, setbve_json

SECONDS = os.environ.get("PAPER_SECONDS", "0.25")
SUBJECTS = ("bytecount", "circle", "bmi", "date", "cld", "fld", "fldmod1", "max",
            "power_by_squaring", "tailjoin")
CONFIGURATIONS = {
    "S uniform": ("S", "--sampling", "uniform"), "S": ("S",), "ST": ("ST",),
    **{f"{strategy} {selection}": (strategy, "--selection", selection)
       for strategy in ("SE", "SET") for selection in ("uniform", "fitness", "curiosity")},
    "bcs": ("bcs",), "auto": ("auto",)}


def column(subject: str) -> list[str]:
    files = [run(subject, "--strategy", *options, "--threads", 1, "--time", SECONDS, "--seed", seed,
                 name=f"{index}-{seed}").file
             for index, options in enumerate(CONFIGURATIONS.values()) for seed in range(REPEATS)]
    runs = setbve_json("compare", *files)["runs"]
    return [" / ".join(f"{statistics.mean(r[measure] for r in runs[i:i + REPEATS]):.2f}"
                       for measure in ("rac", "rpd")) for i in range(0, len(runs), REPEATS)]


def main() -> None:
    heading(f"RAC / RPD, {SECONDS} s, mean of {REPEATS}", ["", *[f"`{s}`" for s in SUBJECTS]])
    for cells in zip(CONFIGURATIONS, *map(column, SUBJECTS)):
        row(*cells)
