"""Reads chosen values as the catalogue writes them."""

from renming.indexer import places
from renming.service.codes.tables import CodeTables
from renming.service.search.request import Chosen

_TABLES = {"dynasty": "dynasty", "country": "country", "source": "source", "also_source": "source"}


def as_catalogued(chosen: Chosen, tables: CodeTables) -> Chosen:
    """民国 chooses 民國, 湖南省 chooses 湖南, and 双峰县 beside it chooses 湖南/雙峰縣."""

    def spelled(name: str, value: str) -> str:
        if name == "place":
            return _province(value)
        if name == "county":
            return _county(value, chosen.get("place", ()))
        return tables.spelled(_TABLES[name], value) if name in _TABLES else value

    return {
        name: tuple(dict.fromkeys(spelled(name, value) for value in values))
        for name, values in chosen.items()
    }


def label_of(name: str, value: str, tables: CodeTables) -> str:
    if name == "county":
        return value.rpartition("/")[2]
    return tables.label(_TABLES[name], value) if name in _TABLES else value


def _province(text: str) -> str:
    return text if places.place_by_key(text) else places.province_of({"modern": text}) or text


def _county(text: str, provinces: tuple[str, ...]) -> str:
    if places.place_by_key(text):
        return text
    for province in ("",) if "/" in text else (*provinces, ""):
        place = places.resolve({"modern": province + text.replace("/", "")})
        if place and place.county:
            return place.key
    return text
