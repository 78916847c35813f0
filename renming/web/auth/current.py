"""The identity of the request, from a bearer token or the session cookie."""

from typing import cast

from flask import g, request, session
from werkzeug.local import LocalProxy

from renming.message import Message
from renming.service.access import PUBLIC, Identity
from renming.service.errors import LoginRequiredError
from renming.web.context import catalogue

identity = cast(Identity, LocalProxy(lambda: g.get("identity", PUBLIC)))


def bearer_token() -> str | None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def identify() -> None:
    """Reads the account afresh, so that a change to it holds at once in every process."""
    if (token := bearer_token()) is not None:
        owner = catalogue.staff.tokens.identify(token)
        if owner is None:  # and not the public's answer, which a script could take for the whole
            raise LoginRequiredError(Message("This token is unknown or has been revoked."))
        g.identity = owner
    elif secret := session.get("secret"):
        g.identity = catalogue.staff.sessions.identify(secret) or PUBLIC
        if g.identity is PUBLIC:
            del session["secret"]


def client_address() -> str:
    return request.remote_addr or ""


def log_in(login: str, password: str) -> None:
    secret = catalogue.staff.sessions.start(login, password, client_address())
    log_out()  # nothing that the cookie held before is trusted now
    session["secret"] = secret
    g.identity = catalogue.staff.sessions.identify(secret) or PUBLIC


def log_out() -> None:
    if secret := session.get("secret"):
        catalogue.staff.sessions.end(secret)
    session.clear()
    g.pop("csrf_token", None)
    g.identity = PUBLIC
