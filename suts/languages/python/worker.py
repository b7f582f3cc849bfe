"""Hosts a Python function, and speaks the protocol of suts/isolation/wire.h.

Arguments: "file" or "module", which one, the function, and then "describe" and any known calls if
its signature is wanted, or else its types, as PythonTypes has them, unless it takes only numbers by
position. A worker restarts after every crash, so this imports little.
"""
from __future__ import annotations

import binascii
import mmap
import os
import struct
import sys

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

from setbve_calls import (MAX_TEXT_BYTES, NoFunction, Unloadable, load, outcome,
                          outcome_with_changes, standard, unshadowed, with_keywords)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

    Maker = Callable[[Any], Sequence[object]]

REQUEST_FILE, REPLY_FILE, SHARED_FILE = 3, 4, 5
ANSWERS_OFFSET, JSON_OFFSET = 4096 * 16 * 16, 20 << 20
TYPE_BOOL, TYPE_U64, TYPE_I128, TYPE_F32 = 0, 8, 9, 10
HERE = os.path.dirname(os.path.abspath(__file__))


def own(module: str) -> Any:
    """Imports a module that lies beside this one, once the subject has taken over the path."""
    def find() -> Any:
        sys.path.append(HERE)
        return __import__(module)
    return unshadowed(find)


def prepare(function: Any, types: str) -> tuple[Any, list[str], Maker | None]:
    """The function with all its arguments by position, their names, and a maker of them.

    Numbers need no maker.
    """
    trees, by_position = standard("json").loads(types)
    names = [tree[1] for tree in trees]
    make = None
    if any(tree[0] != "bool" and not tree[0][1:].isdigit() for tree in trees):
        makers = own("setbve_values").Makers(lambda: own("setbve_hints").Hints(function).classes)
        make = makers.of_input(trees)
    return with_keywords(function, names[by_position:]), names, make


def column(slots: memoryview, position: int, arity: int, kind: int) -> Sequence[object]:
    def half(code: Any, offset: int = 0) -> list[Any]:
        return list(slots.cast(code)[2 * position + offset::2 * arity].tolist())
    if kind == TYPE_BOOL:
        return [bool(value) for value in half("q")]
    if kind == TYPE_I128:
        return [high << 64 | low for low, high in zip(half("Q"), half("q", 1))]
    return half("d" if kind >= TYPE_F32 else "Q" if kind == TYPE_U64 else "q")


def inputs_of(request: bytes, shared: mmap.mmap) -> Any:
    count, arity, *kinds, json_bytes = struct.unpack("<IH2x16BI", request)
    if json_bytes:
        return standard("json").loads(shared[JSON_OFFSET:JSON_OFFSET + json_bytes])
    slots = memoryview(shared)[:16 * count * arity]
    return zip(*[column(slots, i, arity, kinds[i]) for i in range(arity)])


def serve(function: Any, answer: Callable[..., tuple[str | bytes, int]] = outcome) -> None:
    shared = mmap.mmap(SHARED_FILE, 0)
    write, header = shared.write, struct.Struct("<IB").pack
    while request := os.read(REQUEST_FILE, 28):
        shared.seek(ANSWERS_OFFSET)
        for arguments in inputs_of(request, shared):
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
    os.kill(os.getpid(), 0)  # Tells the SyscallMonitor, if there is one, that no more programs may start.


def start() -> tuple[Any, ...]:
    """Greets, and returns what to serve if the function loads."""
    prepare_to_load()
    _, form, container, name, *rest = sys.argv
    try:
        function = load(form, container, name)
    except Unloadable as problem:
        greet({"error": str(problem), **({"unfit": "1"} if type(problem) is NoFunction else {})})
        return ()
    if rest[:1] in ([], ["describe"]):
        greet(own("setbve_describe").describe(function, rest[1:]) if rest else {})
        return function, outcome
    function, names, make = prepare(function, *rest)
    greet({})
    if not make:
        return function, outcome
    maker = make
    return function, lambda _, values: outcome_with_changes(function, names, lambda: maker(values))


# Three frames lie under each call. More would move the edge of the recursion limit in baselines.
if __name__ == "__main__" and (subject := start()):
    serve(*subject)
