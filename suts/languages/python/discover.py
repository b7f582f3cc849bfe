"""Lists the definitions in Python files, as suts/languages/definition.h describes. Nothing is run.

A function gets a reason only if it is sure to be refused. Any doubt is left to the worker.
"""
from __future__ import annotations

import ast
import gc
import hashlib
import json
import os
import sys
import warnings
from typing import Any

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

from setbve_handovers import bound, function_at, spread_examples
from setbve_known_calls import UNKNOWN, arguments_text, calls_in, doctests, literal_calls
from setbve_modules import FUNCTIONS, LOOSE_CODE, Module, Place, Project, dotted
from setbve_progress import Progress, tell

MOST_CALLS = 40
# The share of the time by which each step ends. The rest is for describing what has been read.
SOURCES_END, TESTS_END, HANDOVERS_END = 0.45, 0.6, 0.7
# Modules and names whose types cannot be made.
UNMAKEABLE = set("""argparse array asyncio io logging numpy os pandas pathlib re socket sqlite3
    subprocess threading types uuid Awaitable BinaryIO Callable Coroutine Exception BaseException
    IO Match Pattern TextIO Type bytearray complex memoryview time timedelta type tzinfo""".split())
WRAPPERS = {"Optional", "Union", "list", "List", "Sequence", "Iterable", "set", "Set"}


def code_of(node: Any, names: list[list[str]]) -> object:
    """A tree without its positions and docstrings. Its dotted names are added to `names`."""
    if isinstance(node, list):
        return [code_of(each, names) for each in node if not (
            isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant))]
    if not isinstance(node, ast.AST):
        return node
    if parts := dotted(node):
        names.append(parts)
        return ".".join(parts),
    return type(node).__name__, [code_of(value, names) for _, value in ast.iter_fields(node)]


def decorators(function: ast.FunctionDef | ast.AsyncFunctionDef) -> set[str]:
    return {part for each in function.decorator_list for part in dotted(each)[-1:]}


class Discovery:
    def __init__(self, request: dict[str, Any]) -> None:
        files = request["files"]
        self.progress = progress = Progress(request)
        self.project = Project([file["path"] for file in files], progress)
        self.calls: dict[Place, dict[str, ast.Call]] = {}
        self.described: set[Place] = set()
        self.sources: dict[Module, None] = {}
        for path in progress.until(SOURCES_END, [f["path"] for f in files if not f["is_test"]]):
            with progress.reading(path):
                module = self.project.module(path)
                self.sources[module] = None
                for program in doctests(module):
                    module.read_imports(program.body)
                    self.learn_calls(module, program)
        for path in progress.until(TESTS_END, [f["path"] for f in files if f["is_test"]]):
            with progress.reading(path):
                module = self.project.module(path)
                self.learn_calls(module, module.tree)
            tell(finished=[path])
        self.borrow_calls()

    def borrow_calls(self) -> None:
        """For the functions that have neither hints nor calls of their own."""
        places = [Place(module, name) for module in self.sources for name in module.definitions]
        examples = spread_examples(self.project, self.progress.until(HANDOVERS_END, self.sources),
                                   self.calls)
        for place in places:
            function = function_at(place)
            if not function or self.calls.get(place):
                continue
            required = function.args.args[:len(function.args.args) - len(function.args.defaults)]
            values = {each.arg: examples[place, each.arg] for each in required
                      if each.annotation is None and (place, each.arg) in examples}
            for row in range(max(map(len, values.values()), default=0)):
                call = ast.Call(UNKNOWN, [], [
                    ast.keyword(name, some[row % len(some)]) for name, some in values.items()])
                if text := arguments_text(call):
                    self.calls.setdefault(place, {})[text] = call

    def learn_calls(self, module: Module, program: ast.Module) -> None:
        try:
            for call, values in calls_in(program, {}):
                parts = dotted(call.func)
                if not parts or not (place := self.project.resolve(module, parts)):
                    continue
                known = self.calls.setdefault(place, {})
                for each in literal_calls(call, values) if len(known) < MOST_CALLS else ():
                    if text := arguments_text(each):
                        known[text] = each
        except (RecursionError, ValueError):
            pass  # The calls before it stand.

    def is_unmakeable(self, module: Module, hint: ast.expr) -> bool:
        def all_are(hints: list[ast.expr]) -> bool:
            hints = [each for each in hints if getattr(each, "value", each) is not None]
            return bool(hints) and all(self.is_unmakeable(module, each) for each in hints)

        if isinstance(hint, ast.Constant) and str(hint.value).isidentifier():
            hint = ast.Name(str(hint.value), ast.Load())
        if isinstance(hint, ast.BinOp):
            return all_are([hint.left, hint.right])
        if isinstance(hint, ast.Subscript):
            if WRAPPERS.intersection(dotted(hint.value)[-1:]):
                return all_are(getattr(hint.slice, "elts", [hint.slice]))
            hint = hint.value
        if not (parts := dotted(hint)):
            return False
        if place := self.project.resolve(module, parts):
            node = place.module.definitions[place.name][-1] if place.name else None
            return isinstance(node, ast.ClassDef) and not node.decorator_list and all(
                dotted(base)[-1:] in (["object"], ["ABC"], ["Protocol"]) for base in node.bases)
        origin = [*(module.origin(parts[0]) or (0, parts[:1]))[1], *parts[1:]]
        is_standard = len(origin) == 1 or origin[0] in ("typing", "collections", "datetime")
        return origin[-1 if is_standard else 0] in UNMAKEABLE

    def reason(self, place: Place, function: ast.FunctionDef | ast.AsyncFunctionDef) -> str:
        arguments = function.args
        positional = [*arguments.posonlyargs, *arguments.args]
        defaults = [*[None] * (len(positional) - len(arguments.defaults)), *arguments.defaults,
                    *arguments.kw_defaults]
        skipped = int("." in place.name and "staticmethod" not in decorators(function))
        parameters = list(zip([*positional, *arguments.kwonlyargs], defaults))[skipped:]
        shown = {name for call in self.calls.get(place, {}).values()
                 for name, value in bound(place, call) if value is not UNKNOWN}
        if not parameters:
            is_open = arguments.vararg or arguments.kwarg
            return "it has no named parameters" if is_open else "it has no parameters"
        for parameter, default in parameters:
            if default is not None or parameter.arg in shown:
                continue
            if parameter.annotation is None:
                return (f"the type of the parameter {parameter.arg} is not known; add a type hint, "
                        "or a test or doctest that calls it with literals")
            if self.is_unmakeable(place.module, parameter.annotation):
                return (f"no value can be made for the parameter {parameter.arg}, which is "
                        + ast.unparse(parameter.annotation))
        return ""

    def function_facts(self, place: Place, function: ast.FunctionDef | ast.AsyncFunctionDef
                       ) -> dict[str, object]:
        facts: dict[str, object] = {
            "is_function": True, "line": function.lineno, "reason": self.reason(place, function),
            "calls": list(self.calls.get(place, ()))[:MOST_CALLS],
            "options": ["--python", sys.executable] if sys.executable else []}
        if "." in place.name and not decorators(function) & {"staticmethod", "classmethod"}:
            facts["opt_in"] = "it is a method that needs an instance"
        elif any(part.startswith("_") for part in place.name.split(".")):
            facts["opt_in"] = "it is private"
        return facts

    def describe(self, place: Place) -> tuple[dict[str, object], list[Place]]:
        """A definition, and those that it uses."""
        module, nodes = place.module, place.module.definitions[place.name]
        names: list[list[str]] = []
        code = code_of(nodes, names)
        owner = place.name.split(".")[:-1]
        names = [owner + name[1:] if owner and name[0] in ("self", "cls") else name
                 for name in names]
        used = {Place(module, LOOSE_CODE): None}
        for each in filter(None, [self.project.resolve(module, name) for name in names]):
            whole = [Place(each.module, name) for name in each.module.definitions if not each.name]
            used.update(dict.fromkeys(whole or [each]))
        # A name from an installed package stands for whatever its import says.
        origins = [module.origin(name[0]) for name in names]
        facts: dict[str, object] = {
            "file": module.path, "name": place.name, "is_function": False,
            "line": nodes[-1].lineno if nodes else 0, "uses": list(map(str, used)),
            "fingerprint": hashlib.sha1(ascii([code, origins]).encode()).hexdigest()[:16]}
        functions = [node for node in nodes if isinstance(node, FUNCTIONS)]
        if functions and module in self.sources:
            facts.update(self.function_facts(place, functions[-1]))
        return facts, list(used)

    def definitions(self, module: Module) -> list[dict[str, object]]:
        """Those of a file, with all that they use. Each is given only once."""
        definitions: list[dict[str, object]] = []
        if module.problem:
            definitions.append({"file": module.path, "reason": module.problem})
        places = [Place(module, name) for name in module.definitions]
        for place in places:  # It grows by what is used from other files.
            if place in self.described:
                continue
            self.described.add(place)
            with self.progress.reading(place.module.path):
                try:
                    facts, used = self.describe(place)
                except (RecursionError, ValueError) as error:
                    facts, used = {"file": place.module.path, "name": place.name,
                                   "reason": f"its code cannot be read: {error}"}, []
            definitions.append(facts)
            places += used
        return definitions

    def report(self) -> None:
        for module in self.sources:
            tell(definitions=self.definitions(module), finished=[module.path])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    gc.disable()  # The trees stay to the end, and collecting would double the time.
    sys.setrecursionlimit(5000)
    Discovery(json.load(sys.stdin.buffer)).report()
    os._exit(0)  # Freeing the trees would take a while.
