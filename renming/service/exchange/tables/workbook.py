"""The sheets of an xlsx workbook, as numbered rows of text."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time
from typing import IO, Any

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.tables.unpacking import too_large

LARGEST_HELD = 2**28  # bytes of shared strings and styles, which are read into memory
_LAST_ROW = 1_048_576
# Empty cells allowed: this many, plus this many for each full cell, which suits a sparse table.
MOST_EMPTY_CELLS, _EMPTY_FOR_EACH_FULL = 2_000_000, 50
# Tags allowed: this many, plus this many a compressed byte. Real XML compresses to about a byte a
# tag, and only mere repetition does far better.
_FREE_TAGS, _TAGS_A_PACKED_BYTE = 500_000, 10
_MOST_TAGS_A_ROW = 1_000_000  # openpyxl holds a whole row in memory
_CHUNK = 2**20

# openpyxl warns of styles and extensions that saving would lose, but nothing is saved here.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


@contextmanager
def open_sheets(stream: IO[bytes]) -> Iterator[dict[str, Iterator[tuple[int, list[str]]]]]:
    """The sheets by name, hidden ones last."""
    with _reporting_damage():
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        yield {sheet.title: _rows(sheet) for sheet in sheets}


def zipped_format(stream: IO[bytes], largest: int) -> str:
    """xlsx or ods, once it is known that the workbook is safe to open."""
    with _reporting_damage(), zipfile.ZipFile(stream) as archive:
        _check_parts(archive, largest)
        return "ods" if "content.xml" in archive.namelist() else "xlsx"


def damaged(error: BaseException) -> UnreadableFileError:
    return UnreadableFileError(
        Message("The workbook is damaged or cut short: {detail}.", detail=str(error))
    )


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    with _reporting_damage():
        sheet.reset_dimensions()  # some programs state them wrongly
        empty = full = 0
        for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            if number > _LAST_ROW:
                raise ValueError("more rows than a sheet can have")
            blanks = values.count(None)
            empty, full = empty + blanks, full + len(values) - blanks
            if empty > MOST_EMPTY_CELLS + _EMPTY_FOR_EACH_FULL * full:
                raise _too_empty(sheet.title)
            yield number, list(map(cell_text, values)) if blanks < len(values) else []


def _check_parts(archive: zipfile.ZipFile, largest: int) -> None:
    # The stated sizes can be trusted: zipfile reads no further.
    sizes = {part.filename: part.file_size for part in archive.infolist()}
    is_xlsx = any(name.startswith("xl/workbook") and name.endswith(".xml") for name in sizes)
    if not (is_xlsx or "content.xml" in sizes):
        raise UnreadableFileError(
            Message("This zip file is not a workbook. Unpack it, or save it as xlsx or CSV.")
        )
    if sum(sizes.values()) > largest:
        raise too_large(largest)
    held = (n for name, n in sizes.items() if name.endswith(".xml") and "worksheets/" not in name)
    if sum(held) > LARGEST_HELD:
        raise UnreadableFileError(Message("The workbook holds too much text. Save it as CSV."))
    for part in archive.infolist():
        _check_tags(archive, part)


def _check_tags(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Refuses a part with too many XML tags.

    They are counted without parsing, which would cost some hundred bytes of memory for each.
    """
    left, in_row = _FREE_TAGS + _TAGS_A_PACKED_BYTE * part.compress_size, 0
    with archive.open(part) as content:
        while chunk := content.read(_CHUNK):
            tags = chunk.count(b"<")
            left -= tags
            in_row = 0 if b"row>" in chunk else in_row + tags
            if left < 0 or (in_row > _MOST_TAGS_A_ROW and "worksheets/" in part.filename):
                raise _too_empty(part.filename)


def _too_empty(place: str) -> UnreadableFileError:
    return UnreadableFileError(
        Message(
            "The workbook has too many empty cells or repeated parts, in “{place}”. Delete the "
            "unused rows and columns, or save it as CSV.",
            place=place,
        )
    )


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except UnreadableFileError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise damaged(error) from error


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return unescape(value) if "_x" in value else value
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)
