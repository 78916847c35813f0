"""Which people of a list are in the catalogue."""

import json
from typing import IO, Any

from flask import Response, jsonify, request
from marshmallow import Schema, ValidationError, fields, pre_load, validate, validates_schema

from renming.service.comparisons import Outcome
from renming.service.exchange.rows import Column
from renming.service.exchange.tables import mappings
from renming.service.linking.pasting import MOST_ROWS
from renming.service.linking.service import LinkedRow
from renming.web import downloads
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.requests import loaded_body, text_body
from renming.web.api.schemas import AnswerSchema, SummarySchema, always
from renming.web.context import catalogue

blueprint = ApiBlueprint("linking_api", __name__, url_prefix="/api/link", description="Linking")

_TEXT = ("text/plain", "text/csv", "text/tab-separated-values")


class ListSchema(Schema):
    text = fields.String(metadata={"description": "Names a line each, or a table as CSV or TSV."})
    rows = fields.List(
        fields.Raw(), metadata={"description": "Or else names, lists of cells, or objects."}
    )
    mapping = fields.Dict(
        fields.String(),
        fields.String(allow_none=True),
        load_default=dict,
        metadata={"description": 'By header, or letter as (A): its field, or "" to leave it out.'},
    )
    choices = fields.Dict(
        fields.Integer(),
        fields.Integer(allow_none=True),
        load_default=dict,
        metadata={"description": "By line: the candidate chosen, or null for none of them."},
    )

    @pre_load
    def _take_bare_rows(self, data: Any, **_: Any) -> Any:
        return {"rows": data} if isinstance(data, list) else data

    @validates_schema
    def _has_one_list(self, data: dict[str, Any], **_: Any) -> None:
        if ("text" in data) == ("rows" in data):
            raise ValidationError("Send either text or rows.", "text")


class _Pairs(fields.List[Any]):
    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        try:
            return mappings.from_pairs(list(map(str, value)))
        except ValueError as error:
            raise ValidationError(str(error)) from None


class LinkParameters(Schema):
    map = _Pairs(
        fields.String(),
        metadata={"description": "HEADER=FIELD, for a body that is text. Repeat for several."},
    )
    format = fields.String(load_default="json", validate=validate.OneOf(("json", "csv", "xlsx")))
    details = fields.Boolean(
        load_default=False,
        metadata={"description": "In CSV or xlsx, add each match's dates, native place and 字."},
    )


class ListMatchSchema(SummarySchema):
    probability = fields.Float(**always("That the row is this person."))
    reasons_for = fields.List(fields.String(), **always())
    reasons_against = fields.List(fields.String(), **always())


class LinkedRowSchema(Schema):
    line = fields.Integer(**always("From 1, counting any headers."))
    cells = fields.List(fields.String(), **always("As they were sent."))
    verdict = fields.Enum(Outcome, by_value=fields.String, **always())
    reasons = fields.List(fields.String(), **always("Of the best match, or why there is none."))
    candidates = fields.List(fields.Nested(ListMatchSchema), **always("The likeliest first."))


class ListColumnSchema(Schema):
    column = fields.String(**always("As a mapping names it: its header, or else its letter."))
    field = fields.String(
        **always("What it was read as. A note is not weighed; empty is left out.")
    )
    why = fields.String(**always())
    is_guess = fields.Boolean(**always("Only its cells show this."))


class LinkedSchema(AnswerSchema):
    headers = fields.List(fields.String(), **always())
    name_column = fields.String(
        **always("Whose names were linked; of names in two parts, the surnames'.", nullable=True)
    )
    columns = fields.List(fields.Nested(ListColumnSchema), **always("How each was read."))
    share_held = fields.Float(**always("Of the list, as estimated from the list itself."))
    remarks = fields.List(fields.String(), **always("On how the list was read."))
    rows = fields.List(fields.Nested(LinkedRowSchema), **always())


@blueprint.post("")
@blueprint.query(LinkParameters)
@blueprint.body(ListSchema, description=f"{MOST_ROWS} rows at most. Text may be sent as the body.")
@blueprint.response(200, LinkedSchema)
@blueprint.refusals(422)
def link(parameters: dict[str, Any]) -> Response:
    """Match a list of names or rows to the catalogue"""
    is_text = request.mimetype in _TEXT
    sent: dict[str, Any] = {"text": text_body()} if is_text else loaded_body(ListSchema())
    text = sent["text"] if "text" in sent else _as_text(sent["rows"])
    choices = sent.get("choices", {})
    mapped = {header: field or "" for header, field in sent.get("mapping", {}).items()}
    mapping = parameters.get("map", {}) | mapped

    def write(file: IO[bytes]) -> None:
        with catalogue.linking.link_pasted(text, mapping) as linked:
            linked.write(file, parameters["format"], choices, details=parameters["details"])

    if parameters["format"] != "json":
        response = downloads.sent("matches", parameters["format"], write, is_slow_to_start=True)
        return downloads.with_terms(response)
    with downloads.queue().turn(), catalogue.linking.link_pasted(text, mapping) as linked:
        return jsonify(
            headers=linked.headers,
            name_column=linked.name_column.name if linked.name_column else None,
            columns=list(map(_column, linked.columns)),
            share_held=round(linked.share_held, 4),
            remarks=[each.first.text for each in linked.remarks],
            rows=list(map(_as_json, linked.rows(choices))),
        )


def _as_text(rows: list[Any]) -> str:
    if all(isinstance(each, list) for each in rows):
        return json.dumps(rows)
    return json.dumps([each if isinstance(each, dict) else {"name": each} for each in rows])


def _column(read: Column) -> dict[str, Any]:
    return {"column": read.name, "field": read.field, "why": read.why, "is_guess": read.is_guess}


def _as_json(row: LinkedRow) -> dict[str, Any]:
    return {
        "line": row.line,
        "cells": row.cells,
        "verdict": row.matches.outcome,
        "reasons": row.reasons,
        "candidates": [each.as_json() for each in row.matches.candidates],
    }
