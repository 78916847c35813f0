"""What two native places say about whether they are one person's."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from renming.indexer import places
from renming.indexer.characters import UNKNOWN
from renming.indexer.likeness import known
from renming.message import Message
from renming.service.matching import weights
from renming.service.matching.weights import Evidence


class Place(NamedTuple):
    entered: str
    provinces: frozenset[str]
    reach: frozenset[str]  # every province that it may lie in: 湖廣 alone may be 湖北 or 湖南
    counties: frozenset[str]  # the smallest unit named, in the original and in the modern name
    text: str


def place_of(native_place: Mapping[str, str]) -> Place:
    names = {
        part: name for part in ("original", "modern") if known(name := native_place.get(part, ""))
    }
    found = [place for part, name in names.items() if (place := places.resolve({part: name}))]
    provinces = frozenset(place.province for place in found)
    # Counties are compared by name, since 吳縣 and 長洲 were two though they share a point.
    units = filter(None, map(places.smallest_unit, names.values()))
    return Place(
        entered=next(iter(names.values()), ""),
        provinces=provinces,
        reach=provinces.union(*(places.spans(each.province) for each in found if not each.county)),
        counties=frozenset(unit for unit in units if UNKNOWN not in unit),
        text=" ".join(map(places.folded, names.values())),
    )


def compare_places(ours: Place, theirs: Place) -> Iterator[Evidence]:
    differ = Message(
        "The native places differ: {ours} and {theirs}.", ours=ours.entered, theirs=theirs.entered
    )
    if ours.provinces and theirs.provinces and ours.reach.isdisjoint(theirs.reach):
        yield Evidence(weights.OTHER_PROVINCE, differ)
    elif _within(ours, theirs) or _within(theirs, ours):
        same = Message("Both are natives of {place}.", place=theirs.entered)
        yield Evidence(weights.SAME_COUNTY, same)
    elif ours.counties and theirs.counties:
        yield Evidence(weights.OTHER_COUNTY, differ)
    elif shared := ours.provinces & theirs.provinces:
        same = Message("Both are natives of {place}.", place=min(shared))
        yield Evidence(weights.SAME_PROVINCE, same)


def _within(one: Place, other: Place) -> bool:
    return any(county in other.text for county in one.counties)
