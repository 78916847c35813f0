"""The forms of a person's name: the authority access table of the specifications."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from renming.indexer.characters import clean, fold
from renming.indexer.names.reading import Name, bare_surname, is_romanised, read_name
from renming.indexer.romanisation.corrections import Syllables, as_corrected
from renming.indexer.splitting import surname_lengths
from renming.record import AlternateName, Record

# The types of alternate name that rules ask for, folded.
COURTESY, POSTHUMOUS, CONFERRED, TEMPLE = "字", "谥", "封号", "庙号"


class FormRole(StrEnum):
    """Where a form comes from. The value is part of each of its keys."""

    HEADING = "H"
    ALTERNATE = "A"
    FORENAME = "F"
    SURNAME = "S"
    APPELLATION = "C"  # what custom makes of an alternate name


class Form(NamedTuple):
    role: FormRole
    text: str  # cleaned, in its original script
    surname_length: int
    entered: str  # as a reader is shown it
    type: str | None = None  # an alternate name's type
    adds_surname: bool = False  # 蘇東坡, where 東坡 was entered
    is_short: bool = False  # 定演, where 釋定演 was
    said: Syllables = ()  # where a cataloger has corrected the reading


class Alternate(NamedTuple):
    """An alternate name, with the ways in which it is used."""

    entered: str
    type: str | None
    bare: str  # with no surname, clan or 釋, whether or not it was entered with one
    forms: list[Form]


class Names(NamedTuple):
    """All that a record says its person is called."""

    entered: str
    heading: Name
    surname: str  # none where the name was kept whole
    splits: Sequence[str]  # every surname that it could have, since a split is only a suggestion
    alternates: list[Alternate]
    dynasty: str  # a ruler is called by it
    said: Syllables = ()  # the heading, where a cataloger has corrected the reading

    def heading_forms(self) -> list[Form]:
        length = len(self.splits[0]) if self.splits else 0
        forms = _forms(FormRole.HEADING, self.entered, self.heading, length)
        return [forms[0]._replace(said=self.said), *forms[1:]] if self.said else forms

    def forms(self) -> Iterator[Form]:
        """Every form under which the person may be sought, the heading first."""
        yield from self.heading_forms()
        for surname in self.splits:
            forename, said = self.heading.spelling[len(surname) :], self.said[len(surname) :]
            yield Form(FormRole.FORENAME, forename, 0, self.entered, said=said)
        if self.splits:
            yield Form(FormRole.SURNAME, self.splits[0], len(self.splits[0]), self.entered)
        for alternate in self.alternates:
            yield from alternate.forms


def names_of(record: Record) -> Names:
    heading, surname, splits = _heading(record["name"], record["surname"])
    alternates = list(alternates_of(record)) if "alternate_names" in record else []
    reading = record.get("reading")
    said = as_corrected(reading, heading.spelling, len(surname)) if reading else ()
    dynasty = record.get("dynasty") or ""
    return Names(record["name"], heading, surname, splits, alternates, dynasty, said)


def alternates_of(record: Record) -> Iterator[Alternate]:
    """The record's alternate names, each read only when it is reached."""
    heading, _, splits = _heading(record["name"], record["surname"])
    added = () if is_romanised(heading.spelling) else splits
    return (_alternate(each, added) for each in record.get("alternate_names", ()))


@lru_cache(maxsize=2048)  # a row and its namesakes, or a page of hits
def _heading(name: str, entered_surname: str) -> tuple[Name, str, tuple[str, ...]]:
    """The name as it is read, its surname, and every surname that it could have."""
    heading = read_name(name, entered_surname)
    text, entered = heading.spelling, clean(bare_surname(name, entered_surname))
    surname = heading.prefix or (entered if text.startswith(entered) and text != entered else "")
    lengths = [len(surname), *(() if is_romanised(text) else surname_lengths(text))]
    splits = (text[:length] for length in dict.fromkeys(lengths) if 0 < length < len(text))
    return heading, surname, tuple(splits)


def _alternate(entry: AlternateName, surnames: Sequence[str]) -> Alternate:
    entered, kind = entry["name"], entry.get("type")
    name = read_name(entered)
    text, length = name.spelling, len(surnames[0]) if surnames else 0
    if not (length and fold(text[:length]) == fold(surnames[0])):
        length = 0
    forms = _forms(FormRole.ALTERNATE, entered, name, length or len(name.prefix), kind)
    # A 字 may itself begin like the surname, so only a longer name is taken to hold it.
    has_surname = 0 < length < len(text) and len(text) > 2
    if text and not (has_surname or is_romanised(text)):
        called = name.short or text
        forms += [
            Form(FormRole.ALTERNATE, s + called, len(s), entered, kind, True) for s in surnames
        ]
    return Alternate(entered, kind, name.short or (text[length:] if has_surname else text), forms)


def _forms(
    role: FormRole, entered: str, name: Name, length: int, kind: str | None = None
) -> list[Form]:
    """A name's forms: as it is read, shortened, and with all that was written beside it."""
    if entered and entered == name.spelling == clean(entered) and not name.short:
        return [Form(role, entered, length, entered, kind)]
    lengths = {name.spelling: length, name.short: 0, clean(entered): length}
    return [
        Form(role, text, size, entered, kind, is_short=text == name.short)
        for text, size in lengths.items()
        if text
    ]
