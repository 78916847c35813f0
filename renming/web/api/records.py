"""Many whole records at once."""

from itertools import islice
from typing import Any

from flask import Response, jsonify
from marshmallow import Schema, ValidationError, fields, validate

from renming.message import message_of
from renming.service.records.person import Status
from renming.service.search.sets import serials_in
from renming.web import downloads
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.persons import view_for_caller
from renming.web.api.requests import loaded_body
from renming.web.api.schemas import AnswerSchema, PersonSchema, always
from renming.web.context import catalogue
from renming.web.limits import count_as
from renming.web.turns import Chore, in_look_ups, turn_if_heavy

blueprint = ApiBlueprint(
    "records_api", __name__, url_prefix="/api/records", description="Many records at once"
)

MOST_IDS = 1000
_UNKNOWN = "unknown"


class _Ids(fields.List[Any]):
    """Serials as a search's `id` takes them, each once and in the order given."""

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> list[Any]:
        if not isinstance(value, list):
            raise self.make_error("invalid")
        try:
            ids = list(islice(serials_in(" ".join(map(_as_text, value))), MOST_IDS + 1))
        except ValueError as error:
            raise ValidationError(message_of(error)) from None
        if len(ids) > MOST_IDS:
            raise ValidationError(f"More than {MOST_IDS:,} ids. Ask for fewer at a time.")
        return list(dict.fromkeys(ids))


def _as_text(id: object) -> str:
    """A data frame's column of whole numbers turns to floats if it has a gap."""
    return str(int(id) if isinstance(id, float) and id.is_integer() else id)


class IdsParameters(Schema):
    id = _Ids(fields.String(), **always(f"Up to {MOST_IDS:,} serials, as 1,2. It may be repeated."))


class IdsSchema(Schema):
    ids = _Ids(fields.Integer(), **always(f"Up to {MOST_IDS:,} serials."))


class AbsenceSchema(Schema):
    id = fields.Integer(**always())
    status = fields.String(
        **always(), validate=validate.OneOf((Status.MERGED.value, Status.DELETED.value, _UNKNOWN))
    )
    merged_into = fields.Integer(**always("The end of its chain of merges.", nullable=True))


class RecordsSchema(AnswerSchema):
    records = fields.List(fields.Nested(PersonSchema), **always("In the order asked."))
    missing = fields.List(fields.Nested(AbsenceSchema), **always("What became of the others."))


@blueprint.get("")
@blueprint.query(IdsParameters)
@blueprint.response(200, RecordsSchema)
def read(asked: dict[str, Any]) -> Response:
    """Read many records, and learn which ids are merged, deleted or unknown"""
    return _answer(asked["id"])


@blueprint.post("")
@blueprint.body(IdsSchema)
@blueprint.response(200, RecordsSchema)
@blueprint.refusals(422)
def read_listed() -> Response:
    """Read many records, whose ids are too long for an address"""
    return _answer(loaded_body(IdsSchema())["ids"])


def _answer(ids: list[int]) -> Response:
    look_ups = in_look_ups(len(ids))
    count_as(int(look_ups))
    with turn_if_heavy(Chore.LISTING, look_ups):
        people, absences = catalogue.records.get_many(ids)
        crediting = catalogue.credits.current()
        response = jsonify(
            records=[view_for_caller(each, crediting.of_person(each)) for each in people],
            missing=[vars(each) | {"status": each.status or _UNKNOWN} for each in absences],
        )
    response.cache_control.no_cache = True
    return downloads.with_terms(response)
