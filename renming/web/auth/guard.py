"""What every request passes before its view, and what its answer may be cached as."""

from http import HTTPStatus

from flask import Flask, Request, Response, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import generate_csrf

from renming.service.access import Permission
from renming.service.catalogue import Catalogue
from renming.service.staff.throttle import TooManyAttemptsError
from renming.web.auth.csrf import SAFE_METHODS, has_csrf_token, is_from_another_site
from renming.web.auth.current import bearer_token, identify, identity
from renming.web.auth.interrupted import Interrupted, offer_to_send, refuse_foreign_form, this_path
from renming.web.context import catalogue
from renming.web.errors import error_response, wants_json
from renming.web.protocols import is_protocol

_SAME_FOR_EVERYONE = ("static", "health.health")
_LOGIN = "account.login"  # checks its own CSRF token, since the public must have one too
_LOGOUT = "account.logout"  # nobody should have to log in to log out


class _CookieSessions(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return super().get_cookie_secure(app) or request.is_secure

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        if self.get_cookie_name(app) not in request.cookies:  # then no signer need be built
            return self.session_class()
        return super().open_session(app, request)


def init_app(app: Flask, served: Catalogue) -> None:
    app.secret_key = served.staff.cookie_secret()
    app.session_interface = _CookieSessions()
    app.config.update(
        # Cookies ignore ports, so two catalogues on one host need two names.
        SESSION_COOKIE_NAME=f"{served.settings.index_prefix}-session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=served.settings.https,
        WTF_CSRF_TIME_LIMIT=None,  # a CSRF token lasts as long as its session
    )
    app.jinja_env.globals.update(
        identity=identity, Permission=Permission, csrf_token=generate_csrf, this_path=this_path
    )
    app.before_request(_admit)
    app.after_request(_keep_private)
    app.register_error_handler(TooManyAttemptsError, _throttled)


def _admit() -> Response | None:
    if request.endpoint in _SAME_FOR_EVERYONE:
        return None
    if is_protocol() and request.method == "OPTIONS":
        return None  # a CORS preflight, which a browser sends without the token
    identify()
    if request.endpoint == _LOGIN:
        return None
    if catalogue.settings.closed and request.endpoint != _LOGOUT:
        identity.require(Permission.BROWSE)
    if is_protocol():
        return None
    rides_on_cookie = identity.role is not None and bearer_token() is None
    is_unsafe = request.endpoint is not None and request.method not in SAFE_METHODS
    if rides_on_cookie and is_unsafe and not has_csrf_token():
        return _refuse_without_token()
    return None


def _refuse_without_token() -> Response:
    if wants_json():
        message = "Send the page's CSRF token as X-CSRFToken, or use a bearer token."
        return error_response(HTTPStatus.BAD_REQUEST, message)
    if is_from_another_site():
        return refuse_foreign_form()
    return offer_to_send(Interrupted.this_request(), HTTPStatus.BAD_REQUEST)


def _keep_private(response: Response) -> Response:
    if request.endpoint in _SAME_FOR_EVERYONE:
        return response
    response.headers["Vary"] = ", ".join(dict.fromkeys((*response.vary, "Cookie", "Authorization")))
    if identity.role is not None or request.endpoint == _LOGIN or session:
        response.headers["Cache-Control"] = "no-store"
    if response.status_code == HTTPStatus.UNAUTHORIZED:
        response.headers.setdefault("WWW-Authenticate", "Bearer")
        if is_protocol():  # some clients send a password only when asked for one
            response.headers.add("WWW-Authenticate", 'Basic realm="renming"')
    return response


def _throttled(error: TooManyAttemptsError) -> Response:
    response = error_response(HTTPStatus.TOO_MANY_REQUESTS, error.args[0])
    response.headers["Retry-After"] = str(error.seconds)
    return response
