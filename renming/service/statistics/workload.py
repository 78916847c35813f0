"""The workload report: what may be asked of it, and who created and updated what, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple, Self
from zoneinfo import ZoneInfo

from renming.message import Message
from renming.service.errors import InvalidError
from renming.service.records.person import Person, Stamp
from renming.service.store.documents.index import Source
from renming.service.store.people import People, from_source

_PAGE = 2000

KINDS = ("both", "created", "updated")
PERIODS = ("", "month", "day")

_YEARS = range(1900, 3000)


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


@dataclass(frozen=True)
class Conditions:
    kind: str = "both"
    first: date | None = None
    last: date | None = None  # included
    by: str | None = None
    period: str = ""

    @classmethod
    def read(cls, given: Mapping[str, str]) -> Self:
        kind, period = given.get("kind") or "both", given.get("period", "")
        problems = {
            name: Message("Choose one from the list.")
            for name, known in (("kind", kind in KINDS), ("period", period in PERIODS))
            if not known
        }
        days = {end: _day(text) for end in ("first", "last") if (text := given.get(end, ""))}
        problems |= {
            end: Message("Give a day, such as 2001-10-31.") for end in days if not days[end]
        }
        first, last = days.get("first"), days.get("last")
        if first and last and last < first:
            problems["last"] = Message("The range ends before it begins.")
        if problems:
            raise InvalidError(problems)
        return cls(kind, first, last, given.get("by") or None, period)

    def window(self, zone: ZoneInfo) -> Window:
        days = (self.first, self.last and self.last + timedelta(days=1))
        start, end = (datetime.combine(day, time(), zone) if day else None for day in days)
        return Window(start, end, self.by)

    def period_of(self, day: date) -> str:
        """`2001-10-31`, `2001-10`, or nothing where the report is not broken down."""
        return {"day": day.isoformat(), "month": day.isoformat()[:7]}.get(self.period, "")


@dataclass
class Work:
    created: int = 0
    updated: int = 0  # records, however often each was edited
    edits: int = 0


class Workload:
    """The report's lines: a total, one a cataloger, and one a cataloger and period.

    A record counts once in each line that it belongs to, so `updated` need not add up.
    """

    def __init__(self, conditions: Conditions) -> None:
        self.conditions = conditions
        self.total = Work()
        self.catalogers: dict[str, Work] = defaultdict(Work)
        self.periods: dict[str, dict[str, Work]] = defaultdict(lambda: defaultdict(Work))

    def add_created(self, by: str, day: date, count: int) -> None:
        for line in self._lines(by, day):
            line.created += count

    def add_updated(self, edits: Iterable[tuple[str, date]]) -> None:
        """Counts the edits of one record, each given as a login and a day."""
        touched = {}
        for by, day in edits:
            for line in self._lines(by, day):
                line.edits += 1
                touched[id(line)] = line
        for line in touched.values():
            line.updated += 1

    def _lines(self, by: str, day: date) -> list[Work]:
        period = self.conditions.period_of(day)
        return [self.total, self.catalogers[by], *([self.periods[by][period]] if period else [])]


def _day(text: str) -> date | None:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        return None
    return day if day.year in _YEARS else None
