"""Splits an address into its province and the units within it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from renming.indexer.places.gazetteer import Region, gazetteer
from renming.indexer.places.spelling import RANK_WORD

_PROVINCE_WORD = re.compile(
    "(?:壮族|回族|维吾尔)?自治区|特别行政区|行?省|[市府]|(?:承宣)?布政使?司|行?都司|"
)
_UNKNOWN_UNIT = re.compile("(.{2,4}?|.(?=县))([府县市区郡厅卫所]|州(?![府县市]))")
_BELOW_COUNTY = re.compile("[乡镇村里山寺江河湖岛]$")
_LONGEST_STEM = 9


class Unit(NamedTuple):
    stem: str
    rank: str  # 府, 县 and so on, or nothing

    @property
    def is_garrison(self) -> bool:
        return self.rank.endswith(("卫", "所"))


def split(address: str) -> tuple[Region | None, list[Unit]]:
    for length in (3, 2):
        if region := gazetteer().regions.get(address[:length]):
            rest = _PROVINCE_WORD.sub("", address[length:], count=1)
            return region, list(_units(rest))
    return None, list(_units(address))


def _units(text: str) -> Iterator[Unit]:
    while text:
        unit, length = _first_unit(text)
        yield unit
        text = text[length:]


def _first_unit(text: str) -> tuple[Unit, int]:
    known = gazetteer().by_stem
    for length in range(min(len(text), _LONGEST_STEM), 1, -1):
        name, rest = text[:length], text[length:]
        if name in known and not _BELOW_COUNTY.match(rest):
            word = RANK_WORD.match(rest)
            rank = word[0] if word else ""
            if name.endswith("县") and not rank:
                return Unit(name, "县"), length
            return Unit(name, rank), length + len(rank)
    if unknown := _UNKNOWN_UNIT.match(text):
        name, rank = unknown.groups()
        return Unit(name if len(name) > 1 else name + rank, rank), unknown.end()
    if text[1:2] == "州":
        return Unit(text[:2], ""), 2
    return Unit(text, ""), len(text)
