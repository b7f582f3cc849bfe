"""setbve replaces only what it wrote, or a file that is named as an output and is no input."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

QUICK = "--pairs 400 --threads 1 --seed 1"
FILES = {"shop.py": "from limits import LIMIT\ndef price(n: int): return n > LIMIT\n"
                    "def tax(n: int): return n > 3\n",
         "limits.py": "LIMIT = 5\n", "seeds.csv": "1\n", "setbve.toml": "include = ['.']\n",
         "answer": "while read n; do echo ok; done\n"}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return tmp_path_factory.mktemp("project") / "made"


@pytest.fixture(autouse=True)
def project(setbve, made):
    """A repository with a scan and a run, which are made only once."""
    if made.exists():
        shutil.copytree(made, ".", dirs_exist_ok=True)
        return
    for name, text in FILES.items():
        Path(name).write_text(text)
    subprocess.run("git init -q && git add . && git -c user.name=a -c user.email=a@b commit -qm a",
                   shell=True, check=True)
    setbve("scan", *QUICK.split())
    setbve("run", "shop.py:price", *QUICK.split())
    shutil.copytree(".", made)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refuses(setbve, *arguments):
    before = contents()
    message = setbve.refuses(*arguments)
    assert contents() == before
    return message


@pytest.mark.parametrize("command, inputs", [
    ("export price.setbve --format csv -o", "limits.py price.setbve price.setbve-wal"),
    ("export price.setbve --format pytest -o", "limits.py"),
    ("export .setbve --format baseline -o", "limits.py"),
    ("report price.setbve -o", "limits.py"),
    ("report .setbve -o", "limits.py .setbve/functions/shop.py/tax.json"),
    ("merge price.setbve --force -o", "limits.py .setbve/functions/shop.py/tax.setbve"),
    ("bench scaling shop.py:price -o", "limits.py price.setbve"),
    ("run shop.py:price --seeds seeds.csv --force -o", "limits.py seeds.csv"),
    ("diff shop.py:price shop.py:tax --force -o", "limits.py"),
    ("diff shop.py:price shop.py:tax -o new --junit", "limits.py new"),
    ("diff --since HEAD --markdown", "limits.py"),
    ("scan --seeds seeds.csv --junit", "limits.py seeds.csv .setbve/functions/budget.json")])
def test_no_input_is_replaced_by_any_name(setbve, command, inputs):
    os.symlink("shop.py", "soft")
    os.link("shop.py", "hard")
    os.symlink(".setbve", "folder")
    for name in "shop.py soft hard setbve.toml folder/scan.json".split() + inputs.split():
        assert "would be lost" in refuses(setbve, *command.split(), name), name


def test_a_programs_script_and_a_new_scans_list_are_spared(setbve):
    assert "subject" in refuses(setbve, "run", "exec:sh answer", "--force", "-o", "answer")
    os.mkdir("new")
    assert "scan's folder" in refuses(setbve, "scan", "-o", "new", "--junit", "new/scan.json")
    assert "one file" in refuses(setbve, "scan", "--junit", "out", "--markdown", "./out")


def test_force_spares_a_file_that_only_has_the_usual_name(setbve):
    Path("tax.setbve").write_text("notes")
    assert "not a run file" in refuses(setbve, "run", "shop.py:tax", "--force")


@pytest.mark.parametrize("command, name", [
    ("export price.setbve --format pytest -o", "test_price.py"),
    ("report .setbve -o", "page.html"), ("merge price.setbve --force -o", "notes"),
    (f"scan {QUICK} --junit", ".setbve/junit.xml")])
def test_a_file_that_is_named_and_no_input_is_replaced(setbve, command, name):
    Path(name).write_text("older")
    setbve(*command.split(), name)
    assert Path(name).read_bytes() != b"older"


@pytest.mark.parametrize("command, names", [
    ("export .setbve --format pytest -o out", ["test_shop_tax.py"]),
    ("export .setbve --format csv -o out", ["shop_tax.csv"]),
    ("export .setbve --format jsonl -o out", ["shop_tax.jsonl"]),
    ("report .setbve -o out/", ["index.html", "index_files/d3.js", "index_files/shop_tax.html"])])
def test_within_a_folder_only_setbves_own_files_are_replaced(setbve, command, names):
    for name in names:
        Path("out", name).parent.mkdir(parents=True, exist_ok=True)
        Path("out", name).write_text("# By hand.\n")
        assert f"{name}' was not written by setbve" in refuses(setbve, *command.split())
        Path("out", name).unlink()
    for _ in range(2):
        setbve(*command.split())
    assert all(Path("out", name).stat().st_size > 0 for name in names)


def test_an_exported_test_is_kept_once_it_is_edited(setbve):
    export = "export", ".setbve", "--format", "pytest", "-o", "out"
    setbve(*export)
    test = Path("out/test_shop_tax.py")
    written = test.read_text()
    for edited in written + "def test_mine(): pass\n", written.replace("True", "False"):
        test.write_text(edited)
        assert "was edited" in refuses(setbve, *export)
    as_earlier_releases_wrote = written[:written.rindex("# Checksum")]
    for unedited in written.replace("\n", "\r\n"), as_earlier_releases_wrote:
        test.write_text(unedited)
        setbve(*export)
        assert test.read_bytes() == written.encode()
