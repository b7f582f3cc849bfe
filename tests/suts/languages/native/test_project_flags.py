"""C and C++ are built as their project builds them, and an old version from its own files."""

import json
import platform
import subprocess
from pathlib import Path

import pytest

BUDGET = "--threads=1", "--pairs=200", "--seed=1", "--black-box", "--timeout=20s"
USES_LIMIT = "#include <limit.h>\nint f(int n) { return LIMIT; }\n"
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="its flags are those of x86")


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def commit(files):
    write({".gitignore": "build/\n", **files})
    for command in "init -q -b main", "add -A", "commit -qm old":
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                        *command.split()], check=True)


def database(command, file="f.c"):
    write({"build/compile_commands.json": json.dumps([{
        "directory": str(Path("build").resolve()), "file": f"../{file}",
        "command": f"{command} -o f.o -c ../{file}"}])})


def listed(setbve, *arguments):
    functions = setbve.json("scan", "--list", *arguments)["functions"]
    return {each["subject"]: each["reason"] for each in functions}


def results(setbve, *arguments):
    found = setbve.json("diff", "--since", "main", *arguments, *BUDGET, status=1)
    return {(each["old"], each["new"]) for each in found["differences"]}


def test_takes_a_macro_however_it_is_given(setbve):
    write({"f.c": "int f(int n) { return A + B + C + D + E + F; }", "e.h": "#define E 10000\n",
           "build/a.rsp": "\ufeff-DA=1\r\n@b.rsp\r\n", "build/b.rsp": "-D 'B=5 + 5'",
           "own.rsp": "-DF=100000"})
    database("cc @a.rsp -Wp,-DC=100,-MD,f.d --define-macro D=1000 -include-pch ../e.h.pch -O3 -g")
    done = setbve("call", "f.c:f", 0, "--cxxflags=@own.rsp")
    assert (done.stdout, done.stderr) == ("111111\n", "")
    assert listed(setbve, "--cxxflags=@own.rsp") == {"f.c:f": None}
    write({"own.rsp": "-DF=200000"})
    assert setbve("call", "f.c:f", 0, "--cxxflags=@own.rsp").stdout == "211111\n"


@on_x86
@pytest.mark.parametrize("command, result, unused", [
    ("gcc -mssse3 -fsingle-precision-constant -fconserve-stack", 14, []),
    ("arm-none-eabi-gcc -march=armv7-m -mssse3", 8, ["arm-none-eabi-gcc", "armv7-m", "-mssse3"]),
    ("cc -mssse3 -march=armv8-a -m32 @lost.rsp -include-pch lost.pch", 18,
     ["-march=armv8-a", "-m32", "@lost.rsp", "lost.pch"])])
def test_keeps_a_flag_or_says_that_it_does_not(setbve, command, result, unused):
    write({"f.c": "#ifdef __SSSE3__\nint f(int n) { return 10 + sizeof 1.0; }\nint g(int n) "
                  "{ return n; }\n#else\nint f(int n) { return sizeof 1.0; }\n#endif\n"})
    database(command)
    done = setbve("call", "f.c:f", 0)
    assert int(done.stdout) == result
    assert all(flag in done.stderr for flag in unused) and bool(done.stderr) == bool(unused)
    assert ("f.c:g" in listed(setbve)) == (result > 10)


@pytest.mark.parametrize("file, standard", [("f.cc", "gnu++23"), ("f.cc", "c++26"), ("f.c", "c23")])
def test_a_new_standard_is_read(setbve, file, standard):
    write({file: "#if __cplusplus > 202002 || __STDC_VERSION__ > 201710\n"
                 "int f(int n) { return n; }\n#endif\n"})
    assert listed(setbve, f"--cxxflags=-std={standard} -fno-ipa-sra") == {f"{file}:f": None}
    database(f"cc -std={standard}", file)
    assert listed(setbve) == {f"{file}:f": None}


def test_no_answer_comes_from_a_stale_build(setbve, monkeypatch):
    def answer():
        return int(setbve("call", "f.c:f", 0).stdout)

    write({"f.c": USES_LIMIT, "a/limit.h": "#define LIMIT 1\n", "b/limit.h": "#define LIMIT 3\n"})
    monkeypatch.setenv("C_INCLUDE_PATH", "a")
    assert answer() == 1
    subprocess.run(["gcc", "-O2", "-fPIC", "a/limit.h"], check=True)  # It precompiles the header.
    write({"a/limit.h": "#define LIMIT 2\n"})
    assert answer() == 2
    monkeypatch.setenv("C_INCLUDE_PATH", "first:b")
    assert answer() == 3
    write({"first/limit.h": "#define LIMIT 4\n"})
    assert answer() == 4


@pytest.mark.parametrize("way", ["database", "--cxxflags", "CPATH"])
def test_the_old_version_has_its_own_header(setbve, monkeypatch, way):
    write({"repo-deps/more.h": "#define MORE 10\n", "repo/f.c": USES_LIMIT})
    monkeypatch.chdir("repo")
    commit({"own/limit.h": "#include <more.h>\n#define LIMIT (MORE + 1)\n"})
    write({"own/limit.h": "#include <more.h>\n#define LIMIT (MORE + 2)\n"})
    own, flags = Path("own").resolve(), f"-I{Path.cwd()}-deps"
    if way == "database":
        database(f"cc -isystem {own}")
    elif way == "--cxxflags":
        flags = f"-I../repo-deps -isystem {own}"
    else:
        monkeypatch.setenv(way, str(own))
    assert results(setbve, f"--cxxflags={flags}") == {("11", "12")}


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_the_old_version_has_its_own_precompiled_header(setbve, monkeypatch, compiler):
    header = "#pragma once\n#define LIMIT 1\nstatic inline int g(int n) { return n; }\n"
    commit({"limit.h": header, "f.c": "int f(int n) { return LIMIT + EXIT_SUCCESS; }\n",
            "CMakeLists.txt": "cmake_minimum_required(VERSION 3.16)\nproject(p C)\n"
                              "add_library(p f.c)\n"
                              "target_precompile_headers(p PRIVATE <stdlib.h> limit.h)\n"})
    monkeypatch.setenv("CC", compiler)
    subprocess.run(["cmake", "-Bbuild", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                    "-DCMAKE_C_COMPILER_WORKS=ON"], check=True)
    write({"limit.h": header.replace("1", "2")})
    assert results(setbve, "f.c:f") == {("1", "2")}
    subprocess.run(["cmake", "--build", "build"], check=True)
    write({"limit.h": header.replace("1", "3")})
    assert results(setbve) == {("1", "3")}
    assert set(listed(setbve)) == {"f.c:f", "limit.h:g"}


def test_refuses_an_old_version_that_would_read_the_work_tree(setbve):
    commit({"f.c": USES_LIMIT, "real.h": "#define LIMIT 1\n",
            "build/limit.h": f'#include "{Path.cwd()}/real.h"\n'})
    write({"real.h": "#define LIMIT 2\n"})
    assert "the work tree's 'real.h', which has changed" in setbve.refuses(
        "diff", "--since", "main", "f.c:f", "--cxxflags=-Ibuild", *BUDGET)
