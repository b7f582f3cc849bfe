"""One island on a built-in subject, against libFuzzer."""

from functools import partial

from common import (BUILD, ROOT, heading, libfuzzer, one_core, output, row, run, side_by_side,
                    verdict)

SECONDS = 10
# The function, its arity, and each strategy's least ratio to libFuzzer.
CASES = {"bytecount": ("Bytecount", 1, {"auto": 5.0, "SE": 3.0}),
         "bmi": ("Bmi", 2, {"auto": 3.0, "SE": 1.5}),
         "date": ("Date", 3, {"auto": 2.5, "SE": 1.0})}


def island_rate(subject: str, strategy: str) -> float:
    return run(subject, "--strategy", strategy, "--threads", 1, "--time", SECONDS).rate


def distinct_share(subject: str, strategy: str, rate: float) -> float:
    return float(output(BUILD / "bench/distinct", subject, strategy, int(rate * SECONDS)))


def main() -> None:
    heading(f"One core, {SECONDS} s", ["Subject", "Strategy", "Pairs/s", "libFuzzer executions/s",
                                       "Ratio", "Target", "Distinct inputs"])
    for subject, (function, arity, targets) in CASES.items():
        fuzzer_rate = libfuzzer(ROOT / "bench/fuzz_subject.cc", f"-DSUBJECT={function}",
                                f"-DARITY={arity}", seconds=SECONDS // 2, longest=16 * arity)
        with one_core():
            fuzzer, *rates = side_by_side(
                fuzzer_rate, *[partial(island_rate, subject, strategy) for strategy in targets])
        for (strategy, target), ours in zip(targets.items(), rates):
            row(f"`{subject}`", f"`{strategy}`", f"{ours / 1e6:.2f}M", f"{fuzzer / 1e6:.2f}M",
                verdict(f"{ours / fuzzer:.1f}×", ours / fuzzer >= target), f"{target:g}×",
                f"{distinct_share(subject, strategy, ours):.0%}")


if __name__ == "__main__":
    main()
