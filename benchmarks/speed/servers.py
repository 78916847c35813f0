"""Servers as processes, and a client that costs as little as possible."""

import base64
import http.client
import subprocess
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http import HTTPStatus

from benchmarks.faults.rig import free_ports
from renming.engine import Node
from renming.service.catalogue import Catalogue


class StillStartingError(OSError):
    """The site's start is so long that it answers with its progress."""


class Client:
    """One connection, kept open."""

    def __init__(self, port: int, headers: Mapping[str, str] | None = None) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self.port, self._headers = port, dict(headers or {})

    def ask(self, path: str, body: bytes | None = None, kind: str = "application/json") -> bytes:
        headers = self._headers | ({"Content-Type": kind} if body else {})
        self._connection.request("POST" if body else "GET", path, body, headers)
        response = self._connection.getresponse()
        content = response.read()
        if response.status == HTTPStatus.SERVICE_UNAVAILABLE and b'"progress"' in content:
            raise StillStartingError(f"{path} answered {content[:200]!r}")
        if response.status >= 300:
            raise OSError(f"{path} answered {response.status}: {content[:200]!r}")
        return content


def engine_client(catalogue: Catalogue) -> Client:
    endpoint = Node(catalogue.settings).endpoint()
    assert endpoint, "The speed benchmarks run on the private node."
    login = base64.b64encode(f"{endpoint.username}:{endpoint.password}".encode()).decode()
    return Client(endpoint.port, {"Authorization": f"Basic {login}"})


def search_path(catalogue: Catalogue) -> str:
    return f"/{catalogue.store.people.index.alias}/_search?request_cache=false"


@dataclass(frozen=True)
class Running:
    port: int
    pid: int
    seconds_to_start: float


@contextmanager
def running(command: list[str], ready_at: str, variables: Mapping[str, str]) -> Iterator[Running]:
    (port,) = free_ports(1)
    began = time.perf_counter()
    with subprocess.Popen(
        [*command, "--port", str(port)], env=variables, stdout=subprocess.DEVNULL
    ) as server:
        try:
            while server.poll() is None:
                with suppress(ConnectionError, StillStartingError):
                    Client(port).ask(ready_at)
                    break
                time.sleep(0.02)
            if server.returncode is not None:
                raise SystemExit(f"{command[0]} ended before it answered.")
            yield Running(port, server.pid, time.perf_counter() - began)
        finally:
            server.terminate()
