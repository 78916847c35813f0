"""The feed of changes: who has changed since a time, or since the last that a mirror read."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NotRequired, TypedDict

from renming.message import Message
from renming.service.cursors import packed, unpacked
from renming.service.errors import InvalidError
from renming.service.harvesting.positions import position_from
from renming.service.people import Records
from renming.service.records.moments import moment_of
from renming.service.records.person import Status
from renming.service.store import Store
from renming.service.store.documents.clauses import EVERYTHING
from renming.service.store.lineage import Lineage
from renming.service.store.timeline import LastChange, Stretch

USUAL_SIZE, LARGEST_SIZE = 1000, 5000
PATIENCE = timedelta(seconds=2)  # with a write under way, before the feed stops short of it


class FeedEntry(TypedDict):
    id: int
    modified: str
    status: Status
    merged_into: NotRequired[int]


@dataclass(frozen=True)
class FeedPage:
    changes: list[FeedEntry]
    next_cursor: str | None  # None if there is no change: the cursor that was given still serves
    more: bool
    restarted: bool  # the cursor had read what this catalogue lacks, so this is the first page


class Feed:
    def __init__(self, store: Store, records: Records) -> None:
        self._store, self._records = store, records

    def page(
        self, since: datetime | None = None, cursor: str = "", size: int = USUAL_SIZE
    ) -> FeedPage:
        """The changes from `since` on, which is in UTC unless it says. A cursor stands over it."""
        lineage = Lineage.named_in(self._store.state)
        start, is_restarted = _start_at(since), False
        if cursor:
            timeline, start = _read(cursor)
            is_restarted = not lineage.includes(timeline, start[0])
        stretch = Stretch(None if is_restarted else start, self._store.timeline.horizon(PATIENCE))
        changes, has_more = self._store.timeline.changes(stretch, size, opened=False)
        next_cursor = packed(lineage.name, *changes[-1].position) if changes else None
        return FeedPage(self._entries(changes), next_cursor, has_more, is_restarted)

    def mark_everyone_changed(self) -> int:
        """Has every mirror take every record again. Returns how many there are."""
        self._store.people.ripples.touch(EVERYTHING)
        return self._store.people.index.count(EVERYTHING)

    def _entries(self, changes: list[LastChange]) -> list[FeedEntry]:
        survivors = self._records.survivors(e.id for e in changes if e.status is Status.MERGED)
        entries = []
        for each in changes:
            entry = FeedEntry(id=each.id, modified=each.modified, status=each.status)
            if each.id in survivors:
                entry["merged_into"] = survivors[each.id].id
            entries.append(entry)
        return entries


def _start_at(since: datetime | None) -> tuple[str, int] | None:
    try:
        return (moment_of(since.replace(tzinfo=since.tzinfo or UTC)), 0) if since else None
    except OverflowError:
        raise InvalidError({"since": Message("This time is out of range.")}) from None


def _read(cursor: str) -> tuple[str, tuple[str, int]]:
    """The name of a timeline, and a place in it."""
    try:
        timeline, *position = unpacked(cursor)
        return str(timeline), position_from(position)
    except ValueError:
        raise InvalidError({"cursor": Message("Not a cursor that this feed gave.")}) from None
