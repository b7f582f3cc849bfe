"""Hosts a Python function, and speaks the protocol of suts/isolation/wire.h.

Arguments: "file" or "module", which one, the function, and then "describe" and any known calls if
its signature is wanted, or else its types, as PythonTypes has them, unless it takes only numbers by
position. Further functions may follow, as wire.h says. A worker restarts after every crash, so this
imports little.
"""
from __future__ import annotations

import binascii
import mmap
import os
import struct
import sys

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

from setbve_calls import (MAX_TEXT_BYTES, SORTS, NoFunction, Unloadable, error_outcome, load,
                          outcome, outcome_with_changes, sibling, standard, with_keywords)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator, Sequence

    Maker = Callable[[Any], Sequence[object]]
    Answer = Callable[[Any, Any], tuple[str | bytes, int]]
    Hosted = tuple[Any, Answer, Answer]  # A function, and how to get its text and its value.

WIRE_VERSION, NEXT_FUNCTION, RUN, VALUE = "1", "--and", 0x80, 8
REQUEST_FILE, REPLY_FILE, SHARED_FILE = 3, 4, 5
ANSWERS_OFFSET, CONTENTS_OFFSET = 4096 * 16 * 16, 20 << 20
TYPE_BOOL, TYPE_U64, TYPE_I128, TYPE_F32 = 0, 8, 9, 10


def prepare(function: Any, types: str) -> tuple[Any, list[str], Maker | None]:
    """The function with all its arguments by position, their names, and a maker of them.

    Numbers need no maker.
    """
    trees, by_position = standard("json").loads(types)
    names = [tree[1] for tree in trees]
    make = None
    if any(tree[0] != "bool" and not tree[0][1:].isdigit() for tree in trees):
        makers = sibling("setbve_values").Makers(
            lambda: sibling("setbve_hints").Hints(function).classes)
        make = makers.of_input(trees)
    return with_keywords(function, names[by_position:]), names, make


def column(slots: memoryview, position: int, arity: int, kind: int) -> Sequence[object]:
    def half(code: Any, offset: int = 0) -> list[Any]:
        return slots.cast(code)[2 * position + offset::2 * arity].tolist()
    if kind == TYPE_BOOL:
        return [bool(value) for value in half("q")]
    if kind == TYPE_I128:
        return [high << 64 | low for low, high in zip(half("Q"), half("q", 1))]
    return half("d" if kind >= TYPE_F32 else "Q" if kind == TYPE_U64 else "q")


class Answers:
    """Writes answers into the shared memory."""

    def __init__(self, shared: mmap.mmap) -> None:
        self.write, self.header = shared.write, struct.Struct("<IB").pack
        self.results_are_plain = True  # So far, none could change before it is shown.

    def put(self, text: str | bytes, sort: int) -> None:
        data = text.encode("utf-8", "surrogatepass") if isinstance(text, str) else text
        size = len(data)
        if size > MAX_TEXT_BYTES and sort != VALUE:
            data = b"%s%08x" % (data[:MAX_TEXT_BYTES], binascii.crc32(data))
        self.write(self.header(size, sort) + data)
        self.write(b"\1")

    def put_run(self, results: list[Any], kind: type) -> bool:
        """False if these results, which are all of one plain type, cannot share an answer."""
        try:
            texts = results if kind is str else list(map(repr, results))
        except ValueError:  # An integer with too many digits.
            return False
        data = "\0".join(texts).encode("utf-8", "surrogatepass")
        if data.count(0) >= len(texts) or max(map(len, texts)) > MAX_TEXT_BYTES // 4:
            return False
        self.write(self.header(len(data), RUN + SORTS[kind]) + data)
        self.write(b"\1")
        return True

    def put_held(self, function: Any, columns: list[Any]) -> Iterator[Sequence[object]]:
        """Calls the function with no Python code in between, which would take longer than it does.

        Yields, each in its turn, the inputs that must be called again and answered singly.
        """
        calls, done = map(function, *columns), 0
        while done < len(columns[0]) and self.results_are_plain:
            results: list[object] = []
            failure = None
            try:
                results.extend(calls)
            except RecursionError:
                pass  # The limit is reached sooner here than in a single call.
            except BaseException as error:
                failure = error_outcome(error)
            kinds = set(map(type, results))
            if not kinds <= SORTS.keys():
                self.results_are_plain = False
                break
            if len(kinds) != 1 or not self.put_run(results, kinds.pop()):
                for result in results:
                    self.put(*outcome(lambda: result, ()))
            done += len(results) + 1
            if failure:
                self.put(*failure)
            elif done <= len(columns[0]):  # A StopIteration also ends up here.
                yield [values[done - 1] for values in columns]
        yield from zip(*[values[done:] for values in columns])


def serve(*hosted: Hosted) -> None:
    shared = mmap.mmap(SHARED_FILE, 0)
    answers = Answers(shared)
    put = answers.put
    while request := os.read(REQUEST_FILE, 32):
        count, arity, may_hold, *kinds, json_bytes, number, wants_value = struct.unpack(
            "<IHH16BIHH", request)
        function, answer = hosted[number][0], hosted[number][2 if wants_value else 1]
        shared.seek(ANSWERS_OFFSET)
        if json_bytes:
            inputs = standard("json").loads(shared[CONTENTS_OFFSET:CONTENTS_OFFSET + json_bytes])
        else:
            slots = memoryview(shared)[:16 * count * arity]
            columns = [column(slots, i, arity, kinds[i]) for i in range(arity)]
            inputs = answers.put_held(function, columns) if may_hold else zip(*columns)
        for arguments in inputs:
            text, sort = answer(function, arguments)
            put(text, sort)
        os.write(REPLY_FILE, b"!")


def greet(facts: dict[str, str]) -> None:
    lines = (f"{key} {' '.join(value.split(chr(10)))}\n" for key, value in
             {"wire": WIRE_VERSION, **facts}.items())
    os.write(REPLY_FILE, "".join(lines).encode("utf-8", "replace") + b"\0")


def prepare_to_load() -> None:
    if os.environ.get("PYTHONHASHSEED") != "0":  # The user's own setting has replaced ours.
        os.execve(sys.executable, [sys.executable, *sys.argv], dict(os.environ, PYTHONHASHSEED="0"))
    # Tells the SyscallMonitor, if there is one, that no more programs may start.
    os.kill(os.getpid(), 0)


def hosted(subject: Any, types: list[str]) -> Hosted:
    function, names, make = prepare(subject, *types) if types else (subject, [], None)
    maker: Maker = make or tuple

    def text(_: object, values: Any) -> tuple[str, int]:
        return outcome_with_changes(function, names, lambda: maker(values))

    def value(_: object, values: Any) -> Any:
        return sibling("setbve_trees").value_outcome(function, lambda: maker(values), subject)
    if make:
        return function, text, value
    return function, outcome, value


def start() -> list[Hosted]:
    """Greets, and returns what to serve if the functions load."""
    prepare_to_load()
    commands = "\0".join([sys.executable, *sys.argv]).split(f"\0{NEXT_FUNCTION}\0")
    functions = []
    for _, _, form, container, name, *rest in [command.split("\0") for command in commands]:
        try:
            function = load(form, container, name)
        except Unloadable as problem:
            unfit = {"unfit": "1"} if type(problem) is NoFunction else {}
            greet({"error": str(problem), **unfit})
            return []
        if rest[:1] == ["describe"]:
            greet(sibling("setbve_describe").describe(function, rest[1:]))
            return [hosted(function, [])]
        functions.append(hosted(function, rest))
    greet({"can_hold": "1"} if all(each[1] is outcome for each in functions) else {})
    return functions


# Three frames lie under each call. More would move the edge of the recursion limit in baselines.
if __name__ == "__main__" and (subject := start()):
    serve(*subject)
