"""Search keys that are the same for every way of writing a character.

Each character is folded on its own, so part of a name folds as it does inside the whole.
"""

import unicodedata
from functools import cache
from pathlib import Path

from renming.indexer.characters.caching import remembered
from renming.indexer.characters.cleaning import RADICALS, clean, is_plain_han
from renming.indexer.characters.shapes import PARTS
from renming.indexer.characters.tables import digest, rows, translation

FOLDED = Path(__file__).with_name("folded.tsv")
LOOSE = Path(__file__).with_name("loose.tsv")

# Raise it when a change to this package's code gives other keys.
_RULES = 1


@remembered
def fold(text: str) -> str:
    """The clean text, with one form for traditional, simplified, Japanese and variant ones."""
    return (text if is_plain_han(text) else clean(text)).translate(_folding())


def variants(char: str) -> str:
    """Every character that folds as this clean one does, itself among them."""
    return _families().get(fold(char), char)


@cache
def _families() -> dict[str, str]:
    return {head: head + forms for head, forms in rows(FOLDED)}


def loosen(text: str) -> str:
    """The folded text, with one form for different characters that names interchange."""
    return fold(text).translate(_loosening())


@cache
def _folding() -> dict[int, str]:
    return translation(FOLDED)


@cache
def _loosening() -> dict[int, str]:
    return translation(LOOSE)


@cache
def tables_version() -> str:
    """Changes whenever the same name could get another key."""
    return digest(f"{_RULES} {unicodedata.unidata_version}", RADICALS, FOLDED, LOOSE, PARTS)


@cache
def _not_known() -> frozenset[str]:
    return frozenset(map(fold, ("", "不詳", "未詳", "不明", "待考", "unknown", "□")))


def known(text: str | None) -> str:
    """The folded text, or nothing if it only says that nobody knows."""
    folded = fold(text) if text else ""
    return "" if folded in _not_known() else folded


def says_nothing(text: str) -> bool:
    # Serial numbers are all different, and would crowd names out of the folding's cache.
    return not (text.isdecimal() or known(text))
