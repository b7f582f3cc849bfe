"""Python's and JavaScript's watchers. Outcomes alone would not lead to the inputs sought here."""

import os
from pathlib import Path

import pytest

MAGIC = 73_519_246  # Where 3 * x + 1 is 220557739.


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def explore(setbve, subject, *options, pairs=12000):
    """What the run said, and the inputs of its kinds."""
    done = setbve("run", subject, "--args", "i32", "--pairs", pairs, "--threads", 1, "--seed", 1,
                  "--timeout", 20, "-o", "run.setbve", *options)
    kinds = setbve.pairs("run.setbve", "kind")
    return done.stderr, {int(pair[side][0]) for pair in kinds for side in ("in1", "in2")}


PYTHON_FORMS = """
import bisect, datetime, decimal, fractions, functools

@functools.cache
def remembered(y):
    return y == 3_000_037

def f(x):
    y = 3 * x + 1
    match y:
        case 6_000_037 | 9_000_037:
            return "case"
    moment = datetime.datetime(2000, 1, 1) + datetime.timedelta(seconds=x)
    return any([
        remembered(y), 12_000_036 < y < 12_000_038, y in (15_000_037, 18_000_037),
        y in range(21_000_037, 21_000_038), {24_000_037: True}.get(y), not y - 27_000_037,
        10**40 + y == 10**40 + 30_000_037, decimal.Decimal(y) / 100 == decimal.Decimal("330000.37"),
        fractions.Fraction(y, 7) == fractions.Fraction(36_000_037, 7), (1, y) == (1, 39_000_037),
        bisect.bisect([42_000_037, 42_000_038], y) % 2, min(y, 45_000_037) * 0,
        moment == datetime.datetime(2000, 1, 1) + datetime.timedelta(seconds=16_000_012)])
"""

JAVASCRIPT_FORMS = """
exports.f = (x) => {
  const y = 3 * x + 1;
  switch (y) {
    case 3000037:
    case 6000037: return 'case';
  }
  const table = {9000037: true};
  return [
    table[y], [12000037, 15000037].includes(y), new Set([18000037]).has(y), !(y - 21000037),
    10n ** 40n + BigInt(y) === 10n ** 40n + 24000037n, y in {27000037: 0},
    Math.max(-Infinity, y, 30000037) * 0, new Map([[33000037, 1]]).get(y),
    new Date(y) > new Date(36000036) && y < 36000038,
  ].some(Boolean);
};
"""


@pytest.mark.parametrize("file, source, count", [
    ("f.py", PYTHON_FORMS, 16),
    ("f.js", JAVASCRIPT_FORMS, 12),
], ids=["python", "javascript"])
def test_every_form_of_condition_guides_the_search(setbve, file, source, count):
    write({file: source})
    _, inputs = explore(setbve, file + ":f", pairs=40000)
    assert {n * 1_000_000 + 12 for n in range(1, count + 1)} - inputs == set()
    assert [name for name in os.listdir() if not name.startswith("run.setbve")] == [file]


# In these, the watched copy reaches the last condition only if it behaves as the original does.
FAITHFUL_PYTHON = """
import sys
import numpy

class Symbol:
    def __lt__(self, other):
        return "symbolic"

class Base:
    def small(self, n):
        return n < 3

class Heir(Base):
    __limit = 2
    def small(self, n):
        return super().small(n) and n < self.__limit

def counted():
    while (yield) > 0:
        pass

async def echo(value):
    return value

async def f(x):
    seen = []
    def see(value):
        seen.append(value)
        return value
    assert not see(1) < see(0) < see(9) and see(2) < see(3) <= see(3 if 1 < 2 < 3 else 0)
    assert seen == [1, 0, 2, 3, 3] and (see(0) or see(7)) == 7
    assert (Symbol() < 1) == "symbolic" and (numpy.arange(3) < 1).tolist() == [True, False, False]
    assert (lambda min: min(1, 2))(lambda a, b: "mine") == "mine"
    assert max(iter([1, -5]), key=abs) == -5 and min([], default=4) == 4
    class Local:
        kept = [n for n in ([1, 5] if 0 < 1 < 2 else []) if 0 < n < 2]
    assert Local.kept == [1] and Heir().small(1) and not Heir().small(2)
    assert 2 in iter([1, 2]) and 0 < await echo(1) < await echo(2) and next(counted()) is None
    assert sys._getframe().f_lineno == 39
    return 3 * x + 1 == 220557739
"""

FAITHFUL_JAVASCRIPT = """#!/usr/bin/env node
'use strict'
const check = (ok) => { if (!ok) throw new Error('unfaithful') }
class Base { has(n) { return n < 3 } }
class Heir extends Base { #own; has(n) { return#own in this&&super.has(n) } }
function* counted() { return(yield)>0 }
EXPORT f = async (x) => {
  const seen = [], see = (value) => (seen.push(value), value), table = {0() { return this }}
  let zero = 0, none
  see(1) /* < */ < // >
    see(0) && see(9)
  check({valueOf: () => see(2)} < see(3) && (see(0) || see(7)) === 7 && seen.join('') === '103207')
  check((function () { return this })() === undefined && new Heir().has(1))
  check(table[zero]() === table && (table[zero])() === table && none?.a.has(1) === undefined)
  ;[table[zero]] = [5]; table[zero]++; for (table[zero + 1] of [2]); ({a: table[zero + 2] = 3} = {})
  check(`${table[zero]}${table[zero, 1]}` === '62' && delete table[zero] && !(zero in table))
  check(Math.max(...[1, 4], 2,) === 4 && ((Math) => Math.min(1, 2))({min: () => 'mine'}) === 'mine')
  switch (zero, 1) { case await 0: check(false); case 1: zero++; default: zero++ }
  check(zero === 2 && [NaN].includes(NaN) && !counted().next().done && 'abc'.includes('b'))
  Error.stackTraceLimit = 1; check(/:20:/.test(new Error().stack.split('\\n')[1]))
  return 3 * x + 1 === 220557739
}
"""


@pytest.mark.parametrize("file, source, options", [
    ("f.py", FAITHFUL_PYTHON, ["--python", "/usr/bin/python3"]),
    ("f.cjs", FAITHFUL_JAVASCRIPT.replace("EXPORT ", "exports."), []),
    ("f.mjs", FAITHFUL_JAVASCRIPT.replace("EXPORT", "export const"), []),
], ids=["python", "commonjs", "module"])
def test_the_watched_copy_behaves_as_the_original(setbve, file, source, options):
    write({file: source})
    assert MAGIC in explore(setbve, file + ":f", *options)[1]


BUSY_PYTHON = "def busy(x):\n" + "".join(f"    x == {n}.5\n" for n in range(300))
BUSY_JAVASCRIPT = "exports.busy = (x) => {" + "".join(f"x === {n}.5;" for n in range(300)) + "};"
LIBRARIES = {
    "site-packages/lib/__init__.py": "from .deep import *",
    "site-packages/lib/deep.py": "def g(x):\n    return 3 * x + 1 == 220557739\n" + BUSY_PYTHON,
    "f.py": "import lib\ndef f(x):\n    return lib.g(x)\n"
            "def late(x):\n    lib.busy(0)\n    return 3 * x + 1 == 220557739",
    "node_modules/lib/index.js": "exports.g = (x) => 3 * x + 1 === 220557739;\n" + BUSY_JAVASCRIPT,
    "f.mjs": "import lib from 'lib';\nexport const f = (x) => lib.g(x);\n"
             "export const late = (x) => lib.busy(0) || 3 * x + 1 === 220557739;",
}


@pytest.mark.parametrize("subject", [
    "f.py:f", "py:lib:g", "f.py:late", "f.mjs:f", "js:lib:g", "f.mjs:late",
])
def test_libraries_are_watched_but_crowd_nothing_out(setbve, monkeypatch, subject):
    write(LIBRARIES)
    monkeypatch.setenv("PYTHONPATH", "site-packages")
    assert MAGIC in explore(setbve, subject)[1]


@pytest.mark.parametrize("subject, reason", [
    ("py:math:isqrt", "no source"), ("root.js:f", "no source"), ("long.js:f", "long.js cannot"),
])
def test_what_cannot_be_watched_is_a_black_box(setbve, subject, reason):
    write({"root.js": "exports.f = Math.sqrt;",
           "long.js": "exports.f = (x) => Math.sqrt(x); //" + "." * 4_000_000})
    said, inputs = explore(setbve, subject, pairs=2000)
    assert said.count(reason) == 1 and {-1, 0} <= inputs
