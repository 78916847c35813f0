"""Index keys: each character's sounds, tagged with where it stands.

`@32cjing` says that in a name of 3 characters, the one at index 2 is "jing" in Cantonese. The
first character has the tag `0` whatever the length, so a surname can be sought alone. No key
says where the surname ends: a compound surname is just the first two syllables.
"""

import hashlib
from functools import cache, lru_cache

from renming.indexer.characters import fold, is_han
from renming.indexer.period.lects import Lect, onset_and_rhyme, read_data, southern_readings
from renming.indexer.romanisation import readings

SHORTEST_NAME = 2
LONGEST_NAME = 5
# Raise this with any change to the keys made here.
_LAYOUT = 1
# Initials are matched by onset. Hokkien would add few letters that these two lack.
_LECTS_WITH_ONSETS = (Lect.MANDARIN, Lect.CANTONESE)


def place(length: int, index: int) -> str:
    """The prefix of the keys for one character of a name."""
    return f"@{length}{index}" if index else "@0"


def syllable_sound(lect: Lect, syllable: str) -> str:
    return lect + syllable


def onset_sound(lect: Lect, onset: str) -> str:
    return f"{lect}{onset}-"


def character_sound(character: str) -> str:
    """Stands for the character itself, which is what a customary surname spells."""
    return fold(character)


def sound_keys(name: str, surname_length: int) -> set[str]:
    """Keys for a clean Han name of 2 to 5 characters; none for anything else."""
    length = len(name)
    if not SHORTEST_NAME <= length <= LONGEST_NAME:
        return set()
    keys: set[str] = set()
    for index, mandarin in enumerate(readings(name, surname_length)):
        found = _character_keys(name[index], mandarin, length if index else 0, index)
        if not found:
            return set()
        keys.update(found)
    return keys


@lru_cache(maxsize=1 << 15)
def _character_keys(
    character: str, mandarin: tuple[str, ...], length: int, index: int
) -> tuple[str, ...]:
    if not is_han(character):
        return ()
    sounds = [] if index else [character_sound(character)]
    for lect in Lect:
        found = mandarin if lect is Lect.MANDARIN else southern_readings(lect, character)
        sounds += [syllable_sound(lect, syllable) for syllable in found]
        if index and found and lect in _LECTS_WITH_ONSETS:
            onset, rhyme = onset_and_rhyme(lect, found[0])
            sounds.append(onset_sound(lect, onset or rhyme[0]))
    # A character with no known reading still holds its place.
    return tuple(place(length, index) + sound for sound in sounds or ["?"])


@cache
def tables_version() -> str:
    """Changes whenever this package's own table or key layout does."""
    digest = hashlib.sha256("\n".join(read_data("readings.tsv")).encode())
    return f"{_LAYOUT}.{digest.hexdigest()[:12]}"
