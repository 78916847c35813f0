"""The searchable fields of a record."""

import re
from collections.abc import Iterable, Iterator
from operator import add
from typing import Any

from renming.indexer import (
    characters,
    dates,
    filing,
    period,
    places,
    romanisation,
    splitting,
)
from renming.indexer.characters import fold
from renming.indexer.dates import Hints, tenure_years
from renming.indexer.degrees import degree_fields
from renming.indexer.facets import birth_fields, known_surname, surname_key
from renming.indexer.fact_keys import fact_keys
from renming.indexer.identifiers import identifier_keys
from renming.indexer.lifespan import stated_ends, stated_years
from renming.indexer.names import conventional
from renming.indexer.names.court_ranks import court_ranks
from renming.indexer.names.forms import FormRole, Names, names_of
from renming.indexer.names.han_lookup import TEXT_FIELDS
from renming.indexer.names.keys import name_keys
from renming.indexer.names.reading import is_romanised
from renming.indexer.standing import fullness, standing
from renming.record import EVENTS, NativePlace, Record

# Raise this with any change that gives an existing record other fields or keys. The tables
# version themselves.
_RULES_VERSION = 14
_BETWEEN_WORDS = re.compile(r"[^\w\u0300-\u036f'’]+")


def keys_version() -> str:
    """Names the rules and tables that keys are made with. It is stored with the index."""
    modules = (characters, romanisation, period, places, dates, splitting, filing, conventional)
    return "/".join((str(_RULES_VERSION), *(each.tables_version() for each in modules)))


def search_fields(record: Record, ties: int = 0) -> dict[str, Any]:
    """`ties` is how many the person has, their record's own links among them."""
    place, names = record.get("native_place", {}), names_of(record)
    fields = {
        **_name_fields(record, names),
        "pinyin": filing.pinyin(names),
        "name_order": filing.by_sound(names),
        "stroke_order": filing.by_strokes(names),
        "dynasty": record.get("dynasty"),
        "country": record.get("country"),
        "gender": record.get("gender"),
        "source": record.get("sources"),
        **place_fields(place),
        **_surname_fields(record),
        **birth_fields(record.get("birth", {}).get("western", "")),
        **_life_fields(record),
        "native_place_text": _texts((place.get("original"), place.get("modern"))),
        "identifiers": identifier_keys(record.get("identifiers", ())),
    }
    if posts := record.get("positions"):
        fields["position_text"] = _texts(post["title"] for post in posts)
        fields["post"] = list({fold(post["title"]): None for post in posts})
        fields["tenures"] = list(_tenures(record))
    if record.get("education"):
        fields |= degree_fields(record)
    if works := record.get("works"):
        fields["work_text"] = _texts(work["title"] for work in works)
    if biographies := record.get("biographies"):
        fields["biography_text"] = [prose(each["content"]) for each in biographies]
    fields |= {"fullness": (said := fullness(record, names, ties)), "standing": standing(said)}
    return {name: value for name, value in fields.items() if value or value == 0}


def phrase(text: str) -> str:
    """What to ask a text field for. Pairs of characters are far rarer than single ones."""
    folded = fold(text)
    return " ".join(map(add, folded, folded[1:])) or folded


def words(text: str) -> str:
    """Each folded pair and then each character, so that a phrase finds any part of the text."""
    folded = fold(text)
    return " ".join((*map(add, folded, folded[1:]), *folded))


def prose(text: str) -> str:
    """Folded, for the engine to part into characters and words. Pairs would be five times this."""
    return " ".join(map(fold, _BETWEEN_WORDS.split(text)))


def _name_fields(record: Record, names: Names) -> dict[str, Any]:
    forms = list(names.forms())
    keys = fact_keys(record) | name_keys(names, forms)
    keys.update(rank.value for rank in court_ranks(record, names))
    if forms and forms[0].role is FormRole.HEADING:
        keys |= period.sound_keys(forms[0].text, forms[0].surname_length or 1)
    texts: dict[str, list[str]] = {}
    for form in forms:
        if (field := TEXT_FIELDS.get(form.role)) and not is_romanised(form.text):
            texts.setdefault(field, []).append(words(form.text))
    return {"keys": sorted(keys), **texts}


def place_fields(native_place: NativePlace) -> dict[str, Any]:
    """A bannerman whose home is known too is filed under both."""
    place = places.resolve(native_place)
    keys = [key for key in (place and place.key, places.banner_of(native_place)) if key]
    return {
        "place": [key.partition("/")[0] for key in keys],
        "county": [key for key in keys if "/" in key],
    }


def _surname_fields(record: Record) -> dict[str, Any]:
    surname = known_surname(record)
    return {"surname": surname_key(surname), "surname_spelling": surname} if surname else {}


def _tenures(record: Record) -> Iterator[dict[str, Any]]:
    life = tuple(years for event in EVENTS if (years := stated_years(record, event)))
    hints = Hints(record.get("dynasty", ""), record.get("country", ""), life)
    for post in record.get("positions", ()):
        if terms := tenure_years(post.get("tenure", ""), hints):
            ranges = [{"gte": first, "lte": last} for first, last in terms]
            title = post["title"]
            yield {"position_text": words(title), "post": fold(title), "years": ranges}


def _texts(texts: Iterable[str | None]) -> list[str]:
    return list(map(words, filter(None, texts)))


def _life_fields(record: Record) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for event, years in zip(EVENTS, stated_ends(record), strict=True):
        if years and (given := stated_years(record, event)):
            fields[f"{event}_years"] = {"gte": years.first, "lte": years.last}
            fields[f"{event}_order"] = filing.by_year(given)
    return fields
