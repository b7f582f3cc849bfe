"""What `scan --list` finds, without running anything."""

import json
import subprocess
from pathlib import Path

import pytest
from projects import write

FUNCTION = "def f(n: int): return n\n"


def listed(setbve, *paths):
    return {f["subject"]: f["reason"] for f in setbve.json("scan", "--list", *paths)["functions"]}


@pytest.mark.parametrize("in_repository", [False, True])
def test_ignored_vendored_and_test_files_are_left_out_unless_named(setbve, in_repository):
    others = ["gen/a.py", "src/a_pb2.py", "src/vendor/a.py", "tests/a.py", "src/test_a.py"]
    write({".gitignore": "gen/\n", "src/.gitignore": "*_pb2.py\n!kept_pb2.py\n",
           **dict.fromkeys(["src/a.py", "src/kept_pb2.py", *others], FUNCTION)})
    if in_repository:
        subprocess.run(["git", "init", "-q"], check=True)
    answer = setbve.json("scan", "--list")
    assert [f["subject"] for f in answer["functions"]] == ["src/a.py:f", "src/kept_pb2.py:f"]
    assert {each["path"] for each in answer["excluded"]} == {
        "gen", "src/a_pb2.py", "src/vendor", "tests", "src/test_a.py"}
    named = listed(setbve, "gen/", "src/a_pb2.py", "./src/vendor", "tests", "src/test_a.py")
    assert named == {f"{path}:f": None for path in others}
    assert not Path(".setbve").exists()


def test_each_function_that_is_left_out_has_its_reason(setbve):
    write({"src/broken.py": "def f(:\n", "src/shop/__init__.py": "from .parts import *\n",
           "tests/test_shop.py": """
import pytest, shop
@pytest.mark.parametrize("text, size", [("a", 1), ("bc", 2)])
def test_tested(text, size): assert shop.tested(text, n=size)
def test_misused():
    with pytest.raises(TypeError): shop.untyped(None)
""", "src/shop/parts.py": '''\ufeff
from pathlib import Path
open("imported", "w")
def tested(text, n): return text * n
def shown(n):
    """
    >>> shown(3)
    """
def untyped(n): return n
def reads(path: Path | None): return 1
def constant(): return 1
def _private(n: int): return n
class Box:
    def size(self, n: int): return n
    @staticmethod
    def fits(n: int): return n
    @classmethod
    def make(cls, n: int): return n
'''.replace("\n", "\r\n")})
    reasons = {name.split(":")[-1]: why for name, why in listed(setbve, "src").items()}
    assert [name for name in reasons if not reasons[name]] == [
        "tested", "shown", "Box.fits", "Box.make"]
    for name, words in {"src/broken.py": "line 1", "untyped": "parameter n", "reads": "Path",
                        "constant": "no parameters", "_private": "private",
                        "Box.size": "instance"}.items():
        assert words in reasons[name]
    assert listed(setbve, "src/shop/parts.py:_private") == {"src/shop/parts.py:_private": None}
    assert not Path("imported").exists()


def test_mistakes_are_refused_before_anything_is_written(setbve):
    write({"a.py": FUNCTION + "def g(n: int): return n\n", "notes.txt": ""})
    assert "check the path" in setbve.refuses("scan", "nowhere")
    assert "setbve run" in setbve.refuses("scan", "notes.txt")
    assert "no function" in setbve.refuses("scan", "a.py:h")
    assert "one function" in setbve.refuses("scan", "--args", "n=0..9")
    assert "--max-memory" in setbve.refuses("scan", "--max-memory", "20M")
    assert "--out" in setbve.refuses("scan", "--out", "notes.txt")
    assert not Path(".setbve").exists()


def test_javascript_and_typescript_take_their_types_from_declarations_and_tests(setbve):
    write({"lib/fee.js": """
function helper(n) { return n > 40; }
exports.fee = (n) => helper(n) ? 5 : 0;
exports.label = (text) => text.length > 6 ? 'long' : 'short';
exports.each = (visit) => visit(1);
""", "lib/broken.js": "function (", "lib/zone.ts": """
export class Zone {
  static of(code: 'eu' | 'us', kg: number): number { return code === 'eu' && kg > 30 ? 2 : 1; }
  name(n: number): number { return n; }
}
""", "test/fee.test.js": "const {label} = require('../lib/fee');\nit('', () => label('abc'));\n"})
    answer = setbve.json("scan", "lib", "--pairs", 9000, "--seed", 1)["functions"]
    functions = {each["subject"].split(":")[-1]: each for each in answer}
    for name, words in {"lib/broken.js": "parse", "helper": "not exported", "each": "a function",
                        "Zone.name": "instance"}.items():
        assert words in functions[name]["reason"]
    for name, text in {"fee": "n > 40", "label": "text.length > 6", "Zone.of": "kg > 30"}.items():
        assert text in setbve("summary", functions[name]["file"]).stdout


def test_c_and_cpp_are_read_with_their_projects_flags(setbve):
    write({"include/limit.h": "enum { kLimit = LIMIT };\n", "src/broken.c": "int f(int n) { n +\n",
           "src/box.c": """
#include <stdio.h>
#include "limit.h"
static int helper(int n) { return n; }
int fits(int n) { return helper(n) > kLimit; }
int twice(int n) { return n > 2 * kLimit; }
int show(FILE* file) { return fputs("", file); }
""", "src/shop.cc": """
namespace shop {
struct Cart { int size(int n) { return n; } static bool big(int n) { return n > 9; } };
template <class T> T same(T n) { return n; }
}
""", "build/compile_commands.json": json.dumps([{
               "directory": str(Path.cwd()), "file": "src/box.c",
               "command": "cc -Iinclude -DLIMIT=70 -c src/box.c"}])})
    reasons = {name.split(":", 1)[-1]: why for name, why in listed(setbve, "src").items()}
    assert [name for name in reasons if not reasons[name]] == ["fits", "twice", "shop::Cart::big"]
    for name, words in {"src/broken.c": "compile", "helper": "private", "show": "FILE",
                        "shop::Cart::size": "instance", "shop::same": "template"}.items():
        assert words in reasons[name]
    functions = setbve.json("scan", "src/box.c", "--pairs", 40000, "--seed", 1)["functions"]
    fits, twice = (setbve("summary", each["file"]).stdout for each in functions if each["file"])
    assert "fits(71)" in fits and "twice(141)" in twice


def test_examples_follow_a_parameter_that_is_handed_on(setbve):
    write({"isbn.py": '''
def compact(number): return number.replace("-", "")
def validate(number):
    """
    >>> validate("1-2")
    """
    number = compact(number)
    return weigh(len(number)) and show(number)
def is_valid(text): return bool(validate(text))
def weigh(size): return size == 2
def show(digits): return digits
'''})
    functions = setbve.json("scan", "--pairs", 600)["functions"]
    assert [each["subject"] for each in functions if each["file"]] == [
        "isbn.py:compact", "isbn.py:validate", "isbn.py:is_valid"]
    assert ["1-2"] in [pair[side] for pair in setbve.pairs(functions[0]["file"])
                       for side in ("in1", "in2")]
