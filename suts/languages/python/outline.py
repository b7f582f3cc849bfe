"""Outlines Python files, as suts/languages/outline.h describes. Nothing is run."""
from __future__ import annotations

import ast
import hashlib
import importlib.util
import json
import os
import re
import sys
import warnings
from typing import Any, Iterator, NamedTuple, Optional, Tuple

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
from setbve_modules import FUNCTIONS, dotted

MARK = "__setbve_mark__(%d)"
FILE_NAME = re.compile(r"[\w.-]*\w\.\w+")
# The fields that hold operands which may be skipped, with how many of the first are not.
SKIPPABLE = {"IfExp.body": 0, "IfExp.orelse": 0, "BoolOp.values": 1, "Compare.comparators": 1,
             "Assert.msg": 0, "comprehension.ifs": 0, "ListComp.elt": 0, "SetComp.elt": 0,
             "GeneratorExp.elt": 0, "DictComp.key": 0, "DictComp.value": 0}
BLOCKS = "body", "handlers", "cases", "orelse", "finalbody"

Mention = Tuple[str, bool, str]  # Its name, whether it is local, and its owner.


class Context(NamedTuple):
    """Where some code stands."""
    nesting: str = ""  # The blocks around it.
    owner: str = ""  # The class around it.
    function: Optional[int] = None  # The part that it is in, unless it runs on loading.
    # The variables of the functions around it, each with what it stands for if it is imported.
    variables: dict[str, Optional[Mention]] = {}
    is_in_text: bool = False  # Within an f-string.


def as_json(mentions: Any) -> list[dict[str, object]]:
    return [dict(zip(("name", "is_local", "owner"), each)) for each in dict.fromkeys(mentions)]


def is_prose(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(
        node.value.value, str)


def imported(node: ast.Import | ast.ImportFrom, alias: ast.alias) -> tuple[str, Optional[Mention]]:
    """The name that an import binds, and what that stands for unless it is a module."""
    if isinstance(node, ast.Import):
        return alias.asname or alias.name.partition(".")[0], None
    return alias.asname or alias.name, (alias.name, False, (node.module or "").rpartition(".")[2])


def in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The node and those within it, but not within a definition."""
    yield node
    if not isinstance(node, (*FUNCTIONS, ast.ClassDef, ast.Lambda, ast.comprehension)):
        for child in ast.iter_child_nodes(node):
            yield from in_scope(child)


def bound_in(statements: list[Any]) -> dict[str, Optional[Mention]]:
    names: dict[str, Optional[Mention]] = {}
    nodes = [node for statement in statements for node in in_scope(statement)]
    for node in nodes:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names[node.id] = None
        elif isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            names[node.name] = None
        elif isinstance(node, (ast.Import, ast.ImportFrom)):
            names.update(imported(node, alias) for alias in node.names)
    shared = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
    return {name: meaning for name, meaning in names.items() if name not in shared}


def altered_by(node: ast.AST) -> list[Mention]:
    """What a call or an assignment is aimed at, as TABLE is in TABLE[1].append(2)."""
    found: list[Mention] = []
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        found = [(each.id, True, "") for each in node.args if isinstance(each, ast.Name)]
    while isinstance(node, (ast.Call, ast.Attribute, ast.Subscript)):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            found.append((node.attr, False, node.value.id))
        node = node.func if isinstance(node, ast.Call) else node.value
    return found + [(node.id, True, "")] if isinstance(node, ast.Name) else found


class Outliner:
    def __init__(self, path: str, text: str) -> None:
        self.lines = text.encode().split(b"\n")
        self.parts: list[dict[str, Any]] = []
        self.segments: list[dict[str, Any]] = []
        self.insertions: list[tuple[int, int, int, str]] = []  # Line, column, segment and text.
        folder, stem = os.path.split(os.path.splitext(os.path.abspath(path))[0])
        self.module = os.path.basename(folder) if stem == "__init__" else stem
        tree = ast.parse(text)
        self.stars = [(node.module or "").rpartition(".")[2] for node in ast.walk(tree)
                      if isinstance(node, ast.ImportFrom) and node.names[0].name == "*"]
        self.block(tree.body, Context())

    def part(self, name: str, role: str, sets: list[str], context: Context, alters: Any = ()
             ) -> int:
        self.parts.append({
            "name": f"{context.owner}.{name}" if context.owner and name else name, "role": role,
            "sets": sets, "owner": context.owner.rpartition(".")[2], "alters": as_json(alters)})
        return len(self.parts) - 1

    def segment(self, part: int, node: Any, context: Context) -> int:
        self.segments.append({
            "part": part, "code": [context.nesting], "lines": {node.lineno}, "mentions": [],
            "runs_on_loading": context.function is None})
        return len(self.segments) - 1

    def wrap(self, node: ast.expr, segment: int, context: Context) -> None:
        """Marks an expression, and adds it to the segment."""
        self.insertions.append((node.lineno, node.col_offset, segment, f"({MARK} or ("))
        self.visit(node, segment, context)
        self.insertions.append((node.end_lineno or 0, node.end_col_offset or 0, segment, "))"))

    def can_mark(self, node: ast.expr, context: Context) -> bool:
        """Within an f-string, older Pythons may misplace an expression."""
        if not context.is_in_text:
            return True
        try:
            text = self.lines[node.lineno - 1][node.col_offset:node.end_col_offset]
            return ast.dump(ast.parse(b"(%s)" % text, mode="eval").body) == ast.dump(node)
        except (SyntaxError, ValueError, IndexError):
            return False

    def mark_before(self, node: Any, segment: int) -> None:
        decorators = getattr(node, "decorator_list", ())
        if not decorators and not hasattr(node, "body") and not hasattr(node, "cases"):
            return self.insertions.append((node.lineno, node.col_offset, segment, MARK + "; "))
        line = decorators[0].lineno if decorators else node.lineno
        while decorators and not self.lines[line - 1].lstrip().startswith(b"@"):
            line -= 1
        indent = self.lines[line - 1][:node.col_offset].decode()
        self.insertions.append((line, node.col_offset, segment, f"{MARK}\n{indent}"))

    def mark_entry(self, body: list[ast.stmt], segment: int) -> None:
        self.mark_before(next((each for each in body if not is_prose(each)), body[0]), segment)

    def block(self, body: list[Any], context: Context) -> None:
        for node in body:
            if is_prose(node):
                continue
            if getattr(node, "module", "") == "__future__":  # No mark may stand before it.
                self.visit(node, self.segment(self.part("", "data", [], context), node, context),
                           context)
            elif isinstance(node, ast.If) and dotted(node.test)[-1:] == ["TYPE_CHECKING"]:
                self.block(node.orelse, context)
            elif isinstance(node, FUNCTIONS):
                self.function(node, context)
            elif context.function is not None:
                self.statement(node, context.function, context)
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                self.imports(node, context)
            elif not self.exports(node, context):
                self.statement(node, self.part_for(node, context), context)

    def is_elif(self, node: ast.If) -> bool:
        return self.lines[node.lineno - 1][node.col_offset:].startswith(b"elif")

    def part_for(self, node: Any, context: Context) -> int:
        """For a statement outside all functions."""
        sets = list(bound_in([node]))
        if isinstance(node, ast.ClassDef):
            return self.part(node.name, "data", sets, context, [
                each for decorator in node.decorator_list for each in altered_by(decorator)])
        alters = [mention for each in in_scope(node)
                  if isinstance(each, ast.Expr) or isinstance(each, (ast.Attribute, ast.Subscript))
                  and not isinstance(each.ctx, ast.Load)
                  for mention in altered_by(each.value if isinstance(each, ast.Expr) else each)]
        is_named = isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign)) and sets
        name = sets[0] if is_named else ""
        # The fields of a record and the members of an enum are read through their class.
        if context.nesting.endswith("/derived"):
            sets.append(context.owner.rpartition(".")[2])
        return self.part(name, "data", sets, context, alters)

    def imports(self, node: ast.Import | ast.ImportFrom, context: Context) -> None:
        for alias in node.names:
            name, meaning = imported(node, alias)
            sets = [] if name == "*" else [name]
            part = self.part("".join(sets), "alias", sets, context)
            segment = self.segment(part, alias if hasattr(alias, "lineno") else node, context)
            self.mark_before(node, segment)
            self.segments[segment]["code"] += [
                getattr(node, "level", 0), getattr(node, "module", ""), alias.name, alias.asname]
            self.segments[segment]["mentions"] += [meaning] if meaning else []

    def exports(self, node: ast.AST, context: Context) -> bool:
        """Takes `__all__` name by name, so that adding one is no change to the others."""
        if not isinstance(node, ast.Assign) or dotted(node.targets[0]) != ["__all__"]:
            return False
        items = getattr(node.value, "elts", [node])
        if not all(isinstance(item, ast.Constant) for item in items):
            return False
        for item in items:
            part = self.part(f"export {item.value}", "alias", [str(item.value)], context)
            self.mark_before(node, self.segment(part, item, context))
        return True

    def statement(self, node: Any, part: int, context: Context) -> None:
        segment = self.segment(part, getattr(node, "pattern", node), context)
        fields = dict(ast.iter_fields(node))
        if not isinstance(node, ast.stmt):  # An `except` or a `case`.
            self.mark_entry(node.body, segment)
        elif isinstance(node, ast.If) and self.is_elif(node):
            self.wrap(fields.pop("test"), segment, context)
        else:
            self.mark_before(node, segment)
        self.add_fields(node, {key: fields[key] for key in fields if key not in BLOCKS}, segment,
                        context)
        if isinstance(node, ast.ClassDef):
            # Special methods are called without being named.
            self.segments[segment]["mentions"] += [
                (name, False, node.name) for name in bound_in(node.body) if name.endswith("__")]
            is_derived = node.bases or node.decorator_list
            return self.block(node.body, context._replace(
                nesting=context.nesting + ("/derived" if is_derived else "/class"),
                owner=f"{context.owner}.{node.name}".lstrip(".")))
        for key in BLOCKS:
            self.block(fields.get(key, []), context._replace(nesting=f"{context.nesting}/{key}"))

    def inside(self, function: Any, part: int, context: Context) -> Context:
        parameters = {each.arg: None for each in ast.walk(function.args)
                      if isinstance(each, ast.arg)}
        own = bound_in(function.body) if isinstance(function.body, list) else {}
        return context._replace(nesting=context.nesting + "/def", function=part,
                                variables={**context.variables, **own, **parameters})

    def function(self, node: ast.FunctionDef | ast.AsyncFunctionDef, context: Context) -> None:
        part = context.function
        if node.decorator_list:
            holder = part if part is not None else self.part(
                node.name, "data", [node.name], context,
                [each for decorator in node.decorator_list for each in altered_by(decorator)])
            segment = self.segment(holder, node.decorator_list[0], context)
            self.mark_before(node, segment)
            self.add_fields(node, {"decorators": node.decorator_list}, segment, context)
        if part is None:
            part = self.part(node.name, "function", [node.name], context)
        outside = context._replace(function=part)
        arguments = dict(ast.iter_fields(node.args))
        defaults = {key: arguments.pop(key) for key in ("defaults", "kw_defaults")}
        heading = self.segment(part, node, outside)
        self.mark_entry(node.body, heading)
        self.add_fields(node, {"name": node.name, "returns": node.returns, **arguments}, heading,
                        outside)
        if context.function is None:
            self.segments[heading]["mentions"].append(
                (node.name, False, context.owner.rpartition(".")[2] or self.module))
        if given := [each for some in defaults.values() for each in some if each]:
            segment = self.segment(part, given[0], outside)
            self.segments[segment]["is_default"] = True
            self.mark_entry(node.body, segment)
            self.add_fields(node, defaults, segment, outside)
        self.block(node.body, self.inside(node, part, context))

    def add_fields(self, node: ast.AST, fields: dict[str, Any], segment: int, context: Context
                   ) -> None:
        kind, facts = type(node).__name__, self.segments[segment]
        facts["code"].append(kind)
        for key, value in fields.items():
            items = value if isinstance(value, list) else [value]
            facts["code"].append(len(items))
            for place, item in enumerate(items):
                if not isinstance(item, ast.AST):
                    facts["code"].append("" if key == "kind" else ascii(item))
                elif not isinstance(item, ast.expr) or not self.can_mark(item, context):
                    self.visit(item, segment, context)
                elif kind == "Lambda":
                    inner = self.inside(node, facts["part"], context)
                    self.wrap(item, self.segment(facts["part"], item, inner), inner)
                elif place >= SKIPPABLE.get(f"{kind}.{key}", len(items)):
                    inner = context._replace(nesting=f"{context.nesting}/{key}")
                    self.wrap(item, self.segment(facts["part"], item, inner), inner)
                else:
                    self.visit(item, segment, context)

    def visit(self, node: Any, segment: int, context: Context) -> None:
        facts = self.segments[segment]
        if hasattr(node, "lineno") and not context.is_in_text:
            is_text = isinstance(node, (ast.Constant, ast.JoinedStr))
            facts["lines"].update(range(node.lineno, node.end_lineno + 1) if is_text
                                  else (node.lineno, node.end_lineno))
        facts["mentions"] += self.mentions(node, context)
        if isinstance(node, ast.JoinedStr):
            context = context._replace(is_in_text=True)
        self.add_fields(node, dict(ast.iter_fields(node)), segment, context)

    def mentions(self, node: ast.AST, context: Context) -> list[Mention]:
        own_class = context.owner.rpartition(".")[2]
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load):
            owner = (dotted(node.value) or [""])[-1]
            return [(node.attr, False, own_class if owner in ("self", "cls") else owner)]
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            name = node.value.rpartition("/")[2]
            return [(name, False, "")] if len(name) < 100 and FILE_NAME.fullmatch(name) else []
        if not isinstance(node, ast.Name) or not isinstance(node.ctx, ast.Load):
            return []
        if node.id in context.variables:
            return list(filter(None, [context.variables[node.id]]))
        homes = self.stars + [own_class] * bool(own_class and context.function is None)
        return [(node.id, True, ""), *[(node.id, False, home) for home in homes]]

    def pieces(self) -> Iterator[dict[str, object]]:
        starts = [0]
        for line in self.lines:
            starts.append(starts[-1] + len(line) + 1)
        source, copied = b"\n".join(self.lines), 0
        # The sort is stable, so insertions at one place stay nested as they were made.
        for line_number, column, segment, text in sorted(self.insertions, key=lambda at: at[:2]):
            offset = starts[line_number - 1] + column
            yield {"text": source[copied:offset].decode()}
            yield {"segment": segment, "text": text}
            copied = offset
        yield {"text": source[copied:].decode()}

    def result(self) -> dict[str, object]:
        segments = [{**each, "code": hashlib.sha1(ascii(each["code"]).encode()).hexdigest()[:16],
                     "lines": sorted(each["lines"]),
                     "mentions": as_json(each["mentions"])} for each in self.segments]
        return {"parts": self.parts, "segments": segments, "pieces": list(self.pieces())}


def outline(path: str) -> dict[str, object]:
    try:
        with open(path, "rb") as file:
            return Outliner(path, importlib.util.decode_source(file.read())).result()
    except SyntaxError as error:
        return {"problem": f"it does not parse: line {error.lineno or 1}: {error.msg}"}
    except (OSError, ValueError, RecursionError, MemoryError) as error:
        return {"problem": f"it cannot be read: {getattr(error, 'strerror', None) or error}"}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(5000)
    for request in json.load(sys.stdin.buffer)["files"]:
        if not request["is_test"]:
            print(json.dumps({"file": request["path"], **outline(request["path"])}), flush=True)
