"""The searchable fields of a record."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from operator import add
from typing import Any, NamedTuple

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
from renming.indexer.names.forms import Form, FormRole, Names, names_of
from renming.indexer.names.han_lookup import TEXT_FIELDS
from renming.indexer.names.keys import name_keys
from renming.indexer.names.reading import is_romanised
from renming.indexer.standing import fullness, standing
from renming.record import EVENTS, NativePlace, Record

# Raise this with any change that gives an existing record other fields or keys. The tables
# version themselves.
_RULES_VERSION = 14
_BETWEEN_WORDS = re.compile(r"[^\w\u0300-\u036f'’]+")
_AT_ONCE = 100  # records; the names of more would not stay in the caches from part to part

Fields = dict[str, Any]


def keys_version() -> str:
    """Names the rules and tables that keys are made with. It is stored with the index."""
    modules = (characters, romanisation, period, places, dates, splitting, filing, conventional)
    return "/".join((str(_RULES_VERSION), *(each.tables_version() for each in modules)))


class _Indexed(NamedTuple):
    """A person, as the parts of their document are made from them."""

    record: Record
    ties: int
    names: Names
    forms: list[Form]
    keys: set[str]  # made so far


def search_fields(record: Record, ties: int = 0) -> Fields:
    """`ties` is how many the person has, their record's own links among them."""
    return search_fields_of([record], [ties])[0]


def search_fields_of(records: Sequence[Record], ties: Sequence[int] = ()) -> list[Fields]:
    """Those of each record. Each part is made for many in turn, which is a third quicker."""
    made: list[Fields] = []
    for at in range(0, len(records), _AT_ONCE):
        people = _with_keys(records[at : at + _AT_ONCE], ties[at : at + _AT_ONCE])
        parts = zip(*(list(map(part, people)) for part in _PARTS), strict=True)
        made += ({k: v for part in each for k, v in part.items() if v or v == 0} for each in parts)
    return made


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


def _with_keys(records: Sequence[Record], ties: Sequence[int]) -> list[_Indexed]:
    names = list(map(names_of, records))
    forms = [list(each.forms()) for each in names]
    keys = list(map(name_keys, names, forms))
    for more in (
        map(fact_keys, records),
        map(_sound_keys, forms),
        ([rank.value for rank in each] for each in map(court_ranks, records, names)),
    ):
        for own, found in zip(keys, more, strict=True):
            own.update(found)
    return list(map(_Indexed, records, ties or repeat(0), names, forms, keys))


def _sound_keys(forms: list[Form]) -> Iterable[str]:
    if not forms or forms[0].role is not FormRole.HEADING:
        return ()
    return period.sound_keys(forms[0].text, forms[0].surname_length or 1)


def _name_fields(person: _Indexed) -> Fields:
    texts: dict[str, list[str]] = {}
    for form in person.forms:
        if (field := TEXT_FIELDS.get(form.role)) and not is_romanised(form.text):
            texts.setdefault(field, []).append(words(form.text))
    return {"keys": sorted(person.keys), **texts}


def _filing_fields(person: _Indexed) -> Fields:
    return {
        "pinyin": filing.pinyin(person.names),
        "name_order": filing.by_sound(person.names),
        "stroke_order": filing.by_strokes(person.names),
    }


def _given_fields(person: _Indexed) -> Fields:
    record = person.record
    return {
        "dynasty": record.get("dynasty"),
        "country": record.get("country"),
        "gender": record.get("gender"),
        "source": record.get("sources"),
        "identifiers": identifier_keys(record.get("identifiers", ())),
    }


def _home_fields(person: _Indexed) -> Fields:
    if not (place := person.record.get("native_place")):
        return {}
    texts = _texts((place.get("original"), place.get("modern")))
    return place_fields(place) | {"native_place_text": texts}


def _career_fields(person: _Indexed) -> Fields:
    record, fields = person.record, Fields()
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
    return fields


def _standing_fields(person: _Indexed) -> Fields:
    said = fullness(person.record, person.names, person.ties)
    return {"fullness": said, "standing": standing(said)}


def place_fields(native_place: NativePlace) -> Fields:
    """A bannerman whose home is known too is filed under both."""
    place = places.resolve(native_place)
    keys = [key for key in (place and place.key, places.banner_of(native_place)) if key]
    return {
        "place": [key.partition("/")[0] for key in keys],
        "county": [key for key in keys if "/" in key],
    }


def _surname_fields(person: _Indexed) -> Fields:
    surname = known_surname(person.record)
    return {"surname": surname_key(surname), "surname_spelling": surname} if surname else {}


def _tenures(record: Record) -> Iterator[Fields]:
    life = tuple(years for event in EVENTS if (years := stated_years(record, event)))
    hints = Hints(record.get("dynasty", ""), record.get("country", ""), life)
    for post in record.get("positions", ()):
        if terms := tenure_years(post.get("tenure", ""), hints):
            ranges = [{"gte": first, "lte": last} for first, last in terms]
            title = post["title"]
            yield {"position_text": words(title), "post": fold(title), "years": ranges}


def _texts(texts: Iterable[str | None]) -> list[str]:
    return list(map(words, filter(None, texts)))


def _life_fields(person: _Indexed) -> Fields:
    record = person.record
    if record.keys().isdisjoint(EVENTS):
        return {}
    fields = birth_fields(record.get("birth", {}).get("western", ""))
    for event, years in zip(EVENTS, stated_ends(record), strict=True):
        if years and (given := stated_years(record, event)):
            fields[f"{event}_years"] = {"gte": years.first, "lte": years.last}
            fields[f"{event}_order"] = filing.by_year(given)
    return fields


_PARTS = (
    _name_fields,
    _filing_fields,
    _given_fields,
    _home_fields,
    _surname_fields,
    _life_fields,
    _career_fields,
    _standing_fields,
)
