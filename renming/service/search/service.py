"""Search and suggestions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from renming.indexer.names.lookup import look_ahead, look_up
from renming.indexer.names.matches import explain
from renming.indexer.names.ranking import LEAST_SCORE_BESIDE_TRUE, LEAST_TRUE_SCORE, Lookup
from renming.service.codes.tables import CodeTables
from renming.service.records.person import Person, summary
from renming.service.search import queries
from renming.service.search.choices import as_catalogued, label_of
from renming.service.search.queries import Found, Hit
from renming.service.search.request import FACETS, Cursor, SearchRequest
from renming.service.store import Store
from renming.service.store.codes import Codes

MOST_NEAR_MISSES = 10
SUGGESTIONS = 10


class Search:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._people, self._index = store.people, store.people.index
        self._codes = codes

    def search(self, request: SearchRequest) -> dict[str, Any]:
        """The total and the facets count true matches; near misses only when there is none."""
        tables = self._codes.recent()
        request = replace(request, chosen=as_catalogued(request.chosen, tables))
        lookup, found, near_misses_only = self._find(request)
        hits = found.hits if near_misses_only else _true_then_near(found.hits, lookup)
        end = request.offset + len(hits)
        return {
            "total": found.total,
            "near_misses_only": near_misses_only and found.total_before_facets > 0,
            "hits": [_describe(hit, lookup) for hit in hits],
            "facets": _facets(found, request, tables),
            "next_cursor": str(Cursor(end, hits[-1].sort)) if hits and end < found.total else None,
        }

    def everyone(self, request: SearchRequest) -> tuple[int, Iterator[Person]]:
        """How many people the search counts, and all of them in order of serial."""
        total, query = self._selection(request)
        return total, self._people.matching(query)

    def stored_bytes(self, request: SearchRequest) -> int:
        """The stored size of all the people whom the search counts."""
        return self._people.stored_bytes(self._selection(request)[1])

    def suggest(self, typed: str) -> dict[str, Any]:
        lookup = look_ahead(typed)
        hits = queries.best(self._index, lookup, SUGGESTIONS)
        if not hits:
            lookup = look_up(typed)
            hits = queries.best(self._index, lookup, SUGGESTIONS)
        return {"hits": [_describe(hit, lookup) for hit in hits]}

    def _selection(self, request: SearchRequest) -> tuple[int, dict[str, Any]]:
        request = replace(
            request, size=0, chosen=as_catalogued(request.chosen, self._codes.recent())
        )
        lookup, found, near_misses_only = self._find(request)
        return found.total, queries.everyone(request, lookup, count_all=near_misses_only)

    def _find(self, request: SearchRequest) -> tuple[Lookup | None, Found, bool]:
        lookup = look_up(request.q) if request.q else None
        found = queries.find(self._index, request, lookup, count_all=False)
        near_misses_only = lookup is not None and found.total_before_facets == 0
        if near_misses_only:
            lookup = look_up(request.q, widely=True)
            found = queries.find(self._index, request, lookup, count_all=True)
        return lookup, found, near_misses_only


def _true_then_near(hits: list[Hit], lookup: Lookup | None) -> list[Hit]:
    """A few near misses fill the page on which the true matches end, and no other."""
    true = [hit for hit in hits if lookup is None or hit.score >= LEAST_TRUE_SCORE]
    near = [hit for hit in hits[len(true) :] if hit.score >= LEAST_SCORE_BESIDE_TRUE]
    return true + near[:MOST_NEAR_MISSES] if true else []


def _describe(hit: Hit, lookup: Lookup | None) -> dict[str, Any]:
    match = vars(explain(lookup, hit.score, hit.record)) if lookup else None
    return summary(hit.id, hit.record) | {"match": match}


def _facets(found: Found, request: SearchRequest, tables: CodeTables) -> dict[str, Any]:
    def entries(facet: str) -> list[dict[str, Any]]:
        counts, chosen = found.facets.get(facet, {}), request.chosen.get(facet, ())
        # A chosen value is listed even with nobody under it, or it could not be unchosen.
        return [
            {
                "value": value,
                "label": label_of(facet, value, tables),
                "count": counts.get(value, 0),
                "chosen": value in chosen,
            }
            for value in dict.fromkeys((*counts, *chosen))
        ]

    return {facet: entries(facet) for facet in FACETS}
