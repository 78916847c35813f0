"""The dashboard's figures: counts, each with the parameters of a search for just those people."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import accumulate
from typing import Any, Self

from renming.indexer.edtf import Years, as_counted
from renming.indexer.facets import OPEN_ENDED, PERIOD_WIDTHS, fits, read_span, write_span
from renming.indexer.places import place_by_key
from renming.service.records.person import UNKNOWN
from renming.service.search.request import REPEATED, Chosen

MOST_PERIODS = 50
_ALL_YEARS = "-9999/9999"

Figure = dict[str, Any]
ByCounty = Mapping[str, Mapping[str, int]]  # by province first


@dataclass(frozen=True)
class Narrowing:
    """Builds the search parameters that lead from the dashboard's choices to one figure."""

    chosen: Chosen
    changes: Chosen

    def to(self, name: str, value: str) -> Self:
        if value == UNKNOWN:
            return self._adding("unknown", name)
        # A person may have several sources, so a second source is added to the chosen one and does
        # not replace it.
        if name == "source" and value not in self.chosen.get(name, (value,)):
            return self._adding("also_source", value)
        return type(self)(self.chosen, {**self.changes, name: (value,)})

    def parameters(self) -> dict[str, Any]:
        return {
            name: list(values) if name in REPEATED else values[0]
            for name, values in self.changes.items()
        }

    def figure(self, name: str, value: str, count: int, label: str = "") -> Figure:
        return {
            "value": value,
            "label": label or value,
            "count": count,
            "narrow": self.to(name, value).parameters(),
        }

    def _adding(self, name: str, value: str) -> Self:
        values = (*self.changes.get(name, self.chosen.get(name, ())), value)
        return replace(self, changes={**self.changes, name: tuple(dict.fromkeys(values))})


def births(by_span: Mapping[str, int], narrowing: Narrowing) -> dict[str, Any]:
    """Births by period. A date is counted in a period only if it cannot lie outside it."""
    spans = {read_span(key): n for key, n in by_span.items() if key not in (UNKNOWN, OPEN_ENDED)}
    width = _width(list(spans))
    by_period: Counter[int] = Counter()
    for span, count in spans.items():
        if fits(span, width):
            by_period[span.first // width] += count
    unknown = by_span.get(UNKNOWN, 0)
    vague = sum(by_span.values()) - unknown - by_period.total()
    return {
        "width": width,
        "periods": list(_periods(by_period, width, narrowing)),
        "vague": narrowing.figure("born_vaguer_than", str(width), vague),
        "unknown": narrowing.figure("birth", UNKNOWN, unknown),
    }


def _width(spans: list[Years]) -> int:
    """The narrowest period that some date fits in, and that needs at most MOST_PERIODS bars."""
    for width in PERIOD_WIDTHS:
        if any(fits(span, width) for span in spans):
            first, last = Years.covering(spans)
            if last // width - first // width < MOST_PERIODS:
                return width
    return PERIOD_WIDTHS[-1]


def _periods(by_period: Counter[int], width: int, narrowing: Narrowing) -> Iterator[Figure]:
    """A figure a period, empty ones too so that time runs evenly, cut to the chosen years."""
    [chosen] = map(read_span, narrowing.chosen.get("born_within", (_ALL_YEARS,)))
    for at in range(min(by_period, default=0), max(by_period, default=-1) + 1):
        period = Years(max(at * width, chosen.first), min((at + 1) * width - 1, chosen.last))
        figure = narrowing.figure(
            "born_within", write_span(period), by_period[at], period_label(period)
        )
        yield figure | period._asdict()


def period_label(period: Years) -> str:
    return "–".join(map(as_counted, dict.fromkeys(period)))


def native_places(counties: ByCounty, narrowing: Narrowing, most: int | None) -> dict[str, Any]:
    """Native places as points on the map: the county if it is known, else the province."""
    counted = [
        (province, county, count)
        for province, counts in counties.items()
        for county, count in counts.items()
        # A bannerman's other county has its own point.
        if province != UNKNOWN and (county == UNKNOWN or county.startswith(province))
    ]
    counted.sort(key=lambda each: -each[2])
    return {
        "points": [_point(*each, narrowing) for each in counted[:most]],
        "unknown": narrowing.figure("place", UNKNOWN, sum(counties.get(UNKNOWN, {}).values())),
    }


def _point(province: str, county: str, count: int, narrowing: Narrowing) -> Figure:
    key, level = (province, "province") if county == UNKNOWN else (county, "county")
    place = place_by_key(key)  # none for a banner, or if the gazetteer has changed
    return narrowing.to("place", province).figure("county", county, count) | {
        "value": key,
        "label": key.replace("/", " "),
        "level": level,
        "latitude": place.latitude if place else None,
        "longitude": place.longitude if place else None,
    }


def growth(by_day: Mapping[str, int]) -> list[dict[str, Any]]:
    """By day, month or year: the shortest that takes at most MOST_PERIODS steps."""
    if not by_day:
        return []
    first, last = (date.fromisoformat(pick(by_day)) for pick in (min, max))
    days = [str(first + timedelta(at)) for at in range((last - first).days + 1)]
    length = next((n for n in (10, 7) if len({day[:n] for day in days}) <= MOST_PERIODS), 4)
    steps: Counter[str] = Counter()
    for day in days:
        steps[day[:length]] += by_day.get(day, 0)
    totals = zip(steps.items(), accumulate(steps.values()), strict=True)
    return [{"start": step, "count": count, "total": total} for (step, count), total in totals]
