"""The character that some parts make.

A *shape* is a character taken apart as far as the table goes, so it is the same however a writer
groups the parts: 氵 with 每, or 氵 with 𠂉 and 母.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from renming.indexer.characters.cleaning import is_plain_han
from renming.indexer.characters.packing import PackedTable
from renming.indexer.characters.tables import rows

PARTS = Path(__file__).with_name("parts.tsv")
ACROSS, DOWN, AROUND = "⿰", "⿱", "⿴"

# A radical is named by any of its forms, whichever the character has.
_RADICALS = """艹卄艸⺾⺿ 竹⺮𥫗 王玉𤣩⺩ 辶辵⻌⻍ 示礻 衣衤 糸糹 金釒 言訁 食飠𩙿 足𧾷⻊ 水氵 人亻
    心忄 手扌 犬犭 刀刂 火灬 阝阜邑⻏⻖ 攵攴 牛牜 羊⺶⺷ 雨⻗ 西覀襾 真眞 青靑 兌兑 黃黄"""
_USUAL_FORMS = {form: forms[0] for forms in _RADICALS.split() for form in forms}


def shape_of(parts: str) -> str:
    return "".join(_USUAL_FORMS.get(part) or _shape(part) for part in parts)


def character_of(shape: str, layout: str = "") -> str | None:
    """The character of this shape, and of this layout if one is given. None if that leaves doubt.

    Of several, the commoner is taken: one that Big5 has, or else one of Unicode's first block.
    """
    fitting = [char for char in _by_shape().get(shape) if layout in ("", layout_of(char))]
    best = [char for char in fitting if char.encode("big5", "ignore")]
    best = best or [char for char in fitting if is_plain_han(char)] or fitting
    return best[0] if len(best) == 1 else None


def layout_of(char: str) -> str:
    return _table().get(char)[:1]


def _shape(char: str) -> str:
    return shape_of(_table().get(char)[1:]) or char


@cache
def _table() -> PackedTable:
    """Each character's layout, followed by its parts."""
    return PackedTable(_entries())


@cache
def _by_shape() -> PackedTable:
    part_shape = cache(shape_of)  # a few thousand parts make all the characters
    return PackedTable(("".join(map(part_shape, entry[1:])), char) for char, entry in _entries())


def _entries() -> Iterator[tuple[str, str]]:
    for layout, first, rest in rows(PARTS):
        for last, char in zip(rest[::2], rest[1::2], strict=True):
            yield char, layout + first + last
