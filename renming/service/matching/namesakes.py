"""One round trip for the people who may be someone, and for how common their names are."""

from collections.abc import Iterator
from dataclasses import dataclass

from renming.indexer.probes import Containing
from renming.service.matching import weights
from renming.service.matching.sought import Sought, during
from renming.service.records.person import Record
from renming.service.store.documents.clauses import (
    BEST_FIRST,
    Query,
    all_of,
    any_key,
    any_of,
    matching,
)
from renming.service.store.documents.index import Index, Source
from renming.service.store.people import LIVE

MOST_FETCHED = 15
_NEAR_YEARS = 15
# The engine only shortlists, by a rough copy of the weights: for the name, then for the rest.
_CERTAIN, _SAME_HEADING, _SHARED_NAME, _ALTERNATE, _SAME_YEAR, _NEAR = 100, 12, 9, 10, 7, 1


@dataclass(frozen=True)
class Shortlist:
    people: list[tuple[int, Record]]
    bearers: dict[str, int]


def shortlist(index: Index, sought: Sought) -> Shortlist:
    return read_shortlist(index.search(shortlist_body(sought, widely=True)), sought)


def shortlist_body(sought: Sought, *, widely: bool) -> Query:
    """Unless `widely`, without the near misses that could not be likely duplicates."""
    certain = [any_key([sought.profile.fingerprint])]
    if sought.identifiers:
        certain.append({"terms": {"identifiers": sought.identifiers}})
    shared = sought.shared_names + (sought.romanised if widely else [])
    alternates = [any_key(sought.alternates)] if sought.alternates else []
    years = [during(field, span, 0) for field, span in sought.years.items()]

    wanted = [*certain, any_key([sought.heading, *shared])]
    if sought.one_off and widely and len(sought.profile.heading) > 2:
        wanted.append(any_key(sought.one_off))
    elif sought.one_off and (alternates or years):
        wanted.append(all_of([any_key(sought.one_off), any_of(alternates + years)]))
    if alternates and years:
        wanted.append(all_of([*alternates, any_of(years)]))

    scored = [
        *((_CERTAIN, each) for each in certain),
        (_SAME_HEADING, any_key([sought.heading])),
        (_SHARED_NAME, any_key(shared)),
        *((_ALTERNATE, each) for each in alternates),
        *((_SAME_YEAR, each) for each in years),
        *_background(sought),
    ]
    counts = list(map(any_key, sought.counted.values()))
    return {
        # Everyone who bears one of the names is counted; the post filter says who is fetched.
        "query": {
            "bool": {
                "filter": [LIVE, any_of([*wanted, *counts[1:]])],
                "must_not": [{"term": {"id": sought.own_id}}] if sought.own_id else [],
                "should": [{"constant_score": {"filter": q, "boost": n}} for n, q in scored],
            }
        },
        "post_filter": any_of(wanted),
        "aggs": {"bearers": {"filters": {"filters": counts}}},
        "sort": BEST_FIRST,
        "size": MOST_FETCHED,
        "_source": ["record"],
        "track_total_hits": False,
    }


def _background(sought: Sought) -> Iterator[tuple[float, Query]]:
    person = sought.profile
    for field, span in sought.years.items():
        yield _NEAR, during(field, span, _NEAR_YEARS)
    if sought.dynasties:
        yield weights.SAME_DYNASTY, {"terms": {"dynasty": sought.dynasties}}
    if person.place.provinces:
        yield weights.SAME_PROVINCE, {"terms": {"place": sorted(person.place.provinces)}}
    for county in person.place.counties:
        yield weights.SAME_COUNTY, matching(Containing("native_place_text", county))
    if person.degrees:
        yield weights.SAME_DEGREE, any_key(person.degrees)


def read_shortlist(answer: Source, sought: Sought) -> Shortlist:
    counts = (bucket["doc_count"] for bucket in answer["aggregations"]["bearers"]["buckets"])
    return Shortlist(
        [(int(hit["_id"]), hit["_source"]["record"]) for hit in answer["hits"]["hits"]],
        dict(zip(sought.counted, counts, strict=True)),
    )
