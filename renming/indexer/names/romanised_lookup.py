"""Probes for a query in Latin letters. Only pinyin is indexed; other systems are read into it."""

from collections import defaultdict
from collections.abc import Iterator

from renming.indexer.characters import UNKNOWN, clean
from renming.indexer.names import ranking
from renming.indexer.names.han_lookup import ANY_READING, HALVES, WHOLE, any_key
from renming.indexer.names.keys import (
    Kind,
    key,
    spelled,
    surname_moved_first,
    word_orders,
    words_of,
)
from renming.indexer.names.ranking import Probe, Tier
from renming.indexer.probes import AllOf, KeyPattern, KeyWithTypo
from renming.indexer.romanisation import Parse, parse

# For each system: surname first, surname last, relaxed, and half a name.
_TIERS = {
    "pinyin": (ranking.PINYIN, ranking.PINYIN_TURNED, ranking.PINYIN_RELAXED, ranking.PINYIN_HALF),
    "wade-giles": (
        ranking.WADE_GILES,
        ranking.WADE_GILES_TURNED,
        ranking.WADE_GILES_RELAXED,
        ranking.WADE_GILES_HALF,
    ),
}
# Below the first length nearly every name is one letter from another.
_LETTERS_FOR_ONE_TYPO, _LETTERS_FOR_TWO_TYPOS = 5, 13
_LONGEST_WITH_TYPO = 40


def true_matches(query: str) -> Iterator[Probe]:
    words = words_of(query)
    orders = word_orders(words)
    for role in WHOLE:
        yield Probe(ranking.EXACT, role, any_key([Kind.EXACT], role, orders))
        every_word = AllOf(tuple(any_key([Kind.WORD], role, [word]) for word in words))
        yield Probe(ranking.PART, role, every_word)
        for order in orders if UNKNOWN in orders[0] else ():
            yield Probe(ranking.UNKNOWN_CHARACTER, role, KeyPattern(key(Kind.PINYIN, role, order)))
    if UNKNOWN not in orders[0]:
        yield from _readings(parse(query))


def near_misses(query: str) -> Iterator[Probe]:
    letters = len(clean(query))
    if not _LETTERS_FOR_ONE_TYPO <= letters <= _LONGEST_WITH_TYPO:
        return
    edits = 1 if letters < _LETTERS_FOR_TWO_TYPOS else 2
    for order in word_orders(words_of(query)):
        for role in WHOLE:
            yield Probe(ranking.TYPO, role, KeyWithTypo(key(Kind.PINYIN, role, ""), order, edits))


def _readings(parses: list[Parse]) -> Iterator[Probe]:
    likeliest: dict[Tier, list[str]] = defaultdict(list)
    any_reading: dict[Tier, list[str]] = defaultdict(list)
    halves: dict[Tier, list[str]] = defaultdict(list)
    for reading in parses:
        straight, turned, relaxed, half = _TIERS[reading.system]
        as_typed, surname_last = spelled(reading.syllables), surname_moved_first(reading)
        if reading.strict:
            likeliest[straight].append(as_typed)
            likeliest[turned] += surname_last
        any_reading[relaxed] += [as_typed, *surname_last]
        halves[half].append(as_typed)

    for spellings, kinds, roles in (
        (likeliest, (Kind.PINYIN,), WHOLE),
        (any_reading, ANY_READING, WHOLE),
        (halves, ANY_READING, HALVES),
    ):
        for tier, texts in spellings.items():
            for role in roles if texts else ():
                yield Probe(tier, role, any_key(kinds, role, texts))
