"""Every failure as a response: JSON for a program, a page for a reader."""

from http import HTTPStatus
from typing import Any

from flask import Flask, Response, current_app, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from renming.service.errors import (
    InvalidError,
    NotFoundError,
    RenmingError,
    UnavailableError,
    UnreadableFileError,
)
from renming.web.api.blueprint import ApiBlueprint, InvalidParametersError

# An error takes the status of its nearest class here. One that has none is a 500.
STATUSES: dict[type[RenmingError], HTTPStatus] = {
    InvalidParametersError: HTTPStatus.BAD_REQUEST,
    InvalidError: HTTPStatus.UNPROCESSABLE_ENTITY,
    UnreadableFileError: HTTPStatus.UNPROCESSABLE_ENTITY,
    NotFoundError: HTTPStatus.NOT_FOUND,
    UnavailableError: HTTPStatus.SERVICE_UNAVAILABLE,
}

RETRY_SECONDS = 30  # about as long as the private node takes to start


def init_app(app: Flask) -> None:
    for kind in STATUSES:
        app.register_error_handler(kind, _refused)
    app.register_error_handler(HTTPException, _failed)


def error_response(status: HTTPStatus, message: str, **details: Any) -> Response:
    """`details` become further keys of the JSON, and variables of the page."""
    error = {"code": status.value, "status": status.phrase, "message": message, **details}
    if wants_json():
        return make_response(jsonify(error), status)
    return make_response(render_template("error.html", **error), status)


def wants_json() -> bool:
    blueprint = current_app.blueprints.get(request.blueprint or "")
    return isinstance(blueprint, ApiBlueprint) or f"{request.path}/".startswith("/api/")


def _refused(error: RenmingError) -> Response:
    status = next(STATUSES[kind] for kind in type(error).__mro__ if kind in STATUSES)
    if status is HTTPStatus.UNPROCESSABLE_ENTITY and request.method in ("GET", "HEAD"):
        status = HTTPStatus.BAD_REQUEST  # with no body, the fault is in the parameters
    details = {"errors": error.fields} if isinstance(error, InvalidError) else {}
    response = error_response(status, str(error), **details)
    if status is HTTPStatus.SERVICE_UNAVAILABLE:
        current_app.logger.warning("%s", error)
        response.headers["Retry-After"] = str(RETRY_SECONDS)
    return response


def _failed(error: HTTPException) -> Response:
    response = error_response(HTTPStatus(error.code or 500), error.description or "")
    response.headers.extend(each for each in error.get_headers() if each[0] != "Content-Type")
    return response
