"""Python functions that take more than numbers."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SMALL = ("--threads", 1, "--pairs", 600, "--seed", 1)


@pytest.fixture(autouse=True)
def shop(setbve):
    shutil.copy(Path(__file__).with_name("shop.py"), "shop.py")


def call(setbve, function, *inputs, options=()):
    lines = "".join(json.dumps(values) + "\n" for values in inputs)
    return setbve("call", f"shop.py:{function}", *options, input=lines).stdout.splitlines()


@pytest.mark.parametrize("function, values, outcome", [
    ("scalars", ["00ff", "1.5", "2024-02-29", "2024-02-29T01:02:03", "é", {"1": "61"}, None, "p"],
     r"(b'\x00\xff', Decimal('1.50'), datetime.date(2024, 2, 29), "
     "datetime.datetime(2024, 2, 29, 1, 2, 3), 'é', b'a', None, 'p')"),
    ("collections", [[1], ["a"], {"k": 2}, [[True, ""]], [[[1, 2], [3]]], [4], {"c": 2}],
     "((1,), frozenset({'a'}), {'k': Decimal('2.00')}, [(True, '')], {(1, 2): {3}}, [4], "
     "Counter({'c': 2}))"),
    ("records", [{"qty": 1, "unit": "LB", "tags": list("dcba")}, {"x": 1, "y": "nan"},
                 {"title": "t"}, {"item": "READ|WRITE"}, 7],
     "(Order(qty=1, unit=<Unit.LB: 'lb'>, tags={'a', 'b', 'c', 'd'}), Point(x=1, y=nan), "
     "{'title': 't'}, Box(item=<Access.READ|WRITE: 3>), 7)"),
    ("wrapped", ["KG", True], "('kg', '', 2, True)"),
    ("Order.of", ["KG"], "Order(qty=1, unit=<Unit.KG: 'kg'>, tags=set())"),
    ("Order.is_due", ["2024-02-29"], "True"),
    ("Order.weighs", [{"qty": -1, "unit": "KG", "tags": []}, 0], "ValueError(negative)"),
    ("checksum", ["00", [2, "b"]], r"(b'\x00', (2, 'b'))"),
])
def test_hints_give_real_values(setbve, function, values, outcome):
    assert call(setbve, function, values) == [outcome]


def test_args_give_plain_values(setbve):
    Path("f.py").write_text("def f(*given, **named): return given, named")
    types = "set[list[u8]],record[a:choice[kg,lb]],map[date,f32],*,k:decimal[1]"
    assert setbve("call", "f.py:f", "--args", types, "[[1]]", '{"a": "lb"}', '{"2024-01-02": 0.1}',
                  "3").stdout == ("(({(1,)}, {'a': 'lb'}, {datetime.date(2024, 1, 2): "
                                  "0.10000000149011612}), {'k': Decimal('3.0')})\n")


def test_a_change_to_an_argument_is_part_of_the_outcome(setbve):
    assert call(setbve, "push", [[1], 2], [[1], 2], [[1, 2], 3], [[], 10]) == [
        "None; items becomes [1, 2]", "None; items becomes [1, 2]",
        "'full'; items becomes [1, 2, 3]", "OverflowError(10; items becomes [10])"]
    assert call(setbve, "restock", [{"qty": 1, "unit": "KG", "tags": []}]) == [
        "None; order becomes Order(qty=2, unit=<Unit.KG: 'kg'>, tags=set())"]


def test_huge_and_endless_results_show_their_start(setbve):
    endless, huge = call(setbve, "endless", ["a"], [""], options=("--timeout", "30s"))
    assert endless.startswith("['a', 'a', ") and huge.startswith("[[0, 0, ")


@pytest.mark.parametrize("function, cause", [
    ("connect", "db, which is Connection"), ("walk", "node, which is Node (a recursive type)"),
    ("dump", "recursive")])
def test_a_parameter_that_cannot_be_made_is_named(setbve, function, cause):
    refusal = setbve.refuses("run", f"shop.py:{function}", *SMALL)
    assert cause in refusal and "wrapper" in refusal


def test_with_a_default_it_is_left_there(setbve):
    said = setbve("run", "shop.py:notify", "--all-args", *SMALL).stderr
    assert "Leaving send (no " in said and "db (no Connection" in said


def test_calls_are_shown_as_source(setbve):
    Path("f.py").write_text("from shop import *\n"
                            "def f(n: int, a: bytes, b: date, c: str, d: Box[Unit], e: Access):\n"
                            "    return n > 0")
    fixed = ("n=0..1,a:bytes=1,b=2024-02-29,c:str=0,e=\"READ|WRITE\","
             "d:record[item:choice[KG,LB]=KG]")
    shown = setbve("run", "f.py:f", "--args", fixed, *SMALL).stdout
    assert "f(1, b'" in shown
    assert 'date(2024, 2, 29), "", Box(item=Unit.KG), Access.READ | Access.WRITE)' in shown


def test_doctests_give_types_and_seeds_and_tests_of_text_are_conditions(setbve):
    said = setbve("run", "shop.py:seconds", "--threads", 1, "--pairs", 5000, "--seed", 1)
    assert "fails alike" not in said.stderr and "Leaving scale" in said.stderr
    assert "re.fullmatch(" in said.stdout


WATCH = """
import os, struct, tempfile
file = tempfile.TemporaryFile("a+")
os.dup2(file.fileno(), 6)
import setbve_calls, setbve_probes, watcher
function = setbve_calls.load("file", "shop.py", "seconds")
setbve_probes.install()
watch = watcher.Watcher(function, "", True)
for text in "forest", "forever":
    print(struct.unpack_from("<IId", watch.answer(function, [text])[0])[1:])
file.seek(0)
print(file.read())
"""


def test_the_watcher_tells_of_words_and_of_gaps_between_strings(setbve):
    scripts = {"PYTHONPATH": shutil.copytree(setbve.root / "suts/languages/python", "scripts")}
    lines = subprocess.run([sys.executable, "-B", "-c", WATCH], env=scripts, check=True, text=True,
                           stdout=subprocess.PIPE).stdout.splitlines()
    assert lines[:2] == ["(0, 3.0)", "(1, 0.0)"]
    words = [json.loads(line[5:]) for line in lines if line.startswith("word\t")]
    assert len(words) == len(set(words))
    assert {"forever", "NEVER", "noon-", "noon-00", "1h "} <= set(words)
    assert not {"forest", "FOREST", "no such duration"} & set(words)
