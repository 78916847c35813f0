"""A person's ties, the paths between two people, and changing a tie."""

from collections import Counter
from typing import Any

from flask import Response, jsonify, url_for
from marshmallow import Schema, fields, validate

from renming.record import JsonObject
from renming.service.access import Permission
from renming.service.codes.relations import KINDS
from renming.service.records.schema import LARGEST_ID, ReferenceSchema, TieFactsSchema, serial
from renming.service.records.tie import Tie
from renming.service.ties.circles import Connection
from renming.service.ties.paths import MOST_STEPS
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.persons import ETAG
from renming.web.api.requests import IF_MATCH, etag, loaded_body, required_revision
from renming.web.api.schemas import AnswerSchema, SummarySchema, always
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.turns import Chore, turn

blueprint = ApiBlueprint("ties_api", __name__, url_prefix="/api", description="Ties")

MOST_ON_A_PAGE = 2000


class TiesRequestSchema(Schema):
    size = fields.Integer(load_default=20, validate=validate.Range(0, MOST_ON_A_PAGE))
    cursor = fields.Integer(
        load_default=0,
        validate=validate.Range(0, LARGEST_ID),
        metadata={"description": "The `next_cursor` of the page before."},
    )
    kind = fields.String(validate=validate.OneOf(KINDS))


class PathsRequestSchema(Schema):
    start = fields.Integer(data_key="from", required=True, validate=validate.Range(1, LARGEST_ID))
    end = fields.Integer(data_key="to", required=True, validate=validate.Range(1, LARGEST_ID))
    steps = fields.Integer(
        load_default=MOST_STEPS,
        validate=validate.Range(1, MOST_STEPS),
        metadata={"description": "The most that a path may have."},
    )


class StatementSchema(Schema):
    id = fields.String(**always())
    in_record_of = fields.Integer(**always("Whose relation it is, if anybody's.", nullable=True))
    years = fields.String(**always(nullable=True))
    note = fields.String(**always(nullable=True))
    reference = fields.Nested(ReferenceSchema, **always(nullable=True))


class ConnectionSchema(StatementSchema):
    person = fields.Nested(SummarySchema, **always("The other person."))
    relation = fields.String(**always("What they are to this person.", nullable=True))
    inverse = fields.String(**always("What this person is to them.", nullable=True))
    kind = fields.String(**always(), validate=validate.OneOf(KINDS))
    generation = fields.Integer(**always("By how many they are older.", nullable=True))
    also = fields.List(fields.Nested(StatementSchema), **always("Other ties that say the same."))


class TiesSchema(AnswerSchema):
    total = fields.Integer(**always())
    kinds = fields.Dict(fields.String(), fields.Integer(), **always("The total of each kind."))
    ties = fields.List(fields.Nested(ConnectionSchema), **always("Family first, eldest leading."))
    next_cursor = fields.String(**always("Null on the last page.", nullable=True))


class PathSchema(Schema):
    people = fields.List(fields.Nested(SummarySchema), **always("Both ends included."))
    steps = fields.List(
        fields.List(fields.Nested(ConnectionSchema)),
        **always("For each person but the last, their ties with the next."),
    )


class PathsSchema(AnswerSchema):
    paths = fields.List(fields.Nested(PathSchema), **always("A few of the shortest."))
    searched = fields.Integer(
        **always("If the search gave up, the most steps that it ruled out.", nullable=True)
    )


class TieSchema(TieFactsSchema):
    person = serial(required=True)
    other = serial(required=True)


class StoredTieSchema(TieSchema):
    id = fields.String(**always())
    revision = fields.Integer(**always())
    removed = fields.Boolean(**always())
    in_record = fields.Boolean(**always("It is a relation in the record of `person`."))
    history = fields.List(fields.Dict(), **always("Every version, the oldest first."))


@blueprint.get("/persons/<serial:id>/ties")
@blueprint.query(TiesRequestSchema)
@blueprint.response(200, TiesSchema)
@blueprint.alt_response(301, description="Merged; Location has the survivor.")
@blueprint.refusals(400, 404, 410)
def of_person(asked: dict[str, Any], id: int) -> Response:
    """List a person's ties"""
    contacts = catalogue.circles.of(catalogue.records.get(id))
    kinds = Counter(each.role.kind for each in contacts)
    if "kind" in asked:
        contacts = [each for each in contacts if each.role.kind == asked["kind"]]
    start, end = asked["cursor"], asked["cursor"] + asked["size"]
    return jsonify(
        total=len(contacts),
        kinds=kinds,
        ties=list(map(_connection, catalogue.circles.described(contacts[start:end]))),
        next_cursor=str(end) if start < end < len(contacts) else None,
    )


@blueprint.get("/paths")
@blueprint.query(PathsRequestSchema)
@blueprint.response(200, PathsSchema)
@blueprint.refusals(400, 404, 410)
def paths(asked: dict[str, Any]) -> Response:
    """Find the shortest paths between two people. A tie can be walked either way."""
    start, end = (catalogue.records.survivor(asked[each]) for each in ("start", "end"))
    with turn(Chore.FOLLOWING_TIES):
        routes = catalogue.paths.between(start, end, asked["steps"])
    found = [
        {"people": each.people, "steps": [list(map(_connection, step)) for step in each.steps]}
        for each in routes.found
    ]
    return jsonify(paths=found, searched=routes.searched)


@blueprint.post("/ties")
@blueprint.body(TieSchema)
@blueprint.response(201, StoredTieSchema, headers=ETAG)
@blueprint.refusals(401, 403, 422)
def add() -> Response:
    """Tie two people. It is safe to repeat."""
    tie = catalogue.ties.add(identity, *_sent())
    response = _tie_response(tie)
    response.status_code, response.location = 201, url_for(".read", tie_id=tie.id)
    return response


@blueprint.get("/ties/<tie_id>")
@blueprint.response(200, StoredTieSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404)
def read(tie_id: str) -> Response:
    """Read a tie, with its history"""
    return _tie_response(catalogue.ties.get(identity, tie_id))


@blueprint.put("/ties/<tie_id>")
@blueprint.body(TieSchema, parameters=[IF_MATCH])
@blueprint.response(200, StoredTieSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409, 412, 422, 428)
def correct(tie_id: str) -> Response:
    """Correct a tie"""
    sent = _sent()
    return _tie_response(catalogue.ties.correct(identity, tie_id, required_revision(tie_id), *sent))


@blueprint.delete("/ties/<tie_id>")
@blueprint.doc(parameters=[IF_MATCH])
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 409, 412, 428)
def remove(tie_id: str) -> Response:
    """Remove a tie. It can be brought back."""
    identity.require(Permission.CATALOGUE)
    catalogue.ties.remove(identity, tie_id, required_revision(tie_id))
    return Response(status=204)


@blueprint.post("/ties/<tie_id>/restore")
@blueprint.response(200, StoredTieSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409)
def restore(tie_id: str) -> Response:
    """Bring back a removed tie"""
    return _tie_response(catalogue.ties.restore(identity, tie_id))


def _sent() -> tuple[int, int, JsonObject]:
    """The ends and the facts. What the system adds is ignored, so a tie can be sent back."""
    identity.require(Permission.CATALOGUE)
    ignored = StoredTieSchema().fields.keys() - TieSchema().fields.keys()
    facts = loaded_body(TieSchema(), ignoring=ignored)
    return facts.pop("person"), facts.pop("other"), facts


def _tie_response(tie: Tie) -> Response:
    response = jsonify(
        id=tie.id,
        person=tie.now.person,
        other=tie.now.other,
        **tie.facts,
        revision=tie.revision,
        removed=tie.now.removed,
        in_record=tie.in_record,
        history=list(map(vars, tie.versions)),
    )
    response.set_etag(etag(tie.id, tie.revision, response.data))
    response.cache_control.no_cache = True
    return response


def _connection(connection: Connection) -> JsonObject:
    role, (first, *others) = connection.role, map(_statement, connection.ties)
    return first | {
        "person": connection.person,
        "relation": role.relation or None,
        "inverse": role.converse or None,
        "kind": role.kind,
        "generation": role.generation,
        "also": others,
    }


def _statement(tie: Tie) -> JsonObject:
    said = {part: tie.facts.get(part) for part in ("years", "note", "reference")}
    return {"id": tie.id, "in_record_of": tie.now.person if tie.in_record else None, **said}
