"""Imports lead where the project's own tools lead them, and an old version's to its own files."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

LIMIT = "export const limit = (): number => 50;\n"


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content if isinstance(content, str) else json.dumps(content))


def commit():
    for words in "init -q", "add --force .", "-c user.name=a -c user.email=a@b.c commit -qm a":
        subprocess.run(["git", *words.split()], check=True)


def raise_limits(*files):
    for file in map(Path, files):
        file.write_text(file.read_text().replace("50", "60"))


def differences(setbve, *subject):
    return setbve("diff", *subject, "--since", "HEAD", "--pairs", 2000, "--threads", 1, "--seed", 1,
                  status=1).stdout


def result(setbve, subject, *options):
    return setbve("call", subject, 1, *options).stdout.split("->")[-1].strip()


@pytest.fixture
def project(setbve, monkeypatch):
    Path("project").mkdir()
    monkeypatch.chdir("project")
    return Path.cwd()


def test_a_tracked_file_is_compared_though_gitignore_lists_it(setbve):
    write({".gitignore": "lib/\n", "src/lib/shop.py": "def f(n: int): return n > 50\n"})
    commit()
    raise_limits("src/lib/shop.py")
    assert "51..60" in differences(setbve)


HOOK = """import importlib.util, sys
class Finder:
    def find_spec(name, path=None, target=None):
        if name == "limits":
            return importlib.util.spec_from_file_location(name, {file!r})
sys.meta_path.{how}Finder)
"""


@pytest.mark.parametrize("start_up", [
    HOOK.replace("{how}", "append("), HOOK.replace("{how}", "insert(0, ") + "import limits",
    "import sys; sys.path.append({link!r})"], ids=["editable", "imported-early", "link"])
def test_an_old_python_version_gets_its_own_files(setbve, project, monkeypatch, start_up):
    write({"app/shop.py": "from limits.values import MOST\ndef f(n: int): return n > MOST\n",
           "other/limits/__init__.py": "from . import values\n",
           "other/limits/values.py": "MOST = 50\n"})
    commit()
    raise_limits("other/limits/values.py")
    Path("../link").symlink_to(project / "other")
    write({"../site/sitecustomize.py": start_up.format(
        file=str(project / "other/limits/__init__.py"), link=str(project.parent / "link"))})
    monkeypatch.setenv("PYTHONPATH", str(project.parent / "site"))
    assert "51..60" in differences(setbve, "app/shop.py:f")


def test_an_old_version_that_insists_on_the_work_tree_is_refused(setbve, project):
    write({"limits.py": "MOST = 50\n", "shop.py": f"""
import importlib.util, sys
spec = importlib.util.spec_from_file_location("limits", {str(project / "limits.py")!r})
limits = sys.modules["limits"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(limits)
def f(n: int): return n > limits.MOST
"""})
    commit()
    raise_limits("limits.py")
    assert "work tree's" in setbve("diff", "shop.py:f", "--since", "HEAD", status=2).stderr


def test_an_old_javascript_version_gets_its_own_files(setbve, project, monkeypatch):
    write({"shared/first.js": "exports.most = 50;", "second.mjs": "export const most = 50;",
           "a.js": "exports.f = (n) => n > require('first').most;",
           "b.mjs": f"import {{most}} from '{project}/second.mjs';"
                    "export const f = (n) => n > most;"})
    commit()
    raise_limits("shared/first.js", "second.mjs")
    monkeypatch.setenv("NODE_PATH", str(project / "shared"))
    assert differences(setbve).count("51..60") == 2


def test_workspaces_referenced_paths_and_tsx_lead_to_each_versions_own_files(setbve):
    def user(source):
        return f"import {{limit}} from '{source}';\nexport const f = (n) => n > limit();\n"
    helpers = {"packages/plain/main.js": LIMIT.replace(": number", ""),
               "src/view.tsx": LIMIT + "export const view = () => <b>{limit()}</b>;\n"}
    write({**helpers, "tsconfig.json": {"files": [], "references": [
        {"path": "tsconfig.node.json"}, {"path": "tsconfig.app.json"}]},
        "tsconfig.node.json": {"include": ["bin"], "compilerOptions": {"paths": {"@/*": ["./*"]}}},
        "tsconfig.app.json": {"include": ["src"], "compilerOptions": {
            "jsx": "react-jsx", "paths": {"@/*": ["./src/*"]}}},
        "packages/plain/package.json": {"type": "module", "exports": {"import": "./main.js"}},
        "packages/typed/package.json": {"exports": {"./*": {"import": "./src/*.ts"}}},
        "src/a.mjs": user("plain"), "src/b.ts": user("typed/limit"),
        "src/lib/limit.ts": "export {limit} from '../view';",
        "packages/typed/src/limit.ts": "export {limit} from '../../../src/c';",
        "src/c.ts": "export {limit} from '@/lib/limit';"})
    commit()
    Path("node_modules").mkdir()
    for name in "plain", "typed":
        Path("node_modules", name).symlink_to(f"../packages/{name}")
    raise_limits(*helpers)
    assert differences(setbve, "src").count("51..60") == 2


def test_json_with_attributes_and_paths_to_javascript_load(setbve):
    attributed = "import data from './data.json' with {type: 'json'}\n"
    write({"data.json": {"k": 1}, "tsconfig.json": {"compilerOptions": {"paths": {"~/*": ["./*"]}}},
           "a.mjs": attributed + "export const f = (n) => n > data.k ||\n"
                                 "  import('./data.json', {with: {type: 'json'}});",
           "lib/old.js": "exports.ten = 10;", "lib/typed.js": "exports.hundred = 100;",
           "lib/typed.d.ts": "export const hundred: number;",
           "lib/bundled.js": "import {ten} from '~/lib/old'; export const many = 100 * ten;",
           "b.ts": "import {ten} from '~/lib/old';\nimport {hundred} from '~/lib/typed.js';\n"
                   "import {many} from '~/lib/bundled';\n" + attributed +
                   "export function f(n: string) { return n + (data.k + ten + hundred + many) }"})
    functions = setbve.json("scan", "--list", "a.mjs", "b.ts")["functions"]
    assert {each["subject"]: each["reason"] for each in functions} == {
        "a.mjs:f": None, "b.ts:f": None}
    assert "11111" in result(setbve, "b.ts:f")


def test_a_compiler_without_an_interface_for_types_is_not_passed_over_in_silence(setbve):
    write({"node_modules/typescript/index.js": "exports.version = '7.0.0';",
           "a.ts": "export const f = (n: number) => n + 1;"})
    done = setbve("call", "a.ts:f", 1)
    assert "TypeScript 7.0.0" in done.stderr and "@typescript/typescript6" in done.stderr
    write({"node_modules/@typescript/typescript6/package.json": {},
           "node_modules/@typescript/typescript6/index.js":
           "module.exports = {...require('/usr/share/nodejs/typescript'), version: '6.0.0'};"})
    assert "TypeScript" not in setbve("call", "a.ts:f", 1).stderr


@pytest.mark.parametrize("folder, start", [
    ("billing", ""), ("calendar", ""), ("billing", "from acme.calendar import days\n")])
def test_a_member_of_a_namespace_package_shadows_no_standard_module(setbve, folder, start):
    write({"src/acme/billing/__init__.py": "", "src/acme/calendar/__init__.py": "days = 1\n",
           f"src/acme/{folder}/tax.py":
           start + "import calendar\ndef f(n: int): return calendar.monthrange(2024, n)[1]\n"})
    assert result(setbve, f"src/acme/{folder}/tax.py:f") == "31"


def test_a_package_with_a_standard_name_is_found_by_those_that_mean_it(setbve):
    write({"src/billing/__init__.py": "", "src/calendar/__init__.py": "",
           "src/calendar/feasts.py": "ALL = 7\n",
           "src/billing/tax.py": "from calendar.feasts import ALL\ndef f(n: int): return ALL\n"})
    assert result(setbve, "src/billing/tax.py:f") == "7"


def test_python_safe_path_changes_nothing(setbve, monkeypatch):
    write({"extra/limits.py": "MOST = 50\n",
           "shop.py": "from limits import MOST\ndef f(n: int): return n > MOST\n"})
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("extra"))
    [function] = setbve.json("scan", "shop.py", "--pairs", 2000, "--seed", 1)["functions"]
    assert "n > MOST" in setbve("summary", function["file"]).stdout
    setbve("export", function["file"], "--format", "pytest", "-o", "test_shop.py")
    subprocess.run([sys.executable, "-m", "pytest", "-q", "test_shop.py"], check=True)
