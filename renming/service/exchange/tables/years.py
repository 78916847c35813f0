"""Births and deaths, as spreadsheets leave them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, timedelta

from renming.indexer import edtf
from renming.indexer.characters import remembered
from renming.message import Message
from renming.service.exchange.tables.cells import plain_number

Note = Callable[[Message], None]

_LONGEST_LIFE = 110
_LAST_YEAR = 2100
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_TIME = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_WORDS = re.compile(r"(?:(\d\d?)[ -])?([a-z]{3})[a-z]*\.?[ -](?:(\d\d?),? )?(\d{4})")
_DAY_ZERO = date(1899, 12, 30)  # of Excel's serial days
_ABOUT = re.compile(r"(?:ca?\.?|circa|about|約|约) ?(\d{3,4})年?")


@remembered
def tidy(cell: str) -> str:
    """As EDTF, if it is plainly a Western date."""
    text = _TIME.sub("", plain_number(unicodedata.normalize("NFKC", cell).replace("−", "-")))
    if found := _YEAR_FIRST.fullmatch(text):
        return f"{found[1]}-{found[2]:0>2}-{found[3]:0>2}"
    if found := _YEAR_LAST.fullmatch(text):
        month, day = sorted(map(int, found.groups()[:2]))
        if day > 12 or day == month:
            return f"{found[3]}-{month:02}-{day:02}"
    if (found := _IN_WORDS.fullmatch(text.lower())) and found[2] in _MONTHS:
        its_day = found[1] or found[3]
        return f"{found[4]}-{_MONTHS.index(found[2]) + 1:02}" + (
            f"-{its_day:0>2}" if its_day else ""
        )
    if found := _ABOUT.fullmatch(text):
        return f"{found[1]}~"
    if found := re.fullmatch(r"(\d{3,4})年|(\d)\.(\d{3})", text):
        return "".join(filter(None, found.groups()))
    return text


def _serial(text: str) -> int | None:
    """The year behind a day of 1900 to 1905: Excel shows 1811 as its 1,811th day."""
    if not (_ISO.fullmatch(text) and text.startswith("190")):
        return None
    try:
        days = (date.fromisoformat(text) - _DAY_ZERO).days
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
        slashed = [found for cell in cells if (found := _YEAR_LAST.match(cell))]
        # Where a number passes 12 is where the days are, if the whole sample agrees.
        places = {at for found in slashed for at in (1, 2) if int(found[at]) > 12}
        self._day_at = places.pop() if len(places) == 1 else None
        days = [text for text in map(tidy, cells) if _ISO.fullmatch(text)]
        true_days = [text for text in days if not _serial(text)]
        self._has_days = any(not text.endswith("-01-01") for text in true_days)

    def read(self, end: str, cell: str, other: str, note: Note) -> dict[str, str]:
        """`end` is birth or death, and `other` the cell for the opposite one."""
        text = tidy(cell)
        if text == "0":  # how databases write an unknown year
            return {}
        if self._day_at and (found := _YEAR_LAST.fullmatch(text)):
            text = f"{found[3]}-{found[3 - self._day_at]:0>2}-{found[self._day_at]:0>2}"
        if re.fullmatch("[1-4][0-9]{4}", text):
            day = (_DAY_ZERO + timedelta(int(text))).isoformat()
            note(Message("“{cell}” was read as Excel’s number for {day}.", cell=cell, day=day))
            return {"western": day}
        if not self._has_days and _ISO.fullmatch(text) and text.endswith("-01-01"):
            year = text[:4]
        elif (serial := _serial(text)) and self._is_year(end, serial, int(text[:4]), tidy(other)):
            year = str(serial)
        elif (found := _YEAR_LAST.fullmatch(text)) and _year(found[3]):
            note(
                Message(
                    "“{cell}” may have the day or the month first: only its year is kept. "
                    "Write it like 1811-11-26.",
                    cell=cell,
                )
            )
            return {"western": found[3]}
        elif _year(text) is not None:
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
            fits = [0 <= sign * (known - year) <= _LONGEST_LIFE for year in (serial, shown)]
            if fits[0] != fits[1]:
                return fits[0]
        return not self._has_days
