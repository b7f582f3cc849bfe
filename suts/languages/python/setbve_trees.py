"""The outcome of a call as a value, in the JSON of suts/subject/result.h."""
from __future__ import annotations

import itertools
import os
import sys
import types

from setbve_calls import (FAULT, LIBRARY, MAX_ITEMS, error_outcome, file_of, first_items,
                          is_own_class, is_own_file, own_text, standard)
from setbve_objects import is_record, state_of, without_ids

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

VALUE = 8  # The sort of such an answer.
MAX_DEPTH = 16
MAX_BYTES = 1 << 18
BYTES_PER_PART = 24
MAX_INT_BITS = 14_000  # Python refuses to print a longer one.
HERE = os.path.dirname(os.path.abspath(__file__)) + os.sep


def well_formed(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode()


class TreeMaker:
    def __init__(self) -> None:
        self.room = MAX_BYTES
        self.within: list[int] = []

    def fits(self, size: int) -> bool:
        is_small = size <= self.room
        self.room -= size * is_small
        return is_small

    def tree(self, value: Any) -> object:
        if value is None or type(value) is bool:
            return value
        tree = None
        if id(value) not in self.within and len(self.within) < MAX_DEPTH:
            self.within.append(id(value))
            tree = self.scalar(value) if type(value) in (
                int, float, str, bytes, bytearray, memoryview) else self.compound(value)
            self.within.pop()
        return {"opaque": type(value).__name__} if tree is None else tree

    def scalar(self, value: Any) -> object:
        if isinstance(value, float):
            return {"float": repr(value)}
        if isinstance(value, int):
            bits = value.bit_length()
            return {"int": str(value)} if bits < MAX_INT_BITS and self.fits(bits // 24) else None
        if not self.fits(len(value)):
            return None
        return well_formed(value) if isinstance(value, str) else {"bytes": value.hex()}

    def compound(self, value: Any) -> object:
        kind: Any = type(value)
        if hasattr(kind, "__anext__"):
            value = standard("asyncio").run(first_items(value))
        elif hasattr(kind, "__next__"):
            value = list(itertools.islice(value, MAX_ITEMS))
        is_sequence = isinstance(value, (list, tuple, standard("collections").deque))
        if hasattr(kind, "_fields") or not (
                is_sequence or isinstance(value, (dict, set, frozenset))):
            return self.record(value)
        if not self.fits(BYTES_PER_PART * len(value)):
            return None
        if isinstance(value, dict):
            entries = [[self.tree(key), self.tree(item)] for key, item in value.items()]
            is_ordered = isinstance(value, standard("collections").OrderedDict)
            return {"map": entries if is_ordered else sorted(entries, key=repr)}
        items = [self.tree(item) for item in value]
        return items if is_sequence else {"set": sorted(items, key=repr)}

    def record(self, value: Any) -> object:
        kind: Any = type(value)
        fields: dict[str, object]
        if hasattr(kind, "__members__"):
            fields = {"name": value.name, "value": value.value}
        elif is_own_class(kind) or is_record(kind):
            fields = state_of(value)
            for base in int, float, bytes:
                if isinstance(value, base):
                    fields["value"] = base(value)
            if isinstance(value, str):
                fields["value"] = str.__str__(value)
        elif kind.__eq__ is object.__eq__ or callable(value):
            return None  # Such as a function, a lock or a file.
        else:  # A library's fields are its own business: Decimal and date have none to see.
            text = value.isoformat() if hasattr(kind, "isoformat") else own_text(value, str)
            fields = {"text": without_ids(text, value)}
        if not self.fits(BYTES_PER_PART * (1 + len(fields))):
            return None
        return {"class": kind.__name__,
                "fields": [[str(name), self.tree(field)] for name, field in fields.items()]}


def place_of(error: BaseException, function: object) -> dict[str, object]:
    """The innermost line of the user's code. That includes the subject's package, if installed."""
    top = sys.modules.get(str(getattr(function, "__module__", "")).partition(".")[0])
    home = [*[os.path.join(folder, "") for folder in getattr(top, "__path__", ())], file_of(top)]
    place: dict[str, object] = {}
    step = error.__traceback__
    while step:
        code = step.tb_frame.f_code
        file = code.co_filename
        is_subjects = file.startswith(tuple(filter(None, home))) and (
            "-packages" in file or not file.startswith(LIBRARY))
        if (is_own_file(file) or is_subjects) and not file.startswith(HERE):
            raises = code.co_code[step.tb_lasti] == standard("opcode").opmap["RAISE_VARARGS"]
            # `assert` is compiled to the same instruction.
            asserts = type(error) is AssertionError and "AssertionError" not in code.co_names
            place = {"file": well_formed(os.path.abspath(file)), "line": step.tb_lineno,
                     "raised": raises and not asserts and not step.tb_next}
        step = step.tb_next
    return place


def value_outcome(function: Callable[..., object], make: Callable[[], Sequence[object]],
                  subject: object) -> tuple[str, int]:
    """Calls `function`, which is `subject` or wraps it. A fault has only its text."""
    answer: dict[str, object]
    try:
        value = function(*make())
        if isinstance(value, types.CoroutineType):
            value = standard("asyncio").run(value)
        answer = {"result": TreeMaker().tree(value)}
    except BaseException as error:
        text, sort = error_outcome(error)
        if sort == FAULT:
            return text, sort
        kind, message = well_formed(text[:-1]).split("(", 1)
        facts: dict[str, object] = {"type": kind, "message": message[:MAX_BYTES // 4]}
        answer = {"error": {**facts, **place_of(error, subject)}}
    return standard("json").dumps(answer, ensure_ascii=False, separators=(",", ":")), VALUE
