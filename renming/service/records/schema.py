"""The shape of a record, and the longest text that each field takes."""

from typing import Any

from marshmallow import ValidationError, fields

from renming.indexer.characters import clean
from renming.indexer.splitting import split_name
from renming.message import Message
from renming.service.records.fields import Repeated, Schema, Text, WesternDate, serial
from renming.service.records.person import Record

NAME, CODE, SHORT, TITLE, ADDRESS, PROSE = 200, 100, 400, 1000, 2000, 50_000

# The groups whose entries may cite a source.
CITING_GROUPS = ("alternate_names", "biographies", "positions", "relations")


class ReferenceSchema(Schema):
    title = Text(TITLE)
    number = Text(SHORT)
    volume = Text(SHORT)
    pages = Text(SHORT)
    url = Text(ADDRESS)
    citation = Text(PROSE, metadata={"description": "Built from the other parts on saving."})


class AlternateNameSchema(Schema):
    type = Text(CODE)
    name = Text(NAME, required=True)
    reference = fields.Nested(ReferenceSchema)


class DateSchema(Schema):
    chinese = Text(SHORT)
    western = WesternDate(NAME, metadata={"description": "EDTF; Julian before 1582-10-15."})


class NativePlaceSchema(Schema):
    original = Text(SHORT)
    modern = Text(SHORT)


class BiographySchema(Schema):
    content = Text(PROSE, required=True)
    reference = fields.Nested(ReferenceSchema)


class EducationSchema(Schema):
    period = Text(SHORT)
    degree = Text(SHORT)
    remarks = Text(TITLE)


class PositionSchema(Schema):
    title = Text(TITLE, required=True)
    tenure = Text(TITLE)
    reference = fields.Nested(ReferenceSchema)


class WorkSchema(Schema):
    title = Text(TITLE, required=True)
    version = Text(TITLE)


class MediaSchema(Schema):
    path = Text(ADDRESS)
    name = Text(SHORT)
    type = Text(CODE)
    citation = Text(PROSE, metadata={"description": "Built from the other parts on saving."})


class RelationSchema(Schema):
    name = Text(NAME, required=True)
    relation = Text(CODE, metadata={"description": "What that person is to this one."})
    person_id = serial()
    reference = fields.Nested(ReferenceSchema)


class IdentifierSchema(Schema):
    scheme = Text(CODE, required=True)
    value = Text(SHORT, required=True)

    def finish(self, loaded: dict[str, Any]) -> dict[str, Any]:
        return loaded | {"scheme": loaded["scheme"].lower()}


class RecordSchema(Schema):
    name = Text(2 * NAME + 2, metadata={"description": "May stand for surname and forename."})
    surname = Text(NAME)
    forename = Text(NAME)
    dynasty = Text(CODE)
    country = Text(CODE)
    sources = Repeated(Text(CODE, required=True))
    alternate_names = Repeated(fields.Nested(AlternateNameSchema))
    birth = fields.Nested(DateSchema)
    death = fields.Nested(DateSchema)
    native_place = fields.Nested(NativePlaceSchema)
    biographies = Repeated(fields.Nested(BiographySchema))
    education = Repeated(fields.Nested(EducationSchema))
    specialties = Repeated(Text(TITLE, required=True))
    positions = Repeated(fields.Nested(PositionSchema))
    works = Repeated(fields.Nested(WorkSchema))
    media = Repeated(fields.Nested(MediaSchema))
    relations = Repeated(fields.Nested(RelationSchema))
    identifiers = Repeated(fields.Nested(IdentifierSchema))
    uri = Text(ADDRESS, metadata={"description": "Shown to staff only."})

    def finish(self, record: Record) -> Record:
        """Completes the name from its parts, or the parts from the name."""
        name, surname, forename = (record.pop(key, "") for key in ("name", "surname", "forename"))
        if not (name or surname or forename):
            raise ValidationError(Message("A name is required."), "surname")
        if name and not (surname or forename):
            surname, forename = split_name(name)
            if max(len(surname), len(forename)) > NAME:
                raise ValidationError(Message("Longer than {most} characters.", most=NAME), "name")
        elif name and not forename and name.startswith(surname):
            forename = name.removeprefix(surname).strip(" ,，\u3000")
        name = name or whole_name(surname, forename)
        if not clean(name):
            raise ValidationError(
                Message("“{name}” has no character that a name is made of.", name=name), "surname"
            )
        if clean(name) not in (clean(surname + forename), clean(forename + surname)):
            raise ValidationError(
                Message(
                    "“{name}” is not the surname “{surname}” with the forename “{forename}”.",
                    name=name,
                    surname=surname,
                    forename=forename,
                ),
                "name",
            )
        return {"name": name, "surname": surname, "forename": forename} | record


def whole_name(surname: str, forename: str) -> str:
    """曾國藩, but Shen, Congwen."""
    romanised = surname and forename and all(part[0] < "\u2e80" for part in (surname, forename))
    return f"{surname}, {forename}" if romanised and surname[0].isalpha() else surname + forename
