"""What places say about whether two people are one. None rules anyone out: families moved."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import permutations, product

from renming.indexer import places
from renming.indexer.characters.folding import known
from renming.indexer.fact_keys import counties, home_keys
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, sounds
from renming.indexer.names.reading import is_romanised
from renming.indexer.places.spelling import parts
from renming.message import Message
from renming.record import NativePlace, Record
from renming.service.matching import weights
from renming.service.matching.evidence import Evidence, Finding, Topic, strongest

_SAME_TOWN_KM, _NEXT_COUNTY_KM, _PREFECTURE_KM = 12, 60, 100
_LAST_OF_A_CHAIN = re.compile(r"[-－—>]\[?(\w+)\]?(?![-－—>\w\]])")  # 浙江省-寧波府-鄞縣


@dataclass(frozen=True, eq=False)
class Home:
    entered: str
    provinces: frozenset[str]
    reach: frozenset[str]  # every province that it may lie in: 湖廣 alone may be 湖北 or 湖南
    counties: frozenset[str]  # by name
    text: str
    is_province_sure: bool = False  # it is named, or a point shows it
    towns: tuple[places.Place, ...] = ()  # where its county or prefecture lies today
    banners: frozenset[str] = frozenset()
    keys: frozenset[str] = frozenset()  # that the indexer gives it


class _Nearness(Enum):
    SAME_COUNTY = auto()
    SAME_SEAT = auto()
    SAME_PREFECTURE = auto()
    NEXT_COUNTY = auto()
    SAME_PROVINCE = auto()
    SOUNDS_THE_SAME = auto()
    OTHER_COUNTY = auto()
    OTHER_PROVINCE = auto()


def place_of(native_place: NativePlace) -> Home:
    original, modern = native_place.get("original", ""), native_place.get("modern", "")
    return _place(original, modern, native_place.get("point", ""))


@lru_cache(maxsize=16384)
def _place(original: str, modern: str, point: str) -> Home:
    names = [name for name in (original, modern) if known(name)]
    apart = ((original, NativePlace(original=original)), (modern, NativePlace(modern=modern)))
    found = [place for name, each in apart if known(name) and (place := places.resolve(each))]
    whole = NativePlace(original=original, modern=modern, point=point)
    if point:
        found = list(filter(None, [places.resolve(whole)]))
    provinces = frozenset(place.province for place in found)
    # A family may have two homes, and the indexer files it under the first.
    homes = [*names, *parts(original), *_LAST_OF_A_CHAIN.findall(original)]
    named = (counties({"original": each}) for each in homes if not places.banner_in(each))
    return Home(
        entered=next(iter(names), ""),
        provinces=provinces,
        reach=provinces.union(*(places.spans(each.province) for each in found if not each.county)),
        counties=frozenset().union(*named),
        text=" ".join(map(places.folded, names)),
        is_province_sure=bool(point) or any(map(places.names_a_province, names)),
        towns=tuple(each for each in found if each.county),
        banners=frozenset(filter(None, map(places.banner_in, parts(original)))),
        keys=frozenset(home_keys(whole)),
    )


def compare_homes(ours: Sequence[Home], theirs: Sequence[Home]) -> list[Evidence]:
    return strongest(
        [each for a in ours for b in theirs if a.text and b.text for each in compare_places(a, b)]
    )


def compare_places(ours: Home, theirs: Home) -> Iterator[Evidence]:
    """The evidence of two native places: of their banners, and of where they lie."""
    if ours.banners or theirs.banners:
        yield from _compare_banners(ours, theirs)
    if not (nearness := _nearness(ours, theirs)):
        return
    is_filed = not ours.keys.isdisjoint(theirs.keys)
    match nearness:
        case _Nearness.SAME_COUNTY:
            yield _natives(theirs.entered, weights.SAME_COUNTY)._replace(is_telling=is_filed)
        case _Nearness.SAME_SEAT:
            reason = Message(
                "{ours} and {theirs} are one place today.", ours=ours.entered, theirs=theirs.entered
            )
            yield Evidence(Topic.HOME, Finding.AGREES, weights.SAME_SEAT, reason, is_filed)
        case _Nearness.SAME_PREFECTURE:
            yield _close(ours, theirs, Finding.CLOSE, weights.SAME_PREFECTURE)
        case _Nearness.NEXT_COUNTY:
            yield _close(ours, theirs, Finding.DIFFERS, weights.NEXT_COUNTY)
        case _Nearness.SOUNDS_THE_SAME:  # as too many counties do, so it weighs as a province
            yield _natives(theirs.entered, weights.SAME_PROVINCE)
        case _Nearness.SAME_PROVINCE:
            province = min(ours.provinces & theirs.provinces or ours.provinces | theirs.provinces)
            finding = Finding.CLOSE if ours.counties else Finding.AGREES
            yield _natives(province, weights.SAME_PROVINCE)._replace(finding=finding)
        case _Nearness.OTHER_COUNTY:
            yield _differing(ours, theirs, weights.OTHER_COUNTY)
        case _Nearness.OTHER_PROVINCE:
            yield _differing(ours, theirs, weights.OTHER_PROVINCE)


def _compare_banners(ours: Home, theirs: Home) -> Iterator[Evidence]:
    a, b = (each.banners - {places.EIGHT_BANNERS} for each in (ours, theirs))
    if a & b:
        reason = Message("Both belong to the {banner}.", banner=min(a & b).partition("/")[2])
        yield Evidence(Topic.HOME, Finding.AGREES, weights.SAME_BANNER, reason)
    elif a and b:
        yield _differing(ours, theirs, weights.OTHER_BANNER)
    elif ours.banners and theirs.banners:
        reason = Message("Both belong to the Eight Banners.")
        yield Evidence(Topic.HOME, Finding.CLOSE, weights.BOTH_BANNERMEN, reason)
    elif any(_is_only_a_banner(a) and "旗" not in b.text for a, b in permutations((ours, theirs))):
        yield _differing(ours, theirs, weights.BANNER_AND_COUNTY)._replace(finding=Finding.SILENT)


def _is_only_a_banner(place: Home) -> bool:
    return bool(place.banners) and not (place.counties or place.provinces)


def _natives(place: str, bits: float) -> Evidence:
    reason = Message("Both are natives of {place}.", place=place)
    return Evidence(Topic.HOME, Finding.AGREES, bits, reason)


def _close(ours: Home, theirs: Home, finding: Finding, bits: float) -> Evidence:
    reason = Message(
        "The native places lie close: {ours} and {theirs}.",
        ours=ours.entered,
        theirs=theirs.entered,
    )
    return Evidence(Topic.HOME, finding, bits, reason)


def _differing(ours: Home, theirs: Home, bits: float) -> Evidence:
    reason = Message(
        "The native places differ: {ours} and {theirs}.", ours=ours.entered, theirs=theirs.entered
    )
    return Evidence(Topic.HOME, Finding.DIFFERS, bits, reason)


@lru_cache(maxsize=16384)
def _nearness(a: Home, b: Home) -> _Nearness | None:
    if is_romanised(a.text) != is_romanised(b.text):
        romanised, han = (a, b) if is_romanised(a.text) else (b, a)
        units = han.provinces | han.counties
        if any(said in romanised.text for said in _in_pinyin(units)):
            return _Nearness.SOUNDS_THE_SAME
        return _Nearness.OTHER_COUNTY if units else None
    are_apart = bool(a.provinces and b.provinces) and a.reach.isdisjoint(b.reach)
    if a.counties & b.counties and not (are_apart and a.is_province_sure and b.is_province_sure):
        return _Nearness.SAME_COUNTY
    towns = list(product(_towns(a, b), _towns(b, a)))
    apart = min((_kilometres(*each) for each in towns), default=None)
    if apart is not None and apart <= _SAME_TOWN_KM:
        return _Nearness.SAME_SEAT
    if are_apart:
        return _Nearness.OTHER_PROVINCE
    is_wide = any(town.precision == "prefecture" for pair in towns for town in pair)
    if _within(a, b) or _within(b, a) or (is_wide and (apart or 0) <= _PREFECTURE_KM):
        return _Nearness.SAME_PREFECTURE
    if a.counties and b.counties:
        is_next = apart is not None and apart <= _NEXT_COUNTY_KM
        return _Nearness.NEXT_COUNTY if is_next else _Nearness.OTHER_COUNTY
    is_inside = any(not one.provinces and _towns(one, other) for one, other in ((a, b), (b, a)))
    return _Nearness.SAME_PROVINCE if a.provinces & b.provinces or is_inside else None


def _towns(place: Home, other: Home) -> Sequence[places.Place]:
    """Where a place lies today. A bare 山陰 is taken to be in the other place's province."""
    if place.provinces:
        return place.towns
    tried = (places.resolve({"original": each + place.entered}) for each in other.provinces)
    return [town for town in tried if town and town.county]


def _kilometres(a: places.Place, b: places.Place) -> float:
    return max(a.kilometres_to(b), b.kilometres_to(a))  # the same from either end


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


def _within(one: Home, other: Home) -> bool:
    return any(county in other.text for county in one.counties)


def _in_pinyin(units: Iterable[str]) -> set[str]:
    short = (unit for unit in units if 0 < len(unit) <= LONGEST_SPELLED_OUT)
    return {"".join(sound) for unit in short for sound in sounds(unit, 0)}
