"""One round trip for the hits, the total and the facets of a search."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from renming.indexer.characters import fold
from renming.indexer.probes import AnyValue, Containing, Mentioning
from renming.record import Record
from renming.service.records.person import summary_parts
from renming.service.search.choices import chosen_filters
from renming.service.search.degree_filters import DEGREE_FACETS, counts_by_entry
from renming.service.search.order import RELEVANCE, sorting
from renming.service.search.question import FactFinding, Question
from renming.service.search.request import FACETS, TEXT_LIMITS, Chosen, SearchRequest
from renming.service.search.tokens import identifier_in
from renming.service.store.documents.clauses import MOST_FACET_VALUES, Query, all_of, matching
from renming.service.store.documents.index import Index
from renming.service.store.documents.scores import Score
from renming.service.store.selections import LIVE, among

# All that describes a hit. The rest of a record may be megabytes.
_SOURCE = ["revision", "standing", "fullness", "pinyin", *summary_parts("surname", "reading")]
_TITLES = ["record.positions.title", "record.works.title"]  # for people sought by no name
_MOST_QUICK_HITS = 100  # a longer page would hold up the look-ups that were sent with it
_PLACES = {"place", "county"}
_OPENED_BY = {"county": _PLACES, "degree_year": set(DEGREE_FACETS)}


class Hit(NamedTuple):
    """A person whom a search found, and how."""

    id: int
    record: Record  # only the parts that describe a hit
    revision: int
    fullness: int
    pinyin: str | None
    sort: tuple[Any, ...]  # for a cursor
    score: Score
    is_true: bool  # or else a near miss
    findings: list[FactFinding]


@dataclass(frozen=True)
class Found:
    hits: list[Hit]
    total: int
    total_before_facets: int
    facets: dict[str, dict[str, int]]


def find(index: Index, request: SearchRequest, question: Question) -> Found:
    body = search_body(request, question)
    is_short = request.size <= _MOST_QUICK_HITS
    is_quick = is_short and question.reading.subjects and not question.lookup.guesses
    answer = index.look_up(body) if is_quick else index.search(body, is_common=not request.q)
    counts = answer["aggregations"]["counted"]
    return Found(
        hits=_hits(answer, question),
        total=counts.get("chosen", counts)["doc_count"],
        total_before_facets=counts["doc_count"],
        facets={facet: _by_value(counts[facet]) for facet in _open_facets(request)},
    )


def is_in_vain(index: Index, request: SearchRequest, question: Question) -> bool:
    """Whether the question is slow to rank, as guesses are, and would count nobody anyway."""
    is_costly = question.lookup.guesses and question.guesses is None
    return bool(is_costly) and not index.count(all_of(within_limits(request, question)))


def best_of_each(index: Index, asked: Sequence[tuple[SearchRequest, Question]]) -> list[list[Hit]]:
    """The top hits alone, with nothing counted."""
    answers = index.search_all([_hits_body(*each) for each in asked])
    return [_hits(answer, question) for answer, (_, question) in zip(answers, asked, strict=True)]


def search_body(request: SearchRequest, question: Question) -> Query:
    is_named = bool(question.reading.subjects)
    counts = {f: _facet_counts(f, request.chosen, is_named) for f in _open_facets(request)}
    body = _hits_body(request, question)
    if request.chosen:
        counts["chosen"] = {"filter": body["post_filter"]}
    return body | {"aggs": {"counted": {"filter": question.counted, "aggs": counts}}}


def within_limits(request: SearchRequest, question: Question) -> list[Query]:
    """Filters for the people that a search counts, before any facet is chosen."""
    return [LIVE, *limit_filters(request.limits), question.counted]


def everyone(request: SearchRequest, question: Question) -> Query:
    return all_of([*within_limits(request, question), *chosen_filters(request.chosen)])


def limit_filters(limits: Mapping[str, Any]) -> Iterator[Query]:
    for name in TEXT_LIMITS:
        if name in limits:
            yield matching(Containing(f"{name}_text", limits[name]))
    if "id" in limits:
        yield among(limits["id"])
    if "post" in limits:
        yield {"term": {"post": fold(limits["post"])}}
    if "biography" in limits:
        yield matching(Mentioning(limits["biography"]))
    if "identifier" in limits:
        yield matching(AnyValue("identifiers", identifier_in(limits["identifier"])))
    for field, verb in (("birth_years", "born"), ("death_years", "died")):
        bounds = {"gte": limits.get(f"{verb}_from"), "lte": limits.get(f"{verb}_to")}
        if given := {side: year for side, year in bounds.items() if year is not None}:
            yield {"range": {field: given}}
    if "in_office" in limits:
        post: list[Query] = [{"term": {"tenures.years": limits["in_office"]}}]
        if "position" in limits:
            post.append(matching(Containing("tenures.position_text", limits["position"])))
        if "post" in limits:
            post.append({"term": {"tenures.post": fold(limits["post"])}})
        yield {"nested": {"path": "tenures", "query": all_of(post)}}


def _hits_body(request: SearchRequest, question: Question) -> Query:
    filters = [LIVE, *limit_filters(request.limits), *question.scoring["filter"]]
    source = _SOURCE if question.reading.subjects else _SOURCE + _TITLES
    body: Query = {"size": request.size, "_source": source, "track_total_hits": False}
    body |= {"search_after": request.cursor.after} if request.cursor else {"from": request.offset}
    if request.sort != RELEVANCE:  # near misses would be mixed in
        filters.append(question.counted)
        body["track_scores"] = bool(question.reading.parts)
    if request.chosen:
        body["post_filter"] = all_of(chosen_filters(request.chosen))
    return body | {
        "query": {"bool": question.scoring | {"filter": filters}},
        "sort": sorting(request.sort),
    }


def _open_facets(request: SearchRequest) -> list[str]:
    """The facets to count, with counties once a province is chosen, and years once a degree is."""
    return [f for f in FACETS if f not in _OPENED_BY or request.chosen.keys() & _OPENED_BY[f]]


def _facet_counts(facet: str, chosen: Chosen, is_named: bool) -> Query:
    """A facet's aggregation. Every choice but its own narrows it, so its values keep counts."""
    # A name has few bearers, and reading their values is quicker than numbering everyone's.
    hint = "map" if is_named else "global_ordinals"
    values = {"terms": {"field": facet, "size": MOST_FACET_VALUES, "execution_hint": hint}}
    if facet == "degree_year" or (facet == "degree" and "degree_year" in chosen):
        values = counts_by_entry(facet, chosen)
    if not chosen:
        return values
    own = _PLACES if facet == "place" else {facet}
    others = chosen_filters({other: each for other, each in chosen.items() if other not in own})
    return {"filter": all_of(others), "aggs": {"values": values}} if others else values


def _by_value(counts: Mapping[str, Any]) -> dict[str, int]:
    """How many people have each value, from under whatever filters narrow the facet."""
    if "buckets" in counts:
        return {str(e["key"]): e.get("people", e)["doc_count"] for e in counts["buckets"]}
    ranges = counts["ranges"]["buckets"] if "ranges" in counts else {}
    return _by_value(counts["values"]) | {k: e["people"]["doc_count"] for k, e in ranges.items()}


def _hits(answer: Mapping[str, Any], question: Question) -> list[Hit]:
    def read(hit: Mapping[str, Any]) -> Hit:
        source, passed = hit["_source"], hit.get("matched_queries", ())
        score, findings = question.judged(hit["_score"] or 0, source["standing"], passed)
        return Hit(
            id=int(hit["_id"]),
            record=source["record"],
            revision=source["revision"],
            fullness=source["fullness"],
            pinyin=source.get("pinyin"),
            sort=tuple(hit["sort"]),
            score=score,
            is_true=question.is_true_match(score),
            findings=findings,
        )

    return list(map(read, answer["hits"]["hits"]))
