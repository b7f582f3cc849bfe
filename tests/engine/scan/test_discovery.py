"""What `scan --list` finds, without running anything."""

import subprocess
from pathlib import Path

import pytest

FUNCTION = "def f(n: int): return n\n"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text.encode())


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
