"""The shape of a record, the longest text that each field takes, and the kinds of field."""

import re
from collections.abc import Mapping
from typing import Any

import marshmallow
from marshmallow import ValidationError, fields, validate

from renming.indexer import edtf
from renming.indexer.characters import clean
from renming.indexer.filing import pinyin
from renming.indexer.names.forms import names_of
from renming.indexer.places.points import normal_point
from renming.indexer.splitting import split_name
from renming.message import Message, message_of
from renming.record import JsonObject, as_record

LARGEST_ID = 2**53 - 1  # the largest integer that every JSON reader keeps exact
MOST_ENTRIES = 500

# Characters that cannot be written to XML, MARC or a spreadsheet. Tabs and line ends are allowed.
WEB_ADDRESS = re.compile(r"https?://[^\s/?#\\][^\s\\]*", re.IGNORECASE)
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

NAME, CODE, SHORT, TITLE, ADDRESS, PROSE = 200, 100, 400, 1000, 2000, 50_000

# The fields that may cite a source. In a list, each entry has its own.
CITING_GROUPS = (
    "alternate_names",
    "native_place",
    "biographies",
    "education",
    "positions",
    "works",
    "relations",
    "notes",
)


class Schema(marshmallow.Schema):
    """Treats a null as an absent key, which is how most programs that write JSON mean it."""

    @marshmallow.pre_load
    def drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping) or None not in data.values():
            return data
        return {key: value for key, value in data.items() if value is not None}

    @marshmallow.post_load
    def _finish(self, loaded: dict[str, Any], **_: Any) -> dict[str, Any]:
        return self.finish(loaded)

    def finish(self, loaded: dict[str, Any]) -> dict[str, Any]:
        """The last step of loading. Override this, since `quick_loader` runs no other hook."""
        return loaded


class AtMost(validate.Length):
    def __init__(self, longest: int) -> None:
        super().__init__(max=longest)

    def _format_error(self, value: Any, message: str) -> str:
        return Message("Longer than {most} characters.", most=self.max)


class Text(fields.String):
    """Trimmed text of at most `longest` characters. If required, it may not be empty."""

    def __init__(self, longest: int, **options: Any) -> None:
        super().__init__(validate=AtMost(longest), **options)
        self.longest = longest

    def make_error(self, key: str, **kwargs: Any) -> ValidationError:
        if key == "required":
            return ValidationError(Message("Required."))
        return super().make_error(key, **kwargs)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        if type(value) is int:  # a year, a page or an identifier
            value = str(value)
        text = super()._deserialize(value, *args, **kwargs).strip()
        if found := UNWRITABLE.search(text):
            raise ValidationError(
                Message(
                    "Character {at} is a control character or not valid Unicode (U+{point}).",
                    at=found.start() + 1,
                    point=format(ord(found[0]), "04X"),
                )
            )
        if self.required and not text:
            raise self.make_error("required")
        return text


class WesternDate(Text):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, *args, **kwargs)
        try:
            return edtf.normalise(text) if text else text
        except ValueError as error:
            raise ValidationError(message_of(error)) from None


class Coordinates(Text):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, *args, **kwargs)
        try:
            return normal_point(text) if text else text
        except ValueError as error:
            raise ValidationError(message_of(error)) from None


class Repeated(fields.List[Any]):
    """A list that is refused for its length before its entries are read."""

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> list[Any]:
        if isinstance(value, list) and len(value) > MOST_ENTRIES:
            raise ValidationError(Message("More than {most} entries.", most=MOST_ENTRIES))
        return super()._deserialize(value, *args, **kwargs)


def serial(**options: Any) -> fields.Integer:
    return fields.Integer(strict=True, validate=validate.Range(1, LARGEST_ID), **options)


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
    point = Coordinates(CODE, metadata={"description": "latitude,longitude in decimal degrees."})
    reference = fields.Nested(ReferenceSchema)


class BiographySchema(Schema):
    content = Text(PROSE, required=True)
    reference = fields.Nested(ReferenceSchema)


class EducationSchema(Schema):
    period = Text(SHORT)
    degree = Text(SHORT)
    remarks = Text(TITLE)
    reference = fields.Nested(ReferenceSchema)


class PositionSchema(Schema):
    title = Text(TITLE, required=True)
    tenure = Text(TITLE)
    reference = fields.Nested(ReferenceSchema)


class WorkSchema(Schema):
    title = Text(TITLE, required=True)
    version = Text(TITLE)
    reference = fields.Nested(ReferenceSchema)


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


class TieFactsSchema(Schema):
    relation = Text(CODE, metadata={"description": "What the other is to the person."})
    inverse = Text(CODE, metadata={"description": "What the person is to the other."})
    years = Text(SHORT)
    note = Text(PROSE)
    reference = fields.Nested(ReferenceSchema)


class IdentifierSchema(Schema):
    scheme = Text(CODE, required=True)
    value = Text(SHORT, required=True)

    def finish(self, loaded: dict[str, Any]) -> dict[str, Any]:
        return loaded | {"scheme": loaded["scheme"].lower()}


class NoteSchema(Schema):
    label = Text(SHORT)
    text = Text(PROSE, required=True)
    public = fields.Boolean(metadata={"description": "Otherwise it is shown to staff only."})
    reference = fields.Nested(ReferenceSchema)

    def finish(self, loaded: dict[str, Any]) -> dict[str, Any]:
        return loaded | {"public": loaded.get("public", False)}


class RecordSchema(Schema):
    name = Text(2 * NAME + 2, metadata={"description": "May stand for surname and forename."})
    surname = Text(NAME)
    forename = Text(NAME)
    reading = Text(SHORT, metadata={"description": "In pinyin, where the usual reading is wrong."})
    dynasty = Text(CODE)
    country = Text(CODE)
    gender = Text(CODE)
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
    notes = Repeated(fields.Nested(NoteSchema))
    uri = Text(ADDRESS, metadata={"description": "Shown to staff only."})

    def finish(self, record: JsonObject) -> JsonObject:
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
        if not is_made_of(name, surname, forename):
            raise ValidationError(
                Message(
                    "“{name}” is not the surname “{surname}” with the forename “{forename}”.",
                    name=name,
                    surname=surname,
                    forename=forename,
                ),
                "name",
            )
        heading = {"name": name, "surname": surname, "forename": forename}
        if record.get("reading"):
            record["reading"] = _in_standard_pinyin(heading, record["reading"])
        return heading | record


def _in_standard_pinyin(heading: JsonObject, reading: str) -> str:
    names = names_of(as_record(heading | {"reading": reading}))
    if not (names.said and (written := pinyin(names))):
        unfit = Message(
            "“{reading}” is not pinyin with a syllable for each character of {name}.",
            reading=reading,
            name=heading["name"],
        )
        raise ValidationError(unfit, "reading")
    return written


def name_in(data: Mapping[str, Any]) -> str:
    """The whole name of a record that has not been loaded, and may have only its parts."""
    return data.get("name") or whole_name(data.get("surname", ""), data.get("forename", ""))


def is_made_of(name: str, surname: str, forename: str) -> bool:
    """Whether the parts make up the name, in either order."""
    return clean(name) in (clean(surname + forename), clean(forename + surname))


def whole_name(surname: str, forename: str) -> str:
    """曾國藩, but Shen, Congwen."""
    romanised = surname and forename and all(part[0] < "\u2e80" for part in (surname, forename))
    return f"{surname}, {forename}" if romanised and surname[0].isalpha() else surname + forename
