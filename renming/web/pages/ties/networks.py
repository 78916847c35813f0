"""The drawn networks: around a person, and among those whom a search finds."""

from http import HTTPStatus
from typing import Any

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from renming.message import Message, listed
from renming.service.codes.relations import KIN, KINDS
from renming.service.errors import InvalidError
from renming.service.search.request import search_request
from renming.service.ties import networks
from renming.service.ties.networks import Network
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common import wording
from renming.web.pages.search.address import LIMITS, SearchAddress, as_parameters, has_empty_boxes
from renming.web.pages.ties.plotting import NAME_EMS, plot
from renming.web.turns import Chore, turn

blueprint = Blueprint("network", __name__)


@blueprint.get("/persons/<serial:id>/network")
def of_person(id: int) -> str:
    steps = int(_one_of("steps", list(map(str, networks.MOST_NEIGHBOURS))) or 1)
    kind, person = _one_of("kind", list(KINDS)), catalogue.records.get(id)
    with turn(Chore.FOLLOWING_TIES):
        drawn = _drawn(catalogue.networks.around(person, steps, kind))
    return render_template(
        "ties/network_of_person.html", subject=person, steps=steps, kind=kind, **drawn
    )


@blueprint.get("/network")
def of_search() -> ResponseReturnValue:
    address = SearchAddress.read("network.of_search", request.args, "kind")
    if has_empty_boxes(request.args):
        return redirect(address.url())
    kind = _one_of("kind", list(KINDS))
    try:
        asked = search_request(as_parameters(request.args))
    except InvalidError as error:
        errors = {path.partition(".")[0]: messages for path, messages in error.fields.items()}
        return _search_page(address, errors=errors), HTTPStatus.BAD_REQUEST
    with turn(Chore.FOLLOWING_TIES):
        drawn = _drawn(catalogue.networks.of_search(asked.made_by(identity), kind))
    return _search_page(address, errors={}, kind=kind, **drawn)


def _one_of(name: str, allowed: list[str]) -> str:
    """That parameter, which may also be empty."""
    if (value := request.args.get(name, "")) and value not in allowed:
        raise InvalidError({name: Message("Must be one of: {detail}.", detail=listed(allowed))})
    return value


def _drawn(network: Network) -> dict[str, Any]:
    drawing = plot({id: each["name"] for id, each in network.people.items()}, network.pairs)
    of_kin = {pair for pair, said in network.pairs.items() if said[0].role.kind == KIN}
    segments = {pair: drawing.segment(*pair) for pair in network.pairs}
    imports = (id for said in network.pairs.values() for each in said for id in each.imports)
    return {
        "network": network,
        "drawing": drawing,
        "family_lines": "".join(line for pair, line in segments.items() if pair in of_kin),
        "other_lines": "".join(line for pair, line in segments.items() if pair not in of_kin),
        "lines_of": {id: [segments[p] for p in segments if id in p] for id in network.people},
        "credits": catalogue.credits.recent().of_imports(imports),
        "name_ems": NAME_EMS,
        "limits": networks,
    }


def _search_page(address: SearchAddress, **context: Any) -> str:
    return render_template(
        "ties/network_of_search.html",
        address=address,
        wording=wording,
        limit_names=LIMITS,
        **context,
    )
