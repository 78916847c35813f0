"""Turns the rows of a table into people."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, zip_longest

from renming.message import Message
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import BadRow, Notice, Read, ReadOptions, Row, Skipped
from renming.service.exchange.tables import cells, grouping
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.drafts import Drafts, add
from renming.service.exchange.tables.export_columns import VIEWS
from renming.service.exchange.tables.exported_rows import BadCopyError, restore
from renming.service.exchange.tables.grouping import Keyed
from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.headers import NAMING, Meanings
from renming.service.exchange.tables.judging.findings import letter
from renming.service.exchange.tables.objects import ObjectCells
from renming.service.exchange.tables.sources import SAMPLE, Table
from renming.service.records.person import Record
from renming.service.records.rules import notes_of
from renming.service.records.schema import UNWRITABLE

_TOTAL = re.compile(
    r"(?:[合總总小共]\s*[計计]|[總总][數数和]|(?:grand |sub)?totals?|sum|共(?=\s*\d))"
    r"[\s:：\d]*[人名]?",
    re.IGNORECASE,
)
_SUBTITLE = re.compile(r"【[^】]*】|(?:以上|共)\w{1,8}[人名]|[註注說说]明?[:：].*")
_ONLY_EXPORTED = ("copy", "serial", "record_number")
_SEPARATED = ("csv", "tsv")


def read_table(table: Table, meanings: Meanings, options: ReadOptions) -> Iterator[Read]:
    opening = list(islice(table.rows, SAMPLE))
    sample = [row[1] for row in opening if not isinstance(row, BadRow)]
    # In a separated file a cell too many is a sign of damage, but a sheet's headers may just end.
    is_ragged = table.layout.format not in _SEPARATED or not any(table.headers)
    width = max(map(len, sample), default=0) if is_ragged and table.headers else 0
    headers = table.headers + [""] * (width - len(table.headers))
    is_export = "copy" in map(meanings.field, table.headers[-1:])
    columns = Columns(
        table.headers if is_export else headers, sample, meanings, options.public_notes
    )
    pairs = tuple((each.header, each.field) for each in columns.explained)
    yield replace(table.layout, columns=pairs, explained=columns.explained)
    if not headers:
        yield from table.notices
        if not opening:
            yield Notice(Message("The file is empty."))
        yield from (row for row in opening if isinstance(row, BadRow))
        return
    meanings.check(columns.headers, map(letter, range(len(headers))))
    _check(columns, table)
    yield from table.notices
    yield from columns.notices()
    rows = islice(chain(opening, table.rows), options.most_rows)
    drafted = _Drafter(columns, is_ragged, options).read(rows)
    if not columns.is_id_sure and columns.id_at is not None:
        yield from grouping.numbered(drafted, columns.own_scheme, columns.headers[columns.id_at])
    elif columns.id_at is not None or columns.repeats_a_person():
        yield from grouping.joined(drafted)
    else:
        yield from grouping.unjoined(drafted)


def _check(columns: Columns, table: Table) -> None:
    if columns.doubts:
        raise UnreadableFileError(columns.doubts[0])
    if any(key in NAMING for key in columns.keys):
        return
    if bad := [each for each in table.notices if each.line]:  # it may have been the headers
        raise UnreadableFileError(
            Message("Row {line}: {cause}", line=bad[0].line, cause=bad[0].text)
        )
    raise UnreadableFileError(
        Message(
            "No column seems to hold names, and no header says so, such as 姓名 or name. "
            "Row {line} has: {headers}. Map one of them to name; if they look garbled, "
            "set --encoding.",
            line=table.line,
            headers=", ".join(header[:40] for header in columns.headers[:30]),
        )
    )


class _Drafter:
    def __init__(self, columns: Columns, is_ragged: bool, options: ReadOptions) -> None:
        self._columns, self._is_ragged, self._options = columns, is_ragged, options
        self._drafts = Drafts(columns.keys, columns.headers, columns.habits())
        self._is_export = "copy" in columns.keys
        self._serial_at = columns.keys.index("serial") if "serial" in columns.keys else None
        self._name_at = next(at for at, key in enumerate(columns.keys) if key in NAMING)
        self._above: list[str] = []

    def read(self, rows: Iterable[Cells | BadRow]) -> Iterator[Keyed]:
        for row in rows:
            if isinstance(row, BadRow):
                yield row
            elif self._is_total(row[1]):
                yield Skipped("totals row")
            elif len(row[1]) == 1 < len(self._columns.keys) and _is_a_subtitle(row[1][0]):
                yield Skipped("subtitle")
            else:
                yield from self._row(*row)

    def _is_total(self, row: list[str]) -> bool:
        """The word stands where the name would, or before it."""
        name = row[self._name_at] if self._name_at < len(row) else ""
        first = name if name and not name.isdecimal() else next(filter(None, row), "")
        return not self._is_export and bool(_TOTAL.fullmatch(first))

    def _row(self, line: int, written: list[str]) -> Iterator[Keyed]:
        keys, notes = self._columns.keys, list[Message]()
        is_too_long = len(written) > len(keys) and not self._is_ragged and keys[-1] != "copy"
        if is_too_long and (self._options.strict or not self._columns.ends_in_place(written)):
            cause = Message(
                "{cells} cells under {headers} headers; is a separator unquoted?",
                cells=len(written),
                headers=len(keys),
            )
            yield BadRow(line, cause)
            return
        try:
            row = written if self._is_export else self._tidied(written, notes)
            record = self._record(row, notes)
        except BadCopyError as error:
            yield BadRow(line, error.args[0])
            return
        if isinstance(written, ObjectCells):
            _fill_in(record, written.parts)
        if self._serial_at is not None:
            serial = cells.plain_number("".join(row[self._serial_at : self._serial_at + 1]))
            record |= {"id": int(serial)} if re.fullmatch("[0-9]{1,16}", serial) else {}
        for note in notes:
            yield Notice(note, line)
        yield self._columns.person_id(row), Row(line, record)

    def _tidied(self, row: list[str], notes: list[Message]) -> list[str]:
        if not cells.DITTO.isdisjoint(row):
            pairs = zip(row, chain(self._above, [""] * len(row)), strict=False)
            row = [above if cell in cells.DITTO else cell for cell, above in pairs]
        if not self._options.strict and (found := UNWRITABLE.search("".join(row))):
            point = format(ord(found[0]), "04X")
            notes.append(Message("A control character (U+{point}) was left out.", point=point))
            row = [UNWRITABLE.sub(_in_place_of, cell).strip() for cell in row]
        self._above = row
        return row

    def _record(self, row: list[str], notes: list[Message]) -> Record:
        keys, filled = self._columns.keys, self._columns.filled(row)
        if self._is_export:
            ours = ("copy", None if keys[-1] == "copy" else "copy")  # a long one runs on
            if copy := [cell for key, cell in zip_longest(keys, row) if cell and key in ours]:
                return self._exported(copy, row, notes)
            filled = {at: cell for at, cell in filled.items() if keys[at] not in _ONLY_EXPORTED}
        elif self._serial_at is not None:
            filled = {at: cell for at, cell in filled.items() if at != self._serial_at}
        record = self._drafts.of(filled, notes.append)
        for at, cell in enumerate(row[len(keys) :], len(keys)):
            add(record, "notes", notes_of(letter(at), cell, self._options.public_notes))
        return record

    def _exported(self, copy: list[str], row: list[str], notes: list[Message]) -> Record:
        readable: dict[str, str] = {}
        added = {}  # columns put in since the export
        keys = self._columns.keys
        for at, (key, cell) in enumerate(zip(keys, chain(row, [""] * len(keys)), strict=False)):
            if key in VIEWS and key not in readable:
                readable[key] = cell
            elif cell and key not in ("", *_ONLY_EXPORTED):
                added[at] = cell
        record = restore(copy, readable)
        _fill_in(record, self._drafts.of(added, notes.append) if added else {})
        return record


def _is_a_subtitle(cell: str) -> bool:
    """Of a cell that stands alone in its row: 【唐代】, 宋代, 以上共三人."""
    tables = CodeTables.defaults()
    # With no such ending, 秦漢 or 金元 is as likely a name.
    is_worded = cell.endswith(("代", "朝", "期")) and dynasties.named(cell, tables)
    return bool(is_worded or tables.find("dynasty", cell) or _SUBTITLE.fullmatch(cell))


def _fill_in(record: Record, more: Record) -> None:
    for key, value in more.items():
        if isinstance(value, list):
            add(record, key, value)
        else:
            record.setdefault(key, value)


def _in_place_of(control: re.Match[str]) -> str:
    """Some programs break a line with a vertical tab. Half of a pair was a character once."""
    return "\n" if control[0] in "\x0b\x0c" else "□" if "\ud800" <= control[0] <= "\udfff" else ""
