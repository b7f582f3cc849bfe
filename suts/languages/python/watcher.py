"""Hosts a watched copy of a Python function, as suts/isolation/watcher.h describes.

It takes the arguments of worker.py. The subject is imported unchanged, and then the functions of a
file get instrumented code in place of their own. The user's files come first, and any other waits
until a call is seen to run it, so a big import costs no more here than in a plain worker.
"""
from __future__ import annotations

import binascii
import gc
import marshal
import os
import struct
import sys
from types import CodeType, CoroutineType, FrameType, FunctionType

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

import setbve_probes
from setbve_calls import LIBRARY, NUMBER, Unloadable, file_of, load, outcome, unshadowed
from setbve_probes import overheard, passages, turns
from setbve_rewrite import rewrite
from setbve_words import MOST_LITERALS, Vocabulary
from worker import greet, prepare, prepare_to_load, serve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Sequence

SITE_FILE = 6
MOST_PASSAGES = 256
HERE, HOME = os.path.dirname(os.path.abspath(__file__)) + os.sep, os.getcwd() + os.sep
BYTES_AT_ONCE = 100_000  # Of source. Rewriting much more could make a call seem to hang.
MOST_BYTES = 250_000  # Of any file but the subject's.
SCOUTED_CALLS, SCOUTING_PERIOD = 100, 8  # Tracing is slow, so later calls are only sampled.
# Their conditions follow clocks and caches, and not the arguments.
MACHINERY = tuple(LIBRARY + name for name in (
    "asyncio/ concurrent/ importlib/ logging/ re/ sre_ _weakrefset. abc. contextlib. enum. "
    "functools. inspect. linecache. queue. selectors. signal. socket. threading. traceback. "
    "typing. warnings. weakref.").split())

pack = struct.Struct("<IId").pack


def source_file(function: Any) -> str:
    """Where a callable is written, beneath its decorators."""
    found = ""
    for _ in range(20):
        if code := getattr(function, "__code__", None):
            found = code.co_filename
        inner = [getattr(function, name, None) for name in ("__wrapped__", "func", "pyfunc")]
        if not found:
            inner += ([function.__init__, function.__new__]  # type: ignore[misc]
                      if isinstance(function, type) else [type(function).__call__])
        function = next((each for each in inner if hasattr(each, "__code__")), inner[0])
        if function is None:
            break
    return found


def cached_rewrite(path: str, is_own: bool) -> Any:
    """As `rewrite`. A watcher restarts after each crash, and there is one for each thread."""
    with open(path, "rb") as file:
        source = file.read()
    full = os.path.abspath(path)
    shown = full[len(HOME):] if full.startswith(HOME) else full
    key = path, " ".join(shown.split("\t")).replace("\n", " "), is_own
    stamp = source, key, sys.version, sys.flags.optimize
    cache = f"{HERE}{binascii.crc32(ascii(stamp[1:]).encode()):08x}.watched"
    try:
        with open(cache, "rb") as file:
            old_stamp, result = marshal.loads(file.read())
        if old_stamp == stamp:
            return result
    except (OSError, EOFError, ValueError):
        pass
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 5000))  # A long row of `elif` is a deep tree.
    try:
        result = unshadowed(lambda: rewrite(source, *key))
    finally:
        sys.setrecursionlimit(limit)
    try:
        with open(draft := f"{cache}.{os.getpid()}", "wb") as output:
            marshal.dump((stamp, result), output)
        os.replace(draft, cache)
    except OSError:
        pass
    return result


def run(function: Any, arguments: Sequence[object]) -> None:
    """Makes the call, but spares itself the text of the outcome."""
    try:
        value = function(*arguments)
        kind = type(value)
        if kind is CoroutineType or hasattr(kind, "__next__") or hasattr(kind, "__anext__"):
            outcome(lambda: value, ())
    except BaseException:
        pass


def most_telling() -> list[tuple[int, int, float]]:
    """The passages that fit: the user's own before a library's, and early turns before late."""
    counts: dict[int, int] = {}
    ranks = []
    for index, (site, _, _) in enumerate(passages):
        counts[site] = counts.get(site, 0) + 1
        ranks.append((~site & 1, counts[site], index))
    return [passages[i] for i in sorted(rank[2] for rank in sorted(ranks)[:MOST_PASSAGES])]


class Watcher:
    def __init__(self, function: Any, module: str, takes_text: bool) -> None:
        self.vocabulary = Vocabulary(SITE_FILE) if takes_text else None
        self.settled: set[str] = set()  # Files that are instrumented, or never will be.
        self.undescribed: dict[int, str] = {}
        self.described: set[int] = set()
        self.memos: list[Any] = []
        self.quiet_calls = 0
        path = source_file(function)
        if not os.path.isfile(path):
            raise Unloadable("it has no source")
        package = (module or str(getattr(function, "__module__", ""))).partition(".")[0]
        folders = getattr(sys.modules.get(package), "__path__", ())
        is_first = os.fstat(SITE_FILE).st_size == 0
        self.own = (path, *[os.path.join(folder, "") for folder in folders])
        try:
            self.swap({path: self.rewritten(path)})
        except Exception as error:
            raise Unloadable(f"{path} cannot be instrumented: {type(error).__name__}: {error}")
        self.instrument(filter(self.is_own, map(file_of, list(sys.modules.values()))))
        if is_first:
            own = [line for site, line in self.undescribed.items() if site & 1]
            os.write(SITE_FILE, "".join(own).encode(errors="replace"))

    def is_own(self, path: str) -> bool:
        return path.startswith(self.own) or not (
            path.startswith(LIBRARY) or "/site-packages/" in path or "/dist-packages/" in path)

    def rewritten(self, path: str) -> dict[CodeType, CodeType]:
        self.settled.add(path)
        codes: dict[CodeType, CodeType]
        codes, sites, words = cached_rewrite(path, self.is_own(path))
        if self.vocabulary:
            self.vocabulary.tell(words, MOST_LITERALS)
        self.undescribed.update(sites)
        return codes

    def swap(self, files: dict[str, dict[CodeType, CodeType]]) -> None:
        memo = getattr(sys.modules.get("_functools"), "_lru_cache_wrapper", None)
        for each in gc.get_objects():
            if type(each) is FunctionType and each.__code__.co_filename in files:
                each.__code__ = files[each.__code__.co_filename].get(each.__code__, each.__code__)
            elif type(each) is memo and (code := getattr(each.__wrapped__, "__code__", None)):
                if code.co_argcount and code.co_filename in files and self.is_own(code.co_filename):
                    self.memos.append(each)

    def instrument(self, paths: Iterable[str]) -> None:
        """Takes on as many of these files as is quick. One that fails is left as it is."""
        files, room = {}, BYTES_AT_ONCE
        for path in paths:
            if room <= 0 or path in self.settled:
                continue
            self.settled.add(path)
            if not path.endswith(".py") or path.startswith((HERE, *MACHINERY)):
                continue
            try:
                if (size := os.path.getsize(path)) <= MOST_BYTES:
                    room -= size
                    files[path] = self.rewritten(path)
            except Exception:
                pass
        if files:
            self.swap(files)

    def scout(self, function: Any, arguments: Sequence[object]) -> list[str]:
        """Makes the call, and returns the unsettled files that it ran."""
        seen: dict[str, None] = {}

        def trace(frame: FrameType, event: str, value: object) -> None:
            seen[frame.f_code.co_filename] = None

        self.reset()
        sys.settrace(trace)
        run(function, arguments)
        sys.settrace(None)
        return [path for path in seen if path not in self.settled]

    def reset(self) -> None:
        for memo in self.memos:  # A remembered result would pass no conditions.
            memo.cache_clear()
        passages.clear()
        turns.clear()
        overheard.clear()

    def answer(self, function: Any, arguments: Sequence[object]) -> tuple[bytes, int]:
        self.quiet_calls += 1
        if self.quiet_calls > SCOUTED_CALLS and self.quiet_calls % SCOUTING_PERIOD:
            self.reset()
            run(function, arguments)
        elif self.scout(function, arguments):
            self.instrument(self.scout(function, arguments))  # Now without what it only imported.
            self.quiet_calls = 0
            self.reset()
            run(function, arguments)
        if not self.described.issuperset(turns):
            for site in turns.keys() - self.described:
                os.write(SITE_FILE, self.undescribed.pop(site).encode(errors="replace"))
                self.described.add(site)
        if self.vocabulary:
            self.vocabulary.hear(overheard, arguments)
        kept = passages[:] if len(passages) <= MOST_PASSAGES else most_telling()
        return b"".join([pack(*passage) for passage in kept]), NUMBER


def main() -> None:
    prepare_to_load()
    del sys.modules["worker"]  # The user may have one too.
    _, form, container, name, *types = sys.argv
    try:
        function = load(form, container, name)
        setbve_probes.install()
        watcher = Watcher(function, container if form == "module" else "",
                          any('["str",' in each or '["bytes",' in each for each in types))
    except Unloadable as problem:
        return greet({"error": str(problem)})
    function, _, make = prepare(function, *types) if types else (function, [], None)
    greet({})
    call = (lambda *values: function(*make(values))) if make else function
    serve((call, watcher.answer, watcher.answer))


if __name__ == "__main__":
    main()
