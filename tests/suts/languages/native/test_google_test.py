"""Exported tests of varied subjects pass on unchanged code, all in one program."""

import shutil
import subprocess
from pathlib import Path

FILES = {
    "src/f.cc": r"""#include <cmath>
        #include <map>
        #include <stdexcept>
        #include "scale.h"
        enum class Mode : bool {};
        int calls = 0;
        auto mixed(double x, Mode mode) {
          struct Local : std::range_error { using range_error::range_error; };
          if (x < -9) throw Local("\")setbve\"\n\xff");
          if (mode == Mode{true}) throw 7;
          return std::map<int, double>{{static_cast<int>(x * SCALE), std::cbrt(x)}};
        }
        template <typename T> T twice(T x) { return x > 99 ? x + x : x; }
        enum Unit { kKg, kLb };
        struct Order { int qty; Unit unit; };
        Order parse(const std::string& text, Order order, std::map<int, bool>& seen) {
          if (text.size() > 2) seen.clear();
          return {text < "?" ? 0 : order.qty > 9, order.unit};
        }
        int main() {}""",
    "deep.csv": "260000\n263000",
    "include/scale.h": "#define SCALE 100",
    "f.c": """#include <math.h>
        int deep(unsigned n) { volatile int m = n; return n ? deep(n - 1) + (m > 0) : 0; }
        struct span { int low, high; };
        int inside(const char* text, struct span s, int* out) { return *out = *text > s.low; }
        double root(float x) { return sqrt(x); }
        static const char* kind(char new, _Bool class) { return new > 4 && class ? "big" : 0; }""",
}
SUBJECTS = [
    ["src/f.cc:mixed", "--cxxflags", "-Iinclude"],
    ["src/f.cc:twice", "--cxxflags", "-Iinclude -std=c++17", "--args", "i128"],
    ["f.c:root"],
    ["src/f.cc:parse", "--cxxflags", "-Iinclude"],
    ["f.c:inside"],
    ["libc.so.6:atoi", "--args", "str", "--returns", "i32"],
    ["f.c:deep", "--args", "u32=0..2000000", "--seeds", "deep.csv"],
    ["f.c:kind", "--cxxflags", "-fsanitize=address"],
    ["libm.so.6:cbrtf", "--args", "f32", "--returns", "f32"],
]


def test_exported_tests_link_together_and_pass_from_anywhere(setbve, tmp_path, monkeypatch):
    for name, text in FILES.items():
        Path("old", name).parent.mkdir(parents=True, exist_ok=True)
        Path("old", name).write_text(text)
    monkeypatch.chdir("old")
    Path("tests").mkdir()
    for i, subject in enumerate(SUBJECTS):
        setbve("run", *subject, "--threads", 1, "--seed", 1, "--pairs", 3000, "--black-box",
               "--out", i)
        setbve("export", i, "--format", "gtest", "--max-inputs", 60, "-o", f"tests/{i}.cc")
    shutil.copy("tests/2.cc", "tests/again.cc")
    monkeypatch.chdir(Path(tmp_path, "old").rename(tmp_path / "moved"))
    subprocess.run("g++ -std=gnu++20 -Wall -Wextra -Werror tests/*.cc -lgtest -lgtest_main "
                   "-o tests/pinned", shell=True, check=True)

    def run_tests(*options):
        return subprocess.run([Path("tests/pinned").resolve(), *options], cwd="/", text=True,
                              capture_output=True, errors="replace")
    done = run_tests()
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    for name in ("Mixed", "Twice", "Root", "Deep", "Kind", "Cbrtf", "Parse", "Inside", "Atoi"):
        assert f"OK ] Pinned{name}.Group1" in done.stdout

    Path("f.c").write_text(FILES["f.c"].replace("char new", "long new"))
    assert run_tests("--gtest_filter=PinnedKind*").returncode == 0
    Path("f.c").write_text("not C")
    assert "f.c:1:1: error" in run_tests("--gtest_filter=PinnedKind*").stdout
