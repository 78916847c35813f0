"""The dashboard's figures: counts, each with the parameters of a search for just those people."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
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
        return replace(self, changes={**self.changes, name: (value,)})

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


def native_places(counties: ByCounty, narrowing: Narrowing) -> dict[str, Any]:
    """Native places as points on the map: the county if it is known, else the province."""
    unknown = sum(counties.get(UNKNOWN, {}).values())
    return {
        "points": sorted(_points(counties, narrowing), key=lambda point: -point["count"]),
        "unknown": narrowing.figure("place", UNKNOWN, unknown),
    }


def _points(counties: ByCounty, narrowing: Narrowing) -> Iterator[Figure]:
    for province, counts in counties.items():
        if province == UNKNOWN:
            continue
        within = narrowing.to("place", province)
        for county, count in counts.items():
            if county != UNKNOWN and not county.startswith(province):
                continue  # a bannerman's other county, which has its own point
            key, level = (province, "province") if county == UNKNOWN else (county, "county")
            place = place_by_key(key)  # none for a banner, or if the gazetteer has changed
            yield within.figure("county", county, count) | {
                "value": key,
                "label": key.replace("/", " "),
                "level": level,
                "latitude": place.latitude if place else None,
                "longitude": place.longitude if place else None,
            }
