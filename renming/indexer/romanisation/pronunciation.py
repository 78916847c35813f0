"""How the characters of a name are read."""

from functools import cache
from pathlib import Path

from renming.indexer.characters import fold
from renming.indexer.characters import tables_version as characters_version
from renming.indexer.characters.tables import digest, rows

READINGS = Path(__file__).with_name("readings.tsv")
SURNAME_READINGS = Path(__file__).with_name("surname_readings.tsv")
MOST_READINGS = 3

# Raise it when a change to this package's code gives other keys.
_RULES = 1


def readings(text: str, surname_length: int = 0) -> list[tuple[str, ...]]:
    """The pinyin readings of each character of a clean, unfolded name, likeliest first.

    The first `surname_length` characters are read as a surname. What is not an ideograph, or
    has no known reading, gets none.
    """
    table = _readings()
    found = [table.get(char, ()) for char in text]
    if surname_length > 0:
        for place, special in enumerate(_as_surname(text[:surname_length])):
            if special:
                found[place] = tuple(dict.fromkeys(special + found[place]))[:MOST_READINGS]
    return found


@cache
def tables_version() -> str:
    """Changes whenever the same name could get other readings."""
    return digest(f"{_RULES} {characters_version()}", READINGS, SURNAME_READINGS)


def _as_surname(surname: str) -> list[tuple[str, ...]]:
    table = _surname_readings()
    folded = fold(surname)
    if len(folded) != len(surname):  # Not clean, so the places would not line up.
        return []
    return table.get(folded) or [table.get(char, [()])[0] for char in folded]


@cache
def _readings() -> dict[str, tuple[str, ...]]:
    table: dict[str, tuple[str, ...]] = {}
    for syllables, chars in rows(READINGS):
        table.update(dict.fromkeys(chars, tuple(syllables.split())))
    return table


@cache
def _surname_readings() -> dict[str, list[tuple[str, ...]]]:
    return {
        fold(surname): [tuple(choices.split("/")) for choices in syllables.split()]
        for surname, syllables in rows(SURNAME_READINGS)
    }
