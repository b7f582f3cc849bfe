"""Budgets are in pairs where they can be, so that a loaded machine finds the same."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SHOP = """
from limits import is_heavy
def postage(grams: int): return "parcel" if is_heavy(grams) else "letter"
def share(people: int): return 100 // (people - 7) > 0
"""
LIMITS = "LIMIT = 250\ndef is_heavy(grams): return grams > LIMIT\n"
QUICK = "--seed", 1, "--threads", 2, "--pairs"


def by_name(answer):
    return {each["subject"].split(":")[-1]: each for each in answer["functions"]}


def write_shop():
    Path("shop.py").write_text(SHOP)
    Path("limits.py").write_text(LIMITS)


def edges(setbve, function):
    kinds = setbve.json("summary", function["file"])["kinds"]
    return {(kind["pair"]["in1"][0], kind["pair"]["in2"][0]) for kind in kinds}


def test_one_answer_for_the_project_and_every_command_on_its_folder(setbve, browser):
    write_shop()
    text = setbve("scan", *QUICK, 8000, "--fail-on", "suspect", status=1).stdout
    assert text.startswith("shop.py:4: ZeroDivisionError") and "share(7)" in text
    assert "in 2 functions explored; 1 skipped" in text.splitlines()[-1]
    assert setbve("summary", ".setbve").stdout == text
    assert Path(".setbve/.gitignore").read_text() == "*\n"

    setbve("report", ".setbve", "-o", "the #1.html")
    browser.get(Path("the #1.html").resolve().as_uri())
    browser.find_element("link text", "shop.py:postage").click()
    setbve.wait_for(lambda: "postage(251)" in browser.find_element("tag name", "main").text)
    assert browser.get_log("browser") == []

    setbve("export", ".setbve", "--format", "pytest", "-o", "pinned")
    assert len(list(Path("pinned").glob("test_*.py"))) == 2
    subprocess.run([sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest", "pinned"],
                   check=True)
    setbve("export", ".setbve", "--format", "baseline", "-o", "all.baseline")
    assert "2 of 2 functions hold" in setbve("check", ".setbve").stdout
    Path("limits.py").write_text(LIMITS.replace("250", "260"))
    checked = by_name(setbve.json("check", "all.baseline", status=1))
    assert (checked["postage"]["status"], checked["share"]["status"]) == ("changed", "holds")
    setbve("check", "all.baseline", "--update")
    assert "(260|261)" in Path("all.baseline").read_text()


def test_a_fault_in_a_helper_is_shown_once(setbve):
    Path("shop.py").write_text("def _rate(n):\n    return [][0] if n == 70 else 1\n"
                               "def net(n: int): return _rate(n)\n"
                               "def gross(n: int): return 2 * _rate(n)\n")
    answer = setbve.json("scan", *QUICK, 8000)
    assert [by_name(answer)[name]["suspects"] for name in ("net", "gross")] == [1, 1]
    assert [suspect["line"] for suspect in answer["suspects"]] == [2]


def test_a_scan_outlasts_a_full_disk(setbve):
    write_shop()
    Path("disk").mkdir()
    small_disk = ["unshare", "-Urm", "sh", "-c",
                  'mount -t tmpfs -o size=40M small disk && exec "$@"', "sh"]
    if subprocess.run([*small_disk, "true"]).returncode != 0:
        pytest.skip("this user cannot mount a disk of their own")
    scan = subprocess.Popen([*small_disk, setbve.program, "scan", "--time", "forever", "--out",
                             "disk/scan", "--listen", "0"], stderr=subprocess.PIPE, text=True)
    setbve.started.append(scan)
    scan.url = next(line for line in scan.stderr if "http://" in line).split()[-1]
    filler = Path(f"/proc/{scan.pid}/cwd/disk/filler")
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(40 << 20))
    setbve.wait_for(lambda: setbve.metric(scan, "setbve_checkpoint_failures_total") > 3)
    slices = setbve.metric(scan, "setbve_scan_slices_total")
    filler.unlink()
    setbve.wait_for(lambda: setbve.metric(scan, "setbve_scan_slices_total") > slices + 2)
    assert setbve.metric(scan, 'setbve_scan_functions{state="explored"}') == 2
    scan.terminate()
    assert scan.communicate(timeout=30)[1].count("will be tried again") == 1
    assert scan.returncode == 0


def test_only_changed_functions_start_anew(setbve):
    write_shop()
    first = by_name(setbve.json("scan", *QUICK, 8000, "--fail-on", "crash"))
    assert ("250", "251") in edges(setbve, first["postage"])
    Path("limits.py").write_text(LIMITS.replace("250", "251"))
    Path("shop.py").write_text("# Prices.\n" + SHOP)
    second = setbve.json("scan", *QUICK, 400, "--resume")
    assert second["suspects"][0]["line"] == 5
    assert by_name(second)["share"]["pairs"] == first["share"]["pairs"] + 200
    assert by_name(second)["postage"]["pairs"] == 200
    found = edges(setbve, by_name(second)["postage"])
    assert ("251", "252") in found and ("250", "251") not in found
    assert Path(first["postage"]["file"] + ".old").exists()
    assert by_name(setbve.json("scan", "shop.py:share", *QUICK, 100, "--force"))["share"][
        "pairs"] == 100


def test_what_misbehaves_is_confined_and_set_aside(setbve):
    Path("wild.py").write_text("""
import ctypes, random, time
def save(n: int): open("written", "w")
def wait(n: int): time.sleep(1000)
def dice(n: int): return random.random()
def crash(n: int): return ctypes.string_at(0) if n == 3 else 0
""")
    Path("eager.py").write_text("open('imported', 'w')\ndef loads(n: int): return n\n")
    functions = by_name(setbve.json("scan", *QUICK, 5000, "--fail-on", "crash", status=1))
    for name, words in {"save": "side effects", "wait": "hangs", "dice": "random",
                        "loads": "while loading"}.items():
        assert functions[name]["status"] == "skipped" and words in functions[name]["reason"]
    assert functions["crash"]["status"] == "explored"
    assert not Path("written").exists() and not Path("imported").exists()


def test_functions_that_the_time_does_not_reach_are_said_to_be_so(setbve):
    Path("many.py").write_text("".join(f"def f{i}(n: int): return n > {i}\n" for i in range(300)))
    functions = setbve.json("scan", "--time", "100ms", "--threads", 1)["functions"]
    assert len(functions) == 300 and "not reached" in functions[-1]["reason"]


def test_a_service_survives_being_killed_and_leaves_nothing_running(setbve, browser, tmp_path):
    write_shop()
    arguments = tmp_path / "shop.py", "--time", "forever", "--threads", 1
    scan = setbve.serve(*arguments, command="scan")
    setbve.wait_for(lambda: setbve.metric(scan, 'setbve_scan_functions{state="explored"}') == 2)
    assert setbve.metric(scan, "setbve_pairs_total") > 0
    assert setbve.metric(scan, "setbve_function_pairs") > 0
    assert "another scan" in setbve.refuses("scan")
    browser.get(scan.url)
    assert "shop.py:postage" in browser.find_element("tag name", "main").text
    browser.get("about:blank")
    before = by_name(json.loads(setbve.get(scan.url + "status")))
    scan.kill()
    setbve.wait_for(lambda: subprocess.run(["pgrep", "-f", str(arguments[0])]).returncode == 1)

    scan = setbve.start(*arguments, "--resume", "--json", command="scan")
    assert "2 unchanged" in scan.first_line
    scan.terminate()
    after = by_name(json.loads(scan.communicate(timeout=60)[0]))
    assert scan.returncode == 0
    assert all(after[name]["pairs"] >= before[name]["pairs"] for name in before)


def test_garbled_options_and_wrong_guesses_do_not_lead_the_answer(setbve):
    Path("a.py").write_text("""
def weight(grams: int, unit: str = "g"): return grams > {"g": 1, "kg": 1000}[unit]
""")
    Path("share.js").write_text("module.exports = (n) => n === 3 ? null.x : 1;")
    Path("tidy.js").write_text("exports.tidy = (text) => text.trim();")
    answer = setbve.json("scan", *QUICK, 9000)
    first, second = answer["suspects"]
    assert "share(3)" in first["calls"] and "KeyError" in second["why"]
    assert "text.trim is not a function" in by_name(answer)["tidy"]["reason"]
