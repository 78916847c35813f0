"""Counts of the people that a search finds."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from renming.indexer.names.lookup import look_up
from renming.service.codes.tables import CodeTables
from renming.service.records.person import UNKNOWN
from renming.service.search.choices import as_catalogued, label_of
from renming.service.statistics import queries
from renming.service.statistics.figures import Figure, Narrowing, births, native_places
from renming.service.statistics.queries import Counts
from renming.service.statistics.request import DIMENSIONS, StatisticsRequest
from renming.service.store import Store
from renming.service.store.codes import Codes

TOP_SURNAMES = 20


class Statistics:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._index = store.people.index
        self._codes = codes

    def count(self, request: StatisticsRequest) -> dict[str, Any]:
        """As in a search, near misses are counted only when there is no true match."""
        tables = self._codes.recent()
        chosen = as_catalogued(request.selection.chosen, tables)
        request = replace(request, selection=replace(request.selection, chosen=chosen))
        counts = self._count(request, widely=False)
        near_misses_only = bool(request.selection.q) and counts.total_before_facets == 0
        if near_misses_only:
            counts = self._count(request, widely=True)

        narrowing = Narrowing(chosen, changes={})
        by = {name: _figures(name, counts.by[name], narrowing, tables) for name in DIMENSIONS}
        return {
            "total": counts.total,
            "near_misses_only": near_misses_only and counts.total_before_facets > 0,
            "chosen": {name: list(values) for name, values in chosen.items()},
            "counts": by,
            "crossed": _crossed(request, counts, narrowing),
            "births": births(counts.birth_spans, narrowing),
            "surnames": _surnames(counts, narrowing),
            "map": native_places(counts.counties, narrowing),
        }

    def _count(self, request: StatisticsRequest, *, widely: bool) -> Counts:
        q = request.selection.q
        lookup = look_up(q, widely=widely) if q else None
        return queries.count(self._index, request, lookup, count_all=widely, surnames=TOP_SURNAMES)


def _figures(
    dimension: str, counts: Mapping[str, int], narrowing: Narrowing, tables: CodeTables
) -> list[Figure]:
    """The largest first, but dynasties in time order; and the unknown last, even if none."""
    values = [value for value in counts if value != UNKNOWN]
    if dimension == "dynasty":
        values = _dynasties_by_date(values, tables)
    return [
        narrowing.figure(dimension, value, counts.get(value, 0), label_of(dimension, value, tables))
        for value in (*values, UNKNOWN)
    ]


def _dynasties_by_date(dynasties: list[str], tables: CodeTables) -> list[str]:
    """By first year, or by last if it has no first, as with ?-明. Undated dynasties come last."""
    when = {
        code.value: (next(y for y in (code.start, code.end, math.inf) if y is not None), at)
        for at, code in enumerate(tables["dynasty"])
    }
    return sorted(dynasties, key=lambda value: when.get(value, (math.inf, len(when))))


def _crossed(request: StatisticsRequest, counts: Counts, narrowing: Narrowing) -> dict[str, Any]:
    cells = [
        {
            "row": row,
            "column": column,
            "count": count,
            "narrow": narrowing.to(request.rows, row).to(request.columns, column).parameters(),
        }
        for row, columns in counts.crossed.items()
        for column, count in columns.items()
    ]
    return {"rows": request.rows, "columns": request.columns, "cells": cells}


def _surnames(counts: Counts, narrowing: Narrowing) -> dict[str, Any]:
    listed = sum(surname.people for surname in counts.surnames)
    return {
        "top": [narrowing.figure("surname", *surname) for surname in counts.surnames],
        "others": counts.total - listed - counts.without_surname,
        "unknown": narrowing.figure("surname", UNKNOWN, counts.without_surname),
    }
