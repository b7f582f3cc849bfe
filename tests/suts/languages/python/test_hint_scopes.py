"""Hints whose names only type checkers see, and the variables that a class's heir binds."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

MODELS = """
from dataclasses import dataclass
from typing import TYPE_CHECKING
if TYPE_CHECKING:
    from decimal import Decimal as Money
    Code = bytes
@dataclass
class Order:
    price: "Money"
"""
GUARDED = """
import typing
if typing.TYPE_CHECKING:
    import absent
    import datetime as dt
    from collections.abc import Sequence
    from .models import Code, Order
    Names = Sequence[str]
    Key: typing.TypeAlias = "Names | bool"
"""
GUARDED_TYPES = "key:either[list[str],bool],order:record[price:decimal[2]],code:bytes,day:date"
FUNCTION = "def f(key: Key, order: Order, code: Code, day: dt.date, x: absent.X = None): return 1\n"


def signature(setbve, source, python=sys.executable):
    Path("shop").mkdir()
    for name, text in {"__init__": "", "models": MODELS, "a": source}.items():
        Path(f"shop/{name}.py").write_text(text)
    setbve("run", "shop/a.py:f", "--pairs", 100, "--threads", 1, "--python", python)
    setbve("report", "f.setbve", "-o", "f.html")
    return re.search(r'"signature":"([^"]*)"', Path("f.html").read_text())[1]


@pytest.fixture
def lazy_python():
    python = os.environ.get("SETBVE_PYTHON_3_14") or shutil.which("python3.14")
    if not python:
        pytest.skip("it needs python3.14 on the path, or in SETBVE_PYTHON_3_14")
    return python


def test_imports_and_aliases_under_type_checking_are_followed(setbve):
    source = "from __future__ import annotations" + GUARDED + FUNCTION
    assert signature(setbve, source) == GUARDED_TYPES


def test_hints_that_are_evaluated_late_may_use_them_too(setbve, lazy_python):
    assert signature(setbve, GUARDED + FUNCTION, lazy_python) == GUARDED_TYPES


def test_so_may_those_of_classes_and_of_type_statements(setbve, lazy_python):
    source = GUARDED + """
import dataclasses
type Rows[T] = Sequence[T]
@dataclasses.dataclass
class Box[T]:
    item: T
    code: Code
class Words(Box[str]): pass
class Pair(typing.NamedTuple):
    names: Names
class Form(typing.TypedDict):
    code: typing.NotRequired[Code]
def f(rows: Rows[bool], box: Words, pair: Pair, form: Form): return 1
"""
    assert signature(setbve, source, lazy_python) == (
        "rows:list[bool],box:record[item:str,code:bytes],pair:record[names:list[str]],"
        "form:record[code:optional[bytes]]")


@pytest.mark.parametrize("start", ["", "from __future__ import annotations"])
def test_an_heir_binds_the_variables_of_its_bases(setbve, start):
    source = start + """
from dataclasses import dataclass
from typing import Callable, Generic, TypedDict, TypeVar
T, U = TypeVar("T"), TypeVar("U")
@dataclass
class Box(Generic[T, U]):
    item: T
@dataclass
class Crate(Box[list[T], Callable], Generic[T]):
    tag: T
class Words(Crate[str]): pass
class Plain(Words): pass
class Form(TypedDict, Generic[T]):
    value: T
class Switch(Form[bool]):
    size: int
def f(box: Plain, form: Switch): return 1
"""
    assert signature(setbve, source) == (
        "box:record[item:list[str],tag:str],form:record[value:bool,size:i64]")
