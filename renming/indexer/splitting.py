"""Suggests where a name's surname ends. Search never depends on the answer."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

from renming.indexer.characters import clean, fold, is_han, is_plain_han, remembered
from renming.indexer.characters.tables import digest
from renming.indexer.romanisation import readings

_SURNAMES = Path(__file__).with_name("surnames.toml")
_SEPARATORS = " \t\r\n\u00a0\u3000,，、·・‧•"
_SEPARATOR = re.compile(f"[{_SEPARATORS}]+")
_COMMA = re.compile("[,，]")
_BRACKET = re.compile("[(（〔【]")
# A clan before a name, as in (博爾濟吉特)明敘; or a note, as in (清)曾國藩.
_LEADING_BRACKETS = re.compile(r"([(（〔【][^)）〕】]+[)）〕】])(.+)", re.DOTALL)
# These two are folded. The first is model-written, and matches 清, 南朝梁, 明末清初 and 正黃旗.
_PERIOD_OR_COUNTRY = re.compile(
    "(?:[东西南北前后先初中盛晚曹刘姚苻孙]?[秦汉魏晋隋唐宋辽金元明清梁陈齐周蜀吴夏凉燕][朝代初末]?"
    "|[三十战民]国|民初|[五近现当]代|南?北朝|[南六]朝|春秋){1,3}[释僧]?|.*[国旗]|[美英法德俄日韩]"
    "|满洲|蒙古|汉军|台湾|香港|日本|朝鲜|高丽|新罗|琉球|越南|安南|新加坡|印度|天竺|西域|波斯|苏联"
    "|[意义]大利|葡萄牙|西班牙|比利时|荷兰|波兰|瑞[典士]|加拿大"
)
# Banner families made clan names of Chinese surnames with 佳, and branches kept these endings.
_CLAN_ENDING = re.compile("(?:.{1,4}?佳|.{1,3}(?:觉罗|[那纳][拉喇]))(?=..)(?!.*子$)")
# One character described by its parts, such as [王*奇], or any one character.
_CHARACTER = re.compile(r"\[[^\[\]]{1,20}\]|.", re.DOTALL)
# Characters that end Japanese family names and seldom begin a Chinese forename.
_JAPANESE_ENDINGS = "田藤川村井野崎岛泽本原山木谷冈桥部口边尾浦内"
# Ends a sobriquet or a title, as in 白雲居士, where the first character is no surname.
_SOBRIQUET = re.compile("居士|[山道老散主夫]人|先生|[大禅法国]师|和尚|女史|[外仙]史|公主")


def split_name(name: str) -> tuple[str, str]:
    """The surname and the forename, each as entered. A name with no surname stays whole.

    A note in brackets stays with the part before it, or at the start with the surname.
    """
    name = name.strip(_SEPARATORS)
    if name and is_plain_han(name):
        end = _surname_length(fold(name)) or len(name)
        return name[:end], name[end:]
    if clan := clan_in_brackets(name):
        return clan
    if noted := _LEADING_BRACKETS.fullmatch(name):
        surname, forename = split_name(noted[2])
        return name[: name.index(surname, noted.end(1)) + len(surname)], forename
    bare = _BRACKET.split(name, maxsplit=1)[0].rstrip(_SEPARATORS)
    end = _surname_end(bare)
    if not 0 < end < len(bare):
        return name, ""
    return name[:end].rstrip(_SEPARATORS), name[end:].lstrip(_SEPARATORS)


def surname_lengths(clean_name: str) -> tuple[int, ...]:
    """Every plausible length of the surname, likeliest first. 1 is always among them."""
    folded, long_surnames = fold(clean_name), _long_surnames()
    likeliest = _surname_length(folded)
    lengths = [likeliest] if likeliest else []
    lengths += [size for size in _prefix_sizes(folded) if folded[:size] in long_surnames]
    lengths.append(1)
    # A married woman's name, with her husband's surname before her own: 蔣宋美齡.
    if len(folded) == 4 and _characters("common").issuperset(folded[:2]):
        lengths.append(2)
    return tuple(dict.fromkeys(lengths))


def clan_in_brackets(name: str) -> tuple[str, str] | None:
    """The clan with its brackets, and the rest of the name."""
    found = _LEADING_BRACKETS.fullmatch(name.strip())
    clan, rest = (fold(found[1]), fold(found[2])) if found else ("", "")
    if not (found and clan and rest and all(map(is_han, clan + rest[0]))):
        return None
    if is_period_or_country(clan):
        # Han bannermen put their surname there too: (陳)徐陵 has a dynasty, and (陳)永泰 a clan.
        common = _characters("common")
        if clan in "唐宋" or clan not in common or len(rest) > 2 or rest[0] in common:
            return None
    return found[1], found[2].lstrip(_SEPARATORS)


def is_period_or_country(note: str) -> bool:
    """Such as catalogues put before an author's name. Sources differ in it for one person."""
    return bool(_PERIOD_OR_COUNTRY.fullmatch(fold(note)))


def clan_length(clean_name: str) -> int:
    """Of the clan that the name begins with; 0 if none is known."""
    return _clan_length(fold(clean_name)) if len(clean_name) > 2 else 0


def has_known_surname(clean_name: str) -> bool:
    folded = fold(clean_name)
    is_usual = len(folded) <= 4 and folded[:1] in _characters("common")
    return is_usual or any(is_chinese_or_japanese_surname(folded[:size]) for size in (2, 3))


def is_chinese_or_japanese_surname(text: str) -> bool:
    """Only those of several characters are listed."""
    return any(fold(text) in _words(kind) for kind in ("compound", "doubtful", "japanese"))


def tables_version() -> str:
    """Changes whenever the same name could be split elsewhere."""
    return digest("", _SURNAMES)


@cache
def _long_surnames() -> frozenset[str]:
    return _words("compound") | _words("clans") | _words("doubtful") | _words("japanese")


@remembered
def _clan_length(name: str) -> int:
    """The longest clan that a folded name begins with."""
    ending = None if is_chinese_or_japanese_surname(name[:2]) else _CLAN_ENDING.match(name)
    listed = (
        size
        for size in _prefix_sizes(name)
        if name[:size] in _words("clans")
        or (2 < size < len(name) and _sound(name[:size]) in _clan_sounds())
    )
    return max(next(listed, 0), ending.end() if ending else 0)


@cache
def _clan_sounds() -> frozenset[str]:
    return frozenset(map(_sound, _words("clans")))


def _sound(text: str) -> str:
    return " ".join(
        each[0] if each else char for char, each in zip(text, readings(text), strict=True)
    )


def _surname_end(name: str) -> int:
    """Where the surname ends in a name as entered; 0 when it has none."""
    if comma := _COMMA.search(name):
        return comma.start()
    gaps = list(_SEPARATOR.finditer(name))
    spelling = clean(name)
    if not spelling or not (is_han(spelling[0]) or not spelling[0].isalnum()):
        return gaps[0].start() if gaps else _hangul_surname_end(name)
    # 曾 國藩 is split by its writer, but 曾 國 藩 is only spaced out, and 曾國藩 Tseng glossed.
    if len(gaps) == 1 and not clean(name[gaps[0].end() :]).isascii():
        return gaps[0].start()
    return _offset(name, _surname_length(fold(name[: _latin_gloss_start(name)])))


def _hangul_surname_end(name: str) -> int:
    return int(len(name) == 3 and unicodedata.name(name[0], "").startswith("HANGUL SYLLABLE"))


def _latin_gloss_start(name: str) -> int:
    gloss = re.search(r"\s[A-Za-z]", name)
    return gloss.start() if gloss else len(name)


def _offset(name: str, length: int) -> int:
    """Where the text goes on after `length` characters and their variation selectors."""
    for match in _CHARACTER.finditer(name):
        if clean(match[0]) or match[0] == "々":
            if length == 0:
                return match.start()
            length -= 1
    return len(name)


@remembered
def _surname_length(name: str) -> int:
    """The likeliest length of a folded name's surname; 0 when it has none."""
    if name in _words("unsurnamed"):
        return 0
    if clan := _clan_length(name):
        return clan
    chinese_start = name[:1] in _characters("common")
    for size in _prefix_sizes(name):
        if name[:size] in _words("compound"):
            return size
        # 田中義一 is Japanese, but 田中玉 and 金子成 are Chinese.
        if name[:size] in _words("japanese") and (len(name) > 3 or not chinese_start):
            return size
    if len(name) == 4 and _SOBRIQUET.fullmatch(name[2:]):
        return 0
    if chinese_start or name.startswith("释") or name[1:2] == "氏":
        return 1
    if len(name) == 2 and name[0] in _characters("imperial_generations"):
        return 0
    if _is_transcription(name):
        return 0
    if len(name) in (4, 5) and name[1] in _JAPANESE_ENDINGS:
        return 2
    # No Chinese name is this long, and nothing above has found a clan name in it.
    return 0 if len(name) > 4 else 1


def _is_transcription(name: str) -> bool:
    marks = sum(char in _characters("transcription_marks") for char in name[1:])
    if name[:1] in _characters("transcription_starts"):
        return len(name) > 3 or (len(name) == 3 and marks > 0)
    return len(name) > 2 and (marks > 1 or name.endswith("阿"))


def _prefix_sizes(name: str) -> range:
    return range(min(len(name), 5), 1, -1)


@cache
def _lists() -> dict[str, str]:
    return tomllib.loads(_SURNAMES.read_text(encoding="utf-8"))


@cache
def _words(kind: str) -> frozenset[str]:
    return frozenset(map(fold, _lists()[kind].split()))


@cache
def _characters(kind: str) -> frozenset[str]:
    return frozenset(fold(_lists()[kind]))
