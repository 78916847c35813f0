"""Index keys: each character's sounds, tagged with where it stands.

`@32cjing` says that in a name of 3 characters, the one at index 2 is "jing" in Cantonese. The
first character has the tag `0` whatever the length, so a surname can be sought alone. No key
says where the surname ends: a compound surname is just the first two syllables.
"""

import hashlib
from functools import cache, lru_cache
from typing import NamedTuple

from renming.indexer import romanisation
from renming.indexer.characters import fold, is_han
from renming.indexer.period.lects import Lect, onset_and_rhyme, read_data, southern_readings

SHORTEST_NAME = 2
LONGEST_NAME = 5
# Raise this with any change to the keys made here.
_LAYOUT = 2
# Initials are matched by onset. Hokkien would add few letters that these two lack.
LECTS_WITH_ONSETS = (Lect.MANDARIN, Lect.CANTONESE)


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
