"""Where a native place is today."""

from dataclasses import asdict
from typing import Any, get_args

from flask import Response, jsonify
from marshmallow import EXCLUDE, Schema, ValidationError, fields, validates_schema
from marshmallow.validate import OneOf

from renming.indexer.places import Place, Precision, counties_matching, resolve
from renming.service.records.schema import CODE, SHORT, Coordinates, Text
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import AnswerSchema, always

blueprint = ApiBlueprint("places_api", __name__, url_prefix="/api", description="Places")


class PlaceQuerySchema(Schema):
    class Meta:
        unknown = EXCLUDE

    original = Text(SHORT, metadata={"description": "A native place as then named."})
    modern = Text(SHORT, metadata={"description": "Its modern name, which wins."})
    point = Coordinates(CODE, metadata={"description": "latitude,longitude; it wins over both."})
    q = Text(SHORT, metadata={"description": "The start of a county's name, present or former."})

    @validates_schema
    def _asks_something(self, query: dict[str, Any], **_: Any) -> None:
        if not query:
            raise ValidationError("Give original, modern or q.", "original")


class ResolvedPlaceSchema(Schema):
    key = fields.String(**always("The value of the place facet."))
    name = fields.String(**always("A modern name that resolves to this place."))
    province = fields.String(**always())
    county = fields.String(**always("The prefecture, if no more is known.", nullable=True))
    latitude = fields.Float(**always())
    longitude = fields.Float(**always())
    precision = fields.String(validate=OneOf(get_args(Precision)), **always())
    from_field = fields.String(**always("What was read: modern, original or point."))


class PlacesSchema(AnswerSchema):
    place = fields.Nested(ResolvedPlaceSchema, **always("Null if it is in doubt.", nullable=True))
    counties = fields.List(fields.Nested(ResolvedPlaceSchema), **always("Those that match q."))


@blueprint.get("/places")
@blueprint.query(PlaceQuerySchema)
@blueprint.response(200, PlacesSchema)
def find(query: dict[str, Any]) -> Response:
    """Resolve a native place, or find counties by name"""
    original, modern, point = (query.get(part, "") for part in ("original", "modern", "point"))
    place = resolve({"original": original, "modern": modern, "point": point})
    counties = counties_matching(query.get("q") or "")
    return jsonify(place=place and _described(place), counties=list(map(_described, counties)))


def _described(place: Place) -> dict[str, Any]:
    return {"key": place.key, "name": place.name, **asdict(place)}
