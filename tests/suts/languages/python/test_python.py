"""How Python functions are loaded, and how their results become text."""

import os
import py_compile
import sys
from pathlib import Path

import pytest


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def test_python_types_and_results(setbve):
    write("f.py", """
class Plain:
    def __init__(self): self.a = {"y", "x"}
def f(n: int, x: "float", b: bool = False, text="unused"):
    print("chatter")
    if n == 1: raise KeyError(object())
    return [n, x, b, None, Plain()]
async def later(n): return n
""")
    assert setbve("call", "f.py:f", input="-5 nan true\n1 0 0").stdout.splitlines() == [
        "[-5, nan, True, None, Plain({'a': {'x', 'y'}})]", "KeyError(<object object at 0x…>)"]
    assert setbve("call", "py:f:later", "--args", "i128", -2**127).stdout == f"{-2**127}\n"
    assert setbve("call", "py:builtins:hex", "--args", "u64", 2**47 - 1).stdout[:4] == "0x7f"


LEAP = "import calendar\ndef f(n: int): return calendar.isleap(n)"


@pytest.mark.parametrize("file, files", [
    ("shop/price.py", {"shop/__init__.py": "from .price import f", "shop/rate.py": "YES = True",
                       "shop/price.py": "from .rate import YES\ndef f(n: int): return YES"}),
    ("shop/dates.py", {"shop/__init__.py": "", "shop/calendar.py": "", "shop/dates.py": LEAP}),
    ("shop/calendar.py", {"shop/__init__.py": "", "shop/calendar.py": LEAP}),
    ("shop/__init__.py", {"shop/__init__.py": "from .dates import f", "shop/dates.py": LEAP}),
    ("src/shop/a/b.py", {"src/shop/a/b.py": "from ..dates import f", "src/shop/dates.py": LEAP}),
    ("src/shop/a.py", {"src/shop/__init__.py": "", "src/shop/a.py": "from shop.dates import f",
                       "src/shop/dates.py": LEAP}),
    ("bin/a-1.2.py", {"bin/a-1.2.py": "from struct import f", "bin/struct.py": LEAP}),
    ("a.py", {"a.py": "import token\nasync def f(n: int): return token.YES",
              "token.py": "YES = True", "inspect.py": "", "select.py": ""}),
    ("time.py", {"time.py": LEAP}),
])
def test_a_file_loads_as_python_would_load_it(setbve, file, files):
    for name, text in files.items():
        write(name, text)
    assert setbve("call", file + ":f", 2024).stdout == "True\n"
    assert not list(Path().rglob("__pycache__"))


@pytest.mark.parametrize("subject", ["shop/price.py:f", "py:shop.price:f"])
def test_stale_bytecode_is_not_used(setbve, subject):
    write("shop/__init__.py", "from . import price")
    write("shop/price.py", "from .rate import RATE\ndef f(n: int): return RATE")
    py_compile.compile(write("shop/rate.py", "RATE = 1"))
    compiled = os.stat("shop/rate.py")
    os.utime(write("shop/rate.py", "RATE = 2"), ns=(compiled.st_atime_ns, compiled.st_mtime_ns))
    assert setbve("call", subject, 0, "--python", sys.executable).stdout == "2\n"


RESULTS = """
import collections, dataclasses, functools
class Base: __slots__ = ("__hidden", "unset")
class Slotted(Base):
    __slots__ = "shown"
    def __init__(self, n): self.shown, self._Base__hidden = 0, n
@dataclasses.dataclass
class Box: item: object
async def stream(n): yield n
def loop(n):
    items = [n]
    items.append(items)
    return items
def fail(n): raise ValueError(10 ** 5000 + n)
def total(n): return 0 if n <= 0 else n + total(n - 1)
def f(n: int): return %s
"""


def texts(setbve, expression, *inputs):
    write("f.py", RESULTS % expression)
    return setbve("call", "f.py:f", "--python", sys.executable,
                  input="\n".join(map(str, inputs))).stdout.splitlines()


@pytest.mark.parametrize("expression, start", [
    ("Slotted(n)", "Slotted({'_Base__hidden': 1, 'shown': 0})"), ("stream(n)", "[1]"),
    ("{0: stream(n)}", "{0: [1]}"), ("loop(n)", "[1, ...]"), ("memoryview(bytes([n]))", "memory"),
    ("functools.reduce(lambda a, _: [a], range(900), n)", "[" * 900 + "1]"),
    ("10 ** 5000 + n", "1000"), ("[10 ** 5000 + n]", "[1000"), ("fail(n)", "ValueError(1000"),
    ("Box(10 ** 5000 + n)", "Box(item=1000"), ("numpy.eye(99)[n + 40:].ravel()[:2000]", "array("),
    ("Box(numpy.eye(1, 2000, 900 + n))", "Box(item=array("),
    ("Box(Slotted(n))", "Box({'item': Slotted("), ("collections.deque([Slotted(n)])", "deque(["),
], ids=lambda text: text[:20])
def test_a_change_in_a_result_shows(setbve, expression, start):
    if "numpy" in expression:
        pytest.importorskip("numpy")
    one, two = texts(setbve, expression.replace("numpy", "__import__('numpy')"), 1, 2)
    assert one.startswith(start) and one != two


def test_the_hash_seed_is_fixed(setbve, monkeypatch):
    usual = texts(setbve, "hash('a')", 0)
    monkeypatch.setenv("PYTHONHASHSEED", "random")
    assert texts(setbve, "hash('a')", 0) == usual


def test_the_edge_of_recursion_stays_where_baselines_have_it(setbve):
    deepest, too_deep = texts(setbve, "total(n)", 995, 996)
    assert deepest == "495510" and too_deep.startswith("RecursionError(")
