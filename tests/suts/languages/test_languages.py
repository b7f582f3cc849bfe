"""Each form of subject: its types, its results and its refusals."""

import os
from pathlib import Path

import pytest


def write(name, text):
    Path(name).write_text(text)
    return name


def boundaries(setbve, run):
    return {tuple(sorted([(*p["in1"], p["out1"]), (*p["in2"], p["out2"])]))
            for p in setbve.pairs(run)}


@pytest.mark.parametrize("example, options, boundary", [
    ("price.cc:shop::discount", ["--args", "i32,bool=1"],
     (("4998", "1", "full price"), ("4999", "1", "5% off"))),
    ("pages.c:page_count", ["--args", "u32=0,u16"], (("0", "0", "Crash(SIGFPE)"), ("0", "1", "0"))),
    ("tax.py:rate", ["--args", "i32,bool=0"], (("12570", "0", "exempt"), ("12571", "0", "basic"))),
    ("fmt.js:format", ["--args", "i32"], (("1000000", "1.0M"), ("999999", "1000.0k"))),
    ("postage.sh", ["--args", "grams:i32"], (("750", "letter"), ("751", "parcel"))),
])
def test_each_example_shows_its_boundary(setbve, example, options, boundary):
    subject = ("exec:" if ":" not in example else "") + str(setbve.root / "suts/examples" / example)
    run = setbve.json("run", subject, *options, "--pairs", 30000, "--threads", 1, "--seed", 1)
    assert boundary in boundaries(setbve, run["file"])


@pytest.mark.parametrize("arguments, cause", [
    ("gone.cc:f", "no file"), ("f.py", "colon"), ("f.py:g", "no function"), ("f.py:f", "--args"),
    ("py:gone:f", "--python"), ("f.py:f --python gone", "cannot start"), ("bad.py:f", "Syntax"),
    ("js:gone", "no module"), ("f.js:g", "no function"), ("f.py:f --isolation none", "only C"),
    ("libm.so.6:ilogb", "--returns"), ("libgone.so:f --args i8 --returns i8", "libgone"),
    ("libm.so.6:gone --args i8 --returns i8", "no symbol"), ("exec:./gone --args i8", "not found"),
    ("exec:cat --args i8", "ok TEXT"), ("exec:true --args i8", "Exit(0)"), ("exec:cat", "--args"),
])
def test_a_subject_that_cannot_load_leaves_no_run_file(setbve, arguments, cause):
    files = [write("bad.py", "def f("), write("f.js", ""), write("f.py", "def f(x): return x")]
    assert cause in setbve.refuses("run", *arguments.split())
    assert sorted(os.listdir()) == files
