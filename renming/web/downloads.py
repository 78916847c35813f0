"""Downloads take turns, so that they leave threads and the processor to everything else."""

import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from flask import Flask, Response, current_app, send_file
from werkzeug.exceptions import ServiceUnavailable

from renming.message import Message
from renming.service.access import Permission
from renming.web.auth import identity

PLACES_FOR_THE_PUBLIC, PLACES_FOR_STAFF = 8, 4
PLACES = PLACES_FOR_THE_PUBLIC + PLACES_FOR_STAFF  # the server keeps a spare thread for each

_LONGEST_WAIT_SECONDS = 120
_RETRY_SECONDS = 30
_FILES = {
    "jsonl": ("jsonl", "application/jsonl"),
    "csv": ("csv", "text/csv"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "marc": ("mrc", "application/marc"),
    "marcxml": ("xml", "application/marcxml+xml"),
}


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


def sent(name: str, format: str, write: Callable[[IO[bytes]], object]) -> Response:
    """Written in full first, since a client could not tell a failure half-way from the end."""
    suffix, media_type = _FILES[format]
    with queue().turn(), ExitStack() as on_failure:
        file = on_failure.enter_context(tempfile.TemporaryFile())
        write(file)
        size, _ = file.tell(), file.seek(0)
        response = send_file(file, media_type, as_attachment=True, download_name=f"{name}.{suffix}")
        response.content_length = size
        on_failure.pop_all()
    return response


def init_app(app: Flask) -> None:
    app.extensions["downloads"] = Queue(PLACES_FOR_THE_PUBLIC), Queue(PLACES_FOR_STAFF)


def queue() -> Queue:
    """The queue for this request. Catalogers have their own, which the public cannot fill."""
    public, staff = current_app.extensions["downloads"]
    chosen: Queue = staff if identity.may(Permission.CATALOGUE) else public
    return chosen
