"""Births by period. A date is counted in a period only if it cannot lie outside it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from renming.indexer.birth_spans import OPEN_ENDED, PERIOD_WIDTHS, fits, read_span, write_span
from renming.indexer.edtf import Years
from renming.service.records.person import UNKNOWN
from renming.service.statistics.figures import Figure, Narrowing

MOST_PERIODS = 50
_ALL_YEARS = "-9999/9999"


def births(by_span: Mapping[str, int], narrowing: Narrowing) -> dict[str, Any]:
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
    """The narrowest that holds somebody and covers the whole range in a chart's worth of bars."""
    for width in PERIOD_WIDTHS:
        if any(fits(span, width) for span in spans):
            first, last = min(span.first for span in spans), max(span.last for span in spans)
            if last // width - first // width < MOST_PERIODS:
                return width
    return PERIOD_WIDTHS[-1]


def _periods(by_period: Counter[int], width: int, narrowing: Narrowing) -> Iterator[Figure]:
    """Empty ones too, so that time runs evenly. None reaches beyond a period already chosen."""
    [chosen] = map(read_span, narrowing.chosen.get("born_within", (_ALL_YEARS,)))
    for at in range(min(by_period, default=0), max(by_period, default=-1) + 1):
        period = Years(max(at * width, chosen.first), min((at + 1) * width - 1, chosen.last))
        figure = narrowing.figure(
            "born_within", write_span(period), by_period[at], period_label(period)
        )
        yield figure | period._asdict()


def period_label(period: Years) -> str:
    return "–".join(str(year).replace("-", "−") for year in dict.fromkeys(period))
