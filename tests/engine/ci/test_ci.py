import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from projects import commit, write

BUDGET = "--pairs=4000", "--threads=2", "--seed=1"
# What would be markup in XML or Markdown, or cannot stand in XML at all.
HOSTILE = "\x01\uffff]]>|```<b>@all [a](b)\n# x"


def cases(path):
    return {case.get("name"): case for case in ElementTree.parse(path).iter("testcase")}


def prose(path):
    """What is left of a Markdown file without its code."""
    text = re.sub(r"(?ms)^(`{3,})text\n.*?^\1$", "", Path(path).read_text())
    return re.sub(r"(`+)(?!`).*?(?<!`)\1(?!`)", "", text)


def test_compares_what_a_change_can_reach(setbve, tmp_path_factory):
    commit({"limits.py": "def _limit(): return 100\n",
            "gone.py": "def gone(n: int): return n\n",
            "shop.py": "from limits import _limit\n"
                       "def bulk(n: int): return n >= _limit()\n"
                       "def same(n: int): return n\n"
                       "def tidy(n: int): return n + n\n"
                       "def wider(n: int): return n\n"})
    os.remove("gone.py")
    write({"limits.py": "def _limit(): return 101\n",
           "added.py": "def added(n: int): return n\n",
           "shop.py": "from limits import _limit\n\n"
                      "def bulk(n: int): return n >= _limit()\n"
                      "def same(n: int): return n  # As ever.\n"
                      "def tidy(n: int): return 2 * n\n"
                      "def wider(n: int, m: int): return n\n"})
    before, temporary = set(os.listdir()), tmp_path_factory.mktemp("temporary")
    result = setbve.json("diff", "--since", "main", *BUDGET, "--junit", "j.xml", status=1,
                         env={**os.environ, "TMPDIR": str(temporary)})
    functions = {each["subject"]: each for each in result["functions"]}
    reasons = {subject: each["reason"] for subject, each in functions.items()}
    assert "do not fit" in reasons.pop("shop.py:wider")
    assert reasons == {"added.py:added": "it was added", "gone.py:gone": "it was removed",
                       "limits.py:_limit": "it is private", "shop.py:bulk": None,
                       "shop.py:tidy": None}
    (found,) = result["differences"]
    assert (found["subject"], found["input"], found["new"]) == ("shop.py:bulk", ["100"], "False")
    assert functions["shop.py:bulk"]["differences"] == [found]
    assert result["calls"] == sum(each.get("calls", 0) for each in functions.values()) > 0
    assert "bulk(100)" in setbve("summary", functions["shop.py:bulk"]["file"]).stdout
    assert {name: [each.tag for each in case if each.tag != "system-out"]
            for name, case in cases("j.xml").items() if name.startswith("shop")} == {
        "shop.py:bulk": ["failure"], "shop.py:tidy": [], "shop.py:wider": ["skipped"]}
    assert set(os.listdir()) - before == {".setbve-diff", "j.xml"} and not os.listdir(temporary)
    assert "it was removed" in setbve("diff", "--since", "main", "gone.py", "added.py").stdout


def test_ends_at_once_without_a_change_and_spares_a_scan(setbve):
    commit({"f.py": "def f(n: int): return n > 5\n"})
    assert "No function has changed" in setbve("diff", "--since", "main", "--time=1h").stdout
    setbve("scan", "--pairs=100")
    assert "holds a scan" in setbve.refuses("diff", "--since", "main", "--out", ".setbve")
    assert "nope" in setbve.refuses("diff", "--since", "main", "nope/")
    assert "--junit" in setbve.refuses("diff", "--since", "main", "--junit", "nope/j.xml")


def test_a_subjects_text_stays_text(setbve):
    write({"old.py": "def f(n: int): return 'a'\n",
           "`<i>&.py": f"def f(n: int): return {HOSTILE!r} if n > 5 else 'a'\n"})
    setbve("diff", "old.py:f", "`<i>&.py:f", *BUDGET, "--junit", "j.xml", "--markdown", "m.md",
           status=1)
    assert "]]>|```<b>@all [a](b)" in cases("j.xml")["`<i>&.py:f"].find("failure").text
    assert "<b>@all" in Path("m.md").read_text()
    assert not set(prose("m.md")) & set("<>@|[`")


@pytest.mark.parametrize("fail_on, status", [((), 0), (("--fail-on", "crash"), 1)])
def test_a_scan_fails_only_the_cases_that_count(setbve, fail_on, status):
    write({"f.py": "import os\ndef dies(n: int): return os.abort() if n == 1000 else 0\n"
                   "def bare(): pass\n"})
    setbve("scan", *BUDGET, *fail_on, "--junit", "j.xml", "--markdown", "m.md", status=status)
    assert {name: case[0].tag for name, case in cases("j.xml").items()} == {
        "f.py:dies": "failure" if status else "system-out", "f.py:bare": "skipped"}
    assert "dies(1000)" in Path("m.md").read_text() and "dies" not in prose("m.md")


def test_the_file_scopes_a_scan_and_gives_ranges_and_examples(setbve):
    commit({"src/tax.py": "def rate(n): return n > 5\n"
                          "def tag(text, n): return text[:1] * (n > 2)\n",
            "src/gen/made.py": "def made(n: int): return n\n",
            "tool.py": "def tool(n: int): return n\n",
            "setbve.toml": '\ufeffinclude = ["src"]\r\nexclude = ["**/gen/"]\r\n'
                           '[functions."src/tax.py:rate"]\r\nargs = "n:i32=0..9"\r\n'
                           '[functions."src/tax.py:tag"]\r\nexamples = [["ab", 2]]\r\n'})

    def explored(*arguments):
        functions = setbve.json("scan", *arguments)["functions"]
        return {each["subject"]: each["file"] for each in functions if each["status"] == "explored"}

    def inputs(run):
        return {int(pair[side][0]) for pair in setbve.pairs(run) for side in ("in1", "in2")}

    files = explored(*BUDGET)
    assert set(files) == {"src/tax.py:rate", "src/tax.py:tag"}
    assert {5, 6} <= inputs(files["src/tax.py:rate"]) <= set(range(10))
    assert set(explored("--list", "src/gen", "tool.py")) == {"src/gen/made.py:made", "tool.py:tool"}
    os.chdir("src")
    assert "Using ../setbve.toml for --args." in setbve("run", "tax.py:rate", *BUDGET).stderr
    assert inputs("rate.setbve") <= set(range(10))
    done = setbve("run", "tax.py:rate", "--args=n:i32=20..30", "--force", *BUDGET)
    assert "setbve.toml" not in done.stderr and inputs("rate.setbve") <= set(range(20, 31))


def test_paths_in_flags_lead_from_the_file(setbve):
    commit({"my include/limit.h": "#define LIMIT 7\n",
            "src/f.c": '#include "limit.h"\nint f(int n) { return n + LIMIT; }\n',
            "setbve.toml": 'cxxflags = ["-Imy include"]\n'})
    assert setbve("call", "f.c:f", 1, cwd="src").stdout == "8\n"


@pytest.mark.parametrize("text, cause", [
    ("\nincludes = []", "line 2: unknown key 'includes'"),
    ('exclude = ["a",\n  1]', "line 2: exclude must be"),
    ('[functions."f.py:f"]\nargs = 1', "line 2: args must be"),
    ('[functions."f.py:f"]\n\nexamples = [1, 2]', "line 3: examples must be"),
    ('[functions."f.py:f"]\nrange = "n=0..1"', "line 2: unknown key 'range'"),
    ("[functions.rate]", "line 1: a function's table"),
    ("include = [", "line 1: this is not TOML")])
def test_a_mistake_in_the_file_names_its_line(setbve, text, cause):
    write({"setbve.toml": text})
    assert "setbve.toml: " + cause in setbve.refuses("scan")


def test_no_file_is_read_from_above_the_repository(setbve):
    write({"setbve.toml": "wrong", "plain/a": "", "repository/.git/a": ""})
    for folder in "plain", "repository":
        setbve("call", "bytecount", 1, cwd=folder)
