"""Dates that a source gives in a calendar of its own, as a record's EDTF."""

from datetime import date

from renming.indexer import edtf
from renming.indexer.dates.calendars import day_number, western_day

_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097  # after which the Gregorian calendar repeats
_JULIAN_CYCLE_DAYS = 4 * 365 + 1


def from_gregorian(year: int, month: int, day: int) -> str:
    """Before 1582-10-15 that is the Julian date. Raises ValueError if there is no such day."""
    cycles, years = divmod(year - 2000, _CYCLE_YEARS)
    days = (date(2000 + years, month, day) - date(2000, 1, 1)).days + cycles * _CYCLE_DAYS
    return edtf.normalise(western_day(day_number(2000, 1, 1) + days))


def from_julian(year: int, month: int, day: int) -> str:
    """From 1582-10-15 that is the Gregorian date. Raises ValueError if there is no such day."""
    # The Julian calendar repeats every four years, and `day_number` counts in it before 1582.
    cycles, years = divmod(year, 4)
    edtf.years(f"{years:04}-{month:02}-{day:02}")  # only to refuse a day that does not exist
    return edtf.normalise(western_day(day_number(years, month, day) + cycles * _JULIAN_CYCLE_DAYS))


def between(earliest: str, latest: str) -> str:
    """The interval. Either end may be unknown."""
    return earliest if earliest == latest else f"{earliest or '..'}/{latest or '..'}"


def tenure(first: str, last: str) -> str:
    """Such as 1071-1074, from two dates."""
    years = [edtf.as_counted(p[0]) if (p := edtf.parts(each)) else "" for each in (first, last)]
    return f"{years[0] or '?'}-{years[1]}" if years[1] not in ("", years[0]) else years[0]
