"""A list as it was written, kept so that it can be written again beside its matches."""

import io
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from renming.message import Message, message_of
from renming.record import Record
from renming.service.errors import InvalidError
from renming.service.exchange.imports.intake import Intake
from renming.service.exchange.imports.report import Digest, Remark
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import BadRow, Column, Layout, Notice, ReadOptions, Row
from renming.service.exchange.tables.export_columns import VIEWS, shown
from renming.service.exchange.tables.fillers import Filler
from renming.service.exchange.tables.header_row import Cells, Lines
from renming.service.exchange.tables.headers import check_named
from renming.service.exchange.tables.sources import SAMPLE, Table
from renming.service.linking.columns import earlier_results
from renming.service.linking.strays import Strays
from renming.service.spool import Spool

_MOST_EMPTY_ROWS = 100_000  # one stray cell can be a million rows below the rest

# What stands for the cells of a file that has none, such as MARC.
_SHOWN = [
    VIEWS[key] for key in ("name", "dynasty", "birth", "death", "native_place", "identifiers")
]


class Line(NamedTuple):
    number: int
    cells: list[str]


class Sheet:
    def __init__(self, intake: Intake, most_rows: int | None, lines_added: int = 0) -> None:
        self.layout: Layout | None = None
        self.headers = [view.header for view in _SHOWN]
        self.width = len(self.headers)
        self.lines, self.remarks = Spool[Line](), Digest()
        self.joined_to: dict[int, int] = {}  # the line of the person whom a further row is about
        self.problems: dict[int, str] = {}  # why a line could not be read
        self.beside: dict[int, str] = {}  # a line's facts that no column explains
        self._intake, self.most_rows, self._is_table = intake, most_rows, False
        self._empty_rows, self._lines_added, self._is_mapped = 0, lines_added, False
        self._left_out: list[Remark] = []
        self._record_fields: dict[str, None] = {}

    @property
    def columns(self) -> tuple[Column, ...]:
        """How each column was read. Records have none, and their fields stand for them."""
        if self._is_table and self.layout:
            return self.layout.explained
        why = Message("It is a field of a record.")
        return tuple(Column(each, each, each, why, ()) for each in self._record_fields)

    def people(self, file: io.BufferedReader, options: ReadOptions) -> Iterator[tuple[int, Record]]:
        """Reads the file, and yields each person with their line."""
        self._is_mapped = bool(options.mapping or options.saved_mapping)
        for read in read_people(file, replace(options, is_a_list=True), self._kept):
            match read:
                case Layout():
                    self.layout = read
                case Notice(is_on_keeping=False):
                    self.remarks.add(Remark("note", read.line, read.text))
                case BadRow():
                    self._refuse(read.line, read.cause)
                case Row():
                    yield from self._take(read)
        if options.is_text and not self._is_table:  # a table's reader has checked for itself
            check_named(options.mapping, list(self._record_fields), ())
        for remark in self._left_out:
            self.remarks.add(remark)

    def close(self) -> None:
        self.lines.close()

    def _take(self, row: Row) -> Iterator[tuple[int, Record]]:
        self.joined_to |= dict.fromkeys(row.other_lines, row.line)
        try:
            taken = self._intake.take(row)
        except InvalidError as error:
            self._refuse(row.line, message_of(error))
            return
        if not self._is_table:
            self._add(row.line, [shown(view, taken.record) for view in _SHOWN])
            self._record_fields |= dict.fromkeys(key for key in row.data if key in taken.record)
        for each in () if "dynasty" in taken.record else taken.noted:
            if each.table == "dynasty":
                said = Message(
                    "The dynasty “{value}” is unknown, and is not weighed.", value=each.text[:100]
                )
                self.remarks.add(Remark("note", row.line, said))
        yield row.line, taken.record

    def _refuse(self, line: int, cause: str) -> None:
        self.problems[line] = cause
        if not self._is_table:
            self._add(line, [])
        self.remarks.add(Remark("refused", line, cause))

    def _kept(self, table: Table) -> Table:
        """The results of an earlier run are no facts about the row, and give way to the new."""
        dropped = earlier_results(table.headers)
        self.headers = _without(table.headers, dropped)
        self.width, self._is_table = len(self.headers), True
        rows = self._passing(map(self._renumbered, table.rows), dropped)
        if self.width > 1 and not (any(self.headers) or self._is_mapped):
            rows = self._without_strays(rows)
        return replace(table, headers=self.headers, rows=rows)

    def _renumbered(self, row: Cells | BadRow) -> Cells | BadRow:
        if isinstance(row, BadRow):
            return replace(row, line=row.line - self._lines_added)
        return row[0] - self._lines_added, row[1]

    def _without_strays(self, rows: Lines) -> Lines:
        opening = list(islice(rows, SAMPLE))
        strays = Strays([row[1] for row in opening if not isinstance(row, BadRow)])
        for row in chain(opening, rows):
            if not isinstance(row, BadRow) and (facts := strays.taken_from(row[1])):
                self.beside[row[0]] = facts
            yield row

    def _passing(self, rows: Lines, dropped: set[int]) -> Lines:
        for row in rows:
            if isinstance(row, BadRow):
                self._add(row.line, [])
                yield row
                continue
            line, cells = row
            if isinstance(cells, Filler):
                self._fill(line, cells, dropped)
                continue
            if dropped:
                cells[:] = _without(cells, dropped)
            self._add(line, list(cells))
            yield line, cells

    def _fill(self, line: int, filler: Filler, dropped: set[int]) -> None:
        """Keeps the place of rows that are nobody, so that the result lines up with the list."""
        if filler:
            self._add(line, _without(filler, dropped))
        elif self._empty_rows + filler.rows <= (self.most_rows or _MOST_EMPTY_ROWS):
            self._empty_rows += filler.rows
            for number in range(line, line + filler.rows):
                self.lines.append(Line(number, []))
        elif not self._left_out:
            said = Message(
                "There are too many empty rows to keep. From here on, the result does not line "
                "up with the list."
            )
            self._left_out.append(Remark("note", line, said))

    def _add(self, number: int, cells: list[str]) -> None:
        if len(self.lines) - self._empty_rows == self.most_rows:
            said = Message("A list may have {most} rows at most.", most=self.most_rows)
            raise InvalidError({"list": said})
        self.lines.append(Line(number, cells))
        self.width = max(self.width, len(cells))


def _without(cells: list[str], dropped: set[int]) -> list[str]:
    return [cell for at, cell in enumerate(cells) if at not in dropped]
