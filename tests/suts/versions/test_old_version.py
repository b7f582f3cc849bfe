"""`diff --since` runs the revision's own code, or says why it cannot."""

import os
import subprocess
from pathlib import Path

BUDGET = "--threads=1", "--pairs=300", "--seed=1", "--black-box", "--timeout=20s"


def git(*arguments):
    subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                    *arguments], check=True, capture_output=True)


def commit_shop():
    Path("limits.py").write_text("LIMIT = 100\n")
    Path("shop.py").write_text("from limits import LIMIT\ndef f(n: int): return LIMIT\n")
    git("init", "-b", "main")
    git("add", "-A")
    git("commit", "-m", "old")


def test_an_untracked_package_belongs_to_the_new_version(setbve):
    commit_shop()
    Path("limits.py").unlink()
    Path("limits").mkdir()
    Path("limits/__init__.py").write_text("LIMIT = 101\n")
    found = setbve.json("diff", "--since", "main...", "shop.py:f", *BUDGET, status=1)
    assert {(each["old"], each["new"]) for each in found["differences"]} == {("100", "101")}


def test_an_error_of_the_machine_keeps_its_remedy(setbve):
    commit_shop()
    command = "diff", "--since", "main", "shop.py:f"
    foreign = dict(os.environ, GIT_TEST_ASSUME_DIFFERENT_OWNER="1", GIT_CONFIG_GLOBAL=os.devnull,
                   GIT_CONFIG_NOSYSTEM="1")
    assert f"--add safe.directory {Path.cwd()}" in setbve.refuses(*command, env=foreign)
    for folder in "/proc", "missing":
        done = setbve(*command, env=dict(os.environ, TMPDIR=folder), status=3)
        assert "set TMPDIR" in done.stderr
