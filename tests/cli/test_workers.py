"""`renming serve` as several processes."""

import json
import socket
from contextlib import ExitStack, contextmanager
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit
from urllib.request import Request, urlopen

import psutil
import pytest

from benchmarks.faults.rig import workers_under
from benchmarks.waiting import wait_until
from renming.service.access import OPERATOR
from renming.serving.server import MOST_CONNECTIONS
from tests.processes import site_process
from tests.staff import enrol
from tests.support import PATIENCE_SECONDS, add


@contextmanager
def without(worker):
    worker.suspend()
    try:
        wait_until(lambda: worker.status() == psutil.STATUS_STOPPED)
        yield
    finally:
        worker.resume()


def ask(address, body=None, method=None, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    headers["Content-Type"] = "application/json"
    request = Request(address, body and json.dumps(body).encode(), headers, method=method)
    try:
        with urlopen(request, timeout=PATIENCE_SECONDS) as answer:
            return answer.status, answer.read().decode()
    except HTTPError as error:
        with error:
            return error.code, error.read().decode()


def test_the_workers_count_together_see_each_others_changes_and_are_replaced(catalogue):
    add(catalogue, {"name": "王一", "dynasty": "清"})
    token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "admin"))["token"]
    limited = {"RENMING_REQUESTS_PER_MINUTE": "2", "RENMING_PROXIES": "1"}
    with site_process(catalogue, "--workers", "2", **limited) as (address, server):
        first, second = workers_under(server.pid)
        statuses = []
        for worker in (first, second, first):
            with without(worker):
                statuses.append(ask(f"{address}/api/stats", X_Forwarded_For="192.0.2.1")[0])
        assert statuses == [200, 200, 429]

        with without(first):
            assert '"total":1' in ask(f"{address}/api/persons")[1]
        with without(second):
            person = {"name": "李二", "native_place": {"original": "[不詳]"}}
            assert ask(f"{address}/api/persons", person, Authorization=f"Bearer {token}")[0] == 201
        with without(first):
            assert '"total":2' in ask(f"{address}/api/persons")[1]

        first.kill()
        second.kill()
        assert "王一" in ask(f"{address}/api/persons?q={quote('王一')}")[1]
        replacements = workers_under(server.pid)
        server.kill()
        assert psutil.wait_procs(replacements, PATIENCE_SECONDS)[1] == []


@pytest.mark.parametrize(
    "begun",
    [b"", b"GET / HTTP/1.1\r\nHost", b"POST /login HTTP/1.1\r\nContent-Length: 9\r\n\r\nlog"],
    ids=["silent", "half the headers", "half the body"],
)
def test_idle_connections_shut_no_reader_out(catalogue, begun):
    with site_process(catalogue, "--workers", "1") as (address, _), ExitStack() as idle:
        for _ in range(3 * MOST_CONNECTIONS):
            connection = socket.create_connection(("127.0.0.1", urlsplit(address).port))
            idle.enter_context(connection).sendall(begun)
        assert ask(f"{address}/api/persons")[0] == 200
