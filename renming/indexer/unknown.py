"""The words with which a source says that nobody knows."""

from renming.indexer.characters import fold

_NOT_KNOWN = frozenset(map(fold, ("", "不詳", "未詳", "不明", "待考", "unknown", "□")))


def known(text: str | None) -> str:
    """The folded text, or nothing if it only says that nobody knows."""
    folded = fold(text) if text else ""
    return "" if folded in _NOT_KNOWN else folded


def says_nothing(text: str) -> bool:
    # Serial numbers are all different, and would crowd names out of the folding's cache.
    return not (text.isdecimal() or known(text))
