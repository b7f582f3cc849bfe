"""A scan says what it has missed, and drops nothing that it has seen."""

import subprocess
import tarfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

QUICK = "--pairs=400", "--threads=2", "--seed=1"
SOUND = "def f(n: int): return n > 5\n"


@pytest.mark.parametrize("other, is_complete", [
    ("def needs_a_type(x): return x\n", True),
    ("import os\ndef acts(n: int): os.mkdir('made')\n", True),
    ("import nosuch\ndef g(n: int): return n\n", False),
    ("def broken(:\n", False)])
def test_is_incomplete_if_a_function_that_it_could_call_was_missed(setbve, other, is_complete):
    Path("a.py").write_text(SOUND)
    Path("b.py").write_text(other)
    answer = setbve.json("scan", *QUICK, "--fail-on=crash,incomplete", "--junit=j.xml",
                         status=0 if is_complete else 4)
    assert answer["complete"] == is_complete
    assert (ElementTree.parse("j.xml").find(".//failure") is None) == is_complete
    assert ("incomplete" in setbve("summary", ".setbve").stdout) != is_complete


def test_a_minified_file_leaves_a_scan_complete(setbve):
    Path("a.py").write_text(SOUND)
    Path("b.js").write_text("exports.g = (n) => n;" * 2000)
    answer = setbve.json("scan", *QUICK)
    assert answer["complete"] and "it is minified" in str(answer["functions"])


def test_its_own_report_leaves_a_scan_complete(setbve):
    Path("a.py").write_text(SOUND)
    setbve("scan", *QUICK)
    setbve("report", ".setbve", "-o", "report.html")
    assert setbve.json("scan", *QUICK)["complete"]


def test_a_scan_of_nothing_is_incomplete_and_fails_only_if_asked(setbve):
    assert "incomplete" in setbve("scan").stdout
    setbve("scan", "--fail-on=incomplete", status=4)
    assert "crash, suspect, incomplete" in setbve.refuses("scan", "--fail-on=crash,all")


@pytest.mark.parametrize("body, outcome", [
    ("while n > 5: pass", "Timeout()"), ("while True: pass", "Timeout()"),
    ("__import__('os')._exit(3)", "Exit(3)")])
def test_a_crash_counts_without_its_edge(setbve, body, outcome):
    Path("a.py").write_text(f"def f(n: int):\n    {body}\n")
    answer = setbve.json("scan", "--pairs=2", "--timeout=0.1s", "--seed=1",
                         "--fail-on=incomplete,crash", status=1)
    assert outcome in answer["suspects"][0]["outcomes"]


def test_scans_of_two_paths_add_up_in_one_folder(setbve):
    def subjects(answer):
        return [each["subject"] for each in answer["functions"]]

    for folder in "src", "lib":
        Path(folder).mkdir()
        Path(folder, "a.py").write_text(SOUND)
        assert subjects(setbve.json("scan", folder, *QUICK)) == [f"{folder}/a.py:f"]
    assert subjects(setbve.json("summary", ".setbve")) == ["lib/a.py:f", "src/a.py:f"]
    Path("src/a.py").write_text(SOUND.replace("f(", "g("))
    setbve("scan", "src", *QUICK)
    assert subjects(setbve.json("summary", ".setbve")) == ["lib/a.py:f", "src/a.py:g"]


def test_compiling_is_not_taken_for_a_slow_start(setbve, monkeypatch):
    Path("a.c").write_text("int f(int n) { return n > 5; }\n")
    Path("cc").write_text('#!/bin/sh\ncase "$*" in *-shared*) sleep 60;; esac\nexec gcc "$@"\n')
    Path("cc").chmod(0o755)
    monkeypatch.setenv("CC", str(Path("cc").absolute()))
    (function,) = setbve.json("scan", "--time=0.1s")["functions"]
    assert "setbve was still compiling" in function["reason"]


@pytest.mark.parametrize("name", ["revision", "functions/budget.json", "scan.json"])
def test_a_users_file_in_the_folder_is_spared(setbve, name):
    Path("a.py").write_text(SOUND)
    subprocess.run("git init -q && git -c user.name=test -c user.email=test@example.invalid "
                   "commit -q --allow-empty -m empty", shell=True, check=True)
    Path("out/functions").mkdir(parents=True)
    Path("out", name).write_text("mine")
    assert "would be lost" in setbve.refuses("diff", "--since=HEAD", "--out=out", *QUICK)
    assert Path("out", name).read_text() == "mine"


def test_waits_for_a_disk_that_is_full_at_the_start(setbve):
    Path("a.py").write_text(SOUND)
    Path("disk").mkdir()
    full_disk = ["unshare", "-Urm", "sh", "-c", "mount -t tmpfs -o size=20M small disk && "
                 'head -c 20M /dev/zero >disk/filler && exec "$@"', "sh"]
    if subprocess.run([*full_disk, "true"]).returncode != 0:
        pytest.skip("this user cannot mount a disk of their own")
    command = [*full_disk, setbve.program, "scan", "--out=disk/scan"]
    assert subprocess.run([*command, "--time=0.1s"], capture_output=True).returncode == 3
    scan = subprocess.Popen([*command, "--time=forever"], stderr=subprocess.PIPE, text=True)
    setbve.started.append(scan)
    assert "waits for room" in scan.stderr.readline()
    Path(f"/proc/{scan.pid}/cwd/disk/filler").unlink()
    assert "Scanning 1 function" in scan.stderr.readline()


def test_the_folders_of_the_last_format_open_whole(setbve):
    with tarfile.open(setbve.root / "tests/fixtures/format-2-folders.tar.gz") as archive:
        archive.extractall()
    scan = setbve.json("summary", "scan")
    assert [each["status"] for each in scan["functions"]] == ["explored", "explored", "skipped"]
    assert scan["complete"] and scan["suspects"][0]["calls"] == ["share(6)", "share(7)"]
    assert [each["status"] for each in setbve.json("check", "scan")["functions"]] == ["holds"] * 2
    resumed = setbve.json("scan", "--out=scan", *QUICK)["functions"]
    assert resumed[0]["pairs"] == scan["functions"][0]["pairs"] + 200

    diff = setbve.json("summary", "diff")
    assert (diff["verdict"], diff["differences"][0]["input"]) == ("differs", ["100"])
    setbve("report", "diff", "-o", "diff.html")
