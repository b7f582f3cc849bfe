"""A project's modules as syntax trees, and what the names in them stand for. Nothing is run."""
from __future__ import annotations

import ast
import os
import sys
from typing import Iterator, NamedTuple, Optional

from setbve_progress import Progress

FUNCTIONS = ast.FunctionDef, ast.AsyncFunctionDef
# The name of a module's statements that define nothing, and so may affect anything in it.
LOOSE_CODE = "<module>"


def dotted(node: ast.AST) -> list[str]:
    """The parts of a name such as a.b.c, or none."""
    if isinstance(node, ast.Attribute):
        return (parts := dotted(node.value)) and [*parts, node.attr]
    return [node.id] if isinstance(node, ast.Name) else []


def is_main_guard(node: ast.stmt) -> bool:
    return isinstance(node, ast.If) and isinstance(node.test, ast.Compare) and (
        dotted(node.test.left) == ["__name__"]) and isinstance(node.test.ops[0], ast.Eq)


def statements(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Those that an import may run, with the ones under `if` and `try`."""
    for node in body:
        if is_main_guard(node):
            continue
        if isinstance(node, ast.If):
            yield from statements([ast.copy_location(ast.Expr(node.test), node),
                                   *node.body, *node.orelse])
        elif isinstance(node, ast.Try):
            handlers = [each for handler in node.handlers for each in handler.body]
            yield from statements([*handlers, *node.body, *node.orelse, *node.finalbody])
        else:
            yield node


def changed_names(node: ast.stmt) -> list[str]:
    """The names that a statement defines, or whose values it changes, as in TABLE[1] = 2."""
    if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
        return [node.name]
    targets: list[ast.AST] = list(getattr(node, "targets", ()))
    if isinstance(node, (ast.AnnAssign, ast.AugAssign)):
        targets = [node.target]
    return [each.id for target in targets for each in ast.walk(target)
            if isinstance(each, ast.Name)]


class Import(NamedTuple):
    level: int  # The number of leading dots.
    module: list[str]
    names: list[str]  # Within that module.


class Module:
    def __init__(self, path: str, is_skipped: bool) -> None:
        self.path = path
        self.problem = ""
        self.tree = ast.Module([], [])
        try:
            if not is_skipped:
                with open(path, "rb") as file:
                    self.tree = ast.parse(file.read())
        except SyntaxError as error:
            self.problem = f"it does not parse: line {error.lineno or 1}: {error.msg}"
        except (OSError, ValueError, RecursionError, MemoryError) as error:
            self.problem = f"it cannot be read: {getattr(error, 'strerror', None) or error}"
        # The statements behind each name. A class's members have names too, such as Price.parse.
        self.definitions: dict[str, list[ast.stmt]] = {LOOSE_CODE: []}
        self.define(self.tree.body, "")
        self.imports: dict[str, Import] = {}
        self.stars: list[Import] = []
        self.read_imports(self.tree.body)

    def define(self, body: list[ast.stmt], prefix: str) -> None:
        for node in statements(body):
            names = changed_names(node)
            is_inert = isinstance(node, (ast.Import, ast.ImportFrom)) or isinstance(
                getattr(node, "value", None), ast.Constant)
            for name in names or [LOOSE_CODE] * (not prefix and not is_inert):
                self.definitions.setdefault(prefix + name, []).append(node)
            if isinstance(node, ast.ClassDef):
                self.define(node.body, f"{prefix}{node.name}.")

    def origin(self, name: str) -> Optional[tuple[int, list[str]]]:
        """Of an imported name: the leading dots, and the rest."""
        source = self.imports.get(name)
        return (source.level, source.module + source.names) if source else None

    def read_imports(self, body: list[ast.stmt]) -> None:
        """Even those inside functions."""
        for node in body:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    parts = alias.name.split(".")
                    self.imports.setdefault(alias.asname or parts[0],
                                            Import(0, parts if alias.asname else parts[:1], []))
            elif isinstance(node, ast.ImportFrom):
                parts = node.module.split(".") if node.module else []
                for alias in node.names:
                    if alias.name == "*":
                        self.stars.append(Import(node.level, parts, []))
                    else:
                        self.imports.setdefault(alias.asname or alias.name,
                                                Import(node.level, parts, [alias.name]))
            for block in "body", "handlers", "orelse", "finalbody":
                self.read_imports(getattr(node, block, []))


class Place(NamedTuple):
    module: Module
    name: str  # Of one of its definitions, or empty for the module itself.

    def __str__(self) -> str:
        return f"{self.module.path}:{self.name}"


class Project:
    def __init__(self, paths: list[str], progress: Progress) -> None:
        self.progress = progress
        self.spellings = {os.path.abspath(path): path for path in paths}
        self.modules: dict[str, Module] = {}
        self.meanings: dict[tuple[str, ...], Optional[Place]] = {}
        self.tried: set[tuple[str, ...]] = set()  # For the name that is being resolved.
        # For each name that an import may start with, the folders that have it.
        self.homes: dict[str, dict[str, None]] = {}
        for path in self.spellings:
            folder, name = os.path.split(os.path.splitext(path)[0])
            while name:
                self.homes.setdefault(name, {})[folder] = None
                folder, name = os.path.split(folder)

    def module(self, path: str) -> Module:
        path = os.path.abspath(path)
        if path not in self.modules:
            shown = self.spellings.get(path) or os.path.relpath(path)
            with self.progress.reading(shown):
                self.modules[path] = Module(shown, shown in self.progress.skipped)
        return self.modules[path]

    def resolve(self, module: Module, parts: list[str]) -> Optional[Place]:
        """What a dotted name in `module` stands for, if that is in the project."""
        key = module.path, *parts
        if key not in self.meanings:
            self.tried.clear()
            self.meanings[key] = self.look_up(module, parts)
        return self.meanings[key]

    def look_up(self, module: Module, parts: list[str]) -> Optional[Place]:
        """Following an import never makes `parts` longer, so even a circle of them ends."""
        if (key := (module.path, *parts)) in self.tried:
            return None
        self.tried.add(key)
        for length in range(len(parts), 0, -1):
            if (name := ".".join(parts[:length])) in module.definitions:
                return Place(module, name)
        if source := module.imports.get(parts[0]):
            return self.imported(module, source, source.names + parts[1:])
        return next(filter(None, (self.imported(module, star, parts) for star in module.stars)),
                    None)

    def imported(self, module: Module, source: Import, parts: list[str]) -> Optional[Place]:
        here = os.path.dirname(os.path.abspath(module.path))
        if source.level:
            folders = [os.path.join(here, *[".."] * (source.level - 1))]
        else:
            is_package = os.path.isfile(os.path.join(here, "__init__.py"))
            folders = [os.getcwd()] if is_package else [here, os.getcwd()]
            if source.module[0] not in getattr(sys, "stdlib_module_names", ()):
                folders += sorted(self.homes.get(source.module[0], ()),
                                  key=lambda home: -len(os.path.commonpath([home, here])))
        places = (self.inside(os.path.join(folder, *source.module), parts) for folder in folders)
        return next(filter(None, places), None)

    def inside(self, path: str, parts: list[str]) -> Optional[Place]:
        """`path` is a package's folder, or a module's file without its extension."""
        for file in os.path.join(path, "__init__.py"), path + ".py":
            if os.path.isfile(file):
                module = self.module(file)
                if place := self.look_up(module, parts) if parts else Place(module, ""):
                    return place
        if parts and os.path.isdir(path):
            return self.inside(os.path.join(path, parts[0]), parts[1:])
        return None
