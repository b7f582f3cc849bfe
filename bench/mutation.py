"""How many mutants of real integer functions the exported tests kill."""

import ast
import copy
import importlib
import inspect
import json
import random
from pathlib import Path
from typing import Any, Callable, Iterator

from common import SCRATCH, SETBVE, heading, output, row, run, verdict

# The module, the function, the helpers that are mutated with it, and its types.
FUNCTIONS: list[tuple[str, str, list[str], str]] = [
    ("calendar", "isleap", [], "i32"),
    ("calendar", "leapdays", [], "i32,i32"),
    ("datetime", "_ymd2ord", ["_is_leap", "_days_before_year", "_days_in_month",
                              "_days_before_month"], "i32,i32,i32"),
    ("datetime", "_ord2ymd", ["_is_leap"], "i32"),
    ("datetime", "_divide_and_round", [], "i32,i32"),
    ("humanize.number", "ordinal", [], "i32"),
    ("humanize.number", "apnumber", [], "i32"),
    ("humanize.filesize", "naturalsize", [], "i128"),
    ("dateutil.easter", "easter", [], "i32,i8"),
]
SWAPS: dict[type, type] = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt,
                           ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
Input = tuple[int, ...]
Function = Callable[..., object]


def mutants(tree: ast.Module, names: list[str]) -> Iterator[ast.Module]:
    """Modules that define the named functions alone, with one change each."""
    chosen = ast.Module([node for node in tree.body
                         if isinstance(node, ast.FunctionDef) and node.name in names], [])
    for index, node in enumerate(ast.walk(chosen)):
        changes: list[tuple[str, object]] = []
        if isinstance(node, ast.Constant) and type(node.value) is int:
            changes = [("value", node.value + step) for step in (-1, 1)]
        elif isinstance(node, ast.Compare):
            changes = [("ops", [*node.ops[:i], SWAPS[type(op)](), *node.ops[i + 1:]])
                       for i, op in enumerate(node.ops) if type(op) in SWAPS]
        for field, value in changes:
            mutant = copy.deepcopy(chosen)
            setattr(list(ast.walk(mutant))[index], field, value)
            yield mutant


def outcome(function: Function, arguments: Input) -> str:
    try:
        return repr(function(*arguments))
    except Exception as error:
        return repr(error)


def random_inputs(types: str, count: int) -> list[Input]:
    draw = random.Random(1)
    widths = [int(name[1:]) for name in types.split(",")]
    return [tuple(draw.choice((1, 1, -1)) * draw.getrandbits(draw.randrange(1, width))
                  for width in widths) for _ in range(count)]


def explore(path: Path, name: str, types: str, strategy: str) -> tuple[list[Input], list[Input]]:
    """The inputs in the exported test, and all those in the run file."""
    file = run(f"{path}:{name}", "--args", types, "--time", 5, "--strategy", strategy,
               "--python", "/usr/bin/python3").file
    test: dict[str, Any] = {}
    exec(output(SETBVE, "export", file, "--format", "pytest"), test)
    pairs = map(json.loads, output(SETBVE, "export", file, "--format", "jsonl").splitlines())
    return ([given for given, expected in test["CASES"] if type(expected) is not test["Skipped"]],
            list({tuple(map(int, p[side])) for p in pairs for side in ("in1", "in2")}))


def score(module_name: str, name: str, helpers: list[str], types: str) -> list[int]:
    """The number of mutants, and how many each set of inputs kills."""
    module = importlib.import_module(module_name)
    # CPython swaps the helpers of `datetime` for C at the end of the file.
    source = inspect.getsource(module).split("\ntry:\n    from _datetime")[0]
    path = SCRATCH / "original.py"
    path.write_text(source.replace("from .", f"from {module.__package__}."))
    original: dict[str, Any] = {"__name__": "original"}
    exec(path.read_text(), original)
    (ours, seen), (papers, also_seen) = (explore(path, name, types, s) for s in ("auto", "SET"))
    suites = [ours, papers, random_inputs(types, 200)]
    known = [*ours, *papers, *random_inputs(types, 20000), *seen, *also_seen]
    truth = {given: outcome(original[name], given) for given in known}
    counts = [0] * (1 + len(suites))
    for mutant in mutants(ast.parse(source), [name, *helpers]):
        names = dict(original)
        exec(compile(mutant, "mutant", "exec", dont_inherit=True), names)

        def kills(inputs: list[Input]) -> bool:
            return any(outcome(names[name], given) != truth[given] for given in inputs)
        if kills(known):
            counts = [count + hit for count, hit in zip(counts, [1, *map(kills, suites)])]
    return counts


def main() -> None:
    heading("Mutants killed", ["Function", "Mutants", "`auto` (target 90%)", "`SET`",
                               "200 random inputs"])
    totals = [0] * 4
    for module, name, helpers, types in FUNCTIONS:
        counts = score(module, name, helpers, types)
        row(f"`{module}.{name}`", *counts)
        totals = [a + b for a, b in zip(totals, counts)]
    shares = [killed / totals[0] for killed in totals[1:]]
    row("All", totals[0], verdict(f"{shares[0]:.0%}", shares[0] >= 0.9),
        *[f"{share:.0%}" for share in shares[1:]])


if __name__ == "__main__":
    main()
