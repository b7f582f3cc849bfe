"""What a reader sees and can do in the pages, on a desk and on a phone."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import pytest

SEEDED = ("--threads", 1, "--seed", 1, "--pairs")
LONG_NAME = "share_of_the_remaining_budget_for_each_department"
SHOP = f"""def price(qty: int, member: bool):
    if qty < 0:
        raise ValueError("negative")
    if qty >= 250:
        return qty * 8
    return qty * 10

def _rate(n):
    return [][0] if n == 70 else 1

def {LONG_NAME}(n: int): return _rate(n)

def gross(n: int): return 2 * _rate(n)
"""
OLD = """def f(n: int):
    if n == 3: return 10
    if n == 20: return "done"
    if n == 40: return "lorem " * 200 + "left" + " ipsum" * 200
    if 7000 <= n < 7100: return 0
    return n * 2
"""
NEW = """def f(n: int):
    if n == 3: return "10"
    if n == 20: return "done "
    if n == 40: return "lorem " * 200 + "right" + " ipsum" * 200
    if 500 <= n < 540: raise ValueError("no")
    return n * 2
"""


def with_data(path, change):
    """Rewrites the data in a page."""
    def rewrite(match):
        return match[1] + json.dumps(change(json.loads(match[2]))).replace("<", "\\u003c")
    Path(path).write_text(re.sub('(id="data">)([^<]*)', rewrite, Path(path).read_text(), count=1))


@pytest.fixture
def priced(setbve):
    Path("shop.py").write_text(SHOP)
    setbve("run", "shop.py:price", *SEEDED, 4000, "--out", "run")
    setbve("report", "run", "-o", "page.html")
    return "page.html"


def test_picture_list_and_source_lead_to_one_another(priced, page):
    page.open(priced, phone=True)
    page.find("input").send_keys("no such text")
    next(mark for mark in page.all(".mark text") if mark.text == "250").click()
    assert "qty >= 250" in page.arrive("list").text
    page.focused().find_element("partial link text", "shop.py:4").click()
    assert "qty >= 250" in page.arrive("source").find_element("xpath", "../..").text
    page.focused().find_element("link text", "picture").click()
    assert "250" in page.arrive("picture").text
    page.browser.back()
    page.arrive("source").find_element("css selector", "a").click()
    page.arrive("list").find_element("link text", "picture").click()
    page.arrive("picture")
    page.assert_fits()


def test_the_search_finds_whatever_an_entry_shows(priced, page):
    page.open(priced)
    shown = next(text for text in page.texts(".kind") if "qty >= 250" in text)
    box = page.find("input")
    for query in ["qty>=250", "PRICE(250", "shop.py:4", ") -> 2000", *shown.splitlines()]:
        page.run("arguments[0].value = arguments[1]; arguments[0].oninput()", box, query)
        assert any("qty >= 250" in text for text in page.texts(".kind")), query
    box.send_keys("!")
    assert page.all(".kind") == []


def test_numbers_are_read_and_labelled_exactly(setbve, page):
    Path("f.py").write_text("""def f(cents: int):
    if cents < 111111111: cents //= 2
    return f"{cents / 100:,.2f} €".translate(str.maketrans(",.", ".,"))""")
    setbve("run", "f.py:f", "--args", "i64=100000000..200000000", *SEEDED, 4000, "--out", "run")
    setbve("report", "run", "-o", "page.html")
    page.open("page.html")
    assert "111,111,111" in page.texts(".mark text")
    assert "1,000,000" in page.texts(".drawing .tick")
    assert page.texts(".drawing .legend")[0] == "# €"

    for texts, numbers in [
            (["999.999,99 €", "5,00 €"], [[999999.99], [5]]),
            (["999 €", "1.000 €"], [[999], [1000]]),
            (["1.500", "2.250"], [[1.5], [2.25]]),
            (["1,500", "2"], [[1500], [2]]),
            (["-$100", "$-7", "−€1,234.50"], [[-100], [-7], [-1234.5]]),
            (["-R$ 5", "($3.00)"], [[-5], [-3]]),
            (["1\u202f234,5", "12,5"], [[1234.5], [12.5]]),
            (["1'234.50", "3.00"], [[1234.5], [3]]),
            (["₹12,34,567", "₹5"], [[1234567], [5]]),
            (["[1,5]", "[2,25]"], [[1, 5], [2, 25]]),
            (["5 99", "5 100"], [[5, 99], [5, 100]]),
            (["1e-07", "2024-02-29", "1234…"], [[1e-7], [2024, 2, 29], [None]])]:
        assert page.run("return readNumbers(arguments[0]).map(r => r.numbers)", texts) == numbers
    for sides, condition, label in [
            (("111111110", "111111111"), "n < LIMIT", "111111110 | 111111111"),
            (("9007199254740992", "9007199254740993"), "n < 9_007_199_254_740_993",
             "9,007,199,254,740,993"),
            (("4999", "5000"), "", "5,000"),
            (("0.123456789", "0.12345678900000001"), "", "0.123456789")]:
        assert page.run("return edgeLabel(...arguments)", *sides, condition) == label
    assert page.run("return [1234567891, 1e12, 0.1 + 0.2].map(tickText)") == [
        "1,234,567,891", "1e+12", "0.3"]


def test_a_diff_shows_what_tells_the_versions_apart(setbve, page):
    Path("old.py").write_text(OLD)
    Path("new.py").write_text(NEW)
    setbve("diff", "old.py:f", "new.py:f", *SEEDED, 8000, "--out", "run", status=1)
    setbve("report", "run", "-o", "page.html")
    page.open("page.html", phone=True)
    page.assert_fits()
    views = {view.find_element("css selector", ".call").text: view
             for view in page.all(".difference")}

    def within(call, selector):
        return views[call].find_elements("css selector", selector)

    def outcomes(call):
        return [cell.get_attribute("textContent") for cell in within(call, ".pair > *")[2:6:3]]
    assert outcomes("f(3)") == ["10", '"10"'] and outcomes("f(20)") == ['"done"', '"done "']
    assert [mark.text for mark in within("f(40)", "mark")[:2]] == ["left", "right"]
    assert all(len(text) < 100 for text in outcomes("f(40)"))
    assert "in the old version" in views["f(7000)"].text
    assert "in the old version" not in views["f(500)"].text

    lane, = within("f(500)", ".lane.fails")
    assert lane.text == "fails with ValueError"
    bottom = lane.rect["y"] + lane.rect["height"]
    assert {dot.rect["y"] < bottom for dot in within("f(500)", ".new circle")} == {True}
    assert {dot.rect["y"] < bottom for dot in within("f(500)", ".old circle")} == {False}

    broken = {"input": None, "change": "now_fails", "call": "loading new.py", "old": "",
              "new": "ModuleNotFoundError(<b>nosuch)", "new_error": True}
    with_data("page.html", lambda data: {
        **data, "verdict": "differs", "headline": "It no longer loads.", "differences": [broken]})
    page.open("page.html")
    assert page.texts(".verdict") == ["differs It no longer loads."]
    assert "<b>nosuch" in page.find(".difference").text and page.all("svg, b") == []


def test_a_scans_pages_add_up_and_lead_back(setbve, page):
    Path("shop.py").write_text(SHOP)
    setbve("scan", *SEEDED, 12000)
    scanned = "the #1.html"
    setbve("report", ".setbve", "-o", scanned)
    page.open(scanned, phone=True)
    page.assert_fits()
    assert page.texts(".figures div")[0].split() == ["2", "suspects"]
    assert [text.split()[0] for text in page.texts(".kind")] == ["1.", "2."]
    assert "1 more suspect in" in page.texts(".kind")[1] and page.all(".verdict") == []
    page.browser.find_element("link text", f"shop.py:{LONG_NAME}").click()
    assert page.texts(".figures div")[0].split() == ["1", "suspect"]
    page.assert_fits()
    page.find("nav a").click()
    page.find("input").send_keys("(70)")
    assert len(page.all(".kind")) == 1

    with_data(scanned, lambda data: {**data, "complete": False})
    page.open(scanned)
    assert page.find(".verdict").text.startswith("incomplete")


def test_the_command_on_a_functions_page_repeats_its_scan(setbve, page):
    Path("a.py").write_text("def f(n: int): return n > 9\n")
    Path("seeds.csv").write_text("5\n")
    first = setbve.json("scan", "a.py:f", "--seeds", "seeds.csv", "--threads", 1, "--pairs", 1000)
    setbve("report", ".setbve", "-o", "index.html")
    page.open("index_files/a_f.html")
    again = setbve(*shlex.split(page.find("pre").text)[1:], "--out", "again").stdout
    runs = [answer["functions"][0]["file"] for answer in (first, json.loads(again))]
    assert runs[0] != runs[1] and setbve.pairs(runs[0]) == setbve.pairs(runs[1])


def project_diff(verdict, headline, differences=()):
    def function(name, **fields):
        return {"subject": f"shop.py:{name}", "status": "skipped", "reason": None, **fields}

    def change(line, status, **fields):
        return {"file": "shop.py", "line": line, "last_line": line, "status": status, "calls": 0,
                "reason": None, "version": "new", **fields}
    return {
        "verdict": verdict, "headline": headline, "baseline": "main", "calls": 1200, "unchanged": 4,
        "changes": [change(2, "same", calls=1), change(9, "not_run", reason="it takes a <b>file"),
                    change(5, "differs", calls=40, last_line=7, version="old")],
        "differences": list(differences), "excluded": [{"path": "tests", "reason": "tests"}],
        "functions": [function("price", status="explored", calls=1200, verdict=verdict,
                               differences=list(differences), page="price.html"),
                      function("odd", reason="it takes a file"),
                      *(function(f"g{i}", reason="it has no types") for i in range(170))]}


def test_a_projects_diff_leads_with_its_verdict_and_folds_the_skipped(setbve, page):
    Path("a.py").write_text("def f(n: int): return n\n")
    setbve("scan", "--pairs", 100)
    setbve("report", ".setbve", "-o", "index.html")
    found = {"subject": "shop.py:price", "source": "shop.py", "line": 1, "change": "other_result",
             "call": "price(5)", "where": "qty >= 5", "old": "40", "new": "0"}
    with_data("index.html", lambda _: project_diff("differs", "1 difference.", [found]))
    page.open("index.html", phone=True)
    page.assert_fits()
    assert page.texts(".verdict") == ["differs 1 difference."]
    assert page.texts("h2")[:4] == ["Changed lines", "Differences", "Compared functions", "Skipped"]
    differs, never, same = page.texts(".change")
    assert "shop.py:5–7" in differs and "old version" in differs and same.endswith("in 1 call")
    assert "never ran" in never and "<b>file" in never
    assert page.texts(".reasons")[:2] == ["170 × it has no types", "1 × it takes a file"]
    assert page.find(".difference a").get_attribute("href").endswith("/price.html")

    with_data("index.html", lambda _: project_diff("incomplete", "1 line never ran."))
    page.open("index.html")
    assert "incomplete" in page.text() and not re.search("(?i)no difference|suspect", page.text())


def test_a_function_of_a_projects_diff_has_a_diffs_page(setbve, page):
    Path("a.py").write_text("def f(n: int): return n > 9\n")
    for command in ("init", "add .", "-c user.name=A -c user.email=a@example.org commit -m First"):
        subprocess.run(["git", *command.split()], check=True, capture_output=True)
    Path("a.py").write_text("def f(n: int): return n > 19\n")
    setbve("diff", "--since", "HEAD", *SEEDED, 2000, status=1)
    setbve("report", ".setbve-diff", "-o", "pages/")
    page.open("pages/index_files/a_f.html")
    assert "n 10..19" in page.find(".difference").text
    assert "OtherResult" not in page.browser.page_source
    page.find("nav a").click()
    assert page.all("nav") == [] and "a.py:f" in page.text()
