"""Logging in and out, and one's own account."""

from http import HTTPStatus
from typing import Any

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.message import Message, message_of
from renming.service.access import Permission
from renming.service.errors import InvalidError, LoginRequiredError
from renming.service.staff.throttle import TooManyAttemptsError
from renming.web.auth import current, identity
from renming.web.auth.csrf import has_csrf_token, is_from_another_site
from renming.web.auth.interrupted import Interrupted, login_page, offer_to_send, refuse_foreign_form
from renming.web.context import catalogue

blueprint = Blueprint("account", __name__)


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    interrupted = Interrupted.from_login_form()
    if request.method != "POST":
        return login_page(interrupted, HTTPStatus.OK)
    if not has_csrf_token():
        if is_from_another_site():
            return refuse_foreign_form()
        stale = gettext("This page had expired, or cookies are blocked. Please try again.")
        return login_page(interrupted, HTTPStatus.BAD_REQUEST, stale)
    try:
        current.log_in(request.form.get("login", ""), request.form.get("password", ""))
    except LoginRequiredError as error:
        return login_page(interrupted, HTTPStatus.UNAUTHORIZED, message_of(error))
    except TooManyAttemptsError as error:
        response = login_page(interrupted, HTTPStatus.TOO_MANY_REQUESTS, message_of(error))
        response.headers["Retry-After"] = str(error.seconds)
        return response
    if interrupted.fields is not None:
        return offer_to_send(interrupted, HTTPStatus.OK)
    return redirect(interrupted.address, HTTPStatus.SEE_OTHER)


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    if identity.role is not None:
        current.log_out()
    return redirect(url_for("search.index"), HTTPStatus.SEE_OTHER)


@blueprint.get("/account")
def show() -> str:
    return _page()


@blueprint.post("/account/password")
def change_password() -> ResponseReturnValue:
    identity.require(Permission.BROWSE)
    form = request.form
    new = form.get("new_password", "")
    try:
        if new != form.get("repeated_password"):
            raise InvalidError({"repeated_password": [Message("The two passwords differ.")]})
        catalogue.staff.sessions.change_password(
            identity, form.get("current_password", ""), new, current.client_address()
        )
    except InvalidError as error:
        return _page(errors=error.fields), HTTPStatus.UNPROCESSABLE_ENTITY
    current.log_in(identity.login, new)
    return _done(gettext("Your password is changed, and you are logged out everywhere else."))


@blueprint.post("/account/hint")
def change_hint() -> ResponseReturnValue:
    try:
        catalogue.staff.set_own_hint(identity, request.form.get("password_hint", ""))
    except InvalidError as error:
        return _page(errors=error.fields), HTTPStatus.UNPROCESSABLE_ENTITY
    return _done(gettext("Your password hint is saved."))


@blueprint.post("/account/tokens")
def issue_token() -> ResponseReturnValue:
    label = {"label": request.form.get("label", "")}
    try:
        issued = catalogue.staff.tokens.issue(identity, identity.login, label)
    except InvalidError as error:
        return _page(errors=error.fields), HTTPStatus.UNPROCESSABLE_ENTITY
    return _page(issued=issued)  # no redirect: the secret would have to wait in the cookie


@blueprint.post("/account/tokens/<token_id>/revoke")
def revoke_token(token_id: str) -> ResponseReturnValue:
    catalogue.staff.tokens.revoke(identity, identity.login, token_id)
    return _done(gettext("The token is revoked."))


def _page(errors: dict[str, list[str]] | None = None, **more: Any) -> str:
    return render_template(
        "account/show.html",
        entry=catalogue.staff.get(identity, identity.login),
        tokens=catalogue.staff.tokens.of(identity, identity.login),
        errors=errors or {},
        **more,
    )


def _done(message: str) -> ResponseReturnValue:
    flash(message)
    return redirect(url_for(".show"), HTTPStatus.SEE_OTHER)
