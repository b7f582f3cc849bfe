"""Finds the calls with literal arguments in a project's tests and doctests."""
from __future__ import annotations

import ast
import copy
import re
from typing import Dict, Iterator, List, Optional

from setbve_modules import FUNCTIONS, Module, dotted

MOST_ROWS = 20
MOST_CALL_BYTES = 2000
# As in setbve_describe.py, which evaluates them.
LITERAL_NODES = (ast.Constant, ast.List, ast.Tuple, ast.Set, ast.Dict, ast.UnaryOp, ast.unaryop,
                 ast.Name, ast.Attribute, ast.Call, ast.keyword, ast.Load)
CONSTRUCTORS = {"date", "datetime", "float", "set", "frozenset", "dict"}
UNKNOWN = ast.Name("_", ast.Load())

Values = Dict[str, List[ast.expr]]  # What each variable is, in each row of a table of cases.


class Substitution(ast.NodeTransformer):
    def __init__(self, values: Values, row: int) -> None:
        self.values, self.row = values, row

    def visit_Name(self, node: ast.Name) -> ast.expr:
        choices = self.values.get(node.id) or [node]
        return choices[self.row % len(choices)]


def is_literal(node: ast.AST) -> bool:
    """A capital letter marks a class, whose members and instances may be literals too."""
    if isinstance(node, ast.Call):
        name = (dotted(node.func) or [""])[-1]
        return (name in CONSTRUCTORS or name[:1].isupper()) and all(
            map(is_literal, [*node.args, *node.keywords]))
    if isinstance(node, (ast.Name, ast.Attribute)):
        return len(parts := dotted(node)) == 2 and parts[0][0].isupper()
    return isinstance(node, LITERAL_NODES) and all(map(is_literal, ast.iter_child_nodes(node)))


def rows_of(node: ast.expr, values: Values) -> list[ast.expr]:
    """An expression with the values of its variables filled in, once for each row."""
    rows = max([0, *[len(values.get(each.id, ())) for each in ast.walk(node)
                     if isinstance(each, ast.Name)]])
    return [Substitution(values, row).visit(copy.deepcopy(node)) for row in range(rows)] or [node]


def bind(target: ast.expr, rows: list[ast.expr], values: Values) -> None:
    if isinstance(target, ast.Name):
        values[target.id] = [row if is_literal(row) and len(ast.dump(row)) < 10 * MOST_CALL_BYTES
                             else UNKNOWN for row in rows[:MOST_ROWS]]
    for i, part in enumerate(getattr(target, "elts", ())):
        bind(part, [(getattr(row, "elts", [])[i:] or [UNKNOWN])[0] for row in rows], values)


def items_of(table: ast.expr, values: Values) -> list[ast.expr]:
    items = getattr(rows_of(table, values)[0], "elts", [UNKNOWN])
    return [ast.Tuple(item.args, ast.Load()) if dotted(getattr(item, "func", item))[-1:] == [
        "param"] else item for item in items]


def bind_parameters(function: ast.FunctionDef | ast.AsyncFunctionDef, values: Values) -> Values:
    """Those of a test that pytest.mark.parametrize fills."""
    values = {**values, **{each.arg: [] for each in function.args.args}}
    for mark in function.decorator_list:
        if isinstance(mark, ast.Call) and dotted(mark.func)[-1:] == ["parametrize"] and len(
                mark.args) > 1:
            names: list[ast.expr] = [ast.Name(name, ast.Load())
                                     for name in re.findall(r"\w+", ast.unparse(mark.args[0]))]
            target = names[0] if len(names) == 1 else ast.Tuple(names, ast.Load())
            bind(target, items_of(mark.args[1], values), values)
    return values


def expects_type_error(node: ast.AST) -> bool:
    return isinstance(node, ast.With) and any(
        "TypeError" in ast.dump(item.context_expr) for item in node.items)


def calls_in(node: ast.AST, values: Values) -> Iterator[tuple[ast.Call, Values]]:
    """Each call, with the variables as they are just then."""
    if expects_type_error(node):
        return
    if isinstance(node, FUNCTIONS):
        values = bind_parameters(node, values)
    elif isinstance(node, ast.For):
        bind(node.target, items_of(node.iter, values), values)
    elif isinstance(node, ast.Call):
        yield node, values
    for child in ast.iter_child_nodes(node):
        yield from calls_in(child, values)
    if isinstance(node, ast.Assign):
        bind(node.targets[0], rows_of(node.value, values), values)


def literal_calls(call: ast.Call, values: Values) -> Iterator[ast.Call]:
    """The call in each row, with UNKNOWN for the arguments that are not literals."""
    def known(node: ast.expr) -> ast.expr:
        return node if is_literal(node) else UNKNOWN

    if any(isinstance(each, ast.Starred) for each in call.args):
        return
    for row in rows_of(ast.Call(UNKNOWN, call.args, call.keywords), values):
        assert isinstance(row, ast.Call)
        if any(map(is_literal, [*row.args, *row.keywords])):
            yield ast.Call(UNKNOWN, list(map(known, row.args)), [
                ast.keyword(word.arg, known(word.value)) for word in row.keywords if word.arg])


def arguments_text(call: ast.Call) -> Optional[str]:
    """Such as (3, unit='kg')."""
    text = ast.unparse(call)[len(UNKNOWN.id):]
    return text if len(text) <= MOST_CALL_BYTES and text.isprintable() else None


def doctests(module: Module) -> Iterator[ast.Module]:
    """The examples in each docstring, as one program."""
    owners = [module.tree, *[node for nodes in module.definitions.values() for node in nodes]]
    for owner in owners:
        text = ast.get_docstring(owner, False) if isinstance(
            owner, (ast.Module, ast.ClassDef, *FUNCTIONS)) else None
        body: list[ast.stmt] = []
        for source in re.findall(r"^[ \t]*>>> (.*(?:\n[ \t]*\.\.\. .*)*)", text or "", re.M):
            try:
                body += ast.parse(re.sub(r"\n[ \t]*\.\.\. ", "\n", source)).body
            except (SyntaxError, ValueError):
                continue
        if body:
            yield ast.Module(body, [])
