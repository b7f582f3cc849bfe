"""The default strategy on users' code, on one core, beside a peer on the same function."""

import shutil
import sys
from functools import partial
from typing import Callable

from common import (REPEATS, ROOT, SCRATCH, fuzzer_rate, heading, libfuzzer, one_core, output, row,
                    run, setbve_json, side_by_side, verdict)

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
ATHERIS = """
import sys, atheris
with atheris.instrument_imports():
    from humanize import naturalsize
atheris.Setup(sys.argv, lambda data: naturalsize(int.from_bytes(data, "little", signed=True)))
atheris.Fuzz()
"""
CASES = ROOT / "bench/cases/speed"
NATURALSIZE = ("py:humanize:naturalsize", "--args", "i64", "--python", sys.executable)
FEE = (f"{CASES}/fee.cc:fee",)
Measure = Callable[[], float]


def printed_by(*command: object) -> Measure:
    return lambda: float(output(*command))


def call_rate(subject: str, *options: object) -> float:
    return run(subject, *options, "--threads", 1, "--time", SECONDS).call_rate


def distinct_share(sampled: str, *options: object) -> float:
    """From a run of a twin of the function, which logs one input in 64, chosen by its hash."""
    log = SCRATCH / "sample.log"
    log.write_text("")
    calls = run(sampled, *options, "--confine", "off", "--threads", 1, "--time", SECONDS).calls
    return 64 * len(set(log.read_text().split())) / calls


def compare(name: str, subject: tuple[str, ...], sampled: str,
            peers: dict[str, tuple[Measure, float]]) -> None:
    """Each peer has its measure, and setbve's least ratio to it."""
    with one_core():
        ours, *rates = side_by_side(partial(call_rate, *subject),
                                    *[measure for measure, _ in peers.values()])
        distinct = distinct_share(sampled, *subject[1:])
    for (peer, (_, target)), theirs in zip(peers.items(), rates):
        row(name, f"{ours:,.0f}", f"{distinct:.0%}", peer, f"{theirs:,.0f}",
            verdict(f"{ours / theirs:.2f}×", ours / theirs >= target), f"{target:g}×")


def compare_with_atheris() -> None:
    """Both run in conda-forge's Python, for which Atheris is built."""
    if not shutil.which("micromamba"):
        return row("Python, `naturalsize`", "", "", "Atheris", "skipped: micromamba is missing")
    home = SCRATCH / "atheris"
    output("micromamba", "create", "-y", "-p", home, "-c", "conda-forge", "atheris", "humanize")
    python = str(home / "bin/python")
    (SCRATCH / "fuzz.py").write_text(ATHERIS)
    compare("Python, `naturalsize`", (*NATURALSIZE[:-1], python), "sampled.py:naturalsize",
            {"Atheris": (fuzzer_rate(python, "fuzz.py", seconds=SECONDS, longest=8), 1)})


def main() -> None:
    output("npm", "install", "--ignore-scripts", "--prefix", SCRATCH, "fast-check@3.23.2")
    shutil.copytree(CASES, SCRATCH, dirs_exist_ok=True)
    heading(f"Users' code, one core, {SECONDS} s",
            ["Function", "Calls/s", "Distinct inputs", "Peer", "Its calls/s", "Ratio", "Target"])
    compare("C++, `fee`", FEE, "sampled.cc:sampled_fee", {
        "libFuzzer": (libfuzzer("fee.cc", "-DFUZZER", seconds=SECONDS, longest=8), 3),
        "`--isolation none`": (partial(call_rate, *FEE, "--isolation", "none"), 0.5)})
    compare("C++, `commas`", ("commas.cc:commas",), "sampled.cc:sampled_commas",
            {"libFuzzer": (libfuzzer("commas.cc", "-DFUZZER", seconds=SECONDS), 1.2)})
    compare("JavaScript, `price`", ("price.js:price", "--args", "i32"), "sampled.js:price",
            {"fast-check": (printed_by("node", "price.js", SECONDS), 2.5)})
    compare("Python, `naturalsize`", NATURALSIZE, "sampled.py:naturalsize", {
        "A bare loop": (printed_by(sys.executable, "-c", BARE_LOOP), 0.6),
        "Hypothesis": (printed_by(sys.executable, "-c", HYPOTHESIS), 100)})
    compare_with_atheris()
    runs = [run("py:math:factorial", "--args", "i64", "--threads", 1, "--python", sys.executable,
                name=f"slow{i}") for i in range(REPEATS)]
    print("\n`math.factorial`, one island, 10 s (target 5,000 calls, and -1 | 0):")
    for slow in runs:
        first = setbve_json("summary", slow.file)["kinds"][0]["pair"]
        print(f"- {verdict(f'{slow.calls:,}', slow.calls >= 5000)} calls; "
              f"the first kind is {first['in1'][0]} | {first['in2'][0]}")
