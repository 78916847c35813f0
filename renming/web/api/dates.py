"""Date conversion."""

from typing import Any

from flask import Response, jsonify
from marshmallow import EXCLUDE, Schema, fields

from renming.indexer.dates import Outcome
from renming.record import as_record
from renming.service.records.schema import CODE, SHORT, Text
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import AnswerSchema, always
from renming.web.context import catalogue

blueprint = ApiBlueprint("dates_api", __name__, url_prefix="/api/dates", description="Dates")


class DateQuerySchema(Schema):
    class Meta:
        unknown = EXCLUDE

    text = Text(SHORT, required=True, metadata={"description": "A date in either calendar."})
    dynasty = Text(CODE, metadata={"description": "Orders the candidates, and removes none."})
    country = Text(CODE, metadata={"description": "Orders the candidates, and removes none."})


class DatedSchema(Schema):
    western = fields.String(**always("EDTF. Days before 1582-10-15 are Julian."))
    chinese = fields.String(**always("Empty where no reign era is known."))
    era = fields.String(**always(nullable=True))
    dynasty = fields.String(**always("The state whose era it is.", nullable=True))
    first_year = fields.Integer(**always("Null if the date is open, as ../1750 is.", nullable=True))
    last_year = fields.Integer(**always(nullable=True))
    approximate = fields.Boolean(**always())


class ConversionSchema(AnswerSchema):
    outcome = fields.Enum(Outcome, by_value=fields.String, **always())
    candidates = fields.List(fields.Nested(DatedSchema), **always("The likeliest first."))
    reason = fields.String(**always("Why there is no candidate.", nullable=True))
    tenure = fields.List(
        fields.List(fields.Integer()), **always("The text read as terms of office, in years.")
    )


@blueprint.get("")
@blueprint.query(DateQuerySchema)
@blueprint.response(200, ConversionSchema)
def convert(query: dict[str, Any]) -> Response:
    """Convert a reign date to a Western one, or the other way round"""
    return jsonify(catalogue.dates.describe(query.pop("text"), as_record(query)))
