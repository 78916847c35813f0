"""Births and deaths, as spreadsheets leave them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, timedelta

from renming.indexer import edtf
from renming.indexer.characters import remembered
from renming.indexer.dates import convert, western
from renming.indexer.lifespan import LONGEST_LIFE
from renming.message import Message
from renming.service.exchange.tables.cells import plain_number

Note = Callable[[Message], None]

_LAST_YEAR = 2100
_LONGEST_DATE = 40
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
DAY_ZERO = date(1899, 12, 30)  # of Excel's serial days
_DAY_NUMBER = re.compile("[1-4][0-9]{4}")
_MANY = 50
_AS_EXCEL = re.compile(r"\d+[-/ ]|[A-Za-z]")  # 1905.2.13 and 1905年2月13日 were typed
_UNKNOWN = re.compile(r"0+(?:-0+)*|-1|-?9999(?:-99-99)?|[xXuU?]{4}(?:-[xXuU?]{2})*")
_DASH = re.compile(r"\s*(?:[-‐-―－~～〜]+|至|到| to )\s*")


@remembered
def tidy(cell: str) -> str:
    """As EDTF, if it is plainly a Western date."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("+")
    return western.as_edtf(plain_number(text))


def is_unknown(cell: str) -> bool:
    """As databases write it: 0, -1, -9999, XXXX."""
    return bool(_UNKNOWN.fullmatch(plain_number(cell)))


def year_in(cell: str) -> int | None:
    """Of a date in either calendar."""
    if is_unknown(cell) or len(cell) > _LONGEST_DATE:
        return None
    year = _year(tidy(cell))
    if year is None and not cell.isascii():
        year = next((each.years.closed.first for each in convert(cell).candidates), None)
    return year if year is not None and year <= _LAST_YEAR else None


def ends_of(cell: str) -> tuple[str, str] | None:
    """The birth and the death in 1811-1872, 1811-72, ?—1872 or 551-479 BC."""
    text = cell.strip("()（）[] ")
    if len(text) > 2 * _LONGEST_DATE or (_year(tidy(text)) is not None and "/" not in text):
        return None
    for dash in _DASH.finditer(text):
        born, died = (
            e.strip("?？ ") if len(e) < 3 else e for e in (text[: dash.start()], text[dash.end() :])
        )
        if born.isdecimal() and died.isdecimal() and len(died) == 2 < len(born):
            died = born[:-2] + died
        first, last = (year_in(each) if each else None for each in (born, died))
        if born.isdecimal() and last is not None and last <= 0:
            born, first = f"前{born}", 1 - int(born)
        elif (
            first is not None
            and first <= 0
            and died.isdecimal()
            and int(died) - first > LONGEST_LIFE
        ):
            died, last = f"前{died}", 1 - int(died)
        is_read = (bool(born), bool(died)) == (first is not None, last is not None)
        if is_read and (born or died) and (first is None or last is None or first <= last):
            return born, died
    return None


def followed_by(date: str, number: str) -> str | None:
    """The date with its month or its day added, if that makes a date. It may lack its year."""
    longer = (
        f"{edtf.NO_YEAR if not date or is_unknown(date) else tidy(date)}-{plain_number(number):0>2}"
    )
    return longer if _year(longer) is not None else None


def _serial(text: str) -> int | None:
    """The year behind a day of 1900 to 1905: Excel shows 1811 as its 1,811th day."""
    if not (_ISO.fullmatch(text) and text.startswith("190")):
        return None
    try:
        days = (date.fromisoformat(text) - DAY_ZERO).days
    except ValueError:
        return None
    return days if 60 < days <= _LAST_YEAR else None


def _year(text: str) -> int | None:
    try:
        return edtf.years(text).closed.first
    except ValueError:
        return None


class Years:
    """Reads the dates of a table, in the light of a sample of them."""

    def __init__(self, sample: Iterable[str]) -> None:
        cells = list(sample)
        slashed = [found for cell in cells if (found := western.YEAR_LAST.match(cell))]
        # Where a number passes 12 is where the days are, if the whole sample agrees.
        places = {at for found in slashed for at in (1, 2) if int(found[at]) > 12}
        self._day_at = places.pop() if len(places) == 1 else None
        days = [text for text in map(tidy, cells) if _ISO.fullmatch(text)]
        true_days = [text for text in days if not _serial(text)]
        # Among many plain years, five digits are a slip of the finger.
        self._has_only_years = len(cells) >= _MANY and all(
            len(cell) <= 4 or cell[0] == "-" for cell in cells
        )
        self._are_small = all(len(cell) < 3 for cell in cells)
        self._has_days = any(not text.endswith("-01-01") for text in true_days)

    def read(self, end: str, cell: str, other: str, note: Note) -> dict[str, str]:
        """`end` is birth or death, and `other` the cell for the opposite one."""
        if cell.isdecimal() and 2 < len(cell) < 5 and cell.isascii() and not is_unknown(cell):
            return {"western": cell}
        if is_unknown(cell):
            return {}
        text = tidy(cell)
        if self._day_at and (found := western.YEAR_LAST.fullmatch(text)):
            text = f"{found[3]}-{found[3 - self._day_at]:0>2}-{found[self._day_at]:0>2}"
        if _DAY_NUMBER.fullmatch(text) and not self._has_only_years:
            day = (DAY_ZERO + timedelta(int(text))).isoformat()
            note(Message("“{cell}” was read as Excel’s number for {day}.", cell=cell, day=day))
            return {"western": day}
        if not self._has_days and _ISO.fullmatch(text) and text.endswith("-01-01"):
            year = text[:4]
        elif (
            _AS_EXCEL.match(cell)
            and (serial := _serial(text))
            and self._is_year(end, serial, int(text[:4]), tidy(other))
        ):
            year = str(serial)
        elif (found := western.YEAR_LAST.fullmatch(text)) and _year(found[3]):
            note(
                Message(
                    "“{cell}” may have the day or the month first: only its year is kept. "
                    "Write it like 1811-11-26.",
                    cell=cell,
                )
            )
            return {"western": found[3]}
        elif _year(text) is not None:
            if self._are_small and text.isdecimal():
                note(
                    Message(
                        "“{cell}” was read as a Western year. If it is a reign’s, name the era.",
                        cell=cell,
                    )
                )
            return {"western": text}
        else:
            if text.isascii():
                note(
                    Message(
                        "“{cell}” is not a date like 1811-11-26; it is kept as text.", cell=cell
                    )
                )
            return {"chinese": cell}
        note(
            Message(
                "“{cell}” was read as the year {year}, formatted as a date.", cell=cell, year=year
            )
        )
        return {"western": year}

    def _is_year(self, end: str, serial: int, shown: int, other: str) -> bool:
        if not _serial(other) and (known := _year(other)) is not None:
            sign = 1 if end == "birth" else -1
            fits = [0 <= sign * (known - year) <= LONGEST_LIFE for year in (serial, shown)]
            if fits[0] != fits[1]:
                return fits[0]
        return not self._has_days
