"""What a ruler is called: 宋太祖, 英廟, 漢武帝."""

import re
from collections.abc import Iterator

from renming.indexer.characters import fold
from renming.indexer.names.forms import COURTESY, POSTHUMOUS, TEMPLE, Names

# All of these are folded.
# Files that have no type for a temple name enter it as any other, but few characters begin one.
_TEMPLE_NAME = re.compile(
    ".{0,2}?([太高世成圣神仁英哲徽钦孝光宁理度真玄肃代德顺宪穆敬文武宣懿僖昭中睿景兴道熙章显熹思毅端庄明]"
    "[祖宗])"
)
_EMPEROR = re.compile(".*?(孝?[^皇])皇?帝")
# What tells a dynasty from others of its name, and is left out before a ruler's.
_WHICH_DYNASTY = re.compile("^(?:三国|[东西南北前后刘])(?=.)|(?<=.)国$")
# The surnames that ruled under each name of a dynasty. A record is filed under the dynasty in which
# its person lived, and 曹操 was no emperor of the Han.
_HOUSES = {
    "汉": "刘", "魏": "曹 拓跋 元", "蜀": "刘 王 孟", "吴": "孙 杨", "晋": "司马 石", "宋": "赵 刘",
    "齐": "萧 高", "梁": "萧 朱", "陈": "陈", "周": "姬 宇文 武 郭 柴", "隋": "杨", "唐": "李",
    "明": "朱",
}  # fmt: skip
# Their rulers are often entered without the clan, so its absence says nothing.
_CLANS = {"辽": "耶律", "金": "完颜", "元": "孛儿只斤 奇渥温", "清": "爱新觉罗"}


def called(name: str, kind: str, names: Names) -> Iterator[str]:
    """The further names that one of a ruler's gives: 宋太祖 from 太祖, 英廟 from 英宗.

    `kind` is that name's type, folded.
    """
    if temple := _temple_name(name, kind):
        short = [temple]
        yield from [temple[0] + "廟"] if temple.endswith("宗") else ()
    elif emperor := _EMPEROR.fullmatch(fold(name)):
        epithet = name[emperor.start(1) : emperor.end(1)]
        epithets = dict.fromkeys((epithet, epithet[-1], *_usual_pairs(name[: emperor.end(1)])))
        short = [each + rank for each in epithets for rank in ("帝", "皇帝")]
    else:
        return
    dynasties = _dynasty_names(names.dynasty)
    # A heading such as 漢高祖 or 宋仁宗 has no surname to judge by.
    is_judged = names.surname and dynasties and not names.entered.startswith(tuple(dynasties))
    if is_judged and fold(dynasties[0]) in _HOUSES and not _house(names):
        dynasties = []
    yield from (prefix + each for prefix in ("", *dynasties) for each in short)


def usual_name(names: Names) -> str | None:
    """An emperor's usual name: the posthumous one while that was short, later the temple name."""
    usual = None
    for each in reversed(names.alternates):
        kind = fold(each.type or "")
        emperor = kind == POSTHUMOUS and _EMPEROR.fullmatch(fold(each.bare))
        if emperor and emperor.start(1) == 0:
            usual = each.bare[emperor.end(1) - 1] + "帝"
            break
        usual = (kind == TEMPLE and _temple_name(each.bare, kind)) or usual
    return house + usual if usual and (house := _house(names)) else None


def _house(names: Names) -> str | None:
    """The dynasty that they are filed under, if their family ruled it."""
    heading = fold(names.heading.spelling)
    for dynasty in _dynasty_names(names.dynasty):
        if heading.startswith(tuple((_HOUSES | _CLANS).get(fold(dynasty), "").split())):
            return dynasty
    return None


def _usual_pairs(epithet: str) -> list[str]:
    """The pairs that stand for a posthumous name: 莊烈 of 莊烈愍. A long one has only its last."""
    pairs = [epithet[-2:], epithet[:2]] if len(epithet) <= 4 else [epithet[-2:]]
    return [pair for pair in pairs if not pair.endswith(("祖", "宗"))]


def _temple_name(name: str, kind: str) -> str:
    if kind == TEMPLE:  # some files put the name of the tomb here
        return name[-2:] if name.endswith(("祖", "宗")) else ""
    return name[-2:] if kind != COURTESY and _TEMPLE_NAME.fullmatch(fold(name)) else ""


def _dynasty_names(dynasty: str) -> list[str]:
    """The dynasty's names as they stand before a ruler's, the usual one first: 宋 and 北宋."""
    whole = [name for each in dynasty.split("-") if (name := re.split("[(（\\[?]", each)[0])]
    short = [
        name[found.end() :] or name[: found.start()]
        for name in whole
        if (found := _WHICH_DYNASTY.search(fold(name)))
    ]
    return [*short, *whole]
