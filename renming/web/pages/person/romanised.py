"""A heading in pinyin and Wade-Giles, by the likeliest reading of each character."""

from typing import NamedTuple

from renming.indexer.characters import clean
from renming.indexer.romanisation import SYLLABLES, readings, wade_giles


class Romanised(NamedTuple):
    pinyin: str
    wade_giles: str


def romanised(surname: str, forename: str) -> Romanised | None:
    """Zeng Guofan and Tseng Kuo-fan. Nothing unless every character can be read."""
    surname, forename = clean(surname), clean(forename)
    # A name that is kept whole, such as 和珅, does not begin with a surname.
    found = readings(surname + forename, len(surname) if forename else 0)
    if not found or not all(choices and choices[0] in SYLLABLES for choices in found):
        return None
    syllables = [choices[0] for choices in found]
    words = [word for word in (syllables[: len(surname)], syllables[len(surname) :]) if word]
    return Romanised(
        " ".join(_pinyin_word(word).capitalize() for word in words),
        " ".join("-".join(map(wade_giles, word)).capitalize() for word in words),
    )


def _pinyin_word(syllables: list[str]) -> str:
    rest = (f"'{each}" if each[0] in "aeo" else each for each in syllables[1:])
    return "".join([syllables[0], *rest]).replace("v", "ü")
