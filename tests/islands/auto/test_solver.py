"""Inputs that no outcome hints at, and that only the conditions lead to."""

from pathlib import Path

import pytest


@pytest.mark.parametrize("condition", [
    "7 * a - 3 == 0x5EED1E55 * 7 - 3",
    "a == 48_611 and b == -902_117 and c == a + 5 * b",
    "a > 0 and a % 1_000_003 == 777_781",
    "83_412_907 < a + 2 * b < 83_412_911",
], ids=["magic number", "three equalities", "remainder", "narrow window"])
def test_the_solver_finds_what_a_black_box_cannot(setbve, condition):
    Path("f.py").write_text("def f(a: int, b: int, c: int):\n"
                            f"    return 'open' if {condition} else 'shut'\n")
    budget = ("--threads", 1, "--seed", 1, "--pairs", 10000)
    setbve("run", "f.py:f", *budget, "--out", "watched")
    summary = setbve.json("summary", "watched")
    first = summary["kinds"][0]
    assert first["role"] == "threshold" and first["condition"]["text"] in condition
    assert {first["pair"]["out1"], first["pair"]["out2"]} == {"open", "shut"}
    assert summary["one_sided"] == []
    setbve("run", "f.py:f", *budget, "--black-box", "--out", "blind")
    assert setbve.json("summary", "blind")["kinds"] == []
