"""C, C++ and shared libraries: their types, their compilers and their refusals."""

import os
import shutil
import signal
import subprocess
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
int length(void*) { return 0; }
Opaque opaque(int) { return {}; }
int main() {}
"""


def write(name, text):
    Path(name).write_text(text)
    return name


def installed(program):
    return shutil.which(program) or pytest.skip(f"{program} is not installed")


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
    write("f.cc", CPP)
    assert "limit.h: No such file" in setbve("run", "f.cc:over", status=2).stderr
    write("limit.h", "#define LIMIT 5")
    assert "no function" in setbve.refuses("call", "f.cc:missing", 1)
    for function in ("length", "opaque", "twice"):
        assert "wrapper" in setbve.refuses("call", f"f.cc:{function}", 1)
    assert setbve("call", "f.cc:twice", "--args", "f64", "-inf").stdout == "-inf\n"


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_c_that_is_not_cpp(setbve, monkeypatch, compiler):
    monkeypatch.setenv("CC", installed(compiler))
    write("f.c", """#include <stdint.h>
        typedef enum { A, B } kind;
        static const char* f(const int8_t new, kind class, float x) {
          return new < 0 && class == B && x == 0.5f ? "yes" : 0; }
        int main(void) { return 0; }""")
    assert setbve("call", "f.c:f", input="-1 1 0.5\n1 1 0.5").stdout == "yes\nnullptr\n"
    assert "new:i8,class:choice[A,B],x:f32" in setbve.refuses("call", "f.c:f", 1)
    assert "no function" in setbve.refuses("call", "f.c:ma", 1)
    assert "wrapper" in setbve.refuses("call", write("g.c", "int g(void* p) { return !p; }") + ":g")


def test_a_symbol_in_a_library(setbve):
    assert setbve("call", "libm.so.6:ilogb", "--args", "f64", "--returns", "i32",
                  input="1024\n0.5").stdout == "10\n-1\n"
    assert "Success" in setbve("call", "libc.so.6:strerror", 0, "--args", "i32",
                               "--returns", "str").stdout


def test_a_missing_compiler(setbve, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    assert "no-such-compiler" in setbve.refuses("run", write("f.cc", "") + ":f")


@pytest.mark.parametrize("standard, source", [
    ("c++17", "int concept = __cplusplus == 201703;"), ("c++11", "int concept = 1;")])
def test_an_older_standard(setbve, standard, source):
    write("f.cc", "#include <vector>\n" + source
          + "std::vector<double> f(int n) { return {0.5 * n * concept}; }")
    done = setbve("call", "f.cc:f", 3, "--cxxflags", f"-std={standard} -pedantic-errors")
    assert done.stdout == "[1.5]\n"
    assert ("as C++17" in done.stderr) == (standard != "c++17")


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_a_sanitizer(setbve, monkeypatch, compiler):
    monkeypatch.setenv("CXX", installed(compiler))
    write("f.cc", "int a[2]; int f(int n) { int* volatile p = a; return p[n % 4] + n * n; }")
    assert setbve("call", "f.cc:f", "--timeout", "30s", "--cxxflags",
                  "-fsanitize=address,undefined -fno-sanitize-recover=all",
                  input="1\n2\n65536").stdout.split() == ["1", "Crash(SIGABRT)", "Crash(SIGABRT)"]


def test_a_static_library_without_pic_works_or_the_mend_is_named(setbve):
    write("rate.h", 'extern "C" int rate(int n);')
    call = ("call", "rate.h:rate", 2, "--cxxflags", "-L. -lrate")

    def archive(body):
        write("rate.c", f"#include <stdio.h>\nint base = 40; int rate(int n) {{ {body} }}")
        subprocess.run("gcc -fPIE -c rate.c && ar rc librate.a rate.o", shell=True, check=True)
    archive("return base + n;")
    assert setbve(*call).stdout == "42\n"
    archive("return fputc(n, stderr);")
    done = subprocess.run([setbve.program, *map(str, call)], capture_output=True, text=True)
    assert done.stdout == "2\n" or "POSITION_INDEPENDENT_CODE" in done.stderr  # By processor.


def test_a_parent_that_ignores_its_children(setbve):
    write("f.c", "int f(int n) { if (n) __builtin_abort(); return 7; }")
    done = setbve("call", "f.c:f", input="0\n1",
                  preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    assert done.stdout.split() == ["7", "Crash(SIGABRT)"]


@pytest.mark.parametrize("isolation", ["process", "none"])
def test_a_change_far_into_a_long_result_is_a_difference(setbve, isolation):
    write("f.cc", """#include <vector>
        auto f(int n) { std::vector<int> v(9000); v[8000] = n > 1; return v; }""")
    texts = setbve("call", "f.cc:f", "--isolation", isolation, input="0\n1\n2").stdout.splitlines()
    assert texts[0] == texts[1] != texts[2]
