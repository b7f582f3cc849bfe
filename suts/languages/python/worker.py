"""Hosts a Python function, and speaks the protocol of suts/isolation/wire.h.

Arguments: "file" or "module", which one, the function, and "describe" if its signature is wanted.
A worker restarts after every crash, so this imports little.
"""
from __future__ import annotations

import binascii
import mmap
import os
import struct
import sys

from setbve_calls import MAX_TEXT_BYTES, Unloadable, load, outcome, unshadowed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

REQUEST_FILE, REPLY_FILE, SHARED_FILE = 3, 4, 5
ANSWERS_OFFSET = 4096 * 16 * 16
TYPE_BOOL, TYPE_U64, TYPE_I128, TYPE_F32 = 0, 8, 9, 10
HINTS = {"int": "i64", "float": "f64", "bool": "bool"}


def describe(function: Any) -> dict[str, str]:
    """Its parameters, as ScriptSubject in language.h reads them."""
    import inspect
    import json
    import re

    def hint(parameter: inspect.Parameter) -> str:
        if parameter.annotation is parameter.empty:
            return ""
        text = getattr(parameter.annotation, "__name__", "")
        text = text if text in HINTS else str(parameter.annotation)
        choices = re.split(r"\s*[|,]\s*", re.sub(r"^(typing\.)?(Optional|Union)\[|\]$", "", text))
        return next((HINTS[choice] for choice in choices if choice in HINTS), "?")

    def facts(parameter: inspect.Parameter) -> dict[str, object]:
        known: dict[str, object] = {"name": parameter.name}
        if text := hint(parameter):
            known.update({"unusable": str(parameter.annotation)} if text == "?" else {"type": text})
        if parameter.default is not parameter.empty:
            is_number = type(parameter.default) in (bool, int) or (
                type(parameter.default) is float and abs(parameter.default) < float("inf"))
            known["default"] = json.dumps(parameter.default) if is_number else ""
        return known

    try:
        every = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        every = []
    parameters = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return {"parameters": json.dumps(list(map(facts, parameters))), "interpreter": sys.executable}


def column(slots: memoryview, position: int, arity: int, kind: int) -> Sequence[object]:
    def half(code: Any, offset: int = 0) -> list[Any]:
        return list(slots.cast(code)[2 * position + offset::2 * arity].tolist())
    if kind == TYPE_BOOL:
        return [bool(value) for value in half("q")]
    if kind == TYPE_I128:
        return [high << 64 | low for low, high in zip(half("Q"), half("q", 1))]
    return half("d" if kind >= TYPE_F32 else "Q" if kind == TYPE_U64 else "q")


def serve(function: Any, answer: Callable[..., tuple[str | bytes, int]] = outcome) -> None:
    shared = mmap.mmap(SHARED_FILE, 0)
    write, header = shared.write, struct.Struct("<IB").pack
    while request := os.read(REQUEST_FILE, 28):
        count, arity, *kinds, _ = struct.unpack("<II16BI", request)
        slots = memoryview(shared)[:16 * count * arity]
        shared.seek(ANSWERS_OFFSET)
        for arguments in zip(*[column(slots, i, arity, kinds[i]) for i in range(arity)]):
            text, sort = answer(function, arguments)
            data = text.encode("utf-8", "surrogatepass") if isinstance(text, str) else text
            size = len(data)
            if size > MAX_TEXT_BYTES:
                data = b"%s%08x" % (data[:MAX_TEXT_BYTES], binascii.crc32(data))
            write(header(size, sort) + data)
            write(b"\1")
        os.write(REPLY_FILE, b"!")


def greet(facts: dict[str, str]) -> None:
    lines = (f"{key} {' '.join(value.split(chr(10)))}\n" for key, value in facts.items())
    os.write(REPLY_FILE, "".join(lines).encode("utf-8", "replace") + b"\0")


def prepare_to_load() -> None:
    if os.environ.get("PYTHONHASHSEED") != "0":  # The user's own setting has replaced ours.
        os.execve(sys.executable, [sys.executable, *sys.argv], dict(os.environ, PYTHONHASHSEED="0"))
    os.kill(os.getpid(), 0)  # Tells the Warden, if there is one, that no more programs may start.


def start() -> Any:
    """Greets, and returns the function if it loads."""
    prepare_to_load()
    _, form, container, name, *wants_description = sys.argv
    try:
        function = load(form, container, name)
    except Unloadable as problem:
        return greet({"error": str(problem)})
    greet(unshadowed(lambda: describe(function)) if wants_description else {})
    return function


# Three frames lie under each call. More would move the edge of the recursion limit in baselines.
if __name__ == "__main__" and (subject := start()) is not None:
    serve(subject)
