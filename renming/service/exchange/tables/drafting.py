"""Makes of each row of a table an edit, or the draft of a new record."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, zip_longest

from renming.indexer.characters import fold
from renming.message import Message
from renming.record import JsonObject
from renming.service.exchange.rows import (
    BadRow,
    Edit,
    Notice,
    ReadOptions,
    Row,
)
from renming.service.exchange.tables import cell_kinds, cells, housekeeping
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.drafts import Drafts, add
from renming.service.exchange.tables.export_columns import VIEWS
from renming.service.exchange.tables.exported_rows import BadCopyError, copy_in, with_edits
from renming.service.exchange.tables.fields import EXPORTED
from renming.service.exchange.tables.grouping import Keyed
from renming.service.exchange.tables.headers import ALIASES, SEVERAL
from renming.service.exchange.tables.judging.findings import letter
from renming.service.exchange.tables.mappings import map_options
from renming.service.exchange.tables.objects import ObjectCells
from renming.service.exchange.tables.several_people import SHARED, people_in
from renming.service.exchange.tables.sifting import Sifted, TidyRow
from renming.service.records.credits import CREDITS_KEY
from renming.service.records.rules import notes_of

_LONGEST_UNTESTED = 12  # characters of a name


class Drafter:
    def __init__(self, columns: Columns, options: ReadOptions, tests_names: bool) -> None:
        self._columns, self._options, self._tests_names = columns, options, tests_names
        self._drafts = Drafts(
            columns.keys, columns.headers, columns.habits(options.in_republic_years)
        )
        self._is_export = "copy" in columns.keys
        self._housekeeping = {at: key for at, key in enumerate(columns.keys) if key in EXPORTED}
        heading = columns.heading
        said = heading.qualifiers if heading and self._tests_names else (ALIASES,)
        self.parts_rows, self._takes_aliases = SEVERAL in said, ALIASES in said
        self._people = 0  # who are numbered in order, if a row may be several
        self._last_person, self._last_id = ("", ""), ""

    @property
    def goes_by_person_id(self) -> bool:
        """Whether `Columns.person_id` tells whose a row is, before it is drafted."""
        return not (
            self.parts_rows or self._options.keep_numbers or self._columns.has_continuations
        )

    def read(self, rows: Iterable[Sifted]) -> Iterator[Keyed]:
        for row in rows:
            yield from self._row(*row) if isinstance(row, TidyRow) else (row,)

    def _row(
        self, line: int, row: list[str], written: list[str], notes: list[Message]
    ) -> Iterator[Keyed]:
        names = [] if self._takes_aliases else people_in(self._columns.name_in(row))
        if names and not self.parts_rows:
            yield BadRow(line, self._holds_several(row))
            return
        for name in names or [""]:
            self._people += 1
            number = self._people if self.parts_rows else line
            try:
                read = self._shared(number, row, name, notes) if name else None
                read = read or self._read(number, row, written, notes)
            except BadCopyError as error:
                read = BadRow(number, error.args[0])
            yield from (Notice(note, number) for note in notes)
            yield read
            notes = []

    def _holds_several(self, row: list[str]) -> Message:
        column = self._columns.explained[self._columns.name_at]
        return Message(
            "“{cell}” may be several people. Give each a row, or add {several}; for one person’s "
            "names, add {aliases}.",
            cell=self._columns.name_in(row),
            several=map_options({column.name: f"{column.field}:{SEVERAL}"}),
            aliases=map_options({column.name: f"{column.field}:{ALIASES}"}),
        )

    def _shared(self, number: int, row: list[str], name: str, notes: list[Message]) -> Keyed:
        """One of the people in a row."""
        row = [name if at == self._columns.name_at else cell for at, cell in enumerate(row)]
        noted = [at for at, key in enumerate(self._columns.keys) if key not in SHARED]
        record = self._drafts.of(self._columns.filled(row), notes.append, noted)
        return self._columns.person_id(row) if self._columns.joining.by_name else "", Row(
            number, record
        )

    def _read(self, line: int, row: list[str], written: list[str], notes: list[Message]) -> Keyed:
        own = {key: row[at] for at, key in self._housekeeping.items() if at < len(row)}
        number = cells.plain_number(own["serial"]) if "serial" in own else ""
        serial = int(number) if number and re.fullmatch("[0-9]{1,16}", number) else None
        if self._options.update and number:
            if serial is None:
                return BadRow(line, Message("“{cell}” is not a serial.", cell=number[:40]))
            return Edit(line, serial, self._editing(row, notes), self._copy(row))
        record = self._record(row, notes)
        name = record.get("name", "")
        if self._tests_names and len(name) > _LONGEST_UNTESTED and cell_kinds.is_prose(name[:300]):
            return BadRow(line, Message("“{cell}” is a sentence, and no name.", cell=name[:40]))
        if isinstance(written, ObjectCells):
            _fill_in(record, written.parts)
        if self._options.keep_numbers:
            record |= housekeeping.read({k: v for k, v in own.items() if not cells.is_nothing(v)})
        if serial is not None:
            record["id"] = serial
        if own.get("credit"):
            record[CREDITS_KEY] = own["credit"]
        who = self._numbered(record) if self._options.keep_numbers else self._columns.person_id(row)
        if self._columns.has_continuations:
            is_more = self._columns.continues(row) and self._last_id
            who = self._last_id = self._last_id if is_more else who or f"#{line}"
        return who, Row(line, record)

    def _numbered(self, record: JsonObject) -> str:
        """Rows with one number are one person if they have one name, or each a typed name."""
        number = str(record.get("id") or record.get("record_number", ""))
        name = fold("".join(record.get(part, "") for part in ("name", "surname", "forename")))
        if name or number != self._last_person[0]:
            self._last_person = (number, "" if "name_type" in self._columns.keys else name)
        return "/".join(self._last_person) if number else ""

    def _record(self, row: list[str], notes: list[Message]) -> JsonObject:
        if (copy := self._copy(row)) is not None:
            return self._editing(row, notes)(copy)
        keys, filled = self._columns.keys, self._columns.filled(row)
        if self._is_export or self._options.keep_numbers:
            filled = {at: cell for at, cell in filled.items() if at not in self._housekeeping}
        elif self._housekeeping:
            filled = {
                at: cell for at, cell in filled.items() if keys[at] not in ("serial", "credit")
            }
        record = self._drafts.of(filled, notes.append)
        for at, cell in enumerate(row[len(keys) :], len(keys)):
            add(record, "notes", notes_of(letter(at), cell, self._options.public_notes))
        return record

    def _copy(self, row: list[str]) -> JsonObject | None:
        if not self._is_export:
            return None
        keys = self._columns.keys
        ours = ("copy", None if keys[-1] == "copy" else "copy")  # a long one runs on
        pieces = [cell for key, cell in zip_longest(keys, row) if cell and key in ours]
        return copy_in(pieces) if pieces else None

    def _editing(self, row: list[str], notes: list[Message]) -> Callable[[JsonObject], JsonObject]:
        """What makes the row's edits in the record that was exported."""
        readable: dict[str, str] = {}
        added = {}  # columns put in since the export
        keys = self._columns.keys
        for at, (key, cell) in enumerate(zip(keys, chain(row, [""] * len(keys)), strict=False)):
            if key in VIEWS and key not in readable:
                readable[key] = cell
            elif cell and key not in ("", *EXPORTED):
                added[at] = cell
        more = self._drafts.of(added, notes.append) if added else {}
        return lambda record: _fill_in(with_edits(record, readable), more)


def _fill_in(record: JsonObject, more: JsonObject) -> JsonObject:
    for key, value in more.items():
        if isinstance(value, list):
            add(record, key, value)
        else:
            record.setdefault(key, value)
    return record
