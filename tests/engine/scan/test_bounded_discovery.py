"""Discovery ends, shows its progress, and loses only the files that it cannot read."""

import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
from projects import write

FUNCTION = "def f(n: int): return n\n"


def reasons(text):
    return {each["subject"]: each["reason"] for each in json.loads(text)["functions"]}


def listed(setbve, *arguments):
    return reasons(setbve("scan", "--list", "--json", *arguments).stdout)


def on_opening(name, action):
    """The options for an interpreter that runs `action` when it opens a file with such a name."""
    write({".python": f"""#!{sys.executable}
import os, runpy, signal, sys, time
def hook(event, arguments):
    if event == "open" and {name!r} in os.path.basename(str(arguments[0])): {action}
sys.addaudithook(hook)
sys.path[0] = os.path.dirname(sys.argv[1])
runpy.run_path(sys.argv[1], run_name="__main__")
"""})
    os.chmod(".python", 0o755)
    return "--python", Path(".python").absolute()


def test_star_imports_in_a_circle_end_and_still_lead_to_their_functions(setbve):
    write({"pkg/__init__.py": "".join(f"from .{name} import *\n" for name in "abc"),
           "pkg/a.py": 'def f(n: int):\n """\n >>> from pkg import g\n >>> list(g(1))\n """\n',
           "pkg/b.py": "from pkg import *\nfrom .b import *\ndef g(n): return missing(n)\n",
           "pkg/c.py": "from .b import *\nfrom . import c\ndef c(n): return n\n",
           "test_pkg.py": "import pkg.b\npkg.b.c('x')\n"})
    assert listed(setbve, "pkg") == {"pkg/a.py:f": None, "pkg/b.py:g": None, "pkg/c.py:c": None}


@pytest.mark.parametrize("action, words", [
    ("os.kill(os.getpid(), signal.SIGSEGV)", "SIGSEGV"), ("raise KeyError('odd')", "odd")])
def test_files_that_kill_the_reader_cost_only_themselves(setbve, action, words):
    write({"a.py": "import bad_1\ndef f(n: int): return bad_1.f(n)\n", "bad_1.py": FUNCTION,
           "bad_2.py": FUNCTION, "z.py": FUNCTION})
    found = listed(setbve, *on_opening("bad_", action))
    assert words in found.pop("bad_1.py") and words in found.pop("bad_2.py")
    assert found == {"a.py:f": None, "z.py:f": None}


def test_a_file_that_stalls_its_reader_costs_only_itself_in_each_language(setbve):
    os.mkfifo("pipe.h")  # Whatever opens one of these waits for ever.
    os.mkfifo("pipe.js")
    write({"a.py": FUNCTION, "slow.py": FUNCTION, "z.py": FUNCTION,
           "a.js": "exports.f = (n) => n;", "slow.js": "", "z.js": "exports.f = (n) => n;",
           "slow.c": '#include "pipe.h"\n', "z.c": "int f(int n) { return n; }\n",
           "dies.c": "int f(int n) { return " + "- " * 300_000 + "n; }\n"})
    write({".slow.cjs": """const fs = require('fs'), read = fs.readFileSync;
fs.readFileSync = (file, ...rest) => read(/slow\\.js$/.test(file) ? 'pipe.js' : file, ...rest);
"""})
    done = setbve("scan", "--list", "--json", "--time", "7s", *on_opening("slow", "time.sleep(99)"),
                  env={**os.environ, "NODE_OPTIONS": "--require ./.slow.cjs"})
    found = reasons(done.stdout)
    assert all("not read" in found.pop(f"slow.{kind}") for kind in ("py", "js", "c"))
    assert found.pop("dies.c")
    assert found == dict.fromkeys(["a.js:f", "a.py:f", "z.c:f", "z.js:f", "z.py:f"])
    assert "Reading the project: " in done.stderr and "slow.c" in done.stderr


def test_the_first_files_are_kept_when_the_time_ends_and_a_terminal_shows_the_progress(setbve):
    write({f"part_{n:03}.py": FUNCTION for n in range(200)})
    terminal, errors = pty.openpty()
    done = subprocess.run([setbve.program, "scan", "--list", "--json", "--time", "5s",
                           *on_opening("part_", "time.sleep(0.1)")], stdout=subprocess.PIPE,
                          stderr=errors, env={**os.environ, "TERM": "xterm"}, check=True)
    found = list(reasons(done.stdout).values())
    read = found.count(None)
    assert 0 < read < 200
    assert found[read:] == ["it was not read in the time; give more --time"] * (200 - read)
    assert b"of 200 files, at part_" in os.read(terminal, 4096)
    os.close(terminal)
    os.close(errors)


def test_only_the_users_own_definitions_are_listed(setbve):
    write({"a.ts": "export const f = (n: number) => n;", "index.ts": """
export * from './a';
import * as all from './a';
export const g = (n: number) => all.f(n);
""", "newer.ts": "export * from './a';\nexport const h = (n: number) => n satisfies number;",
           "built.js": "var __assign = (this && this.__assign) || function (t) { return t; };",
           "double.js": """
/**
 * @example
 * const twice = (n) => double(n);
 * const box = {open(n) { return n; }};
 */
exports.double = (n) => 2 * n;
"""})
    assert list(listed(setbve)) == ["a.ts:f", "double.js:double", "index.ts:g", "newer.ts:h"]


def test_git_ignores_no_file_that_it_tracks(setbve):
    write({".gitignore": "lib/\n*_pb2.py\n", **dict.fromkeys(
        ["src/lib/shop.py", "src/lib/built.py", "a_pb2.py", "b_pb2.py", "lib/a.py"], FUNCTION)})
    subprocess.run(["git", "init", "-q"], check=True)
    subprocess.run(["git", "add", "--force", "src/lib/shop.py", "a_pb2.py"], check=True)
    assert list(listed(setbve)) == ["a_pb2.py:f", "src/lib/shop.py:f"]
