"""Long runs and scans that are killed again and again, and what each kill loses."""

import contextlib
import os
import random
import subprocess
import sys
import time
from pathlib import Path

from common import SCRATCH, SETBVE, heading, output, row, setbve_json, start, verdict
from scan import CAP_MIB, resident_mib, write_project

SOAK_MINUTES = float(os.environ.get("SOAK_MINUTES", "20"))
DISK = SCRATCH / "disk"


def cells_lost(before: Path, after: Path) -> int:
    """Pairs that the earlier file would still add to the later."""
    output(SETBVE, "merge", before, after, "-o", "both.setbve", "--force")
    rows = [set(output(SETBVE, "export", file, "--format", "csv").splitlines())
            for file in (after, "both.setbve")]
    return len(rows[1] - rows[0])


def of_a_run() -> None:
    heading(f"Soak, `bmi`, 64 threads, {SOAK_MINUTES} minutes", [
        "Killed at, s", "Memory, MiB", "File, MiB", "Cells", "Cells lost", "Search lost, s"])
    file, seen = SCRATCH / "soak.setbve", SCRATCH / "seen.setbve"
    delays, begun, saved = random.Random(1), time.monotonic(), 0.0
    while (left := begun + 60 * SOAK_MINUTES - time.monotonic()) > 0:
        process = start("bmi", "--time", "forever", "--threads", 64, "--resume", name="soak")
        started = time.monotonic()
        time.sleep(max(min(delays.uniform(90, 240), left), 35))
        output(SETBVE, "merge", file, "-o", seen, "--force")  # A copy of the last checkpoint.
        memory = round(resident_mib(process.pid))
        process.kill()
        process.wait()
        killed = time.monotonic()
        summary = setbve_json("summary", file)
        row(f"{killed - begun:.0f}", memory, file.stat().st_size >> 20, f"{summary['cells']:,}",
            cells_lost(seen, file), f"{killed - started - summary['search_seconds'] + saved:.0f}")
        saved = summary["search_seconds"]


def saved_pairs(folder: Path) -> dict[Path, int]:
    """Fails if a run file does not open."""
    return {file: setbve_json("summary", file)["pairs"] for file in folder.rglob("*.setbve")}


def processes_in_scratch() -> int:
    count = 0
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with contextlib.suppress(OSError):
            count += link.readlink().is_relative_to(SCRATCH)
    return count


def peak_mib(process: "subprocess.Popen[bytes]", seconds: float) -> float:
    end, peak = time.monotonic() + seconds, 0.0
    while time.monotonic() < end:
        assert process.poll() is None, f"the scan ended by itself, with {process.returncode}"
        peak = max(peak, resident_mib(process.pid))
        time.sleep(0.5)
    return peak


def fill_disk() -> None:
    with contextlib.suppress(OSError), open(DISK / "filler", "wb", buffering=0) as filler:
        while True:
            filler.write(bytes(1 << 20))


def of_a_scan(with_full_disk: bool = False) -> None:
    """Four functions take a string or a list. A full disk is still full at half of the kills."""
    heading(f"Soak, a scan of 10 functions, {SOAK_MINUTES:g} minutes"
            + ", with a full disk" * with_full_disk,
            ["Killed at, s", "Peak memory, MiB", "Folder, MiB", "Run files", "Pairs saved",
             "Run files that went back", "Processes left"])
    project, folder = write_project(10), DISK / "scan"
    DISK.mkdir(exist_ok=True)
    delays, begun, before = random.Random(1), time.monotonic(), saved_pairs(folder)
    while time.monotonic() < begun + 60 * SOAK_MINUTES:
        process = subprocess.Popen(
            [SETBVE, "scan", project, "--out", folder, "--time", "forever", "--resume",
             "--checkpoint-every", "5s", "--max-memory", f"{CAP_MIB}M"], cwd=SCRATCH,
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        peak = peak_mib(process, delays.uniform(20, 60))
        if with_full_disk:
            fill_disk()
        peak = max(peak, peak_mib(process, delays.uniform(10, 40)))
        if delays.random() < 0.5:
            (DISK / "filler").unlink(missing_ok=True)
            peak = max(peak, peak_mib(process, 10))
        process.kill()
        process.wait()
        killed = time.monotonic()
        time.sleep(2)
        left = processes_in_scratch()
        (DISK / "filler").unlink(missing_ok=True)
        after = saved_pairs(folder)
        went_back = sum(after.get(file, 0) < pairs for file, pairs in before.items())
        row(f"{killed - begun:.0f}", verdict(f"{peak:.0f}", peak < CAP_MIB),
            sum(file.stat().st_size for file in folder.rglob("*")) >> 20, len(after),
            f"{sum(after.values()):,}", verdict(str(went_back), not went_back),
            verdict(str(left), not left))
        before = after


def of_a_scan_with_full_disk() -> None:
    """Runs this file again, where it may mount a small disk of its own."""
    subprocess.run(["unshare", "-Urm", sys.executable, __file__], check=True)


if __name__ == "__main__":
    DISK.mkdir()
    output("mount", "-t", "tmpfs", "-o", "size=1G", "small", DISK)
    try:
        of_a_scan(with_full_disk=True)
    finally:
        output("umount", "--lazy", DISK)
