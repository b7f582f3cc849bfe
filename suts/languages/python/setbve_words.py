"""Tells the search the words that the code looks for, as suts/isolation/watcher.h describes."""
from __future__ import annotations

import os
import sys

from setbve_calls import standard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

MOST_WORDS, LONGEST_WORD = 2000, 64
MOST_LITERALS = 1500  # The rest is kept for what calls reveal.
MOST_HEARINGS = 24  # Of new words at one site. Beyond that, they are likely made from the input.
MOST_MEMBERS = 300
SAMPLES = 6
CATEGORIES = {"CATEGORY_DIGIT": "10", "CATEGORY_WORD": "a1", "CATEGORY_SPACE": " ",
              "CATEGORY_NOT_DIGIT": "a", "CATEGORY_NOT_WORD": "-", "CATEGORY_NOT_SPACE": "a"}


class Pattern(tuple):  # type: ignore[type-arg]
    """A regular expression's text and flags."""


def character_among(items: list[Any], turn: int) -> str:
    choices = "".join(chr(value) if str(kind) == "LITERAL" else CATEGORIES.get(str(value), "")
                      if str(kind) != "RANGE" else chr(min(value[0] + 1, value[1])) + chr(value[1])
                      for kind, value in items)
    if str(items[0][0]) == "NEGATE":
        choices = next((each for each in "a1 -" if each not in choices), "")
    return choices[turn % len(choices)] if choices else ""


def sample(nodes: Any, turn: int) -> str:
    """Text that a parsed regular expression is likely to match. Each turn takes other branches."""
    text = ""
    for code, value in nodes:
        kind = str(code)
        if kind == "LITERAL":
            text += chr(value)
        elif kind in ("ANY", "NOT_LITERAL"):
            text += "b" if value == ord("a") else "a"
        elif kind == "IN":
            text += character_among(value, turn)
        elif kind == "BRANCH":
            text += sample(value[1][turn % len(value[1])], turn // len(value[1]))
        elif kind in ("SUBPATTERN", "ATOMIC_GROUP"):
            text += sample(value[-1] if kind == "SUBPATTERN" else value, turn)
        elif kind.endswith("_REPEAT"):
            least, most, inner = value
            count = min(max(least, (1, 0, 1, 2)[turn % 4]), most, LONGEST_WORD + 1)
            text += (sample(inner, turn) * count)[:LONGEST_WORD + 1]
    return text


def pieces(nodes: Any) -> Iterator[str]:
    """Its runs of literal characters, and a sample of each alternative."""
    yield from "".join(chr(value) if str(code) == "LITERAL" else "\0"
                       for code, value in nodes).split("\0")
    for code, value in nodes:
        if str(code) == "BRANCH":
            for branch in value[1]:
                yield sample(branch, 0)
                yield from pieces(branch)
        elif str(code) == "SUBPATTERN" or str(code).endswith("_REPEAT"):
            yield from pieces(value[-1])
        elif str(code) == "IN":
            yield from (chr(item) for kind, item in value if str(kind) == "LITERAL")


def words_of_pattern(pattern: str | bytes, flags: int) -> list[str]:
    try:
        parser = standard("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
        nodes = parser.parse(pattern, flags)
        return [*[sample(nodes, turn) for turn in range(SAMPLES)], *pieces(nodes)]
    except Exception:  # The parser is private, and may change.
        return []


def as_given(word: str | bytes) -> str:
    """As it would stand in the repr of an input's JSON values, whatever its case."""
    return word.hex() if isinstance(word, bytes) else repr(word)[1:-1].casefold()


class Vocabulary:
    def __init__(self, site_file: int) -> None:
        self.file = site_file
        self.hearings: dict[int, int] = {}
        self.patterns: set[object] = set()
        # Earlier watchers of this subject have written to the same file.
        lines = os.pread(site_file, os.fstat(site_file).st_size, 0).split(b"\n")[:-1]
        self.told = {standard("json").loads(line[5:]) for line in lines if line[:5] == b"word\t"}

    def tell(self, words: Iterable[object], most: int = MOST_WORDS) -> bool:
        """Whether any of them was new."""
        lines = []
        for word in words:
            word = word.decode("latin-1") if type(word) is bytes else word
            if (type(word) is str and 0 < len(word) <= LONGEST_WORD and word not in self.told
                    and len(self.told) < most and word.encode(errors="ignore").decode() == word):
                self.told.add(word)
                lines.append(f"word\t{standard('json').dumps(word)}\n")
        return bool(lines and os.write(self.file, "".join(lines).encode()))

    def hear(self, operands: dict[int, list[Any]], given: object) -> None:
        """Takes what one call's conditions were about, by site, except for parts of its input."""
        own = ""
        for site, heard in operands.items():
            if self.hearings.get(site, 0) >= MOST_HEARINGS:
                continue
            words: list[Any] = []
            for each in heard:
                if type(each) is Pattern:
                    if each not in self.patterns and len(self.patterns) < MOST_WORDS:
                        self.patterns.add(each)
                        self.tell(words_of_pattern(*each))
                else:
                    words += [each] if type(each) in (str, bytes) else (
                        each if len(each) <= MOST_MEMBERS else ())
            words = [word for word in words if type(word) in (str, bytes) and word not in self.told]
            own = own or (repr(given).casefold() if words else "")
            if self.tell([word for word in words if as_given(word) not in own]):
                self.hearings[site] = self.hearings.get(site, 0) + 1
