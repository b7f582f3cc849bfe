from pathlib import Path

from selenium.webdriver import ActionChains
from selenium.webdriver.support.select import Select

SEEDED = ("--threads", 1, "--seed", 1, "--pairs")


def show(browser, page):
    browser.get(Path(page).absolute().as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def report(setbve, browser, subject, pairs):
    setbve("run", subject, *SEEDED, pairs, "--out", "run")
    setbve("report", "run", "-o", "page.html")
    show(browser, "page.html")
    return lambda selector: browser.find_elements("css selector", selector)


def test_kinds_can_be_searched_and_filtered(setbve, browser):
    find = report(setbve, browser, "bmi", 100000)
    assert len(find(".kind")) > 4
    Select(find(".controls:has(input) select")[0]).select_by_visible_text("valid and error")
    assert {"DomainError" in kind.text for kind in find(".kind")} == {True}
    find("input")[0].send_keys("no such text")
    assert find(".kind") == []
    assert "--seed 1" in find("pre")[0].text and find(".three rect") and find(".growth path")


def test_the_circle_fills_the_first_view_and_can_be_read_and_zoomed(setbve, browser):
    find = report(setbve, browser, "circle", 400000)
    plot = find(".space svg")[1]

    def ticks():
        return [float(t.text) for t in plot.find_elements("css selector", ".tick text")]
    assert 50 <= max(ticks()) <= 100 and min(ticks()) == -max(ticks())
    browser.execute_script("arguments[0].scrollIntoView()", plot)
    ActionChains(browser).move_to_element_with_offset(plot, 20, -200).perform()
    assert "circle(" in find(".hover")[0].text
    before = ticks()
    ActionChains(browser).double_click().perform()
    setbve.wait_for(lambda: browser.execute_script("return arguments[0].__zoom.k", plot) == 2)
    assert ticks() != before
    Select(find("select")[-2]).select_by_visible_text("symmetric log")
    assert "1e+" in find(".space")[1].text and browser.get_log("browser") == []


def test_the_function_is_drawn_and_its_source_shown_without_running_it(setbve, browser):
    Path("f.py").write_text("""def f(n: int, member: bool):
    if n < 0: raise ValueError("<b>")  # </script><img src=x>
    if n % 1 > 5: return 1
    return min(n * 3, 15000) + member""")
    setbve("run", "f.py:f", *SEEDED, 20000, "--out", "run")
    Path("f.py").unlink()
    setbve("report", "run", "-o", "page.html")
    show(browser, "page.html")

    def texts(selector):
        return [found.text for found in browser.find_elements("css selector", selector)]
    assert "5,000" in texts(".mark text") and "ValueError" in texts(".drawing .legend")[0]
    assert "False)" in texts(".drawing h3")[0] and texts(".drawing path.line")
    check, dead, cap = texts(".noted")
    assert "</script><img src=x>" in check and "-1 | 0" in check and texts("img, b") == []
    assert "only ever went one way" in dead and "5000" in cap.split("member")[1]
    assert any("f.py:4" in kind and "threshold" in kind and "False)" in kind
               for kind in texts(".kind"))


def test_a_built_in_subject_is_drawn_in_bands(setbve, browser):
    find = report(setbve, browser, "bmi", 100000)
    assert "Overweight" in "".join(legend.text for legend in find(".drawing .legend"))
    assert len(find(".band")) > 4 and find(".source") == []


def test_hostile_text_stays_text(setbve, browser):
    Path("f.py").write_text("""def f(n: int):
    return "</script><img src=x onerror=alert(1)><!--" if n > 5 else "<b>\\u202e&amp;" """)
    find = report(setbve, browser, "f.py:f", 2000)
    assert "</script><img src=x onerror=alert(1)><!--" in find(".kind")[0].text
    assert find("img, b") == [] and len(find(".space canvas")) == 2


def test_the_scaling_chart(setbve, browser):
    setbve("bench", "scaling", "max", "--threads", "1,2", "--pairs", 1000, "-o", "page.html")
    show(browser, "page.html")
    assert len(browser.find_elements("css selector", "svg circle")) == 2


def test_a_diff_draws_where_the_versions_disagree(setbve, browser):
    Path("old.py").write_text("def f(n: int): return '<b>' if n == 3 else n")
    Path("new.py").write_text("def f(n: int): return 0 if 500 <= n < 540 else n")
    setbve("diff", "old.py:f", "new.py:f", *SEEDED, 4000, "--out", "run", status=1)
    setbve("report", "run", "-o", "page.html")
    show(browser, "page.html")
    point, window = browser.find_elements("css selector", ".difference")
    assert "<b>" in point.text and browser.find_elements("css selector", "b") == []
    assert "n 500..539" in window.text and "new.py:1" in window.text
    assert len(window.find_elements("css selector", "rect.disagreement")) == 1
