"""Who created and updated what, and when. Deleted and merged people are included."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from renming.service.records.person import Person, Stamp
from renming.service.store.documents.index import Source
from renming.service.store.people import People
from renming.service.store.person_document import from_source

_PAGE = 2000


class Window(NamedTuple):
    """From `start` up to but not including `end`, for one login or for all."""

    start: datetime | None
    end: datetime | None
    by: str | None

    def holds(self, stamp: Stamp) -> bool:
        at = datetime.fromisoformat(stamp.at)
        in_time = (not self.start or self.start <= at) and (not self.end or at < self.end)
        return in_time and self.by in (None, stamp.by)


class WorkLog:
    def __init__(self, people: People) -> None:
        self._index = people.index

    def created(self, window: Window, zone: ZoneInfo) -> Iterator[tuple[str, date, int]]:
        """How many records each login created on each day. No document is fetched."""
        days = {"field": "created.at", "calendar_interval": "day", "time_zone": zone.key}
        sources = [{"by": {"terms": {"field": "created.by"}}}, {"day": {"date_histogram": days}}]
        composite: Source = {"sources": sources, "size": _PAGE}
        body = {"query": _within("created", window), "size": 0}
        while True:
            answer = self._index.search(body | {"aggs": {"work": {"composite": composite}}})
            page = answer["aggregations"]["work"]
            for each in page["buckets"]:
                day = datetime.fromtimestamp(each["key"]["day"] / 1000, zone).date()
                yield each["key"]["by"], day, each["doc_count"]
            if len(page["buckets"]) < _PAGE:
                return
            composite["after"] = page["after_key"]

    def updated(self, window: Window) -> Iterator[list[Stamp]]:
        """For each record updated in the window, the updates that lie in it."""
        body = {
            "query": _within("updates", window),
            "_source": ["updates.by", "updates.at"],
            "sort": "id",
            "size": _PAGE,
            "track_total_hits": False,
        }
        while True:
            hits = self._index.search(body)["hits"]["hits"]
            for hit in hits:
                # `updates` is not nested, so one entry's login can match with another's time.
                stamps = (Stamp(**each) for each in hit["_source"]["updates"])
                if held := list(filter(window.holds, stamps)):
                    yield held
            if len(hits) < _PAGE:
                return
            body["search_after"] = hits[-1]["sort"]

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


def _within(field: str, window: Window) -> Source:
    ends = {"gte": window.start, "lt": window.end}
    moments = {end: int(at.timestamp() * 1000) for end, at in ends.items() if at}
    filters: list[Source] = [{"exists": {"field": f"{field}.at"}}]
    filters += [{"range": {f"{field}.at": moments | {"format": "epoch_millis"}}}] if moments else []
    filters += [{"term": {f"{field}.by": window.by}}] if window.by else []
    return {"bool": {"filter": filters}}
