"""The processes of a fault run. They are its own, in a folder of its own."""

import os
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from benchmarks.faults.editors import Editor
from benchmarks.faults.importers import Importer
from benchmarks.faults.writers import GIVE_UP_SECONDS, Ledger
from benchmarks.waiting import wait_until
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue

WORKERS, EDITORS, IMPORTERS = 2, 6, 2


class App:
    """`renming serve`, on a port that stays the same."""

    def __init__(self, variables: dict[str, str], log: Path) -> None:
        self.port, self._variables, self._log = free_ports(1)[0], variables, log
        self.start()

    def start(self) -> None:
        command = [sys.executable, "-m", "renming", "serve", "--port", str(self.port)]
        command += ["--workers", str(WORKERS)]
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(command, env=self._variables, stderr=log)

    def kill(self) -> None:
        """The workers too, which would otherwise finish what they are doing."""
        workers = self._workers()
        self._process.kill()
        _kill(workers)
        self._process.wait()

    def kill_worker(self, chance: random.Random) -> None:
        workers = self._workers()
        _kill(chance.sample(workers, min(len(workers), 1)))

    def _workers(self) -> list[psutil.Process]:
        with suppress(psutil.NoSuchProcess):
            return workers_under(self._process.pid)
        return []

    def keep_up_until(self, condition: Callable[[], bool]) -> None:
        """As a service manager would: `serve` exits if the engine dies while it is starting."""

        def is_over() -> bool:
            if self._process.poll() is not None:
                self.start()
            return condition()

        wait_until(is_over, GIVE_UP_SECONDS)


@contextmanager
def scratch_home() -> Iterator[tuple[Path, dict[str, str]]]:
    """A new home, and an environment that names it and no other catalogue."""
    home = Path(tempfile.mkdtemp(prefix="renming-faults-"))
    home.chmod(0o755)  # root's node runs as another user
    kept = ("RENMING_CACHE", "RENMING_ENGINE_")
    variables = {
        k: v for k, v in os.environ.items() if not k.startswith("RENMING_") or k.startswith(kept)
    }
    try:
        yield home, variables | {"RENMING_HOME": str(home)}
    finally:
        shutil.rmtree(home)


@contextmanager
def writing(catalogue: Catalogue, app: App) -> Iterator[Ledger]:
    """Writers work until the block ends, and then finish what they were sending."""
    account = {"login": "writer", "role": "admin", "password": os.urandom(16).hex()}
    catalogue.staff.add(OPERATOR, account)
    token = catalogue.staff.tokens.issue(OPERATOR, "writer")["token"]
    ledger, done = Ledger(), threading.Event()
    kinds = [Editor] * EDITORS + [Importer] * IMPORTERS
    writers = [kind(number, app.port, token, ledger, done) for number, kind in enumerate(kinds)]
    for writer in writers:
        writer.start()
    try:
        yield ledger
    finally:
        done.set()
    app.keep_up_until(lambda: not any(writer.is_alive() for writer in writers))


def workers_under(pid: int) -> list[psutil.Process]:
    """A forked one has its parent's command line, and a replacement one of multiprocessing's."""
    site = psutil.Process(pid)
    return [
        each
        for each in site.children()
        if (command := each.cmdline()) == site.cmdline() or "--multiprocessing-fork" in command
    ]


def kill_engine(pid: int | None) -> None:
    """SIGKILL for the server itself first, so that its launcher cannot shut it down in order."""
    assert pid, "The node is not running."
    launcher = psutil.Process(pid)
    _kill([*launcher.children(recursive=True), launcher])


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def wait_for_writes(ledger: Ledger, app: App, count: int) -> None:
    wanted = len(ledger) + count
    app.keep_up_until(lambda: len(ledger) >= wanted or bool(ledger.faults))


def free_ports(count: int) -> list[int]:
    with ExitStack() as bound:
        sockets = [
            bound.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [each.getsockname()[1] for each in sockets]
