"""Index keys: each character's sounds, tagged with where it stands.

`@32cjing` says that in a name of 3 characters, the one at index 2 is "jing" in Cantonese. The
first character has the tag `0` whatever the length, so a surname can be sought alone. No key
says where the surname ends: a compound surname is just the first two syllables.

That is for the heading. A person has many other names, whose syllables must not mix, so each of
those is keyed whole: 逸仙 is `cjat-sin`.
"""

import hashlib
import re
from enum import StrEnum
from functools import cache, lru_cache
from importlib.resources import files
from itertools import product
from typing import NamedTuple

from renming.indexer import romanisation
from renming.indexer.characters import fold, is_han
from renming.indexer.characters.packing import PackedTable
from renming.indexer.romanisation import SYLLABLES

SHORTEST_NAME = 2
LONGEST_NAME = 5
# Raise this with any change to the keys made here.
_LAYOUT = 2


class Lect(StrEnum):
    """The kinds of Chinese whose readings are indexed. The value is the tag in their keys."""

    MANDARIN = "m"  # pinyin
    CANTONESE = "c"  # Jyutping
    HOKKIEN = "h"  # Tâi-lô


# Initials are matched by onset. Hokkien would add few letters that these two lack.
LECTS_WITH_ONSETS = (Lect.MANDARIN, Lect.CANTONESE)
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
def _table() -> PackedTable:
    return PackedTable((line[0], line[2:]) for line in read_data("readings.tsv"))


def southern_readings(lect: Lect, character: str) -> list[str]:
    """Cantonese or Hokkien readings; a variant with none borrows those of its standard form."""
    for form in (character, fold(character)):
        if found := (_table().get(form) or "\t").split("\t")[_COLUMN[lect]].split():
            return found
    return []


@cache
def syllables(lect: Lect) -> frozenset[str]:
    if lect is Lect.MANDARIN:
        return frozenset(SYLLABLES)
    rows = {row for _, row in _table()}
    return frozenset(s for row in rows for s in row.split("\t")[_COLUMN[lect]].split())


def place(length: int, index: int) -> str:
    """The prefix of the keys for one character of a name."""
    return f"@{length}{index}" if index else "@0"


def syllable_sound(lect: Lect, syllable: str) -> str:
    return lect + syllable


def onset_of(sound: str) -> str:
    """The key for just a syllable's onset, or its first vowel if it has none."""
    lect = Lect(sound[0])
    onset, rhyme = onset_and_rhyme(lect, sound[1:])
    return onset_sound(lect, onset or rhyme[0])


def onset_sound(lect: Lect, onset: str) -> str:
    return f"{lect}{onset}-"


def character_sound(character: str) -> str:
    """The key for the character itself, since a customary spelling names one surname."""
    return fold(character)


def sound_keys(name: str, surname_length: int) -> set[str]:
    """Keys for a clean Han name of 2 to 5 characters; none for anything else."""
    length = len(name)
    if not SHORTEST_NAME <= length <= LONGEST_NAME:
        return set()
    sounds = list(map(_sounds, name, romanisation.readings(name, surname_length)))
    if None in sounds:
        return set()
    return {
        prefix + sound
        for index, (prefix, found) in enumerate(zip(_PLACES[length], sounds, strict=True))
        if found
        for sound in (found.later if index else found.first)
    }


def pair_sound(first: str, second: str) -> str:
    """Two sounds of one lect, as one."""
    return f"{first}-{second[1:]}"


def southern_pairs(name: str) -> list[str]:
    """Each way to say a name of two characters in Cantonese or Hokkien; none for any other."""
    if len(name) != 2:
        return []
    return [
        pair_sound(*pair)
        for lect in _COLUMN
        for pair in product(*(_southern_sounds(lect, character) for character in name))
    ]


@lru_cache(maxsize=1 << 14)
def _southern_sounds(lect: Lect, character: str) -> list[str]:
    return [syllable_sound(lect, each) for each in southern_readings(lect, character)]


class _Sounds(NamedTuple):
    """What is indexed of a character that opens a name, and of one that comes later."""

    first: list[str]
    later: list[str]


_PLACES = [[place(length, index) for index in range(length)] for length in range(LONGEST_NAME + 1)]


@lru_cache(maxsize=1 << 14)
def _sounds(character: str, mandarin: tuple[str, ...]) -> _Sounds | None:
    if not is_han(character):
        return None
    syllables: list[str] = []
    onsets: list[str] = []
    for lect in Lect:
        found = mandarin if lect is Lect.MANDARIN else southern_readings(lect, character)
        sounds = [syllable_sound(lect, syllable) for syllable in found]
        syllables += sounds
        if lect in LECTS_WITH_ONSETS:
            onsets += map(onset_of, sounds[:1])
    return _Sounds([character_sound(character), *syllables], syllables + onsets)


@cache
def tables_version() -> str:
    """Changes whenever the same name could get other keys."""
    # The version of the Mandarin readings covers that of folding too.
    sources = [romanisation.tables_version(), *read_data("readings.tsv")]
    digest = hashlib.sha256("\n".join(sources).encode())
    return f"{_LAYOUT}.{digest.hexdigest()[:12]}"
