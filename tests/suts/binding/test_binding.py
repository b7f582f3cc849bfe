"""How the items of --args meet a function's parameters."""

import shutil
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 2000, "--seed", 1, "--black-box")
SWAPPED = "unit_cents:i32=999,qty:i32=0..1000"
TOTALS = {
    "t.py": "def total(qty, unit_cents):\n    return -1 if qty > 500 else unit_cents\n",
    "t.js": "exports.total = (qty /* a, b) */, unit_cents) => qty > 500 ? -1 : unit_cents;\n",
    "t.c": "int total(int qty, int unit_cents) { return qty > 500 ? -1 : unit_cents; }\n",
    "t.cc": "// Not total(int unit_cents, int qty).\nint\ntotal (int qty,  // Items.\n"
            "  [[maybe_unused]] const int unit_cents) { return qty > 500 ? -1 : unit_cents; }\n",
    "template.cc": "template <class T> T total(T qty, T unit_cents) {\n"
                   "  return qty > 500 ? -1 : unit_cents; }\n",
    "overloaded.cc": "double total(double sum) { return sum; }\n"
                     "int total(int qty, int unit_cents) { return qty > 500 ? -1 : unit_cents; }\n",
}


def signature(setbve, run):
    return setbve("export", run, "--format", "baseline").stdout.splitlines()[2][len("args: "):]


@pytest.mark.parametrize("file", TOTALS)
def test_names_bind_in_any_order(setbve, file):
    Path(file).write_text(TOTALS[file])
    subject = (f"{file}:total", "--args", SWAPPED)
    assert "total(501, 999) -> -1" in setbve("run", *subject, *SMALL).stdout
    assert "Resuming" in setbve("run", *subject, *SMALL, "--resume").stderr
    assert signature(setbve, "total.setbve") == "qty:i32=0..1000,unit_cents:i32=999"
    setbve("check", "total.setbve", *subject)
    setbve("check", "total.setbve", subject[0])


@pytest.mark.parametrize("subject, arguments, expected", [
    ("date", "year=2024,day=0..40", "day:i128=0..40,month:i128,year:i128=2024"),
    ("date", "month:u8", "day:i128,month:u8,year:i128"),
    ("bmi", "cm:i8,kg:i8", "cm:i8,kg:i8"),
    ("f.py:hinted", "n=0..9", "n:i64=0..9,rate:f64"),
    ("f.py:hinted", "n:i8", "n:i8"),
    ("f.py:bare", "c=0..1.5,u8=0..9", "u8:i64=0..9,*,c:f64=0.0..1.5"),
    ("f.py:hinted", "k=0..9", "n:i64,rate:f64,*,k:i64=0..9"),
    ("f.py:bare", "u8=0..9", "u8:i64=0..9"),
    ("f.js:f", "c=0.5..2", "a:i64=-9007199254740991..9007199254740991,*,c:f64=0.5..2.0"),
])
def test_types_and_parameters_may_be_left_out(setbve, subject, arguments, expected):
    Path("f.py").write_text("def hinted(n: int, rate: float = 0.5, unit='kg', *, k=1):\n"
                            "    return n > 3\n"
                            "def bare(u8, b=True, c=0): return u8 > 3\n")
    Path("f.js").write_text("exports.f = function (a, b = 1_000, c = Math.max(1, 2)) {"
                            " return a > 3; };")
    setbve("run", subject, "--args", arguments, *SMALL, "--out", "run")
    assert signature(setbve, "run") == expected


@pytest.mark.parametrize("subject, arguments, cause", [
    ("bmi", "weight:i8,i8", "names no parameter"), ("bmi", "wieght=1..9", "height, weight"),
    ("bmi", "weight=1,weight=2", "once"), ("bmi", "height:i8", "leave types out"),
    ("bmi", "weight:f64", "cannot take"), ("exec:cat", "n=0..9", "not a type"),
])
def test_other_lists_are_refused(setbve, subject, arguments, cause):
    assert cause in setbve.refuses("run", subject, "--args", arguments, *SMALL)


def test_a_released_file_with_swapped_labels_stays_positional(setbve):
    Path("t.py").write_text(TOTALS["t.py"])
    shutil.copy(setbve.root / "tests/fixtures/swapped-labels.setbve", "total.setbve")
    resumed = setbve("run", "t.py:total", "--args", SWAPPED, *SMALL, "--resume")
    assert "unit_cents is passed as the parameter qty" in resumed.stderr
    assert "Resuming" in resumed.stderr
    assert signature(setbve, "total.setbve") == SWAPPED
    setbve("run", "t.py:total", "--args", SWAPPED, *SMALL, "--out", "new")
    assert "signature" in setbve.refuses("merge", "total.setbve", "new", "-o", "both")


DEFAULTS = """def f(a: int, b: float | None = None, unit="kg", c=object, *, flag=False):
    return a, b, unit, c is object, flag
def bare(text, n, rest=None): return text * 2, n, rest
"""


@pytest.mark.parametrize("function, options, expected", [
    ("f", (), "a:i64,b:optional[f64]"),
    ("f", ("--all-args",), "a:i64,b:optional[f64],unit:str,*,flag:bool"),
    ("f", ("--args", "b=0..1,flag"), "a:i64,b:f64=0.0..1.0,*,flag:bool"),
    ("f", ("--example", '[1, 2, "lb"]'), "a:i64,b:optional[f64],unit:str"),
    ("bare", ("--example", '["a", 1]', "--example", '["b", 0.5]'), "text:str,n:f64"),
    ("bare", ("--example", '[[1], 2, {"k": true}]'),
     "text:list[i64],n:i64,rest:optional[record[k:bool]]"),
])
def test_examples_and_all_args_widen_the_signature(setbve, function, options, expected):
    Path("f.py").write_text(DEFAULTS)
    done = setbve("run", f"f.py:{function}", *options, "--threads", 1, "--pairs", 200, "--out", "r")
    assert signature(setbve, "r") == expected
    assert ("--all-args explores" in done.stderr) == (function == "f" and "unit:" not in expected
                                                      or options[-1:] == ('[1, 2, "lb"]',))


@pytest.mark.parametrize("function, example, cause", [
    ("f", "[1", "not JSON"), ("f", "3", "not an array"), ("f", '["x"]', "a: 'x'"),
    ("f", "[1, 2, 3, 4, 5, 6]", "takes 5"), ("bare", '["a"]', "n is not known")])
def test_an_example_that_does_not_fit_is_refused(setbve, function, example, cause):
    Path("f.py").write_text(DEFAULTS)
    assert cause in setbve.refuses("run", f"f.py:{function}", "--example", example, *SMALL)


def test_call_passes_as_many_parameters_as_it_has_values(setbve):
    Path("f.py").write_text(DEFAULTS)
    assert setbve("call", "f.py:f", 1).stdout == "(1, None, 'kg', True, False)\n"
    assert setbve("call", "f.py:f", 1, "-inf", "[a,b]", 5, "true").stdout == (
        "(1, -inf, '[a,b]', False, True)\n")
    assert setbve("call", "f.py:bare", "[1,2]", "").stdout == "([1, 2, 1, 2], '', None)\n"
    assert "but got 6" in setbve.refuses("call", "f.py:f", *"123456")
    lines = '1 2\n[1]\n[1, null, "a b"]\r\n{"a": 3}\n'
    assert setbve("call", "f.py:f", input=lines).stdout.splitlines() == [
        "(1, 2.0, 'kg', True, False)", "(1, None, 'kg', True, False)",
        "(1, None, 'a b', True, False)", "(3, None, 'kg', True, False)"]


def test_a_stored_signature_stands_where_a_wider_one_would_be_deduced(setbve):
    Path("t.py").write_text("def total(qty: int | None, unit_cents: int | str, note=''):\n"
                            "    return -1 if qty > 500 else unit_cents\n")
    shutil.copy(setbve.root / "tests/fixtures/swapped-labels.setbve", "total.setbve")
    for options in (), ("--args", "qty=0..1000"):
        assert "Resuming" in setbve("run", "t.py:total", *options, *SMALL, "--resume").stderr
    assert signature(setbve, "total.setbve") == SWAPPED
    setbve("run", "t.py:total", "--args", "qty:i64,unit_cents:i64", *SMALL, "--out", "narrow")
    setbve("export", "narrow", "--format", "baseline", "-o", "baseline")
    setbve("check", "baseline", "t.py:total")
    assert "signature" in setbve.refuses("run", "t.py:total", "--all-args", *SMALL, "--resume")
