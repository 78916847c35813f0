"""How large a count is drawn."""

import math

SHADES = 4
_LEAST_PERCENT = 1  # one person among thousands must still show
_LEAST_RADIUS = 4.5
_GREATEST_RADIUS = 26
_MOST_TICKS = 5


def length(count: int, largest: int) -> str:
    """The length of a bar, as an SVG percentage."""
    return f"{max(100 * count / largest, _LEAST_PERCENT):.1f}%" if count else "0"


def radius(count: int, largest: int) -> float:
    """A circle's area shows the count. With few people, even the largest circle stays small."""
    return round(max(_GREATEST_RADIUS * math.sqrt(count / max(largest, 12)), _LEAST_RADIUS), 1)


def shade(count: int, largest: int) -> int:
    """From 1 to `SHADES`."""
    return math.ceil(SHADES * math.sqrt(count / largest))


def tick_step(bars: int) -> int:
    """The number of bars between axis labels, so that the labels fit a phone."""
    return next(step for step in (1, 2, 4, 5, 10, bars) if bars <= step * _MOST_TICKS)
