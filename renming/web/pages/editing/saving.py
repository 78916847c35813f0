"""Opening the form, saving and deleting. A refused form comes back as it was sent."""

import hashlib
from http import HTTPStatus

from flask import current_app, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.message import message_of
from renming.service.errors import (
    ConflictError,
    DeletedError,
    DuplicateError,
    InvalidError,
    MergedError,
    StaleError,
    UnavailableError,
)
from renming.service.records import rules
from renming.service.records.person import Person, Record
from renming.web.auth import identity
from renming.web.auth.csrf import is_from_another_site
from renming.web.context import catalogue
from renming.web.errors import RETRY_SECONDS, error_response
from renming.web.pages.editing import rows
from renming.web.pages.editing.draft import Draft, blank_row
from renming.web.pages.editing.layout import GROUPS
from renming.web.pages.editing.page import form_page, offline_page
from renming.web.pages.editing.typing_aids import candidates_for


def new() -> ResponseReturnValue:
    if request.method == "POST":
        return _posted(None)
    draft = Draft.of(_named(request.args.get("name", "")), catalogue.codes.recent())
    draft.rows["alternate_names"].append(blank_row(GROUPS["alternate_names"]))
    return _open(draft, None, rows.Outcome("surname"))


def edit(id: int) -> ResponseReturnValue:
    if request.method == "POST":
        return _posted(id)
    return _open(_stored(id), id, rows.Outcome())


def unavailable(error: UnavailableError) -> ResponseReturnValue:
    current_app.logger.warning("%s", error)
    status, headers = HTTPStatus.SERVICE_UNAVAILABLE, {"Retry-After": str(RETRY_SECONDS)}
    is_form = request.method == "POST" and request.endpoint in ("editing.new", "editing.edit")
    # Never echo another site's form: its CSRF token may be unchecked, and it would get a valid one.
    if not is_form or is_from_another_site():
        return error_response(status, message_of(error)), headers
    draft, id = Draft.posted(request.form), (request.view_args or {}).get("id")
    page = offline_page(draft, id, catalogue.codes.last_known(), {}, obstacle="unavailable")
    return page, status, headers


def _open(draft: Draft, id: int | None, outcome: rows.Outcome) -> str:
    return form_page(draft, id, outcome=outcome, candidates=candidates_for(draft, id))


def _posted(id: int | None) -> ResponseReturnValue:
    draft = Draft.posted(request.form)
    if button := request.form.get("press"):
        return _open(draft, id, rows.press(button, draft))

    def refused(obstacle: str, status: HTTPStatus, **context: object) -> ResponseReturnValue:
        return form_page(draft, id, obstacle=obstacle, **context), status

    draft.drop_blank_rows()
    try:
        person = _save(draft, id)
    except InvalidError as error:
        found, status = candidates_for(draft, id), HTTPStatus.UNPROCESSABLE_ENTITY
        return refused("invalid", status, errors=error.fields, candidates=found)
    except DuplicateError as error:
        token = _confirmation(draft, error)
        return refused("duplicate", HTTPStatus.CONFLICT, error=error, confirmation=token)
    except StaleError as error:
        return refused("stale", HTTPStatus.CONFLICT, error=error)
    except ConflictError as error:
        return refused("busy", HTTPStatus.CONFLICT, reason=message_of(error))
    except MergedError as error:
        return refused("merged", HTTPStatus.CONFLICT, error=error)
    except DeletedError:
        return refused("deleted", HTTPStatus.GONE)

    unchanged = id is not None and person.revision == draft.revision
    saved = gettext("Saved %(name)s.", name=person.record["name"])
    flash(gettext("Nothing had changed.") if unchanged else saved)
    if "then_new" in request.form:
        return redirect(url_for("editing.new"), HTTPStatus.SEE_OTHER)
    return redirect(url_for("person.show", id=person.id), HTTPStatus.SEE_OTHER)


def _save(draft: Draft, id: int | None) -> Person:
    if id is not None:
        draft.restore_line_ends(_stored(id))
    try:
        return _write(draft, id, confirm=False)
    except DuplicateError as error:
        if request.form.get("confirmed") != _confirmation(draft, error):
            raise
    return _write(draft, id, confirm=True)


def _write(draft: Draft, id: int | None, *, confirm: bool) -> Person:
    editing, record = catalogue.editing, draft.record()
    if id is None:
        return editing.create(identity, record, confirm=confirm, request_key=draft.request_key)
    try:
        return editing.update(identity, id, record, draft.revision, confirm=confirm)
    except StaleError as error:
        if error.differences:
            raise
        return catalogue.records.get(id)  # the record says this already: a double click, say


def _confirmation(draft: Draft, error: DuplicateError) -> str:
    """A token that confirms one duplicate warning: this heading against these people only."""
    likely = sorted(candidate.id for candidate in error.candidates if candidate.is_likely)
    names = [draft.boxes[part] for part in ("name", "surname", "forename")]
    return hashlib.sha256(ascii((names, likely)).encode()).hexdigest()


def _stored(id: int) -> Draft:
    person = catalogue.records.get(id)
    return Draft.of(person.record, catalogue.codes.recent(), person.revision)


def _named(name: str) -> Record:
    try:
        return rules.load({"name": name})
    except InvalidError:
        return {"surname": name}


def delete(id: int) -> ResponseReturnValue:
    if request.method != "POST":
        return _question(id, changed=False)
    name = catalogue.records.get(id).record["name"]
    try:
        catalogue.editing.delete(identity, id, request.form.get("revision", 0, int))
    except StaleError:
        return _question(id, changed=True), HTTPStatus.CONFLICT
    flash(gettext("Deleted %(name)s.", name=name))
    return redirect(url_for("search.index"), HTTPStatus.SEE_OTHER)


def _question(id: int, *, changed: bool) -> str:
    person = catalogue.records.get(id)
    linking = [each.person for each in catalogue.records.relatives(person) if each.reversed]
    return render_template("editing/delete.html", person=person, linking=linking, changed=changed)
