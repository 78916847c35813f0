"""Where a person stands in a sorted list, and how their heading is said."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from renming.indexer import edtf
from renming.indexer.characters import clean, fold, is_han, remembered
from renming.indexer.characters.tables import digest, rows
from renming.indexer.edtf import Years
from renming.indexer.names.forms import Names, names_of
from renming.indexer.names.keys import spelled
from renming.indexer.romanisation import SYLLABLES, readings, wade_giles
from renming.indexer.romanisation.corrections import Syllables

_STROKES = Path(__file__).with_name("characters") / "strokes.tsv"
_MOST_FILED = 40  # characters or letters of a heading
_LAST = "~"  # after every letter and digit


class Romanised(NamedTuple):
    pinyin: str
    wade_giles: str


def by_sound(names: Names) -> str:
    """Character by character, as a dictionary files, so that all of one surname stand together."""
    text = names.heading.spelling[:_MOST_FILED]
    if text.isascii():
        return " ".join(filter(None, map(fold, names.entered[:_MOST_FILED].split()))) or _LAST
    said = zip(_choices(text, len(names.surname), names.said), fold(text), strict=False)
    return "".join(f"{each[0] if each else _LAST} {char}" for each, char in said)


def by_strokes(names: Names) -> str:
    """As the heading is written, so 刘 is not with 劉. Letters come after all characters."""
    return "".join(map(_with_strokes, names.heading.spelling[:_MOST_FILED])) or _LAST


def by_year(years: Years) -> int:
    """A vague date files at its middle, and an open one at the end that it has."""
    if years.is_open:
        return years.last if years.first == edtf.EARLIEST else years.first
    return (years.first + years.last) // 2


def romanised(surname: str, forename: str, reading: str = "") -> Romanised | None:
    """Zeng Guofan and Tseng Kuo-fan. Nothing unless every character can be read."""
    names = names_of({"name": surname + forename, "surname": surname, "reading": reading})
    parts = clean(surname), clean(forename)
    has_note = names.heading.spelling != "".join(parts)  # which is not said: 李氏（太平公主）
    if words := _words(names) if names.said or has_note else _said(*parts):
        hyphenated = ("-".join(map(wade_giles, each)).capitalize() for each in words)
        return Romanised(_in_pinyin(words), " ".join(hyphenated))
    return None


def pinyin(names: Names) -> str | None:
    """Of the heading."""
    return _in_pinyin(_words(names)) or None


def syllables(names: Names) -> list[str]:
    """Those of `pinyin`, one for each character of the heading's spelling."""
    return [syllable for each in _words(names) for syllable in each]


def word(said: list[str]) -> str:
    """Syllables as one word of a name: Chang'an, Lü."""
    return spelled(said).replace("v", "ü").capitalize()


@cache
def tables_version() -> str:
    return digest("", _STROKES)


def _choices(text: str, surname_length: int, said: Syllables) -> list[Syllables]:
    return [(each,) for each in said] or readings(text, surname_length)


def _words(names: Names) -> list[list[str]]:
    text = names.heading.spelling
    length = len(names.surname) or len(text)
    return _said(text[:length], text[length:], names.said)


def _said(surname: str, forename: str, said: Syllables = ()) -> list[list[str]]:
    """The syllables of each."""
    # A name that is kept whole, such as 和珅, does not begin with a surname.
    found = _choices(surname + forename, len(surname) if forename else 0, said)
    read = [choices[0] for choices in found if choices and choices[0] in SYLLABLES]
    words = (read[: len(surname)], read[len(surname) :])
    return [each for each in words if each] if len(read) == len(found) else []


def _in_pinyin(words: list[list[str]]) -> str:
    return " ".join(map(word, words))


@remembered
def _with_strokes(char: str) -> str:
    counts = (count for count, chars in _strokes() if is_han(char) and char in chars)
    return next(counts, _LAST) + char


@cache
def _strokes() -> list[list[str]]:
    """Left as rows, since a dictionary of 98,000 characters would take 10 MB."""
    return list(rows(_STROKES))
