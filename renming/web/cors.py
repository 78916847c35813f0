"""Lets other sites' pages read what the public may read."""

from http import HTTPStatus

from flask import Flask, Response, request

from renming.web.auth import identity
from renming.web.protocols import is_protocol

_READING = ("GET", "HEAD")
_EXPOSED = "Content-Disposition, ETag, Ignored-Parameters, Link, Retry-After"
_NOT_PUBLIC = (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)


def init_app(app: Flask) -> None:
    app.after_request(_open_to_other_sites)


def _open_to_other_sites(response: Response) -> Response:
    """With `*`, a browser lets no site read an answer that was made with a cookie."""
    is_preflight = request.method == "OPTIONS"
    method = request.access_control_request_method if is_preflight else request.method
    if is_protocol():
        response.access_control_allow_origin = "*"
        if is_preflight:
            response.headers["Access-Control-Allow-Methods"] = "GET, POST"
            response.headers["Access-Control-Allow-Headers"] = "Authorization, Content-Type"
    elif (
        method in _READING
        and identity.role is None
        and response.status_code not in _NOT_PUBLIC
        and request.blueprint != "account"
    ):
        response.access_control_allow_origin = "*"
        response.headers["Access-Control-Expose-Headers"] = _EXPOSED
        if is_preflight:
            response.headers["Access-Control-Allow-Methods"] = ", ".join(_READING)
            response.headers["Access-Control-Allow-Headers"] = "Content-Type, If-None-Match"
    return response
