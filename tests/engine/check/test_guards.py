"""Changes that leave both outcomes at a threshold as they were."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

RULE = """def f(n: int):
    if n < 0: raise ValueError("negative")
    if n <= 47150: return n * 12 // 100
    return min((47150 * 12 + (n - 47150) * 14) // 100, 30000)
"""


@pytest.fixture
def pinned(setbve):
    Path("f.py").write_text(RULE)
    setbve("run", "f.py:f", "--threads", 1, "--seed", 1, "--pairs", 20000)
    setbve("export", "f.setbve", "--format", "baseline", "-o", "baseline")
    setbve("check", "baseline", "f.py:f")


def test_check_and_tests_catch_a_bend_that_moves_by_one_and_a_deleted_cap(setbve, pinned):
    setbve("export", "f.setbve", "--format", "pytest", "-o", "pinned.py")
    for old, new in [("47150", "47151"), ("47150", "47149"), (", 30000", ", 10**30")]:
        Path("f.py").write_text(RULE.replace(old, new))
        assert re.search(r"near it, \(\d+\) was \d+, now \d+",
                         setbve("check", "baseline", "f.py:f", status=1).stdout)
    for source, status in [(RULE, 0), (RULE.replace("47150", "47151"), 1)]:
        Path("f.py").write_text(source)
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", "pinned.py"]
        assert subprocess.run(command, capture_output=True).returncode == status


@pytest.mark.parametrize("place", [42435, 51865])
def test_check_says_where_a_rounded_bend_went_and_guards_it_there(setbve, pinned, place):
    Path("f.py").write_text(RULE.replace("47150", str(place)))
    said = setbve("check", "baseline", "f.py:f", status=1).stdout
    assert abs(int(re.search(r"n was 471\d\d \| \d+, now about (\d+)", said)[1]) - place) < 100
    setbve("check", "baseline", "f.py:f", "--update")
    setbve("check", "baseline", "f.py:f")
    Path("f.py").write_text(RULE.replace("47150", str(place + 1)))
    setbve("check", "baseline", "f.py:f", status=1)


def test_a_baseline_may_lack_guards_but_not_have_a_stray_one(setbve):
    Path("f.py").write_text("def f(n: int, m: int): return int(n > 4)")
    text = '# setbve baseline 1\nargs: n:i64,m:i64\n(4|5, 0) -> "0" | "1"\n'
    Path("baseline").write_text(text)
    assert "1 of 1 boundaries hold." in setbve("check", "baseline", "f.py:f").stdout
    Path("baseline").write_text(text + '  near (9, 1) -> "1"\n')
    assert "line 4" in setbve.refuses("check", "baseline", "f.py:f")
