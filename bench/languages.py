"""What isolation and interpreters cost."""

import sys
from functools import partial
from typing import Literal

from common import REPEATS, ROOT, heading, output, row, run, setbve_json, side_by_side, verdict

HYPOTHESIS = """
import time, humanize
from hypothesis import given, settings, strategies
calls = []
@settings(max_examples=3000, database=None, deadline=None)
@given(strategies.integers(-2**63, 2**63 - 1))
def explore(n): calls.append(humanize.naturalsize(n))
start = time.monotonic()
explore()
print(len(calls) / (time.monotonic() - start))
"""
NATURALSIZE = ("py:humanize:naturalsize", "--args", "i64", "--python", sys.executable)
DISCOUNT = (f"{ROOT}/suts/examples/price.cc:shop::discount", "--args", "i32=0..2147483647,bool")


def rate(unit: Literal["calls", "pairs"], subject: str, *options: object,
         threads: int = 1) -> float:
    result = run(subject, *options, "--threads", threads, "--time", 4)
    return result.rate if unit == "pairs" else result.calls / result.search_seconds


def compare(name: str, rates: list[float], target: float) -> None:
    ratio = rates[0] / rates[1]
    row(name, f"{rates[0]:,.0f}", f"{rates[1]:,.0f}", verdict(f"{ratio:.2f}×", ratio >= target),
        f"{target:g}×")


def main() -> None:
    heading("Users' code, 4 s", ["Rate", "First", "Second", "Ratio", "Target"])
    one, two, hypothesis = side_by_side(
        partial(rate, "calls", *NATURALSIZE), partial(rate, "calls", *NATURALSIZE, threads=2),
        lambda: float(output(sys.executable, "-c", HYPOTHESIS)))
    compare("`naturalsize`, calls/s: one island, Hypothesis", [one, hypothesis], 100)
    compare("`naturalsize`, calls/s: two islands, one", [two, one], 1.8)
    # Answers from a worker are remembered, so the two do unlike numbers of calls for a pair.
    for unit in ("pairs", "calls"):
        compare(f"C++ `discount`, no throws, {unit}/s: isolated, in process", side_by_side(
            *[partial(rate, unit, *DISCOUNT, "--isolation", where)
              for where in ("process", "none")]), 0.5)
    runs = [run("py:math:factorial", "--args", "i64", "--threads", 1, "--python", sys.executable,
                name=f"slow{i}") for i in range(REPEATS)]
    print("\n`math.factorial`, one island, 10 s (target 5,000 calls, and -1 | 0):")
    for slow in runs:
        first = setbve_json("summary", slow.file)["kinds"][0]["pair"]
        print(f"- {verdict(f'{slow.calls:,}', slow.calls >= 5000)} calls; "
              f"the first kind is {first['in1'][0]} | {first['in2'][0]}")
