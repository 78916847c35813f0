"""What readers get while `renming serve` is upgrading a catalogue, or is slow to start."""

import json
import os
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import quote

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.faults.rig import free_ports, workers_under
from benchmarks.waiting import wait_until
from tests.browser import visiting
from tests.releases.installing import RELEASES, install, recorded
from tests.support import PATIENCE_SECONDS, variables

# The real command, which stops after copying the people until its standard input is closed.
PAUSING = """
import contextlib, sys, renming.cli

@contextlib.contextmanager
def step(description, total=None):
    yield lambda count: None
    if description == "Rebuilding the people index":
        print("Paused.", file=sys.stderr, flush=True)
        sys.stdin.read()

sys.modules["renming.cli.engine"]._plain_step = step
{more}
renming.cli.main(sys.argv[1:])
"""
WITH_A_THREAD = (  # so that the workers cannot be forked, as on macOS
    "import threading; threading.Thread(target=threading.Event().wait, daemon=True).start()"
)


@contextmanager
def starting(catalogue, more="", **more_variables):
    (port,) = free_ports(1)
    program = PAUSING.format(more=more)
    command = [sys.executable, "-c", program, "serve", "--port", str(port), "--workers", "2"]
    environment = os.environ | variables(catalogue) | more_variables
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=environment, **pipes) as server:
        try:
            yield SimpleNamespace(server=server, port=port, go_on=server.stdin.close)
        finally:
            server.terminate()


def wait_for_line(site, beginning):
    line = next(each for each in site.server.stderr if each.startswith(("Paused.", "Serving")))
    assert line.startswith(beginning)


def connect(site):
    return closing(HTTPConnection("127.0.0.1", site.port, timeout=PATIENCE_SECONDS))


def ask(connection, path, method="GET", body=None, **headers):
    connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
    answer = connection.getresponse()
    return SimpleNamespace(
        status=answer.status, headers=answer.headers, text=answer.read().decode()
    )


def progress(site):
    with suppress(ConnectionRefusedError), connect(site) as connection:
        return json.loads(ask(connection, "/health").text)["progress"]


@contextmanager
def upgrading(catalogue, **options):
    """A site that has stopped at the end of copying the last release's people."""
    install(RELEASES[-1], catalogue.settings)
    with starting(catalogue, **options) as site:
        wait_for_line(site, "Paused.")
        copied = {"upgrading": True, "step": "Rebuilding the index of people", "percent": 100}
        wait_until(lambda: progress(site) == copied)
        yield site


def test_every_address_tells_of_an_upgrade(unopened):
    with upgrading(unopened) as site, connect(site) as connection:
        programs = ["/health", "/api", "/api/persons?q=a", "/reconcile", "/oai", "/sru"]
        for path in [*programs, "/", "/persons/1", "/apiary", "/static/icon.svg", "/%ff"]:
            answer = ask(connection, path)
            assert (answer.status, answer.headers["Retry-After"]) == (503, "5")
            assert answer.headers["Cache-Control"] == "no-store"
            assert answer.headers["X-Content-Type-Options"] == "nosniff"
            kind = "application/json" if path in programs else "text/html"
            assert answer.headers.get_content_type() == kind
            assert "The catalogue is being upgraded" in answer.text

        error = json.loads(ask(connection, "/api/persons", "POST", "{}").text)
        assert (error["code"], error["status"]) == (503, "Service Unavailable")
        assert "Nothing was saved" in error["message"]
        form = ask(connection, "/login", "POST", "login=a").text
        assert ("Nothing was saved" in form, "http-equiv" in form) == (True, False)

        assert "目錄正在升級" in ask(connection, "/", Accept_Language="zh-TW").text
        assert "目录正在升级" in ask(connection, "/", Cookie="lang=zh-Hans").text
        assert 'url=./1"' in ask(connection, "/persons/1").text
        assert "<script" not in ask(connection, '/?q="><script>').text


@pytest.mark.parametrize("more", ["", WITH_A_THREAD], ids=["forked", "spawned"])
def test_no_connection_is_lost_when_the_site_takes_over(unopened, more):
    asking = threading.Barrier(5, timeout=PATIENCE_SECONDS)

    def statuses(keeps_its_connection):
        with connect(site) as connection:
            seen = [ask(connection, "/api/persons").status]
            asking.wait()
            while seen[-1] == 503:
                if not keeps_its_connection:
                    connection.close()
                seen.append(ask(connection, "/api/persons").status)
        return seen[0], seen[-1]

    with upgrading(unopened, more=more) as site, ThreadPoolExecutor(4) as readers:
        seen = readers.map(statuses, [True, True, False, False])
        asking.wait()
        site.go_on()
        assert Counter(seen) == {(503, 200): 4}
    assert site.server.returncode == 0


def test_a_reader_with_no_scripts_lands_on_the_address_asked_for(unopened, new_page, page_problems):
    people = next(v for k, v in recorded(RELEASES[-1], "indices").items() if "people" in k)
    name = people["documents"]["1"]["record"]["name"]
    page = new_page(java_script_enabled=False, locale="zh-TW")
    with upgrading(unopened) as site, visiting(page):
        address = f"http://127.0.0.1:{site.port}/persons/1?from={quote('遠方')}"
        page.goto(f"{address}#content")
        expect(page.get_by_role("heading")).to_have_text("目錄正在升級")
        expect(page.get_by_label("正在重建人物索引")).to_have_attribute("value", "100")
        site.go_on()
        expect(page.get_by_role("heading", level=1)).to_contain_text(name)
        assert page.url == address
    page_problems[:] = [each for each in page_problems if "503" not in each]


def test_a_worker_that_dies_meanwhile_is_replaced_and_none_outlives_the_site(unopened):
    with upgrading(unopened) as site:
        workers_under(site.server.pid)[0].kill()
        site.go_on()
        wait_for_line(site, "Serving")
        assert len(workers := workers_under(site.server.pid)) == 2
        site.server.kill()
        assert psutil.wait_procs(workers, PATIENCE_SECONDS)[1] == []


def test_the_port_is_free_again_when_an_upgrade_is_killed(unopened):
    with upgrading(unopened) as site:
        workers = workers_under(site.server.pid)
        site.server.kill()
        assert (len(workers), psutil.wait_procs(workers, PATIENCE_SECONDS)[1]) == (2, [])
        assert progress(site) is None


def test_an_upgrade_that_fails_ends_the_command_with_its_cause(unopened, tmp_path):
    install(RELEASES[-1], unopened.settings)
    (taken := tmp_path / "a file").touch()
    with starting(unopened, RENMING_BACKUP_FOLDER=str(taken)) as site:
        said = site.server.stderr.read()
        assert (site.server.wait(), "Traceback" in said, progress(site)) == (1, False, None)
    assert "must be backed up before it is upgraded" in said


def slow_start(longest_ordinary):
    return f"""
import renming.service.demo as demo, renming.serving.entrance as entrance
entrance.LONGEST_ORDINARY_START_SECONDS = {longest_ordinary}
demo.load_demo = lambda _: print("Paused.", file=sys.stderr, flush=True) or sys.stdin.read()
sys.argv.append("--demo")
"""


def test_an_ordinary_start_opens_the_port_only_when_the_site_answers(catalogue):
    with starting(catalogue, more=slow_start(10 * PATIENCE_SECONDS)) as site:
        wait_for_line(site, "Paused.")
        assert progress(site) is None
        site.go_on()

        def first_answer():
            with suppress(ConnectionRefusedError), connect(site) as connection:
                return ask(connection, "/api/persons").status

        assert wait_until(first_answer) == 200


@pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker has the shorter limit")
def test_a_long_start_says_so(catalogue):
    with starting(catalogue, more=slow_start(0)) as site:
        assert wait_until(lambda: progress(site))["upgrading"] is False
        with connect(site) as connection:
            assert "The site is starting" in ask(connection, "/").text
