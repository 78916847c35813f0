"""Gives writes their times, and tells a reader up to what time it has seen them all.

A write takes its time before it lands, so it may become visible after a later one. A reader who had
moved on would never see it. So a writer first posts a notice, and takes it down once the write has
landed. The *horizon* is the present, or the time of the oldest notice: every write with an earlier
time has landed.

A notice is renewed while its writer lives, and lapses when it dies. A writer that was only slow
finds its notice lapsed, and has its writes given new times.
"""

import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime, timedelta

from renming.service.errors import UnansweredError, UnavailableError
from renming.service.records.moments import moment_of, present
from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.leases import repeating
from renming.service.store.documents.writing import Write

NOTICE_SECONDS = 15.0  # how long a killed writer holds the horizon back
_NOTICES = {"term": {"kind": "writing"}}
_MOST_NOTICES = 10_000


class Clock:
    """The clocks of all machines that run renming must agree."""

    def __init__(self, state: Index, stamp_again: Callable[[str], None]) -> None:
        """`stamp_again` gives a new time to everything that was written since the one it gets."""
        self._state, self._stamp_again = state, stamp_again

    @contextmanager
    def writing(self) -> Iterator[Callable[[], str]]:
        """Yields a function that gives the time for the next writes.

        They must have landed before it is called again, and before the block ends.
        """
        notice = _Posting(self._state)
        try:
            with notice.renewal:
                yield notice.stamp
        except UnansweredError:
            notice.is_posted = False  # the write may yet land, so the notice stays until it lapses
            raise
        finally:
            with suppress(UnavailableError):
                if notice.is_posted and (since := notice.take_down()):
                    self._stamp_again(since)

    def horizon(self, patience: timedelta) -> str:
        """A time before which every write has landed: when this was called, as a rule.

        It waits for the writes that began earlier, unless they have taken longer than `patience`.
        """
        asked = datetime.now(UTC)
        while True:
            posted = (each["since"] for each in self._notices().values() if _stands(each))
            horizon = min([moment_of(asked), *posted])
            is_slow = horizon < moment_of(datetime.now(UTC) - patience)
            if horizon == moment_of(asked) or is_slow:
                return horizon
            time.sleep(0.02)

    def clear_lapsed(self) -> None:
        lapsed = (id for id, each in self._notices().items() if not _stands(each))
        self._state.write(Write("delete", id) for id in lapsed)

    def _notices(self) -> dict[str, Source]:
        self._state.refresh()
        hits = self._state.search({"query": _NOTICES, "size": _MOST_NOTICES})["hits"]["hits"]
        return {hit["_id"]: hit["_source"] for hit in hits}


class _Posting:
    """One writer's notice. Nothing is posted until a time is asked for."""

    def __init__(self, state: Index) -> None:
        self.is_posted, self.renewal = False, ExitStack()
        self._state, self._id = state, f"lease:writing:{secrets.token_hex(8)}"
        self._since, self._until = "", 0.0
        self._lapsed_since: str | None = None
        self._posting = threading.Lock()

    def stamp(self) -> str:
        self._post(present())
        if not self.is_posted:
            self.is_posted = True
            self.renewal.enter_context(repeating(self._post, NOTICE_SECONDS / 4))
        return present()  # only now, when every reader will see the notice

    def take_down(self) -> str | None:
        """Returns the time since which readers may have missed writes, if the notice lapsed."""
        self._note_lapse()
        with suppress(UnavailableError):  # it will lapse by itself
            self._state.write([Write("delete", self._id)])
        return self._lapsed_since

    def _post(self, since: str = "") -> None:
        with self._posting:
            since, until = since or self._since, time.time() + NOTICE_SECONDS
            notice = {"kind": "writing", "since": since, "until": until}
            self._state.write([Write("index", self._id, notice)])
            self._note_lapse()
            self._since, self._until = since, until

    def _note_lapse(self) -> None:
        if self._since and time.time() > self._until:
            self._lapsed_since = self._lapsed_since or self._since


def _stands(notice: Source) -> bool:
    """A notice that ends far in the future was posted by a wrong clock."""
    return bool(0 < notice["until"] - time.time() < 2 * NOTICE_SECONDS)
