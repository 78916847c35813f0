"""Importing through the browser: upload, preview, progress, report and undo."""

import io
import secrets
from dataclasses import replace
from http import HTTPStatus
from typing import Any, get_args

from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from renming.message import message_of
from renming.service.access import Permission
from renming.service.errors import UnreadableFileError
from renming.service.exchange.imports.options import ImportOptions, OnDuplicate
from renming.service.exchange.imports.uploads import LARGEST_UPLOAD
from renming.service.exchange.rows import ReadOptions
from renming.service.exchange.tables import FIELDS, mappings
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.languages import translated

blueprint = Blueprint("exchange", __name__, url_prefix="/imports")

_MOST_KEPT_NAMED = 30
_ON_DUPLICATE: dict[str, OnDuplicate] = {each: each for each in get_args(OnDuplicate)}


@blueprint.url_value_preprocessor
def _allow_a_large_file(*_: Any) -> None:
    """Raises the limit this early because the CSRF check reads the form before any view."""
    request.max_content_length = LARGEST_UPLOAD


@blueprint.before_request
def _catalogers_only() -> None:
    identity.require(Permission.CATALOGUE)


@blueprint.get("")
def index(error: str = "") -> str:
    entries = catalogue.imports.recent(identity)
    most = LARGEST_UPLOAD // 2**20
    return render_template("exchange/index.html", entries=entries, most=most, error=error)


@blueprint.post("")
def upload() -> ResponseReturnValue:
    file = request.files.get("file")
    if not (file and file.filename):
        return index(gettext("Choose a file.")), HTTPStatus.BAD_REQUEST
    token = catalogue.uploads.receive(identity, file.filename, file.stream)
    return redirect(url_for(".preview", upload=token), HTTPStatus.SEE_OTHER)


@blueprint.route("/uploads/<upload>", methods=["GET", "POST"])
def preview(upload: str) -> ResponseReturnValue:
    options, action = _options(), request.form.get("action")
    try:
        if file := request.files.get("saved_mapping"):
            saved = mappings.read(file.read(mappings.LARGEST + 1))
            reading = replace(options.reading, mapping={}, saved_mapping=saved)
            options, action = replace(options, reading=reading), "preview"
    except UnreadableFileError as error:
        flash(translated(message_of(error)), "error")
        action = "preview"
    shown = catalogue.uploads.preview(
        identity, upload, options.reading, add_codes=options.add_codes
    )
    if action == "save_mapping" and shown.layout:
        content = io.BytesIO(mappings.written(shown.layout))
        return send_file(content, "application/json", True, "mapping.json")
    if action in ("import", "check") and not shown.failure:
        id = catalogue.uploads.start(identity, upload, options, request.form.get("request_key", ""))
        return redirect(url_for(".show", import_id=id), HTTPStatus.SEE_OTHER)
    return render_template(
        "exchange/preview.html",
        preview=shown,
        options=options,
        fields=FIELDS,
        zip=zip,
        request_key=secrets.token_hex(16),
    )


@blueprint.get("/<serial:import_id>")
def show(import_id: int) -> str:
    entry = catalogue.imports.get(identity, import_id)
    has_report = catalogue.uploads.report(identity, import_id) is not None
    waiting, _ = catalogue.waiting.rows(identity, import_id, size=0)
    return render_template(
        "exchange/import.html", entry=entry, has_report=has_report, waiting=waiting
    )


@blueprint.get("/<serial:import_id>/report.csv")
def report(import_id: int) -> ResponseReturnValue:
    path = catalogue.uploads.report(identity, import_id) or abort(HTTPStatus.NOT_FOUND)
    return send_file(path, "text/csv", as_attachment=True, download_name=f"import-{import_id}.csv")


@blueprint.post("/<serial:import_id>/undo")
def undo(import_id: int) -> ResponseReturnValue:
    if not request.form.get("sure"):
        flash(gettext("Tick the box to undo the import."), "error")
    else:
        undone = catalogue.imports.undo(identity, import_id)
        said = gettext(
            "People deleted: %(removed)s. Records set back: %(reverted)s.",
            removed=undone.removed,
            reverted=undone.reverted,
        )
        flash(said)
        if undone.kept:
            ids = ", ".join(map(str, undone.kept[:_MOST_KEPT_NAMED]))
            flash(
                gettext(
                    "Kept, since they were edited, merged or linked to since: %(count)s (%(ids)s).",
                    count=len(undone.kept),
                    ids=ids,
                )
            )
        if undone.untraced:
            flash(translated(undone.shortfall), "error")
    return redirect(url_for(".show", import_id=import_id), HTTPStatus.SEE_OTHER)


def _options() -> ImportOptions:
    form = request.form
    encoding, sheet = form.get("encoding", "").strip(), form.get("sheet", "")
    # The column mapping holds only while the encoding and sheet, and so the headers, are the same.
    same_headers = form.get("headers_of") == f"{encoding}/{sheet}"
    columns = zip(*map(form.getlist, ("header", "field", "guessed")), strict=False)
    mapping = {header: field for header, field, guessed in columns if field != guessed}
    return ImportOptions(
        dry_run=form.get("action") == "check",
        add_codes="add_codes" in form,
        on_duplicate=_ON_DUPLICATE.get(form.get("on_duplicate", ""), "report"),
        enrich="enrich" in form,
        reading=ReadOptions(
            encoding,
            sheet,
            mapping if same_headers else {},
            public_notes="public_notes" in form,
            strict="strict" in form,
        ),
    )
