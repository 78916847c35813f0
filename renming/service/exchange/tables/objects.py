"""JSON with keys of its own, as a table: each key is a column. And JSON in a table's cells."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from renming.message import Key, Message, listed
from renming.record import JsonObject
from renming.service.exchange.rows import BadRow, Notice, ReadOptions, Row
from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.limits import MOST_COLUMNS
from renming.service.exchange.tables.nested.flattening import RECORD_FIELDS, Flattener, is_record
from renming.service.exchange.tables.nested.values import as_text, written_in
from renming.service.exchange.tables.sources import SAMPLE, Objects, Table
from renming.service.records.rules import NOT_AN_OBJECT, is_system_key

_LOOKED_AHEAD = 5000  # objects, whose keys are the headers
_MOST_NAMED = 20


class ObjectCells(list[str]):
    """An object's cells, and the `parts` of it that are in a record's own form."""

    parts: JsonObject


class Tabling:
    """Makes rows of one file's objects."""

    def __init__(self, options: ReadOptions) -> None:
        self._flattener = Flattener(
            {**options.saved_mapping, **options.mapping}, options.public_notes
        )
        self._mapped = options.mapping.keys()
        self._late: dict[str, None] = {}  # keys that came after the columns were settled

    def as_table(self, objects: Objects) -> Table | Objects:
        """Records stay as they are unless a key is mapped. A later stray key becomes a note."""
        opening = list(islice(objects.rows, SAMPLE))
        if all(is_record(each) and self._mapped.isdisjoint(each) for each in _objects_in(opening)):
            return replace(objects, rows=map(self._with_strays, chain(opening, objects.rows)))
        opening += islice(objects.rows, _LOOKED_AHEAD - SAMPLE)
        keys = {
            key: None for each in _objects_in(opening) for key in self._flattener.split(each)[0]
        }
        headers = list(keys)[:MOST_COLUMNS]
        rows = (self._cells(row, headers) for row in chain(opening, objects.rows))
        return Table(objects.layout, headers, 1, rows, [*objects.notices, *self._on_lists()])

    def with_lists_read(self, table: Table) -> Table:
        """The table, with each cell that spells a list or an object read as one."""
        return replace(table, rows=(self._with_lists(row, table.headers) for row in table.rows))

    def last_notices(self) -> Iterator[Notice]:
        if self._late:
            said = Message(
                "Keys that the first objects lack are kept as notes: {keys}.",
                keys=listed(islice(self._late, _MOST_NAMED)),
            )
            yield Notice(said, is_on_keeping=True)

    def _on_lists(self) -> Iterator[Notice]:
        lists = self._flattener.lists.items()
        if read := [Message("{key} → {field}", key=key, field=Key(group)) for key, group in lists]:
            said = Message(
                "Lists of objects are read as entries: {lists}. What an entry has no place for is "
                "kept as a note.",
                lists=listed(read),
            )
            yield Notice(said, is_on_keeping=True)

    def _cells(self, row: Row | BadRow, headers: list[str]) -> Cells | BadRow:
        if isinstance(row, BadRow):
            return row
        if not isinstance(row.data, dict):
            return BadRow(row.line, NOT_AN_OBJECT)
        found, parts = self._flattener.split(row.data)
        cells = ObjectCells(found.pop(header, "") for header in headers)
        cells.parts = parts
        self._note_late(parts, found)
        return row.line, cells

    def _with_strays(self, row: Row | BadRow) -> Row | BadRow:
        if isinstance(row, BadRow) or not isinstance(row.data, dict):
            return row
        strays = {
            k: v for k, v in row.data.items() if not (k in RECORD_FIELDS or is_system_key(k, v))
        }
        if not strays:
            return row
        record = {key: value for key, value in row.data.items() if key not in strays}
        found, parts = self._flattener.split(strays)
        self._note_late(parts, found)
        for key, value in parts.items():
            held = record.get(key) or []
            record[key] = (
                [*held, *value]
                if isinstance(value, list) and isinstance(held, list)
                else held or value
            )
        return Row(row.line, record)

    def _note_late(self, parts: JsonObject, cells: dict[str, str]) -> None:
        self._flattener.note(parts, cells)
        if len(self._late) < _MOST_NAMED:
            self._late |= {key[:40]: None for key, cell in cells.items() if cell}

    def _with_lists(self, row: Cells | BadRow, headers: list[str]) -> Cells | BadRow:
        if isinstance(row, BadRow) or not any(cell.startswith(("[", "{")) for cell in row[1]):
            return row
        cells = ObjectCells(row[1])
        cells.parts = row[1].parts if isinstance(row[1], ObjectCells) else {}
        for at, (header, cell) in enumerate(zip(headers, row[1], strict=False)):
            if (value := written_in(cell)) is not None:
                is_taken = self._flattener.take_list(header, value, cells.parts)
                cells[at] = "" if is_taken else as_text(value)
        return row[0], cells


def _objects_in(rows: list[Row | BadRow]) -> Iterator[JsonObject]:
    return (row.data for row in rows if isinstance(row, Row) and isinstance(row.data, dict))
