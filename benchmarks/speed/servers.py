"""Servers as processes, and a client that costs as little as possible."""

import http.client
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from statistics import quantiles

from benchmarks.faults.rig import free_ports
from renming.service.catalogue import Catalogue


class Client:
    """One connection, kept open."""

    def __init__(self, port: int, headers: Mapping[str, str] | None = None) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self._headers = dict(headers or {})

    def ask(self, path: str, body: bytes | None = None, kind: str = "application/json") -> bytes:
        headers = self._headers | ({"Content-Type": kind} if body else {})
        self._connection.request("POST" if body else "GET", path, body, headers)
        response = self._connection.getresponse()
        content = response.read()
        if response.status >= 300:
            raise OSError(f"{path} answered {response.status}: {content[:200]!r}")
        return content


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
                with suppress(ConnectionError):
                    Client(port).ask(ready_at)
                    break
                time.sleep(0.02)
            yield Running(port, server.pid, time.perf_counter() - began)
        finally:
            server.terminate()


@contextmanager
def serving(catalogue: Catalogue) -> Iterator[Running]:
    """`renming serve`, without its scheduled jobs."""
    variables = os.environ | {
        "RENMING_INDEX_PREFIX": catalogue.settings.index_prefix,
        "RENMING_REVIEW_MINUTES": "0",
        "RENMING_BACKUP_HOURS": "0",
    }
    with running([sys.executable, "-m", "renming", "serve"], "/health", variables) as server:
        yield server


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - began) * 1000


def percentile(times: list[float], rank: int) -> float:
    return quantiles(times, n=100)[rank - 1]
