"""Two threads against one, and against two separate processes, on the same number of pairs."""

from functools import partial

from common import SUBJECTS, finish, heading, row, run, side_by_side, start, verdict
from languages import FEE, NATURALSIZE

STRATEGIES = ("SET", "auto")
CASES = {**{f"`{name}`": (name,) for name in SUBJECTS},
         "`date`, `SET`": ("date", "--strategy", "SET"),
         "C++, `fee`": FEE, "Python, `naturalsize`": NATURALSIZE}


def rate(subject: tuple[str, ...], pairs: int, threads: int, processes: int) -> float:
    running = [start(*subject, "--pairs", pairs, "--threads", threads, "--force", name=f"run{i}")
               for i in range(processes)]
    return sum(finish(process, 0).rate for process in running)


def main() -> None:
    # Two processes share nothing, so they show what the machine's second core is worth.
    heading("Two threads against one", ["Subject", "One, pairs/s", "Two threads",
                                        "Two separate processes", "Share (target 95%)"])
    for name, subject in CASES.items():
        pairs = run(*subject, "--threads", 1, "--time", 4).pairs
        one, two, apart = side_by_side(*[partial(rate, subject, pairs, *layout)
                                         for layout in ((1, 1), (2, 1), (1, 2))])
        row(name, f"{one / 1e6:.2f}M", f"{two / one:.2f}×", f"{apart / one:.2f}×",
            verdict(f"{two / apart:.0%}", two >= 0.95 * apart))


if __name__ == "__main__":
    main()
