"""Staff accounts and their tokens."""

from typing import Any

from flask import Response, jsonify, url_for
from marshmallow import Schema, fields

from renming.service.access import Permission
from renming.service.staff.account import (
    NewStaffSchema,
    NewTokenSchema,
    StaffChangesSchema,
    require_owner_or_administrator,
)
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.requests import json_body, loaded_body
from renming.web.api.schemas import AnswerSchema, always
from renming.web.auth import identity
from renming.web.auth.current import client_address
from renming.web.context import catalogue

blueprint = ApiBlueprint("staff_api", __name__, url_prefix="/api", description="Staff and tokens")


class StaffEntrySchema(StaffChangesSchema):
    login = fields.String(**always())


class StaffListSchema(AnswerSchema):
    staff = fields.List(fields.Nested(StaffEntrySchema), **always("By login."))


class PasswordSchema(Schema):
    password = fields.String(required=True)


class OwnPasswordSchema(Schema):
    current_password = fields.String(required=True)
    new_password = fields.String(required=True)


class TokenSchema(Schema):
    id = fields.String(**always())
    label = fields.String(**always())
    created = fields.String(**always("ISO 8601, in UTC."))


class IssuedTokenSchema(TokenSchema):
    token = fields.String(**always("The secret. It cannot be read again."))


class TokenListSchema(AnswerSchema):
    tokens = fields.List(fields.Nested(TokenSchema), **always("Oldest first."))


@blueprint.get("/account")
@blueprint.response(200, StaffEntrySchema)
@blueprint.refusals(401)
def account() -> Response:
    """Read your own entry"""
    return jsonify(catalogue.staff.get(identity, identity.login))


@blueprint.put("/account/password")
@blueprint.body(OwnPasswordSchema)
@blueprint.response(204)
@blueprint.refusals(401, 422, 429)
def change_password() -> Response:
    """Change your own password"""
    identity.require(Permission.BROWSE)
    body = loaded_body(OwnPasswordSchema())
    catalogue.staff.sessions.change_password(
        identity, body["current_password"], body["new_password"], client_address()
    )
    return Response(status=204)


@blueprint.get("/staff")
@blueprint.response(200, StaffListSchema)
@blueprint.refusals(401, 403)
def index() -> Response:
    """List the staff"""
    return jsonify(staff=catalogue.staff.all(identity))


@blueprint.post("/staff")
@blueprint.body(NewStaffSchema)
@blueprint.response(201, StaffEntrySchema)
@blueprint.refusals(401, 403, 422)
def add() -> Response:
    """Add an account"""
    identity.require(Permission.ADMINISTER)
    entry = catalogue.staff.add(identity, json_body())
    response = jsonify(entry)
    response.status_code, response.location = 201, url_for(".read", login=entry["login"])
    return response


@blueprint.get("/staff/<login>")
@blueprint.response(200, StaffEntrySchema)
@blueprint.refusals(401, 403, 404)
def read(login: str) -> Response:
    """Read an entry"""
    return jsonify(catalogue.staff.get(identity, login))


@blueprint.patch("/staff/<login>")
@blueprint.body(StaffChangesSchema)
@blueprint.response(200, StaffEntrySchema)
@blueprint.refusals(401, 403, 404, 409, 422)
def edit(login: str) -> Response:
    """Change the fields that are sent"""
    identity.require(Permission.ADMINISTER)
    return jsonify(catalogue.staff.edit(identity, login, json_body()))


@blueprint.delete("/staff/<login>")
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 409)
def remove(login: str) -> Response:
    """Remove an account, with its sessions and tokens"""
    catalogue.staff.remove(identity, login)
    return Response(status=204)


@blueprint.put("/staff/<login>/password")
@blueprint.body(PasswordSchema)
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 422)
def reset_password(login: str) -> Response:
    """Set someone's password"""
    identity.require(Permission.ADMINISTER)
    catalogue.staff.reset_password(identity, login, loaded_body(PasswordSchema())["password"])
    return Response(status=204)


@blueprint.get("/staff/<login>/tokens")
@blueprint.response(200, TokenListSchema)
@blueprint.refusals(401, 403, 404)
def tokens(login: str) -> Response:
    """List an account's tokens"""
    return jsonify(tokens=catalogue.staff.tokens.of(identity, login))


@blueprint.post("/staff/<login>/tokens")
@blueprint.body(NewTokenSchema)
@blueprint.response(201, IssuedTokenSchema)
@blueprint.refusals(401, 403, 404, 422)
def issue_token(login: str) -> dict[str, Any]:
    """Make a token"""
    require_owner_or_administrator(identity, login)
    return catalogue.staff.tokens.issue(identity, login, json_body())


@blueprint.delete("/staff/<login>/tokens/<token_id>")
@blueprint.response(204)
@blueprint.refusals(401, 403, 404)
def revoke_token(login: str, token_id: str) -> Response:
    """Revoke a token"""
    catalogue.staff.tokens.revoke(identity, login, token_id)
    return Response(status=204)
