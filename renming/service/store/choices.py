"""What a search has chosen, as filters."""

from renming.indexer.birth_spans import OPEN_ENDED, read_span
from renming.indexer.surname_keys import surname_key
from renming.service.records.person import UNKNOWN
from renming.service.search.request import Chosen
from renming.service.store.clauses import Query, all_of, any_of


def chosen_filters(chosen: Chosen) -> list[Query]:
    return [_filter(name, values) for name, values in chosen.items()]


def _filter(name: str, values: tuple[str, ...]) -> Query:
    match name:
        case "surname":
            return {"terms": {"surname": [surname_key(value) for value in values]}}
        case "also_source":
            return all_of({"term": {"source": value}} for value in values)
        case "unknown":
            return all_of(_unknown("birth_span" if each == "birth" else each) for each in values)
        case "born_within":
            first, last = read_span(values[0])
            within = {"range": {"birth_years": {"gte": first, "lte": last, "relation": "within"}}}
            return all_of([within, _not({"term": {"birth_span": OPEN_ENDED}})])
        case "born_vaguer_than":
            return {"range": {"birth_precision": {"gt": int(values[0])}}}
        case _:
            return {"terms": {name: values}}


def _unknown(field: str) -> Query:
    return any_of([{"term": {field: UNKNOWN}}, _not({"exists": {"field": field}})])


def _not(query: Query) -> Query:
    return {"bool": {"must_not": query}}
