"""Searching items, an item's page, and the cataloger's work on them."""

from collections import defaultdict
from http import HTTPStatus
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from flask_babel import lazy_gettext as _

from renming.service.access import Permission
from renming.service.errors import InvalidError, StaleError
from renming.service.items.queries import FACETS
from renming.service.records.item import Item
from renming.service.records.item_fields import Fields
from renming.service.search.request import DEEPEST_PAGED_HIT, DEFAULT_SIZE, SearchRequest
from renming.web.api.items import item_parameters
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.search.address import Paging, SearchAddress, paging
from renming.web.serials import as_number

blueprint = Blueprint("items", __name__, url_prefix="/items")

FACET_NAMES = {
    "type": _("Type"),
    "collection": _("Collection"),
    "period": _("Reign era"),
    "place": _("Place"),
}
_QUEUE_PAGE = 10


@blueprint.get("")
def index() -> str:
    answer = catalogue.item_search.search(item_parameters() | {"size": DEFAULT_SIZE})
    pairs = (pair for pair in request.args.items(multi=True) if pair[0] in ("q", "person", *FACETS))
    address = SearchAddress("items.index", tuple(pair for pair in pairs if pair[1]))
    person = as_number(address.get("person"))
    return render_template(
        "items/index.html",
        answer=answer,
        address=address,
        person=catalogue.records.survivors([person]).get(person) if person else None,
        facet_names=FACET_NAMES,
        paging=_paging(address, DEFAULT_SIZE, answer["total"]),
    )


@blueprint.get("/<serial:id>")
def show(id: int) -> str:
    item = catalogue.items.get(id)
    shown = catalogue.items.view(identity, item)
    return render_template(
        "items/item.html", item=item, shown=shown, kind=catalogue.items.type(item.type)
    )


@blueprint.route("/<serial:id>/edit", methods=["GET", "POST"])
def edit(id: int) -> ResponseReturnValue:
    identity.require(Permission.CATALOGUE)
    item = catalogue.items.get(id)
    if request.method != "POST":
        return _form(item, item.fields, item.revision)
    typed, revision = _typed(), request.form.get("revision", 0, type=int)
    try:
        if request.form.get("action") == "remove" and request.form.get("sure"):
            catalogue.items.remove(identity, id, revision)
            flash(gettext("The item is removed."))
            return redirect(url_for(".index"), HTTPStatus.SEE_OTHER)
        catalogue.items.correct(identity, id, typed, revision)
    except InvalidError as error:
        return _form(item, typed, revision, errors=error.fields), HTTPStatus.UNPROCESSABLE_ENTITY
    except StaleError as error:
        return _form(item, typed, error.revision, stale=True), HTTPStatus.CONFLICT
    return redirect(url_for(".show", id=id), HTTPStatus.SEE_OTHER)


@blueprint.get("/queue")
def queue() -> str:
    total, items = catalogue.items.queue(
        identity, (_page(_QUEUE_PAGE) - 1) * _QUEUE_PAGE, _QUEUE_PAGE
    )
    pages = _paging(SearchAddress("items.queue", ()), _QUEUE_PAGE, total)
    return _names_page(items, total=total, paging=pages, only_waiting=True)


@blueprint.route("/<serial:id>/names", methods=["GET", "POST"])
def names(id: int) -> ResponseReturnValue:
    identity.require(Permission.CATALOGUE)
    if request.method != "POST":
        return _names_page([catalogue.items.get(id)], only_waiting=False)
    tag, name, choice = (request.form.get(key, "") for key in ("tag", "name", "choice"))
    if choice == "create":
        person = catalogue.items.create_person(identity, id, tag, name)
        flash(gettext("%(name)s is entered and linked. Add what else you know.", name=name))
        return redirect(url_for("editing.edit", id=person), HTTPStatus.SEE_OTHER)
    chosen = as_number(request.form.get("serial", "") if choice == "serial" else choice)
    if chosen or choice == "nobody":
        catalogue.items.decide(identity, id, tag, name, chosen)
        flash(gettext("Saved %(name)s.", name=name))
    else:
        flash(gettext("Give a whole number, from 1 up."), "error")
    onward = url_for(".queue") if request.form.get("from_queue") else url_for(".show", id=id)
    return redirect(onward, HTTPStatus.SEE_OTHER)


def _typed() -> Fields:
    """The fields in the posted form, whose boxes are named `tag:row:code`."""
    rows: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for name, text in request.form.items():
        if name.count(":") == 2:
            tag, row, code = name.split(":")
            rows[tag][row][code] = text.replace("\r\n", "\n")
    return {
        tag: [entry for entry in each.values() if any(entry.values())] for tag, each in rows.items()
    }


def _form(item: Item, typed: Fields, revision: int, **context: Any) -> str:
    kind = catalogue.items.type(item.type)
    return render_template(
        "items/edit.html",
        item=item,
        kind=kind,
        typed=typed,
        revision=revision,
        **{"errors": {}} | context,
    )


def _names_page(items: list[Item], **context: Any) -> str:
    work = [
        (
            item,
            list(
                zip(
                    catalogue.items.names(item),
                    catalogue.items.options(identity, item),
                    strict=True,
                )
            ),
        )
        for item in items
    ]
    return render_template("items/names.html", work=work, **context)


def _page(size: int) -> int:
    page = request.args.get("page", 1, type=int)
    return page if 0 < page * size <= DEEPEST_PAGED_HIT else abort(HTTPStatus.BAD_REQUEST)


def _paging(address: SearchAddress, size: int, total: int) -> Paging | None:
    return paging(address, SearchRequest(size=size, page=_page(size)), total, None)
