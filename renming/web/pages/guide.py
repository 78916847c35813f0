"""The cataloger's guide, which is a page of the manual."""

from functools import cache
from pathlib import Path

from flask import Blueprint, Response, render_template, send_from_directory
from markupsafe import Markup

blueprint = Blueprint("guide", __name__)

_IN_A_WHEEL = Path(__file__).parents[1] / "manual"
_MANUAL = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else Path(__file__).parents[3] / "docs"


@blueprint.get("/guide")
def index() -> str:
    return render_template("guide.html", text=_rendered())


@blueprint.get("/images/guide/<picture>")
def picture(picture: str) -> Response:
    """Where the page's relative addresses lead."""
    return send_from_directory(_MANUAL / "images/guide", picture)


@cache
def _rendered() -> Markup:
    from markdown_it import MarkdownIt  # few sites' readers ever ask for this page

    text = (_MANUAL / "guide.md").read_text("utf-8")
    renderer = MarkdownIt("js-default")
    renderer.add_render_rule("softbreak", lambda *_: "")  # Chinese has no space between lines
    return Markup(renderer.render(text))  # it escapes raw HTML
