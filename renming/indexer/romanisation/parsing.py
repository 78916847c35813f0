"""Reads a romanised name as pinyin syllables, in every way that its letters allow."""

import re
import unicodedata
from functools import lru_cache
from heapq import nsmallest
from typing import NamedTuple

from renming.indexer.romanisation.look_alikes import in_latin_letters
from renming.indexer.romanisation.syllables import SyllableReading, System, spellings

MOST_PARSES = 64
LONGEST_TEXT = 200
# Each syllable multiplies the ways to read a name. One with more than these is hardly in doubt.
MOST_SYLLABLES_IN_DOUBT = 10
_USUAL_SYSTEMS: tuple[System, ...] = ("pinyin", "wade-giles")
_LONGEST_SYLLABLE = len("tch'ouang")

# Parses with the same number of syllables are ranked by the sum of these costs.
_LOST_MARK = 2
_UNUSUAL = 3
_RUN_ON_VOWEL = 4  # "Jinan" is jin-an only if its writer forgot the apostrophe.
_LOST_AMONG_KEPT = 100  # Whoever wrote "Ch'en Tu-hsiu" did not mean T'u.

# Replaced before decomposing, which would turn ´ into a space and an accent.
_APOSTROPHES = re.compile("[`´‘’‛′‵ʹʻʼʽʾʿˈˊˋ᾽᾿῾＇｀ꞌꞋ]")
_UMLAUT = re.compile("u[\u0300-\u036f]?\u0308|u:|v")
_IGNORED = re.compile("[\u0300-\u036f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_SYLLABLE_BREAK = re.compile("[-‐-―−_]|(?<=[a-zü])[0-5](?![0-9])")
_WORD_BREAK = re.compile(r'[\s,.;、。·・‧•/()\[\]"“”]+')
_EARLY_APOSTROPHE = re.compile("(?<=t)'([sz])|(?<=c)'(h)")
_STRANDED_APOSTROPHE = re.compile(r"(?<=[kpt])' +|(?<=ch|ts|tz)' +")
# The ê of Chêng and the ŭ of Tzŭ, decomposed. Whoever types these has kept the apostrophes too.
_NOT_PINYIN = re.compile("e\u0302|[sz]\\W?u[\u0306\u0302]")
_LETTERS = re.compile("[a-zü'-]+")


class Parse(NamedTuple):
    """One way to read a name. `words` counts the syllables of each word typed."""

    syllables: tuple[str, ...]
    system: System
    strict: bool
    words: tuple[int, ...]


class _Way(NamedTuple):
    """Part of a parse. The order of the fields is the ranking."""

    length: int = 0
    cost: int = 0
    lax: bool = False
    syllables: tuple[str, ...] = ()
    words: tuple[int, ...] = ()


def parse(text: str, systems: tuple[System, ...] = _USUAL_SYSTEMS) -> list[Parse]:
    """The ways to read a text in these systems, likeliest first.

    Syllables that several give are listed once, under the one that assumes fewer lost marks.
    A very long name is read only in each system's likeliest way.
    """
    if len(text) > LONGEST_TEXT:
        return []
    if len(text) > 2 * MOST_SYLLABLES_IN_DOUBT:  # or it is quicker to read than to measure
        likeliest = _parse(text, systems, 1)
        if not likeliest or len(likeliest[0].syllables) > MOST_SYLLABLES_IN_DOUBT:
            return list(likeliest)
    return list(_parse(text, systems, MOST_PARSES))


def parse_fully(text: str, systems: tuple[System, ...] = _USUAL_SYSTEMS) -> list[Parse]:
    """As `parse`, but a very long name too is read in many ways. Too slow for a query."""
    return list(_parse(text, systems, MOST_PARSES)) if len(text) <= LONGEST_TEXT else []


@lru_cache(maxsize=1024)
def _parse(text: str, systems: tuple[System, ...], most: int) -> tuple[Parse, ...]:
    """`most` is how many ways are followed in each system."""
    words = _words(text)
    if not words or not all(_LETTERS.fullmatch(word) for word in words):
        return ()
    is_scholarly = bool(_NOT_PINYIN.search(unicodedata.normalize("NFKD", text).lower()))
    ranked = [(way, each) for each in systems for way in _ways(words, each, is_scholarly, most)]
    if is_scholarly:
        ranked = [pair for pair in ranked if pair[1] != "pinyin"] or ranked
    ranked.sort(key=lambda pair: (pair[0].length, pair[0].cost, pair[0].lax))
    parses: dict[tuple[tuple[str, ...], tuple[int, ...]], Parse] = {}
    for way, system in ranked:
        key = way.syllables, way.words
        if key not in parses or not (way.lax or parses[key].strict):
            parses[key] = Parse(way.syllables, system, not way.lax, way.words)
    return tuple(parses.values())[:MOST_PARSES]


def _words(text: str) -> list[str]:
    """The words of a text in small letters, ü and ', with a hyphen at each marked break."""
    text = unicodedata.normalize("NFKD", _APOSTROPHES.sub("'", in_latin_letters(text))).lower()
    text = _IGNORED.sub("", _UMLAUT.sub("ü", text))
    text = _STRANDED_APOSTROPHE.sub("'", _SYLLABLE_BREAK.sub("-", text))
    return [word for part in _WORD_BREAK.split(text) if (word := part.strip("-'"))]


def _ways(words: list[str], system: System, is_scholarly: bool, most: int) -> list[_Way]:
    if system not in ("wade-giles", "efeo"):  # an apostrophe parts syllables
        words = [word.replace("'", "-") for word in words]
    else:  # T'sai is a common slip for Ts'ai.
        words = [_EARLY_APOSTROPHE.sub(r"\1\2'", word) for word in words]
    marked = is_scholarly or any("'" in word for word in words)
    ways = [_Way()]
    for word in words:
        for part in filter(None, word.split("-")):
            ways = _extend(ways, part, system, marked, most)
        ways = [way._replace(words=(*way.words, way.length - sum(way.words))) for way in ways]
    return ways


def _extend(ways: list[_Way], letters: str, system: System, marked: bool, most: int) -> list[_Way]:
    """The best continuations of `ways` through an unbroken run of letters."""
    table = spellings(system)
    reaching: list[list[_Way]] = [ways, *([] for _ in letters)]
    for start in range(len(letters)):
        best = nsmallest(most, reaching[start])
        # The o of guo or xiao is never a syllable of its own.
        if not best or (start and letters[start - 1 : start + 1] in ("ao", "uo")):
            continue
        run_on = _RUN_ON_VOWEL if start and letters[start] in "aeio" else 0
        for end in range(start + 1, min(start + _LONGEST_SYLLABLE, len(letters)) + 1):
            for reading in table.get(letters[start:end], ()):
                cost = run_on + _cost(reading, marked)
                lax = reading.lost_apostrophe or reading.lost_umlaut
                reaching[end] += (
                    _Way(
                        way.length + 1,
                        way.cost + cost,
                        way.lax or lax,
                        (*way.syllables, reading.syllable),
                        way.words,
                    )
                    for way in best
                )
    return nsmallest(most, reaching[-1])


def _cost(reading: SyllableReading, marked: bool) -> int:
    return (
        reading.lost_apostrophe * (_LOST_AMONG_KEPT if marked else _LOST_MARK)
        + reading.lost_umlaut * _LOST_MARK
        + reading.unusual * _UNUSUAL
    )
