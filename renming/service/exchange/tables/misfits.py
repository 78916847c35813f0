"""A cell that is not what the rest of its column is, as prose is among posts."""

from typing import NamedTuple

from renming.indexer.characters import has_han
from renming.service.exchange.tables import cell_kinds as kinds
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.fields import HOMES, LISTED, OTHER_NAMES, RELATIVES, UNITS

_NAMES = frozenset({*OTHER_NAMES, *RELATIVES})
_PLACES = frozenset({*HOMES, *UNITS, "modern_place"})
TESTED = frozenset({*_NAMES, *_PLACES, *LISTED, "biographies", "sources"})
_LONGEST_PLAIN, _LONGEST_STYLE, _LONGEST_PLACE = 12, 25, 40
_OPENING = 300


class CellTest(NamedTuple):
    """What is asked of each cell of a column that its owner has not mapped."""

    field: str
    placeholders: frozenset[str] = frozenset()
    is_strict: bool = False  # the cell must show that it is of the field

    def field_instead(self, cell: str) -> str | None:
        """Where the cell belongs, or None if it may be of the field."""
        if cell in self.placeholders or cells.is_no_answer(cell):
            return "note"
        instead = _field_instead(self.field, cell)
        return instead or ("note" if self.is_strict and not self._shows(cell[:_OPENING]) else None)

    def _shows(self, text: str) -> bool:
        if self.field == "biographies":
            return kinds.is_prose(text) or kinds.tells_of_a_life(f"{text}。")
        return kinds.lists(kinds.ENTRIES[self.field], text)


def _field_instead(field: str, cell: str) -> str | None:
    if cell.isalpha() and len(cell) <= _LONGEST_PLAIN and len(cell) != 1 and not cell.isascii():
        return None
    if kinds.is_wordless(cell):
        # A source may be an address, or the letter or digit of its code.
        return None if field == "sources" and (len(cell) == 1 or "://" in cell) else "note"
    if field in _PLACES:
        place = cells.han_half(cell)
        return "note" if len(place) > _LONGEST_PLACE and kinds.is_prose(place) else None
    if field in _NAMES:
        return "note" if _is_prose_among_names(field, cell) else None
    if field in LISTED and kinds.is_prose(cell[:_OPENING]):
        return "note" if field == "works" else "biographies"
    return None


def _is_prose_among_names(field: str, cell: str) -> bool:
    if field in ("zi", "hao", "styles"):  # 字伯涵，號滌生。
        return any(len(each) > _LONGEST_STYLE for each in cells.names(cell) if has_han(each))
    return any(map(kinds.is_prose, cells.names(cell[:_OPENING])))
