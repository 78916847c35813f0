"""An item's revisions, and the removed items."""

from http import HTTPStatus

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.service.errors import ConflictError, StaleError
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.lists import SIZE, ListPage
from renming.web.pages.common.wording import reason_for
from renming.web.serials import number_in

blueprint = Blueprint("item_history", __name__, url_prefix="/items")


@blueprint.get("/<serial:id>/history")
def index(id: int) -> str:
    history, listing = catalogue.item_history, ListPage.asked()
    item, revisions = history.item(identity, id), history.revisions(identity, id)
    shown = revisions[listing.offset : listing.offset + SIZE]
    names = {each.revision: history.changed_names(identity, id, each.revision) for each in shown}
    changes = {at: history.changed_tags(identity, id, at) for at in names if not names[at]}
    return render_template(
        "items/history.html",
        item=item,
        kind=catalogue.items.type(item.type),
        shown=shown,
        names=names,
        changes=changes,
        listing=listing,
    )


@blueprint.get("/<serial:id>/history/<serial:number>")
def revision(id: int, number: int) -> str:
    then = catalogue.item_history.item_at(identity, id, number)
    return render_template(
        "items/revision.html",
        subject=catalogue.item_history.item(identity, id),
        revision=catalogue.item_history.revisions(identity, id)[-number],
        item=then,
        shown=catalogue.items.view(identity, then),
        kind=catalogue.items.type(then.type),
    )


@blueprint.post("/<serial:id>/restore")
def restore(id: int) -> ResponseReturnValue:
    was = catalogue.item_history.item(identity, id)
    wanted = number_in(request.form, "wanted") if "wanted" in request.form else None
    try:
        item = catalogue.item_history.restore(
            identity, id, wanted, number_in(request.form, "revision")
        )
    except (ConflictError, StaleError) as error:
        flash(gettext("Nothing was restored. %(reason)s", reason=reason_for(error)), "error")
        return redirect(url_for(".index", id=id), HTTPStatus.SEE_OTHER)
    if was.removed:
        flash(gettext("This item is back in its collection."))
    elif item.revision == was.revision:
        flash(gettext("The record already says the same as that revision."))
    else:
        flash(gettext("Revision %(number)s has been restored.", number=wanted))
    return redirect(url_for("items.show", id=id), HTTPStatus.SEE_OTHER)


@blueprint.get("/removed")
def removed() -> str:
    listing = ListPage.asked()
    total, items = catalogue.item_history.removed(identity, listing.offset, SIZE)
    return render_template("items/removed.html", items=items, total=total, listing=listing)
