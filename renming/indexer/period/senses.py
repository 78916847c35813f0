"""What one written syllable may stand for: by rule, by custom, or as a scanner misread it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from renming.indexer.period.keys import character_sound, read_data
from renming.indexer.period.spellings import ATTESTED, RARE, Sense, by_cost, spellings

# Costs beyond those of the spelling rules.
MISREAD = 3  # a letter that scanners are known to confuse
DAMAGED = 4  # any other slip of one letter, or a misreading of a less usual spelling
VAGUE = 5  # nothing agrees but the opening sound
UNREADABLE = 6

LONGEST_SYLLABLE = 8
# What a scanner printed, and what may have stood on the page.
_CONFUSIONS = {
    "rn": "m", "m": "rn in ni un", "in": "m", "ni": "m", "nn": "m", "ii": "u n", "ti": "u",
    "li": "h u", "il": "u", "ri": "n", "vv": "w", "cl": "d", "lc": "k", "l": "i t", "i": "l t j",
    "1": "l i", "!": "l i", "|": "l i", "c": "e o g", "e": "c o", "o": "e a c", "a": "u o s",
    "u": "n", "n": "u h", "b": "h", "h": "b n k", "0": "o", "5": "s", "8": "s", "6": "e o",
    "9": "g", "f": "t", "t": "f l", "v": "y u", "y": "v", "q": "g", "g": "c", "j": "i", "r": "n t",
}  # fmt: skip


@cache
def _customary() -> Mapping[str, list[tuple[str, int]]]:
    """For each customary spelling, its surnames and their costs."""
    table = defaultdict(list)
    for line in read_data("surnames.txt"):
        surname, rule = line.split(" ", 1)
        for spelling, cost in by_cost(rule):
            table[spelling].append((surname, cost))
    return dict(table)


def compound_surnames(text: str) -> list[str]:
    """The two-character surnames spelled so. One slip is allowed if it spells no other surname."""
    table = _compounds()
    if text in table or len(text) < 4 or cost_as_written(text, True) <= RARE:
        return table.get(text, [])
    near = process.extractOne(text, list(table), scorer=OSA.distance, score_cutoff=1)
    return table[near[0]] if near else []


def is_compound(text: str) -> bool:
    return text in _compounds()


@cache
def _compounds() -> Mapping[str, list[str]]:
    found = {text: [s for s, _ in names if len(s) > 1] for text, names in _customary().items()}
    return {text: surnames for text, surnames in found.items() if surnames}


def is_customary(text: str) -> bool:
    return text in _customary()


def _as_written(text: str, surname: bool) -> list[Sense]:
    by_rule = spellings().get(text, [])
    if not surname:
        return by_rule
    customary = [
        Sense(character_sound(name), cost)
        for name, cost in _customary().get(text, [])
        if len(name) == 1
    ]
    # The listed surnames are the common ones, so they go before others of the same sound.
    return customary + [s._replace(cost=s.cost + 1) for s in by_rule if s.cost <= ATTESTED]


@lru_cache(maxsize=4096)
def cost_as_written(text: str, surname: bool = False) -> int:
    """The cost of the likeliest sense, with no allowance for damage."""
    return min((sense.cost for sense in _as_written(text, surname)), default=UNREADABLE)


@lru_cache(maxsize=4096)
def senses(text: str, surname: bool = False) -> tuple[Sense, ...]:
    found = list(_as_written(text, surname))
    if len(text) > LONGEST_SYLLABLE:
        return tuple(found)
    if "'" in text:
        # Writers put the mark of aspiration where it does not belong, and so do scanners.
        plain = _as_written(text.replace("'", ""), surname)
        found += [s._replace(cost=s.cost + 2) for s in plain if s.cost <= ATTESTED]
    if "ii" in text:
        # Scanners usually read ü as ii, so that counts as a spelling and not as a slip.
        found += _as_written(text.replace("ii", "u"), surname)
    suspect = all(sense.cost >= ATTESTED for sense in found)
    for repaired in _repairs(text):
        for sense in _as_written(repaired, surname):
            if sense.cost <= suspect:
                found.append(sense._replace(cost=MISREAD if suspect else DAMAGED))
    if len(text) > 2 and all(sense.cost >= RARE for sense in found):
        near = process.extract(text, _usual(surname), scorer=OSA.distance, score_cutoff=1, limit=30)
        for spelling, _, _ in near:
            usual = (sense for sense in _as_written(spelling, surname) if sense.cost <= surname)
            found += [sense._replace(cost=DAMAGED) for sense in usual]
    return tuple(found)


def best_cost(text: str, surname: bool = False) -> int:
    """The cost of the likeliest sense, damaged or not."""
    return min((sense.cost for sense in senses(text, surname)), default=UNREADABLE)


def _repairs(text: str) -> Iterator[str]:
    if not text.isalpha():
        yield "".join(filter(str.isalpha, text))
    for start in range(len(text)):
        for seen in {text[start], text[start : start + 2]}:
            for printed in _CONFUSIONS.get(seen, "").split():
                yield text[:start] + printed + text[start + len(seen) :]


@cache
def _usual(surname: bool) -> list[str]:
    usual = {text for text, found in spellings().items() if any(s.cost == 0 for s in found)}
    return sorted(usual | _customary().keys() if surname else usual)
