"""One round trip for the people who may be someone, and for how common their names are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from renming.indexer.edtf import Years
from renming.indexer.names.forms import Role, is_romanised
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, Kind, key, masks
from renming.indexer.probes import Containing
from renming.service.duplicates import weights
from renming.service.duplicates.profile import Profile
from renming.service.records.person import Record
from renming.service.store.clauses import Query, all_of, any_of, matching
from renming.service.store.cluster import refusal
from renming.service.store.index import Index, Source
from renming.service.store.people import LIVE

_MOST_FETCHED = 15
_MOST_COUNTED = 12
_BATCH_SECONDS = 120
_BATCH_CONCURRENCY = 2  # leaves the engine's other threads to people who are searching
_NEAR_YEARS = 15
# The engine only shortlists, by a rough copy of the weights: for the name, then for the rest.
_CERTAIN, _SAME_HEADING, _SHARED_NAME, _ALTERNATE, _NEAR = 100, 12, 9, 10, 1


@dataclass(frozen=True)
class Sought:
    profile: Profile
    own_id: int | None = None
    dynasties: Sequence[str] = ()  # those that agree with theirs


@dataclass(frozen=True)
class Shortlist:
    people: list[tuple[int, Record]]
    bearers: dict[str, int]


def shortlist(index: Index, sought: Sought) -> Shortlist:
    return _read(index.search(_body(sought, widely=True)), sought)


def shortlists(index: Index, batch: Sequence[Sought]) -> list[Shortlist]:
    """In one request, and without the near misses that could not be likely duplicates."""
    if not batch:
        return []
    with index.cluster.client() as client:
        answers = client.options(request_timeout=_BATCH_SECONDS).msearch(
            index=index.alias,
            searches=[line for each in batch for line in ({}, _body(each, widely=False))],
            max_concurrent_searches=_BATCH_CONCURRENCY,
        )["responses"]
    for answer in answers:
        if "error" in answer or answer["timed_out"] or answer["_shards"]["failed"]:
            raise refusal(answer["status"], str(answer.get("error", "a search was cut short")))
    return [_read(answer, sought) for answer, sought in zip(answers, batch, strict=True)]


def counted_names(person: Profile) -> list[str]:
    names = dict.fromkeys([person.heading, *(each.text for each in person.alternates)])
    return list(names)[:_MOST_COUNTED]


def _body(sought: Sought, *, widely: bool) -> Query:
    person = sought.profile
    certain = [_keys([person.fingerprint])]
    if identifiers := [f"{s}:{v}" for s, values in person.identifiers.items() for v in values]:
        certain.append({"terms": {"identifiers": identifiers}})
    heading = _name_keys([person.heading], Role.HEADING)
    shared = list(_shared_name_keys(person, widely=widely))
    alternates = _name_keys(
        {t for a in person.alternates for t in (a.text, a.bare)}, Role.ALTERNATE
    )
    years = [_during(f"{event}_years", span, 0) for event, span in _dates(person)]

    wanted = [*certain, _keys(heading + shared)]
    own_traits = [_keys(alternates), *years] if alternates else years
    if one_off := _one_off_keys(person):
        if widely and len(person.heading) > 2:
            wanted.append(_keys(one_off))
        elif own_traits:
            wanted.append(all_of([_keys(one_off), any_of(own_traits)]))
    if alternates and years:
        wanted.append(all_of([_keys(alternates), any_of(years)]))

    scored = [
        *((_CERTAIN, each) for each in certain),
        (_SAME_HEADING, _keys(heading)),
        (_SHARED_NAME, _keys(shared)),
        *([(_ALTERNATE, _keys(alternates))] if alternates else []),
        *((weights.BIRTH_YEARS_APART[0][1], each) for each in years),
        *_background(sought),
    ]
    counts = [_keys(_name_keys([n], Role.HEADING, Role.ALTERNATE)) for n in counted_names(person)]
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
        "sort": ["_score", {"fullness": "desc"}, {"id": "asc"}],
        "size": _MOST_FETCHED,
        "_source": ["record"],
        "track_total_hits": False,
    }


def _shared_name_keys(person: Profile, *, widely: bool) -> Iterator[str]:
    full = {each.full for each in person.alternates}
    yield from _name_keys({person.heading, *full}, Role.ALTERNATE)
    yield from _name_keys({*full, *(each.text for each in person.alternates)}, Role.HEADING)
    yield key(Kind.LOOSE, Role.HEADING, person.loose)
    if person.loose != person.heading:
        yield key(Kind.FOLDED, Role.HEADING, person.loose)
    if is_romanised(person.heading):
        yield from (key(k, Role.HEADING, person.heading) for k in (Kind.PINYIN, Kind.OTHER_PINYIN))
    elif widely:
        yield from (key(Kind.EXACT, Role.HEADING, reading) for reading in person.readings)


def _one_off_keys(person: Profile) -> list[str]:
    if is_romanised(person.heading) or len(person.heading) > LONGEST_SPELLED_OUT:
        return []
    return [key(Kind.MASKED, Role.HEADING, masked) for masked in masks(person.heading)]


def _background(sought: Sought) -> Iterator[tuple[float, Query]]:
    person = sought.profile
    for event, span in _dates(person):
        yield _NEAR, _during(f"{event}_years", span, _NEAR_YEARS)
    if sought.dynasties:
        yield weights.SAME_DYNASTY, {"terms": {"dynasty": sought.dynasties}}
    if person.place.provinces:
        yield weights.SAME_PROVINCE, {"terms": {"place": sorted(person.place.provinces)}}
    for county in person.place.counties:
        yield weights.SAME_COUNTY, matching(Containing("native_place_text", county))
    if person.degrees:
        yield weights.SAME_DEGREE, _keys(person.degrees)


def _dates(person: Profile) -> list[tuple[str, Years]]:
    return [(e, span) for e, span in (("birth", person.birth), ("death", person.death)) if span]


def _during(field: str, span: Years, slack: int) -> Query:
    return {"range": {field: {"gte": span.first - slack, "lte": span.last + slack}}}


def _name_keys(names: Iterable[str], *roles: Role) -> list[str]:
    kinds = {name: Kind.EXACT if is_romanised(name) else Kind.FOLDED for name in names}
    return [key(kind, role, name) for name, kind in kinds.items() for role in roles]


def _keys(keys: Iterable[str]) -> Query:
    terms = list(keys)
    return {"term": {"keys": terms[0]}} if len(terms) == 1 else {"terms": {"keys": terms}}


def _read(answer: Source, sought: Sought) -> Shortlist:
    counts = (bucket["doc_count"] for bucket in answer["aggregations"]["bearers"]["buckets"])
    return Shortlist(
        [(int(hit["_id"]), hit["_source"]["record"]) for hit in answer["hits"]["hits"]],
        dict(zip(counted_names(sought.profile), counts, strict=True)),
    )
