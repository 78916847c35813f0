"""Finding people."""

from flask import Response, jsonify
from marshmallow import Schema, fields

from renming.service.search.request import SearchRequest, SearchSchema
from renming.web.api.blueprint import ApiBlueprint, ignored_parameters
from renming.web.api.schemas import ResultsSchema, SuggestionsSchema
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.dates import lifespan
from renming.web.turns import Chore, in_look_ups, turn_if_heavy

blueprint = ApiBlueprint("search_api", __name__, url_prefix="/api", description="Finding people")


class LanguageParameters(Schema):
    lang = fields.String(metadata={"description": "Of `lifespan`, in place of Accept-Language."})


@blueprint.get("/persons")
@blueprint.query(SearchSchema)
@blueprint.response(200, ResultsSchema)
def search(asked: SearchRequest) -> Response:
    """Search by any form of a name, with facts beside it, facets and limits"""
    with turn_if_heavy(Chore.LISTING, in_look_ups(asked.size)):
        answer = catalogue.search.search(asked.made_by(identity))
    return jsonify(**answer, ignored=ignored_parameters())


@blueprint.get("/suggest")
@blueprint.query(SearchSchema(only=["q"]))
@blueprint.query(LanguageParameters)
@blueprint.response(200, SuggestionsSchema)
def suggest(asked: SearchRequest, _language: object) -> Response:
    """Suggest people for a name that is still being typed"""
    hits = catalogue.search.suggest(asked.q)["hits"]
    response = jsonify(hits=[hit | {"lifespan": lifespan(hit)} for hit in hits])
    response.vary.add("Accept-Language")
    return response
