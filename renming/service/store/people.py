"""People as documents: the record, its history and its derived keys, written as one."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from renming.indexer.document import search_fields
from renming.message import Message
from renming.service.codes.tables import code_key, code_keys
from renming.service.errors import NotFoundError
from renming.service.records.person import (
    Absorption,
    Action,
    Person,
    Record,
    Stamp,
    Status,
    Update,
    linked_ids,
)
from renming.service.store.index import Index, OvertakenError, Source

LIVE = {"term": {"status": Status.LIVE}}

_MOST_LINKING = 1000


class People:
    def __init__(self, index: Index, revisions: Index, state: Index) -> None:
        self.index = index
        self.revisions = revisions
        self._state = state

    def reserve_serials(self, count: int) -> range:
        """Serials that nobody else will get. Those left unused stay unused."""
        counter = self._state.change(
            "serial", lambda old: {"last": (old["last"] if old else 0) + count}
        )
        return range(counter["last"] - count + 1, counter["last"] + 1)

    def get(self, id: int) -> Person:
        """The person, whatever their status."""
        stored = self.index.get(str(id))
        return _existing(id, stored.source if stored else None)

    def get_many(self, ids: Iterable[int]) -> dict[int, Person]:
        found = self.index.get_many(map(str, ids))
        return {int(id): from_source(stored.source) for id, stored in found.items()}

    def create(self, person: Person) -> None:
        """They can be found by the time this returns."""
        self.index.put(str(person.id), to_source(person), None, refresh=True)

    def create_many(self, people: Iterable[Person]) -> None:
        self.index.create_many({str(person.id): to_source(person) for person in people})

    def change(
        self, id: int, revise: Callable[[Person], Person], *, refresh: bool = True
    ) -> Person:
        """`revise` may run more than once. If it returns the person it got, nothing is written."""

        def revised(source: Source | None) -> Source:
            old = _existing(id, source)
            new = revise(old)
            if source and new is old:
                return source
            # Kept first: a copy of what already stands is true even if the change then fails.
            if new.revision != old.revision:
                self._keep_revision(old)
            return to_source(new)

        return from_source(self.index.change(str(id), revised, refresh=refresh))

    def earlier_record(self, id: int, revision: int) -> Record | None:
        stored = self.revisions.get(f"{id}-{revision}")
        return stored.source["record"] if stored else None

    def all(self) -> Iterator[Person]:
        """Everyone in the catalogue, by serial."""
        return self.matching(LIVE)

    def matching(self, query: Source) -> Iterator[Person]:
        return map(from_source, self.index.scan(query, sort="id"))

    def count(self) -> int:
        answer = self.index.search({"query": LIVE, "size": 0, "track_total_hits": True})
        return int(answer["hits"]["total"]["value"])

    def linking_to(self, ids: Iterable[int]) -> list[Person]:
        query = {"bool": {"filter": [LIVE, {"terms": {"links": list(ids)}}]}}
        return self._listed({"query": query, "sort": "id", "size": _MOST_LINKING})

    def created_by_request(self, request_key: str) -> Person | None:
        return next(iter(self._listed({"query": {"term": {"request_key": request_key}}})), None)

    def deleted(self, offset: int, size: int) -> list[Person]:
        """The most recently deleted first."""
        query = {"term": {"status": Status.DELETED}}
        order = [{"updates.at": "desc"}, "id"]
        return self._listed({"query": query, "sort": order, "from": offset, "size": size})

    def code_usage(self, table: str, values: Iterable[str]) -> dict[str, int]:
        """How many records use each code, deleted and merged ones included."""
        keys = {code_key(table, value): value for value in values}
        used = {"terms": {"field": "codes", "include": list(keys), "size": len(keys) or 1}}
        buckets = self.index.search({"size": 0, "aggs": {"used": used}})["aggregations"]["used"]
        return {keys[each["key"]]: each["doc_count"] for each in buckets["buckets"] if keys}

    def amend(self, query: Source, amended: Callable[[Person], Person]) -> None:
        """Rewrite many people without making revisions: for upkeep, not for cataloguing."""

        def rewritten(source: Source) -> Source:
            old = from_source(source)
            new = amended(old)
            return source if new is old else to_source(new)

        self.index.change_all(query, rewritten)

    def _listed(self, body: Source) -> list[Person]:
        return [from_source(hit["_source"]) for hit in self.index.search(body)["hits"]["hits"]]

    def _keep_revision(self, person: Person) -> None:
        kept = {"id": person.id, "revision": person.revision, "record": person.record}
        with suppress(OvertakenError):  # kept already, by another writer or an earlier try
            self.revisions.put(f"{person.id}-{person.revision}", kept, None, refresh=False)


def using_codes(keys: Iterable[str]) -> Source:
    return {"terms": {"codes": list(keys)}}


def updated_before(moment: str, by: str | None) -> Source:
    """Also meets people whose entries meet the two conditions only separately."""
    filters: list[Source] = [{"range": {"updates.at": {"lt": moment}}}]
    filters += [{"term": {"updates.by": by}}] if by else []
    return {"bool": {"filter": filters}}


def to_source(person: Person) -> Source:
    source = {
        "id": person.id,
        "status": person.status,
        "revision": person.revision,
        "record": person.record,
        "record_number": person.record_number,
        "created": vars(person.created),
        "updates": list(map(vars, person.updates)),
        "merged_into": person.merged_into,
        "absorbed": list(map(vars, person.absorbed)),
        "request_key": person.request_key,
        "links": linked_ids(person.record),
        "codes": code_keys(person.record),
    }
    return {key: value for key, value in source.items() if value} | search_fields(person.record)


def from_source(source: Source) -> Person:
    return Person(
        id=source["id"],
        record=source["record"],
        record_number=source["record_number"],
        created=Stamp(**source["created"]),
        revision=source["revision"],
        status=Status(source["status"]),
        updates=tuple(
            Update(**each | {"action": Action(each["action"])})
            for each in source.get("updates", ())
        ),
        merged_into=source.get("merged_into"),
        absorbed=tuple(Absorption(**each) for each in source.get("absorbed", ())),
        request_key=source.get("request_key"),
    )


def _existing(id: int, source: Source | None) -> Person:
    if source is None:
        raise NotFoundError(Message("There is no person {id}.", id=id))
    return from_source(source)
