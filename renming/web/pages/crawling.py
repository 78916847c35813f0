"""What search engines are told: where the people's pages are, and where not to go."""

from flask import Blueprint, Response, abort, url_for

from renming.service.exchange.sitemaps import SitemapEntry, sitemap_index, url_set
from renming.web.context import catalogue
from renming.web.limits import count_as
from renming.web.protocols import person_addresses, xml_response
from renming.web.turns import Chore, turn

blueprint = Blueprint("crawling", __name__)

_ADDRESSES_A_REQUEST = 500  # so many of a sitemap cost about as much as a page
# Searches, facets and networks lead to one another without end. Some crawlers read a plain
# `Disallow: /?` as the whole site, so the first has a wildcard.
_CLOSED_TO_CRAWLERS = ("*?", "among/", "api/", "connection", "network", "persons/*/network")
_OPEN_WITH_A_QUERY = ("static/", "oai")


@blueprint.get("/robots.txt")
def robots() -> Response:
    root = url_for("search.index")
    lines = [
        "User-agent: *",
        *(f"Allow: {root}{path}" for path in _OPEN_WITH_A_QUERY),
        *(f"Disallow: {root}{path}" for path in _CLOSED_TO_CRAWLERS),
        "",
        f"Sitemap: {url_for('.index', _external=True)}\n",
    ]
    return Response("\n".join(lines), mimetype="text/plain")


@blueprint.get("/sitemap.xml")
def index() -> Response:
    with turn(Chore.LISTING):
        parts = catalogue.sitemaps.parts()
    if not parts:  # the schema allows no empty list
        home = url_for("search.index", _external=True)
        return xml_response(url_set([SitemapEntry(0, None)], lambda _: home))
    return xml_response(sitemap_index(parts, lambda n: url_for(".part", number=n, _external=True)))


@blueprint.get("/sitemap-<serial:number>.xml")
def part(number: int) -> Response:
    count_as(catalogue.sitemaps.size_of(number) // _ADDRESSES_A_REQUEST)
    with turn(Chore.LISTING):
        if not (people := catalogue.sitemaps.people_in(number)):
            abort(404)
        return xml_response(url_set(people, person_addresses()))
