"""Merging two records, and undoing that."""

from flask import Response
from marshmallow import Schema, fields, validate

from renming.service.access import Permission
from renming.service.merging.combining import SINGLE_FIELDS
from renming.service.records.schema import serial
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.persons import ETAG, person_response
from renming.web.api.requests import IF_MATCH, given_revision, loaded_body
from renming.web.api.schemas import PersonSchema
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("merging_api", __name__, url_prefix="/api/persons", description="Merging")


class MergeSchema(Schema):
    into = serial(required=True, metadata={"description": "The record that survives."})
    prefer = fields.List(
        fields.String(validate=validate.OneOf(SINGLE_FIELDS)),
        metadata={"description": "Fields in which this record wins over the survivor."},
    )


@blueprint.post("/<serial:id>/merge")
@blueprint.body(MergeSchema, parameters=[IF_MATCH])
@blueprint.response(200, PersonSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409, 410, 412, 422)
def merge(id: int) -> Response:
    """Merge this record into another, and get the survivor. It is safe to repeat."""
    identity.require(Permission.CATALOGUE)
    choices = loaded_body(MergeSchema())
    return person_response(
        catalogue.merging.merge(identity, id, revision=given_revision(id), **choices)
    )


@blueprint.post("/<serial:id>/unmerge")
@blueprint.response(200, PersonSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409)
def unmerge(id: int) -> Response:
    """Undo this record's merge into another, and get it back"""
    return person_response(catalogue.merging.undo(identity, id))
