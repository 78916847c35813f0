"""One person's record."""

from flask import Response, jsonify, request

from renming.service.records.person import Person
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import PersonSchema
from renming.web.context import catalogue

blueprint = ApiBlueprint("persons_api", __name__, url_prefix="/api/persons", description="Records")

_ETAG = {"ETag": {"description": "The record's revision.", "schema": {"type": "string"}}}


@blueprint.get("/<serial:id>")
@blueprint.response(200, PersonSchema, headers=_ETAG)
@blueprint.alt_response(304, description="If-None-Match names the current revision.")
@blueprint.alt_response(404, "NOT_FOUND")
def read(id: int) -> Response:
    """Read a person's record"""
    response = person_response(catalogue.records.get(id))
    response.make_conditional(request)
    return response


def person_response(person: Person) -> Response:
    response = jsonify(person.public_view())
    response.set_etag(str(person.revision))
    response.cache_control.no_cache = True
    return response
