"""Check a list: paste it, choose among the doubtful, and download the result.

Nothing is stored. The list and the choices go back and forth in the form.
"""

import re
from collections import Counter
from http import HTTPStatus
from typing import IO

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.message import message_of
from renming.service.errors import InvalidError, UnreadableFileError
from renming.service.linking.pasting import MOST_ROWS
from renming.service.linking.service import Choices, Format
from renming.web import downloads
from renming.web.context import catalogue
from renming.web.languages import translated
from renming.web.pages.common.wording import reason_for

blueprint = Blueprint("linking", __name__, url_prefix="/link")

_FORMATS: dict[str, Format] = {"csv": "csv", "xlsx": "xlsx"}
_CHOICE = re.compile("choice-([0-9]{1,9})=(?:none|([0-9]{1,16}))")


@blueprint.get("")
def index(text: str = "", error: str = "") -> str:
    return render_template("linking/index.html", text=text, error=error, most=MOST_ROWS)


@blueprint.post("")
def check() -> ResponseReturnValue:
    text = request.form.get("text", "")
    try:
        if not text.strip():
            return index(text, gettext("Paste some names first.")), HTTPStatus.UNPROCESSABLE_ENTITY
        format = _FORMATS.get(request.form.get("format", ""))
        return _download(text, format) if format else _results(text)
    except InvalidError as error:
        return index(text, reason_for(error)), HTTPStatus.UNPROCESSABLE_ENTITY
    except UnreadableFileError as error:
        hint = gettext("A first row of headers helps, such as 姓名, 朝代 and 生年.")
        said = f"{hint} {translated(message_of(error))}"
        return index(text, said), HTTPStatus.UNPROCESSABLE_ENTITY


def _results(text: str) -> str:
    with downloads.queue().turn(), catalogue.linking.link_pasted(text) as linked:
        rows = list(linked.rows())
    counts = Counter(each.matches.outcome.value for each in rows)
    return render_template(
        "linking/results.html", text=text, linked=linked, rows=rows, counts=counts, most=MOST_ROWS
    )


def _download(text: str, format: Format) -> ResponseReturnValue:
    def write(file: IO[bytes]) -> None:
        with catalogue.linking.link_pasted(text) as linked:
            linked.write(file, format, _choices(), translated)

    return downloads.sent("matches", format, write, is_slow_to_start=True)


def _choices() -> Choices:
    found = (_CHOICE.fullmatch(f"{name}={value}") for name, value in request.form.items())
    return {int(each[1]): int(each[2]) if each[2] else None for each in found if each}
