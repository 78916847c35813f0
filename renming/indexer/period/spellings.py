"""The spelling rules turned round: from a written syllable to the sounds it may stand for."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from renming.indexer.period.keys import (
    Lect,
    onset_and_rhyme,
    onset_sound,
    read_data,
    syllable_sound,
    syllables,
)

# Costs run from 0, the usual spelling, through ATTESTED to RARE.
ATTESTED = 2
RARE = 3

# The onsets that an initial stands for, by cost as in conventions.toml.
_INITIALS = {
    Lect.MANDARIN: {
        "a": "a", "b": "| b", "c": "zh ch j q | | c z", "d": "| d | z zh", "e": "e | y",
        "f": "f", "g": "| g | j", "h": "h x", "i": "y", "j": "r | zh j", "k": "g k | j q",
        "l": "l", "m": "m", "n": "n | | y", "o": "o e", "p": "b p", "q": "| q", "r": "| r",
        "s": "s sh | x", "t": "d t z c | zh ch j q", "u": "| y", "v": "| w f", "w": "w | | h",
        "x": "| x", "y": "y | r", "z": "| z sh r s zh ch c",
    },
    Lect.CANTONESE: {
        "b": "| b", "c": "| z c", "d": "| d", "f": "| f", "g": "| g gw | z", "h": "| h",
        "j": "| z", "k": "| g k gw kw", "m": "| m", "n": "| n ng", "o": "| o", "q": "| gw kw",
        "s": "| s", "w": "| w", "y": "| j",
    },
}  # fmt: skip
# A rhyme that opens with a glide may be spelled with w or y when no consonant stands before it.
_GLIDES = (("ua", "wa"), ("ue", "we"), ("ui", "wi"), ("ia", "ya"), ("io", "yo"), ("eo", "yeo"))


class Sense(NamedTuple):
    """A sound that a spelling may stand for, under one convention ("" for any)."""

    sound: str
    cost: int
    convention: str = ""


def by_cost(rule: str) -> Iterator[tuple[str, int]]:
    """Read "a b | c" as a and b at cost 0 and c at cost 1."""
    for cost, group in enumerate(rule.split("|")):
        for item in group.split():
            yield item.strip("_"), cost


@cache
def _conventions() -> dict[str, Any]:
    return tomllib.loads("\n".join(read_data("conventions.toml")))


@cache
def rarities() -> Mapping[str, int]:
    """Each convention, and its cost when nothing in a query speaks for it."""
    return {name: rules["rarity"] for name, rules in _conventions().items()}


@cache
def spellings() -> Mapping[str, list[Sense]]:
    """Every spelling that the rules give, with its senses."""
    table: dict[str, list[Sense]] = defaultdict(list)
    for name, rules in _conventions().items():
        for sound, costs in _spell_all(rules):
            for spelling, cost in costs.items():
                table[spelling].append(Sense(sound, cost, name))
    return dict(table)


def _spell_all(rules: dict[str, Any]) -> Iterator[tuple[str, dict[str, int]]]:
    """Each sound of a convention's lect, with the cost of each of its spellings."""
    lect = Lect(rules["lect"])
    onsets, rhymes = _parts(rules, "onsets"), _parts(rules, "rhymes")
    for syllable in sorted(syllables(lect)):
        onset, rhyme = onset_and_rhyme(lect, syllable)
        if lect is Lect.MANDARIN and onset in ("j", "q", "x") and rhyme[0] == "u":
            rhyme = "v" + rhyme[1:]  # the ü that pinyin does not mark
        costs = {syllable: 1} if rules.get("as_indexed") else {}
        for start, start_cost in onsets.get(onset, [(onset, 0)]):
            for end, end_cost in rhymes.get(rhyme, [(rhyme, 0)]):
                if (cost := start_cost + end_cost) <= RARE:
                    for spelling in _joined(start, end):
                        costs[spelling] = min(cost, costs.get(spelling, cost))
        costs.update(by_cost(rules.get("syllables", {}).get(syllable, "")))
        yield syllable_sound(lect, syllable), costs


def _parts(rules: dict[str, Any], kind: str) -> dict[str, list[tuple[str, int]]]:
    borrowed = _conventions()[rules["like"]][kind] if "like" in rules else {}
    return {part: list(by_cost(rule)) for part, rule in (borrowed | rules[kind]).items()}


def _joined(onset: str, rhyme: str) -> list[str]:
    if onset:
        return [onset + rhyme]
    forms = [rhyme, *(new + rhyme[2:] for old, new in _GLIDES if rhyme.startswith(old))]
    if rhyme.startswith(("i", "ew", "ee")):
        forms.append("y" + rhyme)
    if rhyme.startswith(("u", "oo")):
        forms.append("w" + rhyme)
    return forms


def initial_senses(letter: str) -> list[Sense]:
    return [
        Sense(onset_sound(lect, onset), cost)
        for lect, rules in _INITIALS.items()
        for onset, cost in by_cost(rules.get(letter, ""))
    ]
