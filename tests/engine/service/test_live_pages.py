"""A live page follows the program to its end, and leaves its reader in peace."""

import json
import resource
from pathlib import Path

ENDLESS = ("--time", "10m", "--threads", 1)
# It answers only while the test allows, so that a budget in pairs ends when the test is ready.
GATED = """import os, time
def f(n: int):
    while n == 77 and not os.path.exists({gate!r}): time.sleep(0.01)
    return n > 9
"""


def figures(page):
    return {label: value for value, label in (t.split("\n") for t in page.texts(".figures div"))}


def test_a_finished_run_shows_its_final_totals(setbve, page):
    gate = Path("gate").absolute()
    Path("f.py").write_text(GATED.format(gate=str(gate)))
    Path("seeds.csv").write_text("77\n")
    run = setbve.serve("f.py:f", "--seeds", "seeds.csv", "--timeout", "1m", "--threads", 1,
                       "--pairs", 3000, "--json")
    page.open(run.url, phone=True)
    assert "time left" in figures(page) and page.all(".state") == []
    gate.touch()
    totals = json.loads(run.communicate(timeout=60)[0])
    setbve.wait_for(lambda: "has finished" in page.text())
    assert figures(page)["pairs"] == f"{totals['pairs']:,}" and "time left" not in figures(page)
    assert "f(10)" in page.text()
    page.assert_fits()


def test_a_killed_run_is_no_finish(setbve, page):
    run = setbve.serve("bmi", *ENDLESS)
    page.open(run.url)
    run.kill()
    setbve.wait_for(lambda: "may have crashed" in page.text())
    assert "final" not in page.text() and "time left" not in figures(page)


def test_a_failed_run_is_no_finish(setbve, page):
    run = setbve.serve("bmi", *ENDLESS)
    page.open(run.url)
    resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (1, 1))
    run.terminate()
    assert run.wait(60) == 3
    setbve.wait_for(lambda: "has failed" in page.text())


def test_a_scan_keeps_the_selection_and_the_focus_and_tells_of_a_stop(setbve, page):
    Path("a.py").write_text("def share(n: int): return 1 // (n - 7)\n")
    scan = setbve.serve("a.py", *ENDLESS, "--json", command="scan")
    page.open(scan.url)
    page.find("input").send_keys("share")
    setbve.wait_for(lambda: "1 of 1" in page.text())
    page.run("getSelection().selectAllChildren(document.querySelector('td code'))")
    before = figures(page)
    setbve.wait_for(lambda: figures(page) != before)
    assert page.run("return String(getSelection())") == "a.py:share"
    assert page.focused().tag_name == "input"
    scan.terminate()
    function, = json.loads(scan.communicate(timeout=60)[0])["functions"]
    setbve.wait_for(lambda: "was stopped" in page.text())
    assert f"{function['pairs']:,}" == figures(page)["pairs tried"]


def test_a_diff_shows_disagreements_and_then_its_result(setbve, page):
    Path("old.py").write_text("def f(n: int): return 'a, now b'\n")
    Path("new.py").write_text("def f(n: int): return 'a, now c' if n > 9 else 'a, now b'\n")
    diff = setbve.serve("old.py:f", "new.py:f", *ENDLESS, command="diff")
    page.open(diff.url)
    setbve.wait_for(lambda: "f(10)" in page.text())
    assert "new.py:f against old.py:f" in page.text() and "calls of each version" in page.text()
    assert "was\na, now b\nnow\na, now c" in page.text()
    assert "OtherResult" not in setbve.get(diff.url) + page.browser.page_source

    page.run("getSelection().selectAllChildren(document.querySelector('.call'))")
    before = page.text()
    setbve.wait_for(lambda: page.text() != before)
    assert page.run("return String(getSelection())") == "f(10)"
    diff.terminate()
    setbve.wait_for(lambda: "was stopped" in page.text())
    assert "n >= 10" in page.find(".difference").text
