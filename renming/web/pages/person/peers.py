"""From a person's page to the others who share a degree or a county."""

from typing import NamedTuple

from flask import url_for

from renming.indexer.characters.folding import known
from renming.indexer.degrees import degrees_in
from renming.indexer.document import place_fields
from renming.indexer.facets import write_years
from renming.record import Education, JsonObject, Record, RecordView
from renming.service.search.request import LONGEST_QUERY, search_request
from renming.web.context import catalogue

_MOST_NEIGHBOURS = 6


class DegreeLinks(NamedTuple):
    """Where an entry's degree and its period lead. Either may lead nowhere."""

    degree: str = ""
    period: str = ""


def degree_links(entry: Education, person: Record) -> DegreeLinks:
    """The degree leads to all who hold it, and whichever part dates it to that year's graduates."""
    degrees = degrees_in(entry, person)
    names = [each.names[0] for each in degrees]
    if not names or max(map(len, names)) > LONGEST_QUERY:
        return DegreeLinks()
    holders = url_for("search.index", degree=names)
    if degrees[1:] or not degrees[0].years:
        return DegreeLinks(holders)
    years = list(map(write_years, degrees[0].years))
    graduates = url_for("search.index", degree=degrees[0].names[-1], degree_year=years)
    is_dated_by_period = degrees != degrees_in(entry | {"period": ""}, person)
    return DegreeLinks(holders, graduates) if is_dated_by_period else DegreeLinks(graduates)


def county_links(person: Record) -> list[tuple[str, str]]:
    """The name and address of each county or banner that a search files the person under."""
    return [
        (key.rpartition("/")[2], url_for("search.index", place=key.partition("/")[0], county=key))
        for key in place_fields(person.get("native_place", {}))["county"]
    ]


class Neighbours(NamedTuple):
    """The best known of those who share a person's county, and their dynasty if that is known."""

    people: list[JsonObject]  # hits
    total: int  # with the person
    address: str  # of the search for them all


def neighbours_of(person: RecordView) -> Neighbours | None:
    county = next(iter(place_fields(person.get("native_place", {}))["county"]), "")
    dynasty = person.get("dynasty", "")
    if not county or len(dynasty) > LONGEST_QUERY:
        return None
    shared: JsonObject = {"place": [county.partition("/")[0]], "county": [county]}
    if known(dynasty):
        shared["dynasty"] = [dynasty]
    answer = catalogue.search.search(search_request({**shared, "size": _MOST_NEIGHBOURS + 1}))
    others = [hit for hit in answer["hits"] if hit["id"] != person["id"]][:_MOST_NEIGHBOURS]
    address = url_for("search.index", **shared)
    return Neighbours(others, answer["total"], address) if others else None
