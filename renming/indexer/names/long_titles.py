"""The usual parts of a long title: 宣仁太后 of 宣仁聖烈皇后, 圓明大師 of 佛性圓明大師.

Such a title is made of pairs of characters, which were often conferred one at a time.
"""

import re
from collections.abc import Iterator

from renming.indexer.characters import fold
from renming.indexer.names.forms import POSTHUMOUS, Names

# All of these are folded.
_EMPRESS = re.compile("(.*?)(?:太皇太|皇太|太皇|太|皇)?后")
_CONSORT = re.compile("(.*?)皇?([贵淑贤德惠宸元]?妃)")
_PRINCESS = re.compile("(.{2,}?)大?长公主")
_CLERIC = re.compile("((?:..){2,}?)大?(禅师|法师|国师|大师|律师|真人)")
# A heading's note may say whose empress she was: 穆宗孝哲毅皇后, 耶律倍妻端順后.
_HUSBAND = re.compile(".*[宗祖帝妻]")
_RANKS_OF_AN_EMPRESS = ("后", "皇后", "太后", "皇太后")
_PAIR = 2


def is_empress(names: Names, *, is_a_woman: bool = False) -> bool:
    """Whether a name says so, or her posthumous name does: 高氏(趙曙妻) has only 宣仁聖烈.

    Few women but empresses got one. If only her heading shows her to be a wife, it must have four
    characters.
    """
    heading = names.heading
    texts = (heading.spelling, heading.qualifier, *(each.bare for each in names.alternates))
    if any(text.endswith("后") and _is_a_rank(text, names) for text in texts):
        return True
    epithets = [each.bare for each in names.alternates if fold(each.type or "") == POSTHUMOUS]
    if is_a_woman:
        return any(each and not each.endswith(("人", "君")) for each in epithets)
    is_wife = heading.spelling.endswith("氏") or heading.qualifier.endswith("妻")
    lesser = ("妃", "主", "人", "君", "師", "师")
    return is_wife and any(len(e) == 2 * _PAIR and not e.endswith(lesser) for e in epithets)


def of_an_empress(name: str, kind: str, names: Names) -> Iterator[str]:
    """What an empress is called from one of her names, whose folded type is `kind`."""
    ranked = _EMPRESS.fullmatch(fold(name))
    if ranked or kind == POSTHUMOUS:
        epithet = name[: ranked.end(1)] if ranked else name
        if not _CONSORT.fullmatch(fold(epithet)):
            for part in _usual_parts(epithet.removesuffix(names.surname)):
                yield from (part + rank for rank in ("", *_RANKS_OF_AN_EMPRESS))


def from_a_note(names: Names) -> Iterator[str]:
    """What an empress is called from the note in her heading: 博爾濟吉特氏(孝莊文皇后)."""
    note = names.heading.qualifier
    husband = _HUSBAND.match(fold(note))
    for name in of_an_empress(note[husband.end() if husband else 0 :], "", names):
        # Without its rank, the note may be only the husband's name: 郭氏(趙恆皇后).
        if name.endswith("后") or name.startswith(("孝", "慈")):
            yield name


def shortened(name: str) -> Iterator[str]:
    """What a cleric, a consort or a princess is called from a long title."""
    folded = fold(name)
    if cleric := _CLERIC.fullmatch(folded):
        title = name[cleric.start(2) :]
        yield from (name[at : at + _PAIR] + title for at in range(0, cleric.end(1), _PAIR))
    elif princess := _PRINCESS.fullmatch(folded):
        yield name[: princess.end(1)] + "公主"
    elif (consort := _CONSORT.fullmatch(folded)) and consort.end(1) > _PAIR:
        yield name[:_PAIR] + name[consort.start(2) :]


def _is_a_rank(text: str, names: Names) -> bool:
    """Whether its 后 is an empress. In simplified script it is also 後, which ends many a 字."""
    return text.endswith(("皇后", "太后")) or text == names.heading.qualifier


def _usual_parts(epithet: str) -> list[str]:
    if len(epithet) < _PAIR:
        return []
    first, second = epithet[:_PAIR], epithet[_PAIR : 2 * _PAIR]
    # An odd character at the end is her husband's: 孝莊文皇后.
    parts = [first, first + epithet[-1] if len(epithet) % _PAIR else epithet[-_PAIR:]]
    # A Qing dowager's name in life comes next: 孝欽慈禧.
    parts += [second] if len(second) == _PAIR and second.startswith("慈") else []
    return list(dict.fromkeys(parts))
