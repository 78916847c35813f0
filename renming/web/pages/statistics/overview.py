"""The figures of the whole catalogue, kept so that a reader need not count after each save.

The workers share the last count in a file, so that no reload goes back in time, and one of them
counts for all. While the file cannot be written, as on a full disk, each keeps its own.
"""

import threading
import time
from contextlib import ExitStack, suppress
from contextvars import copy_context
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson
from filelock import FileLock
from flask import Flask, current_app
from werkzeug.exceptions import ServiceUnavailable

from renming.service.errors import UnavailableError
from renming.service.files import replacing
from renming.service.statistics.request import statistics_request
from renming.service.store.documents.index import Edition
from renming.web.context import catalogue
from renming.web.pages.statistics.charts import MOST_POINTS
from renming.web.turns import Chore, turn

EVERYONE = statistics_request({})
FEWEST_TO_LAG = 10_000  # people. Fewer are counted in an instant, so their figures never lag
OLDEST_SECONDS = 55  # the page says a minute, and has yet to be drawn and sent
RENEWED_AFTER_SECONDS = 30


@dataclass(frozen=True)
class Headcount:
    began: float  # by the monotonic clock, which the workers share
    edition: Edition
    answer: dict[str, Any]


@dataclass(frozen=True)
class _Moment:
    """A time, and how the catalogue then stood."""

    at: float
    edition: Edition

    @classmethod
    def now(cls, *, to_count: bool = False) -> "_Moment":
        return cls(time.monotonic(), catalogue.statistics.edition(to_count=to_count))

    def is_served_by(self, count: Headcount, lag: float) -> bool:
        """Whether the count has every change so far, but perhaps for those of `lag` seconds."""
        if count.edition == self.edition:
            return True
        is_large = count.answer["total"] >= FEWEST_TO_LAG
        return (
            is_large and count.edition.basis == self.edition.basis and count.began > self.at - lag
        )


class Overview:
    def __init__(self, folder: Path | None) -> None:
        self._file = folder and folder / "overview"
        self._own: Headcount | None = None
        self._renewing = threading.Lock()

    def recent(self) -> tuple[dict[str, Any], bool]:
        """The figures, and whether they may lack the last minute's changes.

        Figures that are getting old are counted again meanwhile, so that no reader has to wait.
        """
        now, count = _Moment.now(), self._latest()
        if not (count and now.is_served_by(count, OLDEST_SECONDS)):
            now, count = self._count(OLDEST_SECONDS)
        elif not now.is_served_by(count, RENEWED_AFTER_SECONDS):
            self._start_renewing()
        return count.answer, count.edition != now.edition

    def _start_renewing(self) -> None:
        def renew() -> None:
            try:
                with suppress(UnavailableError, ServiceUnavailable):  # the next reader tries again
                    self._count(RENEWED_AFTER_SECONDS)
            finally:
                self._renewing.release()

        if self._renewing.acquire(blocking=False):
            threading.Thread(target=copy_context().run, args=(renew,), daemon=True).start()

    def _count(self, lag: float) -> tuple[_Moment, Headcount]:
        """Waits for its turn, and then counts unless someone else has. Gives that moment too."""
        with turn(Chore.COUNTING), ExitStack() as held:
            if self._file:
                with suppress(OSError):
                    held.enter_context(FileLock(self._file.with_suffix(".lock")))
            now, count = _Moment.now(to_count=True), self._latest()
            if count and now.is_served_by(count, lag):
                return now, count
            answer = catalogue.statistics.count(EVERYONE, most_points=MOST_POINTS)
            self._own = count = Headcount(now.at, now.edition, answer)
            if self._file:
                with suppress(OSError), replacing(self._file) as file:
                    file.write(orjson.dumps(count))
            return now, count

    def _latest(self) -> Headcount | None:
        counts = [self._own] if self._own else []
        if self._file:
            with suppress(OSError):
                kept = orjson.loads(self._file.read_bytes())
                counts.append(Headcount(kept["began"], Edition(**kept["edition"]), kept["answer"]))
        return max(counts, key=lambda each: each.began, default=None)


def init_app(app: Flask, folder: Path | None = None) -> None:
    app.extensions["overview"] = Overview(folder)


def overview() -> Overview:
    kept: Overview = current_app.extensions["overview"]
    return kept
