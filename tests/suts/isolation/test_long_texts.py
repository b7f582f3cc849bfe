"""Texts over the limit: cut alike in every language, with a digest that tells them apart."""

import re
import zlib
from pathlib import Path

import pytest

SOURCES = {
    "f.py:f": "def f(n: int): return 'x' * 9000 + 'ab'[n > 7]",
    "f.js:f": "exports.f = (n) => 'x'.repeat(9000) + (n > 7 ? 'b' : 'a');",
    "f.cc:f": """#include <string>
        std::string f(signed char n) { return std::string(9000, 'x') + "ab"[n > 7]; }""",
    "exec:sh f.sh": """x=$(printf %9000s | tr ' ' x)
        while read n; do [ $n -gt 7 ] && echo ok ${x}b || echo ok ${x}a; done""",
}
CUT = "x" * 4056 + "… [cut from 9001 bytes]"


def write(subject):
    Path(re.search(r"f\.\w+", subject)[0]).write_text(SOURCES[subject])
    return subject


@pytest.mark.parametrize("subject, options", [
    *[(subject, []) for subject in SOURCES], ("f.cc:f", ["--isolation", "none"])])
def test_a_cut_text_ends_in_a_digest_of_the_whole(setbve, subject, options):
    assert setbve("call", write(subject), "--args", "i8", *options, input="7\n8").stdout == "".join(
        f"{CUT}#{zlib.crc32(b'x' * 9000 + end):08x}\n" for end in (b"a", b"b"))


def test_addresses_leave_a_cut_text_steady(setbve):
    Path("f.py").write_text("def f(n: int): return repr([object() for _ in range(999)])")
    assert setbve("call", "f.py:f", 1).stdout.endswith(" bytes]\n")


def test_a_baseline_without_digests_holds(setbve):
    Path("f.py").write_text("def f(n: int): return 'x' * 9001 if n > 7 else 'short'")
    for digest, status in ("", 0), ("#00000000", 1):
        Path("baseline").write_text("# setbve baseline 1\nargs: n:i64\n"
                                    f'(7|8) -> "short" | "{CUT}{digest}"\n')
        setbve("check", "baseline", "f.py:f", status=status)
