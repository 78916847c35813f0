"""Finds places by their key, or by part of their name."""

from heapq import nsmallest

from renming.indexer.places.gazetteer import Place, gazetteer
from renming.indexer.places.spelling import clauses, folded
from renming.indexer.places.units import split


def place_by_key(key: str) -> Place | None:
    entry = gazetteer().by_key.get(key)
    return entry.place if entry else None


def spans(province: str) -> frozenset[str]:
    """The modern provinces that a province of this name may have taken in whole."""
    region = gazetteer().regions.get(folded(province))
    areas = region.areas if region else ()
    return frozenset({province, *(area for area in areas if "/" not in area)})


def counties_near(place: Place, limit: int = 12) -> list[Place]:
    """The nearest counties first. Old ones were often divided, so the right one is often near."""
    known = (entry.place for entry in gazetteer().by_key.values())
    counties = (each for each in known if each.precision == "county" and each.key != place.key)
    return nsmallest(limit, counties, key=place.kilometres_to)


def counties_matching(text: str, limit: int = 12) -> list[Place]:
    """Today's counties with a name, present or former, that starts as the text's last unit does.

    A province before it narrows them, and a prefecture offers its counties.
    """
    region, units = split(next(clauses(text), ""))
    if not (region or units):
        return []
    typed = units[-1].stem if units else ""
    named = [
        entry
        for stem, entries in gazetteer().by_stem.items()
        if stem.startswith(typed)
        for entry in entries
        if not region or region.holds(entry)
    ]
    if typed:
        named.sort(key=lambda entry: (len(entry.name), entry.kind != "modern"))
    prefectures = {entry.place.county for entry in named}
    within = [entry for entry in gazetteer().by_key.values() if entry.prefecture in prefectures]
    places = dict.fromkeys(entry.place for entry in (*named, *within))
    return [place for place in places if place.precision == "county"][:limit]
