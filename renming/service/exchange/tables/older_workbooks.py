"""The sheets of an .xls or OpenDocument workbook. Unlike an xlsx sheet, each is read whole."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.tables.workbook import cell_text, damaged

LARGEST = 64 * 2**20


@contextmanager
def open_sheets(stream: IO[bytes]) -> Iterator[dict[str, Iterator[tuple[int, list[str]]]]]:
    """The sheets by name, hidden ones last."""
    with _reporting_damage():
        book = CalamineWorkbook.from_filelike(stream)
    with book:
        sheets = sorted(book.sheets_metadata, key=lambda e: e.visible != SheetVisibleEnum.Visible)
        yield {each.name: _rows(book, each.name) for each in sheets}


def _rows(book: CalamineWorkbook, name: str) -> Iterator[tuple[int, list[str]]]:
    with _reporting_damage():
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    for number, values in enumerate(rows, start=1):
        yield number, list(map(cell_text, values))


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        said = Message("The workbook has a password. Save it without one.")
        raise UnreadableFileError(said) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust is no Exception
        raise damaged(error) from error
