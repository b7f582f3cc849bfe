"""`setbve diff`, between files and against a git revision."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

BUDGET = ("--threads", 1, "--pairs", 12000, "--seed", 1, "--timeout", "20s")
PRICE = """
def price(qty: int, member: bool):
    if qty < 0:
        raise ValueError("negative")
    {extra}
    return qty * (80 if qty >= 100 else 100) - (5 if member else 0)
"""


def versions(old, new, extension="py"):
    Path(f"old.{extension}").write_text(old)
    Path(f"new.{extension}").write_text(new)


def differences(setbve, *arguments, status=1, function="price", extension="py"):
    return setbve.json("diff", f"old.{extension}:{function}", f"new.{extension}:{function}",
                       *BUDGET, *arguments, status=status)


def bounds(difference, name):
    return next((e["low"], e["high"]) for e in difference["extents"] if e["argument"] == name)


def test_gives_each_region_once_with_its_edges_and_failures_first(setbve):
    versions(PRICE.format(extra=""), PRICE.replace(">= 100", "> 100").format(
        extra="if 5000 <= qty < 5100: return 0\n    if qty == 73811: return 1 // 0"))
    found = differences(setbve)["differences"]
    assert [(d["input"], bounds(d, "qty"), d["change"]) for d in found] == [
        (["73811", "0"], ("73811", "73811"), "now_fails"),
        (["100", "0"], ("100", "100"), "other_result"),
        (["5000", "0"], ("5000", "5099"), "other_result")]
    assert (found[2]["old"], found[2]["new"], found[0]["new_error"]) == ("400000", "0", True)
    assert (found[2]["condition"]["line"], found[2]["condition"]["text"]) == (
        5, "5000 <= qty, qty < 5100")

    text = setbve("summary", "price-diff.setbve").stdout
    assert "qty 5000..5099   price(5000, False)  was 400000, now 0" in text
    assert "setbve run" in setbve.refuses("export", "price-diff.setbve", "--format", "baseline")
    setbve("export", "price-diff.setbve", "--format", "pytest", "-o", "test_price.py")
    pytest_run = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
                  "-p", "no:hypothesispytest", "test_price.py"]
    assert subprocess.run(pytest_run, capture_output=True).returncode == 0
    Path("new.py").write_text(PRICE.format(extra=""))
    assert subprocess.run(pytest_run, capture_output=True).returncode == 1


def test_resumes_only_the_same_comparison(setbve):
    versions(PRICE.format(extra=""), PRICE.format(extra="if qty == 37: return 0"))
    first = differences(setbve, "--pairs", 4000)
    again = differences(setbve, "--pairs", 4000, "--resume")
    assert again["calls"] > first["calls"] and again["differences"] == first["differences"]
    assert "old version" in setbve.refuses("diff", "old.py:price", "new.py:price", "--resume",
                                           "--errors", "message")


def test_a_refactoring_is_no_difference(setbve):
    versions("""
def f(x: float):
    if x < 0: raise ValueError("negative")
    return [x * 0, {1, 9, 17}, 0]
""", """
def f(x: float, verbose: bool = False):
    if not (x >= 0 or x != x): raise ValueError(f"{x} is below zero")
    if x < -5: return rarely(x)
    return [0 * x, {17, 9, 1}, 0.0]

def rarely(x):
    return x == -77

def unrelated(x):
    return x == -88
""")
    result = differences(setbve, status=0, function="f")
    assert result["differences"] == [] and result["calls"] > 1000
    assert [c["text"] for c in result["unreached"]] == ["x == -77"]
    assert result["verdict"] == "incomplete"
    assert "1 changed condition never ran" in setbve("summary", result["file"]).stdout
    found = differences(setbve, "--errors", "message", function="f")["differences"]
    assert [d["change"] for d in found] == ["other_error"]


def test_scattered_inputs_are_one_difference_and_tolerance_hides_rounding(setbve):
    versions("def f(n: int): return n / 10", "def f(n: int): return n * 0.1")
    (found,) = differences(setbve, function="f")["differences"]
    assert found["input"] == ["3"] and found["more"]
    result = differences(setbve, "--tolerance", "1e-12", status=0, function="f")
    assert result["verdict"] == "same" and "no proof" in setbve("summary", result["file"]).stdout


def test_unstable_answers_do_not_count(setbve):
    source = "import random\ndef f(n: int): return random.random() if n > 50 else n"
    versions(source, source)
    result = differences(setbve, "--pairs", 2000, status=0, function="f")
    assert "varies" in result["not_counted"][0]["reason"] and result["verdict"] == "incomplete"


def test_a_changed_default_and_a_changed_enum(setbve):
    source = """
from enum import Enum
Tier = Enum("Tier", "{} B C")
def f(tier: Tier, n: int, limit: int = {}): return tier is Tier.C and n > limit"""
    versions(source.format("A", 10), source.format("Y Z", 13))
    (found,) = differences(setbve, "--pairs", 3000, function="f")["differences"]
    assert found["input"] == ["C", "11"] and bounds(found, "n") == ("11", "13")


def test_a_crash_and_a_hang_are_failures(setbve):
    versions("int f(int n) { return n; }",
             "int f(int n) { while (n == 1) {} if (n == -2) __builtin_trap(); return n; }", "c")
    found = differences(setbve, "--args", "n=-5..5", "--pairs", 200, "--timeout", "1s",
                        "--black-box", function="f", extension="c")["differences"]
    assert {(d["input"][0], d["new"].split("(")[0], d["change"]) for d in found} == {
        ("1", "Timeout", "now_fails"), ("-2", "Crash", "now_fails")}


def test_a_widened_c_function_with_undefined_behaviour_and_dead_code(setbve):
    versions("int f(int n) { return n + 1 > n; }", """
long f(long n) {
  if (n > 1L << 40 && n != 5) return 0;
  return n == 4242 ? 7 : (int)(n + 1u) > n;
}""", "c")
    result = differences(setbve, function="f", extension="c")
    assert [d["input"] for d in result["differences"]] == [["4242"]]
    assert [c["text"] for c in result["unreached"]] == ["n != 5"]
    assert "undefined behaviour" in result["not_counted"][0]["reason"]


def test_equal_values_are_equal_across_languages(setbve):
    Path("f.py").write_text("""
def f(n: int):
    if n < 0: raise ValueError(n)
    return {"big": n > 9, "half": (n / 2, None), "it's": 1.0}
""")
    Path("f.js").write_text("""
exports.f = (n) => {
  if (n < 0) throw new RangeError('negative');
  return {half: [n / 2, null], big: n > 9 && n !== 640, "it's": 1};
};""")
    found = setbve.json("diff", "f.py:f", "f.js:f", *BUDGET, status=1)["differences"]
    assert [d["input"] for d in found] == [["640"]]


def test_strings_and_records(setbve):
    source = """
from dataclasses import dataclass
@dataclass
class Order:
    qty: int
    note: str
def f(order: Order):
    return order.note.strip() if order.qty < 137 else ""
"""
    versions(source, source.replace("137", "140"))
    (found,) = differences(setbve, function="f")["differences"]
    assert bounds(found, "order.qty") == ("137", "139") and len(found["input"][0]["note"]) == 1


@pytest.mark.parametrize("new, cause", [
    ("def g(n: int): return n", "no function"),
    ("def f(n: int, m: int): return n", "do not fit"),
    ("def f(n: str): return n", "do not fit")])
def test_refuses_versions_that_do_not_fit(setbve, new, cause):
    versions("def f(n: int): return n", new)
    assert cause in setbve.refuses("diff", "old.py:f", "new.py:f", "--black-box")


def git(*arguments):
    return subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.com",
                           *arguments], check=True, capture_output=True, text=True).stdout


def commit(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    git("init", "-q", "-b", "main")
    git("add", "-A")
    git("commit", "-q", "-m", "files")


PROJECTS = {
    "py": ({"src/shop/__init__.py": "", "src/shop/limits.py": "LIMIT = 100",
            "app.py": "from shop.limits import LIMIT\ndef f(n: int): return n >= LIMIT"},
           "src/shop/limits.py", "app.py:f"),
    "js": ({"limits/index.js": "exports.LIMIT = 100;", ".gitignore": "node_modules\n",
            "node_modules/one/index.js": "module.exports = 1;",
            "app.js": "const {LIMIT} = require('@shop/limits');\n"
                      "exports.f = (n) => n >= LIMIT * require('one');"},
           "limits/index.js", "app.js:f"),
    "c": ({"include/limits_of.h": "#define LIMIT 100\n",
           "app.c": '#include "limits_of.h"\nint f(int n) { return n >= LIMIT; }'},
          "include/limits_of.h", "app.c:f")}


@pytest.mark.parametrize("language", PROJECTS)
def test_the_old_version_has_its_own_imports(setbve, tmp_path_factory, language):
    files, changed, subject = PROJECTS[language]
    commit(files)
    if language == "js":  # As npm installs a workspace.
        Path("node_modules/@shop").mkdir()
        Path("node_modules/@shop/limits").symlink_to("../../limits")
    Path(changed).write_text(files[changed].replace("100", "120"))
    before = git("status", "--short"), Path(".git/index").read_bytes()
    temporary = tmp_path_factory.mktemp("temporary")
    environment = dict(os.environ, TMPDIR=str(temporary), PYTHONPATH=str(Path("src").resolve()))
    (found,) = setbve.json("diff", "--since", "main", subject, "--cxxflags=-Iinclude", *BUDGET,
                           "--black-box", "-o", temporary / "run", env=environment,
                           status=1)["differences"]
    assert bounds(found, "n") == ("100", "119")
    assert Path(".git/index").read_bytes() == before[1] and git("status", "--short") == before[0]
    assert [path.name for path in temporary.iterdir()] == ["run"]


def test_a_killed_diff_leaves_only_its_run_file(setbve, tmp_path_factory):
    commit({"f.py": "def f(n: int): return n"})
    temporary = tmp_path_factory.mktemp("temporary")
    with subprocess.Popen([setbve.program, "diff", "--since", "HEAD", "f.py:f", "--threads=1",
                           "--time=forever"], stderr=subprocess.PIPE, start_new_session=True,
                          env=dict(os.environ, TMPDIR=str(temporary))) as process:
        process.stderr.readline()
        os.killpg(process.pid, signal.SIGKILL)
    setbve.wait_for(lambda: not list(temporary.iterdir()))
    assert "--resume" in setbve.refuses("summary", "f-diff.setbve")


def test_names_what_is_wrong_with_the_revision(setbve, tmp_path):
    def complaint(revision, subject="f.py:f", **options):
        return setbve.refuses("diff", "--since", revision, subject, "--black-box", **options)

    Path("f.py").write_text("def f(n: int): return n")
    assert "no git repository" in complaint(
        "main", env=dict(os.environ, GIT_CEILING_DIRECTORIES=str(tmp_path.parent)))
    commit({})
    commit({"f.py": "def f(n: int): return n\ndef g(n: int): return n"})
    Path("h.py").write_text("def h(n: int): return n")
    assert "no revision" in complaint("mian")
    assert "no function" in complaint("HEAD~1", "f.py:g")
    assert "has no file" in complaint("HEAD", "h.py:h")
    git("clone", "-q", "--depth=1", f"file://{Path.cwd()}", "shallow")
    assert "--unshallow" in complaint("HEAD~1", cwd="shallow")
