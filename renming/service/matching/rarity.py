"""How many strangers bear a name: those in the catalogue, and those expected from its shape."""

import re
from collections.abc import Mapping
from math import log2

from renming.indexer.characters import UNKNOWN, fold, remembered
from renming.service.matching import weights

# By folded name, how many people bear it, as a heading or as an alternate name.
Bearers = Mapping[str, int]

_MOST_OTHERS_WITH_A_RARE_NAME = 1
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
    """The entry of `Bearers` that counts this name with any interchanged characters."""
    return f"%{name}"


@remembered
def is_no_name(name: str) -> bool:
    return len(name.replace(UNKNOWN, "")) < 2 or bool(_NO_FORENAME.fullmatch(name))


def is_stock(name: str) -> bool:
    """Whether a name is made only of the commonest characters of 字 and 號."""
    return _STOCK_CHARACTERS.issuperset(name.replace(UNKNOWN, ""))


def is_rare(name: str, others: int) -> bool:
    """Whether few strangers can bear a folded name, which `others` do beside the candidate."""
    if others > _MOST_OTHERS_WITH_A_RARE_NAME or UNKNOWN in name or is_no_name(name):
        return False
    if len(name) > 2:
        return True
    is_everyday = name[0] in _COMMON_SURNAMES and _is_everyday(name[1])  # 王雲, but not 黃軫
    return not (is_everyday or is_stock(name))


def _is_everyday(character: str) -> bool:
    """Whether it is among the 3,755 commonest, which GB 2312 puts first."""
    return b"\xb0" <= character.encode("gb2312", "ignore") < b"\xd8"


def worth_of_name(name: str, others: int) -> float:
    """The weight of sharing this name, where `others` bear it beside the candidate."""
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
    """How many people bear the name, not counting the candidate."""
    return max(bearers.get(name, 0) - 1, 0)
