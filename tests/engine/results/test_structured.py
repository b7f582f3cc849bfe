"""Strings, lists, records and dates, in all that is made of a run."""

import csv
import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

SEEDED = ("--threads", 1, "--seed", 1, "--pairs")
LOOP = """import json, sys
for line in sys.stdin.buffer:
    print("ok", answer(*json.loads(line)), flush=True)
"""
SHIP = """def answer(parcel, day, tags):
    if len(tags) > 3: return "crowded"
    if parcel["weight"] > 2000: return "heavy"
    return "new" if day >= "2024-03-01" else "old"
"""
SHIP_ARGS = ("--args", "parcel:record[weight:i32=0..9000,unit:choice[kg,lb]],"
             "day:date=2023-01-01..2025-01-01,tags:list[bool]=0..9")
HOSTILE = '=1+1,"|) -> </script><img src=x>\u202e\ufeff\x1b[2J\r\n\\\'\U000e0041'


def show(browser, page):
    browser.get(Path(page).absolute().as_uri())
    assert browser.get_log("browser") == []


def program(source, name="f.py"):
    Path(name).write_text(source + LOOP)
    return f"exec:python3 -S {name}"


def explore(setbve, source, *options, pairs=6000):
    subject = program(source)
    setbve("run", subject, *options, *SEEDED, pairs, "--out", "run")
    return subject


def test_json_and_exported_tests_hold_every_type(setbve):
    types = ("str=2..2,bytes=1..1,list[i8=5]=1..1,set[bool=1]=1..1,map[u8=1,f64=0.5]=1..1,"
             "record[a:tuple[date=2024-02-29,decimal[2]=1.5]],choice[kg],optional[u8=7],"
             "either[u8=1,u8=2],datetime=2024-02-29T12:00:00,bool")
    explore(setbve, "def answer(*values): return ascii(values)\n", "--args", types, pairs=300)
    inputs = [pair[side] for pair in setbve.pairs("run") for side in ("in1", "in2")]
    for text, data, *fixed, maybe, either, moment, flag in inputs:
        assert len(text) == 2 and re.fullmatch("[0-9a-f]{2}", data)
        assert fixed == [["5"], ["1"], [["1", "0.5"]], {"a": ["2024-02-29", "1.50"]}, "kg"]
        assert maybe in (None, "7") and either in ({"0": "1"}, {"1": "2"})
        assert moment == "2024-02-29T12:00:00" and flag in "01"
    assert {values[7] for values in inputs} == {None, "7"}
    setbve("export", "run", "--format", "pytest", "--max-inputs", 40, "-o", "test_f.py")
    done = subprocess.run([sys.executable, "-m", "pytest", "-q", "test_f.py"], text=True,
                          capture_output=True,
                          env={**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})
    assert "40 passed" in done.stdout, done.stdout


def test_a_number_inside_a_value_is_marked_drawn_and_followed(setbve, browser):
    subject = explore(setbve, SHIP, *SHIP_ARGS, pairs=20000)
    lines = setbve("summary", "run").stdout.splitlines()
    marked = {above[line.index("^"):len(line)]
              for above, line in zip(lines, lines[1:]) if line.endswith("^")}
    assert "2001" in marked and marked & {", false", ", true", "false, ", "true, "}

    setbve("report", "run", "-o", "page.html")
    show(browser, "page.html")

    def texts(selector):
        return [found.get_attribute("textContent")
                for found in browser.find_elements("css selector", selector)]
    assert {"2000", "2001", "2024-03-01"} <= set(texts(".pair mark"))
    assert {"parcel.weight", "day", "2,000", "2024-03-01"} <= set(texts(".drawing text"))
    assert texts(".space") == []

    setbve("export", "run", "--format", "baseline", "-o", "base")
    setbve("check", "base", subject)
    program(SHIP.replace("2000", "2100").replace("> 3", "> 5").replace("-03-", "-04-"))
    told = setbve("check", "base", subject, status=1).stdout
    assert "parcel.weight was 2000 | 2001, now 2100 | 2101" in told
    assert "day was 2024-02-29 | 2024-03-01, now 2024-03-31 | 2024-04-01" in told
    assert "the length of tags was 3 | 4, now 5 | 6" in told
    setbve("check", "base", subject, "--update")
    assert '|{"weight": 2101, ' in Path("base").read_text()
    setbve("check", "base", subject)


def test_a_baseline_of_strings_by_hand(setbve):
    subject = program("def answer(s, unit): return 'late' if s[:-1].isdigit() and int(s[:-1]) > 30"
                      " else 'soon'\n")
    Path("base").write_text("""# setbve baseline 1
args: s:str,unit:choice[a,"b|c)"]
("24h"|"25h", a) -> "soon" | "late"
("a"|"b", "b|c)") -> "soon" | "late"
("", a|"b|c)") -> "soon" | "soon"
""")
    found = setbve.json("check", "base", subject, status=1)
    assert [(each["status"], each["now"]["in2"]) for each in found["boundaries"]] == [
        ("moved", ["31h", "a"]), ("vanished", ["b", "b|c)"]), ("holds", ["", "b|c)"])]
    assert "s:bytes" in setbve.refuses("check", "base", subject, "--args", "s:bytes,unit:i32")
    narrow = setbve.json("check", "base", subject, "--args", 's:str=0..0,unit:choice[a,"b|c)"]')
    assert (narrow["skipped"], narrow["holds"]) == (2, 1)


def test_hostile_input_stays_text(setbve, browser):
    subject = explore(setbve, f"def answer(s): return s == {HOSTILE!a}\n",
                      "--example", json.dumps([HOSTILE]))
    summary = setbve("summary", "run").stdout
    assert "</script><img src=x>\\u202e\\ufeff\\u001b[2J\\r\\n" in summary
    setbve("export", "run", "--format", "baseline", "-o", "base")
    for text in (summary, Path("base").read_text()):
        assert text.replace("\n", "").isprintable()
    setbve("check", "base", subject)

    setbve("export", "run", "--format", "csv", "-o", "run.csv")
    with open("run.csv", newline="") as file:
        cells = {row[side] for row in csv.DictReader(file) for side in ("i1_1", "i2_1")}
    assert "'" + HOSTILE in cells and not any(cell.startswith("=") for cell in cells)
    of_run, of_csv = setbve.json("compare", "run", "run.csv")["runs"]
    assert of_run["cells"] == of_csv["cells"] and of_run["rac"] == of_csv["rac"] == 1

    setbve("report", "run", "-o", "page.html")
    show(browser, "page.html")
    assert "<img src=x>" in browser.find_element("css selector", ".kinds").text
    assert browser.find_elements("css selector", "img") == []


def test_a_long_value_is_abridged_around_its_edit_but_whole_in_json(setbve):
    explore(setbve, "def answer(s): return s[1000:1001] == '!'\n", "--args", "s:str=2001..2001",
            "--example", json.dumps(["a" * 1000 + "!" + "a" * 1000]))
    lines = setbve("summary", "run").stdout.splitlines()
    at = next(i for i, line in enumerate(lines) if line.endswith("^"))
    assert "!" in {line[len(lines[at]) - 1] for line in lines[at - 2:at]}
    shown = re.search('"(.*)"', lines[at - 1])[1]
    hidden = re.findall(r"…\((\d+) more\)", shown)
    assert len(hidden) == 2 and len(shown) < 100
    assert len(setbve.json("summary", "run")["kinds"][0]["pair"]["in1"][0]) == 2001


def test_strings_are_served_and_survive_a_kill_a_resume_and_a_merge(setbve):
    run = (program("def answer(s): return 'long' if len(s) > 5 else 'short'\n"), "--args", "s:str")
    process = setbve.serve(*run, "--threads", 1, "--time", "1h", "--checkpoint-every", "100ms",
                           "--out", "one")
    kinds = setbve.wait_for(lambda: json.loads(setbve.get(process.url + "status"))["kinds"])
    assert isinstance(kinds[0]["pair"]["in1"][0], str) and "args1" in setbve.get(process.url)

    def has_kinds():
        with closing(sqlite3.connect("file:one?mode=ro", uri=True)) as database:
            return database.execute("SELECT count(*) FROM blocks WHERE source = 2").fetchone()[0]
    setbve.wait_for(has_kinds)
    process.kill()
    process.wait()
    saved = setbve.cells("one")
    setbve("run", *run, *SEEDED, 500, "--resume", "--out", "one")
    setbve("run", *run, *SEEDED, 2000, "--out", "two")
    setbve("merge", "one", "two", "-o", "both")
    assert set(setbve.cells("both")) >= {*saved, *setbve.cells("two")}
    for pair in setbve.pairs("both"):
        assert pair["out1"] == ("long" if len(pair["in1"][0]) > 5 else "short")
    program("def answer(s): return 'other'\n")
    assert 'f("' in setbve.refuses("run", *run, "--resume", "--out", "one")
