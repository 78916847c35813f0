"""Who created and updated which records, and when, from the stamps on the records."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from renming.service.records.person import Person, import_batch
from renming.service.store.documents.clauses import all_of, any_of, none_of
from renming.service.store.documents.index import Source
from renming.service.store.people import People, from_source

_PAGE = 2000
_BY_AN_IMPORT = import_batch(0).removesuffix("0")  # how the name of such a batch begins
# One that keeps its creator was catalogued by that person, in an earlier system.
_IMPORTED = all_of(
    [{"exists": {"field": "imported"}}, none_of([{"term": {"keeps_creator": True}}])]
)


class Deed(NamedTuple):
    by: str
    at: str
    is_creation: bool
    is_by_import: bool


class Window(NamedTuple):
    """From `start` up to but not including `end`, for one login or for all."""

    start: datetime | None
    end: datetime | None
    by: str | None

    def holds(self, stamp: Deed) -> bool:
        at = datetime.fromisoformat(stamp.at)
        in_time = (not self.start or self.start <= at) and (not self.end or at < self.end)
        return in_time and self.by in (None, stamp.by)


class WorkLog:
    def __init__(self, people: People) -> None:
        self._index = people.index

    def created(
        self, window: Window, zone: ZoneInfo, *, by_import: bool
    ) -> Iterator[tuple[str, date, int]]:
        """How many records each login created on each day. No document is fetched."""
        days = {"field": "created.at", "calendar_interval": "day", "time_zone": zone.key}
        sources = [{"by": {"terms": {"field": "created.by"}}}, {"day": {"date_histogram": days}}]
        composite: Source = {"sources": sources, "size": _PAGE}
        body = {"query": _created(window, by_import=by_import), "size": 0}
        while True:
            answer = self._index.search(body | {"aggs": {"work": {"composite": composite}}})
            page = answer["aggregations"]["work"]
            for each in page["buckets"]:
                day = datetime.fromtimestamp(each["key"]["day"] / 1000, zone).date()
                yield each["key"]["by"], day, each["doc_count"]
            if len(page["buckets"]) < _PAGE:
                return
            composite["after"] = page["after_key"]

    def updated(self, window: Window) -> Iterator[list[Deed]]:
        """For each record updated in the window, the updates that lie in it."""
        for source in self._stamped(_within("updates", window), 1):
            if updates := [each for each in _deeds(source, window) if not each.is_creation]:
                yield updates

    def worked_on(
        self, window: Window, kind: str, first: int, *, with_imports: bool
    ) -> Iterator[tuple[int, list[Deed]]]:
        """Each record from the serial `first` on, with what was done to it in the window."""
        created = _within("created", window) if with_imports else _created(window, by_import=False)
        queries = {"created": created, "updated": _within("updates", window)}
        query = any_of(each for name, each in queries.items() if kind in (name, "both"))
        for source in self._stamped(query, first):
            if deeds := [
                each
                for each in _deeds(source, window)
                if kind in ("both", "created" if each.is_creation else "updated")
                and (with_imports or not each.is_by_import)
            ]:
                yield source["id"], deeds

    def numbered(self, first: int, last: int | None, most: int) -> list[Person]:
        """The people with serials from `first` to `last`, in order, whatever their status."""
        query = {"range": {"id": {"gte": first, "lte": last}}}
        found = self._index.search({"query": query, "sort": "id", "size": most})
        return [from_source(hit["_source"]) for hit in found["hits"]["hits"]]

    def logins(self) -> set[str]:
        """Every login that has created or updated a record, whether or not it has an account."""
        aggs = {f: {"terms": {"field": f"{f}.by", "size": _PAGE}} for f in ("created", "updates")}
        found = self._index.search({"size": 0, "aggs": aggs})["aggregations"]
        return {each["key"] for field in aggs for each in found[field]["buckets"]}

    def _stamped(self, query: Source, first: int) -> Iterator[Source]:
        """Only the stamps of each record, by serial."""
        parts = ["id", "created", "updates", "imported", "keeps_creator", "batch_revisions"]
        body = {"query": query, "_source": parts, "sort": "id", "size": _PAGE}
        after = [first - 1]
        while True:
            paging = {"search_after": after, "track_total_hits": False}
            hits = self._index.search(body | paging)["hits"]["hits"]
            yield from (hit["_source"] for hit in hits)
            if len(hits) < _PAGE:
                return
            after = hits[-1]["sort"]


def _deeds(source: Source, window: Window) -> Iterator[Deed]:
    """`updates` is not nested, so a query can match one entry's login with another's time."""
    batches = source.get("batch_revisions", ())
    imported = {each["revision"] for each in batches if each["batch"].startswith(_BY_AN_IMPORT)}
    is_imported = "imported" in source and not source.get("keeps_creator")
    updates = source.get("updates", ())
    deeds = (
        Deed(**source["created"], is_creation=True, is_by_import=is_imported),
        *(Deed(each["by"], each["at"], False, each["revision"] in imported) for each in updates),
    )
    return filter(window.holds, deeds)


def _created(window: Window, *, by_import: bool) -> Source:
    return all_of([_within("created", window), _IMPORTED if by_import else none_of([_IMPORTED])])


def _within(field: str, window: Window) -> Source:
    ends = {"gte": window.start, "lt": window.end}
    moments = {end: int(at.timestamp() * 1000) for end, at in ends.items() if at}
    filters: list[Source] = [{"exists": {"field": f"{field}.at"}}]
    filters += [{"range": {f"{field}.at": moments | {"format": "epoch_millis"}}}] if moments else []
    filters += [{"term": {f"{field}.by": window.by}}] if window.by else []
    return {"bool": {"filter": filters}}
