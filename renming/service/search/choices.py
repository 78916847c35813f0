"""The values that a search has chosen in its facets: how they are spelled, and their filters."""

from renming.indexer import places
from renming.indexer.facets import OPEN_ENDED, read_span, surname_key
from renming.service.codes import dynasties, genders
from renming.service.codes.tables import CodeTables
from renming.service.records.person import UNKNOWN
from renming.service.search.request import Chosen
from renming.service.store.documents.clauses import Query, all_of, any_of, lacking, none_of

_TABLES = {name: name for name in ("dynasty", "country", "gender", "source")} | {
    "also_source": "source"
}


def as_catalogued(chosen: Chosen, tables: CodeTables) -> Chosen:
    """Respells the chosen values as the index has them.

    民国 becomes 民國 and 湖南省 becomes 湖南. With that province chosen, 双峰县 becomes
    湖南/雙峰縣.
    """

    def spelled(name: str, value: str) -> str:
        if name == "place":
            return _province(value)
        if name == "county":
            return _county(value, chosen.get("place", ()))
        if name == "gender" and not tables.find(name, value):
            return genders.named(value) or value
        return tables.spelled(_TABLES[name], value) if name in _TABLES else value

    return {
        name: tuple(dict.fromkeys(spelled(name, value) for value in values))
        for name, values in chosen.items()
    }


def with_parts(chosen: Chosen, tables: CodeTables) -> Chosen:
    """Whoever chooses 宋 chooses 北宋 too."""
    if "dynasty" not in chosen:
        return chosen
    return {**chosen, "dynasty": dynasties.with_parts(chosen["dynasty"], tables)}


def label_of(name: str, value: str, tables: CodeTables) -> str:
    if name == "county":
        return value.rpartition("/")[2]
    return tables.label(_TABLES[name], value) if name in _TABLES else value


def _province(text: str) -> str:
    return text if places.place_by_key(text) else places.province_of({"modern": text}) or text


def _county(text: str, provinces: tuple[str, ...]) -> str:
    if places.place_by_key(text):
        return text
    if "/" in (banner := places.banner_in(text) or "") and "內蒙古" not in provinces:
        return banner
    for province in ("",) if "/" in text else (*provinces, ""):
        place = places.resolve({"modern": province + text.replace("/", "")})
        if place and place.county:
            return place.key
    return text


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
            return all_of([within, none_of([{"term": {"birth_span": OPEN_ENDED}}])])
        case "born_vaguer_than":
            return {"range": {"birth_precision": {"gt": int(values[0])}}}
        case _:
            return {"terms": {name: values}}


def _unknown(field: str) -> Query:
    return any_of([{"term": {field: UNKNOWN}}, lacking(field)])
