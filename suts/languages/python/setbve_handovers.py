"""Carries examples along the parameters that functions hand on to each other as they are.

If a doctest calls validate('12'), and is_valid(number) calls validate(number), then '12' is an
example for is_valid too.
"""
from __future__ import annotations

import ast
from collections import defaultdict, deque
from typing import Dict, Iterable, Iterator, List, Tuple

from setbve_known_calls import UNKNOWN
from setbve_modules import FUNCTIONS, Module, Place, Project, dotted

MOST_VALUES = 4

Slot = Tuple[Place, str]  # One parameter of one function.
Examples = Dict[Slot, List[ast.expr]]


def function_at(place: Place) -> ast.FunctionDef | ast.AsyncFunctionDef | None:
    nodes = place.module.definitions.get(place.name, ())
    return next((node for node in reversed(nodes) if isinstance(node, FUNCTIONS)), None)


def bound(place: Place, call: ast.Call) -> Iterator[tuple[str, ast.expr]]:
    """The arguments of a call, each with its parameter's name."""
    function = function_at(place)
    if not function or any(isinstance(each, ast.Starred) for each in call.args):
        return
    names = [each.arg for each in [*function.args.posonlyargs, *function.args.args]]
    is_static = any(dotted(each) == ["staticmethod"] for each in function.decorator_list)
    yield from zip(names[int("." in place.name and not is_static):], call.args)
    yield from ((word.arg, word.value) for word in call.keywords if word.arg)


def handovers(project: Project, place: Place) -> Iterator[tuple[Slot, Slot]]:
    if not (function := function_at(place)):
        return
    # The last line on which each parameter still holds what it was given.
    intact = {each.arg: function.end_lineno or 0 for each in function.args.args}
    nodes = [node for statement in function.body for node in ast.walk(statement)]
    for node in nodes:
        name = node.arg if isinstance(node, ast.arg) else getattr(node, "id", None)
        if name in intact and not isinstance(getattr(node, "ctx", None), ast.Load):
            intact[name] = min(intact[name], getattr(node, "lineno"))
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        if (parts := dotted(call.func)) and (callee := project.resolve(place.module, parts)):
            for name, value in bound(callee, call):
                if isinstance(value, ast.Name) and value.lineno <= intact.get(value.id, 0):
                    yield (place, value.id), (callee, name)


def spread_examples(project: Project, modules: Iterable[Module],
                    calls: dict[Place, dict[str, ast.Call]]) -> Examples:
    """Each parameter takes the examples of the nearest one that has any."""
    examples: Examples = defaultdict(list)
    for place, known in calls.items():
        for name, value in (each for call in known.values() for each in bound(place, call)):
            if value is not UNKNOWN and len(examples[place, name]) < MOST_VALUES:
                examples[place, name].append(value)
    neighbours = defaultdict(list)
    for module in modules if examples else ():
        with project.progress.reading(module.path):
            for name in module.definitions:
                for giver, taker in handovers(project, Place(module, name)):
                    neighbours[giver].append(taker)
                    neighbours[taker].append(giver)
    waiting = deque(examples)
    while waiting:
        slot = waiting.popleft()
        for other in neighbours[slot]:
            if other not in examples:
                examples[other] = examples[slot]
                waiting.append(other)
    return dict(examples)
