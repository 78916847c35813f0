"""A person as JSON-LD, in the vocabulary of schema.org."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from renming.indexer.edtf import FIRST_GREGORIAN_DAY
from renming.indexer.identifiers import identifier_link
from renming.indexer.library_forms import library_forms
from renming.indexer.places import read_point
from renming.record import Date, JsonObject, NativePlace, Record, Relation, untyped
from renming.service.codes.genders import FEMALE, MALE
from renming.service.codes.relations import KIN
from renming.service.records.credits import Credit
from renming.service.records.person import UNKNOWN, Person, known
from renming.service.ties.circles import Connection

MOST_TIES = 500  # in one description, family first

_PLAIN_DATE = re.compile(r"(?P<year>-?[0-9]{4})(-(0[1-9]|1[0-2])(-[0-9]{2})?)?")
_GENDERS = {MALE: "https://schema.org/Male", FEMALE: "https://schema.org/Female"}


def as_json_ld(
    person: Person,
    address_of: Callable[[int], str],
    credits: Sequence[Credit] = (),
    site_name: str = "",
    tied: Sequence[Connection] = (),
) -> dict[str, Any]:
    record = person.public_view()
    identifiers = record.get("identifiers", ())
    relations = record.get("relations", [])
    kin = _besides(relations, (each for each in tied if each.role.kind == KIN))
    associates = _besides([*relations, *kin], tied)
    described: JsonObject = {
        "@context": "https://schema.org",
        "@type": "Person",
        "@id": address_of(person.id),
        "name": record["name"],
        "familyName": record["surname"],
        "givenName": record.get("forename"),
        "alternateName": _known([*_parts(record, "alternate_names", "name"), *_pinyin(record)]),
        "birthDate": _date(record.get("birth", {})),
        "deathDate": _date(record.get("death", {})),
        # A native place (籍貫) is the family's home, and need not be the place of birth.
        "homeLocation": _home(record.get("native_place", {})),
        "nationality": _named("Country", [record.get("country")]),
        "gender": _GENDERS.get(record.get("gender", ""), record.get("gender")),
        "description": _parts(record, "biographies", "content"),
        "jobTitle": _parts(record, "positions", "title"),
        "knowsAbout": record.get("specialties"),
        "hasCredential": _named(
            "EducationalOccupationalCredential", _parts(record, "education", "degree")
        ),
        "relatedTo": [_relative(each, address_of) for each in (*relations, *kin)],
        "knows": [_relative(each, address_of) for each in associates],
        "identifier": [
            {"@type": "PropertyValue", "propertyID": each["scheme"], "value": each["value"]}
            for each in identifiers
        ],
        "subjectOf": [
            {"@type": "Comment", "name": each.get("label", ""), "text": each["text"]}
            for each in record.get("notes", ())
        ],
        "sameAs": _known(identifier_link(each).address for each in identifiers),
        "mainEntityOfPage": _page(credits, site_name),
    }
    if works := _named("CreativeWork", _parts(record, "works", "title")):
        described["@reverse"] = {"author": works}
    return {key: value for key, value in described.items() if value and value != UNKNOWN}


def _pinyin(record: Record) -> Iterator[str]:
    """The heading as a library files it, and as running text has it."""
    for form in library_forms(record):
        yield from (form.text, form.text.replace(",", ""))


def _page(credits: Sequence[Credit], site_name: str) -> JsonObject:
    """A licence is a work's and not a person's, so it is said of the page's sources."""
    said: JsonObject = {}
    if site_name:
        said["isPartOf"] = {"@type": "WebSite", "name": site_name}
    if credits:
        said["isBasedOn"] = list(map(_dataset, credits))
    return said and {"@type": "WebPage", **said}


def _dataset(credit: Credit) -> JsonObject:
    described = {
        "@type": "Dataset",
        "name": credit.name,
        "creditText": credit.credit,
        "license": credit.terms and {"@type": "CreativeWork", "name": credit.terms},
        "url": credit.address,
    }
    return {key: value for key, value in described.items() if value}


def _date(date: Date) -> str | None:
    """ISO 8601 cannot say "about", and is Gregorian: a Julian date gives only its year."""
    plain = _PLAIN_DATE.fullmatch(date.get("western", ""))
    if not plain:
        return None
    return plain["year"] if plain[0] < FIRST_GREGORIAN_DAY else plain[0]


def _home(place: NativePlace) -> list[JsonObject]:
    """Under each of its names. A point that was only worked out from those is not stated."""
    named: list[JsonObject] = _named("Place", [place.get("original"), place.get("modern")])
    if not (point := read_point(place.get("point", ""))):
        return named
    geo = {"@type": "GeoCoordinates", **point._asdict()}
    return [each | {"geo": geo} for each in named or [{"@type": "Place"}]]


def _besides(listed: Sequence[Relation], tied: Iterable[Connection]) -> list[Relation]:
    """Each tied person who is not listed yet, once."""
    known = {each.get("person_id") for each in listed}
    names = {each.person["id"]: each.person["name"] for each in tied}
    return [{"name": name, "person_id": id} for id, name in names.items() if id not in known]


def _relative(relation: Relation, address_of: Callable[[int], str]) -> dict[str, str]:
    linked = {"@id": address_of(relation["person_id"])} if "person_id" in relation else {}
    return {"@type": "Person", **linked, "name": relation["name"]}


def _named(type: str, names: Iterable[str | None]) -> list[dict[str, str]]:
    return [{"@type": type, "name": name} for name in _known(names)]


def _parts(record: Record, group: str, part: str) -> list[str]:
    return _known(entry.get(part) for entry in untyped(record).get(group, ()))


def _known(texts: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, map(known, texts))))
