"""An object is its class and its fields, and keeps its own text where that tells them all."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

PYTHON = """
import collections, dataclasses, datetime, decimal, enum, fractions, functools
import pathlib, typing, uuid
class Tag:
    def __init__(self, n): self.n = n
    def __repr__(self): return f"<Tag {id(self)}>"
class Money:
    def __init__(self, cents): self._cents = cents
    def __repr__(self): return f"${self._cents // 100}"
class Exact(Money):
    def __repr__(self): return f"${self._cents / 100:.2f}"
class Broken(Money):
    def __repr__(self): raise KeyError("EUR")
class Alike(Money):
    def __eq__(self, other): return repr(self) == repr(other)
class Lazy:
    def __init__(self, n): self.n, self._twice = n, None
    def __repr__(self): return f"Lazy({self.n})"
    @property
    def twice(self):
        self._twice = self._twice or 2 * self.n
        return self._twice
    @functools.cached_property
    def half(self): return self.n / 2
@dataclasses.dataclass
class Order:
    total: object
    key: int = dataclasses.field(default=7, repr=False, compare=False)
@dataclasses.dataclass
class Login: secret: int = dataclasses.field(repr=False)
class Pair(typing.NamedTuple): left: object
class Size(enum.Enum): S = 1
def used(lazy): return lazy.twice and lazy.half and lazy
def f(n: int): return [%s][n]()
"""

JAVASCRIPT = """
const hook = Symbol.for('nodejs.util.inspect.custom');
class Money {
  #cents;
  constructor(cents) { this.#cents = cents; }
  [hook]() { return `$${Math.floor(this.#cents / 100)}`; }
}
class Exact { #cents = 199; toString() { return (this.#cents / 100).toFixed(2); } }
class Account { owner = 'a'; #log = [{n: 5n}]; add(n) { this.#log.push(n); } }
class Tag { n = 3; [hook]() { return '<Tag>'; } }
class Broken { n = 1; [hook]() { throw new RangeError('EUR'); } }
class Lazy { n = 1; #twice; twice() { this.#twice ??= 2 * this.n; return this; } }
exports.f = (n) => [%s][n]();
"""

PYTHON_TEXTS = {
    "Tag(1)": "<Tag ‹id›> ‹with n=1›",
    "Money(199)": "$1 ‹with _cents=199›",
    "[Money(0), Money(100)]": "[$0 ‹with _cents=0›, $1 ‹with _cents=100›]",
    "Order(Money(199))": "Order(total=$1) ‹with total=Money(_cents=199)›",
    "Pair(Tag(2))": "Pair(left=<Tag ‹id›>) ‹with left=Tag(n=2)›",
    "Login(5)": "Login() ‹with secret=5›",
    "collections.OrderedDict(b=1, a=2)": "{'a': 2, 'b': 1} ‹with order=['b', 'a']›",
    "[Broken(1)]": "[Broken(_cents=1) ‹whose text raises KeyError('EUR')›]",
    "Exact(199), Alike(199), used(Lazy(3))": "($1.99, $1, Lazy(3))",
    "Order([1.5]), Pair(1), Size.S": "(Order(total=[1.5]), Pair(left=1), <Size.S: 1>)",
    "decimal.Decimal('1.50')": "1.50",
    "fractions.Fraction(1, 3)": "1/3",
    "datetime.date(2024, 2, 29)": "2024-02-29",
    "pathlib.Path('a/b')": "a/b",
    "uuid.UUID(int=1)": "00000000-0000-0000-0000-000000000001",
}

JAVASCRIPT_TEXTS = {
    "new Money(199)": "$1 ‹with #cents=199›",
    "({all: new Map([[0, new Money(250)]])})": "{ all: Map(1) { 0 => $2 } } ‹with #cents=250›",
    "new Account()": "Account { owner: 'a' } ‹with #log=[Object(n=5n)]›",
    "new Tag()": "<Tag> ‹with n=3›",
    "new Broken()": "Broken(n=1) ‹whose text raises RangeError(EUR)›",
    "new Exact()": "Exact { toString: [Getter: '1.99'] }",
    "new Lazy().twice()": "Lazy { n: 1 }",
    "[new Date(0), Buffer.from('a')]": "[ 1970-01-01T00:00:00.000Z, <Buffer 61> ]",
}


@pytest.mark.parametrize("file, source, maker, texts", [
    ("f.py", PYTHON, "lambda: (%s)", PYTHON_TEXTS),
    ("f.js", JAVASCRIPT, "() => %s", JAVASCRIPT_TEXTS),
], ids=["python", "javascript"])
def test_a_text_has_a_note_of_what_it_hides(setbve, file, source, maker, texts):
    Path(file).write_text(source % ", ".join(maker % expression for expression in texts))
    answers = setbve("call", file + ":f", input="\n".join(map(str, range(len(texts))))).stdout
    assert dict(zip(texts, answers.splitlines())) == texts


def record(name, /, **fields):
    return {"class": name, "fields": [list(field) for field in fields.items()]}


@pytest.mark.parametrize("file, source, maker, values", [
    ("f.py", PYTHON, "lambda: (%s)", {
        "Broken(1)": record("Broken", _cents={"int": "1"}),
        "used(Lazy(3))": record("Lazy", n={"int": "3"}),
        "Size.S": record("Size", name="S", value={"int": "1"}),
        "datetime.date(2024, 2, 29)": record("date", text="2024-02-29"),
        "(a := []).append(a) or a": [{"opaque": "list"}],
        "print, 'x' * 10**6": [{"opaque": "builtin_function_or_method"}, {"opaque": "str"}]}),
    ("f.js", JAVASCRIPT, "() => %s", {
        "new Money(1)": record("Money", **{"#cents": {"int": "1"}}),
        "Promise.resolve(new Date(0))": record("Date", text="1970-01-01T00:00:00"),
        "[2n ** 70n, 0.5].values()": [{"int": str(2**70)}, {"float": "0.5"}],
        "{ const a = []; a.push(a); return a; }": [{"opaque": "Array"}]}),
], ids=["python", "javascript"])
def test_a_value_has_the_fields_and_not_the_text(setbve, file, source, maker, values):
    Path(file).write_text(source % ", ".join(maker % expression for expression in values))
    answers = setbve("call", file + ":f", "--json", input="\n".join(map(str, range(len(values)))))
    assert [json.loads(line)["result"] for line in answers.stdout.splitlines()] == [
        *values.values()]


@pytest.mark.parametrize("file, source", [
    ("f.py", """import fractions
def f(n: int):
    if n == 0: raise KeyError(n)
    assert n != 1
    return fractions.Fraction("a")"""),
    ("f.ts", """interface Gone { line: 1 }
export async function f(n: number) {
  if (n === 0) throw 'no error object';
  if (n === 1) return JSON.parse('{');
  return require('path').join(n); }"""),
], ids=["python", "typescript"])
def test_an_error_is_placed_in_the_users_code_and_raised_only_by_a_statement(setbve, file, source):
    Path(file).write_text(source)
    answers = setbve("call", file + ":f", "--json", input="0\n1\n2").stdout.splitlines()
    errors = [json.loads(line)["error"] for line in answers]
    assert [(Path(error["file"]).name, error["line"], error["raised"]) for error in errors] == [
        (file, 3, True), (file, 4, False), (file, 5, False)]


def test_a_baseline_from_before_notes_holds_and_one_with_them_sees_more(setbve):
    Path("f.py").write_text(PYTHON % "" + "def g(n: int): return Money(n + 1)")
    head = "# setbve baseline 1\nsubject: f.py:g\nargs: n:i64\n"
    Path("old").write_text(head + '(98|99) -> "$0" | "$1"\n  near (150) -> "$1"\n')
    Path("new").write_text(head + '(98|99) -> "$0 ‹with _cents=98›" | "$1 ‹with _cents=100›"\n')
    setbve("check", "old")
    setbve("check", "new", status=1)


def test_an_exported_test_sees_hidden_fields(setbve):
    source = PYTHON % "" + "def g(n: int): return Money(%d) if n > 5 else Tag(0)"
    Path("f.py").write_text(source % 100)
    setbve("run", "f.py:g", "--args", "u8", "--pairs", 2000, "--threads", 1)
    setbve("export", "g.setbve", "--format", "pytest", "--out", "test_g.py")
    for cents, status in (100, 0), (199, 1):
        Path("f.py").write_text(source % cents)
        done = subprocess.run([sys.executable, "-m", "pytest", "-qx", "test_g.py"],
                              capture_output=True, text=True)
        assert done.returncode == status, done.stdout


@pytest.mark.parametrize("function, call, file", [
    ("default", "half(", "default.setbve"), ("Money.parse", "Money.parse(", "parse.setbve")])
def test_a_call_is_shown_as_its_author_would_write_it(setbve, function, call, file):
    Path("index.js").write_text("""module.exports = function half(n) { return n > 5 ? 'a' : 0; };
        module.exports.Money = class { static parse(n) { return n > 5 ? 'a' : 0; } };""")
    summary = setbve("run", f"index.js:{function}", "--args", "u8", "--pairs", 2000,
                     "--threads", 1, "--black-box").stdout
    assert call in summary and Path(file).exists()
