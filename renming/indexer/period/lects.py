"""The three kinds of Chinese whose readings are indexed, and the shape of their syllables."""

import re
from enum import StrEnum
from functools import cache
from importlib.resources import files

from renming.indexer.characters import fold
from renming.indexer.romanisation import SYLLABLES


class Lect(StrEnum):
    """The value is the lect's tag in index keys."""

    MANDARIN = "m"  # pinyin
    CANTONESE = "c"  # Jyutping
    HOKKIEN = "h"  # Tâi-lô


# The look-ahead treats the syllabic nasals (m, ng) as rhymes with no onset.
_ONSET = {
    Lect.MANDARIN: re.compile("[zcs]h|[^aeiouvü]|"),
    Lect.CANTONESE: re.compile("(?!ng$|m$)(?:ng|[gk]w|[^aeiou])|"),
    Lect.HOKKIEN: re.compile("(?!ng$|m$)(?:tsh|ts|[ptk]h|ng|[^aeiou])|"),
}
_COLUMN = {Lect.CANTONESE: 0, Lect.HOKKIEN: 1}


def onset_and_rhyme(lect: Lect, syllable: str) -> tuple[str, str]:
    onset = _ONSET[lect].match(syllable)
    cut = onset.end() if onset else 0
    return syllable[:cut], syllable[cut:]


def read_data(name: str) -> list[str]:
    """The lines of one of this package's data files, without comments."""
    text = files(__package__).joinpath(name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and line[0] != "#"]


@cache
def _table() -> dict[str, str]:
    return {line[0]: line[2:] for line in read_data("readings.tsv")}


def southern_readings(lect: Lect, character: str) -> list[str]:
    """Cantonese or Hokkien readings; a variant with none borrows those of its standard form."""
    for form in (character, fold(character)):
        if found := _table().get(form, "\t").split("\t")[_COLUMN[lect]].split():
            return found
    return []


@cache
def syllables(lect: Lect) -> frozenset[str]:
    if lect is Lect.MANDARIN:
        return frozenset(SYLLABLES)
    rows = set(_table().values())
    return frozenset(s for row in rows for s in row.split("\t")[_COLUMN[lect]].split())
