"""The search page."""

import re
from http import HTTPStatus
from typing import Any

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from renming.service.errors import InvalidError
from renming.service.search.request import SearchRequest, search_request
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common import wording
from renming.web.pages.common.dates import year
from renming.web.pages.search.address import (
    AMONG,
    LIMITS,
    SearchAddress,
    as_parameters,
    misnamed,
    paging,
    with_set,
)
from renming.web.pages.search.examples import examples
from renming.web.pages.search.sentences import people_in
from renming.web.turns import Chore, in_look_ups, turn_if_heavy

blueprint = Blueprint("search", __name__)


@blueprint.get("/")
@blueprint.get(AMONG)
def index(among: str = "") -> ResponseReturnValue:
    given = with_set(request.args, among)
    address = SearchAddress.read("search.index", given, "size", "sort")
    if tidier := address.tidier():
        return redirect(tidier)

    try:
        asked = search_request(as_parameters(given))
    except InvalidError as error:
        errors = {path.partition(".")[0]: messages for path, messages in error.fields.items()}
        # The page has no box in which these could be put right.
        kept = address.without(*errors.keys() & {"size", "sort"})
        return _page(kept, errors=errors), HTTPStatus.BAD_REQUEST
    with turn_if_heavy(Chore.LISTING, in_look_ups(asked.size)):
        return _results(address, asked)


def _results(address: SearchAddress, asked: SearchRequest) -> str:
    answer = catalogue.search.search(asked.made_by(identity))
    address = address.as_understood(answer["facets"])
    return _page(
        address,
        errors={},
        answer=answer,
        offset=asked.offset,
        named=people_in(asked.q, answer) if not address.filters else None,
        examples=[] if asked.q else examples(answer["hits"]),
        sources=[] if asked.q else catalogue.credits.recent().sources,
        paging=paging(address, asked, answer["total"], answer["next_cursor"]),
        catalogue_is_empty=not answer["total"] and not catalogue.records.count(),
    )


@blueprint.app_template_filter()
def year_range(value: str) -> str:
    """1810/1819 or -550 as a reader would write it. Any other text stays as it is."""
    if not re.fullmatch(r"-?[0-9]{1,4}(/-?[0-9]{1,4})?", value):
        return value
    return "–".join(dict.fromkeys(year(int(each)) for each in value.split("/")))


def _page(address: SearchAddress, **context: Any) -> str:
    return render_template(
        "search/index.html",
        address=address,
        wording=wording,
        most_to_download=catalogue.exports.most_for(identity),
        limit_names=LIMITS,
        misnamed=misnamed(request.args),
        **context,
    )
