"""Lays out a person's relatives: elders above, juniors below, and the rest at either side.

A trunk runs up and down from the person. Each row of relatives hangs on it, so that no line
crosses a box, and the drawing grows longer but never wider than a phone can show.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar
from unicodedata import east_asian_width

from renming.indexer.characters import fold
from renming.service.codes.tables import CodeTables

MOST_DRAWN = 48
WIDTH, BOX_WIDTH, BOX_HEIGHT = 424, 94, 46
RELATION_EMS = 7.5  # how much of a relation a box has room for

_ACROSS = 4
_COLUMN, _ROW, _SIDE_ROW = WIDTH // _ACROSS, 72, 54
_TRUNK = WIDTH // 2

# A Chinese term of kinship ends in its head word: 伯父 is a kind of 父. The longest ending decides.
_ENDINGS = {
    3: "曾祖 曾祖父 曾祖母 高祖 高祖父 高祖母",
    2: "祖 祖父 祖母 祖父母 外公 外婆",
    1: "父 母 父親 母親 伯 叔 舅 姑 姨 嬸 姑丈 姨丈 師 夫子 座主",
    0: "夫 妻 妾 妻子 室 配偶 兄 弟 姐 姊 妹 嫂 嫂子 友 同年 同學 同僚 幕僚 幕主",
    -1: "子 女 兒 姪 侄 甥 婿 媳 媳婦 學生 門生 門人 徒弟",
    -2: "孫 孫子 孫女 孫子女 孫婿 孫女婿",
    -3: "曾孫 曾孫子 曾孫女 玄孫 玄孫女",
}
_GENERATIONS = {fold(word): steps for steps, words in _ENDINGS.items() for word in words.split()}


@dataclass(frozen=True)
class Kin:
    id: int
    name: str
    relation: str
    generation: int = 0


@dataclass(frozen=True)
class Box:
    kin: Kin
    x: int  # of its centre; the person is at y = 0
    y: int


@dataclass
class Drawing:
    width: ClassVar = WIDTH
    box_width: ClassVar = BOX_WIDTH
    box_height: ClassVar = BOX_HEIGHT
    relation_ems: ClassVar = RELATION_EMS

    boxes: list[Box] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # as SVG path data
    left_out: int = 0

    @property
    def top(self) -> int:
        return min([0, *(box.y for box in self.boxes)]) - BOX_HEIGHT // 2 - 2

    @property
    def height(self) -> int:
        return max([0, *(box.y for box in self.boxes)]) + BOX_HEIGHT // 2 + 2 - self.top


def draw(relatives: Sequence[Kin]) -> Drawing:
    """Past the limit, the nearest generations are the ones drawn."""
    drawn = sorted(relatives, key=lambda kin: abs(kin.generation))[:MOST_DRAWN]
    drawing = Drawing(left_out=len(relatives) - len(drawn))
    reach = _place_beside(drawing, [kin for kin in drawn if not kin.generation])
    _place_rows(drawing, [kin for kin in drawn if kin.generation > 0], reach, direction=-1)
    _place_rows(drawing, [kin for kin in drawn if kin.generation < 0], reach, direction=1)
    return drawing


def shortened(text: str, ems: float) -> str:
    """The text cut to fit that width, since SVG neither wraps text nor cuts it."""
    if _ems(text) <= ems:
        return text
    return (
        next(text[:end] for end in range(int(2 * ems), -1, -1) if _ems(text[:end]) < ems - 0.5)
        + "…"
    )


def _ems(text: str) -> float:
    return sum(1 if east_asian_width(char) in ("W", "F", "A") else 0.55 for char in text)


def _place_beside(drawing: Drawing, peers: list[Kin]) -> int:
    """Places the person's own generation, and returns how far it reaches up and down."""
    for side, column in ((1, peers[::2]), (-1, peers[1::2])):
        x, fork = _TRUNK + side * _COLUMN * 3 // 2, _TRUNK + side * _COLUMN * 3 // 4
        for at, kin in enumerate(column):
            y = (2 * at - len(column) + 1) * _SIDE_ROW // 2
            drawing.boxes.append(Box(kin, x, y))
            drawing.lines.append(f"M{_TRUNK} 0H{fork}V{y}H{x}")
    return max((box.y for box in drawing.boxes), default=0)


def _place_rows(drawing: Drawing, relatives: list[Kin], reach: int, direction: int) -> None:
    rows: list[list[Kin]] = []
    for kin in relatives:
        if not rows or len(rows[-1]) == _ACROSS or rows[-1][0].generation != kin.generation:
            rows.append([])
        rows[-1].append(kin)
    for number, row in enumerate(rows, 1):
        y = direction * (reach + number * _ROW)
        # Only the last row may have a box in the trunk's way.
        places = len(row) if number == len(rows) else len(row) + len(row) % 2
        for at, kin in enumerate(row):
            x = _TRUNK + (2 * at - places + 1) * _COLUMN // 2
            drawing.boxes.append(Box(kin, x, y))
            drawing.lines.append(f"M{_TRUNK} 0V{y - direction * _ROW // 2}H{x}V{y}")


def generation(relation: str, tables: CodeTables) -> int | None:
    """Elders are positive. A renamed code is known by any name that it has had."""
    code = tables.find("relation", relation) if relation else None
    for name in map(fold, (code.value, *code.formerly) if code else (relation,)):
        for start in range(len(name)):
            if name[start:] in _GENERATIONS:
                return _GENERATIONS[name[start:]]
    return None
