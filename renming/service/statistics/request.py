"""What statistics may be asked for: a search's people, and two dimensions to cross."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from marshmallow import ValidationError, fields, post_load, validate

from renming.message import Message
from renming.service.access import Identity
from renming.service.errors import InvalidError
from renming.service.search.request import SearchRequest, SelectionSchema, selection_of

DIMENSIONS = ("dynasty", "country", "gender", "place", "source")
AXES = ("rows", "columns")


@dataclass(frozen=True)
class StatisticsRequest:
    selection: SearchRequest
    rows: str
    columns: str

    def made_by(self, identity: Identity) -> "StatisticsRequest":
        return replace(self, selection=self.selection.made_by(identity))


def _axis(description: str) -> fields.String:
    return fields.String(validate=validate.OneOf(DIMENSIONS), metadata={"description": description})


class StatisticsSchema(SelectionSchema):
    rows = _axis("What the crossed table has down its side. By default, place.")
    columns = _axis("What it has along its top. By default, dynasty.")

    @post_load
    def to_request(self, data: dict[str, Any], **_: Any) -> Any:
        rows = data.get("rows", "dynasty" if data.get("columns") == "place" else "place")
        columns = data.get("columns", "place" if rows == "dynasty" else "dynasty")
        selection = selection_of(data)
        if rows == columns:
            raise ValidationError(Message("Choose two different things to cross."), "columns")
        return StatisticsRequest(selection, rows, columns)


_SCHEMA = StatisticsSchema()


def statistics_request(parameters: Mapping[str, Any]) -> StatisticsRequest:
    try:
        request: StatisticsRequest = _SCHEMA.load(parameters)
    except ValidationError as error:
        raise InvalidError(error.messages_dict) from None
    return request
