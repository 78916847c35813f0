"""Downloads are sent as they are made, and take turns, to leave the processor to readers."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from flask import Flask, Response, current_app, url_for

from renming.service.access import Permission
from renming.service.errors import UnavailableError
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.streaming import Stream
from renming.web.turns import Queue

PLACES_FOR_THE_PUBLIC, PLACES_FOR_STAFF = 8, 4
PLACES = PLACES_FOR_THE_PUBLIC + PLACES_FOR_STAFF  # a server keeps a spare thread for each

_FILES = {
    "jsonl": ("jsonl", "application/jsonl"),
    "csv": ("csv", "text/csv"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "marc": ("mrc", "application/marc"),
    "marcxml": ("xml", "application/marcxml+xml"),
    "tei": ("xml", "application/tei+xml"),
    "geojson": ("geojson", "application/geo+json"),
    "gexf": ("gexf", "application/gexf+xml"),
}


def sent(
    name: str, format: str, write: Callable[[IO[bytes]], object], *, is_slow_to_start: bool = False
) -> Response:
    """The first piece waits for no turn, unless most of the work comes before it."""
    suffix, media_type = _FILES[format]
    waiting, turn = queue(), ExitStack()

    def make(file: IO[bytes]) -> None:
        with waiting.place(), turn:
            if is_slow_to_start:
                turn.enter_context(waiting.at_work())
            write(file)

    @contextmanager
    def between_pieces() -> Iterator[None]:
        turn.close()
        yield
        time.sleep(0.001)  # or this thread would take the turn again before another woke
        turn.enter_context(waiting.at_work())

    stream = Stream(make, between_pieces)
    response = Response(stream.first if stream.is_whole else stream, mimetype=media_type)
    response.headers.set("Content-Disposition", "attachment", filename=f"{name}.{suffix}")
    response.headers["X-Accel-Buffering"] = "no"
    response.cache_control.no_cache = True
    return response


def with_terms(response: Response) -> Response:
    """Adds a link to the terms of the catalogue's sources, if it has any."""
    with suppress(UnavailableError):  # the file is under way, and has its credits inside
        if catalogue.credits.recent().sources:
            address = url_for("about.index", _anchor="sources", _external=True)
            response.headers.add("Link", f'<{address}>; rel="license"')
    return response


def init_app(app: Flask, folder: Path | None = None) -> None:
    app.extensions["downloads"] = (
        Queue("public", PLACES_FOR_THE_PUBLIC, folder),
        Queue("staff", PLACES_FOR_STAFF, folder),
    )


def queue() -> Queue:
    """The queue for this request. Catalogers have their own, which the public cannot fill."""
    public, staff = current_app.extensions["downloads"]
    chosen: Queue = staff if identity.may(Permission.CATALOGUE) else public
    return chosen
