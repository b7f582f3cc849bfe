"""What `setbve diff` finds between real releases and after small edits, and how fast it compares.

DIFF_PARTS picks from `releases,peer,edits,speed`, and DIFF_CASES picks by package, rule or file, as
in `DIFF_CASES=ms,loan,held_out`. DIFF_SECONDS sets the length of a run, or DIFF_PAIRS gives it a
repeatable budget on one thread. DIFF_SHOW=1 prints each summary. `diff_quick` is a short sample.
"""

import json
import os
import shutil
import subprocess
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import rules
from common import (REPEATS, ROOT, SCRATCH, SETBVE, heading, output, row, side_by_side, verdict)

CASES = ROOT / "bench/cases"
SPEED_TARGET = 0.4


@dataclass
class Plan:
    seconds: float = float(os.environ.get("DIFF_SECONDS", "5"))
    seeds: int = REPEATS
    parts: str = os.environ.get("DIFF_PARTS", "releases,peer,edits,speed")
    cases: str = os.environ.get("DIFF_CASES", "")

    def wants(self, *names: str) -> bool:
        return not self.cases or bool(set(names) & set(self.cases.split(",")))

    def budget(self) -> list[object]:
        pairs = os.environ.get("DIFF_PAIRS")
        return ["--threads", 1, "--pairs", pairs] if pairs else ["--time", self.seconds]

    def title(self, text: str) -> str:
        return f"{text}, `{' '.join(map(str, self.budget()))}`"

    def launch(self, *words: object, seed: int = 1) -> Any:
        command = [SETBVE, *words, *self.budget(), "--seed", seed, *rules.PYTHON, "--json",
                   "--force", "--out", "diff.setbve"]
        done = subprocess.run(list(map(str, command)), cwd=SCRATCH, text=True, capture_output=True)
        if done.returncode not in (0, 1) or not done.stdout:
            raise RuntimeError(f"{command} failed:\n{done.stderr}")
        if os.environ.get("DIFF_SHOW") and words[0] == "diff":
            print(output(SETBVE, "summary", "diff.setbve"))
        return json.loads(done.stdout)


@dataclass
class Releases:
    call: str  # In releases.js.
    package: str
    old: str
    new: str
    args: str
    example: list[object]
    generators: str  # The same types, for fast-check.
    differ: bool = True


def integers(low: int, high: int, count: int = 1) -> str:
    return ",".join([f"fc.integer({{min: {low}, max: {high}}})"] * count)


TEXT = "fc.string()"
RELEASES = [
    Releases("filesize", "filesize", "4.2.0", "4.2.1", "u32", [500], integers(0, 2**32 - 1)),
    Releases("roundTo", "round-to", "1.1.0", "2.0.0", "f64,i32=0..4", [1.234, 2],
             f"fc.double(),{integers(0, 4)}"),
    Releases("dateFns", "date-fns", "2.16.1", "2.17.0", "i32=0..40000,i32=0..40000",
             [16314, 16101], integers(0, 40000, 2)),
    Releases("ms", "ms", "2.1.1", "2.1.2", "str", ["2 days"], TEXT),
    Releases("semver", "semver", "7.6.3", "7.7.0", "str,str", ["1.2.3", "9.8.7"], f"{TEXT},{TEXT}"),
    Releases("dinero", "dinero.js", "1.7.0", "1.8.0", "i32,list[u8]", [1003, [50, 50]],
             f"fc.integer(),fc.array({integers(0, 255)})"),
    Releases("slugify", "@sindresorhus/slugify", "0.9.1", "0.10.0", "str", ["I ♥ Dogs"], TEXT),
    Releases("escapeHtml", "escape-html", "1.0.2", "1.0.3", "str", ["foo & bar"], TEXT, False),
    Releases("colorConvert", "color-convert", "1.9.3", "2.0.0", "u8,u8,u8", [140, 200, 100],
             integers(0, 255, 3), False),
]


def releases_table(plan: Plan) -> None:
    pairs = [pair for pair in RELEASES if plan.wants(pair.package, "releases")]
    if not pairs:
        return
    output("npm", "install", "--ignore-scripts", "--prefix", SCRATCH, "fast-check@3.23.2",
           *[f"{pair.call.lower()}-{side}@npm:{pair.package}@{version}"
             for pair in pairs for side, version in (("old", pair.old), ("new", pair.new))])
    for name in ("releases.js", "releases_peer.js"):
        shutil.copy(CASES / name, SCRATCH)
    for side in ("old", "new"):
        (SCRATCH / f"{side}.js").write_text(f"exports.f = require('./releases')('{side}');")
    heading(plan.title("Real releases"),
            ["Package", "Releases", "Differences by seed", "First", "Seeds on which fast-check "
             "finds one"])
    seeds = range(1, plan.seeds + 1)
    for pair in pairs:
        os.environ.update(RELEASES_CASE=pair.call, TZ="UTC")
        found = [plan.launch("diff", "old.js:f", "new.js:f", "--args", pair.args, "--example",
                             json.dumps(pair.example), seed=seed)["differences"] for seed in seeds]
        peer = [json.loads(output("node", "releases_peer.js", plan.seconds, seed, pair.generators))
                for seed in seeds if "peer" in plan.parts]
        row(pair.package, f"{pair.old}, {pair.new}" + " (unchanged)" * (not pair.differ),
            verdict(", ".join(str(len(each)) for each in found),
                    all(bool(each) == pair.differ for each in found)),
            next((f"`{json.dumps(each[0]['input'])}`" for each in found if each), ""),
            f"{sum(peer)} of {len(peer)}" if peer else "")


@dataclass
class Edit:
    """edits.toml explains the fields."""
    rule: str
    sort: str
    change: list[str]
    regions: list[dict[str, str]] = field(default_factory=list)


def has_extent(difference: Any, argument: str, wanted: str) -> bool:
    low, dots, high = wanted.removesuffix(" with gaps").partition("..")
    return any(extent["argument"] == argument and extent["gaps"] == wanted.endswith("gaps")
               and low in ("", extent["low"]) and (high if dots else low) in ("", extent["high"])
               for extent in difference["extents"])


def compare(plan: Plan, rule: rules.Rule, edit: Edit) -> Any:
    source = (rules.CASES / rule.file).read_text()
    assert edit.change[0] in source, f"{rule.file} has no {edit.change[0]}"
    # A new folder each time, or Python might take the last edit's bytecode for this one's.
    edited = SCRATCH / f"edited{len(list(SCRATCH.iterdir()))}" / rule.file
    edited.parent.mkdir()
    edited.write_text(source.replace(edit.change[0], edit.change[1]))
    return plan.launch("diff", f"{rules.CASES / rule.file}:{rule.name}", f"{edited}:{rule.name}",
                       "--args", rule.args)


def edits_table(plan: Plan, title: str, cases: list[tuple[rules.Rule, Edit]]) -> None:
    heading(plan.title(title), ["Rule", "Edit", "Regions", "Entries", "With exact edges"])
    right = 0
    for rule, edit in cases:
        found = compare(plan, rule, edit)["differences"]
        exact = sum(any(all(has_extent(difference, *extent) for extent in region.items())
                        for difference in found) for region in edit.regions)
        right += len(found) == exact == len(edit.regions)
        row(f"`{rule.file}:{rule.name}`", edit.sort, len(edit.regions),
            verdict(str(len(found)), len(found) == len(edit.regions)),
            verdict(str(exact), exact == len(edit.regions)))
    row("All", "", "", "", verdict(f"{right} of {len(cases)} edits right", right == len(cases)))


def speed_table(plan: Plan, cases: list[tuple[rules.Rule, Edit]]) -> None:
    def rate(result: Any) -> float:
        return float(result["calls"] / result["search_seconds"])

    heading(plan.title("Speed"), ["Rule", "`run`, calls/s", "`diff`, comparisons/s",
                                  f"Share (target {SPEED_TARGET:.0%})"])
    for rule, edit in {rule.file: (rule, edit) for rule, edit in reversed(cases)}.values():
        subject = f"{rules.CASES / rule.file}:{rule.name}"
        calls, comparisons = side_by_side(
            lambda: rate(plan.launch("run", subject, "--args", rule.args)),
            lambda: rate(compare(plan, rule, edit)), repeats=plan.seeds)
        row(f"`{rule.file}:{rule.name}`", f"{calls:,.0f}", f"{comparisons:,.0f}",
            verdict(f"{comparisons / calls:.0%}", comparisons >= SPEED_TARGET * calls))


def main(plan: Plan = Plan()) -> None:
    by_name = {rule.name: rule for rule in rules.all_rules()}
    tables = tomllib.loads((rules.CASES / "edits.toml").read_text())["edit"]
    cases = [(by_name[table["rule"]], Edit(**table)) for table in tables]
    groups = {stem: [(rule, edit) for rule, edit in cases if Path(rule.file).stem == stem
                     and plan.wants(rule.name, rule.file, stem)] for stem in ("given", "held_out")}
    if "releases" in plan.parts:
        releases_table(plan)
    for title, stem in (("Edits to the given rules", "given"), ("Held-out edits", "held_out")):
        if groups[stem] and "edits" in plan.parts:
            edits_table(plan, title, groups[stem])
    if groups["given"] and "speed" in plan.parts:
        speed_table(plan, groups["given"])


def quick() -> None:
    """About 100 s: all the releases, the edits to one rule in each language, and the speed."""
    main(Plan(seconds=2, seeds=1, parts="releases,edits,speed", cases="releases,loan,price,unlock"))
