"""Writes rows as an xlsx file, as they come.

openpyxl sends nothing until it has the last row. So it makes the workbook and its headers, and the
other rows are written into that sheet on the way out.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO
from xml.sax.saxutils import escape
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from renming.message import Message
from renming.service.errors import ConflictError
from renming.service.exchange.tables.cells import fits
from renming.service.exchange.tables.column_letters import column_letters
from renming.service.exchange.tables.limits import MOST_ROWS
from renming.service.records.schema import UNWRITABLE

Value = str | float  # a number is written as one

_LONGEST_CELL = 32_767  # UTF-16 units
_WIDEST_COLUMN = 255
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A
_SHEET, _END_OF_ROWS = "xl/worksheets/sheet1.xml", b"</sheetData>"


def rows_to_xlsx(
    rows: Iterable[Sequence[Value]], file: IO[bytes], frozen: str = "A2", description: str = ""
) -> None:
    """The first row has the headers. The `description` goes into the workbook's properties."""
    rest = iter(rows)
    headed, text_style = _headed_workbook(
        [str(each) for each in next(rest, ())], frozen, description
    )
    with ZipFile(headed) as source, ZipFile(file, "w", ZIP_DEFLATED) as target:
        for name in (each for each in source.namelist() if each != _SHEET):
            target.writestr(name, source.read(name))
        before, _, after = source.read(_SHEET).partition(_END_OF_ROWS)
        with target.open(_SHEET, "w") as sheet:
            sheet.write(before)
            sheet.writelines(_rows(rest, text_style))
            sheet.write(_END_OF_ROWS + after)


def _headed_workbook(headers: list[str], frozen: str, description: str) -> tuple[io.BytesIO, int]:
    """With the number of the style that keeps a cell as text."""
    # Imported here because it is slow and large, and most processes write no workbook.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    texts, file, book = list(map(_escaped, headers)), io.BytesIO(), Workbook(write_only=True)
    for text in texts:  # openpyxl would cut one that its escapes have made too long
        check_length(text)
    book.properties.description = description or None
    sheet = book.create_sheet("人名 People")
    sheet.freeze_panes = frozen
    plain, *cells = (WriteOnlyCell(sheet, each) for each in ("", *texts))
    plain.number_format = "@"
    for at, (header, cell) in enumerate(zip(headers, cells, strict=True), start=1):
        column = sheet.column_dimensions[column_letters(at)]
        column.width, column.number_format = min(len(header) + 7, _WIDEST_COLUMN), "@"
        cell.data_type, cell.number_format, cell.font = "s", "@", Font(bold=True)
    sheet.append(cells)
    style = plain.style_id
    book.save(file)
    return file, style


def _rows(rows: Iterable[Sequence[Value]], style: int) -> Iterator[bytes]:
    size = 0
    for number, row in enumerate(rows, start=2):
        cells = (
            _cell(f"{column_letters(at)}{number}", value, style)
            for at, value in enumerate(row, start=1)
            if value != ""
        )
        written = f'<row r="{number}">{"".join(cells)}</row>'.encode()
        size += len(written)
        if number > MOST_ROWS or size > ZIP64_LIMIT - 2**20:
            raise ConflictError(
                Message("A sheet holds {most} people. Export CSV instead.", most=number - 2)
            )
        yield written


def _cell(place: str, value: Value, style: int) -> str:
    if not isinstance(value, str):
        return f'<c r="{place}"><v>{value}</v></c>'
    text = escape(_escaped(value), {"\r": "&#13;"})
    return (
        f'<c r="{place}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    )


def _escaped(text: str) -> str:
    """XML has no control characters, so Excel writes them by number."""
    check_length(text)
    return UNWRITABLE.sub(lambda c: f"_x{ord(c[0]):04X}_", _LOOKS_ESCAPED.sub("_x005F_", text))


def check_length(text: str) -> None:
    """Raises ConflictError if the text is too long for a cell."""
    if not fits(text, _LONGEST_CELL):
        raise ConflictError(
            Message(
                "A cell of a sheet holds {most} characters, where a rare one such as 𠮷 counts as "
                "two, and “{start}…” has more. Write CSV.",
                most=_LONGEST_CELL,
                start=text[:20],
            )
        )
