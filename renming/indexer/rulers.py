"""The titles by which rulers and their families are known in place of a name.

The lists are model-written, and the patterns are folded.
"""

import re
from typing import NamedTuple

from renming.indexer.characters import fold

# 宋繼宗 and 唐光祖 are ordinary names, so only the temple names that a dynasty gave are listed.
_TEMPLES = {
    "汉": "中显肃",
    "唐": "高中睿玄肃代德顺宪穆敬文武宣懿僖昭庄明",
    "宋": "真仁英神哲徽钦高孝光宁理度端",
    "辽": "世穆景圣兴道",
    "夏": "景毅惠崇仁桓襄神献",
    "金": "熙世章宣哀",
    "元": "定宪成武仁英明文宁惠",
    "明": "仁宣英代宪孝武世穆神光熹思",
    "清": "世高仁宣文穆德",
    "周": "世",
}
_DYNASTY = "(?:[东西南北前后]?[秦汉魏晋隋唐宋辽金元明清梁陈齐周蜀吴夏赵燕凉]|蜀汉|曹魏|刘宋)"
_TEMPLE = "|".join(
    (
        f"{_DYNASTY}(?:[太高世]祖|太宗)|明成祖|清圣祖|南唐(?:烈祖|元宗)",
        *(f"[东西南北后]?{dynasty}[{names}]宗" for dynasty, names in _TEMPLES.items()),
    )
)
_REIGNS = (
    "洪武|建文|永乐|洪熙|宣德|正统|景泰|成化|弘治|正德|嘉靖|隆庆|万历|泰昌|天启|崇祯"
    "|顺治|康熙|雍正|乾隆|嘉庆|道光|咸丰|同治|光绪|宣统"
)
_EMPEROR = f"秦始皇帝?|秦二世|唐明皇|{_DYNASTY}(?:[后先中]主|[^帝]{{1,3}}帝)|(?:{_REIGNS})皇?帝"
_POSTHUMOUS = (
    "[文武成康昭穆共恭懿孝夷厉宣幽平桓庄僖釐厘惠襄顷匡定"
    "简灵景悼敬元哀思考威烈安显慎赧献怀隐闵湣缪出殇]"
)
# Each rank goes with the states that had it: 韓文公 is 韓愈, and 陳康侯 an ordinary name.
_LORD = (
    f"[周鲁齐晋秦宋卫陈曹郑燕杞滕]{_POSTHUMOUS}公|[晋卫蔡燕赵魏韩]{_POSTHUMOUS}侯"
    f"|[周齐秦楚宋燕赵魏韩]{_POSTHUMOUS}{{1,2}}王"
)
_RULER = re.compile(f"(?P<temple>{_TEMPLE})|(?P<lord>{_LORD})|{_EMPEROR}")
# After one character, or a longer surname, these leave it a surname: 呂太后, 楊貴妃.
_AFTER_A_SURNAME = re.compile(
    "(.+?)(?:太?皇?太[后妃]|皇后|王[后妃]|皇?贵妃|[淑贤德]妃|长?公主|[郡县]主|皇?太子"
    "|大?[禅法]师|[大国]师|和尚|上人)"
)
_NEVER_AFTER_A_SURNAME = re.compile(".+(?:帝|[亲郡]王|可汗|天皇)|..+单于")
# The dynasty that a state's name means, by its ruling house. 宋武帝劉裕 is not of the 宋.
_HOUSES = {
    "秦": {"嬴": "秦"},
    "汉": {"刘": "漢"},
    "魏": {"曹": "曹魏", "元": "北魏", "拓跋": "北魏"},
    "吴": {"孙": "孫吳"},
    "晋": {"司马": "晉"},
    "宋": {"赵": "宋", "刘": "劉宋"},
    "齐": {"萧": "南齊", "高": "北齊"},
    "梁": {"萧": "南梁", "朱": "後梁"},
    "陈": {"陈": "陳"},
    "周": {"宇文": "北周", "柴": "後周", "郭": "後周"},
    "隋": {"杨": "隋"},
    "唐": {"李存": "後唐", "李嗣": "後唐", "李": "唐"},
    "辽": {"": "遼"},
    "金": {"": "金"},
    "元": {"": "元"},
    "明": {"朱": "明"},
    "清": {"": "清"},
}


class RulersTitle(NamedTuple):
    text: str  # as it was written
    is_temple_name: bool
    dynasty: str  # empty unless the title and the name after it leave no doubt


def is_title(folded: str) -> bool:
    """Whether someone is called by a title with no surname in it: 漢武帝, 齊桓公, 孝欽太后."""
    if _RULER.fullmatch(folded) or _NEVER_AFTER_A_SURNAME.fullmatch(folded):
        return True
    found = _AFTER_A_SURNAME.fullmatch(folded)
    return bool(found and len(found[1]) > 1)


def state_length(folded: str) -> int:
    """How much of a ruler's title is the state: 1 in 漢武帝, 2 in 南唐元宗. 0 for other names."""
    if not (found := _RULER.fullmatch(folded)):
        return 0
    state = re.match(_DYNASTY, folded[:-2])
    return state.end() if state else int(bool(found["lord"]))


def title_before(text: str) -> RulersTitle | None:
    """The ruler's title that a text begins with: 宋太祖 in 宋太祖趙匡胤."""
    found = _RULER.match(fold(text))
    if not found or fold(title := text[: found.end()]) != found[0]:
        return None
    dynasty = "" if found["lord"] else _dynasty(title, found.string[found.end() :])
    return RulersTitle(title, bool(found["temple"]), dynasty)


def _dynasty(title: str, name: str) -> str:
    state = re.match(_DYNASTY, fold(title)[:-2])
    if not state:
        return ""
    if state.end() > 1:
        return "" if state[0] == "后汉" else title[: state.end()]  # which is two dynasties
    houses = _HOUSES.get(state[0], {}).items()
    return next((dynasty for house, dynasty in houses if name.startswith(house)), "")
