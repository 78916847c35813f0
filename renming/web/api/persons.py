"""One person's record: reading, creating, replacing and deleting it."""

from collections.abc import Sequence
from typing import Any

from flask import Response, jsonify, request, url_for
from marshmallow import Schema, fields

from renming.record import RecordView
from renming.service.access import Permission
from renming.service.credits import credited
from renming.service.records.credits import Credit
from renming.service.records.person import Person
from renming.service.records.schema import RecordSchema
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.requests import IF_MATCH, etag, json_body, required_revision
from renming.web.api.schemas import PersonSchema
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("persons_api", __name__, url_prefix="/api/persons", description="Records")

ETAG = {"ETag": {"description": "The record's revision.", "schema": {"type": "string"}}}
IDEMPOTENCY_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "Any unique text. The same request sent again gets the same record.",
    "schema": {"type": "string"},
}


class ConfirmSchema(Schema):
    confirm = fields.Boolean(
        load_default=False, metadata={"description": "Save even a likely duplicate."}
    )


@blueprint.get("/<serial:id>")
@blueprint.response(200, PersonSchema, headers=ETAG)
@blueprint.alt_response(301, description="Merged; Location has the survivor.")
@blueprint.alt_response(304, description="If-None-Match names the current revision.")
@blueprint.refusals(404, 410)
def read(id: int) -> Response:
    """Read a person's record"""
    person = catalogue.records.get(id)
    response = person_response(person, catalogue.credits.recent().of_person(person))
    response.make_conditional(request)
    return response


@blueprint.post("")
@blueprint.query(ConfirmSchema)
@blueprint.body(RecordSchema, parameters=[IDEMPOTENCY_KEY])
@blueprint.response(201, PersonSchema, headers=ETAG)
@blueprint.refusals(401, 403, 409, 422)
def create(options: dict[str, Any]) -> Response:
    """Enter a person. A likely duplicate gets 409 and `candidates`."""
    identity.require(Permission.CATALOGUE)
    key = request.headers.get("Idempotency-Key", "")
    person = catalogue.editing.create(identity, json_body(), request_key=key, **options)
    response = person_response(person)
    response.status_code, response.location = 201, url_for(".read", id=person.id)
    return response


@blueprint.put("/<serial:id>")
@blueprint.query(ConfirmSchema)
@blueprint.body(RecordSchema, parameters=[IF_MATCH])
@blueprint.response(200, PersonSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409, 410, 412, 422, 428)
def replace(options: dict[str, Any], id: int) -> Response:
    """Replace a record. A stale revision gets 412 and `differences`."""
    identity.require(Permission.CATALOGUE)
    revision = required_revision(id)
    return person_response(catalogue.editing.update(identity, id, json_body(), revision, **options))


@blueprint.delete("/<serial:id>")
@blueprint.doc(parameters=[IF_MATCH])
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 410, 412, 428)
def delete(id: int) -> Response:
    """Delete a record. It can be restored."""
    identity.require(Permission.CATALOGUE)
    catalogue.editing.delete(identity, id, required_revision(id))
    return Response(status=204)


def view_for_caller(person: Person, credits: Sequence[Credit]) -> RecordView:
    is_staff = identity.may(Permission.CATALOGUE)
    return credited(person.staff_view() if is_staff else person.public_view(), credits)


def person_response(person: Person, credits: Sequence[Credit] = ()) -> Response:
    response = jsonify(view_for_caller(person, credits))
    response.set_etag(etag(person.id, person.revision, response.data))
    response.cache_control.no_cache = True
    return response
