"""Everywhere that a place name in a query may mean. Unlike a record's, it need not be one place."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from renming.indexer.characters import is_han
from renming.indexer.places.gazetteer import PlaceName, gazetteer
from renming.indexer.places.spelling import clauses
from renming.indexer.places.units import split
from renming.indexer.romanisation import parse, readings

_ENGLISH_AROUND = re.compile(r"^(?:of|from)\s+|\s+(?:province|prefecture|county)$", re.IGNORECASE)
# Pinyin alone would not tell the first from 山西, and the others are not read as they usually are.
_CUSTOMARY = {"shaanxi": "陕西", "chongqing": "重庆", "xizang": "西藏", "tibet": "西藏"}
# Provinces in English and in the postal spelling.
_POSTAL = {
    "anhwei": "安徽", "chekiang": "浙江", "chihli": "直隶", "fukien": "福建", "honan": "河南",
    "hopeh": "河北", "hupeh": "湖北", "kiangsi": "江西", "kiangsu": "江苏", "kirin": "吉林",
    "kwangsi": "广西", "kwangtung": "广东", "kweichow": "贵州", "shansi": "山西", "shensi": "陕西",
    "sinkiang": "新疆", "szechuan": "四川", "szechwan": "四川", "tsinghai": "青海",
    "heilungkiang": "黑龙江", "inner mongolia": "内蒙古",
}  # fmt: skip


class Area(NamedTuple):
    name: str  # in characters, folded
    provinces: frozenset[str]
    counties: frozenset[str]  # by key; none if it is a whole province
    inner_names: frozenset[str]  # of the counties in it, now or formerly, folded and without rank
    outlying: frozenset[str] = frozenset()  # keys of a province's counties that others have today

    def reaches(self, province: str) -> bool:
        """Whether any of it lies in this province of today."""
        return province in self.provinces or any(e.startswith(province) for e in self.outlying)


@lru_cache(maxsize=512)
def areas(text: str) -> tuple[Area, ...]:
    """In characters, or as one romanised word. None if the gazetteer does not know it."""
    names = [text] if is_han(text[:1]) else _in_characters(text)
    return tuple(filter(None, map(_area, names)))


def _area(text: str) -> Area | None:
    address = next(clauses(text), "")
    region, units = split(address)
    known = gazetteer().by_stem
    if region and not units:
        inner = (name for name, entries in known.items() if any(map(region.holds, entries)))
        provinces = {region.place.province, *(area for area in region.areas if "/" not in area)}
        held = (each.place for each in gazetteer().by_key.values() if region.holds(each))
        outlying = frozenset(each.key for each in held if each.province not in provinces)
        return Area(address, frozenset(provinces), frozenset(), frozenset(inner), outlying)
    if not (units and (region or all(unit.stem in known for unit in units))):
        return None
    name = units[-1].stem
    entries = [each for each in known.get(name, ()) if not region or region.holds(each)]
    if not entries:  # a county that is not listed, or else a name such as 江南春
        return None
    entries += _counties_under(entries)
    provinces = {each.place.province for each in entries}
    counties = {each.place.key for each in entries}
    return Area(name, frozenset(provinces), frozenset(counties), frozenset([name]))


def _counties_under(entries: list[PlaceName]) -> list[PlaceName]:
    prefectures = {each.place.county for each in entries if each.place.precision == "prefecture"}
    return [each for each in gazetteer().by_key.values() if each.prefecture in prefectures]


def _in_characters(text: str) -> list[str]:
    word = _ENGLISH_AROUND.sub("", text.strip())
    if name := _CUSTOMARY.get(word.lower()) or _POSTAL.get(word.lower()):
        return [name]
    if " " in word.replace("' ", "'"):  # K' ai-feng is one word
        return []
    said = (each.syllables for each in parse(word) if each.strict and len(each.words) == 1)
    names = [name for each in said for name in _by_sound().get(each, ())]
    return [name for name in names if name in gazetteer().regions] or names


@cache
def _by_sound() -> dict[tuple[str, ...], list[str]]:
    names = defaultdict(list)
    for name in {**gazetteer().regions, **gazetteer().by_stem}:
        if name not in _CUSTOMARY.values():
            names[tuple(each[0] for each in readings(name) if each)].append(name)
    return dict(names)
