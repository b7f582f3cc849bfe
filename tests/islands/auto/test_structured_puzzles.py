"""A puzzle for each structured type, and for each sign that only a text can show."""

import json
from pathlib import Path

import pytest

HEAD = "import datetime, decimal, enum, dataclasses, re\n"


def explore(setbve, source, *options, pairs=8000):
    Path("f.py").write_text(HEAD + source + "\n")
    setbve("run", "f.py:f", "--threads", 1, "--seed", 1, "--pairs", pairs, *options)
    kinds = setbve.json("summary", "f.setbve", "--top", 200)["kinds"]
    return [kind for kind in kinds if kind["role"] != "other"]


def inputs(kind):
    return [kind["pair"]["in1"][0], kind["pair"]["in2"][0]]


ORDER = "@dataclasses.dataclass\nclass Order:\n    name: str\n    qty: int\n"


@pytest.mark.parametrize("source, condition, edge", [
    ("def f(s: str): return 'short' if len(s) < 8 else 'fine'", "len(s) < 8", ["1" * 7, "1" * 8]),
    ("def f(b: bytes): return len(b) > 2", "len(b) > 2", ["3131", "313131"]),
    ("def f(xs: list[int]): return 'many' if len(xs) >= 3 else 'few'", "len(xs) >= 3",
     [["0"] * 2, ["0"] * 3]),
    ("def f(p: tuple[int, bool]): return p[0] > 4321", "p[0] > 4321",
     [["4321", "0"], ["4322", "0"]]),
    (ORDER + "def f(o: Order): return f'{o.name}: {5 if o.qty >= 137 else 9}'", "o.qty >= 137",
     [{"name": "", "qty": "136"}, {"name": "", "qty": "137"}]),
    ("def f(d: datetime.date): return d.toordinal() >= 738000", "d.toordinal() >= 738000",
     ["2021-07-28", "2021-07-29"]),
])
def test_one_condition_is_one_threshold_at_its_simplest(setbve, source, condition, edge):
    [kind] = explore(setbve, source)
    assert (kind["role"], kind["condition"]["text"]) == ("threshold", condition)
    if isinstance(edge[0], str) and "len" in condition:
        assert list(map(len, inputs(kind))) == list(map(len, edge))
    else:
        assert inputs(kind) == edge


@pytest.mark.parametrize("types, body, shown", [
    ("record[qty:u16,rush:bool]", "x['qty'] * (9 if x['qty'] > 500 else 10)", '"501"'),
    ("set[u8]", "'yes' if 7 in x else 'no'", '"7"'),
    ("map[u8,u8]", "'big' if max(x.values(), default=0) > 99 else 'small'", '"100"'),
    ("optional[i32]", "'none' if x is None else 'some'", "null"),
    ("choice[kg,lb,oz]", "'metric' if x == 'kg' else 'imperial'", '"kg"'),
    ("decimal[2]", "'free' if x >= 50 else 'paid'", '"49.99"'),
    ("datetime", "'old' if x.year < 2010 else 'new'", '"2009-12-31T23:59:59"'),
])
def test_a_boundary_is_found_by_outcomes_alone(setbve, types, body, shown):
    first = explore(setbve, f"def f(x): return {body}", "--args", types, "--black-box")[0]
    assert shown in json.dumps(inputs(first))


@pytest.mark.parametrize("body", ["return s.upper()", "return sorted(s.split())", "return s + s",
                                  "raise ValueError(f'bad input: {s!r}')"])
def test_an_echo_is_no_boundary(setbve, body):
    source = f"def f(s: str):\n    if not s: return 0\n    {body}"
    kinds = explore(setbve, source, "--black-box")
    assert 1 <= len(kinds) <= 5
    assert all(kind["role"] == "threshold" for kind in kinds)


def test_a_loop_over_characters_is_one_threshold(setbve):
    [kind] = explore(setbve, "def f(s: str): return sum(1 for c in s if c == ',')")
    assert "," in inputs(kind)


def test_a_word_in_the_source_is_tried(setbve):
    [kind] = explore(setbve, "def f(s: str): return s.startswith('urn:isbn:')")
    assert "urn:isbn:" in inputs(kind)


def test_a_word_in_a_message_is_tried(setbve):
    source = ("def f(s: str):\n    if s == 'furlongs': return 201\n"
              "    raise ValueError('only furlongs')")
    assert "furlongs" in inputs(explore(setbve, source, "--black-box")[0])


def parser(pattern, result):
    return (f"def f(s: str):\n    if not re.fullmatch(r'{pattern}', s, re.ASCII): return None\n"
            f"    return {result}")


@pytest.mark.parametrize("source, why", [
    ("def f(s: str): return s.encode()[:3].decode(errors='replace')", "half a character"),
    (parser(r"\d{1,12}", "int(s) % 2**32"), "wraps around"),
    (parser(r"-?\d{1,3}", "abs(int(s))"), "a minus sign makes no difference"),
    (parser(r"-?\d{0,3}", "int(s + '0')"), "no digit is read as a number"),
    (parser(r"\d{1,3}", "int(s) if s != '13' else bytes(-1)"),
     "ValueError escapes, where most bad input gives None"),
    (parser(r"\d\d(\.\d+)?", "datetime.time(0, 0, int(round(float(s), 6)))"),
     "just short of a limit"),
    ("def f(xs: list[bool]): return sum(xs) / len(xs) if xs else float('nan')",
     "an empty input gives nan"),
])
def test_a_fault_in_a_text_is_a_suspect(setbve, source, why):
    example = [] if "list" in source else ["--example", '["12"]']
    kinds = explore(setbve, source, "--black-box", *example, pairs=15000)
    assert any(why in kind["why"] for kind in kinds if kind["role"] == "suspect")


def test_each_form_that_a_parser_accepts_is_listed(setbve):
    kinds = explore(setbve, parser(r"\d+(:\d+|%)?", "1"), "--black-box", "--example", '["12"]')
    accepted = "".join(text for kind in kinds for text in inputs(kind))
    assert len(kinds) <= 5 and ":" in accepted and "%" in accepted
