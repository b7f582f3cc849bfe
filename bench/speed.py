"""One island against libFuzzer and against the bare subject."""

import json
import re
import subprocess
from functools import partial

from common import BUILD, ROOT, SCRATCH, heading, output, row, run, side_by_side, verdict

SECONDS = 5
# The function, its arity, and the least ratio to libFuzzer.
CASES = {"bytecount": ("Bytecount", 1, 3.0), "bmi": ("Bmi", 2, 1.5), "date": ("Date", 3, 1.0)}


def fuzzer_rate(subject: str) -> float:
    function, arity, _ = CASES[subject]
    fuzzer = SCRATCH / f"fuzz_{subject}"
    if not fuzzer.exists():
        output("clang++", "-std=gnu++20", "-O2", "-fsanitize=fuzzer", f"-I{ROOT}",
               f"-DSUBJECT={function}", f"-DARITY={arity}", ROOT / "bench/fuzz_subject.cc",
               "-o", fuzzer)
    log = subprocess.run([fuzzer, f"-max_total_time={SECONDS}", f"-max_len={16 * arity}",
                          "-print_final_stats=1"], cwd=SCRATCH, text=True, errors="replace",
                         capture_output=True, check=True).stderr
    return float(re.findall(r"average_exec_per_sec: +(\d+)", log)[0])


def island_rate(subject: str) -> float:
    return run(subject, "--strategy", "SE", "--threads", 1, "--time", SECONDS).rate


def bare_rate(subject: str) -> float:
    report = output(BUILD / "bench/micro", f"--benchmark_filter=Bare/{subject}",
                    "--benchmark_format=json")
    return float(json.loads(report)["benchmarks"][0]["items_per_second"])


def main() -> None:
    heading(f"One island, SE, {SECONDS} s", ["Subject", "Pairs/s", "libFuzzer executions/s",
                                             "Ratio", "Target", "Bare pairs/s", "Share of bare"])
    for subject, (_, _, target) in CASES.items():
        ours, fuzzer, bare = side_by_side(
            *[partial(measure, subject) for measure in (island_rate, fuzzer_rate, bare_rate)])
        row(f"`{subject}`", f"{ours / 1e6:.2f}M", f"{fuzzer / 1e6:.2f}M",
            verdict(f"{ours / fuzzer:.1f}×", ours / fuzzer >= target), f"{target:g}×",
            f"{bare / 1e6:.0f}M", f"{ours / bare:.0%}")


if __name__ == "__main__":
    main()
