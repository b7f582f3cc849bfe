"""The tests exported for varied scripts pass together, from any folder, after a move."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PYTHON = {
    "a/f.py": "def f(n): return ','.join({'a', 'b', 'c', 'd', str(n)})",
    "b/f.py": "def f(n):\n    yield n\n    if n > 5: raise KeyError(n)",
    "deep.py": "def f(n): return str(n) if n <= 0 else f(n - 1)",
    "a/shop/price.py": "from . import RATE\nasync def f(n): yield {n * RATE, None}",
    "b/shop/price.py": """from . import RATE
class Price:
    __slots__ = ("n",)
    def __init__(self, n): self.n = n * RATE
def f(n):
    print("chatter", open("data").read())
    return [Price(n), float("nan"), 1e22 * n, 3 ** 99, -0.0, "é\\n(", None][n % 7]""",
}
PROGRAM = r"""while read x; do echo chatter
    case $x in -*) echo "error Low(1) $x";; *e*) printf 'ok a\rb\r\n';; *) echo "ok $x";; esac
    done"""
JAVASCRIPT = {
    "deep.js": "const f = exports.f = (n) => n <= 0 ? 0 : n + f(n - 1);",
    "stream.mjs": "export async function* f(n) { yield n; if (n > 5) throw n; }",
    "mixed.cjs": """setInterval(() => {}, 1000);
        exports.f = (n) => { console.log(require('fs').readFileSync('data')); Promise.reject(n);
          return [{error: new RangeError('neg')}, Buffer.alloc(70, n), -0, NaN, 1e21 * n, 5n,
                  new Map([[n, [n].values()]]), undefined, 'é\\n('][n % 9]; };""",
    "node_modules/lib/index.js": "exports.f = function (n) { return this.g(n) }; exports.g = isNaN",
}
TYPED_JAVASCRIPT = {
    "half.js": ("exports.f = (s, n = 1, t = '') => t + s.slice(0, 1);", "s:str=0..3,*,t:str=0..2"),
    "sort.mjs": ("export const f = (rows, data) => { rows.reverse(); data.fill(0); };",
                 'list[record["a b":f32,"__proto__":decimal[2]]]=0..3,bytes=0..2'),
    "order.ts": ("""import {Unit} from './unit';
        export async function f(order: {unit: Unit, at?: Date, size: 1 | 'big'}, n: bigint,
            tags: Set<string> | Uint8Array, rates: Map<boolean, null | number>,
            table: Record<string, number>) {
          if (!tags.toString().length) throw new Error('no tags');
          delete order.at;
          return [n, [...tags].slice(0, 2), rates, Object.keys(table).slice(0, 2)];
        }""", "n=-9..9"),
}


@pytest.fixture
def export(setbve, monkeypatch):
    Path("project/tests").mkdir(parents=True)
    monkeypatch.chdir("project")
    write({"data": ""})

    def export(subject, types, form, name):
        options = ("--args", types) if types else ("--all-args", "--black-box")
        setbve("run", subject, *options, "--threads", 1, "--seed", 1, "--pairs", 600,
               "--out", "run", "--force")
        setbve("export", "run", "--format", form, "--max-inputs", 30, "-o", f"tests/{name}")
    return export


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def run_elsewhere(*command):
    os.chdir("..")
    tests = sorted(Path("project").rename("moved").resolve().glob("tests/*"))
    done = subprocess.run([*command, *tests], cwd="/", capture_output=True, text=True, timeout=120,
                          env={**os.environ, "PYTHONHASHSEED": "random"})
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr[-3000:]
    return done.stdout


def test_pytest(export):
    write({**PYTHON, "a/shop/__init__.py": "RATE = 2", "b/shop/__init__.py": "RATE = 3",
           "f.sh": PROGRAM})
    for number, subject in enumerate([*PYTHON, "py:b.f"]):
        export(subject + ":f", "i16", "pytest", f"test_{number}.py")
    export("exec:sh f.sh", "f32", "pytest", "test_program.py")
    report = run_elsewhere(sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
                           "-p", "no:hypothesispytest")
    assert int(re.search(r"(\d+) passed", report)[1]) > 150


def test_pytest_with_every_type(export):
    write({"shop.py": (Path(__file__).parent / "python/shop.py").read_text(),
           "named.py": "def f(n: int, *, up: bool): return n + up"})
    for function in "scalars", "collections", "records", "wrapped", "push":
        export(f"shop.py:{function}", None, "pytest", f"test_{function}.py")
    export("named.py:f", None, "pytest", "test_named.py")
    assert "(lambda: (Order(qty=" in Path("tests/test_records.py").read_text()
    report = run_elsewhere(sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
                           "-p", "no:hypothesispytest")
    assert int(re.search(r"(\d+) passed", report)[1]) > 100


def test_node(export):
    write(JAVASCRIPT)
    for number, subject in enumerate([*list(JAVASCRIPT)[:-1], "js:lib"]):
        export(subject + ":f", "i16", "node", f"{number}.test.{'cm'[number % 2]}js")
    write({"unit.ts": "export const enum Unit { Kg, Lb }"})
    for name, (source, types) in TYPED_JAVASCRIPT.items():
        write({name: source})
        export(name + ":f", types, "node", f"{name}.test.mjs")
    assert run_elsewhere("node", "--test").count("ok ") > 130
