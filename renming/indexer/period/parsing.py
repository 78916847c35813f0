"""The ways to read a query's words as a surname and a forename, likeliest first."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from renming.indexer.period.senses import (
    LONGEST_SYLLABLE,
    UNREADABLE,
    compound_surnames,
    cost_as_written,
    is_customary,
    senses,
)
from renming.indexer.period.spellings import ATTESTED
from renming.indexer.period.words import Word, Words, given_names

# Doubts are on the scale of spelling costs.
_SURNAME_LAST = 1  # "Chang Li" is 張立 sooner than 李昌
_SURNAME_RUN_IN = 2  # "Sunyatsen", "Chiang-Kai-shek"
_CUT = 1  # a word is cut where nothing shows a break
_UNLISTED_GIVEN_NAME = 3
_SPARE_INITIAL = 2
_SPARE_SYLLABLE = 6
_THIRD_SYLLABLE = 4
_BEAM = 6
_LONGEST_FORENAME = 3


class Forename(NamedTuple):
    pieces: tuple[str, ...] = ()  # syllables; an initial is a letter and a full stop
    western: tuple[str, ...] = ()
    doubt: int = 0  # in the way the words were cut and dropped
    cost: int = 0  # the doubt, and the cost of the pieces' spellings

    def followed_by(self, other: "Forename") -> "Forename":
        return Forename(
            self.pieces + other.pieces,
            self.western + other.western,
            self.doubt + other.doubt,
            self.cost + other.cost,
        )


class Parse(NamedTuple):
    surname: str
    forename: Forename
    cost: int


def parses(words: Words) -> list[Parse]:
    found = []
    for surname, rest, doubt in _surnames(words):
        start = doubt + (0 if compound_surnames(surname) else _cost(surname, surname=True))
        options = _forenames(rest)
        if words.bracketed and options and not options[0].pieces:
            # "Wong, Mary (Kit-ying)": the brackets may hold the only Chinese forename.
            options = _forenames(rest + words.bracketed) + options[:1]
        found += [Parse(surname, forename, start + forename.cost) for forename in options]
    return sorted(found, key=lambda parse: parse.cost)


def _cost(text: str, surname: bool = False) -> int:
    return min((sense.cost for sense in senses(text, surname)), default=UNREADABLE)


def _surnames(words: Words) -> Iterator[tuple[str, tuple[Word, ...], int]]:
    """Each possible surname, with the remaining words and the doubt in choosing it."""
    head, tail = words.before_comma, words.after_comma
    for count in (1, 2):
        for taken, rest in ((head[:count], head[count:]), (head[-count:], head[:-count])):
            joined = "".join(piece for word in taken for piece in word).replace("'", "")
            if compound_surnames(joined):
                yield joined, rest + tail, -1
    # "Mary Wong Kit Ying" puts a Western name before the Chinese order.
    first = next((i for i, word in enumerate(head) if not _is_western(word)), 0)
    for index in dict.fromkeys((0, first, len(head) - 1)):
        word, rest = head[index], head[:index] + head[index + 1 :] + tail
        if len(word) == 1 and (len(word[0]) > 1 or tail or word[0] in "io?□"):
            doubt = _SURNAME_LAST if index > first else 0
            if len(head) > 1 and _is_western(word):
                doubt += 2
            if len(head) > 2 and len(word[0]) == 1:
                doubt += _SPARE_SYLLABLE
            yield word[0], rest, doubt
    if len(head) == 1:
        yield from _run_in_surnames(head[0], tail)


def _run_in_surnames(
    word: Word, tail: tuple[Word, ...]
) -> Iterator[tuple[str, tuple[Word, ...], int]]:
    if len(word) > 1:
        yield word[0], (word[1:], *tail), _SURNAME_RUN_IN
        yield word[-1], (word[:-1], *tail), _SURNAME_RUN_IN + _SURNAME_LAST
        if tail:
            yield "".join(word), tail, _SURNAME_RUN_IN  # a stray hyphen
    elif not tail and not _is_western(word) and cost_as_written(word[0], True) > ATTESTED:
        text = word[0]
        for cut in range(2, min(len(text) - 1, LONGEST_SYLLABLE + 1)):
            if is_customary(text[:cut]):
                yield text[:cut], ((text[cut:],),), _SURNAME_RUN_IN
            if is_customary(text[-cut:]):
                yield text[-cut:], ((text[:-cut],),), _SURNAME_RUN_IN + _SURNAME_LAST


def _is_western(word: Word) -> bool:
    return all(len(piece) == 1 or piece in given_names() for piece in word)


def _forenames(words: tuple[Word, ...]) -> list[Forename]:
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
        found = [Forename((text + ".",)), Forename((), (), 0, _SPARE_INITIAL)]
        return (*found, _syllables(text)) if text in "aeiou" else tuple(found)
    if text in given_names():
        # May, Sam and Lily may also be Chinese.
        chinese = [name for name in (_syllables(text), *_cuts(text)) if name.cost <= ATTESTED + 1]
        doubtful = Forename(doubt=1, cost=1)
        return Forename(western=(text,)), *(name.followed_by(doubtful) for name in chinese)
    if cost_as_written(text) > ATTESTED and len(text) > 3 and text.isalpha():
        dropped = Forename((), (text,), 0, _UNLISTED_GIVEN_NAME + 1)
    else:
        dropped = Forename((), (), _SPARE_SYLLABLE, _SPARE_SYLLABLE + 1)
    return _syllables(text), *_cuts(text), dropped


def _hyphenated(word: Word) -> Iterator[Forename]:
    if all(len(piece) == 1 and piece.isalpha() for piece in word):
        yield Forename(tuple(piece + "." for piece in word))
        return
    yield _syllables(*word)
    if any(piece in given_names() and cost_as_written(piece) > ATTESTED for piece in word):
        yield from _forenames(tuple((piece,) for piece in word))
    # One of the hyphens may be a speck on the page, or a break at the end of a line.
    for at in range(len(word) - 1):
        mended = _syllables(*word[:at], word[at] + word[at + 1], *word[at + 2 :])
        yield mended.followed_by(Forename(doubt=_SPARE_SYLLABLE, cost=_SPARE_SYLLABLE))


def _syllables(*pieces: str) -> Forename:
    return Forename(pieces, cost=sum(map(_cost, pieces)))


def _cuts(text: str) -> list[Forename]:
    """The best ways to read a word as two syllables, of which one may be damaged."""
    if len(text) > 2 * LONGEST_SYLLABLE:
        return []
    whole = cost_as_written(text) <= 1
    found = []
    for at in range(1, len(text)):
        halves = text[:at].strip("'"), text[at:].strip("'")
        better, worse = sorted(map(cost_as_written, halves))
        short = min(map(len, halves)) == 1
        if worse <= ATTESTED or (better <= 1 and not whole and not short and len(text) > 4):
            # "Chian" is one syllable far more often than it is Chi-an.
            doubt = 2 * whole + short
            found.append(_syllables(*halves).followed_by(Forename(doubt=doubt, cost=doubt + _CUT)))
    return sorted(found, key=lambda name: name.cost)[:3]
