"""What a chart shows of its figures, and how large."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from renming.indexer.places import place_by_key
from renming.service.records.person import UNKNOWN
from renming.service.statistics.figures import Figure
from renming.web.maps.projection import View, project, view_of
from renming.web.pages.common.lettering import ems_of
from renming.web.pages.common.values import code_gloss

SHADES = 4
MOST_POINTS = 400
MOST_BARS = 12
_LEAST_PERCENT = 1  # one person among thousands must still show
# In thousandths of the map's width.
_LEAST_RADIUS, _GREATEST_RADIUS, _LETTER = 4.5, 24, 27
_MOST_TICKS = 8
_FEW = 0.005  # of the people: early centuries with no more are summed up, not drawn


class Label(NamedTuple):
    x: float
    y: float
    text: str

    def touches(self, other: "Label", size: float) -> bool:
        reach = (ems_of(self.text) + ems_of(other.text)) / 2 + 0.6
        return abs(self.x - other.x) <= reach * size and abs(self.y - other.y) <= 1.3 * size


def known(figures: Sequence[Figure]) -> list[Figure]:
    return [each for each in figures if each["value"] != UNKNOWN]


def largest(figures: Sequence[Figure], most: int = MOST_BARS) -> list[Figure]:
    """In the order given, and without their parts, unless one holds all the rest."""
    wholes = [each for each in known(figures) if not each.get("within")]
    wholes = known(figures) if len(wholes) == 1 else wholes
    chosen = {each["value"] for each in sorted(wholes, key=lambda each: -each["count"])[:most]}
    return [each for each in wholes if each["value"] in chosen]


def varied(counts: Mapping[str, Sequence[Figure]]) -> list[str]:
    """The dimensions that have several values, and so are worth crossing."""
    return [dimension for dimension, figures in counts.items() if largest(figures)[1:]]


def length(count: int, largest: int) -> str:
    """The length of a bar, as an SVG percentage."""
    return f"{max(100 * count / largest, _LEAST_PERCENT):.1f}%" if count else "0"


def shade(count: int, largest: int) -> int:
    """From 1 to `SHADES`."""
    return math.ceil(SHADES * math.sqrt(count / largest))


def without_thin_start(periods: Sequence[Figure]) -> Sequence[Figure]:
    """Two ancient births would otherwise take half of the axis."""
    allowed, passed = _FEW * sum(each["count"] for each in periods), 0
    for at, each in enumerate(periods):
        if (passed := passed + each["count"]) > allowed:
            return periods[at:] if at > len(periods) / 5 else periods
    return periods


def tick_step(bars: int) -> int:
    """The number of bars between axis labels, so that the labels fit a phone."""
    return next(step for step in (1, 2, 4, 5, 10, bars) if bars <= step * _MOST_TICKS)


def axis_top(largest: int) -> int:
    """A round number, at least as large, whose half is whole."""
    unit = 10 ** max(len(str(largest)) - 2, 0)
    return int(
        next(n * unit for n in (2, 4, 6, 8, 10, 20, 30, 40, 60, 80, 100) if n * unit >= largest)
    )


def view_around(points: Sequence[Figure]) -> View:
    return view_of([(each["latitude"], each["longitude"]) for each in points])


def radius(count: int, largest: int, view: View) -> float:
    """A circle's area shows the count. With few people, even the largest circle stays small."""
    size = max(_GREATEST_RADIUS * math.sqrt(count / max(largest, 12)), _LEAST_RADIUS)
    return round(size * view.width / 1000, 1)


def letter_size(view: View) -> float:
    return round(_LETTER * view.width / 1000, 1)


def labels(provinces: Sequence[Figure], view: View) -> Iterator[Label]:
    """The provinces' names, the largest first, less any that would touch another or the edge."""
    size, placed = letter_size(view), list[Label]()
    for each in provinces:
        if place := place_by_key(each["value"]):
            name = code_gloss("place", each["value"]) or each["value"]
            label = Label(*project(place.latitude, place.longitude), name)
            margin = (ems_of(name) / 2 + 1) * size
            is_inside = (
                margin < label.x - view.x < view.width - margin
                and size < label.y - view.y < view.height - size
            )
            if is_inside and not any(label.touches(other, size) for other in placed):
                placed.append(label)
                yield label
