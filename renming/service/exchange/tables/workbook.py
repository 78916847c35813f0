"""What the readers of every kind of workbook share."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time

from renming.message import Message
from renming.service.errors import UnreadableFileError
from renming.service.exchange.tables.header_row import Cells

Sheets = dict[str, Iterator[Cells]]  # by name, hidden ones last; each has its rows that hold text


def damaged(detail: object) -> UnreadableFileError:
    return UnreadableFileError(
        Message("The workbook is damaged or cut short: {detail}.", detail=str(detail))
    )


def locked() -> UnreadableFileError:
    return UnreadableFileError(Message("The workbook has a password. Save it without one."))


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except UnreadableFileError:
        raise
    except Exception as error:  # openpyxl and zipfile let through whatever their parsers raise
        raise damaged(error) from error


def cell_text(value: object) -> str:
    if isinstance(value, str) and "_x" in value:
        from openpyxl.utils.escape import unescape  # slow to import, and seldom needed

        return unescape(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)
