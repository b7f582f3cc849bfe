"""A scan explores a JavaScript function afresh after any edit of what it reaches, and only then."""

import json
from pathlib import Path

USE = "exports.f = (n) => "
TWO = "const a = () => 1, b = () => 2;"
# Each is a text, a part of it, and what takes that part's place.
EDITS = [
    (USE + "`${n} items`;", "items", "EUR"),
    (USE + "String.raw`\\x41${n}`;", "\\x41", "A"),
    (USE + "n?.a?.b;", "?.b", ".b"),
    (USE + "n['a.b'];", "['a.b']", ".a.b"),
    (USE + "(0, n, 1);", "1", "2"),
    (USE + "(0, n.g)();", "(0, n.g)", "n.g"),
    (USE + "new class { #a = 1; b = 2; };", "#a", "a"),
    ("'use strict';" + USE + "{ n.a = 1; };", "'use strict';", ""),
    ("let k = 0;" + USE + "k++;", "let", "const"),
    ("const t = Object.freeze({});" + USE + "t[n] = 1;", "Object.freeze", ""),
    ("const t = {a: 1, b: 2};" + USE + "Object.keys(t);", "a: 1, b: 2", "b: 2, a: 1"),
    (TWO + "const t = {x: a, y: b};" + USE + "t[n]();", "x: a, y: b", "x: b, y: a"),
    (TWO + "const x = a, y = b;" + USE + "x() - y();", "x = a, y = b", "x = b, y = a"),
    (TWO + "const x = a || b;" + USE + "x();", "||", "&&"),
    ("let k = 1; if (process.env.A) k = 2;" + USE + "k;", "k = 2;", "; else k = 2;"),
    ("let t = {k: 1}; if (process.env.A) t = {k: 2};" + USE + "t.k;", "k: 1", "k: 3"),
]
LAYOUTS = [
    (USE + "`${n} items`;", "${n}", "${ n /* How many. */ }"),
    (USE + "n?.a + 'b';", "'b'", '\n\n("b")'),
    (USE + "n; exports.g = (n) => 1;", "1", "2"),
]


def fingerprints(setbve, texts):
    for i, text in enumerate(texts):
        Path(f"{i}.js").write_text(text)
    setbve("scan", "--time", "1ms", "--threads", 1)
    targets = json.loads(Path(".setbve/scan.json").read_text())["targets"]
    found = {each["subject"]: each["fingerprint"] for each in targets}
    return [found[f"{i}.js:f"] for i in range(len(texts))]


def test_each_edit_of_the_code_changes_the_fingerprint_and_no_other_edit_does(setbve):
    cases = EDITS + LAYOUTS
    old = fingerprints(setbve, [text for text, _, _ in cases])
    new = fingerprints(setbve, [text.replace(part, other) for text, part, other in cases])
    assert [case for case, a, b in zip(cases, old, new) if a == b] == LAYOUTS
