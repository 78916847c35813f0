"""Keeps a number of workers running."""

import logging
import multiprocessing
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from ctypes import c_double
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NoReturn

from renming.config.settings import Settings, cores
from renming.service.errors import UnavailableError
from renming.service.upkeep.health import is_full
from renming.serving.entrance import Opening
from renming.serving.preloading import preload
from renming.serving.worker import Shared, work
from renming.web.starting import Step

MOST_BY_DEFAULT = 4  # each takes memory, and Elasticsearch needs cores too
SECONDS_TO_STOP = 25  # docker-compose.yml must allow for this
_SECONDS_BETWEEN_STARTS = 1.0  # of replacements, in case each dies at once

_log = logging.getLogger(__name__)


def default_count() -> int:
    return min(cores(), MOST_BY_DEFAULT)


class Workers:
    """They start before the catalogue is open, so as to tell readers how its opening is going."""

    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._shared = Shared(settings, listener, multiprocessing.RawValue(c_double))
        self._opening = Opening(folder=None)
        self._running: dict[BaseProcess, Connection] = {}

    def start(self, count: int) -> None:
        """Call it before any thread is started, or the workers cannot share their memory."""
        # A fork copies other threads' locks, and on macOS the system's libraries have threads.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        if can_fork:
            preload()
        for _ in range(count):
            self._start_one("fork" if can_fork else "spawn")

    def tell(self, news: Step | Opening) -> None:
        for line in self._running.values():
            with suppress(OSError):  # one that has died is replaced at the opening
                line.send(news)

    @contextmanager
    def answering(self) -> Iterator[None]:
        """Has them open the catalogue, and enters when all of them answer. Leaving stops them."""
        with _scratch_folder(self._shared.settings.home) as scratch:
            try:
                self._open(Path(scratch) if scratch else None)
                yield
            finally:
                self.stop()

    def replace_the_dead(self) -> NoReturn:
        while True:
            wait([worker.sentinel for worker in self._running])
            for line in self._replacements():
                with line, suppress(OSError):
                    line.send(self._opening)
                time.sleep(_SECONDS_BETWEEN_STARTS)

    def stop(self) -> None:
        deadline = time.monotonic() + SECONDS_TO_STOP
        for worker in self._running:
            worker.terminate()
        for worker, line in self._running.items():
            worker.join(max(deadline - time.monotonic(), 0))
            worker.kill()
            line.close()

    def _open(self, folder: Path | None) -> None:
        self._opening = Opening(folder)
        list(self._replacements())
        self.tell(self._opening)
        try:
            for line in self._running.values():
                with line:
                    line.recv()
        except (EOFError, ConnectionResetError):
            raise UnavailableError("The site could not start; the reason is above.") from None

    def _replacements(self) -> Iterator[Connection]:
        """Starts a worker for each that has ended. By now this process has threads."""
        for worker in [each for each in self._running if each.exitcode is not None]:
            _log.warning("Worker %s has ended (%s). Starting another.", *_fate(worker))
            self._running.pop(worker).close()
            yield self._start_one("spawn")

    def _start_one(self, method: str) -> Connection:
        line, its_end = multiprocessing.Pipe()
        processes: Any = multiprocessing.get_context(method)
        with its_end:
            worker = processes.Process(target=work, args=(self._shared, its_end), name="worker")
            worker.start()
        self._running[worker] = line
        return line


@contextmanager
def started(settings: Settings, listener: socket.socket, count: int) -> Iterator[Workers]:
    workers = Workers(settings, listener)
    try:
        workers.start(count)
        yield workers
    finally:
        workers.stop()


def _scratch_folder(home: Path) -> AbstractContextManager[str | None]:
    """In the home if it can be, since a system sweeps old files out of its temporary folder."""
    for within in [None] if is_full(home) else [home, None]:
        with suppress(OSError):
            return tempfile.TemporaryDirectory(prefix="serving-", dir=within)
    _log.warning("No folder can be written, so each worker counts requests and downloads alone.")
    return nullcontext()


def _fate(worker: BaseProcess) -> tuple[int | None, str]:
    code = worker.exitcode or 0
    return worker.pid, f"signal {-code}" if code < 0 else f"status {code}"
