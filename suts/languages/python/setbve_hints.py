# Reads a function's hints as setbve's types. An exported test that needs classes holds a copy.
from __future__ import annotations

import ast
import builtins
import collections
import collections.abc
import contextlib
import dataclasses
import datetime
import decimal
import enum
import functools
import importlib.util
import inspect
import itertools
import json
import sys
import types
import typing
from typing import Any

EMPTY = inspect.Parameter.empty
SCALARS: dict[object, str] = {
    bool: "bool", int: "i64", float: "f64", str: "str", bytes: "bytes", datetime.date: "date",
    datetime.datetime: "datetime", decimal.Decimal: "decimal[2]"}
# What stands for an abstract type, by its name.
CONCRETE = {"Real": float, "Number": float, "SupportsFloat": float, "Integral": int,
            "SupportsInt": int, "SupportsIndex": int, "LiteralString": str, "Buffer": bytes,
            "ByteString": bytes, "Hashable": Any, "Sized": list}
# The type of each collection, and its label if a list, a set or a dict will not do.
COLLECTIONS = {
    **dict.fromkeys("list Sequence MutableSequence Iterable Collection Container Reversible"
                    .split(), ("list", "")),
    **dict.fromkeys(["set", "Set", "MutableSet"], ("set", "")),
    **dict.fromkeys(["dict", "Mapping", "MutableMapping"], ("map", "")),
    "tuple": ("list", "tuple"), "deque": ("list", "deque"), "Iterator": ("list", "iter"),
    "frozenset": ("set", "frozenset"), "OrderedDict": ("map", "OrderedDict"),
    "Counter": ("map", "Counter")}
STANDARD = {"builtins", "collections", "collections.abc", "numbers", "typing", "typing_extensions"}
# For names whose import under TYPE_CHECKING cannot be found or made.
USUAL_NAMES = {**vars(collections.abc), **vars(typing), **vars(builtins), "typing": typing,
               "date": datetime.date, "datetime": datetime.datetime, "Decimal": decimal.Decimal}
TAKEN_LABELS = {*vars(builtins), *COLLECTIONS, "date", "datetime", "Decimal"}
MOST_FLAGS = 6  # Up to so many, every combination is a choice.


class Unmakeable(Exception):
    pass


class Recursive(Unmakeable):
    pass


class Unknown(type):
    """Stands for a name that is not defined, so that the rest of a hint can be read."""

    def __getattr__(cls, name: str) -> type:
        if name.startswith("_"):
            raise AttributeError(name)
        return Unknown(f"{cls.__name__}.{name}", (), {})

    def __getitem__(cls, _: object) -> type:
        return cls


class Scope(dict):  # type: ignore[type-arg]
    """The names and the type variables that a hint can use."""

    def __missing__(self, name: str) -> object:
        with contextlib.suppress(LookupError):
            return for_type_checkers(name, self)
        return USUAL_NAMES[name] if name in USUAL_NAMES else Unknown(name, (), {})


@functools.lru_cache(maxsize=None)
def type_statements(file: str) -> list[Any]:
    """Those of a module under `if TYPE_CHECKING`, and its `type` statements."""
    def within(body: list[Any], is_guarded: bool) -> typing.Iterator[Any]:
        for node in body:
            if isinstance(node, (ast.If, ast.Try)):
                test = ast.unparse(node.test) if isinstance(node, ast.If) else ""
                is_guard, is_negated = "TYPE_CHECKING" in test, test.startswith("not ")
                yield from within(node.body, is_guarded or is_guard and not is_negated)
                yield from within(node.orelse, is_guarded or is_guard and is_negated)
                for handler in getattr(node, "handlers", ()):
                    yield from within(handler.body, is_guarded)
            elif is_guarded or type(node).__name__ == "TypeAlias":
                yield node
    try:
        with open(file, "rb") as source:
            text = source.read()
        return list(within(ast.parse(text).body, False)) if b"TYPE_CHECKING" in text else []
    except (OSError, SyntaxError, ValueError):
        return []


def value_from(node: Any, name: str, scope: Scope) -> object:
    """What a statement would give that name. It raises an error if it gives it nothing."""
    if isinstance(node, ast.ImportFrom):
        alias = next(each for each in node.names if (each.asname or each.name) in (name, "*"))
        wanted = name if alias.name == "*" else alias.name
        home = importlib.util.resolve_name("." * node.level + (node.module or ""),
                                           scope.get("__package__"))
        module = __import__(home, fromlist=[wanted])
        return getattr(module, wanted) if hasattr(module, wanted) else for_type_checkers(
            wanted, Scope(vars(module)))
    if isinstance(node, ast.Import):
        for alias in node.names:
            if (alias.asname or alias.name.partition(".")[0]) == name:
                module = importlib.import_module(alias.name)
                return module if alias.asname else sys.modules[name]
    elif isinstance(node, (ast.Assign, ast.AnnAssign)):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        if node.value and name in map(ast.unparse, targets):
            return evaluate(ast.unparse(node.value), scope)
    elif getattr(node.name, "id", node.name) == name:  # A class, or a `type` statement.
        exec(compile(ast.Module([node], []), scope["__file__"], "exec"), scope)
        return scope[name]
    raise LookupError(name)


TYPE_CHECKED: dict[tuple[str, str], object] = {}  # By file and name. EMPTY where there is none.


def for_type_checkers(name: str, scope: Scope) -> object:
    """A name that only type checkers see. Just its own statement is run, and outside the module.

    Raises LookupError.
    """
    key = scope.get("__file__") or "", name
    if key not in TYPE_CHECKED:
        TYPE_CHECKED[key] = EMPTY  # For a definition that goes in a circle.
        for node in type_statements(key[0]):
            with contextlib.suppress(Exception):
                TYPE_CHECKED[key] = value_from(node, name, Scope(scope))
                break
    if TYPE_CHECKED[key] is EMPTY:
        raise LookupError(name)
    return TYPE_CHECKED[key]


def signature_of(function: Any) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except NameError:  # Since Python 3.14, a hint is evaluated only now.
        as_text: Any = {"annotation_format": importlib.import_module("annotationlib").Format.STRING}
        return inspect.signature(function, **as_text)


def own_hints(kind: type) -> dict[str, Any]:
    """Of a class, without those of its bases."""
    if sys.version_info < (3, 14):
        return dict(vars(kind).get("__annotations__", {}))
    library = importlib.import_module("annotationlib")
    try:
        return dict(library.get_annotations(kind))
    except NameError:
        return dict(library.get_annotations(kind, format=library.Format.STRING))


class Shape:
    """A type of `--args`. A record's parts are named, and a choice's names have `values`."""

    def __init__(self, kind: str, parts: typing.Iterable[Shape] = (), label: str = "",
                 names: typing.Iterable[str] = (), values: typing.Iterable[object] = ()) -> None:
        self.kind, self.parts, self.label = kind, list(parts), label
        self.names, self.values = list(names), list(values)

    def __str__(self) -> str:
        names, parts = list(map(json.dumps, self.names)), list(map(str, self.parts))
        inside = map(":".join, zip(names, parts)) if names and parts else names or parts
        return f"{self.kind}[{','.join(inside)}]" if names or parts else self.kind

    def walk(self) -> list[Shape]:
        return [self, *[each for part in self.parts for each in part.walk()]]

    def labels(self) -> list[str]:
        """In the order of Argument::Labels."""
        return [each.label for kinds in (("record", "choice"), ("list", "set", "map"))
                for each in self.walk() if each.kind in kinds]


Variables = typing.Dict[Any, typing.Union[Shape, Unmakeable]]


def name_of(hint: Any) -> str:
    return hint.__name__ if isinstance(hint, type) else str(hint).replace("typing.", "")


def scope_of(owner: Any) -> Scope:
    """Of a class or a function, beneath its decorators."""
    while hasattr(owner, "func") and not isinstance(owner, type):
        owner = owner.func
    owner = inspect.unwrap(owner)
    module = sys.modules.get(getattr(owner, "__module__", ""))
    scope = Scope(getattr(owner, "__globals__", None) or getattr(module, "__dict__", {}))
    home = owner if isinstance(owner, type) else class_around(owner, scope)
    inner = vars(home).items() if home else ()
    scope.update({name: each for name, each in inner if isinstance(each, type)})
    scope.update({each.__name__: each for each in getattr(owner, "__type_params__", ())})
    return scope


def class_around(function: Any, scope: Scope) -> type | None:
    first, *rest = getattr(function, "__qualname__", "").split(".")
    home = scope.get(first) if rest else None
    for name in rest[:-1]:
        home = getattr(home, name, None)
    return home if isinstance(home, type) else None


def evaluate(text: str, scope: Scope) -> Any:
    try:
        tree: Any = ast.parse(text.strip(), mode="eval").body
        if isinstance(getattr(tree, "op", None), ast.BitOr):  # Which Python 3.9 cannot evaluate.
            return typing.Union[ast.unparse(tree.left), ast.unparse(tree.right)]
        return eval(text.strip(), {}, scope)
    except Exception:
        raise Unmakeable(text)


def any_of(shapes: list[Shape], is_optional: bool) -> Shape:
    distinct: dict[object, Shape] = {}
    while shapes:
        shape, *shapes = shapes
        if shape.kind in ("optional", "either"):
            shapes = shape.parts + shapes
            is_optional |= shape.kind == "optional"
        else:
            distinct.setdefault((str(shape), *shape.labels()), shape)
    if not distinct:
        raise Unmakeable("None")
    parts = list(distinct.values())
    shape = Shape("either", parts) if parts[1:] else parts[0]
    return Shape("optional", [shape]) if is_optional else shape


def hint_of_values(values: list[Any]) -> Any:
    """A hint that fits them all."""
    hints: list[Any] = []
    kind: Any
    for kind in dict.fromkeys(map(type, values)):
        alike: list[Any] = [value for value in values if value.__class__ is kind]
        if kind is dict:
            keys, items = ([each for value in alike for each in view(value)]
                           for view in (dict.keys, dict.values))
            hints.append(kind[hint_of_values(keys), hint_of_values(items)])
        elif kind in (list, set, frozenset, tuple):
            items = [item for value in alike for item in value]
            if kind is not tuple:
                hints.append(kind[hint_of_values(items)])
            elif len(set(map(len, alike))) == 1 and len(set(map(type, items))) > 1:
                hints.append(kind[tuple(hint_of_values(list(each)) for each in zip(*alike))])
            else:
                hints.append(kind[hint_of_values(items), ...])
        elif kind is not int or float not in map(type, values):
            hints.append(kind)
    return typing.Union[tuple(hints)] if hints else Any


class Hints:
    def __init__(self, function: Any) -> None:
        self.classes: dict[str, Any] = {}  # By their labels.
        self.has_guessed = False  # Whether a hint has left a part open, as `list` and `Any` do.
        self.within: list[object] = []
        self.scope = scope_of(function)
        try:
            every = list(signature_of(function).parameters.values())
        except (TypeError, ValueError):
            every = []
        self.parameters = [p for p in every if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        self.takes_no_more = bool(every) and all(p.kind != p.VAR_POSITIONAL for p in every)
        home = class_around(function, self.scope)
        if home and every and every[0].name == "self" and every[0].annotation is EMPTY:
            self.parameters[0] = every[0].replace(annotation=home)
        for parameter in self.parameters:  # So a class's label depends only on the function.
            with contextlib.suppress(Unmakeable):
                self.read(parameter.annotation, self.scope)
            self.read_values([parameter.default])

    def read_values(self, values: list[Any]) -> Shape | None:
        """A type that holds them all, if there is one."""
        try:
            return any_of([self.read(hint_of_values(values), self.scope)], False)
        except (Unmakeable, RecursionError, TypeError):
            return None

    def label(self, kind: type) -> str:
        label = kind.__name__ if kind.__name__.isidentifier() else "Class"
        while label in TAKEN_LABELS or self.classes.setdefault(label, kind) is not kind:
            label += "_"
        return label

    def read(self, hint: Any, scope: Scope) -> Shape:
        """Raises Unmakeable, with the part of the hint that is to blame."""
        if isinstance(hint, typing.ForwardRef):
            module = sys.modules.get(getattr(hint, "__forward_module__", None) or "")
            hint = hint.__forward_arg__
            if module:
                variables = {key: each for key, each in scope.items() if not isinstance(key, str)}
                scope = Scope({**vars(module), **variables})
        if isinstance(hint, (type, str)) and hint in self.within or len(self.within) > 60:
            raise Recursive(f"{name_of(hint)} (a recursive type)")
        self.within.append(hint)
        try:
            return self.dispatch(hint, scope)
        except Unmakeable:
            raise
        except Exception:  # A hint can be any object.
            raise Unmakeable(name_of(hint))
        finally:
            self.within.pop()

    def dispatch(self, hint: Any, scope: Scope) -> Shape:
        if isinstance(hint, str):
            hint = evaluate(hint, scope)
            return self.read(hint, scope)
        origin, arguments = typing.get_origin(hint) or hint, typing.get_args(hint)
        name = getattr(origin, "__name__", None) or getattr(origin, "_name", "")
        name = name if getattr(origin, "__module__", "") in STANDARD else ""
        if hint in (None, type(None)):
            return Shape("optional")  # Only a union can make a type of it.
        if hint is Any or hint is object:
            self.has_guessed = True
            return Shape("i64")
        if isinstance(hint, typing.TypeVar):
            if hint in scope:
                if isinstance(scope[hint], Unmakeable):
                    raise scope[hint]
                return typing.cast(Shape, scope[hint])
            return self.union(hint.__constraints__ or [hint.__bound__ or Any], scope)
        if isinstance(hint, dataclasses.InitVar):
            return self.read(hint.type, scope)
        if hasattr(hint, "__supertype__"):
            return self.read(hint.__supertype__, scope)
        if name in ("Annotated", "Final", "Required", "NotRequired", "ReadOnly"):
            return self.read(arguments[0], scope)
        if origin is typing.Union or origin is getattr(types, "UnionType", typing.Union):
            return self.union(arguments, scope)
        if name == "Literal":
            return self.literals(arguments)
        if origin in SCALARS:
            return Shape(SCALARS[origin])
        if name in CONCRETE:
            return self.read(CONCRETE[name], scope)
        if name in COLLECTIONS:
            return self.collection(name, arguments, scope)
        if isinstance(origin, enum.EnumMeta):
            return self.members(origin)
        variables = self.variables(hint, scope)
        if type(origin).__name__ == "TypeAliasType":
            return self.alias(origin, variables)
        if isinstance(origin, type) and hasattr(origin, "__total__"):
            return self.typed_dict(origin, self.lineage(origin, variables))
        marks = "__dataclass_fields__", "_field_defaults", "__attrs_attrs__", "__pydantic_fields__"
        if isinstance(origin, type) and any(hasattr(origin, mark) for mark in marks):
            return self.record(origin, self.lineage(origin, variables))
        raise Unmakeable(name_of(hint) + " (an undefined name)" * isinstance(hint, Unknown))

    def variables(self, hint: Any, scope: Scope) -> Variables:
        """Those of Box, for Box[str]. One that cannot be made matters only where it is used."""
        variables: Variables = {}
        for variable, argument in zip(getattr(typing.get_origin(hint), "__parameters__", ()),
                                      typing.get_args(hint)):
            try:
                variables[variable] = self.part(argument, scope)
            except Unmakeable as problem:
                variables[variable] = problem
        return variables

    def lineage(self, kind: type, variables: Variables) -> dict[type, Scope]:
        """The scopes of a class and of its bases, each with the variables that its heir binds."""
        scopes = {kind: Scope({**scope_of(kind), **variables})}
        for base in vars(kind).get("__orig_bases__", kind.__bases__):
            origin = typing.get_origin(base) or base
            if isinstance(origin, type) and origin.__module__ not in STANDARD:
                for each, scope in self.lineage(origin, self.variables(base, scopes[kind])).items():
                    scopes.setdefault(each, scope)
        return scopes

    def alias(self, alias: Any, variables: Variables) -> Shape:
        """Of a `type` statement."""
        home = Scope(getattr(sys.modules.get(alias.__module__), "__dict__", self.scope))
        try:
            value = alias.__value__
        except NameError:  # It uses a name that only type checkers see.
            again: Any = for_type_checkers(alias.__name__, home)
            value, variables = again.__value__, dict(zip(again.__parameters__, variables.values()))
        return self.read(value, Scope({**home, **variables}))

    def part(self, hint: Any, scope: Scope) -> Shape:
        """A hint that has to stand alone, inside another."""
        shape = any_of([self.read(hint, scope)], False)
        if any(each.label == "iter" for each in shape.walk()):  # To look at it would use it up.
            raise Unmakeable(name_of(hint))
        return shape

    def union(self, hints: typing.Sequence[Any], scope: Scope) -> Shape:
        """Those of the alternatives that can be made."""
        shapes, problems = [], []
        for hint in hints:
            try:
                shapes.append(self.read(hint, scope))
            except Recursive:
                raise
            except Unmakeable as problem:
                problems.append(problem)
        if problems and all(str(shape) == "optional" for shape in shapes):
            raise problems[0]
        return any_of(shapes, False)

    def collection(self, name: str, arguments: tuple[Any, ...], scope: Scope) -> Shape:
        if name == "tuple" and arguments and arguments[-1] is not ...:
            return Shape("tuple", [self.part(argument, scope) for argument in arguments])
        kind, label = COLLECTIONS[name]
        if name == "Counter":
            arguments = (*(arguments or [str]), int)
        hints = (arguments or (str, Any)) if kind == "map" else arguments[:1] or (Any,)
        return Shape(kind, [self.part(hint, scope) for hint in hints], label)

    def literals(self, values: tuple[Any, ...]) -> Shape:
        shapes = []
        for kind in dict.fromkeys(type(value) for value in values if value is not None):
            alike = [value for value in values if type(value) is kind]
            if kind is bool:
                shapes.append(Shape("bool" if alike[1:] else f"bool={json.dumps(alike[0])}"))
            elif issubclass(kind, enum.Enum):
                shapes.append(Shape("choice", (), self.label(kind), [v.name for v in alike], alike))
            else:
                label = {str: "", int: "int", bytes: "bytes"}[kind]
                names = [value.hex() if kind is bytes else str(value) for value in alike]
                shapes.append(Shape("choice", (), label, names, alike))
        return any_of(shapes, None in values)

    def members(self, kind: Any) -> Shape:
        names: dict[Any, str] = {}
        for name, member in kind.__members__.items():
            names.setdefault(member, name)
        if not names:
            raise Unmakeable(f"{kind.__name__} (which has no members)")
        if issubclass(kind, enum.Flag):
            flags = [member for member in names if bin(member.value).count("1") == 1]
            for count in range(len(flags) + 1) if len(flags) <= MOST_FLAGS else (0, len(flags)):
                for some in itertools.combinations(flags, count):
                    names.setdefault(kind(sum(flag.value for flag in some)),
                                     "|".join(names[flag] for flag in some) or "0")
            names = dict(sorted(names.items(), key=lambda entry: int(entry[0].value)))
        return Shape("choice", (), self.label(kind), names.values(), names)

    def record(self, kind: type, scopes: dict[type, Scope]) -> Shape:
        fields = {}
        for name, parameter in signature_of(kind).parameters.items():
            if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
                continue
            owner = next((base for base in kind.__mro__ if name in own_hints(base)), kind)
            hint = Any if parameter.annotation is EMPTY else parameter.annotation
            try:
                fields[name] = self.part(hint, scopes.get(owner) or scope_of(owner))
            except Recursive:
                raise
            except Unmakeable as problem:
                if parameter.default is EMPTY:
                    raise Unmakeable(f"{kind.__name__}, whose {name} is {problem}")
        if not fields:
            raise Unmakeable(f"{kind.__name__} (which has no fields to fill)")
        return Shape("record", fields.values(), self.label(kind), fields)

    def typed_dict(self, kind: Any, scopes: dict[type, Scope]) -> Shape:
        """Its label lists the keys that None stands for the absence of."""
        fields, label = {}, "dict"
        for name, hint in own_hints(kind).items():
            # It holds copies of the hints of its bases.
            scope = [scopes[base] for base in scopes if name in own_hints(base)][-1]
            # Python overlooks these two words in a hint that is a string.
            text = hint if isinstance(hint, str) else getattr(hint, "__forward_arg__", "")
            head = text.partition("[")[0].rpartition(".")[2]
            may_lack = head == "NotRequired" or (
                head != "Required" and name in kind.__optional_keys__)
            try:
                fields[name] = any_of([self.part(hint, scope)], may_lack)
                label += f" {name}?" * may_lack
            except Recursive:
                raise
            except Unmakeable as problem:
                if not may_lack:
                    raise Unmakeable(f"{kind.__name__}, whose {name} is {problem}")
        if not fields:
            raise Unmakeable(f"{kind.__name__} (which has no keys to fill)")
        return Shape("record", fields.values(), label, fields)
