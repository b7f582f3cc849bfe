"""Runs the real program in a folder of each test's own."""

import json
import os
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("SETBVE", str(ROOT / "build/release/setbve"))


class Setbve:
    root = ROOT
    program = PROGRAM

    def __init__(self):
        self.started = []

    def __call__(self, *arguments, status=0, **options):
        done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                              errors="surrogateescape", timeout=120, **options)
        expected = status if isinstance(status, tuple) else (status,)
        assert done.returncode in expected, done.stderr + done.stdout[:2000]
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def refuses(self, *arguments, **options):
        """Expects exit status 2 and a single line, which it returns."""
        done = self(*arguments, status=2, **options)
        assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
        return done.stderr

    def pairs(self, run, source=None):
        lines = self("export", run, "--format", "jsonl").stdout.splitlines()
        return [pair for pair in map(json.loads, lines) if source in (None, pair["source"])]

    def cells(self, run):
        return {tuple(p["cell"].values()): p["pd"] for p in self.pairs(run, "archive")}

    def start(self, *arguments, command="run", **options):
        """Starts a run, and waits for the line that says it has begun."""
        process = subprocess.Popen([PROGRAM, command, *map(str, arguments)], text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)
        self.started.append(process)
        process.first_line = process.stderr.readline()
        return process

    def serve(self, *arguments, **options):
        process = self.start(*arguments, "--listen", 0, **options)
        process.url = next(line for line in process.stderr if "http://" in line).split()[-1]
        return process

    @staticmethod
    def get(url):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, None, 20) as r:
            return r.read().decode()

    def metric(self, process, name):
        lines = self.get(process.url + "metrics").splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(name))

    @staticmethod
    def wait_for(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (result := condition()):
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.05)
        return result


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def setbve(tmp_path, cache, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    # The first `python3` on the path may be a version manager's script, which is slow to start.
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    program = Setbve()
    yield program
    for process in program.started:
        process.kill()
        process.wait()


@pytest.fixture
def study():
    folder = Path(os.environ.get("SETBVE_STUDY", ROOT.parent / "shared/study"))
    if not folder.is_dir():
        pytest.skip(f"the study's data is not at {folder}")
    return folder


@pytest.fixture(scope="session")
def browser():
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1200,1000"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver
