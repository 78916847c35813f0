"""The identity of the request, from a bearer token or the session cookie."""

from typing import cast

from flask import Response, after_this_request, g, request, session
from werkzeug.local import LocalProxy

from renming.message import Message
from renming.service.access import PUBLIC, Identity, Permission
from renming.service.errors import LoginRequiredError
from renming.web.context import catalogue
from renming.web.protocols import is_protocol

# A key in the session cookie: a cataloger logged in here, even if that has lapsed.
CATALOGUING = "cataloguing"

_MOST_PASSES = 5  # browser passes kept, since several people may share a browser
_A_YEAR = 365 * 24 * 3600

identity = cast(Identity, LocalProxy(lambda: g.get("identity", PUBLIC)))


def bearer_token() -> str | None:
    # Nowhere else, since a browser sends a password that it has been given with every request.
    if is_protocol() and request.authorization and request.authorization.type == "basic":
        return request.authorization.password or ""
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def identify() -> None:
    """Reads the account afresh, so that a change to it holds at once in every process."""
    if (token := bearer_token()) is not None:
        owner = catalogue.staff.tokens.identify(token)
        if owner is None:  # refuse, or a script could take the public's view for the full one
            raise LoginRequiredError(Message("This token is unknown or has been revoked."))
        g.identity = owner
    elif secret := session.get("secret"):
        g.identity = catalogue.staff.sessions.identify(secret) or PUBLIC
        if g.identity is PUBLIC:
            del session["secret"]


def client_address() -> str:
    return request.remote_addr or ""


def log_in(login: str, password: str) -> None:
    sessions, cookie = catalogue.staff.sessions, f"{catalogue.settings.index_prefix}-passes"
    passes = request.cookies.get(cookie, "").split("-")[:_MOST_PASSES]
    secret = sessions.start(login, password, client_address(), passes)
    log_out()  # nothing that the cookie held before is trusted now
    g.identity = sessions.identify(secret) or PUBLIC
    session.update({"secret": secret, CATALOGUING: identity.may(Permission.CATALOGUE)})
    kept = "-".join([sessions.browser_pass(login), *filter(None, passes)][:_MOST_PASSES])

    @after_this_request
    def remember_browser(response: Response) -> Response:
        secure = catalogue.settings.https or request.is_secure
        response.set_cookie(cookie, kept, _A_YEAR, secure=secure, httponly=True, samesite="Lax")
        return response


def log_out() -> None:
    if secret := session.get("secret"):
        catalogue.staff.sessions.end(secret)
    session.clear()
    g.pop("csrf_token", None)
    g.identity = PUBLIC
