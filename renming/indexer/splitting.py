"""Suggests where a name's surname ends. Search never depends on the answer."""

import re
import unicodedata
from functools import cache

from renming.indexer import rulers
from renming.indexer.characters import clean, fold, is_han, is_plain_han, remembered
from renming.indexer.characters.tables import digest
from renming.indexer.romanisation import readings
from renming.indexer.surname_lists import PATH, characters, long_surnames, words
from renming.indexer.written import clan_in_brackets, read_written

_SEPARATORS = " \t\r\n\u00a0\u3000,，、·・‧•"
_SEPARATOR = re.compile(f"[{_SEPARATORS}]+")
_COMMA = re.compile("[,，]")
_BRACKET = re.compile("[(（〔【]")
_NOTE_FIRST = re.compile(r"[(（〔【][^)）〕】]+[)）〕】](?=.)", re.DOTALL)
# This is folded. Banner families made clan names of Chinese surnames with 佳,
# and branches kept these endings.
_CLAN_ENDING = re.compile("(?:.{1,4}?佳|.{1,3}(?:觉罗|[那纳][拉喇]))(?=..)(?!.*子$)")
# One character described by its parts, such as [王*奇], or any one character.
_CHARACTER = re.compile(r"\[[^\[\]]{1,20}\]|.", re.DOTALL)
# Characters that end Japanese family names and seldom begin a Chinese forename.
_JAPANESE_ENDINGS = "田藤川村井野崎岛泽本原山木谷冈桥部口边尾浦内"
# Ends a sobriquet or a title, as in 白雲居士, where the first character is no surname.
_SOBRIQUET = re.compile("居士|[山道老散主夫]人|先生|[大禅法国]师|和尚|女史|[外仙]史|公主")
_MONK = re.compile("僧.|沙门..|比丘..")
# エドガー・アラン・ポー has its surname last, and ポー エドガー first.
_DOTTED_KATAKANA = re.compile("[ァ-ヺー]+(?:[・･·=＝][ァ-ヺーA-ZＡ-Ｚ.]+)+")
# Countries whose people's names are transcribed. Model-written, and folded.
_ABROAD = re.compile(
    "[美英法德俄意苏]国?|[意义]大利|葡萄牙|西班牙|比利时|荷兰|波兰|瑞[典士]|加拿大|俄罗斯|苏联|丹麦"
    "|挪威|芬兰|捷克|匈牙利|爱尔兰|澳大利亚|奥地利|古?希腊|古?罗马|古?印度|天竺|波斯"
)
_SURELY_CHINESE = 120  # of the commonest surnames


@remembered
def split_name(name: str) -> tuple[str, str]:
    """The surname and the forename, each as entered. A name with no surname stays whole.

    What stands before the name stays with the surname, and anything after it with the last part.
    """
    name = name.strip(_SEPARATORS)
    written = read_written(name)
    start, inner = written.start, written.name
    if inner == name and (note := _NOTE_FIRST.match(name)) and not clan_in_brackets(name):
        start, inner = note.end(), name[note.end() :]
    if inner != name:
        surname, forename = split_name(inner)
        if not forename or is_foreign(inner, written.country):
            return name, ""
        end = name.index(surname, start) + len(surname)
        return name[:end], name[end:].lstrip(_SEPARATORS)
    if name and is_plain_han(name):
        end = _surname_length(fold(name)) or len(name)
        return name[:end], name[end:]
    if clan := clan_in_brackets(name):
        return clan
    bare = _BRACKET.split(name, maxsplit=1)[0].rstrip(_SEPARATORS)
    end = _surname_end(bare)
    if not 0 < end < len(bare):
        return name, ""
    return name[:end].rstrip(_SEPARATORS), name[end:].lstrip(_SEPARATORS)


def is_foreign(name: str, country: str) -> bool:
    """Whether someone of that country bears a transcribed name: 沙畹, but not 余英時."""
    if not (_ABROAD.fullmatch(fold(country)) and (folded := fold(name)) and is_han(folded[0])):
        return False
    if _COMMA.search(name) or is_chinese_or_japanese_surname(folded[:2]):
        return False
    is_usual = len(folded) <= 3 and folded[0] in characters("common", _SURELY_CHINESE)
    return not (is_usual and characters("western_marks").isdisjoint(folded[1:]))


@remembered
def surname_lengths(clean_name: str) -> tuple[int, ...]:
    """Every plausible length of the surname, likeliest first. 1 is always among them."""
    folded = fold(clean_name)
    likeliest = _surname_length(folded)
    lengths = [likeliest] if likeliest else []
    lengths += [size for size in _prefix_sizes(folded) if folded[:size] in long_surnames()]
    lengths.append(1)
    # A married woman's name, with her husband's surname before her own: 蔣宋美齡.
    if len(folded) == 4 and characters("common").issuperset(folded[:2]):
        lengths.append(2)
    return tuple(dict.fromkeys(lengths))


def clan_length(clean_name: str) -> int:
    """The length of the clan that the name begins with; 0 if none is known."""
    return _clan_length(fold(clean_name)) if len(clean_name) > 2 else 0


def has_known_surname(clean_name: str) -> bool:
    folded = fold(clean_name)
    is_usual = len(folded) <= 4 and folded[:1] in characters("common")
    return is_usual or any(is_chinese_or_japanese_surname(folded[:size]) for size in (2, 3))


def is_chinese_or_japanese_surname(text: str) -> bool:
    """Whether it is a listed surname of several characters, other than a clan."""
    return fold(text) in _chinese_and_japanese()


def is_japanese_surname(text: str) -> bool:
    """Whether it is a listed one, or ends as they do and is neither Chinese nor a clan."""
    if len(text) < 2 or (folded := fold(text)) in words("compound") or folded in words("clans"):
        return False
    # A Chan master is called by his mountain, as 仰山慧寂 is.
    ends_so = len(folded) == 2 and folded[1] in _JAPANESE_ENDINGS and folded[1] != "山"
    return ends_so or folded in words("japanese")


def tables_version() -> str:
    """Changes whenever the same name could be split elsewhere."""
    return digest("", PATH)


@remembered
def _clan_length(name: str) -> int:
    """The longest clan that a folded name begins with."""
    ending = None if is_chinese_or_japanese_surname(name[:2]) else _CLAN_ENDING.match(name)
    listed = (
        size
        for size in _prefix_sizes(name)
        if name[:size] in words("clans")
        or (2 < size < len(name) and _sound(name[:size]) in _clan_sounds())
    )
    return max(next(listed, 0), ending.end() if ending else 0)


@cache
def _chinese_and_japanese() -> frozenset[str]:
    return words("compound") | words("doubtful") | words("japanese")


@cache
def _clan_sounds() -> frozenset[str]:
    return frozenset(map(_sound, words("clans")))


def _sound(text: str) -> str:
    return " ".join(
        each[0] if each else char for char, each in zip(text, readings(text), strict=True)
    )


def _surname_end(name: str) -> int:
    """Where the surname ends in a name as entered; 0 when it has none."""
    if comma := _COMMA.search(name):
        return comma.start()
    if _DOTTED_KATAKANA.fullmatch(name):
        return 0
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
    if name in words("unsurnamed"):
        return 0
    if clan := _clan_length(name):
        return clan
    chinese_start = name[:1] in characters("common")
    for size in _prefix_sizes(name):
        if name[:size] in words("compound"):
            return size
        # 田中義一 is Japanese, but 田中玉 and 金子成 are Chinese.
        if name[:size] in words("japanese") and (len(name) > 3 or not chinese_start):
            return size
    if not name.startswith("释") and (_MONK.match(name) or rulers.is_title(name)):
        return 0
    if len(name) == 4 and _SOBRIQUET.fullmatch(name[2:]):
        return 0
    if chinese_start or name.startswith("释") or name[1:2] == "氏":
        return 1
    if len(name) == 2 and name[0] in characters("imperial_generations"):
        return 0
    if _is_transcription(name):
        return 0
    if len(name) in (4, 5) and name[1] in _JAPANESE_ENDINGS:
        return 2
    if name.startswith("不"):  # 不空 is a monk, 不忽木 a Mongol, and 不著撰人 nobody
        return 0
    # No Chinese name is this long, and nothing above has found a clan name in it.
    return 0 if len(name) > 4 else 1


def _is_transcription(name: str) -> bool:
    marks = sum(char in characters("transcription_marks") for char in name[1:])
    if name[:1] in characters("transcription_starts"):
        return len(name) > 3 or (len(name) == 3 and marks > 0)
    return len(name) > 2 and (marks > 1 or name.endswith("阿"))


def _prefix_sizes(name: str) -> range:
    """The lengths that a surname of several characters may have in it, longest first."""
    is_plain = len(name) <= 3 and name[:2] not in _openings()
    return range(0 if is_plain else min(len(name), 5), 1, -1)


@cache
def _openings() -> frozenset[str]:
    return frozenset(each[:2] for each in long_surnames())
