"""Heavy work takes turns, so that look-ups always find a thread, here and in Elasticsearch."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from enum import Enum, auto
from pathlib import Path

from filelock import FileLock, Timeout
from flask import Flask, current_app, request
from werkzeug.exceptions import ServiceUnavailable

from renming.message import Message
from renming.web.context import catalogue

PLACES = 32  # in each worker, for `turn`. A server keeps a spare thread for each
# A key of the WSGI environment. Under it, a server that buffers answers offers a function: what is
# passed to that is called once the answer has been sent, or the client has gone.
AFTER_SENDING = "renming.after_sending"

_LIGHT = 10  # look-ups. A request that is worth no more needs no turn
_PEOPLE_A_LOOK_UP = 10
_LONGEST_WAIT_SECONDS = 120
_RETRY_SECONDS = 30


class Chore(Enum):
    """Each kind has turns of its own, so that a slow one holds up no other."""

    DOWNLOADING = auto()
    COUNTING = auto()
    DRAWING = auto()
    FOLLOWING_TIES = auto()
    LISTING = auto()
    RECONCILING = auto()
    REPORTING = auto()


class Queue:
    """Places to wait in. A worker does one piece of each kind of work at a time.

    Under the GIL two are no quicker, and Elasticsearch has few threads. With a `folder`, the places
    are all the workers': each is a file's lock, which a worker gives up even if it is killed.
    """

    def __init__(self, name: str, places: int, folder: Path | None) -> None:
        self._files = [folder / f"{name}-{at}" for at in range(places)] if folder else []
        self._own_places = threading.Semaphore(places)
        self._working = {work: threading.Lock() for work in Chore}

    @contextmanager
    def place(self) -> Iterator[None]:
        """A place for the block, and after it until this request's answer has been sent."""
        give_up = self._take_place().close
        after_sending = request.environ.get(AFTER_SENDING, lambda callback: callback())
        try:
            yield
        finally:
            after_sending(give_up)

    @contextmanager
    def at_work(self, work: Chore = Chore.DOWNLOADING) -> Iterator[None]:
        working, cluster = self._working[work], catalogue.store.cluster
        _wait_for(working)
        if cluster.is_stalled:  # or all who wait would find that out in turn, a timeout each
            working.release()
            cluster.require_unstalled()
            _wait_for(working)
        try:
            yield
        finally:
            working.release()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self.place(), self.at_work():
            yield

    @contextmanager
    def brief_turn(self, work: Chore) -> Iterator[None]:
        """Its place is free after the block, however slowly the client reads the answer."""
        with self._take_place(), self.at_work(work):
            yield

    def _take_place(self) -> ExitStack:
        """Closing what it returns gives the place up, from any thread."""
        if not self._own_places.acquire(blocking=False):
            raise _busy()
        with ExitStack() as held:
            held.callback(self._own_places.release)
            if self._files and not any(_try_lock(file, held) for file in self._files):
                raise _busy()
            return held.pop_all()


def init_app(app: Flask) -> None:
    app.extensions["turns"] = Queue("turns", PLACES, None)


def turn(work: Chore) -> AbstractContextManager[None]:
    """For heavy work other than a download, whose places a slow reader can keep for minutes."""
    queue: Queue = current_app.extensions["turns"]
    return queue.brief_turn(work)


def turn_if_heavy(work: Chore, look_ups: float) -> AbstractContextManager[None]:
    """For work that is as large as the client asks, and is worth so many look-ups this time."""
    return turn(work) if look_ups > _LIGHT else nullcontext()


def in_look_ups(people: int) -> float:
    """What it is worth to read or list so many people."""
    return people / _PEOPLE_A_LOOK_UP


def _wait_for(working: threading.Lock) -> None:
    if not working.acquire(timeout=_LONGEST_WAIT_SECONDS):
        raise _busy()


def _try_lock(file: Path, held: ExitStack) -> bool:
    """False if another request has the file's lock."""
    try:
        held.enter_context(FileLock(file, blocking=False, thread_local=False))
    except Timeout:
        return False
    except OSError:
        pass  # a full disk has no room for the file, so this worker's own count must do
    return True


def _busy() -> ServiceUnavailable:
    busy = Message("Too many downloads or other long requests are waiting. Try again in a minute.")
    return ServiceUnavailable(busy, retry_after=_RETRY_SECONDS)
