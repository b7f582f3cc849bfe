"""The size of the report at a million cells, and how soon Chromium shows it."""

import statistics
import time
from pathlib import Path

from common import REPEATS, SCRATCH, SETBVE, heading, output, row, run, verdict


def seconds_to_show(page: Path) -> float:
    started = time.monotonic()
    output("chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-component-update",
           "--disable-background-networking", "--no-first-run", "--window-size=1200,3000",
           f"--user-data-dir={SCRATCH / 'browser'}", f"--screenshot={page}.png", page.as_uri())
    return time.monotonic() - started


def main() -> None:
    heading("The report, `date`", ["Cells", "Size (target 5 MB)", "Drawn after (target 2 s)"])
    result = run("date", "--pairs", 40_000_000)
    page, blank = SCRATCH / "report.html", SCRATCH / "blank.html"
    output(SETBVE, "report", result.file, "-o", page)
    blank.write_text("<!doctype html>")
    seconds_to_show(blank)  # The first start makes the browser's profile.
    seconds = statistics.median(seconds_to_show(page) - seconds_to_show(blank)
                                for _ in range(REPEATS))
    size = page.stat().st_size / 1e6
    row(f"{result.cells:,}", verdict(f"{size:.1f} MB", size < 5),
        verdict(f"{seconds:.1f} s", seconds < 2))
