"""Guesses at the names of two characters that stand beside a heading: Yat-sen is 逸仙."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from renming.indexer.period.guessing import likeliest_parses, priced
from renming.indexer.period.keys import Lect, pair_sound, place
from renming.indexer.period.senses import senses
from renming.indexer.period.slots import Costs, in_harmony, up_to
from renming.indexer.period.spellings import ATTESTED, RARE
from renming.indexer.period.words import words

_USUAL, _LESS_USUAL = 0, 1
_MOST_USUAL_COST = 2  # of both syllables, and of how the words were divided
_MOST_DOUBT = 2


class PairGuess(NamedTuple):
    """The ways in which a name may be said, of which any will do."""

    surname: tuple[str, ...]  # the heading's keys; none where the pair is all that was typed
    mandarin: list[tuple[str, str]]
    southern: list[str]  # as `southern_pairs` gives them
    grade: int  # 0 for usual spellings, 1 for the other attested ones


def pair_guesses(query: str) -> Iterator[PairGuess]:
    """Only attested spellings count, since there are many more such names than headings."""
    for parse, doubt in likeliest_parses(query):
        pieces = parse.forename.pieces
        is_whole = len(pieces) == 2 and not parse.forename.partial and "." not in "".join(pieces)
        if is_whole and doubt <= _MOST_DOUBT:
            (first, *_), forename = priced(parse)
            if (cheapest := min(first.values(), default=RARE)) <= ATTESTED:
                surname = up_to(max(cheapest, 1), first)
                yield from _graded(tuple(place(0, 0) + e for e in surname), forename, doubt)
    found = words(query)
    syllables = [piece for part in found or () for word in part for piece in word]
    if len(syllables) == 2 and min(map(len, syllables)) > 1:  # Pa Kin, or Yat-sen alone
        yield from _graded((), in_harmony(list(map(senses, syllables))), 0)


def _graded(surname: tuple[str, ...], pair: list[Costs], doubt: int) -> Iterator[PairGuess]:
    by_grade = defaultdict(list)
    for (first, a), (second, b) in product(*(up_to(ATTESTED, each).items() for each in pair)):
        if first[0] == second[0]:
            is_usual = surname and a + b + doubt <= _MOST_USUAL_COST
            by_grade[_USUAL if is_usual else _LESS_USUAL].append((first, second))
    for grade, sounds in by_grade.items():
        mandarin = [(a[1:], b[1:]) for a, b in sounds if a[0] == Lect.MANDARIN]
        southern = [pair_sound(a, b) for a, b in sounds if a[0] != Lect.MANDARIN]
        yield PairGuess(surname, mandarin, southern, grade)
