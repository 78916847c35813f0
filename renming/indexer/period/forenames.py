"""The ways to read words as a forename: syllables, initials and Western names."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from renming.indexer.period.senses import LONGEST_SYLLABLE, best_cost, cost_as_written
from renming.indexer.period.spellings import ATTESTED
from renming.indexer.period.words import Word, given_names

# What each liberty taken with the words costs, on the same scale as spellings.
_CUT = 1  # a word is cut where nothing shows a break
_UNLISTED_GIVEN_NAME = 4
_SPARE_INITIAL = 2
_SPARE_SYLLABLE = 3
_STRAY_HYPHEN = 4
_THIRD_SYLLABLE = 4
_BEAM = 6
_LONGEST_FORENAME = 3


class Forename(NamedTuple):
    pieces: tuple[str, ...] = ()  # syllables; an initial is a letter and a full stop
    western: tuple[str, ...] = ()
    doubt: int = 0  # the cost of how the words were cut, and of any that were dropped
    cost: int = 0  # the doubt, and the cost of the pieces' spellings
    partial: bool = False  # a word was dropped that may have been Chinese

    def followed_by(self, other: "Forename") -> "Forename":
        return Forename(
            self.pieces + other.pieces,
            self.western + other.western,
            self.doubt + other.doubt,
            self.cost + other.cost,
            self.partial or other.partial,
        )


def forenames(words: tuple[Word, ...]) -> list[Forename]:
    """The likeliest few readings, best first."""
    beam = [Forename()]
    for word in words:
        longer = (start.followed_by(end) for start in beam for end in _word_readings(word))
        fitting = (name for name in longer if len(name.pieces) <= _LONGEST_FORENAME)
        beam = sorted(fitting, key=lambda name: _finished(name).cost)[:_BEAM]
    return [_finished(name) for name in beam]


def _finished(name: Forename) -> Forename:
    if len(name.pieces) < _LONGEST_FORENAME:
        return name
    return name.followed_by(Forename(doubt=_THIRD_SYLLABLE, cost=_THIRD_SYLLABLE))


@lru_cache(maxsize=1024)
def _word_readings(word: Word) -> tuple[Forename, ...]:
    if len(word) > 1:
        return tuple(_hyphenated(word))
    text = word[0]
    if len(text) == 1 and text.isalpha():
        found = [Forename((text + ".",)), Forename(cost=_SPARE_INITIAL, partial=True)]
        return (*found, _syllables(text)) if text in "aeiou" else tuple(found)
    if text in given_names():
        # May, Sam and Lily may also be Chinese.
        chinese = [name for name in (_syllables(text), *_cuts(text)) if name.cost <= ATTESTED + 1]
        doubtful = Forename(doubt=1, cost=1)
        return Forename(western=(text,)), *(name.followed_by(doubtful) for name in chinese)
    if cost_as_written(text) > ATTESTED and len(text) > 3 and text.isalpha():
        dropped = Forename(western=(text,), cost=_UNLISTED_GIVEN_NAME, partial=True)
    else:
        dropped = Forename(doubt=_SPARE_SYLLABLE, cost=_SPARE_SYLLABLE + 1, partial=True)
    return _syllables(text), *_cuts(text), dropped


def _hyphenated(word: Word) -> Iterator[Forename]:
    if all(len(piece) == 1 and piece.isalpha() for piece in word):
        yield Forename(tuple(piece + "." for piece in word))
        return
    yield _syllables(*word)
    if any(_is_consonant(piece) for piece in word):
        pieces = tuple(piece + "." if _is_consonant(piece) else piece for piece in word)
        yield Forename(pieces, cost=sum(best_cost(p) for p in word if not _is_consonant(p)))
    if any(piece in given_names() and cost_as_written(piece) > ATTESTED for piece in word):
        yield from forenames(tuple((piece,) for piece in word))
    # One of the hyphens may be a speck on the page, or a break at the end of a line.
    for at in range(len(word) - 1):
        mended = _syllables(*word[:at], word[at] + word[at + 1], *word[at + 2 :])
        yield mended.followed_by(Forename(doubt=_STRAY_HYPHEN, cost=_STRAY_HYPHEN))


def _is_consonant(piece: str) -> bool:
    return len(piece) == 1 and piece.isalpha() and piece not in "aeiou"


def _syllables(*pieces: str) -> Forename:
    return Forename(pieces, cost=sum(map(best_cost, pieces)))


def _cuts(text: str) -> list[Forename]:
    """The best ways to read a word as two syllables, of which one may be damaged."""
    if len(text) > 2 * LONGEST_SYLLABLE:
        return []
    # Cutting a word that is itself a usual syllable costs more: "Chian" is seldom Chi-an.
    penalty = {0: 3, 1: 2}.get(cost_as_written(text), 0)
    found = []
    for at in range(1, len(text)):
        halves = text[:at].strip("'"), text[at:].strip("'")
        if {"m", "ng"} & set(halves):
            continue  # these are syllables, but only in surnames
        better, worse = sorted(map(cost_as_written, halves))
        short = min(map(len, halves)) == 1
        if worse <= ATTESTED or (better <= 1 and not penalty and not short and len(text) > 4):
            doubt = penalty + short
            found.append(_syllables(*halves).followed_by(Forename(doubt=doubt, cost=doubt + _CUT)))
    return sorted(found, key=lambda name: name.cost)[:3]
