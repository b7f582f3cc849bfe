"""Where real boundary faults rank in the summary, given only a function and its types."""

import os
import re
import shutil
from dataclasses import dataclass
from typing import Callable

from common import REPEATS, ROOT, SCRATCH, heading, output, row, run, setbve_json, verdict

CASES = ROOT / "bench/cases"
LANG3 = "/usr/share/java/commons-lang3.jar"
SECONDS = os.environ.get("BUG_SECONDS", "5")
TARGET = 10
PACKAGES = """pretty-ms@5.0.0 ms@2.1.3 bytes@3.1.2 written-number@0.11.1 three@0.160.0
    date-fns@2.28.0 numeral@2.0.6 pretty-bytes@5.6.0 ordinal@1.0.2 round-to@1.1.0 millify@3.5.2
    dayjs@1.10.7 number-to-words@1.2.3""".split()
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


def script(function: str, types: str, fault: Fault) -> Case:
    return Case(function, f"wrappers.js:{function}", types, fault)


DATE = "i32=1970..2100,i32=1..12,i32=1..31"
# Each was reported in public. docs/performance.md names the reports.
REPORTED = [
    python("humanize", "naturalsize", "i64", says(r"^1000\.0 kB")),
    Case("pretty-ms", "js:pretty-ms", "i32", says(r"m 60s")),
    Case("boost::rational", f"{CASES}/rational.cc:rational", "i32,i32",
         lambda values, text: text == "Crash(SIGFPE)" and values == [str(-2**31), "-1"]),
    Case("StringUtils.mid", f"exec:java -cp {LANG3}:. Mid", "i32,i32", says("OutOfBounds")),
    Case("datetime.timestamp", f"{CASES}/wrappers.py:timestamp", "i32,i32,i32",
         lambda values, text: values == ["1", "1", "1"] and "ValueError" in text),
    Case("inflect.number_to_words", f"{CASES}/wrappers.py:number_to_words", "i128",
         says("^IndexError")),
    script("writtenNumber", "u32", says("cents mille")),
    script("ceilPowerOfTwo", "u32",
           lambda values, text: values[0] in (str(2**29), str(2**31)) and text != values[0]),
    script("intervalToDuration", f"{DATE},{DATE}", says(r"days\W+3[2-9]")),
    Case("humanize.precisedelta", f"{CASES}/wrappers.py:precise_minutes", "u32",
         says("and 60 minutes")),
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
# Model-labelled faults that were chosen before the detectors were written, and run only after.
SET_ASIDE = [
    script("numeral", "f64", lambda values, text: text == "NaN" and abs(float(values[0])) < 1),
    Case("pretty-bytes", "js:pretty-bytes", "i64", says(r"^-?1000 [kMGTP]B")),
    Case("ordinal", "js:ordinal", "i32", says(r"^-(\d*[02-9])?[123]th")),
    Case("round-to", "js:round-to", "f64,i32=0..4",
         lambda values, text: text == "NaN" and abs(float(values[0])) < 1e300),
    script("millify", "i64", says(r"^-?1,?000[KMBT]")),
    script("isoDuration", "u32", says(r"\.\d{9,}S")),
    Case("number-to-words", "js:number-to-words:toWords", "i64", says("call stack")),
    python("colorsys", "rgb_to_hls", "f64=0..1,f64=0..1,f64=0..1", says("^ZeroDivisionError")),
    python("humanize", "naturaldelta", "f64",
           lambda values, text: "inf" in values[0] and text.startswith("OverflowError")),
    python("humanfriendly", "format_size", "i64", says(r"^1000 [KMGTP]B")),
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
    output("npm", "install", "--ignore-scripts", "--prefix", SCRATCH, *PACKAGES)
    shutil.copy(CASES / "wrappers.js", SCRATCH)
    for title, cases, seeds in [("Reported bugs", REPORTED, REPEATS), ("Other faults", OTHERS, 1),
                                ("Faults that were set aside", SET_ASIDE, 1)]:
        heading(f"{title}, {SECONDS} s", ["Function", "Types", f"Rank by seed (target {TARGET})"])
        for case in cases:
            ranks = [rank(case, seed) for seed in range(1, seeds + 1)]
            row(f"`{case.name}`", f"`{case.types}`",
                verdict(", ".join(map(str, ranks)), all(r and r <= TARGET for r in ranks)))


if __name__ == "__main__":
    main()
