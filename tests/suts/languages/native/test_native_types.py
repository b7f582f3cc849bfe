"""C and C++ functions of strings, containers, enums and structs, and the projects they are in."""

import json
from pathlib import Path

CPP = r"""
#include <cstdint>
#include <cstdio>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <variant>
#include <vector>
enum class Unit : signed char { kKg = -1, kLb = 5 };
struct Order { int qty; Unit unit; std::optional<std::string> note; };
std::vector<Order> all(const Order& order, std::map<std::string, std::set<int>>& stock,
                       std::variant<float, std::string_view> tag, std::span<const uint8_t> raw,
                       const char* text, size_t size, int* out, FILE* log = nullptr) {
  *out = raw[0] + size;
  if (order.qty > 1) stock[std::string(std::get<1>(tag))].insert(*text);
  return {order};
}
"""
C = r"""
#include <stdio.h>
#include <string.h>
typedef enum { KG = 2, LB } unit;
typedef struct { int class; unit in; char code[4]; } order;
order total(const order* first, const int* more, int count, const char* name, char* buf, int size) {
  order sum = *first;
  while (count--) sum.class += more[count];
  snprintf(buf, size, "%s!", name);
  return sum;
}
int beyond(const char* text, size_t len) { return text[len]; }
"""


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def test_cpp_values_outputs_and_changes(setbve):
    calls = [[{"qty": qty, "unit": "kKg", "note": note}, [["a", [1]]], {"1": "é"}, "ff", "A\0\n"]
             for qty, note in [(1, None), (2, 'a"b')]]
    for options in [], ["--isolation", "none", "--confine", "off"]:
        done = setbve("call", write("f.cc", CPP) + ":all", *options,
                      input="\n".join(map(json.dumps, calls)))
        assert done.stdout.splitlines() == [
            "[Order{.qty = 1, .unit = kKg, .note = nullopt}]; out becomes 258",
            r'[Order{.qty = 2, .unit = kKg, .note = "a\"b"}]; '
            'stock becomes [("a", [1]), ("é", [65])]; out becomes 258']


def test_a_parameter_that_cannot_be_made_is_named(setbve):
    assert "log, which is FILE*; add a wrapper" in setbve.refuses(
        "call", write("f.cc", "#include <cstdio>\nint f(int, FILE* log) { return 1; }") + ":f", 1)


def test_c_structs_arrays_and_buffers(setbve):
    calls = [[{"class_": 1, "in": "LB", "code": "ab"}, [2, 3], name] for name in ("x", "\0")]
    assert setbve("call", write("f.c", C) + ":total",
                  input="\n".join(map(json.dumps, calls))).stdout.splitlines() == [
        'order{.class_ = 6, .in = LB, .code = "ab"}; buf becomes "x!"',
        "NotCalled(a C string cannot hold a zero byte)"]


def test_c_pointers_are_followed_and_never_shown(setbve):
    write("f.c", """#include <stdlib.h>
        typedef struct node { struct node *next, *prev; size_t size; int* items; } node;
        node* skip(const char* text, size_t length, const char** end) {
          node* pair = calloc(2, sizeof *pair);
          pair[0] = (node){pair + 1, 0, length, malloc(4)};
          pair[1] = (node){(node*)8, pair};
          *end = text + length;
          return pair;
        }""")
    assert setbve("call", "f.c:skip", "abc").stdout == (
        "node{.next = node{.next = 0x…, .prev = <object 1>, .size = 0, .items = 0}, "
        ".prev = 0, .size = 3, .items = 0x…}; end becomes text + 3\n")


def test_a_class_shows_its_private_fields_even_if_libclang_trips(setbve):
    write("f.cc", """#ifdef __clang__
        #include <only_for_clang.h>
        #endif
        namespace web {
        template <typename T> struct Range { T low, high; };
        class Url : Range<long> {
         public:
          explicit Url(const char* text) : Range{1, 2}, first_(*text) {}
          int first() const { return first_; }
         private:
          int first_;
          unsigned flags_ : 3 = 5;
          enum { kPlain, kSafe } scheme_ = kSafe;
        };
        Url parse(const char* text) { const char* volatile p = *text ? text : 0; return Url(p); }
        }""")
    url = ("Url{.Range = Range<long int>{.low = 1, .high = 2}, .first_ = %d, .flags_ = 5, "
           ".scheme_ = kSafe}")
    assert setbve("call", "f.cc:web::parse", input='["a"]\n["b"]\n[""]').stdout.splitlines() == [
        url % 97, url % 98, "Crash(SIGSEGV)"]


def test_a_c_prototype_is_the_one_that_the_compiler_sees(setbve):
    write("f.c", """#ifdef __clang__
        typedef char wide;
        #else
        typedef long wide;
        #endif
        wide f(wide x) { int nested(int y) { return y; } return x + nested(1); }""")
    assert setbve("call", "f.c:f", 2**40).stdout == f"{2**40 + 1}\n"


def test_a_sanitizer_sees_a_read_beyond_a_string(setbve):
    assert setbve("call", write("f.c", C) + ":beyond", "--cxxflags", "-fsanitize=address",
                  "--timeout", "30s", input='[""]\n["abc"]').stdout == "Crash(SIGABRT)\n" * 2


def test_a_symbol_takes_strings(setbve):
    assert setbve("call", "libc.so.6:atoi", "--args", "str", "--returns", "i32",
                  " 42x").stdout == "42\n"


def test_a_project_gives_its_flags_and_its_other_files(setbve, tmp_path):
    write("include/rate.h", "int rate(int n);\nint base(void);\nextern int extra;")
    write("src/rate.c", '#include "rate.h"\nint rate(int n) { return n * SCALE + base(); }')
    write("src/base.c", '#include "rate.h"\nint base(void) { return sizeof NAME + extra; }')
    write("src/extra.c", "int extra = 100;")
    write("src/main.c", '#include "rate.h"\nint main(void) { if (base()) { return rate(1); } }')
    write("build/debug/compile_commands.json", json.dumps([
        {"directory": str(tmp_path / "build/debug"), "file": f"../../src/{name}.c",
         "command": f"cc -I ../../include {flags} -Werror -o x.o -c ../../src/{name}.c"}
        for name, flags in [("main", ""), ("rate", "-DSCALE=10"), ("extra", ""),
                            ("base", r'"-DNAME=\"a $b\""')]]))
    assert setbve("call", "src/rate.c:rate", 2).stdout == "125\n"
    assert setbve("call", "src/rate.c:rate", 2, "--cxxflags", "-DSCALE=1").stdout == "107\n"
    write("build/debug/compile_commands.json", "[{")
    assert "compile_commands.json" in setbve.refuses("call", "src/rate.c:rate", 2)


def test_without_a_database_the_layout_gives_headers_and_other_files(setbve):
    write("include/shop/rate.h", "#include <shop/base.h>\nint rate(int n);")
    write("include/shop/base.h", "int base(void);")
    write("src/stdlib.h", "#error not the one that is meant")
    write("src/rate.c", "#include <stdlib.h>\n#include <shop/rate.h>\n"
          "int rate(int n) { return abs(n) + base(); }")
    write("src/base.c", "#include <shop/base.h>\nint base(void) { return 100; }")
    done = setbve("call", "src/rate.c:rate", 2)
    assert done.stdout == "102\n" and "src/base.c" in done.stderr
    functions = setbve.json("scan", "--pairs", 200)["functions"]
    assert [each["subject"] for each in functions if each["file"]] == ["src/rate.c:rate"]


def test_a_choice_between_two_definitions_is_left_to_the_user(setbve):
    write("rate.c", "int base(void);\nint rate(int n) { return n + base(); }")
    write("old.c", "int base(void) { return 100; }")
    write("new.c", "int base(void) { return 200; }")
    assert "(undefined reference to `base')" in setbve("call", "rate.c:rate", 2, status=2).stderr
    assert setbve("call", "rate.c:rate", 2, "--cxxflags", "new.c").stdout == "202\n"
