"""A name as it is compared, for records, queries and matching alike."""

import re
from typing import NamedTuple

from renming.indexer.characters import (
    UNKNOWN,
    clean,
    composed,
    fold,
    is_han,
    is_plain_han,
    remembered,
)
from renming.indexer.splitting import (
    clan_length,
    has_known_surname,
    is_chinese_or_japanese_surname,
)
from renming.indexer.written import clan_in_brackets, is_period_or_country, read_written

# 郭(氏) is 郭氏, so that is no note.
_BRACKETED = re.compile(r"[(（](?!氏[)）])[^()（）]*[)）]|^[〔【][^〕】]*[〕】]")
_LETTER = re.compile("[a-z]")
_DOTTED = re.compile("([^·・‧•．]+)[·・‧•．][^·・‧•．]+")
# What stands before a monk's or a nun's name, folded. 釋迦 and 僧格林沁 only begin alike.
_RELIGIOUS = re.compile("释(?!迦)|沙门释?|比丘尼?|僧(?=..$)")
_SHORTEST, _LONGEST_ENDING = 2, 4


class Name(NamedTuple):
    """A name without what stands around it. Each part is cleaned, and keeps its script."""

    spelling: str  # 葉赫納喇成明, 釋定演, 李氏
    short: str = ""  # without the clan or the 釋, which sources leave out at will: 成明, 定演
    qualifier: str = ""  # a note in brackets that says which one is meant: 王凝妻, but not 清

    @property
    def prefix(self) -> str:
        """The clan, or the 釋."""
        return self.spelling.removesuffix(self.short) if self.short else ""

    @property
    def is_religious(self) -> bool:
        return bool(self.short and _RELIGIOUS.match(fold(self.spelling)))

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.spelling, self.short) if self.short else (self.spelling,)

    @property
    def endings(self) -> list[str]:
        """The endings that may be the short name under an unlisted clan: 榮慶 in 鄂卓爾榮慶."""
        text = self.spelling
        if len(text) < 2 * _SHORTEST or not all(map(is_han, text)) or has_known_surname(text):
            return []
        longest = len(self.short) - 1 if self.short else len(text) - _SHORTEST
        return [text[-size:] for size in range(_SHORTEST, min(longest, _LONGEST_ENDING) + 1)]


def read_name(text: str, surname: str = "") -> Name:
    """The name in a text. `surname` is the one that a cataloger entered, if any."""
    may_be_a_clan = len(clean(surname)) > _SHORTEST
    return _read(text, surname) if may_be_a_clan else _read_alone(text)


@remembered
def _read_alone(text: str) -> Name:
    return _read(text, "")


def _read(text: str, surname: str) -> Name:
    if len(text) < 2 * _SHORTEST and is_plain_han(text):  # no room for anything around it
        return _shortened(text, _prefix_length(text, text, ""), "")
    if not is_plain_han(text):
        text, surname = composed(text), composed(surname)
    written = read_written(text)
    name, surname = written.name, surname[written.start :]
    if name == text and is_plain_han(text):
        return _shortened(text, _prefix_length(text, text, surname), "")
    if bracketed := clan_in_brackets(name):
        clan, rest = clean(bracketed[0]).removesuffix("氏"), read_name(bracketed[1])
        return _shortened(clan + rest.spelling, len(clan), rest.qualifier)
    bare = _without_notes(name)
    spelling = _without_gloss(bare)
    notes = _BRACKETED.findall(name) if bare != name else []
    # Years in brackets tell namesakes apart, as any other note does.
    notes += [note for note in _BRACKETED.findall(text) if written.years and written.years in note]
    qualifier = clean("".join(note for note in notes if not is_period_or_country(note)))
    return _shortened(spelling, _prefix_length(spelling, bare, surname), qualifier)


def is_read_whole(text: str) -> bool:
    """Whether `read_name` leaves out no fact, note or gloss. A role is none of these."""
    text = composed(text)
    read = read_name(text).spelling + clean(read_written(text).role)
    return read.replace("氏", "") == clean(text).replace("氏", "")


@remembered
def without_qualifiers(name: str) -> str:
    """The name as it was typed, without what stands around it and without notes in brackets."""
    return _without_notes(read_written(composed(name)).name)


def bare_surname(heading: str, surname: str) -> str:
    """The surname that was entered, without what the heading has around the name."""
    if is_plain_han(heading + surname) and len(surname) <= 1:
        return surname
    heading, surname = composed(heading), composed(surname)
    written = read_written(heading)
    if written.name != heading and heading.startswith(surname):
        surname = surname[written.start : written.start + len(written.name)]
    return _without_notes(surname)


@remembered
def is_romanised(text: str) -> bool:
    return bool(_LETTER.search(text)) and not any(map(is_han, text))


def _without_notes(name: str) -> str:
    bare = name if name.isalnum() else _BRACKETED.sub(" ", name).strip()
    return bare if clean(bare) else name.strip()


def _without_gloss(bare: str) -> str:
    """The cleaned name, without the Latin letters of `曾國藩 Zeng Guofan`. 阿Q stays whole."""
    text = clean(bare)
    han = sum(map(is_han, text))
    if not han or (han == 1 and bare.isalpha()):
        return text
    return "".join(char for char in text if char == UNKNOWN or not char.isascii())


def _prefix_length(spelling: str, written: str, surname: str) -> int:
    if len(spelling) <= _SHORTEST or not is_han(spelling[0]):
        return 0
    if religious := _RELIGIOUS.match(fold(spelling)):
        return religious.end()
    if len(spelling) < 2 * _SHORTEST:  # too few would be left after a clan
        return 0
    # A writer sets a clan apart with a dot, and a cataloger enters it as a long surname.
    dotted, entered = _DOTTED.fullmatch(written), clean(surname)
    apart = clean(dotted[1]) if dotted else entered if len(entered) > _SHORTEST else ""
    is_clan = 1 < len(apart) < len(spelling) and not is_chinese_or_japanese_surname(apart)
    if is_clan and spelling.startswith(apart):
        return len(apart.removesuffix("氏"))
    return clan_length(spelling)


def _shortened(spelling: str, prefix: int, qualifier: str) -> Name:
    """The name with its short form, if two characters are left. A 氏 after the clan is dropped."""
    short = spelling[prefix:].removeprefix("氏")
    if not prefix or len(short) < _SHORTEST:
        return Name(spelling, "", qualifier)
    return Name(spelling[:prefix] + short, short, qualifier)
