"""What the form asks for while a cataloger types: duplicates, citations and dates."""

from flask import Response, jsonify, render_template, request

from renming.service.comparisons import Candidate
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.editing.draft import Draft, citation_of
from renming.web.pages.editing.layout import GROUPS
from renming.web.serials import as_number


def candidates() -> str:
    found = candidates_for(Draft.posted(request.form), as_number(request.args.get("own", "")))
    return render_template("editing/_candidates.html", candidates=found)


def citation() -> Response:
    """The citation of one row, whose boxes are posted."""
    tables, rows = catalogue.codes.recent(), Draft.posted(request.form).rows
    cited = (citation_of(GROUPS[name], row, tables) for name in GROUPS for row in rows[name])
    return jsonify(citation=next(cited, ""))


def date() -> str:
    """Converts one date. The whole form is posted: dynasty, country and the other date help."""
    event, _, typed = request.args.get("box", "").partition(".")
    person, text = Draft.posted(request.form).record(), request.form.get(f"{event}.{typed}", "")
    if not text.strip():
        return ""
    half = "western" if typed == "chinese" else "chinese"
    conversion, sure = catalogue.dates.convert(text, person | {event: {}})
    fill = getattr(sure, half) if sure else ""
    return render_template(
        "editing/_date_reading.html", conversion=conversion, half=half, fill=fill
    )


def candidates_for(draft: Draft, own_id: int | None) -> list[Candidate] | None:
    """The possible duplicates of the draft, or None until it has a name to check."""
    return catalogue.duplicates.check(identity, draft.record(), own_id) if draft.heading else None
