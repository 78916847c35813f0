"""Telling this site's own forms from those that another site makes a browser send."""

from urllib.parse import urlsplit

from flask import request
from flask_wtf.csrf import validate_csrf
from wtforms import ValidationError  # type: ignore[import-untyped]

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


def has_csrf_token() -> bool:
    try:
        validate_csrf(request.headers.get("X-CSRFToken") or request.form.get("csrf_token"))
    except ValidationError:
        return False
    return True


def is_from_another_site() -> bool:
    """Goes by the browser's headers. The CSRF token is the defence; this only picks the page."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    try:
        return request.origin is not None and urlsplit(request.origin).netloc != request.host
    except ValueError:
        return True
