"""Everyone in the order of their last change, the merged and the deleted too.

Each stands in it once, so it is no log, and needs no pruning. Someone whose document has left the
store, as a restore can make it, stands in it by a *tombstone* in the state index.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import timedelta
from itertools import islice
from typing import NamedTuple

from renming.service.batches import MOST_DOCUMENTS
from renming.service.records.person import Person, Status
from renming.service.store.documents.clauses import all_of
from renming.service.store.documents.index import Index, Source
from renming.service.store.people import People, from_source
from renming.service.store.selections import using_codes
from renming.service.store.tombstones import TOMBSTONES, tombstone_id

_STORED = [each.name for each in fields(Person)]


class LastChange(NamedTuple):
    modified: str
    id: int
    status: Status
    person: Person | None = None  # if they were asked for, and are in the store

    @property
    def position(self) -> tuple[str, int]:
        return self.modified, self.id


@dataclass(frozen=True)
class Stretch:
    """A part of the timeline."""

    after: tuple[str, int] | None  # a time and a serial. With serial 0, that time is included
    before: str
    codes: Sequence[str] | None = None  # keeps to the people who have one of these keys


class Timeline:
    def __init__(self, people: People, state: Index) -> None:
        self._people, self._state = people, state

    def horizon(self, patience: timedelta = timedelta()) -> str:
        """A time before which every change can now be read, and no other will ever appear."""
        horizon = self._people.ripples.clock.horizon(patience)
        self._people.index.refresh()
        return horizon

    def changes(
        self, stretch: Stretch, size: int, *, opened: bool
    ) -> tuple[list[LastChange], bool]:
        """The first changes, and whether more follow. Large people make fewer, if `opened`."""
        changes, has_more = self._opened(stretch, size) if opened else self._listed(stretch, size)
        vanished = islice(self._vanished(stretch), size + 1)
        changes += [e for e in vanished if not has_more or e.position < changes[-1].position]
        changes.sort(key=lambda each: each.position)
        return changes[:size], has_more or len(changes) > size

    def count(self, stretch: Stretch) -> int:
        """How many changes the stretch has. It may be a few too many."""
        query = _of_people(stretch)
        if stretch.after:  # a count cannot go on from a place, as a search can
            time, id = stretch.after
            passed = all_of([{"term": {"modified": time}}, {"range": {"id": {"lte": id}}}])
            query = {"bool": {"filter": query, "must_not": passed}}
        vanished = self._state.count(_within(stretch, "vanished.modified"))
        return self._people.index.count(query) + vanished

    def last_change_of(self, id: int) -> LastChange | None:
        if person := self._people.get_many([id]).get(id):
            return _change_of(person)
        stored = self._state.get(tombstone_id(id))
        return _deletion(stored.source) if stored else None

    def _listed(self, stretch: Stretch, size: int) -> tuple[list[LastChange], bool]:
        """No document is opened."""
        only = {"docvalue_fields": ["modified", "id", "status"], "stored_fields": "_none_"}
        body = _page(_of_people(stretch), "", stretch, size + 1) | only
        found = [hit["fields"] for hit in self._people.index.search(body)["hits"]["hits"]]
        changes = [LastChange(e["modified"][0], e["id"][0], Status(e["status"][0])) for e in found]
        return changes[:size], len(changes) > size

    def _opened(self, stretch: Stretch, size: int) -> tuple[list[LastChange], bool]:
        body = _page(_of_people(stretch), "", stretch, size)
        hits, behind = self._people.index.first_batch(body, _STORED)
        return [_change_of(from_source(each["_source"])) for each in hits], bool(behind)

    def _vanished(self, stretch: Stretch) -> Iterator[LastChange]:
        """In any set of codes, since what they had is not known. A serial may be in use again."""
        while True:
            query = all_of([TOMBSTONES, _within(stretch, "vanished.modified")])
            hits = self._state.search(_page(query, "vanished.", stretch, MOST_DOCUMENTS))["hits"]
            found = [_deletion(hit["_source"]) for hit in hits["hits"]]
            back = self._people.parts_of((each.id for each in found), "name")
            yield from (each for each in found if each.id not in back)
            if len(found) < MOST_DOCUMENTS:
                return
            stretch = replace(stretch, after=found[-1].position)


def _of_people(stretch: Stretch) -> Source:
    span = _within(stretch, "modified")
    return span if stretch.codes is None else all_of([span, using_codes(stretch.codes)])


def _within(stretch: Stretch, field: str) -> Source:
    start = {"gte": stretch.after[0]} if stretch.after else {}
    return {"range": {field: start | {"lt": stretch.before}}}


def _page(query: Source, prefix: str, stretch: Stretch, size: int) -> Source:
    order = [{f"{prefix}modified": {"format": "strict_date_optional_time"}}, f"{prefix}id"]
    start = {"search_after": stretch.after} if stretch.after else {}
    return {"query": query, "sort": order, "size": size, "track_total_hits": False} | start


def _change_of(person: Person) -> LastChange:
    return LastChange(person.modified, person.id, person.status, person)


def _deletion(tombstone: Source) -> LastChange:
    return LastChange(
        tombstone["vanished"]["modified"], tombstone["vanished"]["id"], Status.DELETED
    )
