"""One round trip for the hits, the total and the facets of a search."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from renming.indexer.names.ranking import Lookup
from renming.indexer.probes import Containing
from renming.service.records.person import Record
from renming.service.search.choices import chosen_filters
from renming.service.search.request import FACETS, TEXT_LIMITS, Chosen, SearchRequest
from renming.service.store.documents.clauses import (
    BEST_FIRST,
    EVERYTHING,
    MOST_FACET_VALUES,
    WITHOUT_BIOGRAPHIES,
    Query,
    all_of,
    matching,
    meeting_any,
    scoring,
)
from renming.service.store.documents.index import Index
from renming.service.store.people import LIVE

_PLACES = {"place", "county"}


@dataclass(frozen=True)
class Hit:
    id: int
    record: Record
    score: float
    sort: tuple[float, ...]


@dataclass(frozen=True)
class Found:
    hits: list[Hit]
    total: int
    total_before_facets: int
    facets: dict[str, dict[str, int]]


def find(index: Index, request: SearchRequest, lookup: Lookup | None, *, count_all: bool) -> Found:
    answer = index.search(search_body(request, lookup, count_all=count_all))
    counts = answer["aggregations"]["counted"]
    buckets = {f: counts[f].get("values", counts[f])["buckets"] for f in _open_facets(request)}
    return Found(
        hits=_hits(answer),
        total=counts.get("chosen", counts)["doc_count"],
        total_before_facets=counts["doc_count"],
        facets={f: {each["key"]: each["doc_count"] for each in buckets[f]} for f in buckets},
    )


def best(index: Index, lookup: Lookup, size: int) -> list[Hit]:
    """The top hits alone, with nothing counted."""
    return _hits(index.search(_hits_body(SearchRequest(size=size), lookup)))


def search_body(request: SearchRequest, lookup: Lookup | None, *, count_all: bool) -> Query:
    counts = {facet: _facet_counts(facet, request.chosen) for facet in _open_facets(request)}
    body = _hits_body(request, lookup)
    if request.chosen:
        body["post_filter"] = all_of(chosen_filters(request.chosen))
        counts["chosen"] = {"filter": body["post_filter"]}
    counting = {"filter": counted(lookup, count_all=count_all), "aggs": counts}
    return body | {"aggs": {"counted": counting}}


def within_limits(request: SearchRequest, lookup: Lookup | None, *, count_all: bool) -> list[Query]:
    """Filters for the people that a search counts, before any facet is chosen."""
    named = [scoring(lookup), counted(lookup, count_all=count_all)] if lookup else []
    return [LIVE, *limit_filters(request.limits), *named]


def everyone(request: SearchRequest, lookup: Lookup | None, *, count_all: bool) -> Query:
    filters = within_limits(request, lookup, count_all=count_all)
    return all_of([*filters, *chosen_filters(request.chosen)])


def counted(lookup: Lookup | None, *, count_all: bool) -> Query:
    """Near misses are always ranked, but are counted only with `count_all`."""
    if lookup and not count_all:
        return meeting_any(lookup.true_probes)
    return EVERYTHING


def limit_filters(limits: Mapping[str, Any]) -> Iterator[Query]:
    for name in TEXT_LIMITS:
        if name in limits:
            yield matching(Containing(f"{name}_text", limits[name]))
    for field, verb in (("birth_years", "born"), ("death_years", "died")):
        bounds = {"gte": limits.get(f"{verb}_from"), "lte": limits.get(f"{verb}_to")}
        if given := {side: year for side, year in bounds.items() if year is not None}:
            yield {"range": {field: given}}
    if "in_office" in limits:
        post: list[Query] = [{"term": {"tenures.years": limits["in_office"]}}]
        if "position" in limits:
            post.append(matching(Containing("tenures.position_text", limits["position"])))
        yield {"nested": {"path": "tenures", "query": all_of(post)}}


def _hits_body(request: SearchRequest, lookup: Lookup | None) -> Query:
    filters = [LIVE, *limit_filters(request.limits)]
    start = {"search_after": request.cursor.after} if request.cursor else {"from": request.offset}
    return {
        "query": {"bool": {"filter": filters, "must": [scoring(lookup)] if lookup else []}},
        "sort": BEST_FIRST,
        "size": request.size,
        "_source": WITHOUT_BIOGRAPHIES,
        "track_total_hits": False,
        **start,
    }


def _open_facets(request: SearchRequest) -> list[str]:
    """Counties are counted only once a province is chosen."""
    return [facet for facet in FACETS if facet != "county" or request.chosen.keys() & _PLACES]


def _facet_counts(facet: str, chosen: Chosen) -> Query:
    """A facet is narrowed by every choice but its own, so its other values keep their counts."""
    values = {"terms": {"field": facet, "size": MOST_FACET_VALUES}}
    own = _PLACES if facet == "place" else {facet}
    others = chosen_filters({other: each for other, each in chosen.items() if other not in own})
    return {"filter": all_of(others), "aggs": {"values": values}} if others else values


def _hits(answer: Mapping[str, Any]) -> list[Hit]:
    return [
        Hit(int(hit["_id"]), hit["_source"]["record"], hit["sort"][0], tuple(hit["sort"]))
        for hit in answer["hits"]["hits"]
    ]
