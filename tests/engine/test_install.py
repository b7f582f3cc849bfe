"""The package and the library, used from outside the checkout."""

import shutil
import subprocess
from pathlib import Path

import pytest


def sh(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.fixture
def prefix(setbve):
    sh("cpack", "--config", Path(setbve.program).with_name("CPackConfig.cmake"), "-B", Path.cwd())
    package = next(Path().glob("setbve_*.deb"))
    assert {"libtbb12", "libsqlite3-0"} <= set(sh("dpkg-deb", "-f", package, "Depends").split())
    sh("dpkg-deb", "-x", package, "elsewhere")
    return Path("elsewhere/usr").absolute()


def build_and_run(find_setbve, *options):
    Path("app").mkdir()
    Path("app/CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.25)
        project(app CXX)
        {find_setbve}
        add_executable(app app.cc)
        target_link_libraries(app PRIVATE setbve::setbve)""")
    Path("app/app.cc").write_text("""#include <setbve/explore.h>
        #include <iostream>
        int main() { std::cout << setbve::Explore([](int n) { return n > 17; }).at(0); }""")
    sh("cmake", "-G", "Ninja", "-S", "app", "-B", "built", *options)
    sh("cmake", "--build", "built")
    assert sh("built/app") == "(17) -> false | (18) -> true"


def test_the_unpacked_package_does_everything(setbve, prefix):
    shutil.copytree(setbve.root / "suts/examples", "mine")
    for subject, text in [("bmi", "Obese"), ("mine/price.cc:shop::discount", "5% off"),
                          ("mine/tax.py:rate", "exempt"), ("mine/fmt.js:format", "1.0k")]:
        assert text in sh(prefix / "bin/setbve", "run", subject, "--pairs", 20000)
    assert "\\-\\-resume" in (prefix / "share/man/man1/setbve.1").read_text()
    completion = f"""source {prefix}/share/bash-completion/completions/setbve
        COMP_WORDS=(setbve run --res) COMP_CWORD=2
        _setbve {prefix}/bin/setbve --res run; echo "${{COMPREPLY[@]}}" """
    assert sh("bash", "-c", completion) == "--resume\n"
    build_and_run("find_package(setbve 1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}")


def test_fetch_content(setbve):
    shutil.copytree(setbve.root, "origin", ignore=shutil.ignore_patterns("build", ".git"))
    for step in ("init -b main", "add .", "-c user.name=t -c user.email=t@t.invalid commit -m t"):
        sh("git", *step.split(), cwd="origin")
    build_and_run(f"""include(FetchContent)
        FetchContent_Declare(setbve GIT_REPOSITORY file://{Path.cwd()}/origin GIT_TAG main)
        FetchContent_MakeAvailable(setbve)""")
