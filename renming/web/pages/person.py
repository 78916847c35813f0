"""The person page."""

from http import HTTPStatus

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from renming.service.access import Permission
from renming.service.errors import DeletedError
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.entry import entry_context, merged_into

blueprint = Blueprint("person", __name__, url_prefix="/persons")


@blueprint.get("/<serial:id>")
def show(id: int) -> ResponseReturnValue:
    is_cataloger = identity.may(Permission.CATALOGUE)
    try:
        person = catalogue.records.get(id)
    except DeletedError:
        deleted = catalogue.history.person(identity, id) if is_cataloger else None
        page = render_template("person/deleted.html", deleted=deleted)
        # Browsers keep a 410 for good, but a deletion can be undone.
        return page, HTTPStatus.GONE, {"Cache-Control": "no-store"}
    absorbed = merged_into(person) if is_cataloger else []
    return render_template("person/index.html", absorbed=absorbed, **entry_context(person))
