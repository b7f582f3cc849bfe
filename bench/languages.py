"""The default strategy on users' code, on one core, beside a peer on the same function."""

import shutil
import sys
from functools import partial
from typing import Callable

from common import (REPEATS, ROOT, SCRATCH, heading, libfuzzer, one_core, output, row, run,
                    setbve_json, side_by_side, verdict)

SECONDS = 5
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
BARE_LOOP = """
import random, time
from humanize import naturalsize
inputs = [random.getrandbits(random.randrange(1, 64)) for _ in range(1_000_000)]
start = time.monotonic()
for n in inputs: naturalsize(n)
print(len(inputs) / (time.monotonic() - start))
"""
NATURALSIZE = ("py:humanize:naturalsize", "--args", "i64", "--python", sys.executable)
FEE = (f"{ROOT}/bench/cases/speed/fee.cc:fee",)
SIZE = ("size.js:size", "--args", "i32")


def printed_by(*command: object) -> Callable[[], float]:
    return lambda: float(output(*command))


def call_rate(subject: str, *options: object) -> float:
    return run(subject, *options, "--threads", 1, "--time", SECONDS).call_rate


def compare(name: str, subject: tuple[str, ...],
            peers: dict[str, tuple[Callable[[], float], float]]) -> None:
    """Each peer has its measure, and setbve's least ratio to it."""
    with one_core():
        ours, *rates = side_by_side(partial(call_rate, *subject),
                                    *[measure for measure, _ in peers.values()])
    for (peer, (_, target)), theirs in zip(peers.items(), rates):
        row(name, f"{ours:,.0f}", peer, f"{theirs:,.0f}",
            verdict(f"{ours / theirs:.2f}×", ours / theirs >= target), f"{target:g}×")


def main() -> None:
    output("npm", "install", "--ignore-scripts", "--prefix", SCRATCH, "fast-check@3.23.2")
    shutil.copy(ROOT / "bench/cases/speed/size.js", SCRATCH)
    heading(f"Users' code, one core, {SECONDS} s",
            ["Function", "Calls/s", "Peer", "Its calls/s", "Ratio", "Target"])
    compare("C++, `fee`", FEE, {
        "libFuzzer": (libfuzzer(ROOT / "bench/cases/speed/fee.cc", "-DFUZZER", seconds=SECONDS,
                                longest=8), 2.5),
        "`--isolation none`": (partial(call_rate, *FEE, "--isolation", "none"), 0.5)})
    compare("JavaScript, `size`", SIZE,
            {"fast-check": (printed_by("node", "size.js", SECONDS), 1.2)})
    compare("Python, `naturalsize`", NATURALSIZE, {
        "A bare loop": (printed_by(sys.executable, "-c", BARE_LOOP), 0.5),
        "Hypothesis": (printed_by(sys.executable, "-c", HYPOTHESIS), 100)})
    runs = [run("py:math:factorial", "--args", "i64", "--threads", 1, "--python", sys.executable,
                name=f"slow{i}") for i in range(REPEATS)]
    print("\n`math.factorial`, one island, 10 s (target 5,000 calls, and -1 | 0):")
    for slow in runs:
        first = setbve_json("summary", slow.file)["kinds"][0]["pair"]
        print(f"- {verdict(f'{slow.calls:,}', slow.calls >= 5000)} calls; "
              f"the first kind is {first['in1'][0]} | {first['in2'][0]}")
