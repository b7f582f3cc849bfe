# What the text of an object leaves out. An object of the user's own class keeps its own text, and
# then has a note of the fields that this hides, as in `$1 ‹with cents=199›`.
#
# A field is hidden if a copy with a slightly different value in it has the same text, and is not
# equal. So a text that tells everything has no note. An exported test may hold a copy of this file.
import functools
import gc
import itertools
import types

from setbve_calls import (IMMUTABLE, Abridger, fields_of, is_generated, is_own_class, note,
                          own_text, standard)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

PATTERNS = standard("re")
# Where Linux puts objects, in decimal or in hexadecimal, or the hash that Python makes of that.
LIKE_AN_ID = PATTERNS.compile(
    r"(?<!\d)(?<!0x)\d{13,15}(?!\d)|(?:0x|\b)0*[5-9a-fA-F][\da-fA-F]{11}\b")
MASKED_BY_SETBVE = PATTERNS.compile(r"(?<= at 0x)[\da-fA-F]+")
CACHE_NAME = PATTERNS.compile(r"cache|memo(?!ry|$)|^_+hash", PATTERNS.IGNORECASE)
MAX_OBJECTS = 1000  # Whose ids are looked for in a text.
MAX_COPIES = 24  # For one field.
MAX_DEPTH = 4  # Of the change in a copy.
MAX_NOTE_PARTS = 300


def ids_within(value: object) -> "set[int]":
    ids, pending = {id(value), object.__hash__(value)}, [value]
    for holder in itertools.islice(pending, MAX_OBJECTS):
        for part in gc.get_referents(holder):
            is_code = isinstance(part, (type, types.FunctionType, types.ModuleType))
            if not is_code and type(part) not in IMMUTABLE and id(part) not in ids:
                ids |= {id(part), object.__hash__(part)}
                pending.append(part)
    return ids


def without_ids(text: str, value: object) -> str:
    if not LIKE_AN_ID.search(text):
        return text
    ids = ids_within(value)

    def mask(match: "Any") -> str:
        word: str = match[0]
        is_id = int(word, 16) in ids or word.isdigit() and int(word) in ids
        return "‹id›" if is_id and not text.endswith(" at ", 0, match.start()) else word
    return str(LIKE_AN_ID.sub(mask, text))


@functools.lru_cache(256)
def lazy_names(kind: "Any") -> "set[str]":
    """The fields that are filled in when a property or the object's text is first asked for."""
    names = set()
    for name, member in [entry for base in kind.__mro__ for entry in vars(base).items()]:
        if "cached" in type(member).__name__.lower():
            names.add(name)
        reader = member if name in ("__repr__", "__str__", "__hash__") else (
            member.fget if isinstance(member, property) else None)
        if isinstance(reader, types.FunctionType) and not is_generated(reader):
            names |= {step.argval for step in standard("dis").get_instructions(reader)
                      if step.opname == "STORE_ATTR"}
    return names


def state_of(value: "Any") -> "dict[str, Any]":
    """Its fields, without those that only remember what can be worked out."""
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value))
    kind: "Any" = type(value)
    if kind is standard("collections").deque:
        return {"items": list(value)}
    lazy = lazy_names(kind)
    return {name: field for name, field in fields_of(value).items()
            if name not in lazy and not CACHE_NAME.search(str(name))}


def copy_with(value: "Any", name: str, field: "Any") -> "Any":
    kind: "Any" = type(value)
    if isinstance(value, tuple):
        return tuple.__new__(kind, {**state_of(value), name: field}.values())
    if kind is standard("collections").deque:
        return kind(field, value.maxlen)
    copy = kind() if kind is types.SimpleNamespace else object.__new__(kind)
    lazy = lazy_names(kind)
    for key, old in fields_of(value).items():
        if key not in lazy:
            object.__setattr__(copy, key, field if key == name else old)
        elif "cached" not in type(getattr(kind, key, None)).__name__.lower():
            object.__setattr__(copy, key, None)
    return copy


def is_record(kind: "Any") -> bool:
    """Whether its text is known to be made of the texts of its fields."""
    return kind.__str__ is object.__str__ and is_generated(kind.__repr__) or kind in (
        types.SimpleNamespace, standard("collections").deque)


@functools.lru_cache(256)
def can_be_copied(kind: "Any") -> bool:
    """A library's text is trusted. A copy must not close what its original has opened."""
    return not hasattr(kind, "__del__") and (is_record(kind) or all(
        is_own_class(base) for base in kind.__mro__[:-1]
        if "__repr__" in vars(base) or "__str__" in vars(base)))


def scalar_neighbours(value: "Any") -> "list[object]":
    kind = type(value)
    if kind is bool:
        return [not value]
    if kind is int:  # Its sign stays, or a loop over its digits might never end.
        return [value + 1, value - 1] if abs(value) > 1 else [2 * value or 1]
    if kind is float:
        return [value * (1 + 2**-52) + 5e-324] if value - value == 0 else []
    if kind is str or kind is bytes:
        return [value + ("x" if kind is str else b"x")]
    if hasattr(kind, "__members__"):
        return [member for member in kind if member is not value][:1]
    if kind.__module__ == "datetime" and hasattr(kind, "__add__"):
        return [value + kind.resolution]
    if kind.__module__ in ("decimal", "fractions"):
        return [value + (value or kind(1)) / 10**12]
    return []


def neighbours(value: "Any", is_shown: bool, depth: int) -> "Iterator[object]":
    """Copies with one small change. `is_shown` spares the changes that its repr is sure to show."""
    kind: "Any" = type(value)
    if depth > MAX_DEPTH or value is None:
        return
    if kind in (list, tuple, set, frozenset):
        items = list(value) if kind in (list, tuple) else sorted(value, key=repr)
        for last in neighbours(items[-1], is_shown, depth + 1) if items else ():
            yield kind([*items[:-1], last])
    elif isinstance(value, dict):
        for key in list(value)[-1:]:
            for last in neighbours(value[key], is_shown, depth + 1):
                copy = value.copy()
                copy[key] = last
                yield copy
    elif kind not in IMMUTABLE and can_be_copied(kind) and (is_own_class(kind) or is_record(kind)):
        for name, field in state_of(value).items():
            for other in neighbours(field, is_shown and shows(kind, name), depth + 1):
                yield copy_with(value, name, other)
    elif not is_shown:
        yield from scalar_neighbours(value)


@functools.lru_cache(1024)
def shows(kind: "Any", name: str) -> bool:
    fields = getattr(kind, "__dataclass_fields__", {})
    return is_record(kind) and (name not in fields or fields[name].repr)


@functools.lru_cache(256)
def shows_all(kind: "Any") -> bool:
    fields = getattr(kind, "__dataclass_fields__", {})
    return is_record(kind) and all(field.repr for field in fields.values())


def is_hidden(value: "Any", name: str, field: "Any", text: str,
              show: "Callable[[object], str]") -> bool:
    def steady(text: str) -> str:
        return str(MASKED_BY_SETBVE.sub("", text)) if " at 0x" in text else text

    kind: "Any" = type(value)
    is_shown = shows(kind, name)
    if is_shown and type(field) in IMMUTABLE:
        return False
    try:
        is_plain = type(field) in (int, str) or type(field).__module__ in ("decimal", "datetime")
        if is_plain and len(str(field)) > 1 and str(field) in text:
            return False
        for other in itertools.islice(neighbours(field, is_shown, 1), MAX_COPIES):
            copy = copy_with(value, name, other)
            if steady(without_ids(show(copy), copy)) == steady(text) and not copy == value:
                return True
    except Exception:
        pass  # Its text depends on the field, if another value spoils it.
    return False


class FieldPrinter(Abridger):
    """Shows the user's objects by their fields, and runs none of their code."""

    def compound(self, value: "Any") -> str:
        kind: "Any" = type(value)
        if isinstance(value, (dict, set, frozenset, list)) or kind is tuple:
            return super().compound(value)
        if hasattr(kind, "__members__"):
            return f"{kind.__name__}.{value.name}"
        if is_own_class(kind) or is_record(kind):
            return f"{kind.__name__}({', '.join(self.each(state_of(value).items(), self.field))})"
        return str(kind.__name__) if kind.__eq__ is object.__eq__ else own_text(value, repr)


def print_fields(fields: "dict[str, object]") -> str:
    printer = FieldPrinter(MAX_NOTE_PARTS)
    return ", ".join(printer.each(fields.items(), printer.field))


def note_of_unlisted(value: "Any") -> str:
    """The data in a dataclass that counts for its equality, and is not in its text."""
    state = state_of(value)
    hidden = {field.name: state[field.name] for field in standard("dataclasses").fields(value)
              if field.compare and not field.repr and field.name in state
              and list(itertools.islice(neighbours(state[field.name], False, 1), 1))}
    return note("with", print_fields(hidden)) if hidden else ""


def full_text(value: object, text: str, show: "Callable[[object], str]") -> str:
    """`text` is what `show` has made of the value."""
    kind: "Any" = type(value)
    fields = value if isinstance(value, tuple) else getattr(value, "__dict__", {"": ()}).values()
    if shows_all(kind) and IMMUTABLE.issuperset(map(type, fields)):
        return text  # The usual record, which must stay quick.
    text = without_ids(text, value)
    if not can_be_copied(kind):
        return text
    hidden = {name: field for name, field in state_of(value).items()
              if is_hidden(value, name, field, text, show)}
    return text + note("with", print_fields(hidden)) if hidden else text
