"""The signs that a comma stands within a romanised name, and not between a fact and a name."""

import re

from renming.indexer.period.senses import cost_as_written
from renming.indexer.period.spellings import ATTESTED
from renming.indexer.period.words import given_names, words
from renming.indexer.romanisation import parse
from renming.service.search.parts import Part

_BETWEEN_NAMES = re.compile(r"(?:[;；&＆/、]|\b(?:and|or)\b)\s*", re.IGNORECASE)
_VOWELS = re.compile("[aeiouy]+")
_LONGEST_FORENAME = 2  # in syllables


def could_be_a_forename(text: str) -> bool:
    """Whether it has two syllables at most, beside initials and Western given names."""
    pieces = (piece for part in words(text) or () for word in part for piece in word)
    spelled = (each for each in pieces if each[1:] and each not in given_names())
    return sum(map(_syllables, spelled)) <= _LONGEST_FORENAME


def is_within_a_name(query: str, before: Part, after: Part) -> bool:
    """Whether an initial follows the comma, or an entry of a list opens so: Su, Shi and Su, Zhe."""
    entries = [each.end() for each in _BETWEEN_NAMES.finditer(query)]
    return len(after.text) == 1 or bool(entries and before.start in (0, *entries))


def _syllables(piece: str) -> int:
    if cost_as_written(piece) <= ATTESTED:  # Siang, which pinyin would read as two
        return 1
    return min((len(each.syllables) for each in parse(piece)), default=len(_VOWELS.findall(piece)))
