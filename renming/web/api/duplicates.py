"""The duplicate check and the review queue."""

from typing import Any

from flask import Response, jsonify
from marshmallow import Schema, fields, validate

from renming.service.comparisons import Verdict
from renming.service.duplicates.review import LARGEST_PAGE
from renming.service.records.person import summary
from renming.service.records.schema import LARGEST_ID, RecordSchema
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.requests import json_body
from renming.web.api.schemas import AnswerSchema, SummarySchema, always
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("duplicates_api", __name__, url_prefix="/api", description="Duplicates")


class CandidateSchema(SummarySchema):
    verdict = fields.Enum(Verdict, by_value=fields.String, **always())
    reasons = fields.List(fields.String(), **always("Those for, then those against."))
    reasons_for = fields.List(fields.String(), **always())
    reasons_against = fields.List(fields.String(), **always())


class CandidatesSchema(AnswerSchema):
    candidates = fields.List(fields.Nested(CandidateSchema), **always("Best first."))


class PairSchema(Schema):
    first = fields.Nested(SummarySchema, **always())
    second = fields.Nested(CandidateSchema, **always())


class QueueSchema(AnswerSchema):
    total = fields.Integer(**always())
    pairs = fields.List(fields.Nested(PairSchema), **always("The strongest first."))


class DismissalSchema(Schema):
    first = fields.Nested(SummarySchema, **always())
    second = fields.Nested(SummarySchema, **always())
    by = fields.String(**always())
    at = fields.String(**always())


class DismissalsSchema(AnswerSchema):
    total = fields.Integer(**always())
    pairs = fields.List(fields.Nested(DismissalSchema), **always("The latest first."))


class RefreshedSchema(AnswerSchema):
    checked = fields.Integer(**always("Records that were new or changed."))
    waiting = fields.Integer(**always("Such records that there was no time for."))


class CheckParameters(Schema):
    exclude_id = fields.Integer(
        data_key="exclude",
        load_default=None,
        validate=validate.Range(1, LARGEST_ID),
        metadata={"description": "The person being edited."},
    )


class QueueParameters(Schema):
    page = fields.Integer(load_default=1, validate=validate.Range(1))
    size = fields.Integer(load_default=20, validate=validate.Range(1, LARGEST_PAGE))


_DRAFT = {"required": True, "content": {"application/json": {"schema": RecordSchema}}}


@blueprint.post("/duplicates")
@blueprint.query(CheckParameters)
@blueprint.doc(requestBody=_DRAFT)
@blueprint.response(200, CandidatesSchema)
def check(parameters: dict[str, Any]) -> Response:
    """Find who a partial record may be

    Parts that are not valid are ignored, so it can be sent while it is being typed.
    """
    found = catalogue.duplicates.check(identity, json_body(), parameters["exclude_id"])
    return jsonify(candidates=[each.as_json() for each in found])


@blueprint.get("/review")
@blueprint.query(QueueParameters)
@blueprint.response(200, QueueSchema)
def queue(parameters: dict[str, int]) -> Response:
    """List the likely duplicates already in the catalogue"""
    size = parameters["size"]
    total, pairs = catalogue.review.pairs(identity, (parameters["page"] - 1) * size, size)
    listed = [{"first": pair.first, "second": pair.second.as_json()} for pair in pairs]
    return jsonify(total=total, pairs=listed)


@blueprint.post("/review/refresh")
@blueprint.response(200, RefreshedSchema)
def refresh() -> Response:
    """Check new and changed records now, for a few seconds at most"""
    return jsonify(vars(catalogue.review.refresh_now(identity)))


@blueprint.get("/review/dismissals")
@blueprint.query(QueueParameters)
@blueprint.response(200, DismissalsSchema)
def dismissals(parameters: dict[str, int]) -> Response:
    """List the pairs that are marked as two people"""
    size = parameters["size"]
    total, found = catalogue.review.dismissed(identity, (parameters["page"] - 1) * size, size)
    listed = [
        {
            "first": summary(e.first.id, e.first.record),
            "second": summary(e.second.id, e.second.record),
        }
        | vars(e.stamp)
        for e in found
    ]
    return jsonify(total=total, pairs=listed)


@blueprint.put("/review/dismissals/<serial:id>/<serial:other>")
@blueprint.response(204)
@blueprint.alt_response(404, "NOT_FOUND")
def dismiss(id: int, other: int) -> Response:
    """Record that two records are not the same person"""
    catalogue.review.dismiss(identity, id, other)
    return Response(status=204)


@blueprint.delete("/review/dismissals/<serial:id>/<serial:other>")
@blueprint.response(204)
@blueprint.alt_response(404, "NOT_FOUND")
def undismiss(id: int, other: int) -> Response:
    """Take that back"""
    catalogue.review.undismiss(identity, id, other)
    return Response(status=204)
