"""A scan of many small Python functions, against single runs of them."""

import json
import os
import random
import re
import subprocess
import time
from pathlib import Path
from typing import Any

from common import SCRATCH, SETBVE, heading, row, run, setbve_json, verdict

SECONDS = os.environ.get("SCAN_SECONDS", "60")
SINGLE_SECONDS = os.environ.get("SCAN_SINGLE_SECONDS", "5")
CAP_MIB = 1024
SHAPES = ['''def {name}(qty: int) -> str:
    if qty < 0:
        raise ValueError("negative")
    return "bulk" if qty >= {a} else "box" if qty > {b} else "single"
''', '''def {name}(income: int, joint: bool) -> float:
    taxable = max(income - ({a} if joint else {b}), 0)
    return taxable * 0.1 if taxable < {a}0 else {a} + (taxable - {a}0) * 0.25
''', '''def {name}(weight: float, distance: int) -> int:
    if weight > {b}.5 and distance > {a}:
        return 30
    return 12 if distance > {b} else 5
''', '''def {name}(code: str) -> str:
    if len(code) > {c}:
        raise ValueError("too long")
    return "staff" if code.startswith("S{c}") else "guest"
''', '''def {name}(prices: list[int]) -> str:
    if len(prices) > {c}:
        return "split"
    return "free" if sum(prices) >= {a} else "paid"
''']


def write_project(count: int) -> Path:
    """Ten functions to a file."""
    folder, chance = SCRATCH / f"project{count}", random.Random(count)
    folder.mkdir()
    for first in range(0, count, 10):
        (folder / f"rules{first}.py").write_text("\n\n".join(
            SHAPES[i % len(SHAPES)].format(name=f"rule{i}", a=chance.randrange(1000, 90000),
                                           b=chance.randrange(10, 900), c=chance.randrange(3, 12))
            for i in range(first, first + 10)))
    return folder


def resident_mib(process: int) -> float:
    """With all its descendants."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        children = [int(child) for file in Path(f"/proc/{process}/task").glob("*/children")
                    for child in file.read_text().split()]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(map(resident_mib, children))


def scan(folder: Path) -> tuple[list[dict[str, Any]], float, float]:
    """The functions explored, the seconds taken, and the peak of memory."""
    start, peak, answer = time.monotonic(), 0.0, folder / "answer.json"
    with answer.open("w") as out, subprocess.Popen(
            [str(SETBVE), "scan", str(folder), "--out", str(folder / ".setbve"), "--time", SECONDS,
             "--threads", "2", "--max-memory", f"{CAP_MIB}M", "--json"],
            stdout=out, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, resident_mib(process.pid))
            time.sleep(0.2)
    functions = json.loads(answer.read_text())["functions"]
    return [f for f in functions if f["status"] == "explored"], time.monotonic() - start, peak


def thresholds(file: object) -> set[object]:
    """Each by its condition, or else by its reason without the numbers."""
    kinds = setbve_json("summary", file, "--top", 200)["kinds"]
    return {kind["condition"]["text"] if kind["condition"] else re.sub(r"[\d.]+", "", kind["why"])
            for kind in kinds if kind["role"] == "threshold"}


def recall(subjects: list[str], explored: list[dict[str, Any]]) -> str:
    found = {function["subject"]: thresholds(function["file"]) for function in explored}
    shared = wanted = 0
    for subject in subjects:
        alone = thresholds(run(subject, "--time", SINGLE_SECONDS, "--threads", 2).file)
        wanted += len(alone)
        shared += len(alone & found.get(subject, set()))
    return verdict(f"{shared} of {wanted}", shared >= 0.9 * wanted)


def main() -> None:
    heading(f"A scan for {SECONDS} s on 2 threads",
            ["Functions", "--list, s", "Explored", "Taken, s", "Not searching, s a function",
             "Peak, MiB", f"Thresholds of single runs of {SINGLE_SECONDS} s"])
    for count in 100, 1000:
        folder = write_project(count)
        start = time.monotonic()
        subjects = [f["subject"] for f in setbve_json("scan", folder, "--list")["functions"]]
        listing = time.monotonic() - start
        explored, seconds, peak = scan(folder)
        overhead = (2 * seconds - sum(f["search_seconds"] for f in explored)) / len(explored)
        row(count, verdict(f"{listing:.1f}", listing < 5), len(explored), f"{seconds:.1f}",
            f"{overhead:.2f}", verdict(f"{peak:.0f}", peak < CAP_MIB),
            recall(subjects, explored) if count == 100 else "")
