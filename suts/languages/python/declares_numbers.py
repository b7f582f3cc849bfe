"""Exits with 0 if a function's source shows that it takes only numbers. Nothing of it is run.

It takes the arguments of worker.py, and serves where a module cannot be loaded confined.
"""
from __future__ import annotations

import ast
import os
import re
import sys
from importlib.machinery import PathFinder

NUMBER_WORDS = {"int", "float", "bool", "None", "Optional", "Union", "typing"}


def file_of(module: str, folders: list[str]) -> str:
    """Unlike importlib.util.find_spec, this imports no package on the way."""
    file = ""
    for part in module.split("."):
        spec = PathFinder.find_spec(part, folders)
        if not spec:
            return ""
        file, folders = spec.origin or "", list(spec.submodule_search_locations or [])
    return file


def takes_numbers(function: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    parameters = [*function.args.posonlyargs, *function.args.args]
    required = parameters[:len(parameters) - len(function.args.defaults)]
    required += [parameter for parameter, default
                 in zip(function.args.kwonlyargs, function.args.kw_defaults) if default is None]
    return all(parameter.arg in ("self", "cls") if parameter.annotation is None
               else set(re.findall(r"\w+", ast.unparse(parameter.annotation))) <= NUMBER_WORDS
               for parameter in required)


def declares_numbers(file: str, name: str, hops: int = 5) -> bool:
    if not file.endswith(".py") or hops == 0:
        return False
    with open(file, "rb") as source:
        nodes = list(ast.walk(ast.parse(source.read())))
    functions = [node for node in nodes if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))
                 and node.name == name]
    if functions:
        return all(map(takes_numbers, functions))
    for node in nodes:
        if not isinstance(node, ast.ImportFrom):
            continue
        folder = os.path.join(os.path.dirname(file), *[".."] * (node.level - 1))
        origin = file_of(node.module or "__init__", [folder] if node.level else [*sys.path, folder])
        for alias in node.names:
            if (alias.asname or alias.name) in (name, "*") and declares_numbers(
                    origin, name if alias.name == "*" else alias.name, hops - 1):
                return True
    return False


if __name__ == "__main__":
    _, form, container, path = sys.argv
    sys.path[:0 if getattr(sys.flags, "safe_path", False) else 1] = [os.getcwd()]
    home = os.path.abspath(container) if form == "file" else file_of(container, sys.path)
    sys.exit(not declares_numbers(home, path.rpartition(".")[2]))
