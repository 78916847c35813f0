"""The people that a search finds, as a file."""

import tempfile
from contextlib import ExitStack
from typing import Any

from flask import Response, send_file
from marshmallow import EXCLUDE, Schema, fields, validate

from renming.service.exchange.exporting import FORMATS, ExportOptions
from renming.service.search.request import SearchRequest, SelectionSchema
from renming.web import downloads
from renming.web.api.blueprint import ApiBlueprint
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = ApiBlueprint("export_api", __name__, url_prefix="/api/export", description="Export")

_FILES = {
    "jsonl": ("jsonl", "application/jsonl"),
    "csv": ("csv", "text/csv"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "marc": ("mrc", "application/marc"),
    "marcxml": ("xml", "application/marcxml+xml"),
}


class ExportSchema(Schema):
    class Meta:
        unknown = EXCLUDE

    format = fields.String(load_default="csv", validate=validate.OneOf(FORMATS))
    staff_fields = fields.Boolean(metadata={"description": "For catalogers only."})
    marc_profile = fields.String(validate=validate.OneOf(("marc21", "specification")))


@blueprint.get("")
@blueprint.query(SelectionSchema)
@blueprint.query(ExportSchema)
@blueprint.response(200, description="The file, in order of serial.")
def export(selection: SearchRequest, given: dict[str, Any]) -> Response:
    """Download the people that a search finds"""
    options = ExportOptions(**given)
    suffix, media_type = _FILES[options.format]
    # Written in full first, since a client could not tell a failure half-way from the end.
    with downloads.queue().turn(), ExitStack() as on_failure:
        file = on_failure.enter_context(tempfile.TemporaryFile())
        catalogue.exports.download(identity, selection, file, options)
        size, _ = file.tell(), file.seek(0)
        response = send_file(
            file, media_type, as_attachment=True, download_name=f"renming.{suffix}"
        )
        response.content_length = size
        on_failure.pop_all()
    return response
