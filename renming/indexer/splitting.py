"""Suggests where a name's surname ends. Search never depends on the answer."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

from renming.indexer.characters import clean, fold, is_han, is_plain_han, remembered
from renming.indexer.characters.tables import digest

_SURNAMES = Path(__file__).with_name("surnames.toml")
_SEPARATORS = " \t\r\n\u00a0\u3000,，、·・‧•"
_SEPARATOR = re.compile(f"[{_SEPARATORS}]+")
_COMMA = re.compile("[,，]")
_BRACKET = re.compile("[(（〔【]")
# A clan name put before a name that is used without it: (博爾濟吉特)明敘.
_CLAN = re.compile(r"([(（〔【][^)）〕】]+[)）〕】])(.+)", re.DOTALL)
# One character described by its parts, such as [王*奇], or any one character.
_CHARACTER = re.compile(r"\[[^\[\]]{1,20}\]|.", re.DOTALL)
# Characters that end Japanese family names and seldom begin a Chinese forename.
_JAPANESE_ENDINGS = "田藤川村井野崎岛泽本原山木谷冈桥部口边尾浦内"
# Ends a sobriquet or a title, as in 白雲居士, where the first character is no surname.
_SOBRIQUET = re.compile("居士|[山道老散主夫]人|先生|[大禅法国]师|和尚|女史|[外仙]史|公主")


def split_name(name: str) -> tuple[str, str]:
    """The surname and the forename, each as entered. A name with no surname stays whole.

    A note in brackets stays with the part before it.
    """
    name = name.strip(_SEPARATORS)
    if name and is_plain_han(name):
        end = _surname_length(fold(name)) or len(name)
        return name[:end], name[end:]
    if clan := _CLAN.fullmatch(name):
        return clan[1], clan[2].lstrip(_SEPARATORS)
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


def tables_version() -> str:
    """Changes whenever the same name could be split elsewhere."""
    return digest("", _SURNAMES)


@cache
def _long_surnames() -> frozenset[str]:
    return _words("compound") | _words("doubtful") | _words("japanese")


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
    chinese_start = name[:1] in _characters("common")
    for size in _prefix_sizes(name):
        if name[:size] in _words("compound"):
            return size
        # 田中義一 is Japanese, but 田中玉 and 金子成 are Chinese.
        if name[:size] in _words("japanese") and (len(name) > 3 or not chinese_start):
            return size
    if len(name) == 4 and _SOBRIQUET.fullmatch(name[2:]):
        return 0
    # Banner families made clan names of Chinese surnames with 佳: 劉佳, 高佳.
    if len(name) > 3 and name[1] == "佳":
        return 2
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
