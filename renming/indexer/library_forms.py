"""A heading in pinyin, as a Western library files it under the ALA-LC rules: Jiang, Zhongzheng."""

import unicodedata
from typing import NamedTuple

from renming.indexer import filing, rulers
from renming.indexer.characters import fold
from renming.indexer.languages import CHINESE, heading_language
from renming.indexer.names.forms import Names, names_of
from renming.record import Record

_NO_FORENAME = ("氏", "某")  # 李氏 is a woman of the Li family, and 李某 a certain Li
_MONKS_SURNAME, _NO_NAME = "释", "不详"  # folded
_APOSTROPHES = str.maketrans("’ʼʻ", "'''")


class LibraryForm(NamedTuple):
    text: str
    has_surname: bool  # it is filed under one


def library_forms(record: Record) -> list[LibraryForm]:
    """The form that a library would establish, and then any other that it would refer from.

    There is none unless the heading is said in Chinese, and every character of it can be read.
    """
    if heading_language(record) != CHINESE:
        return []
    heading: Record = {"name": record["name"], "surname": record["surname"]}
    names = names_of(heading | {"reading": record.get("reading", "")})
    text, length = names.heading.spelling, len(names.surname)
    if fold(text) == _NO_NAME or not (syllables := filing.syllables(names)):
        return []
    if not length:
        return [LibraryForm(_whole(text, syllables), has_surname=False)]
    surname, forename = filing.word(syllables[:length]), filing.word(syllables[length:])
    if text[length:] in _NO_FORENAME:
        return [LibraryForm(f"{surname} {forename.lower()}", has_surname=True)]
    inverted = LibraryForm(f"{surname}, {forename}", has_surname=True)
    if not names.heading.short:
        return [inverted]
    return _with_short_form(names, inverted, LibraryForm(forename, has_surname=False))


def unrecorded_forms(record: Record) -> list[LibraryForm]:
    """Those of `library_forms` that the record does not have as alternate names."""
    names = (each["name"] for each in record.get("alternate_names", ()))
    recorded = {_as_compared(name) for name in names if name[:1].isascii()}
    forms = library_forms(record)
    return [each for each in forms if not recorded or _as_compared(each.text) not in recorded]


def _whole(text: str, syllables: list[str]) -> str:
    """One word, but a ruler's state stands apart from the title: Han Wudi."""
    length = rulers.state_length(fold(text))
    return " ".join(filing.word(each) for each in (syllables[:length], syllables[length:]) if each)


def _with_short_form(names: Names, inverted: LibraryForm, short: LibraryForm) -> list[LibraryForm]:
    """A monk is filed under the religious name, and a bannerman under the clan."""
    if not names.heading.is_religious:
        return [inverted, short]
    return [short, inverted] if fold(names.surname) == _MONKS_SURNAME else [short]


def _as_compared(name: str) -> str:
    return unicodedata.normalize("NFC", name).translate(_APOSTROPHES).casefold().strip(" ,.")
