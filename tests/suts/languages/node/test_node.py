"""How JavaScript functions are loaded, and how their results become text."""

import os
from pathlib import Path

import pytest


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def test_javascript_modules_promises_and_exact_numbers(setbve):
    os.makedirs("node_modules/esm")
    write("node_modules/esm/package.json", '{"type": "module", "exports": {"import": "./i.js"}}')
    write("node_modules/esm/i.js", """export default async (n) => {
        console.log('chatter');
        if (n === 0) throw new RangeError('zero');
        return n === 1 ? new Promise(() => {}) : {z: n, a: [-0]}; }""")
    assert setbve("call", "js:esm", "--timeout", "300ms",
                  input=f"0\n1\n{1 - 2**53}").stdout.splitlines() == [
        "RangeError(zero)", "Timeout()", f"{{ a: [ -0 ], z: {1 - 2**53} }}"]
    assert "range" in setbve.refuses("call", "js:esm", "--args", "i64", 2**53)


@pytest.mark.parametrize("name", ["util", "fs", "require", "module"])
def test_there_are_no_globals_that_plain_node_lacks(setbve, name):
    write("f.mjs", f"export default (n) => {name}.length;")
    assert setbve("call", "f.mjs", 0).stdout == f"ReferenceError({name} is not defined)\n"


@pytest.mark.parametrize("expression, part", [
    ("[...Array(100).fill(0), n]", "0, 1 ]"), ("Buffer.alloc(61).fill(n, 60)", "00 01>"),
    ("new Uint8Array(200).fill(n, 199)", "0, 1 ]"), ("['x'.repeat(20000) + n + 'x']", "[cut from"),
    ("new Set([...Array(200).keys(), -n])", "-1"), ("new Map([[0, [n].values()]])", "0 => [ 1 ]"),
    ("Array(30).fill().reduce((a) => ({a}), n)", "{ a: 1 }"), ("({get a() { return n; }})", ": 1]"),
    ("(function* () { for (;;) yield n; })()", "[ 1, 1, "),
    ("(async function* () { yield n; })()", "[ 1 ]"),
    ("(function* () { yield 0; throw new TypeError(n); })()", "TypeError(1)"),
    ("new (class Money { #n = n; toString() { return `$${this.#n}`; } })()", "'$1'"),
    ("({error: new RangeError(n)})", "{ error: [RangeError: 1] }"),
    ("new Error('a', {cause: Object.assign(new Error('b'), {n})})", "[Error: b] n: 1"),
    ("[new DOMException('a', `E${n}`)]", "E1"),
])
def test_a_change_in_a_result_shows_and_no_stack_does(setbve, expression, part):
    write("f.js", f"module.exports = (n) => {expression};")
    one, two = setbve("call", "f.js", input="1\n2").stdout.splitlines()
    assert part in one and one != two and "  at " not in one


def test_a_late_crash_in_a_quick_function_is_blamed_on_its_own_input(setbve):
    """By then the worker holds back its answers, and so cannot tell which call it was in."""
    Path("f.js").write_text("""let calls = 0;
        exports.f = (n) => ++calls > 30000 && n % 1000 === 7 ? process.exit(5) : n % 3;""")
    run = setbve.serve("f.js:f", "--args", "u32", "--time", "forever", "--threads", 1,
                       "--strategy", "S")
    setbve.wait_for(lambda: setbve.metric(run, "setbve_subject_faults_total"))
    run.terminate()
    run.communicate(timeout=60)
    calls = [(int(pair[f"in{side}"][0]), pair[f"out{side}"])
             for pair in setbve.pairs("f.setbve") for side in "12"]
    assert all(out == str(n % 3) or (out, n % 1000) == ("Exit(5)", 7) for n, out in calls)
