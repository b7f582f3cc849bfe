"""A diff accounts for each changed line, however the change reaches a function."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from projects import BUDGET, commit, diff, edit, git, lines, write

REGISTRY = """RULES = []
def rule(function):
    RULES.append(function)
    return function
@rule
def _bulk(n):
    return n > 100
def applies(n: int):
    return [each(n) for each in RULES]
"""
DISPATCH = """from functools import singledispatch
@singledispatch
def _fee(x):
    return 0
@_fee.register
def _(x: int):
    return x + 100
def fee(n: int):
    return _fee(n)
"""
TEMPLATE = """#include <algorithm>
struct Box { int size; };
static bool operator<(Box a, Box b) { return a.size < b.size; }
template <typename T> T twice(T x) { return scale(x); }
static Box scale(Box box) { return {box.size % 1000 * 2}; }
int f(int n) { return std::max(twice(Box{n}), Box{7}).size; }
"""
# The files, the edit, and the line that it is on.
DIFFERENCES = {
    "template text": ({"a.js": "exports.label = (n) => `${n} items`;"}, "items", "EUR", "a.js:1"),
    "optional chain": ({"a.js": "exports.f = (n) => {\n  const o = n > 5 ? {a: null} : {a: {}};\n"
                                "  return o?.a?.b;\n};"}, "a?.b", "a.b", "a.js:3"),
    "decorator": ({"a.py": REGISTRY}, "100", "101", "a.py:7"),
    "dispatch": ({"a.py": DISPATCH}, "100", "101", "a.py:7"),
    "fallback import": ({"slow.py": "X = 5\n", "a.py": "try:\n    from _fast import X\n"
                         "except ImportError:\n    from slow import X\n"
                         "def f(n: int): return n > X\n"}, "5", "6", "slow.py:1"),
    "computed name": ({"b.py": "X = 5\n", "a.py": "import importlib\ndef f(n: int):\n"
                       "    return n > vars(importlib.import_module(chr(98)))[chr(88)]\n"},
                      "5", "6", "b.py:1"),
    "table filled on loading": ({"a.py": "def _square(i): return i * i\nT = []\n"
                                 "for i in range(5): T.append(_square(i))\n"
                                 "def f(n: int): return T[n % 5]\n"}, "i * i", "i + i", "a.py:1"),
    "helper of a template": ({"a.cc": TEMPLATE}, "* 2", "* 3", "a.cc:5"),
    "operator": ({"a.cc": TEMPLATE}, "a.size < b", "a.size > b", "a.cc:3"),
    "header": ({"limit.h": "#define LIMIT 5\n", "a.c": '#include "limit.h"\n'
                "int f(int n) { return n > LIMIT; }\n"}, "5", "6", "limit.h:1"),
    "data file": ({"rates.json": '{\n"limit": 5\n}\n', "a.py": "import json\n"
                   "R = json.load(open('rates.json'))\ndef f(n: int): return n > R['limit']\n"},
                  "5", "6", "rates.json:2"),
    "default": ({"a.py": "def f(n: int, k: int = 5): return n > k\n"}, "5", "6", "a.py:1"),
    "only default": ({"a.py": "def f(n: int = 5): return n\n"}, "5", "6", "a.py:1"),
    "default by name": ({"a.ts": "const K = 5;\n"
                         "export const f = (n: number, k: number = K) => n > k;\n"},
                        "5", "6", "a.ts:1"),
    "default in a header": ({"a.h": "constexpr int kLimit = 5;\nbool f(int n, int k = kLimit);\n",
                             "a.cc": '#include "a.h"\nbool f(int n, int k) { return n > k; }\n'},
                            "5", "6", "a.h:1"),
    "module": ({"a.mjs": "import {K} from './k.mjs';\nexport const f = (n) => n > K;\n",
                "k.mjs": "export const K = 5;\n"}, "5", "6", "k.mjs:1"),
}


@pytest.mark.parametrize("kind", DIFFERENCES)
def test_a_change_is_found_however_it_arrives(setbve, kind):
    files, old, new, place = DIFFERENCES[kind]
    commit(files)
    edit(place.split(":")[0], old, new)
    # Blind search finds these, and watching C or C++ would cost two more builds.
    assert lines(diff(setbve, "differs", "--black-box")) == {place: "differs"}


SHOP = """import hashlib
RARE = 7
def price(n: int):
    if hashlib.md5(str(n).encode()).hexdigest() == "0" * 32:
        return RARE
    if n < 0:
        raise ValueError("negative")
    total = n * 2
    return total
class Cart:
    def total(self):
        return 1
"""


def test_says_of_each_line_whether_it_ran_and_why_not(setbve):
    commit({"shop.py": SHOP})
    for old, new in ("= 7", "= 8"), ("negative", "below zero"), ("n * 2", "n + n"), ("n 1", "n 2"):
        edit("shop.py", old, new)
    result = diff(setbve, "incomplete", "--junit=j.xml", "--markdown=m.md")
    assert lines(result) == {"shop.py:2": "not_run", "shop.py:7": "same", "shop.py:8": "same",
                             "shop.py:12": "not_run"}
    first, ran, last = result["changes"]
    assert "uses it" in first["reason"] and "needs an instance" in last["reason"]
    assert ran["calls"] > 0 == first["calls"] and ran["reason"] is None
    assert "2 of 4 changed lines" in ElementTree.parse("j.xml").find(".//failure").get("message")
    assert Path("m.md").read_text().startswith("## setbve diff: incomplete")

    text = setbve("diff", "--since=HEAD", *BUDGET).stdout  # Only the flag makes it fail.
    assert text.startswith("Changed lines\n  shop.py:2 ") and "no difference" not in text.lower()
    assert "Verdict: incomplete" in text
    assert "Verdict: incomplete" in setbve("summary", ".setbve-diff").stdout
    # One function answers only for the code that it uses.
    assert lines(diff(setbve, "incomplete", "shop.py:price")) == {
        "shop.py:2": "not_run", "shop.py:7": "same", "shop.py:8": "same"}
    assert "incomplete" in setbve("summary", "price-diff.setbve").stdout


@pytest.mark.parametrize("old, new, verdict, expected", [
    ("    total = n * 2\n    return total", "    return n * 2", "same",
     {"shop.py:8": "same", "shop.py:-9": "same"}),
    ("    total = n * 2\n", "    total = n * 2\n    total = 0 if n != n else total\n", "incomplete",
     {"shop.py:9": "not_run"}),
    ("        return RARE\n", "        pass\n", "incomplete", {"shop.py:5": "not_run"}),
    ("class Cart", "def added(n: int):\n    return n and 5\nclass Cart", "same", {})])
def test_deleted_lines_operands_and_added_functions(setbve, old, new, verdict, expected):
    commit({"shop.py": SHOP})
    edit("shop.py", old, new)
    assert lines(diff(setbve, verdict)) == expected


def test_tests_and_prose_do_not_count(setbve):
    commit({"shop.py": SHOP, "tests/test_shop.py": "x = 1\n", "README.md": "a\n", ".ci.yml": "a\n"})
    write({"tests/test_shop.py": "x = 2\n", "README.md": "b\n", ".ci.yml": "b\n"})
    result = diff(setbve, "same", "--junit=j.xml", budget=["--time=1h"])
    assert result["changes"] == result["functions"] == []
    assert ElementTree.parse("j.xml").find(".//testcase") is not None


@pytest.mark.parametrize("files, moves", [
    ({"a.py": "def f(n: int): return n > 5\n"},
     {"a.py": "", "b.py": "def f(n: int): return n > 6\n"}),
    ({"limits.py": "X = 5\n", "a.py": "from limits import X\ndef f(n: int): return n > X\n"},
     {"limits.py": None, "limits/__init__.py": "X = 6\n"})])
def test_code_that_has_moved_is_compared(setbve, files, moves):
    commit(files)
    write(moves)
    assert [each["input"] for each in diff(setbve, "differs")["differences"]] == [["6"]]


def test_a_submodule_that_has_moved_is_compared(setbve, tmp_path_factory, monkeypatch):
    library = tmp_path_factory.mktemp("library")
    with monkeypatch.context() as there:
        there.chdir(library)
        commit({"limits.py": "X = 5\n"})
        commit({"limits.py": "X = 6\n"})
    commit({"a.py": "from lib.limits import X\ndef f(n: int): return n > X\n"})
    git("submodule", "add", str(library), "lib")
    git("commit", "-qm", "submodule")
    git("-C", "lib", "checkout", "-q", "HEAD~1")
    assert lines(diff(setbve, "differs")) == {"lib/limits.py:1": "differs"}


@pytest.mark.parametrize("name, text, flaw", [
    ("a.py", "def f(n: int): return n\n", "import nosuch\n"),
    ("a.py", "def f(n: int): return n\n", "def broken(:\n"),
    ("a.py", "class A:\n    def f(self): return 1\n", "X = oops\n"),
    ("a.py", "class_size = 1\n", "X = oops\n"),
    ("a.js", "exports.f = (n) => n;\n", "oops(;\n"),
    ("a.c", "int f(int n) { return n; }\n", "int x = oops;\n")])
def test_a_version_that_no_longer_loads_is_a_difference(setbve, name, text, flaw):
    commit({name: text})
    write({name: text + flaw})
    for arguments in [[]] + [[f"{name}:f"]] * ("class" not in text):
        result = diff(setbve, "differs", *arguments)
        assert [(d["change"], d["input"]) for d in result["differences"]] == [("now_fails", None)]
        assert set(lines(result).values()) == {"differs"}


@pytest.mark.parametrize("name, text, old, new", [
    ("a.py", "class A:\n    def t(self): return 1\nclass B(A):\n    pass\n", "    pass",
     "    def t(self): return 2"),
    ("a.py", "class A:\n    x = 1\n", "x = 1", "x = 1\n    def __bool__(self): return False"),
    ("a.py", "def f(n: int): return f'{1 if n != n else 0}'\n", "{1", "{2"),
    ("a.js", "exports.f = (n) => globalThis.none?.(n + 1);", "1", "2"),
    ("tool", "#!/bin/sh\necho 1\n", "1", "2")])
def test_a_change_that_only_seems_to_have_run_or_to_be_new(setbve, name, text, old, new):
    commit({name: text, "b.py": "def g(n: int): return n\n"})
    edit(name, old, new)
    assert set(lines(diff(setbve, "incomplete")).values()) == {"not_run"}


def test_parts_of_cpp_statements_that_never_ran(setbve):
    source = """#if 0
{0}
#endif
[[gnu::{1}]] static int unused(int n) {{ return n; }}
int f(int n) try {{
  for (int i = 0; i < 0; i += {0}) n = 0;
  switch (n % 2) {{
    case 0: n = {2};
  }}
  return n;
}} catch ({3}) {{ return 0; }}
"""
    commit({"a.cc": source.format(1, "hot", "1", "int")})
    write({"a.cc": source.format(2, "cold", "2 - 1", "long")})
    assert lines(diff(setbve, "incomplete")) == {
        "a.cc:4": "not_run", "a.cc:6": "not_run", "a.cc:8": "same", "a.cc:11": "not_run"}


def test_the_place_of_the_old_version_is_no_difference(setbve):
    commit({"a.py": "def home(n: int): return __file__\ndef f(n: int): return n + 1\n"})
    edit("a.py", "n + 1", "1 + n")
    diff(setbve, "same")


def test_calls_that_all_fail_alike_compare_nothing(setbve):
    commit({"a.js": "exports.f = (s) => s.split('').reverse().join('');"})
    edit("a.js", "reverse", "sort")
    for arguments in [], ["a.js:f"]:
        (change,) = diff(setbve, "incomplete", *arguments)["changes"]
        assert "TypeError" in change["reason"]


@pytest.mark.parametrize("old, new", [("n //= 2", "n // 2"), ("return 1", "while True: pass")])
def test_a_hang_is_never_dropped(setbve, old, new):
    commit({"a.py": "def f(n: int):\n    while n > 1:\n        n //= 2\n    return 1\n"})
    edit("a.py", old, new)
    result = diff(setbve, "differs", "--timeout=0.3s", budget=["--time=0.1s", "--seed=1"])
    assert result["differences"][0]["new"] == "Timeout()"


def test_the_trial_calls_are_judged_too(setbve):
    commit({"a.py": "def f(n: int): return n\n"})
    edit("a.py", "return n", "return n + 1")
    diff(setbve, "differs", "a.py:f", budget=["--time=0.001s"])
