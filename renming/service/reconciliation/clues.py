"""What a query says of a person besides the name. Values are a spreadsheet's cells, as typed."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from renming.indexer.characters import UNKNOWN, fold
from renming.indexer.dates import convert
from renming.indexer.edtf import Years
from renming.indexer.identifiers import AUTHORITIES
from renming.indexer.likeness import known
from renming.service.codes.tables import CodeTables
from renming.service.matching.lives import overlap, span_of
from renming.service.matching.places import Place, place_of

_BLANKS = frozenset({"", "na", "nan", "nil", "none", "null", "unknown"})
_SPREADSHEET_TAIL = re.compile(r"(?<=\d)(\.0+|T\d\d:.*)$")  # 1811.0, 1811-11-26T00:00:00Z
_DYNASTY_WORDS = re.compile(r"^the\s+|\s*(朝|代|dynasty|period)$", re.IGNORECASE)
_BETWEEN_NAMES = re.compile("[、;；/|]")


@dataclass
class Clues:
    """Several values of one property are alternatives: any of them may agree."""

    years: dict[str, list[Years]] = field(default_factory=dict)  # by `birth` and `death`
    dynasties: set[str] = field(default_factory=set)  # those named, and those of the same time
    periods: list[Years] = field(default_factory=list)  # of those named
    places: list[Place] = field(default_factory=list)
    names: dict[str, set[str]] = field(default_factory=dict)  # folded, by property
    identifiers: dict[str, set[str]] = field(default_factory=dict)
    unreadable: bool = False  # a value that might have contradicted, had it been understood

    def __bool__(self) -> bool:
        return any((self.years, self.dynasties, self.places, self.names, self.identifiers))


def read_clues(values: Iterable[tuple[str, str]], tables: CodeTables) -> Clues:
    """From pairs of a property and a value. Properties that identify nobody are passed over."""
    clues = Clues()
    for property, text in values:
        if known(text).strip(UNKNOWN) in _BLANKS:
            continue
        match property:
            case "birth_year" | "death_year" | "birth_date" | "death_date":
                _read_date(clues, property.partition("_")[0], text)
            case "dynasty":
                _read_dynasty(clues, text, tables)
            case "place" | "modern_place":
                clues.places.append(place_of({"original": text}))
            case "zi" | "hao" | "alternate_name":
                names = filter(None, map(known, _BETWEEN_NAMES.split(text)))
                clues.names.setdefault(property, set()).update(names)
            case scheme if scheme in AUTHORITIES:
                value = _plain(text).replace(" ", "")
                clues.identifiers.setdefault(scheme, set()).add(value)
    return clues


def _plain(text: str) -> str:
    return _SPREADSHEET_TAIL.sub("", unicodedata.normalize("NFKC", text).strip())


def _read_date(clues: Clues, event: str, text: str) -> None:
    if readings := convert(_plain(text)).candidates:
        clues.years.setdefault(event, []).extend(each.years for each in readings)
    else:
        clues.unreadable = True


def _read_dynasty(clues: Clues, text: str, tables: CodeTables) -> None:
    codes, bare = tables["dynasty"], _DYNASTY_WORDS.sub("", text.strip())
    code = tables.find("dynasty", text) or tables.find("dynasty", bare)
    # Jin is both 晉 and 金.
    named = [code] if code else [c for c in codes if c.english and fold(c.english) == fold(bare)]
    clues.unreadable |= not named
    for each in named:
        clues.dynasties.add(each.value)
        if period := span_of(each.value, tables):
            clues.periods.append(period)
            spans = ((other.value, span_of(other.value, tables)) for other in codes)
            clues.dynasties.update(value for value, span in spans if span and overlap(period, span))
