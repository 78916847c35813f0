"""What places say about whether two people are one. None rules anyone out: families moved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from renming.indexer import places
from renming.indexer.characters.folding import known
from renming.indexer.fact_keys import counties
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, sounds
from renming.indexer.names.reading import is_romanised
from renming.message import Message
from renming.service.matching import weights
from renming.service.matching.evidence import Evidence, Finding, Topic, strongest
from renming.service.records.person import Record


class Place(NamedTuple):
    entered: str
    provinces: frozenset[str]
    reach: frozenset[str]  # every province that it may lie in: 湖廣 alone may be 湖北 or 湖南
    counties: frozenset[str]  # by name, since 吳縣 and 長洲 were two though they share a point
    text: str


def place_of(native_place: Mapping[str, str]) -> Place:
    return _place(native_place.get("original", ""), native_place.get("modern", ""))


@lru_cache(maxsize=8192)
def _place(original: str, modern: str) -> Place:
    names = {
        part: name for part, name in (("original", original), ("modern", modern)) if known(name)
    }
    found = [place for part, name in names.items() if (place := places.resolve({part: name}))]
    provinces = frozenset(place.province for place in found)
    return Place(
        entered=next(iter(names.values()), ""),
        provinces=provinces,
        reach=provinces.union(*(places.spans(each.province) for each in found if not each.county)),
        counties=counties(names),
        text=" ".join(map(places.folded, names.values())),
    )


def compare_homes(ours: Sequence[Place], theirs: Sequence[Place]) -> list[Evidence]:
    pairs = ((a, b) for a, b in product(ours, theirs) if a.text and b.text)
    return strongest([each for pair in pairs for each in compare_places(*pair)])


def compare_places(ours: Place, theirs: Place) -> Iterator[Evidence]:
    def differ(bits: float) -> Evidence:
        reason = Message(
            "The native places differ: {ours} and {theirs}.",
            ours=ours.entered,
            theirs=theirs.entered,
        )
        return Evidence(Topic.HOME, Finding.DIFFERS, bits, reason)

    def agree(bits: float, place: str, finding: Finding = Finding.AGREES) -> Evidence:
        reason = Message("Both are natives of {place}.", place=place)
        return Evidence(Topic.HOME, finding, bits, reason)

    if is_romanised(ours.text) != is_romanised(theirs.text):
        # Places sound alike too often for a romanised county to weigh more than a province.
        romanised, han = (ours, theirs) if is_romanised(ours.text) else (theirs, ours)
        units = han.provinces | han.counties
        if any(said in romanised.text for said in _in_pinyin(units)):
            yield agree(weights.SAME_PROVINCE, theirs.entered)
        elif units:
            yield differ(weights.OTHER_COUNTY)
    elif ours.provinces and theirs.provinces and ours.reach.isdisjoint(theirs.reach):
        yield differ(weights.OTHER_PROVINCE)
    elif _within(ours, theirs) or _within(theirs, ours):
        yield agree(weights.SAME_COUNTY, theirs.entered)
    elif ours.counties and theirs.counties:
        yield differ(weights.OTHER_COUNTY)
    elif shared := ours.provinces & theirs.provinces:
        finding = Finding.CLOSE if ours.counties else Finding.AGREES
        yield agree(weights.SAME_PROVINCE, min(shared), finding)


def compare_whereabouts(seen: Sequence[places.Place], record: Record) -> Iterator[Evidence]:
    """Whether they come from that province, or held a post named after it."""
    if not seen:
        return
    home = places.resolve(record.get("native_place", {}))
    posts = [places.folded(post["title"]) for post in record.get("positions", ())]
    for place in seen:
        served = any(places.folded(place.province) in title for title in posts)
        if served or (home and home.province == place.province):
            yield Evidence(Topic.WHEREABOUTS, Finding.CLOSE)
            return


def _within(one: Place, other: Place) -> bool:
    return any(county in other.text for county in one.counties)


def _in_pinyin(units: Iterable[str]) -> set[str]:
    short = (unit for unit in units if 0 < len(unit) <= LONGEST_SPELLED_OUT)
    return {"".join(sound) for unit in short for sound in sounds(unit, 0)}
