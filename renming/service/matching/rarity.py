"""How many strangers bear a name: those in the catalogue, and those expected from its shape."""

import re
from collections.abc import Mapping
from math import log2

from renming.indexer.characters import UNKNOWN, fold
from renming.service.matching import weights

# By folded name, how many people bear it, as a heading or as an alternate name.
Bearers = Mapping[str, int]

# Both lists are model-written.
_COMMON_SURNAMES = frozenset(fold("王李張劉陳楊黃趙吳周徐孫朱胡林"))
_STOCK_CHARACTERS = frozenset(
    fold("子伯仲叔季孟元公君彥甫父夫卿之文德仁明正中和敬誠吉長玉安平國廷汝齋菴庵山溪東南西北靜復")
)
# What stands in for a forename that was never recorded: 王氏, 張某, 李三娘, 陳夫人.
_NO_FORENAME = re.compile(
    ".*(?:[氏某妻]|[氏之]女)|.[公君母女姬]|.{1,2}(?:夫人|[大二三四五六七八九十]+[娘郎姐])|[佚闕阙无失]名"
)


def loosely(name: str) -> str:
    """Stands in `Bearers` for every name that is this one but for interchanged characters."""
    return f"%{name}"


def is_no_name(name: str) -> bool:
    return len(name.replace(UNKNOWN, "")) < 2 or bool(_NO_FORENAME.fullmatch(name))


def is_stock(name: str) -> bool:
    """Made of the characters that every other 字 or 號 is made of."""
    return _STOCK_CHARACTERS.issuperset(name.replace(UNKNOWN, ""))


def worth_of_name(name: str, others: int) -> float:
    """In bits, where `others` bear it beside the candidate."""
    if is_no_name(name):
        return min(weights.NO_NAME, -log2(1 + others))
    if UNKNOWN in name or (len(name) == 2 and name[0] in _COMMON_SURNAMES):
        shape = weights.COMMON_NAME
    else:
        shape = weights.SHORT_NAME if len(name) == 2 else weights.LONG_NAME
    return shape + weights.NAMESAKES * log2(1 + others)


def strangers_also_called(name: str, bearers: Bearers) -> float:
    stock = is_stock(name)
    expected = weights.STRANGERS_WITH_STOCK_ALTERNATE if stock else weights.STRANGERS_WITH_ALTERNATE
    return max(expected, others_named(name, bearers))


def others_named(name: str, bearers: Bearers) -> int:
    """Besides the candidate."""
    return max(bearers.get(name, 0) - 1, 0)
