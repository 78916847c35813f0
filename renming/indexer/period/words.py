"""Cut a query into words, leaving out what is no part of the name."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from renming.indexer.period.keys import read_data
from renming.indexer.period.senses import cost_as_written
from renming.indexer.period.spellings import ATTESTED
from renming.indexer.romanisation.western_titles import read_titles

LONGEST_QUERY = 200
MOST_WORDS = 8

_MARKS = str.maketrans(dict.fromkeys("‘’ʻʼʽ`´′", "'") | dict.fromkeys("‐‑‒–—−_=~", "-"))
_BRACKETED = re.compile(r"[(\[{\"“]([^)\]}\"”]*)[)\]}\"”]?")
_RUN_OF_INITIALS = re.compile(r"\b[B-DF-HJ-NP-TV-Z]{2}\b")
_INNER_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_BREAK = re.compile(r"\b([A-Za-z]+)[ .,:;](?=([a-z]+))")
_WORD = re.compile(r"[^\s.,;:/]+")

# A word is the pieces that hyphens hold together.
Word = tuple[str, ...]


class Words(NamedTuple):
    before_comma: tuple[Word, ...]
    after_comma: tuple[Word, ...]
    bracketed: tuple[Word, ...]

    @property
    def is_inverted(self) -> bool:
        """Whether a Chinese surname stands alone before a comma."""
        surname, *more = (piece for word in self.before_comma for piece in word)
        return bool(self.after_comma) and not more and cost_as_written(surname, True) <= ATTESTED

    @property
    def initialled(self) -> tuple[str, str] | None:
        """The surname and the initials, if it is only those: Yuan, S. K. and S. K. Yuan."""
        pieces = [piece for word in self.before_comma + self.after_comma for piece in word]
        if len(pieces) > 2:
            for surname, rest in ((pieces[0], pieces[1:]), (pieces[-1], pieces[:-1])):
                if surname[1:] and all(len(each) == 1 and each.isalpha() for each in rest):
                    return surname, "".join(rest)
        return None


@cache
def given_names() -> frozenset[str]:
    return frozenset(name for line in read_data("given_names.txt") for name in line.split())


def words(query: str) -> Words | None:
    """The words of a query, or None if it cannot be a romanised name."""
    if len(query) > LONGEST_QUERY:
        return None
    letters = unicodedata.normalize("NFKD", query.translate(_MARKS))
    text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    if any(c.isalpha() and c > "ɏ" for c in text):
        return None
    titled = read_titles(text)
    if not titled.is_doubtful or " " in titled.name:
        text = titled.name
    if not text.isupper():
        text = _RUN_OF_INITIALS.sub(lambda run: _initials(run[0]), text)
    if not text.islower():
        text = _BREAK.sub(_mended, text)
    text = re.sub(r"\s*-[\s-]*", "-", _INNER_CAPITAL.sub("-", text)).lower()
    before, _, after = _BRACKETED.sub(" ", text).strip(" ,").replace(";", ",").partition(",")
    found = Words(_split(before), _split(after), _split(" ".join(_BRACKETED.findall(text))))
    pieces = sum(len(word) for part in found for word in part)
    return found if found.before_comma and pieces <= MOST_WORDS else None


def _mended(gap: re.Match[str]) -> str:
    """Close a gap or speck inside a syllable, as in "Cha ng" and "Ts.ai"."""
    left, right = gap[1].lower(), gap[2]
    broken = any(len(half) == 1 or cost_as_written(half) > 0 for half in (left, right))
    whole = min(cost_as_written(left + right), cost_as_written(left + right, True)) <= 1
    return gap[1] if whole and (broken or right == "ng") else gap[0]


def _initials(capitals: str) -> str:
    # Directories print the surname in capitals, and two of them have no vowel.
    return capitals if capitals in ("NG", "SY", "DY") else " ".join(capitals)


def _split(text: str) -> tuple[Word, ...]:
    found = []
    for word in _WORD.findall(text):
        pieces = tuple(filter(None, (piece.strip("'*†‡#•·^") for piece in word.split("-"))))
        # A word of question marks is a syllable that could not be read; a number is not.
        if any(c.isalpha() or c in "?□" for piece in pieces for c in piece):
            found.append(pieces)
    return tuple(found)
