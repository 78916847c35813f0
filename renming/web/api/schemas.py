"""The shapes of the API's answers."""

from typing import Any

from marshmallow import Schema, fields

from renming.indexer.names.ranking import How
from renming.service.records.schema import (
    DateSchema,
    IdentifierSchema,
    NativePlaceSchema,
    RecordSchema,
)
from renming.service.search.parts import Kind
from renming.service.search.question import FactFit
from renming.service.search.request import FACETS


def always(description: str = "", *, nullable: bool = False) -> dict[str, Any]:
    """The options of a field that every answer has."""
    metadata = {"description": description} if description else {}
    return {"required": True, "allow_none": nullable, "metadata": metadata}


class AnswerSchema(Schema):
    """An answer that has room for `ignored`. A record has none, since it may be sent back."""

    ignored = fields.List(
        fields.String(), metadata={"description": "Unknown query parameters, if there were any."}
    )


def list_of(key: str, entry: type[Schema], name: str = "") -> type[Schema]:
    """An answer that is one list under one key."""
    listed = {key: fields.List(fields.Nested(entry), **always())}
    return AnswerSchema.from_dict(dict(listed), name=f"{name or key.title()}ListSchema")


class DifferenceSchema(Schema):
    field = fields.String(**always())
    before = fields.Raw(
        **always("Of a list, only the entries that the other lacks.", nullable=True)
    )
    after = fields.Raw(**always(nullable=True))


class ErrorSchema(Schema):
    code = fields.Integer(**always("The HTTP status."))
    status = fields.String(**always("Its name."))
    message = fields.String(**always("The cause, fit to show."))
    errors = fields.Dict(
        fields.String(),
        fields.List(fields.String()),
        metadata={"description": "For bad input, the messages by field path."},
    )
    candidates = fields.List(
        fields.Dict(), metadata={"description": "For a likely duplicate, as /api/duplicates gives."}
    )
    differences = fields.List(
        fields.Nested(DifferenceSchema),
        metadata={"description": "For a stale write: `before` is stored, `after` was sent."},
    )
    revision = fields.Integer(metadata={"description": "For a stale write, the current one."})
    into = fields.Integer(metadata={"description": "For a merged record, the survivor."})


class HealthSchema(Schema):
    status = fields.String(
        **always("ok, or degraded while a replica is missing or a fault is named. Worse is a 503.")
    )
    backup = fields.String(metadata={"description": "Present, as overdue, only while one is."})
    home = fields.String(metadata={"description": "Present, as full, only while its disk is."})
    request_counter = fields.String(
        metadata={"description": "Present, as unshared, only while each worker counts alone."}
    )


class CreditSchema(Schema):
    name = fields.String(**always("Of the source."))
    credit = fields.String(metadata={"description": "Who made it, and which release it was."})
    terms = fields.String(metadata={"description": "Left out if they are not known."})
    address = fields.String(metadata={"description": "Of the source's own page."})


class PersonSchema(RecordSchema):
    id = fields.Integer(**always())
    modified = fields.String(**always("When the record last changed, in UTC."))
    source_credits = fields.List(
        fields.Nested(CreditSchema), metadata={"description": "Only if any source is credited."}
    )
    record_number = fields.String(metadata={"description": "Shown to staff only."})
    revision = fields.Integer(metadata={"description": "Shown to staff only."})
    history = fields.Dict(metadata={"description": "`created` and `updates`. Shown to staff only."})


class MatchSchema(Schema):
    name = fields.String(**always("The name that matched."))
    form = fields.String(
        **always(
            "heading, forename, surname, alternate, surname_and_alternate or words; for a"
            " conventional name, shipped_table (which is model-written) or own_table."
        )
    )
    type = fields.String(**always("The type of the alternate name.", nullable=True))
    how = fields.Enum(How, by_value=fields.String, **always())
    near_miss = fields.Boolean(**always("Close to the query, but not a true match."))


class TypedNameSchema(Schema):
    type = fields.String(**always(nullable=True))
    name = fields.String(**always())


class SummarySchema(Schema):
    id = fields.Integer(**always())
    name = fields.String(**always())
    dynasty = fields.String(**always(nullable=True))
    country = fields.String(**always(nullable=True))
    birth = fields.Nested(DateSchema, **always())
    death = fields.Nested(DateSchema, **always())
    native_place = fields.Nested(NativePlaceSchema, **always())
    alternate_names = fields.List(fields.Nested(TypedNameSchema), **always())
    identifiers = fields.List(fields.Nested(IdentifierSchema), **always())


class FactSchema(Schema):
    text = fields.String(**always("As it was typed."))
    kind = fields.Enum(Kind, by_value=fields.String, **always())
    fit = fields.Enum(FactFit, by_value=fields.String, **always("What this record says to it."))


class PartSchema(Schema):
    text = fields.String(**always("As it was typed."))
    kind = fields.Enum(Kind, by_value=fields.String, **always())
    value = fields.String(
        **always("As it was read: a dynasty's code, a degree's name, or years as 1037/1101.")
    )
    without = fields.String(**always("The query without this part."))


class HitSchema(SummarySchema):
    pinyin = fields.String(**always("Of the heading, read by rule.", nullable=True))
    known_as = fields.String(**always("A name that may be better known.", nullable=True))
    known_in_english = fields.String(**always("Their usual name in English.", nullable=True))
    facts = fields.List(fields.Nested(FactSchema), **always("Those beside the name in the query."))
    match = fields.Nested(MatchSchema, **always("Null when no name was asked for.", nullable=True))


class FacetValueSchema(Schema):
    value = fields.String(**always("What to send to choose it."))
    label = fields.String(**always())
    count = fields.Integer(**always())
    chosen = fields.Boolean(**always())


FacetsSchema = Schema.from_dict(
    {facet: fields.List(fields.Nested(FacetValueSchema), **always()) for facet in FACETS},
    name="FacetsSchema",
)


class SuggestionSchema(HitSchema):
    lifespan = fields.String(**always("Their years as a page words them, by Accept-Language."))


class SuggestionsSchema(AnswerSchema):
    hits = fields.List(fields.Nested(SuggestionSchema), **always("Best first."))


class ResultsSchema(AnswerSchema):
    hits = fields.List(fields.Nested(HitSchema), **always("Best first."))
    total = fields.Integer(**always("True matches; up to ten near misses if there is none."))
    near_misses_only = fields.Boolean(**always())
    understood = fields.List(fields.Nested(PartSchema), **always("The parts of the query."))
    facets = fields.Nested(FacetsSchema, **always())
    ignored = fields.List(fields.String(), **always("The query parameters that it did not know."))
    next_cursor = fields.String(**always("Null on the last page.", nullable=True))
