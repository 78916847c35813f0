"""A cell of names that holds several people, as 程顥、程頤 does."""

import re

from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.cell_kinds import is_han_name, is_surname
from renming.service.records.surroundings import written_in

# The fields that may be true of them all. In their row, any other cell becomes a note.
SHARED = frozenset(
    {"name", "dynasty", "country", "works", "works.version", "sources", "note", "public_note"}
)
_BY_KIN = re.compile(".{2,}[父母妻女]|.{3,}子")
_LONGEST = 200


def people_in(cell: str) -> list[str]:
    """The names in a cell, if there are several and each is whole. 蘇軾、子瞻 is one person."""
    if cell.isalnum() or len(cell) > _LONGEST:
        return []
    names = cells.names(cell)
    if names == cell.split() and len(names) == 2 and names[0][0] != names[1][0]:
        return []  # 石井 苗子
    return names if names[1:] and all(map(_is_somebody, names)) else []


def are_credited(names: list[str]) -> bool:
    """Whether a cell's names are several people's by a role among them: 司馬遷撰；裴駰集解.

    Their row is about the first, so it is not parted as it is for `people_in`.
    """
    return len(names) > 1 and any(written_in(each, CodeTables.defaults()).role for each in names)


def _is_somebody(name: str) -> bool:
    """A woman may be 劉氏. But 陳師古女、畢從古妻 is one woman, by her father and her husband."""
    if name.endswith("氏"):
        return is_surname(name[:-1])
    return name.isalpha() and is_han_name(name) and not _BY_KIN.fullmatch(name)
