"""What the summary shows of long outcomes, and how `compare` reads CSV."""

import csv
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 3000, "--seed", 1)


def test_long_results_are_shown_where_they_differ(setbve):
    code = "def f(n: int): return 'é' * 300 + ('{}' if n < 70 else 'high') + 'z' * 300\n"
    Path("f.py").write_text(code.format("low"))
    summary = setbve("run", "f.py:f", *SMALL).stdout
    assert "élowz" in summary and "éhighz" in summary
    setbve("report", "f.setbve", "-o", "f.html")
    assert "highz" in Path("f.html").read_text()
    Path("f.py").write_text(code.format("small"))
    changes = setbve("check", "f.setbve", "f.py:f", status=1).stdout
    assert "élowz" in changes and "ésmallz" in changes


def test_the_only_outcome_is_shown(setbve):
    Path("f.py").write_text("def f(n: int): return 'always this'\n")
    summary = setbve("run", "f.py:f", *SMALL).stdout
    assert "always this" in summary and "time" not in summary


@pytest.mark.parametrize("options", [(), ("--raw",)])
def test_any_outcome_survives_a_csv(setbve, options):
    texts = ["-", " ok ", "'-", "", "a;\nb|\r\nc;\nd;", '"\0\ufeff\x1a', "f(x)", "\udc80"]
    Path("f.py").write_text(f"def f(n: int):\n    if n < 0: raise ValueError(' - ')\n"
                            f"    return {texts!a}[n % {len(texts)}]\n")
    setbve("run", "f.py:f", *SMALL, "--descriptors", "validity_group,oan,in_length_total")
    setbve("export", "f.setbve", "--format", "csv", "-o", "f.csv", *options)
    run, table = setbve.json("compare", "f.setbve", "f.csv")["runs"]
    assert (table["cells"], table["rac"], table["rpd"]) == (run["cells"], 1, 1)


@pytest.mark.parametrize("titles", [("h", "w"), ("Height", "Weight"), ("a", "b")])
def test_the_order_of_autobvas_columns_does_not_matter(setbve, titles):
    first, second = titles
    rows = []
    for height, weight in [(180, 59), (100, 18), (2000, 7399), (10, 0)]:
        rows.append({first: height, second: weight, f"n_{first}": height, f"n_{second}": weight + 1,
                     "output": setbve("call", "bmi", height, weight).stdout.strip(),
                     "n_output": setbve("call", "bmi", height, weight + 1).stdout.strip()})
    for name, columns in ("plain", [first, second]), ("swapped", [second, first]):
        with open(name, "w", newline="") as file:
            writer = csv.DictWriter(file, [*columns, *list(rows[0])[2:]])
            writer.writeheader()
            writer.writerows(rows)
    plain, swapped = setbve.json("compare", "plain", "swapped", "--subject", "bmi")["runs"]
    assert plain | {"name": "swapped"} == swapped and swapped["rpd"] == 1
