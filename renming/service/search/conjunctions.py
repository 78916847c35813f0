"""Names that 和, 與 or 及 joins with no space. Each is in names too: 王和卿與關漢卿."""

import re
from collections.abc import Collection, Iterator
from itertools import combinations, pairwise

from renming.indexer.names.titles import SHORTEST

CONJUNCTIONS = ("以及", "和", "與", "与", "及", "暨", "跟", "或")
_CONJUNCTION = re.compile("|".join(CONJUNCTIONS))
_WORD = re.compile(r"\w{5,}")
_MOST = 4  # conjunctions in a word


def possible_names(query: str) -> set[str]:
    """Each word that may be a list, and whatever may be a name in it."""
    words = (word for word in _WORD.findall(query) if any(_lists(word)))
    return {name for word in words for names in ([word], *_lists(word)) for name in names}


def parted(query: str, borne: Collection[str]) -> str:
    """The query with spaces for the conjunctions between names that are `borne` by somebody."""

    def spaced(found: re.Match[str]) -> str:
        word = found[0]
        fitting = (names for names in _lists(word) if all(name in borne for name in names))
        names = None if word in borne else next(fitting, None)
        if not names:
            return word
        text = names[0]
        for name in names[1:]:
            text = text.ljust(word.index(name, len(text) + 1)) + name
        return text

    return _WORD.sub(spaced, query)


def _lists(word: str) -> Iterator[list[str]]:
    """Each way to read the word as several names, the fewest first."""
    gaps = [each.span() for each in _CONJUNCTION.finditer(word)][:_MOST]
    for count in range(1, len(gaps) + 1):
        for chosen in combinations(gaps, count):
            around = pairwise(((0, 0), *chosen, (len(word), 0)))
            names = [word[start:end] for (_, start), (end, _) in around]
            if min(map(len, names)) >= SHORTEST:
                yield names
