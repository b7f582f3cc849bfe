"""What watching and checkpoints cost."""

import socket
import time
import urllib.request

from common import finish, heading, row, side_by_side, start, verdict

SECONDS = 35  # Enough for a checkpoint, and on `date` for a million cells.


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
