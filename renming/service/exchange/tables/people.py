"""Turns the rows of a table into people."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, zip_longest

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import BadRow, Notice, Read, Row
from renming.service.exchange.tables.cells import plain_number
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.drafts import add, draft
from renming.service.exchange.tables.export_columns import VIEWS
from renming.service.exchange.tables.exported_rows import BadCopyError, restore
from renming.service.exchange.tables.grouping import Keyed, join_adjacent, join_scattered
from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.headers import NAMING, Meanings
from renming.service.exchange.tables.sources import Table
from renming.service.records.person import Record

SAMPLE = 500  # rows
MOST_ALIKE = 50  # notices of one kind; the rest are counted


def read_table(table: Table, meanings: Meanings) -> Iterator[Read]:
    opening = list(islice(table.rows, SAMPLE))
    sample = [row[1] for row in opening if not isinstance(row, BadRow)]
    columns = Columns(table.headers, sample, meanings)
    yield replace(table.layout, columns=columns.layout)
    yield from table.notices
    if not table.headers:
        if not opening:
            yield Notice(Message("The file is empty."))
        yield from (row for row in opening if isinstance(row, BadRow))
        return
    meanings.check(columns.headers)
    if not any(key in NAMING for key in columns.keys):
        raise UnreadableFileError(
            Message(
                "No header is for the name, such as 姓名 or name. Row {line} has: {headers}. "
                "Map one of them to name; if they look garbled, set --encoding.",
                line=table.line,
                headers=", ".join(header[:40] for header in columns.headers[:30]),
            )
        )
    if unused := columns.unused():
        yield Notice(Message("Columns not used: {headers}.", headers=", ".join(unused)))
    yield from columns.notices
    join = join_scattered if columns.is_one_row_a_name() else join_adjacent
    yield from join(_Drafter(columns, table.layout.format).read(chain(opening, table.rows)))


class _Drafter:
    def __init__(self, columns: Columns, format: str) -> None:
        self._columns, self._habits, self._format = columns, columns.habits(), format
        self._said: Counter[str] = Counter()
        self._unheaded: dict[str, None] = {}

    def read(self, rows: Iterable[Cells | BadRow]) -> Iterator[Keyed]:
        for row in rows:
            if isinstance(row, BadRow):
                yield row
            else:
                yield from self._row(*row)
        if self._unheaded:
            letters = ", ".join(self._unheaded)
            yield Notice(
                Message("Columns with no header were not used: {letters}.", letters=letters)
            )
        if more := sum(max(count - MOST_ALIKE, 0) for count in self._said.values()):
            yield Notice(Message("{count} more notes like these are not listed.", count=more))

    def _row(self, line: int, row: list[str]) -> Iterator[Keyed]:
        keys, notes = self._columns.keys, list[Message]()
        copy = [cell for key, cell in zip_longest(keys, row) if cell and key in ("copy", None)]
        if len(row) > len(keys) and keys[-1] != "copy":
            if self._format != "xlsx":
                yield BadRow(
                    line,
                    Message(
                        "{cells} cells under {headers} headers; is a separator unquoted?",
                        cells=len(row),
                        headers=len(keys),
                    ),
                )
                return
            copy = []
            notes.append(Message("Cells to the right of the last header were not used."))
        self._unheaded |= dict.fromkeys(self._columns.unheaded(row))
        filled = self._columns.filled(row)
        try:
            if copy and "copy" in keys:
                record = self._exported(copy, row, notes)
            else:
                record = draft(filled, self._habits, notes.append)
        except BadCopyError as error:
            yield BadRow(line, error.args[0])
            return
        if re.fullmatch("[0-9]{1,16}", serial := plain_number(dict(filled).get("serial", ""))):
            record["id"] = int(serial)
        for note in notes:
            self._said[note.template] += 1
            if self._said[note.template] <= MOST_ALIKE:
                yield Notice(note, line)
        yield self._columns.person_id(row), Row(line, record)

    def _exported(self, copy: list[str], row: list[str], notes: list[Message]) -> Record:
        readable: dict[str, str] = {}
        added = []  # columns put in since the export
        for key, cell in zip(
            self._columns.keys, chain(row, [""] * len(self._columns.keys)), strict=False
        ):
            if key in VIEWS and key not in readable:
                readable[key] = cell
            elif cell and key not in ("", "copy", "serial", "record_number"):
                added.append((key, cell))
        record = restore(copy, readable)
        for key, value in draft(added, self._habits, notes.append).items() if added else ():
            if isinstance(value, list):
                add(record, key, value)
            else:
                record.setdefault(key, value)
        return record
