"""Hosts a Python function, and speaks the protocol of suts/isolation/wire.h.

Arguments: the path of render.py, "file" or "module", which one, the function, and "describe" if
its signature is wanted. A worker restarts after every crash, so this imports little.
"""
from __future__ import annotations

import binascii
import importlib
import mmap
import os
import struct
import sys
import types

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

REQUEST_FILE, REPLY_FILE, SHARED_FILE = 3, 4, 5
ANSWERS_OFFSET = 4096 * 16 * 16
MAX_TEXT_BYTES = 4096
STRING, NUMBER, BOOL, NONE, OTHER, ERROR, FAULT = range(7)
TYPE_BOOL, TYPE_U64, TYPE_I128, TYPE_F32 = 0, 8, 9, 10
HINTS = {"int": "i64", "float": "f64", "bool": "bool"}


class Unloadable(Exception):
    pass


def run_file(path: str, name: str, package: str = "") -> types.ModuleType:
    """From the source, since cached bytecode can miss an edit made within a second."""
    module = types.ModuleType(name)
    module.__file__, module.__package__ = path, package
    sys.modules.setdefault(name, module)
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec", dont_inherit=True), vars(module))
    return module


def load_file(path: str) -> types.ModuleType:
    path = os.path.abspath(path)
    root = os.path.dirname(path)
    packages: list[str] = []
    sys.path.insert(0, root)
    while os.path.exists(os.path.join(root, "__init__.py")) and root != "/":
        root, package = os.path.split(root)
        packages.insert(0, package)
    sys.path.insert(1, root)
    stem = os.path.splitext(os.path.basename(path))[0]
    return run_file(path, ".".join([*packages, stem]), ".".join(packages))


def load(form: str, container: str, name: str) -> Any:
    sys.path[0] = os.getcwd()
    try:
        target: Any = load_file(container) if form == "file" else importlib.import_module(container)
    except ModuleNotFoundError as error:
        raise Unloadable(f"{sys.executable} has no module '{error.name}'; install it, "
                         "or choose another interpreter with --python")
    except BaseException as error:
        raise Unloadable(f"loading it raised {type(error).__name__}: {error}")
    for part in name.split("."):
        target = getattr(target, part, None)
    if not callable(target):
        raise Unloadable(f"'{container}' has no function '{name}'; check the name")
    return target


def describe(function: Any) -> dict[str, str]:
    """Its parameters, as ScriptSubject in language.h reads them."""
    import inspect
    import itertools
    import re

    def hint(parameter: inspect.Parameter) -> str:
        if parameter.annotation is parameter.empty:
            return ""
        text = getattr(parameter.annotation, "__name__", "")
        text = text if text in HINTS else str(parameter.annotation)
        choices = re.split(r"\s*[|,]\s*", re.sub(r"^(typing\.)?(Optional|Union)\[|\]$", "", text))
        return next((HINTS[choice] for choice in choices if choice in HINTS), "?")

    def default(parameter: inspect.Parameter) -> str:
        if parameter.default is parameter.empty:
            return ""
        return str(parameter.default) if type(parameter.default) in (bool, int, float) else "?"

    try:
        every = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        every = []
    parameters = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    hints, defaults = list(map(hint, parameters)), list(map(default, parameters))
    explored = list(itertools.takewhile(lambda text: text not in ("", "?"), hints))
    return {"names": ",".join(p.name for p in parameters),
            "types": ",".join(explored) if all(defaults[len(explored):]) else "",
            "hints": ",".join(hints), "defaults": ",".join(defaults),
            "keywords": " ".join(p.name for p in every if p.kind == p.KEYWORD_ONLY),
            "interpreter": sys.executable}


def column(slots: memoryview, position: int, arity: int, kind: int) -> Sequence[object]:
    def half(code: Any, offset: int = 0) -> list[Any]:
        return list(slots.cast(code)[2 * position + offset::2 * arity].tolist())
    if kind == TYPE_BOOL:
        return [bool(value) for value in half("q")]
    if kind == TYPE_I128:
        return [high << 64 | low for low, high in zip(half("Q"), half("q", 1))]
    return half("d" if kind >= TYPE_F32 else "Q" if kind == TYPE_U64 else "q")


def result_text(value: Any, render: Callable[[object], str]) -> tuple[str, int]:
    if isinstance(value, types.CoroutineType):
        value = importlib.import_module("asyncio").run(value)
    sort = {str: STRING, int: NUMBER, float: NUMBER, bool: BOOL, type(None): NONE}.get(type(value))
    try:
        return (render(value), OTHER) if sort is None else (str(value), sort)
    except ValueError:
        if sort != NUMBER:
            raise
        # Python refuses to print so long an integer. The text is cut anyway, so its start will do.
        dropped = int(value.bit_length() * 0.30103) - MAX_TEXT_BYTES - 100
        return "-" * (value < 0) + str(abs(value) // 10**dropped) + "0" * dropped, NUMBER


def error_text(error: BaseException) -> tuple[str, int]:
    if isinstance(error, MemoryError):
        return "OutOfMemory()", FAULT
    if isinstance(error, SystemExit):
        status = error.code if isinstance(error.code, int) else int(bool(error.code))
        return f"Exit({status})", FAULT
    try:
        return f"{type(error).__name__}({error})", ERROR
    except Exception:
        return f"{type(error).__name__}()", ERROR


def serve(function: Callable[..., object], render: Callable[[object], str]) -> None:
    shared = mmap.mmap(SHARED_FILE, 0)
    write, header = shared.write, struct.Struct("<IB").pack
    while request := os.read(REQUEST_FILE, 24):
        count, arity, *kinds = struct.unpack("<II16B", request)
        slots = memoryview(shared)[:16 * count * arity]
        shared.seek(ANSWERS_OFFSET)
        for arguments in zip(*[column(slots, i, arity, kinds[i]) for i in range(arity)]):
            try:
                value = function(*arguments)
                text, sort = (value, STRING) if type(value) is str else result_text(value, render)
            except BaseException as error:
                text, sort = error_text(error)
            data = text.encode("utf-8", "surrogatepass")
            size = len(data)
            if size > MAX_TEXT_BYTES:
                data = b"%s%08x" % (data[:MAX_TEXT_BYTES], binascii.crc32(data))
            write(header(size, sort) + data)
            write(b"\1")
        os.write(REPLY_FILE, b"!")


def greet(facts: dict[str, str]) -> None:
    lines = (f"{key} {' '.join(value.split(chr(10)))}\n" for key, value in facts.items())
    os.write(REPLY_FILE, "".join(lines).encode("utf-8", "replace") + b"\0")


def main() -> None:
    _, render_path, form, container, name, *wants_description = sys.argv
    sys.argv = [container]
    render = run_file(render_path, "setbve_render").render
    try:
        function = load(form, container, name)
    except Unloadable as problem:
        return greet({"error": str(problem)})
    greet(describe(function) if wants_description else {})
    serve(function, render)


if __name__ == "__main__":
    main()
