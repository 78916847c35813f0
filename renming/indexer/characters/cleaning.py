"""The exact spelling of a name, without the accidents of how it was typed or encoded."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from renming.indexer.characters.caching import remembered
from renming.indexer.characters.tables import translation

UNKNOWN = "□"
RADICALS = Path(__file__).with_name("radicals.tsv")

# Whole blocks, so that ideographs newer than Python's Unicode database count too.
_HAN = re.compile("[〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003fffd]")
_PLAIN_HAN = re.compile("[\u4e00-\u56d6\u56d8-\u9fff]*")  # without 囗
_PRIVATE_USE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010fffd]")
# Every geometric shape, and 囗, an ideograph that typists pick because it looks like the box.
_UNKNOWN_MARK = re.compile("[?*×〓〿囗☐☒⬚⬛⬜\u25a0-\u25ff\ufffc\ufffd]")
# Unicode calls these letters, but they are used as apostrophes, tone marks and blank fillers.
_NOT_LETTERS = re.compile("[\u02b0-\u02ff\u115f\u1160\ua78b\ua78c]")
# Latin letters whose diacritic Unicode does not decompose.
_STROKED = str.maketrans("øłđħıɑɡ", "oldhiag")
_REPEATED = re.compile("(.?)([々〻]+)")
# In a character described by its parts, as [王*奇] is, the asterisk means "beside".
_BESIDE = re.compile(r"(?<=[^\s\[*])\*(?=[^\[\]]{1,20}\])")


@remembered
def is_han(char: str) -> bool:
    """Whether this is one ideograph. Private use counts: catalogues keep rare ones there."""
    return bool(_HAN.fullmatch(char) or _PRIVATE_USE.fullmatch(char))


def has_han(text: str) -> bool:
    return any(map(is_han, text))


def is_plain_han(text: str) -> bool:
    """Whether it is all common ideographs, as nearly every name is. Such a text is clean."""
    return bool(_PLAIN_HAN.fullmatch(text))


@remembered
def clean(text: str) -> str:
    """Only the ideographs, letters and digits of a text, with `UNKNOWN` for a lost character."""
    if is_plain_han(text):
        return text
    text = unicodedata.normalize("NFKC", text)
    if "*" in text:
        text = _BESIDE.sub("", text)
    text = text.translate(_spellings())
    # Hangul letters join up once what stood between them is gone.
    text = unicodedata.normalize("NFC", text)
    if "々" in text or "〻" in text:
        text = _REPEATED.sub(lambda match: match[1].strip("々〻") * len(match[0]), text)
    return text


def _spell(char: str) -> str:
    if _UNKNOWN_MARK.match(char):
        return UNKNOWN
    if is_han(char):
        return char
    if not char.isalnum() or _NOT_LETTERS.match(char):
        return ""
    if unicodedata.name(char, "").startswith("LATIN"):
        char = unicodedata.normalize("NFD", char)[0]
    return char.lower().translate(_STROKED)


class _Spellings(dict[int, str]):
    """A translation table that works each character out the first time it is met."""

    def __missing__(self, point: int) -> str:
        spelling = _spell(chr(point))
        if len(self) < 50_000:  # Queries must not be able to grow it to all of Unicode.
            self[point] = spelling
        return spelling


@cache
def _spellings() -> _Spellings:
    return _Spellings({point: _spell(han) for point, han in translation(RADICALS).items()})
