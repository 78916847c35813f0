"""Whose site it is, and the credit and terms of its data."""

from flask import Response, jsonify
from marshmallow import fields

from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import AnswerSchema, CreditSchema, always
from renming.web.context import catalogue

blueprint = ApiBlueprint("about_api", __name__, url_prefix="/api", description="The site")


class AboutSchema(AnswerSchema):
    name = fields.String(**always("In English. This and the next three may be empty."))
    name_chinese = fields.String(**always())
    text = fields.String(**always("Plain text, in which a blank line parts paragraphs."))
    text_chinese = fields.String(**always())
    sources = fields.List(fields.Nested(CreditSchema), **always("Each once, by its last import."))


@blueprint.get("/about")
@blueprint.response(200, AboutSchema)
def about() -> Response:
    """Say whose site it is, and whose data it has"""
    sources = [each.as_json() for each in catalogue.credits.recent().sources]
    return jsonify(**vars(catalogue.institution.recent()), sources=sources)
