"""Every failure as a response: JSON for a program, a page for a reader."""

import sqlite3
from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode

from flask import (
    Flask,
    Response,
    current_app,
    jsonify,
    make_response,
    render_template,
    request,
    url_for,
)
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from renming.message import Message, message_of
from renming.service.errors import (
    ConflictError,
    DeletedError,
    DuplicateError,
    ForbiddenError,
    InvalidError,
    LoginRequiredError,
    MergedError,
    NotFoundError,
    RenmingError,
    StaleError,
    UnavailableError,
    UnreadableFileError,
)
from renming.service.upkeep.health import is_for_want_of_room
from renming.web.api.blueprint import ApiBlueprint, InvalidParametersError
from renming.web.auth import ask_to_log_in
from renming.web.auth.bodies import too_large
from renming.web.auth.csrf import is_from_another_site
from renming.web.auth.interrupted import Interrupted, offer_to_send
from renming.web.languages import translated

# An error takes the status of its nearest class here. One that has none is a 500.
STATUSES: dict[type[RenmingError], HTTPStatus] = {
    InvalidParametersError: HTTPStatus.BAD_REQUEST,
    InvalidError: HTTPStatus.UNPROCESSABLE_ENTITY,
    UnreadableFileError: HTTPStatus.UNPROCESSABLE_ENTITY,
    LoginRequiredError: HTTPStatus.UNAUTHORIZED,
    ForbiddenError: HTTPStatus.FORBIDDEN,
    NotFoundError: HTTPStatus.NOT_FOUND,
    DeletedError: HTTPStatus.GONE,
    MergedError: HTTPStatus.MOVED_PERMANENTLY,
    ConflictError: HTTPStatus.CONFLICT,
    StaleError: HTTPStatus.PRECONDITION_FAILED,
    UnavailableError: HTTPStatus.SERVICE_UNAVAILABLE,
}

RETRY_SECONDS = 30  # about as long as the private node takes to start


def init_app(app: Flask) -> None:
    for kind in STATUSES:
        app.register_error_handler(kind, _refused)
    app.register_error_handler(HTTPException, _failed)
    app.register_error_handler(OSError, _out_of_room)
    app.register_error_handler(sqlite3.Error, _out_of_room)


def error_response(status: HTTPStatus, message: str, **details: Any) -> Response:
    """`details` become further keys of the JSON, and variables of the page."""
    error = error_body(status, message, **details)
    if wants_json():
        return make_response(jsonify(error), status)
    shown = {"message": translated(message), "is_explained": isinstance(message, Message)}
    return make_response(render_template("error.html", **error | shown), status)


def error_body(status: HTTPStatus, message: str, **details: Any) -> dict[str, Any]:
    return {"code": status.value, "status": status.phrase, "message": message, **details}


def wants_json() -> bool:
    blueprint = current_app.blueprints.get(request.blueprint or "")
    return isinstance(blueprint, ApiBlueprint) or f"{request.path}/".startswith("/api/")


def _refused(error: RenmingError) -> Response:
    try:
        return _refusal(error)
    # The refused form is too large to send back in a page.
    except RequestEntityTooLarge as form_too_large:
        return _failed(form_too_large)


def _out_of_room(error: Exception) -> Response:
    if not is_for_want_of_room(error):
        raise error
    full = Message("The server's disk is full, and this needs room on it. Try again later.")
    return _refused(UnavailableError(full))


def _refusal(error: RenmingError) -> Response:
    if isinstance(error, LoginRequiredError) and not wants_json():
        return ask_to_log_in()
    status = _status_of(error)
    if isinstance(error, UnavailableError | ForbiddenError) and _is_our_form():
        response = offer_to_send(Interrupted.this_request(), status, message_of(error))
    else:
        said = str(error) if wants_json() else message_of(error)
        response = error_response(status, said, **_details(error))
    if status is HTTPStatus.SERVICE_UNAVAILABLE:
        current_app.logger.warning("%s", error)
        response.headers["Retry-After"] = str(RETRY_SECONDS)
    elif status is HTTPStatus.UNAUTHORIZED:
        response.headers["WWW-Authenticate"] = "Bearer"
    elif isinstance(error, MergedError) and status is HTTPStatus.MOVED_PERMANENTLY:
        to_survivor: dict[str, Any] = {**(request.view_args or {}), "id": error.into}
        query = f"?{urlencode(list(request.args.items(multi=True)))}" if request.args else ""
        response.location = url_for(str(request.endpoint), **to_survivor) + query
    # Browsers keep a 301 or a 410 for good, but a merge and a deletion can be undone.
    response.cache_control.no_store = True
    return response


def _is_our_form() -> bool:
    posted = request.method == "POST" and not wants_json()
    return posted and request.mimetype != "multipart/form-data" and not is_from_another_site()


def _status_of(error: RenmingError) -> HTTPStatus:
    status = next(STATUSES[kind] for kind in type(error).__mro__ if kind in STATUSES)
    if status is HTTPStatus.UNPROCESSABLE_ENTITY and request.method in ("GET", "HEAD"):
        return HTTPStatus.BAD_REQUEST  # with no body, the fault is in the parameters
    if status is HTTPStatus.MOVED_PERMANENTLY and request.method == "POST":
        return HTTPStatus.CONFLICT  # a client would follow with a GET, and take that for success
    return status


def _details(error: RenmingError) -> dict[str, Any]:
    match error:
        case InvalidError():
            return {"errors": error.fields}
        case DuplicateError():
            return {"candidates": [each.as_json() for each in error.candidates]}
        case StaleError():
            return {"revision": error.revision, "differences": list(map(vars, error.differences))}
        case MergedError():
            return {"into": error.into}
        case _:
            return {}


def _failed(error: HTTPException) -> Response:
    length, most = request.content_length or 0, request.max_content_length or 0
    if isinstance(error, RequestEntityTooLarge) and length > most:
        error = too_large()
    response = error_response(HTTPStatus(error.code or 500), error.description or "")
    response.headers.extend(each for each in error.get_headers() if each[0] != "Content-Type")
    return response
