"""The forms of a person's name: the authority access table of the specifications."""

import re
from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from renming.indexer.characters import clean, fold, is_han
from renming.indexer.splitting import surname_lengths

_BRACKETED = re.compile(r"[(（][^()（）]*[)）]")
_LETTER = re.compile("[a-z]")


class Role(StrEnum):
    """Where a form comes from. The value is part of each of its keys."""

    HEADING = "H"
    ALTERNATE = "A"
    FORENAME = "F"
    SURNAME = "S"


class Form(NamedTuple):
    role: Role
    text: str  # cleaned, in its original script
    surname_length: int
    entered: str  # as a reader is shown it
    type: str | None = None  # an alternate name's type


def without_qualifiers(name: str) -> str:
    """李氏(王凝妻) is called 李氏; what the brackets hold only says which one."""
    return name if name.isalnum() else _BRACKETED.sub(" ", name).strip() or name


def is_romanised(text: str) -> bool:
    return bool(_LETTER.search(text)) and not any(map(is_han, text))


def forms_of(record: Mapping[str, Any]) -> Iterator[Form]:
    """Every form under which the person may be sought, the heading first."""
    name = record["name"]
    heading = clean(without_qualifiers(name))
    surnames = _surnames(heading, clean(without_qualifiers(record["surname"])))
    length = len(surnames[0]) if surnames else 0

    for text in _with_and_without_qualifiers(name):
        yield Form(Role.HEADING, text, length, name)
    for surname in surnames:
        yield Form(Role.FORENAME, heading[len(surname) :], 0, name)
    if surnames:
        yield Form(Role.SURNAME, surnames[0], length, name)

    for alternate in record.get("alternate_names", ()):
        entered, kind = alternate["name"], alternate.get("type")
        for text in _with_and_without_qualifiers(entered):
            has_surname = length > 0 and fold(text[:length]) == fold(surnames[0])
            yield Form(Role.ALTERNATE, text, length if has_surname else 0, entered, kind)
            # 蘇東坡. A 字 may itself begin like the surname, so only longer names are spared this.
            if not is_romanised(heading) and not is_romanised(text):
                for surname in () if has_surname and len(text) > 2 else surnames:
                    yield Form(Role.ALTERNATE, surname + text, len(surname), entered, kind)


def _with_and_without_qualifiers(name: str) -> list[str]:
    bare, whole = clean(without_qualifiers(name)), clean(name)
    return list(filter(None, (whole,) if bare == whole else (bare, whole)))


def _surnames(heading: str, entered: str) -> list[str]:
    """The surname as entered, then others it could be: a split is only ever a suggestion."""
    lengths = [len(entered)] if heading.startswith(entered) else []
    if not is_romanised(heading):
        lengths += surname_lengths(heading)
    return [heading[:length] for length in dict.fromkeys(lengths) if 0 < length < len(heading)]
