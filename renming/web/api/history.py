"""A record's revisions."""

from typing import Any

from flask import Response, jsonify
from marshmallow import Schema, fields, validate

from renming.service.access import Permission
from renming.service.records.person import summary
from renming.service.records.schema import RecordSchema, serial
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.persons import ETAG, person_response
from renming.web.api.requests import IF_MATCH, given_revision, loaded_body
from renming.web.api.schemas import (
    AnswerSchema,
    DifferenceSchema,
    PersonSchema,
    SummarySchema,
    always,
    list_of,
)
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("history_api", __name__, url_prefix="/api", description="History")


class RevisionSchema(Schema):
    revision = fields.Integer(**always())
    action = fields.String(**always("Null once the entry is purged.", nullable=True))
    by = fields.String(**always(nullable=True))
    at = fields.String(**always(nullable=True))
    other = fields.Integer(
        **always(
            "The other person of a merge, the revision restored, or the import.", nullable=True
        )
    )
    file = fields.String(**always("Of the import that enriched it.", nullable=True))


class RestoreSchema(Schema):
    revision = serial(metadata={"description": "Leave it out to bring back a deleted record."})


class DeletedPageSchema(Schema):
    offset = fields.Integer(load_default=0, validate=validate.Range(0, 9900))


class PurgeSchema(Schema):
    before = fields.Date(required=True, metadata={"description": "Entries of this day stay."})
    by = fields.String(metadata={"description": "Only this login's entries."})


class PurgedSchema(AnswerSchema):
    purged = fields.Integer(**always())


@blueprint.get("/persons/<serial:id>/revisions")
@blueprint.response(200, list_of("revisions", RevisionSchema))
@blueprint.refusals(401, 403, 404)
def revisions(id: int) -> Response:
    """List a record's revisions, the newest first"""
    return jsonify(revisions=list(map(vars, catalogue.history.revisions(identity, id))))


@blueprint.get("/persons/<serial:id>/revisions/<serial:revision>")
@blueprint.response(200, RecordSchema)
@blueprint.refusals(401, 403, 404)
def revision(id: int, revision: int) -> Response:
    """Read one revision"""
    return jsonify(catalogue.history.record_at(identity, id, revision))


@blueprint.get("/persons/<serial:id>/revisions/<serial:before>/differences/<serial:after>")
@blueprint.response(200, list_of("differences", DifferenceSchema))
@blueprint.refusals(401, 403, 404)
def compare(id: int, before: int, after: int) -> Response:
    """Compare two revisions"""
    differences = catalogue.history.compare(identity, id, before, after)
    return jsonify(differences=list(map(vars, differences)))


@blueprint.post("/persons/<serial:id>/restore")
@blueprint.body(RestoreSchema, parameters=[IF_MATCH])
@blueprint.response(200, PersonSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 412, 422)
def restore(id: int) -> Response:
    """Restore a revision, or a deleted record"""
    identity.require(Permission.CATALOGUE)
    wanted = loaded_body(RestoreSchema()).get("revision")
    return person_response(catalogue.history.restore(identity, id, wanted, given_revision(id)))


@blueprint.get("/deleted")
@blueprint.query(DeletedPageSchema)
@blueprint.response(200, list_of("deleted", SummarySchema))
@blueprint.refusals(401, 403)
def deleted(page: dict[str, Any]) -> Response:
    """List a hundred deleted people, the latest first"""
    people = catalogue.history.deleted(identity, **page)
    return jsonify(deleted=[summary(person.id, person.record) for person in people])


@blueprint.post("/history/purge")
@blueprint.body(PurgeSchema)
@blueprint.response(200, PurgedSchema)
@blueprint.refusals(401, 403, 422)
def purge() -> Response:
    """Forget who made the updates before a day, and when"""
    identity.require(Permission.ADMINISTER)
    return jsonify(purged=catalogue.history.purge(identity, **loaded_body(PurgeSchema())))
