"""Faults in functions of strings and lists, from their types and one example, beside two peers."""

import importlib
import json
import math
import os
import re
import shutil
import sys
import time
from collections import Counter
from dataclasses import dataclass
from typing import Any, Callable, Iterable

import hypothesis
from hypothesis import strategies

from common import ROOT, SCRATCH, SETBVE, heading, output, row, run, setbve_json, verdict

CASES = ROOT / "bench/cases/strings"
BUDGET = os.environ.get("STRING_BUDGET", "--time 10").split()
PEER_SECONDS = float(os.environ.get("PEER_SECONDS", "5"))
FIRST_SCREEN = 20
PACKAGES = """dayjs@1.10.7 js-big-decimal@1.3.1 html-truncate@1.2.2 simple-statistics@0.8.0
    stats-lite@2.0.0 old-ms@npm:ms@2.1.1 bytes@3.1.2 fast-check@3.15.0""".split()
GENERATORS: dict[str, Any] = {
    "str": strategies.text(),
    "list[str]": strategies.lists(strategies.text()),
    "list[tuple[i32,i32]]": strategies.lists(
        strategies.tuples(*2 * [strategies.integers(-2**31, 2**31 - 1)])),
}
Fault = Callable[[list[Any], str], object]  # Of an input, as a record has it, and its text.


@dataclass
class Case:
    name: str
    subject: str
    types: str
    example: list[Any]
    is_faulty: Fault
    options: tuple[str, ...] = ()


def says(pattern: str) -> Fault:
    return lambda _, text: re.search(pattern, text)


def turns(given: str, result: str) -> Fault:
    return lambda values, text: re.fullmatch(given, values[0]) and re.search(result, text)


def is_no_mode(values: list[Any], text: str) -> bool:
    counts = Counter(values[0])
    return text in counts and counts[text] < max(counts.values())


def is_nan_of_numbers(values: list[Any], text: str) -> bool:
    return text == "NaN" and len(values[0]) > 0 and all(
        abs(float(value)) < 1e300 for value in values[0]) and not math.isnan(float(values[1]))


def is_wrapped(values: list[Any], text: str) -> bool:
    numbers = [values[0], text]
    return all(re.fullmatch(r"-?[0-9]+", each) for each in numbers) and int(values[0]) != int(text)


def loses_an_end(values: list[Any], text: str) -> bool:
    ends = [int(end) for _, end in values[0]]
    return text.startswith("[(") and max(ends) != max(map(int, re.findall(r"-?\d+", text)))


POSITIVE = r"^[0-9.]*[1-9][0-9.]*$"
# Each was reported in public. docs/performance.md names the reports.
REPORTED = [
    Case("pytimeparse", "py:pytimeparse:parse", "str", ["1.2 minutes"], says("^ValueError")),
    Case("time.fromisoformat", "texts.py:time_of_day", "str", ["04:23:01"],
         turns(r"(?s)T?\d\d(:?\d\d)?[.,]0{0,5}[1-9].*", r"^\d\d:\d\d:00\.")),
    Case("isodate.parse_time", "py:isodate:parse_time", "str", ["04:23:01"],
         turns(r"(?s)T?([01]\d|2[0-3]):?[0-5]\d:?59[.,]9{6}[5-9].*", "second must be")),
    Case("tabulate", "texts.py:column", "list[str]", [["spam", "eggs", "bacon"]],
         says("^ValueError.*convert string to float")),
    Case("dayjs.duration", "texts.js:seconds", "str", ["P1Y2M3DT4H5M6S"],
         turns(r"-P[^-]*", POSITIVE)),
    Case("js-big-decimal", "texts.js:round", "str,i32=-4..8", ["123.678", 2],
         turns(r"-[0-9]*\.?[0-9]*", POSITIVE)),
    Case("html-truncate", "texts.js:truncate", "str,i32=1..80", ["hello world", 4],
         lambda values, text: re.search(r"\\ud[89ab]|\\xed|[\ud800-\udfff\ufffd]", text, re.I)
         and not re.search(r"\\|\ufffd", values[0])),
    Case("simple-statistics.mode", "texts.js:mode", "list[i32]", [[1, 2, 3]], is_no_mode),
    Case("stats-lite.percentile", "texts.js:percentile", "list[f64],f64=0..1",
         [[4, 2, 6, 1, 3, 5, 3, 6], 0.85], is_nan_of_numbers),
    Case("cxxopts", "option.cc:option", "str", ["10"], is_wrapped),
    Case("jsoncpp", "reprint.cc:reprint", "str", ['{"a": [1, 2.5], "b": null}'],
         turns(r'(?s)([^"/]*[\[,:\s])?-([\],}\s].*)?', r"^[^\"(]*0"), ("--cxxflags=-ljsoncpp",)),
]
# Model-labelled faults that were chosen before the search was tuned, and run only after.
SET_ASIDE = [
    Case("humanfriendly.parse_size", "py:humanfriendly:parse_size", "str", ["1.5 GB"],
         says("^ValueError")),
    Case("inflect.plural", "texts.py:plural", "str", ["child"], says("^IndexError")),
    Case("dateutil.isoparse", "py:dateutil.parser:isoparse", "str", ["2021-03-04T05:06:07"],
         turns(r"(?s)9999-?12-?31.24.*", "^OverflowError")),
    Case("fractions.Fraction", "texts.py:fraction", "str", ["3/4"],
         says("invalid literal for int")),
    Case("cookiejar.http2time", "py:http.cookiejar:http2time", "str",
         ["Wed, 09 Feb 1994 22:23:32 GMT"], says("^ValueError.*not in list")),
    Case("isodate.parse_duration", "py:isodate:parse_duration", "str", ["P1DT12H"],
         turns(r"[-+]?P.*T", r"^(?![\w.]*Error)")),
    Case("ms", "texts.js:ms", "str", ["2 days"], turns(r"-\d\d+\.\d+ *[smhdwy]?", "^undefined")),
    Case("bytes.parse", "texts.js:bytes", "str", ["1.5kb"],
         turns(r"(?i)[1-9]\d{0,2},\d+ *[kmgtp]b", r"^\d{1,3}$")),
    Case("cents (planted)", "texts.py:cents", "str", ["12.50"], turns(r"-0+\.\d\d", POSITIVE)),
    Case("merged (planted)", "texts.py:merged", "list[tuple[i32,i32]]", [[[1, 3], [5, 8]]],
         loses_an_end),
]


def has_fault(case: Case, pair: Any) -> bool:
    return any(case.is_faulty(pair[f"in{side}"], pair[f"out{side}"]) for side in (1, 2))


def explore(case: Case, seed: int) -> tuple[bool, int | None]:
    """Whether the run file has a faulty input, and the rank of the first kind that one leads."""
    file = run(case.subject, "--args", case.types, "--example", json.dumps(case.example), *BUDGET,
               "--seed", seed, "--python", "/usr/bin/python3", *case.options).file
    records = output(SETBVE, "export", file, "--format", "jsonl").splitlines()
    kinds = setbve_json("summary", file, "--top", 200)["kinds"]
    ranks = (rank for rank, kind in enumerate(kinds, 1) if has_fault(case, kind["pair"]))
    return any(has_fault(case, json.loads(record)) for record in records), next(ranks, None)


def hypothesis_calls(case: Case, seed: int) -> Iterable[tuple[list[Any], str]]:
    *_, module, name = case.subject.replace(".py:", ":").split(":")
    function = getattr(importlib.import_module(module), name)
    calls = []

    def call(value: Any) -> None:
        try:
            calls.append(([value], str(function(value))))
        except Exception as error:
            calls.append(([value], f"{type(error).__name__}({error})"))

    settings = hypothesis.settings(max_examples=500, database=None, deadline=None,
                                   suppress_health_check=list(hypothesis.HealthCheck))
    end = time.monotonic() + PEER_SECONDS
    while time.monotonic() < end:
        test = settings(hypothesis.given(GENERATORS[case.types])(call))
        hypothesis.seed(f"{seed} {len(calls)}")(test)()
    return calls


def peer_hits(case: Case, seed: int) -> str:
    """The peer gets no example, but any faulty call counts. Neither peer can call C++."""
    if ".cc:" in case.subject or PEER_SECONDS == 0:
        return "not run"
    if ".js:" in case.subject:
        lines = output("node", "peer.js", case.subject.split(":")[1], case.types, PEER_SECONDS,
                       seed)
        calls: Iterable[Any] = map(json.loads, lines.rstrip("\n").split("\n"))
    else:
        calls = hypothesis_calls(case, seed)
    return "yes" if any(case.is_faulty(values, text) for values, text in calls) else "no"


def faults(title: str, cases: list[Case], least_kept: float, least_shown: float) -> None:
    heading(f"{title}, {' '.join(BUDGET)}",
            ["Function", "Types", "Kept", "Rank", f"Hypothesis or fast-check, {PEER_SECONDS:g} s"])
    kept = shown = 0
    for case in cases:
        is_kept, rank = explore(case, 1)
        kept += is_kept
        shown += rank is not None and rank <= FIRST_SCREEN
        row(f"`{case.name}`", f"`{case.types}`", "yes" if is_kept else "no", rank or "none",
            peer_hits(case, 1))
    row("All", "", verdict(f"{kept} of {len(cases)}", kept >= least_kept),
        verdict(f"{shown} in the first {FIRST_SCREEN}", shown >= least_shown), "")


def main() -> None:
    output("npm", "install", "--ignore-scripts", "--prefix", SCRATCH, *PACKAGES)
    shutil.copytree(CASES, SCRATCH, dirs_exist_ok=True)
    sys.path.insert(0, str(SCRATCH))
    faults("Reported bugs", REPORTED, len(REPORTED), 7)
    faults("Faults that were set aside", SET_ASIDE, 0.83 * len(SET_ASIDE), 0.55 * len(SET_ASIDE))


if __name__ == "__main__":
    main()
