"""Two threads against one, on the same number of pairs."""

from functools import partial

from common import SUBJECTS, finish, heading, row, run, side_by_side, start, verdict

STRATEGIES = ("SET", "auto")


def rate(subject: str, strategy: str, pairs: int, threads: int, processes: int) -> float:
    options = ("--strategy", strategy, "--pairs", pairs, "--threads", threads, "--force")
    running = [start(subject, *options, name=f"run{i}") for i in range(processes)]
    return sum(finish(process, 0).rate for process in running)


def main() -> None:
    # Two processes share nothing, so they show what the machine's second core is worth.
    heading("Two threads against one", ["Subject", "Strategy", "One, pairs/s", "Two, pairs/s",
                                        "Speed-up (target 1.8×)", "Two separate processes"])
    for subject in SUBJECTS:
        for strategy in STRATEGIES:
            pairs = run(subject, "--strategy", strategy, "--threads", 1, "--time", 4).pairs
            one, two, apart = side_by_side(*[partial(rate, subject, strategy, pairs, *layout)
                                             for layout in ((1, 1), (2, 1), (1, 2))])
            row(f"`{subject}`", f"`{strategy}`", f"{one / 1e6:.2f}M", f"{two / 1e6:.2f}M",
                verdict(f"{two / one:.2f}×", two / one >= 1.8), f"{apart / one:.2f}×")


if __name__ == "__main__":
    main()
