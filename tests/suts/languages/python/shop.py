"""Subjects with every kind of hint."""
from __future__ import annotations

import enum
import functools
import itertools
import os
import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import (TYPE_CHECKING, Annotated, Callable, Generic, Iterator, Literal, Mapping,
                    NamedTuple, NewType, Optional, Required, Sequence, TypedDict, TypeVar, Union)

if TYPE_CHECKING:
    from database import Connection

Sku = NewType("Sku", str)
Text = TypeVar("Text", str, bytes)
T = TypeVar("T")
Prices = dict[Sku, Decimal]
Json = Union[int, list["Json"]]


class Unit(enum.Enum):
    KG = "kg"
    LB = "lb"


class Access(enum.IntFlag):
    READ = 1
    WRITE = 2


@dataclass
class Order:
    qty: int
    unit: Unit
    tags: set[str] = field(default_factory=set)
    log: Callable[[str], None] = field(default=print, repr=False)

    def __post_init__(self):
        if self.qty < 0:
            raise ValueError("negative")

    def weighs(self, limit: int):
        return self.qty > limit

    @classmethod
    def of(cls, unit: Unit) -> Order:
        return cls(1, unit)

    @staticmethod
    def is_due(day: date):
        return day.month == 2 and day.day == 29


@dataclass
class Box(Generic[T]):
    item: T


@dataclass
class Node:
    next: Optional[Node] = None


class Point(NamedTuple):
    x: int
    y: float


class Options(TypedDict, total=False):
    width: int
    title: Required[str]


def scalars(a: bytes, b: Decimal, c: date, d: datetime, e: Annotated[Sku, "id"], f: Text,
            g: int | None, h: str | os.PathLike):
    return a, b, c, d, e, f, g, h


def collections(a: tuple[int, ...], b: frozenset[str], c: Prices, d: Sequence[tuple[bool, str]],
                e: Mapping[tuple[int, ...], set[int]], f: Iterator[int], g: Counter[str]):
    return repr((a, b, c, d, e, list(f), g))


def records(a: Order, b: Point, c: Options, d: Box[Access], e: Literal["x y", 7, None]):
    return a, b, c, d, e


@functools.lru_cache
def wrapped(unit: Unit, note="", places=2, *, exact: bool):
    return unit.value, note, places, exact


def push(items: list[int], item: int):
    items.append(item)
    if item > 9:
        raise OverflowError(item)
    return "full" if len(items) > 2 else None


def restock(order: Order):
    order.qty += 1


def endless(word: str):
    return itertools.repeat(word) if word else [[0] * 10**5] * 10**5


def connect(n: int, db: Connection): ...
def walk(node: Node): ...
def dump(data: Json): ...


def notify(n: int, send: Callable[[int], None] = print, db: Connection = None):
    return n > 3


def seconds(text, scale=1):
    """
    >>> seconds("1h 30m")
    5400
    >>> seconds(text="77m", scale=2)
    9240
    """
    if text.startswith("forever") or text.upper() in {"never".upper(): 0}:
        return -1
    if not re.fullmatch(r"(\d+[hm] ?)+|noon-\d\d", text):
        raise ValueError("no such duration")
    return 1


def checksum(data, shape):
    """
    >>> checksum(b"\\x00a", (1, "a"))
    """
    return data, shape
