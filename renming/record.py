"""The types of a person's record, which is a plain JSON object.

`service/records/schema.py` checks a record against the same fields, and a test holds the two
together. Any field of a `Record` may be absent, since a part of one has the same type. What has yet
to pass the schema, such as a row of a file, is only a `JsonObject`.
"""

from collections.abc import Container
from typing import Any, Literal, Required, TypedDict, cast

JsonObject = dict[str, Any]
Event = Literal["birth", "death"]

EVENTS: tuple[Event, Event] = ("birth", "death")


class Reference(TypedDict, total=False):
    title: str
    number: str
    volume: str
    pages: str
    url: str
    citation: str


class AlternateName(TypedDict, total=False):
    type: str
    name: Required[str]
    reference: Reference


class Date(TypedDict, total=False):
    chinese: str
    western: str  # EDTF


class NativePlace(TypedDict, total=False):
    original: str
    modern: str
    point: str  # latitude,longitude
    reference: Reference


class Biography(TypedDict, total=False):
    content: Required[str]
    reference: Reference


class Education(TypedDict, total=False):
    period: str
    degree: str
    remarks: str
    reference: Reference


class Position(TypedDict, total=False):
    title: Required[str]
    tenure: str
    reference: Reference


class WorkEntry(TypedDict, total=False):
    title: Required[str]
    version: str
    reference: Reference


class Media(TypedDict, total=False):
    path: str
    name: str
    type: str
    citation: str


class Relation(TypedDict, total=False):
    name: Required[str]
    relation: str
    person_id: int
    reference: Reference


class TieFacts(TypedDict, total=False):
    """What is said of a tie between a person and another."""

    relation: str  # what the other is to the person
    inverse: str  # what the person is to the other, where that is known better than the code says
    years: str
    note: str
    reference: Reference


class Identifier(TypedDict):
    scheme: str
    value: str


class Note(TypedDict, total=False):
    label: str
    text: Required[str]
    public: bool
    reference: Reference


# The parts of a record that may cite a source.
Citing = (
    AlternateName | NativePlace | Biography | Education | Position | WorkEntry | Relation | Note
)


class Record(TypedDict, total=False):
    name: str
    surname: str
    forename: str
    reading: str
    dynasty: str
    country: str
    gender: str
    sources: list[str]
    alternate_names: list[AlternateName]
    birth: Date
    death: Date
    native_place: NativePlace
    biographies: list[Biography]
    education: list[Education]
    specialties: list[str]
    positions: list[Position]
    works: list[WorkEntry]
    media: list[Media]
    relations: list[Relation]
    identifiers: list[Identifier]
    notes: list[Note]
    uri: str


class RecordView(Record, total=False):
    """A record as it is shown, with what the system keeps about it."""

    id: Required[int]
    modified: str
    source_credits: list[dict[str, str]]  # only if an import of theirs has a credit
    record_number: str  # this and the rest are for staff
    revision: int
    history: JsonObject


class Summary(TypedDict):
    """The fields that tell a person from their namesakes."""

    id: int
    name: str
    dynasty: str | None
    country: str | None
    birth: Date
    death: Date
    native_place: NativePlace
    alternate_names: list[JsonObject]  # each has a name, and a type that may be null
    identifiers: list[Identifier]


def without_fields(record: Record, fields: Container[str]) -> Record:
    """A shallow copy that lacks these fields."""
    return as_record({field: value for field, value in record.items() if field not in fields})


def untyped(record: Record) -> JsonObject:
    """The same object, for code that treats all fields alike and so has their names as data."""
    return cast(JsonObject, record)


def as_record(data: JsonObject) -> Record:
    """The same object, where the caller knows that it has a record's shape. Nothing is checked."""
    return cast(Record, data)
