"""Counts of the people that a search finds."""

from flask import Response, jsonify
from marshmallow import Schema, fields

from renming.service.statistics.request import DIMENSIONS, StatisticsRequest, StatisticsSchema
from renming.web.api.blueprint import ApiBlueprint
from renming.web.api.schemas import AnswerSchema, always
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.turns import Chore, turn

blueprint = ApiBlueprint("stats_api", __name__, url_prefix="/api", description="Statistics")


class CountSchema(Schema):
    count = fields.Integer(**always())
    narrow = fields.Dict(
        **always("Parameters to set, in place of any of the same name, to get these people alone.")
    )


class FigureSchema(CountSchema):
    value = fields.String(**always("[不詳] for the unknown."))
    label = fields.String(**always())


class DimensionFigureSchema(FigureSchema):
    within = fields.String(
        allow_none=True, metadata={"description": "Of a dynasty: the widest listed that holds it."}
    )


class CompletenessSchema(Schema):
    field = fields.String(**always())
    count = fields.Integer(**always("People whose record has it."))


class GrowthSchema(Schema):
    start = fields.String(**always("A day, a month or a year, such as 2001-10."))
    count = fields.Integer(**always("People entered in the step."))
    total = fields.Integer(**always("People entered by its end."))


class CellSchema(CountSchema):
    row = fields.String(**always())
    column = fields.String(**always())


class CrossedSchema(Schema):
    rows = fields.String(**always())
    columns = fields.String(**always())
    cells = fields.List(fields.Nested(CellSchema), **always("Those with anybody in them."))


class PeriodSchema(FigureSchema):
    first = fields.Integer(**always())
    last = fields.Integer(**always())


class BirthsSchema(Schema):
    width = fields.Integer(**always("Years in a period."))
    periods = fields.List(fields.Nested(PeriodSchema), **always())
    vague = fields.Nested(FigureSchema, **always("Dates that fit no one period."))
    not_known = fields.Nested(FigureSchema, data_key="unknown", **always())


class SurnamesSchema(Schema):
    top = fields.List(fields.Nested(FigureSchema), **always())
    others = fields.Integer(**always("People with any other surname."))
    not_known = fields.Nested(FigureSchema, data_key="unknown", **always())


class MapPointSchema(FigureSchema):
    level = fields.String(**always("county, or province where no county is known."))
    latitude = fields.Float(**always(nullable=True))
    longitude = fields.Float(**always(nullable=True))


class NativePlacesMapSchema(Schema):
    points = fields.List(fields.Nested(MapPointSchema), **always("The largest first."))
    not_known = fields.Nested(FigureSchema, data_key="unknown", **always())


DimensionsSchema = Schema.from_dict(
    {name: fields.List(fields.Nested(DimensionFigureSchema), **always()) for name in DIMENSIONS},
    name="DimensionsSchema",
)


class DashboardSchema(AnswerSchema):
    total = fields.Integer(**always("The total of the same search."))
    near_misses_only = fields.Boolean(**always())
    chosen = fields.Dict(**always("The choices as they were read: 民國 where 民国 was sent."))
    counts = fields.Nested(DimensionsSchema, **always("A person may have several sources."))
    crossed = fields.Nested(CrossedSchema, **always())
    births = fields.Nested(BirthsSchema, **always())
    surnames = fields.Nested(SurnamesSchema, **always())
    map = fields.Nested(NativePlacesMapSchema, **always())
    completeness = fields.List(fields.Nested(CompletenessSchema), **always())
    growth = fields.List(
        fields.Nested(GrowthSchema), **always("For the public, only of the whole catalogue.")
    )


@blueprint.get("/stats")
@blueprint.query(StatisticsSchema)
@blueprint.response(200, DashboardSchema)
def stats(asked: StatisticsRequest) -> Response:
    """Count the people that a search finds"""
    with turn(Chore.COUNTING):
        return jsonify(catalogue.statistics.count(asked.made_by(identity)))
