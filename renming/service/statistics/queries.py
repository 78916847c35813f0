"""One round trip for every count on the dashboard."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from renming.service.records.person import UNKNOWN
from renming.service.search.choices import chosen_filters
from renming.service.search.queries import within_limits
from renming.service.search.question import Question
from renming.service.statistics.request import DIMENSIONS, StatisticsRequest
from renming.service.store.documents.clauses import Query, all_of
from renming.service.store.documents.index import Index

# Elasticsearch refuses an answer with more buckets than this, so none is ever cut short.
_EVERY_VALUE = 65_536

# What a complete record has, with the field that shows it. The dimensions count their own.
_FACTS = {
    "death": "death_years",
    "alternate_names": "alternate_text",
    "positions": "position_text",
    "works": "work_text",
    "biographies": "biography_text",
    "identifiers": "identifiers",
}

_TO_THE_PRIME = {"birth": 30, "death": -30}  # years
_ENOUGH_DATES = 0.1  # a person; one stray date among a thousand people says nothing

ByValue = dict[str, int]


class Surname(NamedTuple):
    commonest_spelling: str
    people: int


@dataclass(frozen=True)
class Counts:
    """People who lack a value are counted under `UNKNOWN`."""

    total: int
    total_before_facets: int
    by: dict[str, ByValue]
    crossed: dict[str, ByValue]  # by row, then column
    counties: dict[str, ByValue]  # by province, then county
    birth_spans: ByValue
    surnames: list[Surname]
    without_surname: int
    having: ByValue  # by fact
    entered: ByValue  # by day
    flourished: dict[str, float]  # by undated dynasty: about when its people were in their prime


def count(
    index: Index,
    request: StatisticsRequest,
    question: Question,
    surnames: int,
    zone: str,
    undated: Sequence[str],
) -> Counts:
    """`undated` are the dynasties that have no years in their code table."""
    selection = request.selection
    filters = within_limits(selection, question)
    counting = {
        "filter": all_of(chosen_filters(selection.chosen)),
        "aggs": _aggregations(request, surnames, zone) | {"undated": _lifetimes(undated)},
    }
    body = {"query": all_of(filters), "size": 0, "track_total_hits": True}
    answer = index.search(body | {"aggs": {"all": counting}}, is_heavy=True)
    found = answer["aggregations"]["all"]
    return Counts(
        total=found["doc_count"],
        total_before_facets=answer["hits"]["total"]["value"],
        by={dimension: _by_value(found[dimension]) for dimension in DIMENSIONS},
        crossed=_by_two(found[request.rows], "columns"),
        counties=_by_two(found["place"], "counties"),
        birth_spans=_by_value(found["births"]),
        surnames=[
            Surname(each["spelling"]["buckets"][0]["key"], each["doc_count"])
            for each in found["surnames"]["buckets"]
        ],
        without_surname=found["without_surname"]["doc_count"],
        having={fact: found["having"]["buckets"][fact]["doc_count"] for fact in _FACTS},
        entered={each["key_as_string"]: each["doc_count"] for each in found["entered"]["buckets"]},
        flourished=dict(_flourished(found["undated"]["dynasty"]["buckets"])),
    )


def _aggregations(request: StatisticsRequest, surnames: int, zone: str) -> Query:
    dimensions: Query = {dimension: _every(dimension) | {"aggs": {}} for dimension in DIMENSIONS}
    dimensions[request.rows]["aggs"]["columns"] = _every(request.columns)
    dimensions["place"]["aggs"]["counties"] = _every("county")
    spelling = {"spelling": _commonest("surname_spelling", 1)}
    days = {"calendar_interval": "day", "time_zone": zone, "min_doc_count": 1}
    return dimensions | {
        "having": {
            "filters": {"filters": {k: {"exists": {"field": f}} for k, f in _FACTS.items()}}
        },
        "entered": {"date_histogram": {"field": "created.at", "format": "yyyy-MM-dd", **days}},
        "births": _every("birth_span"),
        "surnames": _commonest("surname", surnames) | {"aggs": spelling},
        "without_surname": {"missing": {"field": "surname"}},
    }


def _lifetimes(dynasties: Sequence[str]) -> Query:
    years = {event: {"stats": {"field": f"{event}_order"}} for event in _TO_THE_PRIME}
    by_dynasty = {"dynasty": _commonest("dynasty", _EVERY_VALUE) | {"aggs": years}}
    return {"filter": {"terms": {"dynasty": dynasties}}, "aggs": by_dynasty}


def _flourished(dynasties: Sequence[Mapping[str, Any]]) -> Iterator[tuple[str, float]]:
    for each in dynasties:
        dates = sum(each[event]["count"] for event in _TO_THE_PRIME)
        if dates >= _ENOUGH_DATES * each["doc_count"]:
            years = (each[e]["sum"] + each[e]["count"] * n for e, n in _TO_THE_PRIME.items())
            yield each["key"], sum(years) / dates


def _every(field: str) -> Query:
    return {"terms": {"field": field, "size": _EVERY_VALUE, "missing": UNKNOWN}}


def _commonest(field: str, size: int) -> Query:
    """The commonest values. Their counts are exact, because the index has one shard."""
    return {"terms": {"field": field, "size": size}}


def _by_value(terms: Mapping[str, Any]) -> ByValue:
    return {each["key"]: each["doc_count"] for each in terms["buckets"]}


def _by_two(terms: Mapping[str, Any], inner: str) -> dict[str, ByValue]:
    return {each["key"]: _by_value(each[inner]) for each in terms["buckets"]}
