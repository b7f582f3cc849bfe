"""What watching and checkpoints cost, and a soak with kills."""

import os
import random
import socket
import subprocess
import time
import urllib.request
from pathlib import Path

from common import (SCRATCH, SETBVE, finish, heading, output, row, setbve_json, side_by_side, start,
                    verdict)

SECONDS = 35  # Enough for a checkpoint, and on `date` for a million cells.
SOAK_MINUTES = int(os.environ.get("SOAK_MINUTES", "20"))


def watched_rate(latencies: list[float]) -> float:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    started = time.monotonic()
    process = start("date", "--time", SECONDS, "--force", "--listen", port)
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for second in range(1, SECONDS):
        time.sleep(max(0, started + second - time.monotonic()))
        asked = time.monotonic()
        opener.open(f"http://127.0.0.1:{port}/metrics").read()
        latencies.append(time.monotonic() - asked)
    return finish(process, started).rate


def unwatched_rate() -> float:
    return finish(start("date", "--time", SECONDS, "--force", "--checkpoint-every", "1d"), 0).rate


def main() -> None:
    heading(f"Watching, `date`, {SECONDS} s", ["Measure", "Result", "Target"])
    latencies: list[float] = []
    watched, unwatched = side_by_side(lambda: watched_rate(latencies), unwatched_rate)
    cost = 1 - watched / unwatched
    row("Cost of a scrape a second and of checkpoints", verdict(f"{cost:.1%}", cost < 0.03), "3%")
    row("Slowest scrape", verdict(f"{max(latencies) * 1e3:.0f} ms", max(latencies) < 0.1), "100 ms")


def resident_megabytes(process: "subprocess.Popen[str]") -> int:
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) >> 10


def cells_lost(before: Path, after: Path) -> int:
    """Pairs that the earlier file would still add to the later."""
    output(SETBVE, "merge", before, after, "-o", "both.setbve", "--force")
    rows = [set(output(SETBVE, "export", file, "--format", "csv").splitlines())
            for file in (after, "both.setbve")]
    return len(rows[1] - rows[0])


def soak() -> None:
    heading(f"Soak, `bmi`, 64 threads, {SOAK_MINUTES} minutes", [
        "Killed at, s", "Peak memory, MB", "File, MB", "Cells", "Cells lost", "Search lost, s"])
    file, seen = SCRATCH / "soak.setbve", SCRATCH / "seen.setbve"
    delays, begun, saved = random.Random(1), time.monotonic(), 0.0
    while (left := begun + 60 * SOAK_MINUTES - time.monotonic()) > 0:
        process = start("bmi", "--time", "forever", "--threads", 64, "--resume", name="soak")
        started = time.monotonic()
        time.sleep(max(min(delays.uniform(90, 240), left), 35))
        output(SETBVE, "merge", file, "-o", seen, "--force")  # A copy of the last checkpoint.
        memory = resident_megabytes(process)
        process.kill()
        process.wait()
        killed = time.monotonic()
        summary = setbve_json("summary", file)
        row(f"{killed - begun:.0f}", memory, file.stat().st_size >> 20, f"{summary['cells']:,}",
            cells_lost(seen, file), f"{killed - started - summary['search_seconds'] + saved:.0f}")
        saved = summary["search_seconds"]
