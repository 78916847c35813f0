"""Western dates, in the part of EDTF (ISO 8601-2) that lives need."""

import calendar
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from renming.message import Message

_DATE = re.compile(
    r"(?P<sign>-?)(?P<year>XXXX(?=-[0-9]{2})|[0-9]{2}XX|[0-9]{3}X|[0-9]{1,4})"
    r"(?:-(?P<month>[0-9]{2}|XX)(?:-(?P<day>[0-9]{2}|XX))?)?[~?%]?"
)
_SEASONS = range(21, 25)
_FIRST_GREGORIAN_YEAR = 1583
_OPEN = ("", "..")
_OPEN_START = re.compile(r"^(\.\.)?/|[\[,] ?\.\.")
_OPEN_END = re.compile(r"/(\.\.)?$|\.\.[\],]")
EARLIEST, LATEST = -9999, 9999  # stand for an open end, as in ../1750
NO_YEAR = "XXXX"
FIRST_GREGORIAN_DAY = "1582-10-15"  # an earlier date is Julian


class Years(NamedTuple):
    """The first and last year that a date can fall in."""

    first: int
    last: int

    @property
    def is_open(self) -> bool:
        return self.first <= EARLIEST or self.last >= LATEST

    @property
    def closed(self) -> "Years":
        """The years that are named: an open end is replaced by the other end."""
        first, last = self
        return Years(last if first <= EARLIEST else first, first if last >= LATEST else last)

    @classmethod
    def covering(cls, spans: Sequence["Years"]) -> "Years":
        return cls(min(span.first for span in spans), max(span.last for span in spans))

    def gap(self, other: "Years") -> int:
        """The years between the two: 0 if they share just one, and less if they share more."""
        return max(self.first, other.first) - min(self.last, other.last)


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Give years their four digits: `955` is `0955`. Raises ValueError if it is no date."""
    years(text)
    return _DATE.sub(lambda date: date[0].replace(date["year"], date["year"].zfill(4), 1), text)


@lru_cache(maxsize=4096)
def years(text: str) -> Years:
    """Read a date, an interval (`1811/1813`, `../1750`) or a choice (`[1662,1722]`, `[1811..]`)."""
    if has_no_year(text) and _DATE.fullmatch(text):
        _single(text)
        return Years(EARLIEST, LATEST)
    is_choice = text.startswith("[") and text.endswith("]")
    ends = re.split(r", ?|\.\.", text[1:-1]) if is_choice else text.split("/", 1)
    if NO_YEAR in text or text.count("/") > 1:
        raise _no_date(text)
    spans = [_single(date) for date in [end for end in ends if end not in _OPEN] or [text]]
    if "/" in text and spans[0].first > spans[-1].last:
        raise ValueError(Message("{text} ends before it begins.", text=text))
    return Years(
        EARLIEST if _OPEN_START.search(text) else min(span.first for span in spans),
        LATEST if _OPEN_END.search(text) else max(span.last for span in spans),
    )


def is_date(text: str) -> bool:
    """Whether `years` can read it."""
    try:
        years(text)
    except ValueError:
        return False
    return True


def has_no_year(text: str) -> bool:
    """Whether only the month and day are known, as in XXXX-03-05."""
    return text.startswith(NO_YEAR)


def parts(text: str) -> tuple[int, int | None, int | None] | None:
    """The year, month and day of a valid date, as far as they are given; None if no one year."""
    date = _DATE.fullmatch(text)
    if not date or "X" in date["year"]:
        return None
    month, day = _month_and_day(date)
    year = int(date["sign"] + date["year"])
    return (year, month, day) if month and month <= 12 else (year, None, None)


def of_year(year: int) -> str:
    return f"{year:05}" if year < 0 else f"{year:04}"


def as_counted(year: int, before_era: str = "前{}") -> str:
    """A year as historians write it. They have no year 0, so EDTF's -371 is 前372."""
    return str(year) if year > 0 else before_era.format(1 - year)


def years_as_counted(text: str, before_era: str = "前{}") -> str:
    """A date, with each year before the era as historians write it."""

    def counted(date: re.Match[str]) -> str:
        year = date["sign"] + date["year"]
        if "X" in year or int(year) > 0:
            return date[0]
        return as_counted(int(year), before_era) + date[0][len(year) :]

    return _DATE.sub(counted, text)


def _month_and_day(date: re.Match[str]) -> tuple[int | None, int | None]:
    month, day = (
        None if part in (None, "XX") else int(part) for part in date.group("month", "day")
    )
    return month, day


def _single(text: str) -> Years:
    date = _DATE.fullmatch(text)
    if not date:
        raise _no_date(text)
    ends = sorted(int(date["sign"] + date["year"].replace("X", digit)) for digit in "09")
    month, day = _month_and_day(date)
    if month is not None and not (1 <= month <= 12 or (month in _SEASONS and not date["day"])):
        raise ValueError(Message("{text} has no month {month}.", text=text, month=month))
    skipped = (*ends, month) == (1582, 1582, 10) and day in range(5, 15)  # by the Gregorian reform
    if day is not None and (skipped or not 1 <= day <= _days_in(Years(*ends), month)):
        if has_no_year(text):
            raise ValueError(Message("Month {month} has no day {day}.", month=month, day=day))
        raise ValueError(Message("{text} has no day {day}.", text=text, day=day))
    return Years(*ends)


def _no_date(text: str) -> ValueError:
    return ValueError(
        Message("“{text}” is not a date. Write it like 1811, 1811-11-26 or 1811~.", text=text)
    )


def _days_in(span: Years, month: int | None) -> int:
    if month != 2:
        return calendar.monthrange(2001, month or 1)[1]
    year = span.first
    leap = year % 4 == 0 if year < _FIRST_GREGORIAN_YEAR else calendar.isleap(year)
    return 29 if leap or span.first != span.last else 28
