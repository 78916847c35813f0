"""The person page."""

from http import HTTPStatus

from flask import Blueprint, Response, render_template, request
from flask.typing import ResponseReturnValue

from renming.indexer.characters.folding import known
from renming.indexer.filing import romanised
from renming.service.access import Permission
from renming.service.errors import DeletedError
from renming.service.records.person import UNKNOWN
from renming.service.search.request import LONGEST_QUERY
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.lettering import shortened
from renming.web.pages.person import context, peers
from renming.web.pages.person.context import entry_context, merged_into
from renming.web.pages.person.formats import FORMATS, accepted_format
from renming.web.pages.person.landmarks import landmarks_around
from renming.web.pages.person.lead import Lead
from renming.web.pages.ties.circle import Circle

blueprint = Blueprint("person", __name__, url_prefix="/persons")

for helper in (
    context.timeline_of,
    context.place_of,
    context.kinship_of,
    context.shared_reference,
    context.today,
    landmarks_around,
    peers.county_links,
    peers.degree_links,
    peers.neighbours_of,
    romanised,
):
    blueprint.add_app_template_global(helper)
blueprint.add_app_template_global(Lead.of, "lead_of")
blueprint.add_app_template_filter(shortened)
blueprint.add_app_template_test(lambda text: bool(known(text or "")), "known")
for each in FORMATS:
    blueprint.add_url_rule(f"/<serial:id>.{each.suffix}", each.endpoint, each.response)


@blueprint.after_request
def _vary_by_accept(response: Response) -> Response:
    if request.endpoint == "person.show":
        response.vary.add("Accept")
    return response


@blueprint.app_template_test()
def searchable(text: str) -> bool:
    return bool(text) and text != UNKNOWN and len(text) <= LONGEST_QUERY


@blueprint.get("/<serial:id>")
def show(id: int) -> ResponseReturnValue:
    if format := accepted_format():
        return format.response(id)
    is_cataloger = identity.may(Permission.CATALOGUE)
    try:
        person = catalogue.records.get(id)
    except DeletedError:
        deleted = catalogue.history.person(identity, id) if is_cataloger else None
        page = render_template("person/deleted.html", deleted=deleted)
        # Browsers keep a 410 for good, but a deletion can be undone.
        return page, HTTPStatus.GONE, {"Cache-Control": "no-store"}
    absorbed = merged_into(person) if is_cataloger else []
    item_count, items_by_role = catalogue.item_search.by_role(person)
    return render_template(
        "person/index.html",
        item_count=item_count,
        items_by_role=items_by_role,
        absorbed=absorbed,
        split_from=person.split_from,
        parted=catalogue.splitting.parted_from(identity, id) if is_cataloger else [],
        formats=FORMATS,
        **entry_context(person, Circle.of(person)),
    )
