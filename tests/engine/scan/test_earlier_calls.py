"""A function whose answer depends on earlier calls has no true thresholds."""

from pathlib import Path

QUICK = "--threads", 1, "--seed", 1, "--pairs"
COUNTERS = {
    "count.py": "C = 0\ndef f(n: int):\n    global C\n    C += 1\n    return n > C\n",
    "count.js": "let c = 0;\nexports.f = (n) => n > ++c;\n",
    "count.c": "static int c;\nint f(int n) { return n > ++c; }\n"}


def reasons(setbve, pairs):
    functions = setbve.json("scan", *QUICK, pairs)["functions"]
    return {each["subject"]: each["reason"] if each["status"] == "skipped" else ""
            for each in functions}


def test_a_scan_sets_it_aside_in_each_language(setbve):
    for name, source in COUNTERS.items():
        Path(name).write_text(source)
    found = reasons(setbve, 6000)
    assert len(found) == 3 and all("depends on earlier calls" in why for why in found.values())


def test_state_that_shows_only_late_is_found_after_the_search(setbve):
    Path("count.py").write_text(COUNTERS["count.py"].replace("C = 0", "C = 1_000_000"))
    assert "depends on earlier calls" in reasons(setbve, 20000)["count.py:f"]


def test_a_cache_is_not_accused(setbve):
    Path("cached.py").write_text("""import functools
SEEN = {}
def table(n: int): return SEEN.setdefault(n, n > 100)
@functools.cache
def depth(n: int): return 0 if n < 1 else 1 + depth(n - 1)
""")
    assert reasons(setbve, 4000) == {"cached.py:table": "", "cached.py:depth": ""}


def test_a_run_warns_and_lists_only_the_threshold_that_is_true(setbve):
    Path("count.py").write_text(COUNTERS["count.py"].replace(
        "    C += 1\n", "    if n < -7: raise ValueError('low')\n    C += 1\n"))
    done = setbve("run", "count.py:f", *QUICK, 20000)
    assert "depends on earlier calls" in done.stderr
    assert "0 suspects and 1 threshold," in done.stdout
    notable = [kind["pair"] for kind in setbve.json("summary", "f.setbve")["kinds"]
               if kind["role"] != "other"]
    assert [{*pair["in1"], *pair["in2"]} for pair in notable] == [{"-8", "-7"}]


def test_an_edge_that_only_the_previous_call_makes_is_no_threshold(setbve):
    Path("rise.py").write_text("LAST = [0]\ndef f(n: int):\n"
                               "    LAST.append(n)\n    return n > LAST.pop(0)\n")
    assert "0 suspects and 0 thresholds" in setbve("run", "rise.py:f", *QUICK, 5000).stdout


def test_a_diff_does_not_take_its_disagreements_for_failures(setbve):
    Path("f.py").write_text("def old(n: int): return 'a'\ndef new(n: int): return 'b'\n")
    said = setbve("diff", "f.py:old", "f.py:new", *QUICK, 200, status=1).stderr
    assert "fails alike" not in said and "OtherResult" not in said
