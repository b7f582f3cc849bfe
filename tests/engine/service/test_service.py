import json
import os
import resource
import signal
import socket
import subprocess
import urllib.error
import urllib.parse
from pathlib import Path

import pytest

ENDLESS = ("--time", "10m", "--threads", 1)


def connect(run):
    return socket.create_connection(("127.0.0.1", urllib.parse.urlparse(run.url).port), 20)


def test_every_metric_is_there_from_the_first_scrape(setbve):
    run = setbve.serve("bmi", *ENDLESS)
    text = setbve.get(run.url + "metrics")
    subprocess.run(["promtool", "check", "metrics"], input=text, text=True, check=True)
    for series in """pairs_total{phase="tracer"} calls_total island_pairs_total{island="0"}
            archive_cells{validity="EE"} archive_updates_total{result="rejected"} qd_score
            boundary_kinds subject_faults_total{type="Timeout"} phase{phase="explorer"}
            budget_remaining_seconds last_discovery_timestamp_seconds checkpoint_failures_total
            last_checkpoint_timestamp_seconds shard_lock_waits_total
            batch_duration_seconds_count""".split():
        assert f"\nsetbve_{series} " in text


def test_counters_restart_at_zero_and_status_keeps_the_totals(setbve):
    earlier = setbve.json("run", "bmi", "--pairs", 20000, "--strategy", "SET", "--threads", 1)
    run = setbve.serve("bmi", *ENDLESS, "--strategy", "S", "--resume")
    assert earlier["phases"]["tracer"]["pairs"] > 0
    assert setbve.metric(run, 'setbve_pairs_total{phase="tracer"}') == 0
    for name in ("pairs", "calls"):
        counted = setbve.metric(run, f"setbve_{name}_total")
        assert json.loads(setbve.get(run.url + "status"))[name] >= earlier[name] + counted


def test_the_unit_retries_a_taken_port(setbve):
    unit = (setbve.root / "deploy/setbve.service").read_text()
    settings = dict(line.split("=", 1) for line in unit.splitlines() if "=" in line)
    assert settings["Restart"] == "on-failure" and "RestartPreventExitStatus" not in settings
    assert int(settings["StartLimitBurst"]) * int(settings["RestartSec"]) >= 3600


def test_routes_are_read_only_and_on_loopback(setbve):
    run = setbve.serve("bmi", *ENDLESS)
    assert run.url.startswith("http://127.0.0.1:")
    assert setbve.get(run.url + "healthz") == "ok\n"
    assert 0 < json.loads(setbve.get(run.url + "status"))["seconds_left"] <= 600
    for request, status in [("POST /status", b"405"), ("GET /other", b"404"),
                            ("GET /" + "a" * 9000, b"414")]:
        with connect(run) as client:
            client.sendall(f"{request} HTTP/1.1\r\n\r\n".encode())
            assert client.recv(100).split()[1] == status


def test_a_taken_port_is_an_error_at_the_start(setbve):
    port = urllib.parse.urlparse(setbve.serve("bmi", *ENDLESS).url).port
    assert "in use" in setbve.refuses("run", "max", "--listen", port)
    assert not os.path.exists("max.setbve")


def test_idle_clients_block_neither_a_scrape_nor_a_stop(setbve):
    run = setbve.serve("bmi", *ENDLESS)
    clients = [connect(run) for _ in range(200)]
    for client in clients[-20:]:
        client.sendall(b"GET /metr")
    assert setbve.metric(run, "setbve_build_info") == 1
    run.terminate()
    assert run.wait(9) == 0  # A client is given ten seconds.


@pytest.mark.parametrize("headers, status", [
    ("A: b\r\n" * 3000, b"400"), ("Range: bytes=" + "0-0," * 2000 + "0-0\r\n", b"200")],
    ids=["many", "ranges"])
def test_long_headers_get_an_answer(setbve, headers, status):
    run = setbve.serve("bmi", *ENDLESS)
    with connect(run) as client:
        client.sendall(f"GET /healthz HTTP/1.1\r\n{headers}\r\n".encode())
        assert client.recv(100).split()[1] == status
    assert setbve.get(run.url + "healthz") == "ok\n"


def test_the_server_outlasts_a_shortage_of_descriptors(setbve):
    run = setbve.serve("bmi", *ENDLESS)
    usual = resource.prlimit(run.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(run.pid, resource.RLIMIT_NOFILE, (3, usual[1]))
    connect(run).close()  # The accept() that is waiting has its descriptor already.
    with connect(run) as client:
        client.sendall(b"GET /healthz HTTP/1.1\r\n\r\n")
        client.settimeout(0.3)
        with pytest.raises(TimeoutError):
            client.recv(100)
        resource.prlimit(run.pid, resource.RLIMIT_NOFILE, usual)
        client.settimeout(20)
        assert client.recv(100).split()[1] == b"200"


def test_listening_leaves_a_subjects_signals_alone(setbve):
    Path("f.sh").write_text("""grep SigIgn /proc/self/status >> ignored
        while read -r n; do echo "ok $n"; done""")
    setbve("run", "exec:sh f.sh", "--args", "i8", "--pairs", 10, "--listen", 0)
    masks = [int(mask, 16) for mask in Path("ignored").read_text().split()[1::2]]
    assert {mask >> signal.SIGPIPE - 1 & 1 for mask in masks} == {0}


def test_the_shipped_configuration_and_alerts(setbve):
    subprocess.run(["promtool", "check", "config", setbve.root / "deploy/prometheus.yml"],
                   check=True)
    subprocess.run(["promtool", "test", "rules", Path(__file__).with_name("alerts_test.yml")],
                   check=True)


@pytest.fixture
def prometheus(setbve):
    """Debian's Prometheus, scraping a real run and scan. Yields a function that queries it."""
    run = setbve.serve("bmi", *ENDLESS)
    Path("one.py").write_text("def over(n: int): return n > 9\n")
    scan = setbve.serve("one.py", "--time", "forever", "--threads", 1, command="scan")
    shipped = (setbve.root / "deploy/prometheus.yml").read_text()
    Path("prometheus.yml").write_text(
        shipped.replace("127.0.0.1:9464", f'{run.url[7:-1]}", "{scan.url[7:-1]}')
        .replace("15s", "250ms"))
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    setbve.started.append(subprocess.Popen(
        ["prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data",
         f"--web.listen-address={address}"]))

    def query(expression):
        try:
            reply = setbve.get(f"http://{address}/api/v1/query?" +
                               urllib.parse.urlencode({"query": expression}))
        except urllib.error.URLError:
            return []
        return [float(series["value"][1]) for series in json.loads(reply)["data"]["result"]]
    return query


def test_prometheus_scrapes_a_run_and_answers_the_dashboard(setbve, prometheus):
    setbve.wait_for(lambda: prometheus("sum(rate(setbve_pairs_total[1m])) > 0"))
    dashboard = json.loads((setbve.root / "deploy/grafana-dashboard.json").read_text())
    for panel in dashboard["panels"]:
        for target in panel["targets"]:
            query = target["expr"].replace("$instance", ".+").replace("$__rate_interval", "1m")
            setbve.wait_for(lambda: prometheus(query))


def test_the_live_page_follows_the_run(setbve, browser):
    run = setbve.serve("bmi", *ENDLESS)
    browser.get(run.url)

    def text():
        return browser.find_element("tag name", "main").text
    first = text()
    setbve.wait_for(lambda: text() != first and "Underweight" in text())
    assert "time left" in text() and browser.get_log("browser") == []
    run.terminate()
    setbve.wait_for(lambda: "was stopped" in text())
