"""Read a text: paste it, settle who its names are, and download the result or search in it.

Nothing is stored. The text, its names and the choices go back and forth in the form.
"""

import re
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import IO

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from werkzeug.exceptions import ServiceUnavailable, TooManyRequests

from renming.indexer.characters import fold
from renming.message import Message
from renming.record import Summary
from renming.service.annotation import limits
from renming.service.annotation.results import Passage
from renming.service.errors import InvalidError
from renming.service.reviewing.carrying import carried
from renming.service.reviewing.names import Choice, Ruling
from renming.service.reviewing.packing import packed, unpacked
from renming.service.reviewing.review import ReviewedText
from renming.service.reviewing.table import write_table
from renming.service.reviewing.tei import as_tei
from renming.service.search.request import LONGEST_QUERY
from renming.service.search.sets import MOST_IN_A_SET, write_set
from renming.web import downloads, sealing
from renming.web.context import catalogue
from renming.web.languages import translated
from renming.web.limits import count_as
from renming.web.pages.about import site_name
from renming.web.pages.common import choosing
from renming.web.pages.common.wording import reason_for
from renming.web.pages.search.address import SearchAddress

blueprint = Blueprint("reading", __name__, url_prefix="/read")

_REVIEW, _SEALED_FOR = "review", "reviewed text"
_FORMATS = ("csv", "xlsx", "tei")
_MOST_MARKS = 10_000
_NUMBER = re.compile("[0-9]{1,16}")
_READ_AGAIN = Message("The text has been read again. Look it over first.")
_FORGOTTEN = Message("This page was out of date, so the text has been read again from the start.")
_TOO_MANY_NAMES = Message("This text has too many names to go over at once. Read it in parts.")


@dataclass
class _Showing:
    """What a page shows beside the review itself."""

    failure: str = ""
    lost: int = 0  # choices
    current: int | None = None  # the start of the name that is open
    missed_error: str = ""
    sought: dict[int, str] = field(default_factory=dict)
    found: dict[int, list[Summary]] = field(default_factory=dict)


@blueprint.get("")
def index() -> ResponseReturnValue:
    """With `text` in the address, as the search page gives it, that is read at once."""
    return read() if request.args.get("text") else _paste_page()


@blueprint.post("")
def read() -> ResponseReturnValue:
    if "unread" in request.form:  # only the language is to change
        return _paste_page()
    try:
        return _answer(_passage())
    except InvalidError as error:
        errors = {name: list(said) for name, said in error.fields.items()}
        if not errors.keys() <= {"text", "date", "author"}:
            errors = {"text": [reason_for(error)]}
        return _paste_page(errors), HTTPStatus.UNPROCESSABLE_ENTITY


@blueprint.app_template_global()
def gloss_for(written: str, person: Summary | None) -> str:
    """The person's heading, unless the text has that very name in some script."""
    return person["name"] if person and fold(person["name"]) != fold(written) else ""


@blueprint.errorhandler(ServiceUnavailable)
@blueprint.errorhandler(TooManyRequests)
def _not_now(error: ServiceUnavailable | TooManyRequests) -> ResponseReturnValue:
    headers = [each for each in error.get_headers() if each[0] == "Retry-After"]
    return _paste_page({"text": [error.description]}), error.code, headers


def _paste_page(errors: dict[str, list[str]] | None = None) -> str:
    """After a refusal it holds the work unseen, for when the text has been put right."""
    held = [pair for pair in request.form.items() if pair[0].startswith(("choice-", _REVIEW))]
    return render_template(
        "reading/index.html",
        passage=_passage(),
        errors=errors or {},
        held=held,
        most=limits.MOST_CHARACTERS,
    )


def _answer(passage: Passage) -> ResponseReturnValue:
    _check(passage)
    shown, showing = _shown(), _Showing(current=_number("current"))
    is_leaving = "as_search" in request.form or request.form.get("format") in _FORMATS
    unchanged = shown if shown and shown.passage == passage else None
    if unchanged and is_leaving:
        return _leave(unchanged, showing)
    if unchanged and "again" not in request.form:
        with downloads.queue().turn():  # a long text's page is as much work to write as to find
            return _results(_amended(unchanged, showing), showing)
    count_as(limits.cost([passage]))
    with downloads.queue().turn():
        if request.form.get(_REVIEW) and not shown:
            showing.failure = _FORGOTTEN
        elif is_leaving:
            showing.failure = _READ_AGAIN
        return _results(_with_missed(_read(passage, shown, showing), showing), showing)


def _read(passage: Passage, shown: ReviewedText | None, showing: _Showing) -> ReviewedText:
    """A fresh reading, with whatever still holds of the work on the one that was shown."""
    [found] = catalogue.annotation.annotate([passage])
    review = ReviewedText.of(passage, found)
    if shown:
        people, identify = catalogue.linking.people, catalogue.annotation.identify
        review, showing.lost = carried(shown, review, people, identify)
    if not (shown and shown.passage.text == passage.text):
        showing.current = None
    return review


def _amended(review: ReviewedText, showing: _Showing) -> ReviewedText:
    """With what the form asks for: people looked up, a place set apart, a name added."""
    if sought := choosing.sought():
        showing.sought, showing.found = sought, choosing.found_for(sought)
        review, showing.current = review.offering(showing.found), next(iter(sought))
    if (start := _number("apart")) is not None:
        review, showing.current = review.setting_apart(start), start
    return _with_missed(review, showing)


def _with_missed(review: ReviewedText, showing: _Showing) -> ReviewedText:
    written = request.form.get("missed", "").strip()
    if written or "add" in request.form:
        try:
            identify = catalogue.annotation.identify
            review, name = review.adding(written, identify, _number("selected"))
            showing.current = name.start
        except InvalidError as error:
            showing.missed_error = reason_for(error)
    return review


def _leave(review: ReviewedText, showing: _Showing) -> ResponseReturnValue:
    if "as_search" not in request.form:
        return _download(review, request.form["format"])
    if 0 < len(ids := review.people()) <= MOST_IN_A_SET:
        address = SearchAddress("search.index", (("id", write_set(ids)),))
        return redirect(address.url(), HTTPStatus.SEE_OTHER)
    showing.failure = (
        Message("A set holds {most:,} people at most.", most=MOST_IN_A_SET)
        if ids
        else gettext("No name is identified yet. Choose among the doubtful first.")
    )
    with downloads.queue().turn():
        return _results(review, showing)


def _download(review: ReviewedText, format: str) -> ResponseReturnValue:
    credits = catalogue.credits.recent()

    def address_of(id: int) -> str:
        return url_for("person.show", id=id, _external=True)

    def write(file: IO[bytes]) -> None:
        if format == "tei":
            file.write(as_tei(review, site_name(), address_of, credits.sources).encode())
        else:
            write_table(review, file, "csv" if format == "csv" else "xlsx", credits, translated)

    return downloads.with_terms(downloads.sent("names", format, write))


def _results(review: ReviewedText, showing: _Showing) -> ResponseReturnValue:
    sealed = sealing.sealed(_SEALED_FOR, packed(review))
    fits = choosing.can_come_back(sealed, review.passage.text, len(review.names))
    if not fits or len(review.places()) > _MOST_MARKS:
        raise InvalidError({"text": _TOO_MANY_NAMES})
    page = render_template("reading/results.html", review=review, sealed=sealed, **vars(showing))
    if showing.missed_error:
        return page, HTTPStatus.UNPROCESSABLE_ENTITY
    return page, HTTPStatus.CONFLICT if showing.failure else HTTPStatus.OK


def _passage() -> Passage:
    """A browser sends every line end as CR LF, whatever was pasted."""
    given = request.form if request.method == "POST" else request.args
    text = re.sub(r"\r\n?", "\n", given.get("text", "")).replace("\0", "\ufffd")
    date, author = (" ".join(given.get(name, "").split()) for name in ("date", "author"))
    return Passage(text, date, author)


def _check(passage: Passage) -> None:
    if not passage.text.strip():
        raise InvalidError({"text": Message("Paste some text first.")})
    limits.check([passage])
    for name, typed in (("date", passage.date), ("author", passage.author)):
        if len(typed) > LONGEST_QUERY:
            raise InvalidError(
                {name: Message("Longer than {most} characters.", most=LONGEST_QUERY)}
            )


def _shown() -> ReviewedText | None:
    """The text as the page showed it, with the choices that have been made since."""
    stored = sealing.opened(_SEALED_FOR, request.form.get(_REVIEW, ""))
    choices: dict[int, Choice] = {
        start: int(value) if _NUMBER.fullmatch(value) else Ruling(value)
        for start, value in choosing.chosen().items()
        if _NUMBER.fullmatch(value) or value in tuple(Ruling)
    }
    return unpacked(stored).choosing(choices) if stored else None


def _number(name: str) -> int | None:
    value = request.form.get(name, "")
    return int(value) if _NUMBER.fullmatch(value) else None
