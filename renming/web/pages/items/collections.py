"""The collections: beginning one, and taking back its latest batch."""

from collections.abc import Mapping
from http import HTTPStatus

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.service.access import Permission
from renming.service.errors import ConflictError, InvalidError
from renming.service.records.item import Collection
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.wording import reason_for
from renming.web.serials import number_in

blueprint = Blueprint("collections", __name__, url_prefix="/collections")

_MOST_KEPT_NAMED = 30


@blueprint.get("")
def index(errors: Mapping[str, list[str]] | None = None) -> str:
    return render_template(
        "items/collections.html",
        holdings=catalogue.collections.holdings(identity),
        labels={name: kind.label for name, kind in catalogue.items.types.items()},
        errors=errors or {},
    )


@blueprint.post("")
def begin() -> ResponseReturnValue:
    key, name, type = (request.form.get(each, "").strip() for each in ("key", "name", "type"))
    try:
        catalogue.collections.begin(identity, Collection(key, name, type, []))
    except InvalidError as error:
        return index(error.fields), HTTPStatus.UNPROCESSABLE_ENTITY
    return redirect(url_for("item_editing.new", collection=key), HTTPStatus.SEE_OTHER)


@blueprint.post("/<key>/undo")
def undo(key: str) -> ResponseReturnValue:
    identity.require(Permission.CATALOGUE)
    try:
        if request.form.get("sure"):
            _undo(key, number_in(request.form, "batch"))
    except ConflictError as error:
        flash(reason_for(error), "error")
    return redirect(url_for(".index"), HTTPStatus.SEE_OTHER)


def _undo(key: str, batch: int) -> None:
    taken_back = catalogue.collections.undo(identity, key, batch)
    flash(gettext("Items removed: %(count)s.", count=taken_back.removed))
    if kept := taken_back.kept:
        ids = ", ".join(map(str, kept[:_MOST_KEPT_NAMED]))
        flash(
            gettext(
                "Kept, since they have been corrected: %(count)s (%(ids)s).",
                count=len(kept),
                ids=ids,
            )
        )
