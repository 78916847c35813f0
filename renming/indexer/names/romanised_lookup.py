"""Probes for a query in Latin letters. Only pinyin is indexed; other systems are read into it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from renming.indexer.characters import UNKNOWN, clean
from renming.indexer.names import ranking
from renming.indexer.names.forms import FormRole
from renming.indexer.names.han_lookup import ANY_READING, CALLED, WHOLE, any_key
from renming.indexer.names.keys import (
    KeyKind,
    key,
    spelled,
    surname_moved_first,
    word_orders,
    words_of,
)
from renming.indexer.names.ranking import Probe, Tier
from renming.indexer.period import words as period_words
from renming.indexer.probes import AllOf, KeyPattern, KeyWithTypo
from renming.indexer.romanisation import Parse, parse
from renming.indexer.romanisation.syllables import System


class _Tiers(NamedTuple):
    """The tiers of one system. A relaxed spelling has lost a mark, or is a rarer reading."""

    straight: Tier
    turned: Tier  # with the surname last
    relaxed: Tier
    relaxed_turned: Tier
    surname: Tier
    half: Tier


_TIERS = {
    "pinyin": _Tiers(
        ranking.PINYIN,
        ranking.PINYIN_TURNED,
        ranking.PINYIN_RELAXED,
        ranking.PINYIN_RELAXED_TURNED,
        ranking.PINYIN_SURNAME,
        ranking.PINYIN_HALF,
    ),
    "wade-giles": _Tiers(
        ranking.WADE_GILES,
        ranking.WADE_GILES_TURNED,
        ranking.WADE_GILES_RELAXED,
        ranking.WADE_GILES_RELAXED_TURNED,
        ranking.WADE_GILES_SURNAME,
        ranking.WADE_GILES_HALF,
    ),
    "efeo": _Tiers(
        ranking.EFEO,
        ranking.EFEO_RELAXED,
        ranking.EFEO_RELAXED,
        ranking.EFEO_RELAXED,
        ranking.EFEO_HALF,
        ranking.EFEO_HALF,
    ),
    "tongyong": _Tiers(
        ranking.TONGYONG,
        ranking.TONGYONG_RELAXED,
        ranking.TONGYONG_RELAXED,
        ranking.TONGYONG_RELAXED,
        ranking.TONGYONG_HALF,
        ranking.TONGYONG_HALF,
    ),
}
_HYPHENATED = re.compile(r"[^\W\d][-‐-―][^\W\d]")
# Below the first length nearly every name is one letter from another.
_LETTERS_FOR_ONE_TYPO, _LETTERS_FOR_TWO_TYPOS = 5, 13
_LETTERS_FOR_A_SURE_TYPO = 9
_LONGEST_WITH_TYPO = 40


def true_matches(query: str, *, widely: bool = False) -> Iterator[Probe]:
    """`widely` reads it in the less usual systems, even if it is good pinyin."""
    yield from as_written(query)
    if UNKNOWN in clean(query):
        return
    parses, is_hyphenated = parse(query), bool(_HYPHENATED.search(query))
    yield from _readings(parses, is_hyphenated)
    # Much plain pinyin is good in these too, and is seldom meant so: Wang Chang would be 王尚.
    is_pinyin = any(each.system == "pinyin" for each in parses)
    if widely or is_hyphenated or not is_pinyin:
        yield from _readings(_new_readings(query, "efeo"))
    if widely or not is_pinyin:
        # Wang Si is 王思 long before it is 王熙.
        tongyong = _new_readings(query, "tongyong")
        yield from _readings(
            [each._replace(strict=each.strict and not parses) for each in tongyong]
        )


def as_written(query: str) -> Iterator[Probe]:
    """Probes for the very letters."""
    words = words_of(query)
    orders = word_orders(words)
    for role in WHOLE:
        yield Probe(ranking.EXACT, role, any_key([KeyKind.EXACT], role, orders))
        every_word = AllOf(tuple(any_key([KeyKind.WORD], role, [word]) for word in words))
        yield Probe(ranking.PART, role, every_word)
        for order in orders if UNKNOWN in orders[0] else ():
            yield Probe(
                ranking.UNKNOWN_CHARACTER, role, KeyPattern(key(KeyKind.PINYIN, role, order))
            )


def near_misses(query: str) -> Iterator[Probe]:
    yield from _in_rare_systems(query)
    yield from _with_a_typo(query)


def _in_rare_systems(query: str) -> Iterator[Probe]:
    """Yale and MPS II look too much like Cantonese to be sure of: Lau Chung is no 勞崇."""
    rare = [each for each in _new_readings(query, "yale", "mps2") if each.strict]
    texts = [text for e in rare for text in (spelled(e.syllables), *surname_moved_first(e))]
    if texts:
        keys = any_key([KeyKind.PINYIN], FormRole.HEADING, texts)
        yield Probe(ranking.RARE_SYSTEM, FormRole.HEADING, keys)


def _with_a_typo(query: str) -> Iterator[Probe]:
    letters = len(clean(query))
    if not _LETTERS_FOR_ONE_TYPO <= letters <= _LONGEST_WITH_TYPO:
        return
    edits = 1 if letters < _LETTERS_FOR_TWO_TYPOS else 2
    if letters >= _LETTERS_FOR_A_SURE_TYPO:
        recorded = KeyWithTypo(key(KeyKind.EXACT, FormRole.ALTERNATE, ""), clean(query), 1)
        yield Probe(ranking.TYPO_IN_RECORDED, FormRole.ALTERNATE, recorded)
    for order in _orders_with_a_typo(query):
        for role in WHOLE:
            yield Probe(
                ranking.TYPO, role, KeyWithTypo(key(KeyKind.PINYIN, role, ""), order, edits)
            )


def _orders_with_a_typo(query: str) -> list[str]:
    """Each initial is a syllable, and no letter of one: Yuan, S. K. is no slip for Yuan Su."""
    orders, found = word_orders(words_of(query)), period_words.words(query)
    if found and found.initialled:
        return []
    return orders[:1] if found and found.is_inverted else orders


def _new_readings(query: str, *systems: System) -> list[Parse]:
    """The readings in less usual systems, where they differ from those in the usual ones."""
    known = {each.syllables for each in parse(query)}
    return [each for each in parse(query, systems) if each.syllables not in known]


def _readings(parses: list[Parse], is_hyphenated: bool = False) -> Iterator[Probe]:
    asked: dict[tuple[Tier, tuple[KeyKind, ...], tuple[FormRole, ...]], list[str]] = defaultdict(
        list
    )
    any_reading, halves = (*ANY_READING, KeyKind.LITERARY), (FormRole.FORENAME, FormRole.SURNAME)
    for reading in parses:
        tiers = _TIERS[reading.system]
        # The older systems give the literary reading as a matter of course.
        likeliest = (
            (KeyKind.PINYIN,) if reading.system == "pinyin" else (KeyKind.PINYIN, KeyKind.LITERARY)
        )
        if is_hyphenated and reading.system == "wade-giles":
            tiers = tiers._replace(straight=ranking.WADE_GILES_HYPHENATED)
        as_typed, surname_last = spelled(reading.syllables), surname_moved_first(reading)
        if reading.strict:
            asked[tiers.straight, likeliest, CALLED].append(as_typed)
            asked[tiers.turned, likeliest, CALLED] += surname_last
        if reading.strict and len(reading.words) == 1:
            asked[tiers.surname, likeliest, (FormRole.SURNAME,)].append(as_typed)
        asked[tiers.relaxed, any_reading, CALLED].append(as_typed)
        asked[tiers.relaxed_turned, any_reading, CALLED] += surname_last
        asked[tiers.half, ANY_READING, halves].append(as_typed)
    aside = _aside(parses[0]) if parses else {}
    for (tier, kinds, roles), texts in asked.items():
        for role in roles if texts else ():
            yield Probe(
                Tier(tier.how, tier.floor, aside.get(role, 0)), role, any_key(kinds, role, texts)
            )


def _aside(reading: Parse) -> Mapping[FormRole, int]:
    if len(reading.syllables) > 2:
        return ranking.ROMANISED_ASIDE
    # Kang Xi is a surname and a forename, but whoever writes Kangxi means one name.
    return ranking.SHORT_ROMANISED_ASIDE if len(reading.words) > 1 else {}
