"""Characters that are spelt by their parts: ⿰言垔, [言*垔], (言+垔) and {言垔} are all 諲."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from renming.indexer.characters.cleaning import UNKNOWN
from renming.indexer.characters.shapes import (
    ACROSS,
    AROUND,
    DOWN,
    character_of,
    layout_of,
    shape_of,
)

# Ideographs, radicals and strokes, with the 〦, ㄇ and 、 that are typed for their looks.
_PART = (
    r"[\u2e80-\u2fdf\u31c0-\u31e3\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003fffd"
    r"\u3021-\u3029\u3105-\u312f、□?？]"
)
_LAYOUT = "[\u2ff0-\u2ffb]"
_LONGEST = 40
_MAY_DESCRIBE = re.compile(rf"[\[［{{｛【(（+＋]|{_LAYOUT}")
_DESCRIPTION = re.compile(
    rf"[\[［【{{｛](?P<square>[^\[\]［］【】{{}}｛｝]{{2,{_LONGEST}}})[\]］】}}｝]"
    rf"|[(（](?P<round>[^()（）\[\]【】{{}}]{{2,{_LONGEST}}})[)）]"
)
_SEQUENCE = re.compile(rf"{_LAYOUT}(?:{_LAYOUT}|{_PART}){{1,{_LONGEST}}}")
_SUM_AT_THE_END = re.compile(rf"(?<={_PART})({_PART})[+＋]({_PART})$")
_OPERAND = rf"\(*{_PART}\)*"
_FORMULA = re.compile(rf"{_OPERAND}(?:[-+*/@]{_OPERAND})+")
_IN_WORDS = re.compile(
    rf"上({_PART})\+?下({_PART})|左({_PART})\+?右({_PART})|外({_PART})\+?[內内]({_PART})"
)
_BARE_PARTS = re.compile(f"{_PART}{{2,3}}")
# [明-清] and [宋/元] say when someone lived.
_DYNASTIES = re.compile("[秦漢汉魏晉晋梁陳陈隋唐宋遼辽金元明清民?+/-]+")
_ONLY_EVER_PARTS = frozenset("氵亻忄扌犭礻衤辶阝刂艹宀疒糹釒訁飠灬冫彳")
_LAYOUTS = {"⿰": ACROSS, "⿲": ACROSS, "*": ACROSS, "⿱": DOWN, "⿳": DOWN, "/": DOWN, "+": ""}


class _Figure(NamedTuple):
    """What a description draws. It has no shape if a part to be taken away is not there."""

    shape: str | None
    layout: str = ""

    @property
    def character(self) -> str | None:
        return character_of(self.shape, self.layout) if self.shape else None


def composed(text: str) -> str:
    """The text with one character for each that it describes: that character, or `UNKNOWN`."""
    return _replaced(text, lambda _, read: read)


def masked(text: str) -> str:
    """The text with a run of `UNKNOWN` over each description, so that the rest keeps its place."""
    return _replaced(text, lambda written, _: UNKNOWN * len(written))


def _replaced(text: str, shown: Callable[[str, str], str]) -> str:
    """The text with what `shown` makes of each description and its reading."""
    if not _MAY_DESCRIBE.search(text):
        return text

    def instead(found: re.Match[str], read: str | None) -> str:
        return shown(found[0], read) if read else found[0]

    text = _DESCRIPTION.sub(lambda found: instead(found, _bracketed(found)), text)
    text = _SEQUENCE.sub(lambda found: instead(found, _sequences(found[0])), text)
    return _SUM_AT_THE_END.sub(lambda found: instead(found, _sum(found[1], found[2])), text)


def _bracketed(found: re.Match[str]) -> str | None:
    """The character that brackets describe. None if they hold something else, such as a note."""
    inside = unicodedata.normalize("NFKC", found["square"] or found["round"]).replace("++", "艹")
    before, after = found.string[: found.start()], found.string[found.end() :]
    if found["round"] and before[2:] and before[-1] in inside:
        return None  # a note on the character that stands in for it: 趙師常(上常下心)
    if re.fullmatch(f"{_LAYOUT}(?:{_LAYOUT}|{_PART})+", inside):
        return _drawn(inside).character or UNKNOWN
    if words := _IN_WORDS.fullmatch(inside):
        parts = "".join(filter(None, words.groups()))
        layout = {"上": DOWN, "左": ACROSS, "外": AROUND}[inside[0]]
        return character_of(shape_of(parts), layout) or UNKNOWN
    if _DYNASTIES.fullmatch(inside):
        return None
    if _FORMULA.fullmatch(inside) and (found["square"] or "+" in inside or "*" in inside):
        if inside[1:-1] == "+":
            return _sum(inside[0], inside[2]) or UNKNOWN
        return _worked_out(iter(inside)).character or UNKNOWN
    if not _BARE_PARTS.fullmatch(inside):
        return None
    if (found[0][0] in "{｛" and before) or not _ONLY_EVER_PARTS.isdisjoint(inside):
        return character_of(shape_of(inside), ACROSS) or character_of(shape_of(inside)) or UNKNOWN
    # After a whole name, they are more likely another name: 葉適[水心].
    is_within_a_name = len(before) == 1 and (found["square"] or after)
    return character_of(shape_of(inside)) if is_within_a_name else None


def _sum(one: str, other: str) -> str | None:
    """The character of two parts that are given in no sure order or layout."""
    shapes = (shape_of(one + other), shape_of(other + one))
    found = (character_of(shape, layout) for shape in shapes for layout in (ACROSS, ""))
    return next(filter(None, found), None)


def _sequences(text: str) -> str:
    """The text with each of Unicode's ideographic description sequences read. They need no end."""
    read, start, wanted = "", 0, 1
    for at, char in enumerate(text, 1):
        wanted += 2 if char in "⿲⿳" else 1 if re.match(_LAYOUT, char) else -1
        if not wanted:
            read += char if at - start == 1 else _drawn(text[start:at]).character or UNKNOWN
            start, wanted = at, 1
    return read + (UNKNOWN if text[start:] else "")


def _drawn(sequence: str) -> _Figure:
    return _Figure(shape_of(re.sub(_LAYOUT, "", sequence)), _LAYOUTS.get(sequence[0], AROUND))


def _worked_out(formula: Iterator[str]) -> _Figure:
    """A formula up to its closing bracket. In 鑒-金+王, the 王 goes where the 金 was."""
    shape, layout = _operand(formula)
    gap = None
    for sign in formula:
        if sign == ")":
            break
        part = _operand(formula).shape
        if shape is None or part is None or (sign == "-" and part not in shape):
            shape = None
        elif sign == "-":
            gap = shape.rindex(part)
            shape = shape[:gap] + shape[gap + len(part) :]
        elif sign == "+" and gap is not None:
            shape, gap = shape[:gap] + part + shape[gap:], None
        else:
            shape, layout, gap = shape + part, _LAYOUTS.get(sign, AROUND), None
    return _Figure(shape, layout if gap is None else "")


def _operand(formula: Iterator[str]) -> _Figure:
    char = next(formula, UNKNOWN)
    return _worked_out(formula) if char == "(" else _Figure(shape_of(char), layout_of(char))
