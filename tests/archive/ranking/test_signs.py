"""The signs that take a search to find, and their summary. ranking_test.cc has the detectors."""

from pathlib import Path

import pytest

SEEDED = ("--threads", 1, "--seed", 1, "--pairs")


def explore(setbve, body, *options, parameters="n", pairs=15000):
    Path("f.py").write_text(f"import math, os\n\n\ndef f({parameters}):\n    {body}\n")
    setbve("run", "f.py:f", *SEEDED, pairs, *options)
    return setbve.json("summary", "f.setbve", "--top", 200)["kinds"]


def having(role, kinds):
    return [kind for kind in kinds if kind["role"] == role]


def inputs(kind):
    return {",".join(kind["pair"][side]) for side in ("in1", "in2")}


@pytest.mark.parametrize("types, body, why, at", [
    ("u8", "return os._exit(3) if n == 255 else 0", "ends the process", "255"),
    ("u32", "return (n * 1000 + 2**31) % 2**32 - 2**31", "wraps around", "2147484"),
    ("u32", "return f'{n // 60000} min {n % 60000 / 1000:.0f} s'", "reaches 60", "60000"),
    ("u16", "return [n // 33, n % 33]", "reaches 32", "65"),
    ("u32=1..4000000000", "return 1 << (n - (n != 2**20)).bit_length()", "earlier", "1048576"),
    ("u32=1000..99999", "return f'{n / 1000:.{2 if n < 10000 else 1}f} k'", "'10.00 k'", None),
])
def test_a_fault_is_the_one_suspect(setbve, types, body, why, at):
    [suspect] = having("suspect", explore(setbve, body, "--args", types, "--black-box"))
    assert why in suspect["why"]
    assert at is None or at in inputs(suspect)


def test_a_new_error_is_not_buried_among_wordy_results(setbve):
    body = ("return [][0] if str(n)[0] == '1' and len(str(n)) == 18 else "
            "' '.join(chr(97 + int(digit)) * 3 for digit in str(n))")
    assert "IndexError" in explore(setbve, body, "--args", "u64", "--black-box")[0]["why"]


def test_a_far_wording_is_reached_among_many_nearer_ones(setbve):
    body = ("if n < 1000: return 'few'\n    group = (len(str(n)) - 1) // 3\n    "
            "return f'{n / 1000**group:.1f} ' + 'abcdefghijklm'[group] * 3")
    explore(setbve, body, "--args", "i128", "--black-box", pairs=150000)
    kinds = setbve.pairs("f.setbve", "kind")
    assert {str(1000**group) for group in range(1, 13)} <= {
        pair[side][0] for pair in kinds for side in ("in1", "in2")}


def test_each_row_of_a_table_is_a_threshold_with_its_line(setbve):
    body = ("for top, rate in (500, 10), (3200, 12), (9000, 20):\n        if n <= top:\n"
            "            return n * rate\n    return 0 if n < 0 else n * 25")
    kinds = explore(setbve, body, "--args", "u32")
    assert [kind["pair"]["in1"] for kind in kinds[:3]] == [["500"], ["3200"], ["9000"]]
    assert [kind["role"] for kind in kinds[:4]] == ["threshold"] * 3 + ["other"]
    assert {(kind["condition"]["line"], kind["condition"]["text"]) for kind in kinds[:3]} == {
        (6, "n <= top")}
    assert [each["text"] for each in setbve.json("summary", "f.setbve")["one_sided"]] == ["n < 0"]
    printed = setbve("summary", "f.setbve").stdout
    assert "f.py:6: n <= top" in printed and "f.py:8: n < 0" in printed
    assert "Other boundaries" not in printed and f"f.setbve --top {len(kinds)}" in printed
    assert "Other boundaries" in setbve("summary", "f.setbve", "--top", len(kinds)).stdout


def test_a_loop_over_digits_is_one_threshold(setbve):
    body = "count = 1\n    while n >= 10:\n        n //= 10\n        count += 1\n    return count"
    [threshold] = having("threshold", explore(setbve, body, "--args", "u32"))
    assert inputs(threshold) == {"9", "10"}


def test_a_switch_comes_last_and_is_written_as_python_would(setbve):
    body = "return (50 if n > 300 else 70) + (5 if vip else 0)"
    kinds = explore(setbve, body, "--args", "u16,bool", parameters="n, vip")
    assert [kind["argument"] for kind in having("threshold", kinds)] == ["n", "vip"]
    assert "f(0, True)" in setbve("summary", "f.setbve").stdout


@pytest.mark.parametrize("parameters, options", [("n, rate=7000", []),
                                                 ("n, rate", ["--seeds", "seeds.csv"])])
def test_examples_lie_near_typical_values(setbve, parameters, options):
    Path("seeds.csv").write_text("5,7000\n")
    kinds = explore(setbve, "return 'dear' if n > 40 else 'cheap'", "--args", "u16,u16", *options,
                    parameters=parameters)
    assert inputs(kinds[0]) == {"40,7000", "41,7000"}


def test_a_slanted_boundary_is_one_entry_at_sensible_values(setbve):
    setbve("run", "bmi", *SEEDED, 200000)
    kinds = setbve.json("summary", "bmi.setbve")["kinds"]
    checks = [kind for kind in kinds if kind["pair"]["error1"]]
    curves = [kind for kind in kinds if 100 < int(kind["pair"]["in1"][0]) < 250]
    assert (len(kinds), len(checks), len(curves)) == (7, 2, 4)
    assert inputs(kinds[-1]) == {"0,0", "1,0"}


def test_a_product_does_not_wrap(setbve):
    assert having("suspect", explore(setbve, "return a * b", "--args", "i64,i64",
                                     parameters="a, b")) == []


def test_a_colour_is_no_amount(setbve):
    assert having("suspect", explore(setbve, "return '#%02x%02x%02x' % (r, g, b)", "--args",
                                     "u8,u8,u8", parameters="r, g, b")) == []


def test_the_steps_of_a_capped_amount_are_not_labels(setbve):
    body = "return 0 if n < 2500 else min(n * 5 // 100, 20000)"
    whys = [kind["why"] for kind in having("threshold", explore(setbve, body, "--args", "u32"))]
    assert whys == ["the result jumps from 0 to 125", "the slope goes from 0.05 to 0"]


def test_a_slanted_condition_is_shown_at_its_limit_with_examples_that_cross_it(setbve):
    body = "return a * b + (0 if a * b >= 5000 else 495)"
    [kind] = having("threshold", explore(setbve, body, "--args", "u16,u16", parameters="a, b"))
    assert (kind["pair"]["out1"], kind["pair"]["out2"]) == ("5494", "5000")
    for pair in kind["more"]:
        below, above = sorted(int(a) * int(b) for a, b in (pair["in1"], pair["in2"]))
        assert below < 5000 <= above


def test_an_accident_beside_a_check_leaves_the_check_its_own_entry(setbve):
    body = "if b < 0: raise ValueError('negative')\n    return 'high' if b / a > 3 else 'low'"
    kinds = explore(setbve, body, "--args", "f64,f64", parameters="a, b")
    assert [kind["role"] for kind in kinds if "ZeroDivisionError" in kind["why"]] == ["suspect"]
    assert [kind["why"] for kind in kinds if (kind["condition"] or {}).get("text") == "b < 0"] == [
        "the call stops failing with ValueError"]
