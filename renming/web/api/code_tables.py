"""The code tables."""

from typing import Any

from flask import Response, jsonify, request
from marshmallow import Schema, fields

from renming.service.access import Permission
from renming.service.code_editing.schema import CodeSchema
from renming.service.codes.tables import TABLES
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.requests import json_body
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("code_tables_api", __name__, url_prefix="/api/codes", description="Codes")


class StoredCodeSchema(CodeSchema):
    formerly = fields.List(fields.String(), metadata={"description": "Its earlier values."})


class WhichCodeSchema(Schema):
    # Not in the path, since a title may hold slashes.
    value = fields.String(required=True, metadata={"description": "The code's present value."})


class DeletionSchema(WhichCodeSchema):
    replacement = fields.String(metadata={"description": "The code that its records get instead."})


TablesSchema = Schema.from_dict(
    {table: fields.List(fields.Nested(StoredCodeSchema)) for table in TABLES}, name="TablesSchema"
)


@blueprint.before_request
def _administrators_alone_write() -> None:
    """Refuses others before validation, so that they are not told what is wrong with a write."""
    if request.method in ("POST", "PUT", "DELETE"):
        identity.require(Permission.ADMINISTER)


@blueprint.get("")
@blueprint.response(200, TablesSchema)
def tables() -> Response:
    """Read every table"""
    return jsonify(catalogue.codes.current().to_json())


@blueprint.post("/<table>")
@blueprint.body(CodeSchema)
@blueprint.response(201, StoredCodeSchema)
@blueprint.refusals(401, 403, 404, 422)
def add(table: str) -> tuple[Response, int]:
    """Add a code"""
    return jsonify(catalogue.code_editing.add(identity, table, json_body()).to_json()), 201


@blueprint.put("/<table>")
@blueprint.query(WhichCodeSchema)
@blueprint.body(CodeSchema)
@blueprint.response(200, StoredCodeSchema)
@blueprint.refusals(401, 403, 404, 409, 422)
def change(which: dict[str, Any], table: str) -> Response:
    """Change a code. A new value renames it in every record."""
    code = catalogue.code_editing.change(identity, table, which["value"], json_body())
    return jsonify(code.to_json())


@blueprint.delete("/<table>")
@blueprint.query(DeletionSchema)
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 409, 422)
def delete(which: dict[str, Any], table: str) -> Response:
    """Delete a code. One that is in use needs a replacement."""
    catalogue.code_editing.delete(identity, table, **which)
    return Response(status=204)


@blueprint.post("/<table>/restore")
@blueprint.query(WhichCodeSchema)
@blueprint.response(200, StoredCodeSchema)
@blueprint.refusals(401, 403, 404, 422)
def restore(which: dict[str, Any], table: str) -> Response:
    """Bring back a deleted code, in its table and in the records that had it"""
    return jsonify(catalogue.code_editing.undelete(identity, table, which["value"]).to_json())
