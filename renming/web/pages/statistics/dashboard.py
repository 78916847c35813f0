"""The dashboard, and its charts as CSV files."""

import io
from functools import partial
from http import HTTPStatus
from typing import Any

from flask import Blueprint, Response, abort, redirect, render_template, request, send_file
from flask.typing import ResponseReturnValue

from renming.service.codes.genders import FEMALE
from renming.service.errors import InvalidError
from renming.service.records.person import UNKNOWN
from renming.service.statistics.request import (
    AXES,
    DIMENSIONS,
    StatisticsRequest,
    statistics_request,
)
from renming.service.statistics.spreadsheets import CHARTS, as_csv
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.downloads import with_terms
from renming.web.languages import in_a_file
from renming.web.pages.common import wording
from renming.web.pages.common.offers import is_offered
from renming.web.pages.search.address import AMONG, LIMITS, SearchAddress, as_parameters, with_set
from renming.web.pages.statistics import charts
from renming.web.pages.statistics.drawings import drawn_once
from renming.web.pages.statistics.overview import EVERYONE, overview
from renming.web.turns import Chore, turn

blueprint = Blueprint("stats", __name__)


@blueprint.get("/stats")
@blueprint.get(f"{AMONG}stats")
def index(among: str = "") -> ResponseReturnValue:
    given = with_set(request.args, among)
    address = SearchAddress.read("stats.index", given, *AXES)
    if tidier := address.tidier():
        return redirect(tidier)

    errors = {}
    try:
        asked = statistics_request(as_parameters(given))
    except InvalidError as error:
        errors = {path.partition(".")[0]: messages for path, messages in error.fields.items()}
        if errors.keys() - set(AXES):
            return _page(address, errors=errors), HTTPStatus.BAD_REQUEST
        # The form for the axes is among the figures, so show those with the default axes.
        address = address.without(*AXES)
        asked = statistics_request(as_parameters(given) | dict.fromkeys(AXES))

    if asked == EVERYONE:
        answer, may_lag = overview().recent()
    else:
        answer, may_lag = _counted(asked, charts.MOST_POINTS), False
    address = address.setting(answer["chosen"])
    draw = partial(_page, address, "stats/figures.html", errors=errors, answer=answer)
    figures = drawn_once((answer, _offered()), draw) if answer["total"] else None
    page = _page(address, errors=errors, answer=answer, figures=figures, may_lag=may_lag)
    return page, HTTPStatus.BAD_REQUEST if errors else HTTPStatus.OK


@blueprint.get("/stats.csv")
def download() -> Response:
    chart = request.args.get("chart", CHARTS[0])
    if chart not in CHARTS:
        abort(HTTPStatus.NOT_FOUND)
    answer = _counted(statistics_request(as_parameters(request.args)))
    file = io.BytesIO(as_csv(chart, answer, in_a_file, catalogue.credits.recent().sources))
    name = f"renming-{chart}.csv"
    return with_terms(send_file(file, "text/csv", as_attachment=True, download_name=name))


def _counted(asked: StatisticsRequest, most_points: int | None = None) -> dict[str, Any]:
    with turn(Chore.COUNTING):
        return catalogue.statistics.count(asked.made_by(identity), most_points=most_points)


def _offered() -> list[str]:
    return list(filter(is_offered, DIMENSIONS))


def _page(address: SearchAddress, template: str = "stats/index.html", **context: Any) -> str:
    return render_template(
        template,
        address=address,
        wording=wording,
        charts=charts,
        limit_names=LIMITS,
        dimensions=DIMENSIONS,
        offered=_offered(),
        UNKNOWN=UNKNOWN,
        FEMALE=FEMALE,
        **context,
    )
