"""The key under which a surname is counted: one for 陳 and 陈, but two for 于 and 於."""

from collections.abc import Mapping
from typing import Any

from renming.indexer.characters import UNKNOWN, clean, fold, remembered
from renming.indexer.splitting import surname_lengths
from renming.indexer.unknown import known

# Surnames that folding would join to another: 于 余 范 涂 鍾 后 谷 郁 干 干 姜. Model-written.
_DISTINCT = frozenset("於餘範塗鐘後穀鬱幹乾薑")


@remembered
def surname_key(surname: str) -> str:
    spelling = clean(surname)
    return spelling if spelling in _DISTINCT else fold(spelling)


def known_surname(record: Mapping[str, Any]) -> str | None:
    """As entered. A name kept whole, as 和珅 is, has none, and a damaged one is not known."""
    surname: str = record.get("surname", "")
    spelling = clean(surname)
    if UNKNOWN in spelling or not known(surname):
        return None
    is_surname = record.get("forename") or surname_lengths(spelling)[0] == len(spelling)
    return surname if is_surname else None
