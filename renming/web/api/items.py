"""Collection items."""

from typing import Any

from flask import Response, jsonify, request, url_for
from marshmallow import EXCLUDE, Schema, fields, pre_load, validate

from renming.message import Message
from renming.service.access import Permission
from renming.service.errors import InvalidError
from renming.service.items.queries import FACETS
from renming.service.items.queue import MOST_AT_ONCE, NameChoice, WaitingName
from renming.service.items.search import ItemSearchSchema
from renming.service.records.item import Collection, Item
from renming.service.records.schema import CODE, SHORT, Text, serial
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.history import DeletedPageSchema, RestoreSchema, RevisionSchema
from renming.web.api.persons import ETAG, IDEMPOTENCY_KEY
from renming.web.api.requests import IF_MATCH, etag, given_revision, loaded_body, required_revision
from renming.web.api.schemas import AnswerSchema, FacetValueSchema, always, list_of
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("items_api", __name__, url_prefix="/api/items", description="Items")


class CorrectionSchema(Schema):
    class Meta:
        unknown = EXCLUDE  # an item that was read can be sent back as it is

    by_tag = fields.Dict(data_key="fields", attribute="fields", **always("By tag, as in a dump."))


class ItemSchema(CorrectionSchema):
    id = fields.Integer(**always())
    title = fields.String(**always())
    type = fields.String(**always())
    collection = fields.Dict(**always("Its key and name."))
    names = fields.List(fields.Dict(), **always("tag, role, name, link, person_id and person."))
    found_names = fields.List(
        fields.Dict(),
        **always("The same for its titles and summaries, with spans and is_decided."),
    )


class CollectionSchema(Schema):
    key = Text(CODE, required=True)
    name = Text(SHORT, load_default="", metadata={"description": "Needed for a new collection."})


class NewItemSchema(CorrectionSchema):
    collection = fields.Nested(CollectionSchema, required=True)
    type = Text(CODE, load_default="", metadata={"description": "Needed for a new collection."})

    @pre_load
    def take_a_bare_key(self, data: Any, **_: Any) -> Any:
        key = data.get("collection") if isinstance(data, dict) else None
        return data | {"collection": {"key": key}} if isinstance(key, str | int) else data


class ItemResultsSchema(AnswerSchema):
    total = fields.Integer(**always())
    hits = fields.List(fields.Dict(), **always())
    facets = fields.Dict(fields.String(), fields.List(fields.Nested(FacetValueSchema)), **always())


class ItemRevisionSchema(RevisionSchema):
    is_kept = fields.Boolean(**always("False where an earlier version did not keep its content."))


class DecisionSchema(Schema):
    tag = fields.String(required=True)
    name = fields.String(required=True)
    person_id = serial(required=True, allow_none=True, metadata={"description": "Null for nobody."})
    no_name = fields.Boolean(metadata={"description": "The words that were found are no name."})


class NameQueueSchema(Schema):
    collection = fields.String(load_default="", metadata={"description": "A collection's key."})
    offset = fields.Integer(load_default=0, validate=validate.Range(0, 9990))


class WaitingNamesSchema(AnswerSchema):
    total = fields.Integer(**always())
    names = fields.List(
        fields.Dict(), **always("collection, name, count, items, earlier and candidates.")
    )


class NameDecisionSchema(Schema):
    collection = Text(CODE, required=True)
    name = fields.String(required=True)
    person_id = serial(required=True, allow_none=True, metadata={"description": "Null for nobody."})
    no_name = fields.Boolean(load_default=False)
    items = fields.List(
        serial(),
        validate=validate.Length(1, MOST_AT_ONCE),
        metadata={"description": "By default, all in which the name waits."},
    )
    for_collection = fields.Boolean(
        load_default=False, metadata={"description": "With no_name: in items to come, too."}
    )


class NameUndoSchema(Schema):
    collection = Text(CODE, required=True)
    decision = Text(SHORT, required=True)


class NamesDecidedSchema(NameUndoSchema, AnswerSchema):
    items = fields.Integer(**always("How many were changed."))


def item_parameters() -> dict[str, object]:
    return {**request.args.to_dict(), **{facet: request.args.getlist(facet) for facet in FACETS}}


@blueprint.get("")
@blueprint.own_query(ItemSearchSchema)
@blueprint.response(200, ItemResultsSchema)
@blueprint.refusals(400)
def search() -> Response:
    """Search items by their words, or by any name of a person whom they name"""
    return jsonify(catalogue.item_search.search(item_parameters()))


@blueprint.post("")
@blueprint.body(NewItemSchema, parameters=[IDEMPOTENCY_KEY])
@blueprint.response(201, ItemSchema, headers=ETAG)
@blueprint.refusals(401, 403, 409, 422)
def create() -> Response:
    """Add an item to a collection"""
    identity.require(Permission.CATALOGUE)
    given = loaded_body(NewItemSchema())
    wanted = Collection(**given["collection"], type=given["type"], batches=[])
    request_key = request.headers.get("Idempotency-Key", "")
    item = catalogue.collections.add(identity, wanted, given["fields"], request_key)
    response = _answer(item)
    response.status_code, response.location = 201, url_for(".read", id=item.id)
    return response


@blueprint.get("/<serial:id>")
@blueprint.response(200, ItemSchema, headers=ETAG)
@blueprint.refusals(404)
def read(id: int) -> Response:
    """Read an item"""
    return _answer(catalogue.items.get(id))


@blueprint.put("/<serial:id>")
@blueprint.body(CorrectionSchema, parameters=[IF_MATCH])
@blueprint.response(200, ItemSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 412, 422, 428)
def correct(id: int) -> Response:
    """Replace an item's fields"""
    identity.require(Permission.CATALOGUE)
    given = loaded_body(CorrectionSchema())["fields"]
    return _answer(catalogue.items.correct(identity, id, given, required_revision(id)))


@blueprint.delete("/<serial:id>")
@blueprint.doc(parameters=[IF_MATCH])
@blueprint.response(204)
@blueprint.refusals(401, 403, 404, 412, 428)
def remove(id: int) -> Response:
    """Remove an item"""
    identity.require(Permission.CATALOGUE)
    catalogue.items.remove(identity, id, required_revision(id))
    return Response(status=204)


@blueprint.post("/<serial:id>/names")
@blueprint.body(DecisionSchema)
@blueprint.response(200, ItemSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409, 422)
def decide(id: int) -> Response:
    """Link one of an item's names to a person, or leave it unlinked"""
    identity.require(Permission.CATALOGUE)
    return _answer(catalogue.items.decide(identity, id, **loaded_body(DecisionSchema())))


@blueprint.get("/<serial:id>/revisions")
@blueprint.response(200, list_of("revisions", ItemRevisionSchema, "ItemRevisions"))
@blueprint.refusals(401, 403, 404)
def revisions(id: int) -> Response:
    """List an item's revisions, the newest first"""
    return jsonify(revisions=list(map(vars, catalogue.item_history.revisions(identity, id))))


@blueprint.get("/<serial:id>/revisions/<serial:revision>")
@blueprint.response(200, ItemSchema)
@blueprint.refusals(401, 403, 404)
def revision(id: int, revision: int) -> Response:
    """Read one revision of an item"""
    then = catalogue.item_history.item_at(identity, id, revision)
    return jsonify(catalogue.items.view(identity, then))


@blueprint.post("/<serial:id>/restore")
@blueprint.body(RestoreSchema, parameters=[IF_MATCH])
@blueprint.response(200, ItemSchema, headers=ETAG)
@blueprint.refusals(401, 403, 404, 409, 412, 422)
def restore(id: int) -> Response:
    """Restore a revision, or a removed item"""
    identity.require(Permission.CATALOGUE)
    wanted = loaded_body(RestoreSchema()).get("revision")
    return _answer(catalogue.item_history.restore(identity, id, wanted, given_revision(id)))


@blueprint.get("/removed")
@blueprint.query(DeletedPageSchema)
@blueprint.response(200, list_of("removed", ItemSchema))
@blueprint.refusals(401, 403)
def removed(page: dict[str, Any]) -> Response:
    """List a hundred removed items"""
    _, items = catalogue.item_history.removed(identity, **page)
    return jsonify(removed=[catalogue.items.view(identity, each) for each in items])


@blueprint.get("/queue")
@blueprint.query(NameQueueSchema)
@blueprint.response(200, WaitingNamesSchema)
@blueprint.refusals(401, 403)
def queue(asked: dict[str, Any]) -> Response:
    """List ten names that wait, the commonest first"""
    total, rows = catalogue.item_queue.rows(identity, size=10, **asked)
    return jsonify(total=total, names=list(map(_waiting, rows)))


@blueprint.post("/queue")
@blueprint.body(NameDecisionSchema)
@blueprint.response(200, NamesDecidedSchema)
@blueprint.refusals(401, 403, 409, 422)
def settle() -> Response:
    """Decide a name in all the items where it waits, or in chosen ones"""
    identity.require(Permission.CATALOGUE)
    given, queue = loaded_body(NameDecisionSchema()), catalogue.item_queue
    choice = NameChoice(given["collection"], given["name"], given.get("items"))
    if not given["for_collection"]:
        made = queue.settle(identity, choice, given["person_id"], no_name=given["no_name"])
    elif given["no_name"] and not (given["person_id"] or choice.only):
        made = queue.rule_out(identity, choice.collection, choice.name)
    else:
        said = Message("This goes with no_name, and with no person and no items.")
        raise InvalidError({"for_collection": said})
    return jsonify(collection=made.collection, decision=made.id, items=made.items)


@blueprint.post("/queue/undo")
@blueprint.body(NameUndoSchema)
@blueprint.response(200, NamesDecidedSchema)
@blueprint.refusals(401, 403, 409, 422)
def unsettle() -> Response:
    """Take back a decision about a name"""
    identity.require(Permission.CATALOGUE)
    given = loaded_body(NameUndoSchema())
    return jsonify(given | {"items": catalogue.item_queue.undo(identity, **given)})


def _waiting(row: WaitingName) -> dict[str, Any]:
    return {
        "collection": row.collection.key,
        "name": row.name,
        "count": row.count,
        "items": [
            {"id": each.item.id, "title": each.item.title, "tag": each.mention.tag}
            for each in row.occurrences
        ],
        "earlier": [vars(each) | {"item": each.item.id} for each in row.precedents],
        "candidates": [each.person for each in row.options],
    }


def _answer(item: Item) -> Response:
    response = jsonify(catalogue.items.view(identity, item))
    response.set_etag(etag(item.id, item.revision, response.data))
    return response
