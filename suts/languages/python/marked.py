"""Hosts the marked copy of a Python function, as suts/isolation/marks.h describes.

Its first argument is a file with the marked texts, and the others are those of worker.py.
"""
from __future__ import annotations

import builtins
import json
import mmap
import os
import sys
from importlib.machinery import SourceFileLoader
from types import CodeType

if getattr(sys.flags, "safe_path", False):  # PYTHONSAFEPATH leaves out this script's folder.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
from worker import prepare_to_load, serve, start

MARK_FILE = 6


def install(texts: dict[str, str]) -> None:
    marks = mmap.mmap(MARK_FILE, 0)
    plain_code = SourceFileLoader.get_code

    def mark(number: int) -> None:
        marks[number] = 1

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        text = texts.get(os.path.realpath(loader.path))
        if text is None:
            return plain_code(loader, name)
        code: CodeType = compile(text, loader.path, "exec", dont_inherit=True)
        return code

    vars(builtins)["__setbve_mark__"] = mark
    setattr(SourceFileLoader, "get_code", get_code)


if __name__ == "__main__":
    prepare_to_load()
    del sys.modules["worker"]  # The user may have one too.
    with open(sys.argv.pop(1), "rb") as file:
        install(json.load(file))
    if subject := start():
        serve(*subject)
