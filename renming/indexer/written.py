"""The one reader of what stands around a written name, as in `〔明〕歸有光 (1507-1571) 撰`.

Search keys are made with it, so it cannot depend on a site's code tables. It finds the words,
and the service says which codes they mean. Its lists are model-written.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from renming.indexer.characters import clean, fold, is_han, is_plain_han, remembered
from renming.indexer.surname_lists import characters, long_surnames

OPENING, CLOSING = "(（[［〔【〖﹝﹙{｛<＜〈", ")）]］〕】〗﹞﹚}｝>＞〉"
# What a title page says that someone did.
ROLES = """
    編著 編撰 編纂 編輯 主編 纂修 纂輯 原著 校注 校註 點校 校訂 譯注 口述 集注 集解 集傳 校刻
    校刊 校勘 校正 箋注 箋證 疏證 考證 評點 評注 選編 選注 選輯 編訂 增訂 重訂 補注 注釋
    奉敕撰 敕撰 原撰 撰文 書丹 篆額 監修 總纂 重修 續修 筆受 編譯 譯著 合著 合編 輯錄 輯注 輯校
    編選 編校 校點 校釋 撰述 標點 整理 審訂 撰 著 編 輯 纂 注 註 疏 校 譯 述 繪 書 等"""
# These end too many names to be roles unless they stand apart.
_ROLES_APART = "修 選 評 訂 箋 釋 作 傳 刻 刊 畫 錄 補 序 跋 書"
_SELDOM_IN_A_FORENAME = "撰编辑纂注疏校译等"  # folded, as are the patterns below

_ROLE = "|".join(fold(each) for each in ROLES.split() if each not in _ROLES_APART.split())
_JOINED_ROLES = re.compile(f"(?:{_ROLE}){{1,3}}")
_ROLES = re.compile(f"(?:{_ROLE}|{'|'.join(map(fold, _ROLES_APART.split()))}){{1,4}}")
_LONGEST_ROLE = 6

_STATE = "[秦汉魏晋隋唐宋辽金元明清梁陈齐周蜀吴夏商凉燕]"
_DYNASTY = (
    f"[东西南北前后先初中盛晚大两]?{_STATE}(?:[朝代初末]|[初中晚前后末]期)?"
    "|曹魏|[蜀季]汉|孙吴|[刘赵]宋|[姚苻]秦|萧[齐梁]|(?:元|拓跋)魏|武周|吴越|新莽|蒙元|[满皇]清|皇明"
    "|闽国?|(?:中华)?民国|民初|中华人民共和国|[五近现当]代|五代十国|(?:五胡)?十六国|[三十战]国"
    "|南?北朝|[南六]朝|春秋|安土桃山|江户|明治|大正|昭和"
)
_COUNTRY = (
    "[中美英法德俄韩]国|日本|台湾|香港|朝鲜|高丽|新罗|琉球|越南|安南|新加坡|印度|天竺|西域|波斯|苏联"
    "|[意义]大利|葡萄牙|西班牙|比利时|荷兰|波兰|瑞[典士]|加拿大"
    "|俄罗斯|澳大利亚|奥地利|古?希腊|古?罗马"
)
_PLAIN_LABEL = re.compile(f"{_DYNASTY}|{_COUNTRY}|[美英法德俄日韩]")
# Brackets before a name leave less doubt, and so may hold more: 南朝梁, 明末清初, 戰國楚, 魏國.
_PERIOD = re.compile(
    f"(?:{_DYNASTY}|至){{1,3}}[释僧]?|新|民|清民|□[明清]|[明清]□|(?:春秋|战国).国?"
)
_ANY_COUNTRY = re.compile(f"{_COUNTRY}|[美英法德俄日韩意苏]|.*国")
_BANNER = re.compile(".*旗|满洲|蒙古|汉军")

_OPEN, _CLOSE = f"[{re.escape(OPENING)}]", f"[{re.escape(CLOSING)}]"
_INSIDE = f"[^{re.escape(OPENING + CLOSING)}*+]{{1,40}}"  # [金*昜] is one character, by its parts
_DOTS, _GAP = "·・‧•･．.", " \t\u00a0\u3000,，、/／:："
_BRACKETS_FIRST = re.compile(rf"{_OPEN}({_INSIDE}){_CLOSE}[{_GAP}{_DOTS}]*")
_WORD_FIRST = re.compile(rf"(\w{{1,7}})(?:\s*([{_DOTS}])\s*|\s+)")
_BRACKETS_LAST = re.compile(rf"{_OPEN}({_INSIDE}){_CLOSE}$")
_WORD_LAST = re.compile(rf"(?:[{_GAP}]|(?<={_CLOSE})|(?<=\d))([^\W\d]{{1,{_LONGEST_ROLE}}})[.。]?$")
# Only the look of a life's years. What they say is for a reader of dates.
_DASH = "[-‐-―−－~～〜至]"
_YEARS = re.compile(
    rf"(?:[?？]?\s?{_DASH}\s?|(?:(?:[公西]元)?前|民[國国]?前?)(?!\d{{4}})"
    r"|\b(?:[約约]|[生卒][於于]|(?:[bd]|ca?|fl)\. ?))?"
    rf"(?<!\d)(?:\d{{3}}|\d\d?(?=[?？年]?\s?{_DASH}))[^{re.escape(OPENING + CLOSING)}]{{0,40}}$"
)
_REIGN_YEARS = re.compile(rf"\w{{2,4}}?[\d元一二三四五六七八九十]{{1,3}}年\w*\s?{_DASH}")
_YEARS_END = re.compile(rf"(?:[\d?？年月日生卒詳详CDE]\.?|{_DASH})$")
_CLAN_FIRST = re.compile(r"([(（〔【][^)）〕】]+[)）〕】])[\s,，、·・‧•]*(.+)", re.DOTALL)
_SHORTEST, _LONGEST_USUAL = 2, 3  # of a name, in characters


class Written(NamedTuple):
    """A written name in its parts, each as it was typed."""

    name: str  # with its clan, and any note that says which one is meant: 李氏(王凝妻)
    start: int = 0  # of the name, in the text
    dynasty: str = ""
    country: str = ""
    years: str = ""
    role: str = ""


def read_written(text: str, is_dynasty: Callable[[str], object] | None = None) -> Written:
    """The name in a text, and what stands around it. In doubt, a word is part of the name.

    `is_dynasty` knows further dynasties that brackets before a name may hold.
    """
    if len(text) <= _LONGEST_USUAL and is_plain_han(text):
        return Written(text)
    # Further dynasties are only sought in brackets that open the name.
    may_differ = is_dynasty and _BRACKETS_FIRST.match(text.lstrip())
    return _read(text, is_dynasty) if may_differ else _read_alone(text)


@remembered
def _read_alone(text: str) -> Written:
    return _read(text, None)


def _read(text: str, is_dynasty: Callable[[str], object] | None) -> Written:
    written = Written(text.strip(), len(text) - len(text.lstrip()))
    if is_plain_han(text):
        return _without_joined_role(written)
    while shorter := _without_first_brackets(written, is_dynasty) or _without_last(written):
        written = shorter
    return _without_joined_role(_without_first_word(written))


def clan_in_brackets(name: str) -> tuple[str, str] | None:
    """The clan with its brackets, and the rest of the name: (博爾濟吉特) and 明敘."""
    found = _CLAN_FIRST.fullmatch(name.strip())
    clan, rest = (fold(found[1]), fold(found[2])) if found else ("", "")
    if not (found and clan and rest and all(map(is_han, clan + rest[0]))):
        return None
    if is_period_or_country(clan) and not _is_a_surname(clan, rest):
        return None
    return found[1], found[2]


def is_period_or_country(note: str) -> bool:
    """Whether it is such as catalogues put before an author's name, a banner included."""
    return any(each.fullmatch(fold(note)) for each in (_PERIOD, _ANY_COUNTRY, _BANNER))


def is_rather_a_surname(dynasty: str) -> bool:
    """Whether a dynasty's name is more often met as a surname, as 陳 is and 宋 is not."""
    return fold(dynasty) in characters("common") and dynasty not in "唐宋"


def _is_a_surname(label: str, rest: str) -> bool:
    """Whether a dynasty's name is the person's surname: 陳 is in (陳)永泰, but not in (陳)徐陵."""
    is_forename = len(rest) <= 2 and rest[:1] not in characters("common")
    return is_rather_a_surname(label) and is_forename


def _without_first_brackets(
    written: Written, is_dynasty: Callable[[str], object] | None
) -> Written | None:
    found = _BRACKETS_FIRST.match(written.name)
    if not found:
        return None
    label, rest = found[1].strip(), written.name[found.end() :]
    if len(clean(rest)) < _SHORTEST or _is_a_surname(fold(label), fold(_bare(rest))):
        return None
    shorter = written._replace(name=rest, start=written.start + found.end())
    if is_dynasty and not (written.dynasty or is_period_or_country(label)) and is_dynasty(label):
        return shorter._replace(dynasty=label)
    return _labelled(shorter, label)


def _without_first_word(written: Written) -> Written:
    """Takes the dynasty off 清·曾國藩 and 唐 李商隱, but not the surname off 金 岳霖."""
    found = _WORD_FIRST.match(written.name)
    if not (found and _PLAIN_LABEL.fullmatch(label := fold(found[1]))):
        return written
    rest = written.name[found.end() :]
    folded, has_dot = fold(rest), bool(found[2])
    if len(folded) < _SHORTEST or not is_han(folded[0]):
        return written
    has_surname = bool(_surname_length(folded)) or folded[0] == "释"
    if len(label) > 1 or label == "清":
        is_label = True
    elif has_dot:
        is_label = has_surname or not is_rather_a_surname(label)
    else:
        size = len(rest.split()[0])
        is_a_name = size == _LONGEST_USUAL or (has_surname and (size > 2 or bool(written.role)))
        is_label = label in "汉晋隋唐宋辽元明" and is_a_name
    shorter = written._replace(name=rest, start=written.start + found.end())
    return (is_label and _labelled(shorter, found[1])) or written


def _without_last(written: Written) -> Written | None:
    """Without the role, the years or the dynasty that ends it. None if there is none."""
    text = written.name
    for pattern in (_BRACKETS_LAST, _WORD_LAST, _YEARS):
        found = pattern.search(text)
        rest = text[: found.start()].rstrip(_GAP) if found else ""
        if not found or len(clean(rest)) < _SHORTEST:
            continue
        word, shorter = found[found.lastindex or 0].strip(), written._replace(name=rest)
        if _ROLES.fullmatch(fold(word)) and not _is_unfinished(rest, word):
            return shorter._replace(role=word + written.role)
        if pattern is _WORD_LAST:
            continue
        is_years = _YEARS.match(word) or _REIGN_YEARS.match(word)
        if is_years and _YEARS_END.search(word) and not written.years:
            return shorter._replace(years=word)
        if _PLAIN_LABEL.fullmatch(fold(word)):
            return _labelled(shorter, word)
    return None


def _without_joined_role(written: Written) -> Written:
    """Takes the role off 歸有光撰 and (宋)蘇軾撰, but not off what may be whole: (宋)呂公著."""
    text = written.name
    if not _JOINED_ROLES.search(fold(text)):
        return written
    surname = _surname_length(fold(text))
    is_labelled = bool(written.dynasty or written.country)
    for end in range(max(surname + 1, _SHORTEST, len(text) - _LONGEST_ROLE), len(text)):
        name, role = text[:end], fold(text[end:])
        if not (text[end - 1 :].isalpha() and _JOINED_ROLES.fullmatch(role)):
            continue
        is_sure = len(role) > 1 or role in _SELDOM_IN_A_FORENAME
        is_too_long = len(clean(text)) - max(surname, 1) > 2
        if (is_too_long and (is_sure or surname or is_labelled)) or (is_sure and is_labelled):
            return written._replace(name=name, role=text[end:] + written.role)
    return written


def _labelled(written: Written, label: str) -> Written | None:
    """With the label as its dynasty or its country. None if it is neither, or one too many."""
    if _PERIOD.fullmatch(fold(label)):
        return None if written.dynasty else written._replace(dynasty=label)
    if _ANY_COUNTRY.fullmatch(fold(label)) and not written.country:
        return written._replace(country=label)
    return None


def _is_unfinished(text: str, role: str) -> bool:
    """Whether what looks like a role ends the name, as in 歐陽 修 and the spaced-out 呂 公 著."""
    words = re.split(f"[{_GAP}]+", text)
    is_spaced_out = len(words) == 2 and len(words[0]) == len(words[1]) == len(role) == 1
    is_only_a_surname = fold(words[-1]) in long_surnames()
    return is_only_a_surname or (is_spaced_out and fold(role) not in _SELDOM_IN_A_FORENAME)


def _bare(text: str) -> str:
    return re.split(f"[{_GAP}{re.escape(OPENING)}]", text)[0]


def _surname_length(folded: str) -> int:
    """The length of the listed surname that a name begins with; 0 if there is none."""
    long = (size for size in (4, 3, 2) if size < len(folded) and folded[:size] in long_surnames())
    return next(long, int(folded[:1] in characters("common")))
