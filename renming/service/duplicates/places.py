"""What two native places say about whether they are one person's."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from renming.indexer.characters import UNKNOWN, fold
from renming.indexer.likeness import known
from renming.indexer.places import province_of
from renming.message import Message
from renming.service.duplicates import weights
from renming.service.duplicates.weights import Evidence

# A unit's word ends a name of at least one character: 蘇州府, 吳縣.
_UNIT = re.compile("(.{2,}?|.(?=县))(?:[省府县市区郡厅卫]|州(?![府县市])|$)")
_FORMERLY_WITHIN = {
    "直隸": "北京 天津 河北 江蘇 安徽 上海 南直隸 北直隸 江南",
    "北直隸": "北京 天津 河北",
    "南直隸": "江蘇 安徽 上海 江南",
    "江南": "江蘇 安徽 上海",
    "湖廣": "湖北 湖南",
}


class Place(NamedTuple):
    entered: str
    provinces: frozenset[str]
    counties: frozenset[str]  # the smallest unit named, in the original and in the modern name
    text: str


def place_of(native_place: Mapping[str, str]) -> Place:
    names = [name for part in ("original", "modern") if known(name := native_place.get(part, ""))]
    provinces, counties = set(), set()
    for name in names:
        rest = fold(name).removeprefix("今").removeprefix("中国").removesuffix("人")
        if province := province_of({"original": name}):
            provinces.add(province)
            rest = rest[len(province) :].removeprefix("省").removeprefix("市")
        if (units := _UNIT.findall(rest)) and UNKNOWN not in units[-1]:
            counties.add(units[-1] if len(units[-1]) > 1 else units[-1] + "县")
    text = " ".join(map(fold, names))
    return Place(names[0] if names else "", frozenset(provinces), frozenset(counties), text)


def compare_places(ours: Place, theirs: Place) -> Iterator[Evidence]:
    differ = Message(
        "The native places differ: {ours} and {theirs}.", ours=ours.entered, theirs=theirs.entered
    )
    if ours.provinces and theirs.provinces and not _may_be_one(ours.provinces, theirs.provinces):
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


def _may_be_one(ours: frozenset[str], theirs: frozenset[str]) -> bool:
    return any(
        a == b or a in _FORMERLY_WITHIN.get(b, "") or b in _FORMERLY_WITHIN.get(a, "")
        for a in ours
        for b in theirs
    )
