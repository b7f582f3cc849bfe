"""What a cell of `date` costs in memory, on disk and in time past the budget."""

from common import heading, row, run, verdict
from scaling import STRATEGIES


def main() -> None:
    heading("Cost of a cell, `date`", [
        "Strategy", "Cells", "Peak memory, bytes", "Beyond 64 MB (target 400)",
        "File, bytes (target 200)", "Past the budget, s per million (target 3)"])
    for strategy in STRATEGIES:
        for budget in (("--pairs", 600_000), ("--time", 25)):
            result = run("date", "--strategy", strategy, *budget)
            memory = max(result.peak_bytes - (64 << 20), 0) / result.cells
            disk = result.file.stat().st_size / result.cells
            overrun = (result.wall_seconds - result.search_seconds) * 1e6 / result.cells
            row(f"`{strategy}`", f"{result.cells:,}", f"{result.peak_bytes / result.cells:.0f}",
                verdict(f"{memory:.0f}", memory <= 400), verdict(f"{disk:.0f}", disk <= 200),
                verdict(f"{overrun:.2f}", overrun < 3))


if __name__ == "__main__":
    main()
