"""Goes through the rows of a table: which are nobody, and what the others' cells stand for."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from renming.message import Message
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.exchange.rows import BadRow, ReadOptions, Skipped
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.limits import DittoAllowance
from renming.service.records.schema import UNWRITABLE

_TOTAL = re.compile(
    r"(?:[合總总小共]\s*[計计]|[總总][數数和]|(?:grand |sub)?totals?|sum|共(?=\s*\d))"
    r"[\s:：\d]*[人名]?",
    re.IGNORECASE,
)
_SUBTITLE = re.compile(r"【[^】]*】|(?:以上|共)\w{1,8}[人名]|[註注說说]明?[:：].*|[A-Z]")
_NO_NAME = re.compile(
    r"《[^》]+》|[A-Za-z]+:\S.*|.+(?:列表|名[單单]|一[覽览])"
)  # a book, or a page


class TidyRow(NamedTuple):
    """A row that may be somebody."""

    line: int
    cells: list[str]  # with no ditto mark or control character
    written: list[str]
    notes: list[Message]


Sifted = TidyRow | BadRow | Skipped


class Sifter:
    def __init__(
        self, columns: Columns, is_ragged: bool, options: ReadOptions, tests_names: bool
    ) -> None:
        self._columns, self._is_ragged, self._is_strict = columns, is_ragged, options.strict
        self._is_export, self._tests_names = "copy" in columns.keys, tests_names
        self._above: list[str] = []
        self._dittos = DittoAllowance()

    def read(self, rows: Iterable[Cells | BadRow]) -> Iterator[Sifted]:
        for row in rows:
            if isinstance(row, BadRow):
                yield row
            elif self._is_total(row[1]):
                yield Skipped("totals row")
            elif not any(row[1][1:]) and self._columns.keys[1:] and _is_a_subtitle(row[1][0]):
                yield Skipped("subtitle")
            elif thing := self._thing_in(row[1]):
                yield Skipped(thing)
            else:
                yield self._row(*row)

    def _thing_in(self, row: list[str]) -> str:
        """What the row is about, if that is no person."""
        is_book = self._tests_names and _NO_NAME.fullmatch(self._columns.name_in(row))
        return self._columns.subjects.thing_in(row)[:40] or ("work" if is_book else "")

    def _is_total(self, row: list[str]) -> bool:
        """The word stands where the name would, or before it."""
        name = self._columns.name_in(row)
        first = name if name and not name.isdecimal() else next(filter(None, row), "")
        return not self._is_export and bool(_TOTAL.fullmatch(first))

    def _row(self, line: int, written: list[str]) -> TidyRow | BadRow:
        keys, notes = self._columns.keys, list[Message]()
        is_too_long = len(written) > len(keys) and not self._is_ragged and keys[-1] != "copy"
        if is_too_long and (self._is_strict or not self._columns.ends_in_place(written)):
            cause = Message(
                "{cells} cells under {headers} headers; is a separator unquoted?",
                cells=len(written),
                headers=len(keys),
            )
            return BadRow(line, cause)
        row = written if self._is_export else self._tidied(line, written, notes)
        return TidyRow(line, row, written, notes)

    def _tidied(self, line: int, row: list[str], notes: list[Message]) -> list[str]:
        row = self._dittos.filled_in(line, row, self._above)
        if not self._is_strict and (found := UNWRITABLE.search("".join(row))):
            point = format(ord(found[0]), "04X")
            notes.append(Message("A control character (U+{point}) was left out.", point=point))
            row = [UNWRITABLE.sub(_in_place_of, cell).strip() for cell in row]
        self._above = row
        return row


def _is_a_subtitle(cell: str) -> bool:
    """Of a cell that stands alone in its row: 【唐代】, 宋代, 以上共三人, or the B of an index."""
    return dynasties.is_a_period(cell, CodeTables.defaults()) or bool(_SUBTITLE.fullmatch(cell))


def _in_place_of(control: re.Match[str]) -> str:
    """Some programs break a line with a vertical tab. Half of a pair was a character once."""
    return "\n" if control[0] in "\x0b\x0c" else "□" if "\ud800" <= control[0] <= "\udfff" else ""
