"""Spreads bulk work over the machine's cores.

`multiprocessing` would run the calling program again, and leave its workers behind when that
program is killed. These processes import only what their work needs, and end when their socket
closes.
"""

import logging
import os
import pickle
import socket
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from renming.service.batches import collected_rarely

Task = TypeVar("Task")
Result = TypeVar("Result")

# About what it takes to start a process. A job that is over sooner starts none.
SECONDS_ALONE = 1.0
_LENGTH_BYTES = 8

_log = logging.getLogger(__name__)
# One crew at a time has processes, which bounds the memory of a site with many long requests.
_the_cores = threading.Lock()


class Crew:
    """Does tasks in up to `size` processes, or in the caller's own if `size` is 1.

    Work must change nothing, and depend only on what is pickled with it and on the catalogue. So
    it does not matter where a task is done, and one that fails elsewhere is done again here. Each
    process is sent a piece of work once, however many tasks it then gets.
    """

    def __init__(self, size: int = 1) -> None:
        self.size = size
        self._began = time.thread_time()
        self._threads: ThreadPoolExecutor | None = None  # each waits for one process
        self._hands: dict[int, _Hand] = {}  # by thread
        self._has_failed = False

    def gather(self) -> bool:
        """Whether tasks now go to other processes. They do once the job has proved long."""
        is_long = self.size > 1 and time.thread_time() - self._began >= SECONDS_ALONE
        if is_long and not self._threads and _the_cores.acquire(blocking=False):
            self._threads = ThreadPoolExecutor(self.size)
        return self._threads is not None

    def submit(self, work: Callable[[Task], Result], task: Task) -> Future[Result]:
        if self.gather() and self._threads:
            return self._threads.submit(self._hand_over, work, task)
        done = Future[Result]()
        done.set_result(work(task))
        return done

    def map(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """The results in order. Only two tasks for each process are read ahead."""
        waiting = deque[Future[Result]]()
        rest = iter(tasks)
        while True:
            try:
                waiting.append(self.submit(work, next(rest)))
            except Exception as end:  # of the tasks, or an error that comes after these results
                yield from (each.result() for each in waiting)
                if isinstance(end, StopIteration):
                    return
                raise
            while waiting and (waiting[0].done() or len(waiting) >= 2 * self.size):
                yield waiting.popleft().result()

    def close(self) -> None:
        """Ends the processes at once. Tasks that are not done are dropped."""
        threads, self._threads = self._threads, None
        if threads:
            _the_cores.release()
            threads.shutdown(wait=False, cancel_futures=True)
            for hand in list(self._hands.values()):
                hand.stop()
            threads.shutdown()
            while self._hands:
                self._hands.popitem()[1].close()

    def _hand_over(self, work: Callable[[Task], Result], task: Task) -> Result:
        try:
            if not self._has_failed and (done := self._own_hand().do(work, task)):
                return done[0]
        except OSError as error:
            if not self._threads:  # it was stopped, and nobody waits for this
                raise
            if not self._has_failed:
                self._has_failed = True
                _log.warning("Another process has failed, so this one does all the work: %s", error)
        return work(task)

    def _own_hand(self) -> "_Hand":
        if (thread := threading.get_ident()) not in self._hands:
            self._hands[thread] = _Hand()
        return self._hands[thread]


class _Hand:
    """One of a crew's processes, and the socket to it."""

    def __init__(self) -> None:
        self._works: list[object] = []  # that it has been sent
        self._socket, theirs = socket.socketpair()
        with theirs:
            try:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, _INSTALLED],
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                    stdin=theirs.fileno(),
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    process_group=0,  # Ctrl-C is for the caller, which may finish its batch
                )
            except OSError:
                self._socket.close()
                raise

    def do(self, work: Callable[[Task], Result], task: Task) -> list[Result]:
        """The result alone in a list, which is empty if the work raised an error."""
        is_new = work not in self._works
        self._works += [work] * is_new
        _send(self._socket, (work if is_new else None, self._works.index(work), task))
        done: list[Result] = _receive(self._socket)
        return done

    def stop(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self._socket.close()
        self.stop()
        self._process.wait()


def _send(peer: socket.socket, message: object) -> None:
    pickled = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    peer.sendall(len(pickled).to_bytes(_LENGTH_BYTES) + pickled)


def _receive(peer: socket.socket) -> Any:
    size = int.from_bytes(_receive_exactly(peer, _LENGTH_BYTES))
    return pickle.loads(_receive_exactly(peer, size))


def _receive_exactly(peer: socket.socket, size: int) -> bytes:
    # In one call if possible: after each, this thread must wait for the GIL.
    received = b""
    while len(received) < size:
        if not (more := peer.recv(size - len(received), socket.MSG_WAITALL)):
            raise ConnectionError("its connection has closed")
        received += more
    return received


def _installed() -> str:
    """Changes when renming is upgraded, after which a new process would follow other rules."""
    files = (e for e in Path(__file__).parents[1].rglob("*.*") if e.parent.name != "__pycache__")
    return str(sum(each.lstat().st_mtime_ns for each in files))


_INSTALLED = _installed()


def _serve(caller: socket.socket) -> None:
    works: list[Callable[[Any], object]] = []
    while True:
        new_work, number, task = _receive(caller)
        works += [new_work] if new_work else []
        try:
            done = [works[number](task)]
        except Exception:  # the caller meets it too, with its own traceback
            done = []
        _send(caller, done)


if __name__ == "__main__" and sys.argv[1] == _INSTALLED:
    with socket.socket(fileno=sys.stdin.fileno()) as _caller, collected_rarely():
        _serve(_caller)
