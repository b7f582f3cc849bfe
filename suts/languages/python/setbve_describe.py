"""What a function's hints, defaults and doctests say of it, for ScriptSubject in language.h."""
from __future__ import annotations

import ast
import datetime
import decimal
import inspect
import json
import math
import re
import sys
from typing import Any

from setbve_hints import EMPTY, SCALARS, Hints, Shape, Unmakeable, any_of

MOST_EXAMPLES = 100
MOST_EXAMPLE_BYTES = 8000
MOST_DECIMALS = 18
# What a doctest's argument may consist of. None of it runs the user's code, but for constructors.
LITERAL_NODES = (ast.Constant, ast.List, ast.Tuple, ast.Set, ast.Dict, ast.UnaryOp, ast.unaryop,
                 ast.Name, ast.Attribute, ast.Call, ast.keyword, ast.Load)
CONSTRUCTORS = {"date": datetime.date, "datetime": datetime.datetime, "Decimal": decimal.Decimal,
                "float": float, "set": set, "frozenset": frozenset, "dict": dict}
# The types that values show just as well when they are JSON.
JSON_KINDS = {"bool", "i64", "f64", "str", "list", "map", "optional", "either"}


def encode(shape: Shape, value: Any) -> Any:
    """A value in the form of values/json.h. It raises an error for one of another type."""
    kind, parts = shape.kind, shape.parts
    if kind == "optional":
        return None if value is None else encode(parts[0], value)
    if kind == "either":
        for i in sorted(range(len(parts)), key=lambda i: parts[i].kind == "f64"):
            try:
                return {str(i): encode(parts[i], value)}
            except Exception:
                pass
    elif kind == "choice":
        return shape.names[shape.values.index(value)]
    elif kind == "record":
        field = value.get if isinstance(value, dict) else lambda name: getattr(value, name)
        return {name: encode(part, field(name)) for name, part in zip(shape.names, parts)}
    elif kind == "map":
        return [[encode(parts[0], key), encode(parts[1], item)] for key, item in value.items()]
    elif kind == "tuple" and len(value) == len(parts):
        return list(map(encode, parts, value))
    elif kind in ("list", "set") and isinstance(value, (list, tuple, set, frozenset)):
        return [encode(parts[0], item) for item in value]
    elif kind == "f64" and type(value) in (int, float):
        return float(value) if math.isfinite(value) else repr(value)
    elif kind.startswith("decimal") and type(value) in (int, decimal.Decimal):
        return format(decimal.Decimal(value), "f")
    elif SCALARS.get(type(value)) == kind.partition("=")[0]:
        return (value.hex() if kind == "bytes" else value.isoformat() if "date" in kind else value)
    raise TypeError


def as_json(shape: Shape | None, value: object) -> str:
    """Empty if it cannot be written."""
    try:
        text = json.dumps(encode(shape, value), ensure_ascii=False) if shape else ""
        return text if len(text.encode()) <= MOST_EXAMPLE_BYTES else ""
    except Exception:
        return ""


def literal(node: ast.expr, names: dict[str, Any]) -> Any:
    """EMPTY for anything but a literal, a member of an enum, or a constructor's call on such."""
    for each in ast.walk(node):
        if isinstance(each, ast.Call) and isinstance(each.func, ast.Attribute):
            each.func = ast.Name(each.func.attr, ast.Load())  # As in datetime.date(2024, 2, 29).
        if not isinstance(each, LITERAL_NODES):
            return EMPTY
    try:
        code = compile(ast.fix_missing_locations(ast.Expression(node)), "doctest", "eval")
        return eval(code, {"__builtins__": {}, **names})
    except Exception:
        return EMPTY


def doctest_calls(function: Any, hints: Hints, known: list[str]) -> list[dict[str, Any]]:
    """The literal arguments of the `known` calls, and of those in its docstring or its module's."""
    texts = [getattr(function, "__doc__", None), hints.scope.get("__doc__"),
             *[f">>> {getattr(function, '__name__', '')}{arguments}" for arguments in known]]
    text = "\n".join(each for each in texts if isinstance(each, str))
    names, calls = {**CONSTRUCTORS, **hints.classes}, []
    places = [p.name for p in hints.parameters if p.kind != p.KEYWORD_ONLY]
    for source in re.findall(r"^[ \t]*>>> (.*(?:\n[ \t]*\.\.\. .*)*)", text, re.MULTILINE):
        try:
            tree = ast.parse(re.sub(r"\n[ \t]*\.\.\. ", "\n", source))
        except (SyntaxError, ValueError):
            continue
        for node in ast.walk(tree):
            if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                names[node.targets[0].id] = literal(ast.parse(
                    ast.unparse(node.value), mode="eval").body, names)
            elif isinstance(node, ast.Call) and getattr(function, "__name__", "") == getattr(
                    node.func, "id", getattr(node.func, "attr", None)):
                given = {**dict(zip(places[places[:1] == ["self"]:], node.args)),
                         **{word.arg: word.value for word in node.keywords if word.arg}}
                calls.append({name: literal(each, names) for name, each in given.items()})
    return calls[:MOST_EXAMPLES]


def widen_decimals(shape: Shape, values: list[Any]) -> None:
    """Gives its decimals as many places as the values have."""
    texts = " ".join(as_json(shape, value) for value in values)
    places = max([2, *map(len, re.findall(r'"-?\d+\.(\d+)"', texts))])
    for each in shape.walk():
        if each.kind.startswith("decimal"):
            each.kind = f"decimal[{min(places, MOST_DECIMALS)}]"


def facts_of(parameter: inspect.Parameter, shown: list[Any],
             hints: Hints) -> tuple[dict[str, object], Shape | None]:
    """What is known of a parameter that doctests give the values `shown`, and how to write one."""
    facts: dict[str, object] = {"name": parameter.name,
                                "keyword_only": parameter.kind == parameter.KEYWORD_ONLY}
    values = shown + [parameter.default] * (parameter.default is not EMPTY)
    shape, hints.has_guessed = None, False
    try:
        if parameter.annotation is not EMPTY:
            shape = any_of([hints.read(parameter.annotation, hints.scope)], False)
    except Unmakeable as problem:
        facts["unusable"] = str(problem)
        values = values if shown else []
    is_open = not shape or hints.has_guessed and not set(shape.labels()) & set(hints.classes)
    # An empty default says less than the hint does.
    is_telling = parameter.default is not None and as_json(shape, parameter.default) != "[]"
    if is_open and values and (shown or not shape or is_telling):
        shape = hints.read_values(values) or shape
    if shape:
        widen_decimals(shape, values)
        facts.update(type=str(shape), labels=shape.labels())
        if is_open and all(each.kind in JSON_KINDS and not each.label for each in shape.walk()):
            facts["certainty"] = "inferred"
    if parameter.default is not EMPTY:
        facts["default"] = "null" if parameter.default is None else as_json(
            shape, parameter.default)
    return facts, shape


def describe(function: Any, known: list[str]) -> dict[str, str]:
    hints = Hints(function)
    calls = doctest_calls(function, hints, known)
    parameters, columns = [], []
    for parameter in hints.parameters:
        values = [call.get(parameter.name, EMPTY) for call in calls]
        facts, shape = facts_of(parameter, [each for each in values if each is not EMPTY], hints)
        parameters.append(facts)
        columns.append([as_json(shape, value) for value in values])
    closed = {"takes_no_more": "1"} if hints.takes_no_more else {}
    return {"parameters": json.dumps(parameters), "examples": json.dumps(list(zip(*columns))),
            "interpreter": sys.executable, **closed}
