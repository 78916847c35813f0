"""The ways to understand a query. Grammar cannot choose among them, but the catalogue can.

`宋 濂` is a name, and `宋 蘇軾` a dynasty and a name. In `太和 趙仁` either word could be the name.
So each run of words is tried as the name, with the rest as facts about its bearer.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import accumulate, chain, combinations, groupby, pairwise

from renming.indexer.characters import clean, has_han, is_plain_han
from renming.indexer.names import titles
from renming.indexer.splitting import has_known_surname, surname_lengths
from renming.indexer.written import (
    CLOSING,
    OPENING,
    clan_in_brackets,
    is_rather_a_surname,
    read_written,
)
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.search.code_names import CODED
from renming.service.search.graduates import Cut, cuts_at_degrees, with_a_lifetime
from renming.service.search.inverted import could_be_a_forename, is_within_a_name
from renming.service.search.parts import Kind, Part, Reading
from renming.service.search.tokens import as_fact, as_facts, is_in_characters, joined, tokens

_MOST_TOKENS, _MOST_READINGS = 24, 32
# A reading is tried with all its facts, so a query of many words has fewer of its readings tried.
_MOST_PARTS_TRIED = 80
_LONGEST_RUN, _LONGEST_NAME = 4, 12  # in words, and in characters
_LONGEST_GLUED = 16
_SPACED_AS_A_NAME, _SPACED_ODDLY, _CUT_AT_A_SPACE = 25, -25, -15
_CUT_UNSPACED = -60  # so that 大慧宗杲 stays one name, which fewer people fit
# For a dynasty's name beside facts. In `福州 陳` it is a surname if a bearer fits them, and in
# `眉山 宋` only if nobody of the dynasty does.
_PERHAPS_A_DYNASTY, _RATHER_A_DYNASTY = -45, -300
_MAY_BE_A_NAME = (Kind.WORDS, Kind.PLACE, Kind.DYNASTY, *CODED)
_BRACKETS = dict(zip(OPENING, CLOSING, strict=True))
_SOFT_GAP = re.compile(r"[\s.]*,?[\s.]*")
_RECORD_NUMBER = re.compile(r"(?=.*\d)[!-~]+")  # one that was kept may be of any form


def readings(query: str, tables: CodeTables, *, for_staff: bool = False) -> list[Reading]:
    """The ways to understand a query. The first is the one to keep if nobody fits any."""
    cuts = cuts_at_degrees(query)
    ways = list(dict.fromkeys(way for cut in cuts for way in _with_degrees(query, cut, tables)))
    if cuts and cuts[0].is_dated:
        return _worth_trying(ways)
    # With no year, a degree's name may be part of somebody's: 李秀才, Liang Juren.
    plain = _without_degrees(query, tables, for_staff)
    is_sure = ways and all(e.kind is not Kind.WORDS and is_in_characters(e) for e in ways[0].facts)
    return [*_worth_trying(ways), *plain] if is_sure else [*plain, *_worth_trying(ways)]


def _with_degrees(query: str, cut: Cut, tables: CodeTables) -> list[Reading]:
    """The readings of a query that names a degree. Its other words are facts if they can be."""
    found = _around_a_name(query, cut.tokens, tables)
    if lifetime := with_a_lifetime(query, cut):
        found = chain(_around_a_name(query, lifetime, tables), found)
    named = []
    for reading in sorted(found, key=_preference):
        name = reading.subjects[0]
        is_joined = any(name.end == each.start for each in reading.facts)
        if as_fact(name, tables).kind is not Kind.NAME:
            if len(name.text) > 1:  # 明 is the dynasty here, though 餘姚 may be somebody's 號
                named.append(replace(reading, is_forced=True))
        elif cut.is_dated or _is_full_name(name, is_joined):
            named.append(replace(reading, is_forced=reading.is_forced or is_joined))
            named += (each for each in further_readings(reading, tables) if each.subjects)
    identifiers = tuple(each for each in cut.tokens if each.kind is Kind.IDENTIFIER)
    nameless = Reading(identifiers, tuple(_facts(query, cut.tokens, tables)))
    if all(each.kind is not Kind.WORDS for each in nameless.facts):
        return [nameless, *named]
    return [*named, nameless] if named or cut.is_dated else []


def _is_full_name(name: Part, is_joined: bool) -> bool:
    """Whether it is more than a surname that the degree's name would complete."""
    return len(name.text) > 1 or not is_joined if is_in_characters(name) else " " in name.text


def _without_degrees(query: str, tables: CodeTables, for_staff: bool) -> list[Reading]:
    whole = Part(Kind.NAME, query, 0, len(query))
    if not query or (is_plain_han(query) and not titles.is_post(query)):
        return [Reading((whole,) if query else ())]
    found = tokens(query)
    if not 0 < len(found) <= _MOST_TOKENS:
        return [Reading((whole,))]
    ways = _worth_trying(sorted(_around_a_name(query, found, tables), key=_preference))
    ways += _without_a_name(query, found, tables)
    if all(each.subjects != (whole,) for each in ways):
        ways.append(Reading((whole,)))  # a heading may hold brackets or years
    if for_staff and _RECORD_NUMBER.fullmatch(query):
        ways.append(Reading((replace(whole, kind=Kind.RECORD_NUMBER, values=(query,)),)))
    return ways


def further_readings(reading: Reading, tables: CodeTables) -> Iterator[Reading]:
    """More readings of a name that nobody bears: as run together with facts, or as no name."""
    if [part.kind for part in reading.subjects] != [Kind.NAME]:
        return
    (name,) = reading.subjects
    if is_plain_han(name.text) and len(name.text) <= _LONGEST_GLUED:
        for cut, facts in _unglued(name, tables):
            # Title pages write so: 宋王安石 is not some 安石 who was prince of Song.
            is_usual = facts[0].kind is Kind.DYNASTY and facts[0].start < cut.start
            likelihood = 0 if is_usual else _CUT_UNSPACED
            yield Reading((cut,), (*reading.facts, *facts), likelihood, is_forced=True)
    if clean(name.text):
        words = as_fact(replace(name, kind=Kind.WORDS), tables)
        yield Reading((), (words, *reading.facts))


def _worth_trying(ranked: list[Reading]) -> list[Reading]:
    parts = accumulate(len(each.parts) for each in ranked[:_MOST_READINGS])
    return ranked[: sum(so_far <= _MOST_PARTS_TRIED for so_far in parts)]


def _around_a_name(query: str, found: list[Part], tables: CodeTables) -> Iterator[Reading]:
    identifiers = tuple(each for each in found if each.kind is Kind.IDENTIFIER)

    @cache
    def facts_in(start: int, end: int) -> tuple[Part, ...]:
        return tuple(_facts(query, found[start:end], tables))

    for start, end in combinations(range(len(found) + 1), 2):
        run = found[start:end]
        if not _could_be_a_name(query, run, is_all=len(run) == len(found)):
            continue
        name = _with_brackets(query, joined(query, run[0], run[-1]))
        facts = facts_in(0, start) + facts_in(end, len(found))
        cuts = [(found[at - 1], found[at]) for at in (start, end) if 0 < at < len(found)]
        reading = Reading((name, *identifiers), facts, _spacing(query, run))
        if checked := _checked(query, reading, cuts, tables):
            yield checked


def _could_be_a_name(query: str, run: list[Part], *, is_all: bool) -> bool:
    if any(each.kind is not Kind.WORDS for each in run):
        return False
    if is_all or len(run) == 1:
        return True
    if all(map(is_in_characters, run)):
        return sum(len(each.text) for each in run) <= _LONGEST_NAME and len(run) <= _LONGEST_RUN
    return all(_is_one_phrase(query, a, b) for a, b in pairwise(run))


def _checked(
    query: str, reading: Reading, cuts: list[tuple[Part, Part]], tables: CodeTables
) -> Reading | None:
    """The reading, marked if it is forced. None if it cuts a name in half."""
    name = reading.subjects[0]
    # A role that years part from its name, as in 曾國藩(1811-1872)撰, is no half of one.
    role = read_written(query).role
    unknown = [each for each in reading.facts if each.kind is Kind.WORDS and each.text not in role]
    if any(len(clean(each.text)) < titles.SHORTEST for each in (*unknown, name) if unknown):
        return None
    for before, after in cuts:
        if _is_one_phrase(query, before, after):
            beside = next(f for f in reading.facts if f.end == before.end or f.start == after.start)
            if titles.is_calling(beside.text):
                continue
            has_comma, is_long = "," in query[before.end : after.start], " " in beside.text
            if " " not in name.text or (beside.kind is Kind.WORDS and not (has_comma and is_long)):
                return None
            is_inverted = beside.end == before.end and could_be_a_forename(name.text)
            if not is_long and (is_inverted or not has_comma):  # Chen, K. P.
                reading = replace(reading, likelihood=_CUT_AT_A_SPACE, is_forced=True)
    # In `曾國蕃 湘鄉` the slip is in the name, though somebody's 號 may be 湘鄉.
    if unknown and as_fact(name, tables).kind is not Kind.NAME:
        return replace(reading, is_forced=True)
    if reading.facts and has_han(name.text) and dynasties.is_a_period(name.text, tables):
        is_dated = any(each.kind is Kind.YEARS for each in reading.facts)  # and needs no dynasty
        is_surname = is_dated or is_rather_a_surname(name.text)
        return replace(reading, likelihood=_PERHAPS_A_DYNASTY if is_surname else _RATHER_A_DYNASTY)
    return reading


def _without_a_name(query: str, found: list[Part], tables: CodeTables) -> list[Reading]:
    identifiers = tuple(each for each in found if each.kind is Kind.IDENTIFIER)
    facts = tuple(_facts(query, found, tables))
    # Words alone wait until it is known that they are nobody's name, so a look-up asks only once.
    is_plain_name = len(facts) == 1 and facts[0].kind in _MAY_BE_A_NAME
    return [] if is_plain_name and not identifiers else [Reading(identifiers, facts)]


def _facts(query: str, found: list[Part], tables: CodeTables) -> Iterator[Part]:
    for phrase in _phrases(query, [each for each in found if each.kind is not Kind.IDENTIFIER]):
        yield from as_facts(query, phrase, tables) if phrase[0].kind is Kind.WORDS else phrase


def _phrases(query: str, found: list[Part]) -> Iterator[list[Part]]:
    """The tokens in groups, with romanised words together where only spaces part them."""
    number, numbers = 0, [0]
    for a, b in pairwise(found):
        has_comma = "," in query[a.end : b.start] and not is_within_a_name(query, a, b)
        number += has_comma or not _is_one_phrase(query, a, b)
        numbers.append(number)
    for _, group in groupby(zip(numbers, found, strict=False), key=lambda pair: pair[0]):
        yield [token for _, token in group]


def _is_one_phrase(query: str, a: Part, b: Part) -> bool:
    are_romanised = all(each.kind is Kind.WORDS and not is_in_characters(each) for each in (a, b))
    return are_romanised and bool(_SOFT_GAP.fullmatch(query[a.end : b.start]))


def _spacing(query: str, run: list[Part]) -> int:
    """Points for how much a run is spaced like one name, as 曾 國藩 is but not 宋 蘇軾."""
    if len(run) == 1 or not all(map(is_in_characters, run)):
        return 0
    if clan_in_brackets(query) and not clean(query[: run[0].start] + query[run[-1].end :]):
        return _SPACED_AS_A_NAME
    first, *rest = (clean(each.text) for each in run)
    is_bracketed = any(each in query[run[0].start : run[-1].end] for each in _BRACKETS.values())
    is_split = len(rest) == 1 and len(first) in surname_lengths(first + rest[0])
    is_usual = is_split and (len(rest[0]) == 1 or not has_known_surname(rest[0]))
    is_spaced_out = all(len(each) == 1 for each in (first, *rest))
    return _SPACED_AS_A_NAME if (is_usual or is_spaced_out) and not is_bracketed else _SPACED_ODDLY


def _with_brackets(query: str, words: Part) -> Part:
    """The words as a name, with the other half of each bracket that they open or close."""
    start, end = words.start, words.end
    for opening, closing in _BRACKETS.items():
        unclosed = words.text.count(opening) - words.text.count(closing)
        end += unclosed > 0 and query[end : end + 1] == closing
        start -= unclosed < 0 and query[start - 1 : start] == opening
    if not clean(query[:start] + query[end:]):
        start, end = 0, len(query)
    return Part(Kind.NAME, query[start:end], start, end)


def _preference(reading: Reading) -> tuple[bool, int, int, bool]:
    known = sum(each.kind is not Kind.WORDS for each in reading.facts)
    name = reading.subjects[0]
    is_whole = is_in_characters(name) and len(clean(name.text)) > 1
    return reading.is_forced, -reading.likelihood, -known, not is_whole


def _unglued(name: Part, tables: CodeTables) -> Iterator[tuple[Part, list[Part]]]:
    """The ways to cut unspaced text into a name and facts: 唐王維, 宋眉山蘇軾, 曾國藩兩江總督."""

    def piece(start: int, end: int, kind: Kind = Kind.WORDS) -> Part:
        last = name.end if end == length else name.start + end
        return Part(kind, name.text[start:end], name.start + start, last)

    length = len(name.text) - titles.credit_length(name.text)
    for size in range(titles.SHORTEST, min(length, _LONGEST_RUN + 1)):
        at = length - size
        last, before = piece(at, length, Kind.NAME), as_fact(piece(0, at), tables)
        if at > 1 or before.kind is Kind.DYNASTY:
            yield last, [before]
        if at > 2 and (dynasty := as_fact(piece(0, 1), tables)).kind is Kind.DYNASTY:
            yield last, [dynasty, as_fact(piece(1, at), tables)]
        if at > 1:  # many a forename ends in 明 or 清
            yield piece(0, size, Kind.NAME), [as_fact(piece(size, length), tables)]
