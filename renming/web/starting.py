"""What every address answers until the catalogue is open: how far the start has got."""

from collections.abc import Callable
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from flask import Flask, Response, jsonify, make_response, render_template, request

from renming.message import Message
from renming.web import languages
from renming.web.app import SAFE_HEADERS
from renming.web.auth.csrf import SAFE_METHODS
from renming.web.errors import error_body

RETRY_SECONDS = 5

_FOR_PROGRAMS = ("api", "health", "oai", "reconcile", "sru")
_KEPT_IN_A_QUERY = "%&=+,;:/?@!$*()[]|"
_STYLES = Path(__file__).with_name("static") / "base.css"
# The page holds its own styles, since the address of a stylesheet would answer 503 too.
_POLICY = f"{SAFE_HEADERS['Content-Security-Policy']}; style-src 'unsafe-inline'; img-src data:"


class Step(NamedTuple):
    """What a start is busy with, as anyone may be told."""

    is_upgrade: bool = False
    doing: Message | None = None  # None between two steps
    percent: int | None = None  # of this step, if it can tell


def create_starting_app(present_step: Callable[[], Step]) -> Flask:
    app = Flask("renming.web", static_folder=None)
    languages.init_app(app)
    styles = _STYLES.read_text(encoding="utf-8")

    @app.before_request
    def unavailable() -> Response:
        step, was_sent = present_step(), request.method not in SAFE_METHODS
        if request.path.split("/")[1] in _FOR_PROGRAMS:
            response = _as_json(step, was_sent)
        else:
            response = _as_page(step, was_sent, styles)
        response.status_code = HTTPStatus.SERVICE_UNAVAILABLE
        response.headers.update(SAFE_HEADERS | {"Content-Security-Policy": _POLICY})
        response.headers["Retry-After"] = str(RETRY_SECONDS)
        response.cache_control.no_store = True
        return response

    return app


def _as_json(step: Step, was_sent: bool) -> Response:
    cause = "The catalogue is being upgraded." if step.is_upgrade else "The site is starting."
    advice = "Nothing was saved. Send it again later." if was_sent else "Try again later."
    progress = {"upgrading": step.is_upgrade, "step": step.doing, "percent": step.percent}
    error = error_body(HTTPStatus.SERVICE_UNAVAILABLE, f"{cause} {advice}", progress=progress)
    response = jsonify(error)
    response.access_control_allow_origin = "*"
    response.headers["Access-Control-Expose-Headers"] = "Retry-After"
    return response


def _as_page(step: Step, was_sent: bool, styles: str) -> Response:
    page = render_template(
        "starting.html",
        step=step,
        doing=step.doing and languages.translated(step.doing),
        was_sent=was_sent,
        seconds=RETRY_SECONDS,
        address=_own_address(),
        styles=styles,
    )
    return make_response(page)


def _own_address() -> str:
    """Relative, so that it holds behind any proxy.

    A refresh must name it: with a #fragment in the address, the browser would only scroll there.
    """
    if request.query_string:
        return f"?{quote(request.query_string, safe=_KEPT_IN_A_QUERY)}"
    return f"./{quote(request.path.rpartition('/')[2])}"
