"""Reads a query as a profile. Its values are a spreadsheet's cells, as typed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from renming.indexer.characters import UNKNOWN
from renming.indexer.characters.folding import known
from renming.indexer.dates.reader import Conventions, DateKind, read_date
from renming.indexer.identifiers import AUTHORITIES
from renming.service.codes import dynasties, genders
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables.cells import is_nothing
from renming.service.matching.evidence import Topic
from renming.service.matching.places import place_of
from renming.service.matching.profile import Circumstances, Profile, StatedDate, named
from renming.service.reconciliation.requests import MOST_VALUES, Query
from renming.service.search.beside import taken_apart
from renming.service.search.parts import Reading

_BETWEEN_NAMES = re.compile("[、;；/|]")
_NAME_TYPES = {"zi": "字", "hao": "號", "alternate_name": ""}
_SAME_AS = {"birth_date": "birth_year", "death_date": "death_year", "modern_place": "place"}
# The properties that help to identify someone, and the topic of the evidence on each.
_TOPICS = {
    "birth_year": Topic.BIRTH,
    "death_year": Topic.DEATH,
    "active": Topic.ACTIVE,  # only from a year beside the name
    "dynasty": Topic.DYNASTY,
    "place": Topic.HOME,
    "gender": Topic.GENDER,
    **{property: Topic.ALTERNATE.of(kind) for property, kind in _NAME_TYPES.items()},
    **{scheme: Topic.IDENTIFIER.of(scheme) for scheme in AUTHORITIES},
}


@dataclass(frozen=True)
class Clues:
    person: Profile
    topics: dict[str, str]  # by each property that was sent and could be read
    unreadable: bool  # a value that might have contradicted, had it been understood


def read_clues(
    query: Query, reading: Reading, tables: CodeTables, in_republic_years: bool = False
) -> Clues:
    """What a query says of a person. Of several values of one property, any may agree.

    What `reading` found beside the name counts as if it had been sent as properties.
    """
    name, beside, active = taken_apart(query.name, reading)
    if not (query.values or beside or active):
        return Clues(named(name, Circumstances()), {}, unreadable=False)
    said: dict[str, list[str]] = defaultdict(list)
    for property, text in (*query.values, *beside):
        if _says_something(text):
            said[_SAME_AS.get(property, property)].append(text)
    # A year beside the name has been read already, and is Western.
    republic = {text for _, text in query.values} if in_republic_years else set()
    readings = {
        property: [
            _dates(text, text in republic)
            for text in said[property]
            if read_date(text).kind is not DateKind.UNKNOWN
        ]
        for property in ("birth_year", "death_year")
    }
    periods = [dynasties.all_named(text, tables) for text in said["dynasty"]]
    circumstances = Circumstances(
        dates={
            _TOPICS[property]: [date for dates in values for date in dates]
            for property, values in readings.items()
        },
        dynasties=[code for codes in periods for code in codes],
        homes=[place_of({"original": text}) for text in said["place"]],
        active=active,
    )
    alternates = [
        {"type": kind, "name": name}
        for property, kind in _NAME_TYPES.items()
        for name in _BETWEEN_NAMES.split("、".join(said[property]))[:MOST_VALUES]
    ]
    identifiers = [{"scheme": each, "value": text} for each in AUTHORITIES for text in said[each]]
    stated = list(map(genders.named, said["gender"]))
    gender = stated[0] if len(set(stated)) == 1 else None
    read: dict[str, Sequence[object]] = {**said, **readings}
    read |= {"dynasty": periods, "gender": stated, "active": active}
    return Clues(
        named(
            name, circumstances, alternate_names=alternates, identifiers=identifiers, gender=gender
        ),
        {property: topic for property, topic in _TOPICS.items() if any(read.get(property, ()))},
        unreadable=not all(value for values in read.values() for value in values),
    )


def _says_something(text: str) -> bool:
    """Folding finds Ｎｉｌ, but would lose the marks of #N/A."""
    folded = known(text).strip(UNKNOWN)
    return bool(folded) and not (is_nothing(folded) or is_nothing(text.strip()))


def _dates(text: str, in_republic_years: bool) -> list[StatedDate]:
    """What a value can mean. A typist's -551 is 551 BCE, but a year that we gave out is EDTF."""
    ways = (Conventions(is_edtf, in_republic_years) for is_edtf in (False, True))
    readings = (each for way in ways for each in read_date(text, way).readings)
    return list(dict.fromkeys(StatedDate(each.years, each.western) for each in readings))
