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
