"""The bibliography: the titles that records cite."""

import re

from flask import Blueprint, render_template, url_for

from renming.service.codes.citations import cite
from renming.web.context import catalogue

blueprint = Blueprint("bibliography", __name__)


@blueprint.get("/bibliography")
def index() -> str:
    titles = [
        (_anchor(code.value), code, cite({"title": code.value}, code.template))
        for code in catalogue.codes.recent()["bibliography"]
    ]
    return render_template("bibliography/index.html", titles=titles)


@blueprint.app_template_global()
def bibliography_address(title: str) -> str | None:
    """The URL of a title's entry, even under a former name. None if it has no entry."""
    code = catalogue.codes.recent().find("bibliography", title) if title else None
    return url_for("bibliography.index", _anchor=_anchor(code.value)) if code else None


def _anchor(title: str) -> str:
    """An HTML id that is readable, and different for every title."""
    return "title-" + re.sub(r"[\W_]", lambda mark: f"_{ord(mark[0]):x}_", title)
