"""What setbve.toml excludes, and examples and keys of any size."""

from pathlib import Path

import pytest

QUICK = "--pairs", 200, "--threads", 1, "--seed", 1


def listed(setbve, *paths):
    return {each["subject"] for each in setbve.json("scan", "--list", *paths)["functions"]}


@pytest.fixture
def module(setbve):
    Path("m.py").write_text("def need(n: int): return n\ndef keep(n: int): return n\n")


@pytest.mark.parametrize("pattern", ["m.py:need", "./m.py:need", "*.py:ne*", "**/m.py:need"])
def test_a_function_is_excluded_unless_it_is_named(setbve, module, pattern):
    Path("setbve.toml").write_text(f'exclude = ["{pattern}"]')
    assert listed(setbve) == listed(setbve, "m.py") == {"m.py:keep"}
    assert listed(setbve, "m.py:need") == {"m.py:need"}


def test_only_a_pattern_that_matches_nothing_is_warned_of(setbve, module):
    Path("gen").mkdir()
    Path("gen/a_pb2.py").write_text("def made(n: int): return n\n")
    strays = ["m.py:ned", "n.py:need", "generated", "*_pb3.py"]
    others = ["m.py:need", "gen", "*_pb2.py", "gen/a_pb2.py:made"]
    Path("setbve.toml").write_text(f"exclude = {strays + others}")
    said = setbve("scan", "--list", "m.py").stderr
    warned = [each for each in strays + others if f"'{each}', which matches nothing" in said]
    assert warned == strays


@pytest.mark.parametrize("form", ["[%s]", "[[%s]]", "%s = 1", "x = {%s = 1}"])
@pytest.mark.parametrize("part", ["a", '"#" '])
def test_a_key_of_endless_parts_is_refused(setbve, form, part):
    Path("setbve.toml").write_text('include = [\'\\\', """a""""]\n'
                                   + form % ".".join([part] * 100_000))
    assert "line 2: a key has over" in setbve.refuses("scan")


@pytest.mark.parametrize("opening, closing, depth", [
    ("[", "]", 100), ("[", "]", 100_000), ("{a.b.c = ", "}", 200), ("{a = ", "}", 100_000)])
def test_deep_nesting_is_refused(setbve, opening, closing, depth):
    Path("setbve.toml").write_text(
        f'[functions."m.py:f"]\nexamples = [[{opening * depth}1{closing * depth}]]')
    assert "line 2" in (message := setbve.refuses("scan")) and "nested" in message


def test_dots_in_texts_numbers_and_comments_are_no_parts(setbve, module):
    dots = "." * 40
    Path("setbve.toml").write_text(f"# {dots}\n[functions.'m.py:need']\n"
                                   f'examples = [["\\"{dots}"], ["""\n{dots}"""], {[0.5] * 40}]')
    assert listed(setbve) == {"m.py:need", "m.py:keep"}


def test_examples_need_not_fit_on_a_command_line(setbve):
    Path("m.py").write_text("import zlib\n"
                            "def f(s: str): return 1 // (zlib.crc32(s.encode()) != 907060870)\n")
    examples = [["hello"], '["long"%s]' % (" " * (3 << 20))]
    Path("setbve.toml").write_text(f'[functions."m.py:f"]\nexamples = {examples}')
    function, = setbve.json("scan", *QUICK, "--black-box")["functions"]
    assert any(["hello"] in (pair["in1"], pair["in2"]) for pair in setbve.pairs(function["file"]))


@pytest.mark.parametrize("parameters", ["x: float, ys: list[float]", "x, ys"])
def test_an_example_may_hold_infinity_and_nan(setbve, parameters):
    Path("m.py").write_text(f"def f({parameters}):\n"
                            "    if (x, ys[:2]) == (-float('inf'), [float('inf'), 0.625]):\n"
                            "        open('seen', 'a').write(f'{x} {ys}\\n')\n")
    Path("setbve.toml").write_text('[functions."m.py:f"]\nexamples = [[-inf, [+inf, 0.625, nan]]]')
    setbve("run", "m.py:f", *QUICK)
    assert "-inf [inf, 0.625, nan]\n" in Path("seen").read_text()
