"""Two threads against one, on the same number of pairs."""

from common import REPEATS, SUBJECTS, heading, row, setbve_json, verdict

STRATEGIES = ("SET", "auto")


def main() -> None:
    heading("Two threads against one", ["Subject", "Strategy", "One, pairs/s", "Two, pairs/s",
                                        "Speed-up (target 1.8×)", "Spread"])
    for subject in SUBJECTS:
        for strategy in STRATEGIES:
            one, two = setbve_json("bench", "scaling", subject, "--strategy", strategy, "--threads",
                                   "1,2", "--time", 4, "--repeats", REPEATS)["points"]
            row(f"`{subject}`", f"`{strategy}`", f"{one['pairs_per_second'] / 1e6:.2f}M",
                f"{two['pairs_per_second'] / 1e6:.2f}M",
                verdict(f"{two['speedup']:.2f}×", two["speedup"] >= 1.8),
                f"{max(one['spread'], two['spread']):.0%}")


if __name__ == "__main__":
    main()
