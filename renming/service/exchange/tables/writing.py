"""Writes people as a table: readable columns, then a copy of the whole record as JSON."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, tzinfo
from itertools import chain
from typing import IO

import orjson
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from renming.message import Message
from renming.service.errors import ConflictError
from renming.service.exchange.tables import housekeeping
from renming.service.exchange.tables.cells import guarded
from renming.service.exchange.tables.export_columns import VIEWS, shown
from renming.service.exchange.tables.fields import EXPORTED
from renming.service.records.person import Record
from renming.service.records.rules import SYSTEM_KEYS
from renming.service.records.schema import UNWRITABLE

MOST_ROWS = 1_048_576  # of a sheet
FENCE = "~"  # around each piece of the copy, so that none is trimmed or taken for a formula
_PIECE = 16_000  # characters: they fit a cell even if each takes two UTF-16 units
_COPY_HEADERS = EXPORTED["copy"].headers.split("|")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A
_LONGEST_CELL = 32_767

Value = str | float  # a number is written as one


def write_csv(records: Iterable[Record], file: IO[bytes], zone: tzinfo = UTC) -> None:
    rows_to_csv(_rows(records, zone), file)


def write_xlsx(records: Iterable[Record], file: IO[bytes], zone: tzinfo = UTC) -> None:
    rows_to_xlsx(_rows(records, zone), file, frozen="C2")


def rows_to_csv(rows: Iterable[Sequence[Value]], file: IO[bytes]) -> None:
    file.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(file, "replace"))
    writer.writerows((guarded(e) if isinstance(e, str) else e for e in row) for row in rows)


def rows_to_xlsx(rows: Iterable[Sequence[Value]], file: IO[bytes], frozen: str = "A2") -> None:
    """The first row has the headers."""
    book = Workbook(write_only=True)
    sheet = book.create_sheet("人名 People")
    sheet.freeze_panes = frozen

    def cell_of(value: Value, is_header: bool) -> Cell | None:
        if not isinstance(value, str):
            return WriteOnlyCell(sheet, value)
        if not value:
            return None
        cell = WriteOnlyCell(sheet, _escaped(value))
        cell.data_type, cell.number_format = "s", "@"
        if is_header:
            cell.font = Font(bold=True)
        return cell

    try:
        for number, row in enumerate(rows, start=1):
            if number > MOST_ROWS:
                raise ConflictError(
                    Message("A sheet holds {most} people. Export CSV instead.", most=MOST_ROWS - 1)
                )
            if number == 1:
                for at, header in enumerate(row, start=1):
                    column = sheet.column_dimensions[get_column_letter(at)]
                    column.width, column.number_format = len(str(header)) + 7, "@"
            sheet.append([cell_of(value, number == 1) for value in row])
    except BaseException:
        sheet.close()
        raise
    book.save(file)


def _escaped(text: str) -> str:
    """XML has no control characters, so Excel writes them by number."""
    if len(text) > _LONGEST_CELL:
        raise ConflictError(
            Message(
                "A cell of a sheet holds {most} characters, and “{start}…” has more. Write CSV.",
                most=_LONGEST_CELL,
                start=text[:20],
            )
        )
    return UNWRITABLE.sub(lambda c: f"_x{ord(c[0]):04X}_", _LOOKS_ESCAPED.sub("_x005F_", text))


def _rows(records: Iterable[Record], zone: tzinfo) -> Iterator[list[str]]:
    rest = iter(records)
    first = next(rest, None)
    staff = first is not None and "record_number" in first
    views = [view for key, view in VIEWS.items() if staff or key != "uri"]
    numbers = housekeeping.HEADERS.values() if staff else ()
    yield ["renming id", *(view.header for view in views), *numbers, *_COPY_HEADERS]
    for record in chain([first] if first else [], rest):
        yield [
            str(record.get("id", "")),
            *(shown(view, record) for view in views),
            *(housekeeping.written(record, zone) if staff else ()),
            *_copy(record),
        ]


def _copy(record: Record) -> list[str]:
    """The record as JSON, cut into cells. A very long one runs on past the headed columns."""
    text = orjson.dumps({k: v for k, v in record.items() if k not in SYSTEM_KEYS}).decode()
    pieces = [FENCE + text[at : at + _PIECE] + FENCE for at in range(0, len(text), _PIECE)]
    return pieces + [""] * (len(_COPY_HEADERS) - len(pieces))
