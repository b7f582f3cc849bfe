"""Where real boundary faults rank in the summary, given only a function and its types."""

import os
import re
from dataclasses import dataclass
from typing import Callable

from common import REPEATS, ROOT, SCRATCH, heading, output, row, run, setbve_json, verdict

CASES = ROOT / "bench/cases"
LANG3 = "/usr/share/java/commons-lang3.jar"
SECONDS = os.environ.get("BUG_SECONDS", "10")
Fault = Callable[[list[str], str], object]


@dataclass
class Case:
    name: str
    subject: str
    types: str
    is_faulty: Fault  # Of an input and its text.


def says(pattern: str) -> Fault:
    return lambda _, text: re.search(pattern, text)


def python(module: str, function: str, types: str, fault: Fault) -> Case:
    return Case(f"{module}.{function}", f"py:{module}:{function}", types, fault)


# Each was reported in public. docs/performance.md names the reports.
REPORTED = [
    python("humanize", "naturalsize", "i64", says(r"^1000\.0 kB")),
    Case("pretty-ms", "js:pretty-ms", "i32", says(r"m 60s")),
    Case("boost::rational", f"{CASES}/rational.cc:rational", "i32,i32",
         lambda values, text: text == "Crash(SIGFPE)" and values == [str(-2**31), "-1"]),
    Case("StringUtils.mid", f"exec:java -cp {LANG3}:. Mid", "i32,i32", says("OutOfBounds")),
    Case("datetime.timestamp", f"{CASES}/wrappers.py:timestamp", "i32,i32,i32",
         lambda values, text: values == ["1", "1", "1"] and "ValueError" in text),
]
# Model-labelled faults, used while the ranking was tuned.
OTHERS = [
    python("humanize", "intword", "i128", says(r"^0\.0 googol")),
    python("humanize", "metric", "f64", says(r"^-?1000\b|^-?10\.00|^-?100\.0")),
    python("humanize", "ordinal", "i32", says(r"^-\d*(9st|8nd|7rd|[123]th)")),
    python("humanize", "fractional", "f64", says(r"\b[01]/1$|^-\d+ -")),
    python("jinja2.filters", "do_filesizeformat", "i64", says(r"^1000\.0 [kMGT]B")),
    python("humanfriendly", "format_timespan", "f64", says(r"\b60 seconds")),
    Case("ms", "js:ms", "i32", says(r"^-?(60s|60m|24h)")),
    Case("bytes", "js:bytes", "i64", says(r"^-?1024[KMGT]B")),
    Case("round half up", f"{CASES}/wrappers.py:round_half_up", "f64",
         lambda values, text: values == ["0.49999999999999994"] and text == "1"),
]


def rank(case: Case, seed: int) -> int | None:
    result = run(case.subject, "--args", case.types, "--time", SECONDS, "--seed", seed,
                 "--python", "/usr/bin/python3")
    for place, kind in enumerate(setbve_json("summary", result.file, "--top", 200)["kinds"], 1):
        if any(case.is_faulty(kind["pair"][f"in{k}"], kind["pair"][f"out{k}"]) for k in (1, 2)):
            return place
    return None


def main() -> None:
    os.environ["TZ"] = "UTC"
    output("javac", "-cp", LANG3, "-d", SCRATCH, CASES / "Mid.java")
    output("npm", "install", "--prefix", SCRATCH, "pretty-ms@5.0.0", "ms@2.1.3", "bytes@3.1.2")
    for title, cases, seeds in [("Reported bugs", REPORTED, REPEATS), ("Other faults", OTHERS, 1)]:
        heading(f"{title}, {SECONDS} s", ["Function", "Types", "Rank by seed (target 20)"])
        for case in cases:
            ranks = [rank(case, seed) for seed in range(1, seeds + 1)]
            row(f"`{case.name}`", f"`{case.types}`",
                verdict(", ".join(map(str, ranks)), all(r and r <= 20 for r in ranks)))


if __name__ == "__main__":
    main()
