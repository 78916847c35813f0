"""Each chart's figures as a CSV file."""

import csv
import io
from collections.abc import Iterator, Mapping
from typing import Any

from renming.service.exchange.tables.cells import guarded
from renming.service.statistics.request import DIMENSIONS

CHARTS = (*DIMENSIONS, "crossed", "births", "surnames", "map")

_Answer = Mapping[str, Any]
_Rows = Iterator[tuple[str | float | None, ...]]


def as_csv(chart: str, answer: _Answer) -> bytes:
    """A chart's figures as CSV, with the byte order mark that Excel needs to read UTF-8."""
    text = io.StringIO()
    rows = _counts(answer, chart) if chart in DIMENSIONS else _TABLES[chart](answer)
    csv.writer(text).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _counts(answer: _Answer, dimension: str) -> _Rows:
    yield dimension, "label", "count"
    for figure in answer["counts"][dimension]:
        yield figure["value"], figure["label"], figure["count"]


def _crossed(answer: _Answer) -> _Rows:
    crossed = answer["crossed"]
    rows, columns = (answer["counts"][crossed[axis]] for axis in ("rows", "columns"))
    cells = {(cell["row"], cell["column"]): cell["count"] for cell in crossed["cells"]}
    yield f"{crossed['rows']} / {crossed['columns']}", *(column["label"] for column in columns)
    for row in rows:
        yield row["label"], *(cells.get((row["value"], each["value"]), 0) for each in columns)


def _births(answer: _Answer) -> _Rows:
    births = answer["births"]
    yield "period", "first_year", "last_year", "count"
    for period in births["periods"]:
        yield period["label"], period["first"], period["last"], period["count"]
    yield "too vague", None, None, births["vague"]["count"]
    yield births["unknown"]["label"], None, None, births["unknown"]["count"]


def _surnames(answer: _Answer) -> _Rows:
    surnames = answer["surnames"]
    yield "surname", "count"
    for figure in surnames["top"]:
        yield figure["label"], figure["count"]
    yield "others", surnames["others"]
    yield surnames["unknown"]["label"], surnames["unknown"]["count"]


def _map(answer: _Answer) -> _Rows:
    columns = ("level", "latitude", "longitude", "count")
    yield "place", *columns
    for figure in (*answer["map"]["points"], answer["map"]["unknown"]):
        yield figure["label"], *map(figure.get, columns)


_TABLES = {"crossed": _crossed, "births": _births, "surnames": _surnames, "map": _map}
