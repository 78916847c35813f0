"""Downloads take turns, so that they leave threads and the processor to everything else."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from flask import Flask, current_app
from werkzeug.exceptions import ServiceUnavailable

from renming.message import Message
from renming.service.access import Permission
from renming.web.auth import identity

PLACES_FOR_THE_PUBLIC, PLACES_FOR_STAFF = 8, 4
PLACES = PLACES_FOR_THE_PUBLIC + PLACES_FOR_STAFF  # the server keeps a spare thread for each

_LONGEST_WAIT_SECONDS = 120
_RETRY_SECONDS = 30


class Queue:
    """One download is made at a time: under the GIL, two would be no quicker."""

    def __init__(self, places: int) -> None:
        self._places, self._working = threading.Semaphore(places), threading.Lock()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with ExitStack() as held:
            for gate, seconds in ((self._places, 0), (self._working, _LONGEST_WAIT_SECONDS)):
                if not gate.acquire(timeout=seconds):
                    busy = Message("Too many downloads are being made. Try again in a minute.")
                    raise ServiceUnavailable(busy, retry_after=_RETRY_SECONDS)
                held.callback(gate.release)
            yield


def init_app(app: Flask) -> None:
    app.extensions["downloads"] = Queue(PLACES_FOR_THE_PUBLIC), Queue(PLACES_FOR_STAFF)


def queue() -> Queue:
    """The queue for this request. Catalogers have their own, which the public cannot fill."""
    public, staff = current_app.extensions["downloads"]
    chosen: Queue = staff if identity.may(Permission.CATALOGUE) else public
    return chosen
