"""A person's facts as valid MARC 21 Authority fields."""

from collections.abc import Callable, Iterator
from itertools import count

from pymarc import Field, Subfield

from renming.indexer import edtf
from renming.indexer.library_forms import unrecorded_forms
from renming.record import EVENTS, Citing, Media, NativePlace, Record, Reference
from renming.service.codes.citations import cite
from renming.service.exchange.marc import fields as marc
from renming.service.exchange.marc.fields import MarcOptions, field
from renming.service.records.comparing import pruned
from renming.service.records.person import Person


class Citations:
    """Gives a fact and the 670 of its source the same $8."""

    def __init__(self, source_field: Callable[[Reference], Field]) -> None:
        self._source_field, self._links = source_field, count(1)

    def cited(self, fact: Field, entry: Citing, always_link: bool = False) -> list[Field]:
        reference = entry.get("reference", {})
        fields = [fact, self._source_field(reference)] if any(reference.values()) else [fact]
        if always_link or len(fields) > 1:
            link = Subfield("8", f"{next(self._links)}\\u")
            for each in fields:
                each.subfields.insert(0, link)
        return fields


def name_indicators(record: Record) -> str:
    return "1 " if record.get("surname") and record.get("forename") else "0 "


def source_fields(record: Record) -> Iterator[Field]:
    for code in record.get("sources", ()):
        yield field("670", "  ", ("a", marc.SOURCE.join({"code": code})))


def gender_and_notes(record: Record, options: MarcOptions, citations: Citations) -> Iterator[Field]:
    """The specifications have neither, so both profiles write them as MARC 21 does."""
    yield field("375", "  ", ("a", record.get("gender")))
    for note in record.get("notes", ()):
        if note.get("public"):
            yield from citations.cited(field("680", "  ", ("i", marc.NOTE.join(note))), note)
        elif options.staff_fields:
            yield from citations.cited(field("667", "  ", ("a", marc.NOTE.join(note))), note)


def point_subfield(place: NativePlace) -> tuple[str, str]:
    return "1", marc.GEO + place["point"] if place.get("point") else ""


def standard_fields(person: Person, options: MarcOptions) -> Iterator[Field]:
    record, citations = person.record, Citations(_source)
    yield from _identity(record)
    yield from _places(record, citations)
    yield from gender_and_notes(record, options, citations)
    yield from source_fields(record)
    for each in record.get("education", ()):
        degree, period, remarks = each.get("degree"), each.get("period"), each.get("remarks")
        if pruned(each):
            parts = ("d", degree), ("s", period), ("c", remarks)
            yield from citations.cited(field("368", "  ", ("i", marc.EDUCATION), *parts), each)
    for specialty in record.get("specialties", ()):
        yield field("372", "  ", ("a", specialty))
    for position in record.get("positions", ()):
        start, end = _ends(position.get("tenure", ""))
        source = position.get("reference", {}).get("citation")
        post = field("374", "  ", ("a", position["title"]), ("s", start), ("t", end), ("v", source))
        yield from citations.cited(post, position)
    for alternate in record.get("alternate_names", ()):
        yield from citations.cited(
            _tracing("400", "i", alternate.get("type"), alternate["name"]), alternate
        )
    yield from _pinyin(record)
    for relation in record.get("relations", ()):
        tracing = _tracing("500", "r", relation.get("relation"), relation["name"])
        if "person_id" in relation:
            tracing.add_subfield("0", f"({options.institution}){relation['person_id']}")
        yield from citations.cited(tracing, relation)
    for work in record.get("works", ()):
        title = field("672", " 0", ("a", work["title"]), ("b", work.get("version")))
        yield from citations.cited(title, work)
    for biography in record.get("biographies", ()):
        yield from citations.cited(field("678", "0 ", ("a", biography["content"])), biography)
    yield from map(_media, record.get("media", ()))
    if options.staff_fields:
        yield from _staff_fields(person, options.institution)


def _identity(record: Record) -> Iterator[Field]:
    for each in record.get("identifiers", ()):
        yield field("024", "7 ", ("a", each["value"]), ("2", each["scheme"]))
    birth, death = record.get("birth", {}), record.get("death", {})
    born, died = birth.get("western", ""), death.get("western", "")
    chinese = marc.CHINESE_DATES.join(
        {"birth": birth.get("chinese", ""), "death": death.get("chinese", "")}
    )
    scheme = "edtf" if born or died else ""
    yield field("046", "  ", ("f", born), ("g", died), ("z", chinese), ("2", scheme))
    yield field("100", name_indicators(record), ("a", record["name"]), ("d", _life(record)))
    yield field("667", "  ", ("a", marc.NAME_PARTS.join(record)))
    if record.get("dynasty"):
        yield field("368", "  ", ("i", marc.DYNASTY), ("c", record["dynasty"]))


def _pinyin(record: Record) -> Iterator[Field]:
    """As references, which a library system indexes. A 700 would claim another file's heading."""
    for form in unrecorded_forms(record):
        parts = ("w", "i"), ("i", marc.PINYIN), ("a", form.text), ("d", _life(record))
        yield field("400", "1 " if form.has_surname else "0 ", *parts)


def _places(record: Record, citations: Citations) -> Iterator[Field]:
    place, country = record.get("native_place", {}), ("c", record.get("country"))
    home = [("f", place.get("original")), point_subfield(place)]
    if place.get("point") or place.get("reference"):  # neither is said of the country
        yield field("370", "  ", country)
        yield from citations.cited(field("370", "  ", *home), place)
    else:
        yield field("370", "  ", country, *home)
    if place.get("modern"):
        yield field("370", "  ", ("i", marc.MODERN_PLACE), ("f", place["modern"]))


def _life(record: Record) -> str:
    born, died = (_year(record.get(end, {}).get("western", "")) for end in EVENTS)
    return f"{born}-{died}" if born or died else ""


def _year(date: str) -> str:
    parts = edtf.parts(date) if date else None
    if not parts:
        return ""
    year = str(parts[0]) if parts[0] > 0 else f"{1 - parts[0]} B.C."
    return year + "?" * any(mark in date for mark in "?~%")


def _ends(tenure: str) -> tuple[str, str]:
    ends = tenure.split("-")
    return (ends[0], ends[1]) if len(ends) == 2 and all(map(str.strip, ends)) else (tenure, "")


def _tracing(tag: str, control: str, kind: str | None, name: str) -> Field:
    phrase = [("w", control), ("i", f"{kind}:")] if kind else []
    return field(tag, "1 " if tag == "500" or "," in name else "0 ", *phrase, ("a", name))


def _source(reference: Reference) -> Field:
    citation = reference.get("citation") or cite(reference, None)
    parts = marc.REFERENCE_PARTS.join(reference)
    return field("670", "  ", ("a", citation), ("b", parts), ("u", reference.get("url")))


def _media(item: Media) -> Field:
    path = item.get("path", "")
    online = path.startswith(("http://", "https://"))
    return field(
        "856",
        "42" if online else " 2",
        ("u" if online else "d", path),
        ("f", item.get("name")),
        ("q", item.get("type")),
        ("z", item.get("citation")),
    )


def _staff_fields(person: Person, institution: str) -> Iterator[Field]:
    yield field("035", "  ", ("a", f"({institution}){person.record_number}"))
    updaters = "、".join(dict.fromkeys(update.by for update in person.updates))
    staff = marc.STAFF.join({"created": person.created.by, "updated": updaters})
    yield field("667", "  ", ("a", staff))
    if person.record.get("uri"):
        yield field("856", "  ", ("3", marc.URI), ("u", person.record["uri"]))
