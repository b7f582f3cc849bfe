"""Makes arguments from the JSON of values/json.h. PythonLiteral writes the same values as source.

A type is its name, its field's name, its label and its parts.
"""
from __future__ import annotations

import struct

from setbve_calls import standard, standard_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

    Maker = Callable[[Any], Any]


def as_it_is(value: object) -> object:
    return value


def member(kind: Any, name: str) -> object:
    """An enum's member, or flags such as "R|W" and "0"."""
    if name in kind.__members__:
        return kind[name]
    return kind(sum(kind[flag].value for flag in name.split("|") if flag != "0"))


class Makers:
    def __init__(self, find_classes: Callable[[], dict[str, Any]]) -> None:
        self.find_classes = find_classes  # Slow, and most functions do without.
        self.classes: dict[str, Any] = {}

    def named(self, label: str) -> Any:
        self.classes = self.classes or self.find_classes()
        return self.classes[label]

    def scalar(self, kind: str, label: str) -> Maker:
        if kind == "choice" and label not in ("", "int", "bytes"):
            members = self.named(label)
            return lambda name: member(members, name)
        if kind == "f32":
            return lambda number: struct.unpack("f", struct.pack("f", float(number)))[0]
        if kind in ("date", "datetime"):
            return getattr(standard("datetime"), kind).fromisoformat  # type: ignore[no-any-return]
        if kind == "decimal":
            return standard("decimal").Decimal  # type: ignore[no-any-return]
        makers: dict[str, Maker] = {"f64": float, "bytes": bytes.fromhex, "int": int}
        return makers.get(label or kind, as_it_is)

    def record(self, label: str, fields: dict[str, Maker]) -> Maker:
        if label and label.partition(" ")[0] != "dict":
            kind = self.named(label)
            return lambda given: kind(**{name: make(given[name]) for name, make in fields.items()})
        may_lack = {name for name in fields if f" {name}?" in label}
        return lambda given: {name: make(given[name]) for name, make in fields.items()
                              if given[name] is not None or name not in may_lack}

    def of(self, tree: Sequence[Any], is_key: bool = False) -> Maker:
        """A key, or an item of a set, has to be hashable."""
        kind, _, label, parts = tree
        if not parts:
            return self.scalar(kind, label)
        if kind == "map":
            key, item = self.of(parts[0][3][0], True), self.of(parts[0][3][1])
            mapping = standard_names()[label] if label else as_it_is
            return lambda entries: mapping({key(k): item(v) for k, v in entries})
        makers = [self.of(part, kind == "set" or is_key and kind != "record") for part in parts]
        first = makers[0]
        if kind == "record":
            return self.record(label, {part[1]: make for part, make in zip(parts, makers)})
        if kind == "tuple":
            return lambda items: tuple([make(item) for make, item in zip(makers, items)])
        if kind == "optional":
            return lambda value: None if value is None else first(value)
        if kind == "either":
            return lambda one: [makers[int(which)](value) for which, value in one.items()][0]
        plain = (list, tuple)[is_key] if kind == "list" else (set, frozenset)[is_key]
        collect = standard_names()[label] if label else plain
        return lambda items: collect(list(map(first, items)))

    def of_input(self, trees: Sequence[Any]) -> Callable[[Sequence[object]], list[object]]:
        makers = list(map(self.of, trees))
        return lambda values: [make(value) for make, value in zip(makers, values)]
