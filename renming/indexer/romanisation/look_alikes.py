"""Letters that look Latin and are not. Copied pinyin has them, from fonts that draw ɑ and ɡ so."""

import re
import unicodedata

_PHONETIC = str.maketrans("ɑɡɩıɪ", "agiii")
# Cyrillic, and then Greek.
_FOREIGN = str.maketrans(
    "аеорсухіјѕһԛԝкАВЕКМНОРСТУХІЈЅԜ" + "αορνυικΑΒΕΖΗΙΚΜΝΟΡΤΥΧ",
    "aeopcyxijshqwkABEKMHOPCTYXIJSW" + "aopvuikABEZHIKMNOPTYX",
)
_FULL_WIDTH = re.compile("[Ａ-Ｚａ-ｚ]")
_WORD = re.compile(r"[\w\u0300-\u036f'’-]+")
_LATIN = re.compile("[A-Za-z]")


def in_latin_letters(text: str) -> str:
    """The text with Latin letters for their look-alikes. A word of Russian or Greek is kept."""
    if text.isascii():
        return text
    text = _FULL_WIDTH.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    return _WORD.sub(_mended, text.translate(_PHONETIC))


def _mended(word: re.Match[str]) -> str:
    letters = unicodedata.normalize("NFD", word[0])
    mended = letters.translate(_FOREIGN)
    is_mixed = mended != letters and _LATIN.search(letters)
    return unicodedata.normalize("NFC", mended) if is_mixed else word[0]
