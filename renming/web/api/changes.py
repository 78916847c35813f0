"""The feed of changes, by which another system keeps its copy up to date."""

import re
from datetime import datetime
from typing import Any

from flask import Response, jsonify
from marshmallow import EXCLUDE, Schema, ValidationError, fields, pre_load, validate

from renming.message import Message
from renming.service.harvesting.feed import LARGEST_SIZE, USUAL_SIZE
from renming.service.records.person import Status
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import AnswerSchema, always
from renming.web.context import catalogue
from renming.web.limits import count_as
from renming.web.turns import Chore, turn

blueprint = ApiBlueprint("changes_api", __name__, url_prefix="/api", description="Changes")

_CHANGES_A_REQUEST = 500  # cost about as much as a look-up


class _Time(fields.DateTime):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> datetime:
        # A plus sign that was not escaped has arrived as a space.
        text = re.sub(r"(?<=[T ])([0-9:.]+) (?=[0-9:]+$)", r"\1+", value.strip())
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            said = Message("Give a day or a time, as 2001-10-09 or 2001-10-09T08:30:00Z.")
            raise ValidationError(said) from None


class FeedRequestSchema(Schema):
    class Meta:
        unknown = EXCLUDE

    since = _Time(metadata={"description": "A day or a time, in UTC unless it says. Included."})
    cursor = fields.String(
        metadata={"description": "The last `next_cursor` that was not null. It never expires."}
    )
    size = fields.Integer(load_default=USUAL_SIZE, validate=validate.Range(1, LARGEST_SIZE))

    @pre_load
    def _without_blanks(self, given: dict[str, str], **_: Any) -> dict[str, str]:
        return {name: value for name, value in given.items() if value}


class ChangeSchema(Schema):
    id = fields.Integer(**always())
    modified = fields.String(**always())
    status = fields.String(**always(), validate=validate.OneOf([each.value for each in Status]))
    merged_into = fields.Integer(metadata={"description": "The survivor, if they are merged."})


class FeedSchema(AnswerSchema):
    changes = fields.List(fields.Nested(ChangeSchema), **always("Oldest first, each person once."))
    next_cursor = fields.String(**always("Null if there is no change.", nullable=True))
    more = fields.Boolean(**always("Whether further changes are waiting."))
    restarted = fields.Boolean(
        **always("Your copy has what this catalogue lacks. Drop it: this is the first page.")
    )


@blueprint.get("/changes")
@blueprint.query(FeedRequestSchema)
@blueprint.response(200, FeedSchema)
def changes(asked: dict[str, Any]) -> Response:
    """List who was entered, edited, merged or deleted since a time"""
    count_as(asked["size"] // _CHANGES_A_REQUEST)
    with turn(Chore.LISTING):
        response = jsonify(vars(catalogue.feed.page(**asked)))
    response.cache_control.no_cache = True
    return response
