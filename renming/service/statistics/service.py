"""Counts of the people that a search finds."""

import hashlib
from collections import Counter, defaultdict
from dataclasses import replace
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

import orjson

from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.people import Records
from renming.service.records.person import UNKNOWN
from renming.service.search.choices import as_meant, label_of, with_parts
from renming.service.search.interpreter import Interpreter
from renming.service.statistics import queries
from renming.service.statistics.figures import Figure, Narrowing, births, growth, native_places
from renming.service.statistics.queries import Counts
from renming.service.statistics.request import DIMENSIONS, StatisticsRequest
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.index import Edition

TOP_SURNAMES = 20


class Statistics:
    def __init__(self, store: Store, codes: Codes, zone: ZoneInfo | None = None) -> None:
        self._index, self._zone = store.people.index, zone.key if zone else "UTC"
        self._codes, self._interpreter = codes, Interpreter(self._index)
        self._records = Records(store)

    def count(
        self, request: StatisticsRequest, *, most_points: int | None = None
    ) -> dict[str, Any]:
        """As in a search, a few near misses are counted when there is no true match."""
        tables = self._codes.recent()
        selection = as_meant(request.selection, tables, self._records)
        chosen = selection.chosen
        selection = replace(selection, chosen=with_parts(chosen, tables))
        request = replace(request, selection=selection)
        undated = [e.value for e in tables["dynasty"] if not e.years and e.value != UNKNOWN]
        for question in self._interpreter.questions(selection, tables):
            counts = queries.count(
                self._index, request, question, TOP_SURNAMES, self._zone, undated
            )
            if counts.total_before_facets:
                break
        counts = _nested(counts, request, tables)

        narrowing = Narrowing(chosen, changes={})
        by = {name: _figures(name, counts, narrowing, tables) for name in DIMENSIONS}
        # When a record was made is for staff only, and a narrow search would give it away.
        shows_growth = selection.for_staff or not (selection.q or chosen or selection.limits)
        return {
            "total": counts.total,
            "near_misses_only": bool(question.guesses),
            "chosen": {name: list(values) for name, values in chosen.items()},
            "counts": by,
            "crossed": _crossed(request, counts, narrowing),
            "births": births(counts.birth_spans, narrowing),
            "surnames": _surnames(counts, narrowing),
            "map": native_places(counts.counties, narrowing, most_points),
            "completeness": _completeness(counts),
            "growth": growth(counts.entered) if shows_growth else [],
        }

    def edition(self, *, to_count: bool = False) -> Edition:
        """What there is to count. The code tables are part of its basis.

        With `to_count`, any count from now on has all of it.
        """
        edition = self._index.edition()
        if to_count:
            self._index.refresh()
        return replace(edition, basis=f"{edition.basis} {_digest(self._codes.recent())}")


@lru_cache(maxsize=1)
def _digest(tables: CodeTables) -> str:
    return hashlib.blake2b(orjson.dumps(tables.to_json())).hexdigest()


def _nested(counts: Counts, request: StatisticsRequest, tables: CodeTables) -> Counts:
    """With each dynasty's parts counted in it, as they are when it is chosen."""
    chosen = request.selection.chosen.get("dynasty")
    sums = dynasties.nested(counts.by["dynasty"], tables).most_common()
    # One that reaches beyond the choice would show only some of its people.
    listed = {value: count for value, count in sums if not chosen or value in chosen}
    parts = {value: dynasties.with_parts([value], tables) for value in listed}
    crossed: dict[str, Counter[str]] = defaultdict(Counter)
    for row, columns in counts.crossed.items():
        for column, count in columns.items():
            if request.rows == "dynasty":
                for whole in (each for each in listed if row in parts[each]):
                    crossed[whole][column] += count
            elif request.columns == "dynasty":
                crossed[row].update({each: count for each in listed if column in parts[each]})
            else:
                crossed[row][column] = count
    by = counts.by | {"dynasty": listed}
    return replace(counts, by=by, crossed={row: dict(each) for row, each in crossed.items()})


def _figures(
    dimension: str, counts: Counts, narrowing: Narrowing, tables: CodeTables
) -> list[Figure]:
    """The largest first, but dynasties in time order; and the unknown last, even if none."""

    def figure(value: str) -> Figure:
        label = label_of(dimension, value, tables)
        return narrowing.figure(dimension, value, counts.by[dimension].get(value, 0), label)

    values = [value for value in counts.by[dimension] if value != UNKNOWN]
    if dimension != "dynasty":
        return [*map(figure, values), figure(UNKNOWN)]
    grouped = [*dynasties.grouped(values, tables, counts.flourished), (UNKNOWN, None)]
    return [figure(value) | {"within": whole} for value, whole in grouped]


def _completeness(counts: Counts) -> list[dict[str, Any]]:
    by_field = {name: counts.by[name] for name in ("dynasty", "gender", "place", "source")}
    by_field["birth"] = counts.birth_spans
    having = {field: counts.total - each.get(UNKNOWN, 0) for field, each in by_field.items()}
    return [{"field": field, "count": count} for field, count in (having | counts.having).items()]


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
