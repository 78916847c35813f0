"""The routes under /reconcile. None of them writes, and none shows a staff-only field."""

import json
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Any

from flask import Response, jsonify, make_response, render_template, request, url_for

from renming.message import Message
from renming.service.errors import InvalidError
from renming.service.reconciliation.properties import PROPERTIES, properties_like
from renming.service.reconciliation.requests import MOST_QUERIES, read_extension, read_queries
from renming.service.reconciliation.service import PERSON, entity
from renming.service.search.request import LARGEST_SIZE, LONGEST_QUERY
from renming.service.search.service import SUGGESTIONS
from renming.web.api.blueprint import InvalidParametersError
from renming.web.auth.bodies import require_plain_json
from renming.web.context import catalogue
from renming.web.protocols import ProtocolBlueprint, person_address
from renming.web.turns import Chore, in_look_ups, turn_if_heavy

blueprint = ProtocolBlueprint("reconcile", __name__, url_prefix="/reconcile")

# Any site may frame a preview, so it runs nothing and submits nothing.
_PREVIEW_POLICY = "default-src 'none'; style-src 'self'; base-uri 'none'; form-action 'none'"


@blueprint.route("", methods=["GET", "POST"])
def answer() -> Response:
    if "queries" in request.values:
        return _answered("queries", _reconciled)
    if "extend" in request.values:
        return _answered("extend", _extended)
    if request.content_length:
        raise InvalidParametersError({"": Message("Send the form field queries or extend.")})
    return jsonify(_manifest())


@blueprint.get("/suggest/entity")
def suggest_entities() -> Response:
    """A page of them. Whoever has the prefix as their id comes first."""
    typed, most = _prefix(), min(_count("cursor") + SUGGESTIONS, LARGEST_SIZE)
    identified = catalogue.reconciliation.identified([typed], person_address())
    people = {each.id: each.record for each in identified.values()}
    people |= {hit["id"]: hit for hit in catalogue.search.suggest(typed, most)["hits"]}
    return _suggested([entity(*each) | {"notable": [PERSON]} for each in people.items()][:most])


@blueprint.get("/suggest/type")
def suggest_types() -> Response:
    return _suggested([PERSON] if _prefix().casefold() in PERSON["name"].casefold() else [])


@blueprint.get("/suggest/property")
def suggest_properties() -> Response:
    return _suggested([each.as_json() for each in properties_like(_prefix())])


@blueprint.get("/properties")
def propose_properties() -> Response:
    proposed = PROPERTIES[: _count("limit") or None]
    return jsonify(type=PERSON["id"], properties=[each.as_json() for each in proposed])


@blueprint.get("/preview/<serial:id>")
def preview(id: int) -> Response:
    person = catalogue.records.get(id).public_view()
    response = make_response(render_template("reconcile/preview.html", person=person))
    response.headers["Content-Security-Policy"] = _PREVIEW_POLICY
    return response


def _reconciled(batch: Any) -> dict[str, Any]:
    """The batch is read here too, so that a bad one is refused without waiting for a turn."""
    with turn_if_heavy(Chore.RECONCILING, len(read_queries(batch))):
        return catalogue.reconciliation.reconcile(batch, person_address())


def _extended(extension: Any) -> dict[str, Any]:
    ids, _ = read_extension(extension)
    with turn_if_heavy(Chore.RECONCILING, in_look_ups(len(ids))):
        return catalogue.reconciliation.extend(extension)


def _answered(field: str, service: Callable[[Any], dict[str, Any]]) -> Response:
    try:
        require_plain_json(request.values[field].encode(errors="replace"))
        asked = json.loads(request.values[field])
    except ValueError as error:
        reason = Message("This is not JSON: {reason}.", reason=str(error))
        raise InvalidParametersError({field: reason}) from error
    try:
        return jsonify(service(asked))
    except InvalidError as error:
        raise InvalidParametersError(error.fields) from error


def _prefix() -> str:
    return request.args.get("prefix", "").strip()[:LONGEST_QUERY]


def _count(parameter: str) -> int:
    return max(request.args.get(parameter, 0, type=int), 0)


def _suggested(results: Sequence[dict[str, Any]]) -> Response:
    """The cursor is the number of suggestions to skip."""
    return jsonify(result=results[_count("cursor") :])


def _manifest() -> dict[str, Any]:
    """What the service tells a client about itself."""
    service = url_for("reconcile.answer", _external=True)
    people = person_address()

    def at(path: str) -> dict[str, str]:
        return {"service_url": service, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": catalogue.institution.for_any_page().for_programs,
        "documentation": url_for("about.index", _external=True),
        "serviceVersion": version("renming"),
        "identifierSpace": people,
        "schemaSpace": f"{service}/properties",
        "defaultTypes": [PERSON],
        "batchSize": MOST_QUERIES,
        "view": {"url": people + "{{id}}"},
        "preview": {"url": service + "/preview/{{id}}", "width": 400, "height": 160},
        "suggest": {kind: at(f"/suggest/{kind}") for kind in ("entity", "type", "property")},
        "extend": {"propose_properties": at("/properties"), "property_settings": []},
    }
