"""Each form of subject: its types, its results and its refusals."""

import os
from pathlib import Path

import pytest

CPP = r"""
#include <cstdio>
#include <map>
#include <optional>
#include <stdexcept>
#include <unordered_set>
#include <vector>
#include "limit.h"
int elsewhere(int);
int unrelated(int x) { return elsewhere(x); }
namespace { struct Oops : std::runtime_error { using runtime_error::runtime_error; }; }
enum class Tier : unsigned char { kLow, kHigh };
struct Opaque {};
static auto mixed(bool b, signed char c, const unsigned long long& u, float f, Tier t) {
  std::puts("chatter");
  if (c == 1) throw Oops("no");
  using Set = std::unordered_set<int>;
  return std::tuple(b, c, u, f, t, std::optional<int>(), std::map<int, Set>{{1, {3, 1, 2}}});
}
bool over(int amount) { return amount > LIMIT; }
template <typename T> T twice(T x) { return x + x; }
int length(const char* text);
Opaque opaque(int) { return {}; }
int main() {}
"""


def write(name, text):
    Path(name).write_text(text)
    return name


def boundaries(setbve, run):
    return {tuple(sorted([(*p["in1"], p["out1"]), (*p["in2"], p["out2"])]))
            for p in setbve.pairs(run)}


@pytest.mark.parametrize("example, options, boundary", [
    ("price.cc:shop::discount", ["--args", "i32,bool=1"],
     (("4998", "1", "full price"), ("4999", "1", "5% off"))),
    ("pages.c:page_count", ["--args", "u32=0,u16"], (("0", "0", "Crash(SIGFPE)"), ("0", "1", "0"))),
    ("tax.py:rate", ["--args", "i32,bool=0"], (("12570", "0", "exempt"), ("12571", "0", "basic"))),
    ("fmt.js:format", ["--args", "i32"], (("1000000", "1.0M"), ("999999", "1000.0k"))),
    ("postage.sh", ["--args", "grams:i32"], (("750", "letter"), ("751", "parcel"))),
])
def test_each_example_shows_its_boundary(setbve, example, options, boundary):
    subject = ("exec:" if ":" not in example else "") + str(setbve.root / "suts/examples" / example)
    run = setbve.json("run", subject, *options, "--pairs", 30000, "--threads", 1, "--seed", 1)
    assert boundary in boundaries(setbve, run["file"])


@pytest.mark.parametrize("isolation", ["process", "none"])
def test_cpp_types_and_results(setbve, isolation):
    write("limit.h", "#define LIMIT 5")
    lines = f"1 -128 {2**64 - 1} 0.1 1\n0 1 0 0 0"
    assert setbve("call", write("a b.cc", CPP) + ":mixed", "--isolation", isolation,
                  input=lines).stdout.splitlines() == [
        f"(true, -128, {2**64 - 1}, 0.1, 1, nullopt, [(1, [1, 2, 3])])", "Oops(no)"]


def test_cpp_is_cached_until_a_header_changes(setbve, monkeypatch):
    os.chmod(write("counting", '#!/bin/sh\necho >> builds\nexec g++ "$@"'), 0o755)
    monkeypatch.setenv("CXX", "./counting")
    write("f.cc", CPP)
    for limit, answer, builds in [(5, "true", 1), (5, "true", 1), (9, "false", 2)]:
        write("limit.h", f"#define LIMIT {limit}")
        assert setbve("call", "f.cc:over", 7).stdout == answer + "\n"
        assert len(Path("builds").read_text()) == builds


def test_cpp_refusals_say_what_to_do(setbve):
    write("f.cc", CPP.replace("int length(const char* text);", "int length(const char*) {}"))
    assert "limit.h: No such file" in setbve("run", "f.cc:over", status=2).stderr
    write("limit.h", "#define LIMIT 5")
    assert "no function" in setbve.refuses("run", "f.cc:missing")
    for function in ("length", "opaque", "twice"):
        assert "wrapper" in setbve.refuses("run", f"f.cc:{function}")
    assert setbve("call", "f.cc:twice", "--args", "f64", "-inf").stdout == "-inf\n"


def test_c_that_is_not_cpp(setbve):
    write("f.c", """#include <stdint.h>
        typedef enum { A, B } kind;
        static const char* f(const int8_t new, kind class, float x) {
          return new < 0 && class == B && x == 0.5f ? "yes" : 0; }
        int main(void) { return 0; }""")
    assert setbve("call", "f.c:f", input="-1 1 0.5\n1 1 0.5").stdout == "yes\nnullptr\n"
    assert "new:i8,class:u32,x:f32" in setbve.refuses("call", "f.c:f", 1)


def test_a_symbol_in_a_library(setbve):
    assert setbve("call", "libm.so.6:ilogb", "--args", "f64", "--returns", "i32",
                  input="1024\n0.5").stdout == "10\n-1\n"
    assert "Success" in setbve("call", "libc.so.6:strerror", 0, "--args", "i32",
                               "--returns", "str").stdout


@pytest.mark.parametrize("arguments, cause", [
    ("gone.cc:f", "no file"), ("f.py", "colon"), ("f.py:g", "no function"), ("f.py:f", "--args"),
    ("py:gone:f", "--python"), ("f.py:f --python gone", "cannot start"), ("bad.py:f", "Syntax"),
    ("js:gone", "no module"), ("f.js:g", "no function"), ("f.py:f --isolation none", "only C"),
    ("libm.so.6:ilogb", "--returns"), ("libgone.so:f --args i8 --returns i8", "libgone"),
    ("libm.so.6:gone --args i8 --returns i8", "no symbol"), ("exec:./gone --args i8", "not found"),
    ("exec:cat --args i8", "ok TEXT"), ("exec:true --args i8", "Exit(0)"), ("exec:cat", "--args"),
])
def test_a_subject_that_cannot_load_leaves_no_run_file(setbve, arguments, cause):
    files = [write("bad.py", "def f("), write("f.js", ""), write("f.py", "def f(x): return x")]
    assert cause in setbve.refuses("run", *arguments.split())
    assert sorted(os.listdir()) == files


def test_a_missing_compiler(setbve, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert "no-such-compiler" in setbve.refuses("run", write("f.cc", "") + ":f")
