"""The searchable fields of a record."""

from collections.abc import Iterable, Iterator, Mapping
from operator import add
from typing import Any

from renming.indexer import (
    characters,
    dates,
    period,
    places,
    romanisation,
    splitting,
)
from renming.indexer.characters import fold
from renming.indexer.dates import Hints, tenure_years
from renming.indexer.facets import birth_fields, known_surname, surname_key
from renming.indexer.fact_keys import fact_keys
from renming.indexer.identifiers import identifier_keys
from renming.indexer.lifespan import EVENTS, lifespan, stated_years
from renming.indexer.names.forms import Role, names_of
from renming.indexer.names.han_lookup import TEXT_FIELDS
from renming.indexer.names.keys import name_keys
from renming.indexer.names.reading import is_romanised

# Raise this with any change that gives an existing record other fields or keys. The tables
# version themselves.
_RULES_VERSION = 6
_SAYS_WHO = {"alternate_names", "biographies", "positions", "works", "relations", "education"}


def keys_version() -> str:
    """Names the rules and tables that keys are made with. It is stored with the index."""
    modules = (characters, romanisation, period, places, dates, splitting)
    return "/".join((str(_RULES_VERSION), *(each.tables_version() for each in modules)))


def search_fields(record: Mapping[str, Any]) -> dict[str, Any]:
    place = record.get("native_place", {})
    fields = {
        **_name_fields(record),
        "dynasty": record.get("dynasty"),
        "country": record.get("country"),
        "source": record.get("sources"),
        **_place_fields(place),
        **_surname_fields(record),
        **birth_fields(record.get("birth", {}).get("western", "")),
        **_life_fields(record),
        "native_place_text": _texts((place.get("original"), place.get("modern"))),
        "identifiers": identifier_keys(record.get("identifiers", ())),
    }
    if posts := record.get("positions"):
        fields["position_text"] = _texts(post["title"] for post in posts)
        fields["tenures"] = list(_tenures(record))
    if works := record.get("works"):
        fields["work_text"] = _texts(work["title"] for work in works)
    # Among namesakes, the one of whom most is known is likeliest to be the one sought.
    fullness = sum(len(record[group]) for group in record.keys() & _SAYS_WHO)
    return {"fullness": fullness} | {name: value for name, value in fields.items() if value}


def phrase(text: str) -> str:
    """What to ask a text field for. Pairs of characters are far rarer than single ones."""
    folded = fold(text)
    return " ".join(map(add, folded, folded[1:])) or folded


def words(text: str) -> str:
    """Each folded pair and then each character, so that a phrase finds any part of the text."""
    folded = fold(text)
    return " ".join((*map(add, folded, folded[1:]), *folded))


def _name_fields(record: Mapping[str, Any]) -> dict[str, Any]:
    names = names_of(record)
    forms = list(names.forms())
    keys = fact_keys(record) | name_keys(names)
    if forms and forms[0].role is Role.HEADING:
        keys |= period.sound_keys(forms[0].text, forms[0].surname_length or 1)
    texts: dict[str, list[str]] = {}
    for form in forms:
        if (field := TEXT_FIELDS.get(form.role)) and not is_romanised(form.text):
            texts.setdefault(field, []).append(words(form.text))
    return {"keys": sorted(keys), **texts}


def _place_fields(native_place: Mapping[str, str]) -> dict[str, Any]:
    place = places.resolve(native_place)
    return {"place": place.province, "county": place.county and place.key} if place else {}


def _surname_fields(record: Mapping[str, Any]) -> dict[str, Any]:
    surname = known_surname(record)
    return {"surname": surname_key(surname), "surname_spelling": surname} if surname else {}


def _tenures(record: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    life = tuple(years for event in EVENTS if (years := stated_years(record, event)))
    hints = Hints(record.get("dynasty", ""), record.get("country", ""), life)
    for post in record.get("positions", ()):
        if terms := tenure_years(post.get("tenure", ""), hints):
            ranges = [{"gte": first, "lte": last} for first, last in terms]
            yield {"position_text": words(post["title"]), "years": ranges}


def _texts(texts: Iterable[str | None]) -> list[str]:
    return list(map(words, filter(None, texts)))


def _life_fields(record: Mapping[str, Any]) -> dict[str, Any]:
    """The dates that are stated. The other date closes an open one."""
    stated = [stated_years(record, event) for event in EVENTS]
    life = lifespan(stated[0], stated[1])
    return {
        f"{event}_years": {"gte": years.first, "lte": years.last}
        for event, given, years in zip(EVENTS, stated, life or (), strict=False)
        if given
    }
