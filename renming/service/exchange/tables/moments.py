"""When a record was made or changed, as an earlier system wrote it."""

import re
import unicodedata
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from renming.indexer.dates.reader import Conventions, read_date
from renming.service.exchange.tables.years import DAY_ZERO

_FIRST_YEAR = 1950  # before any such system
_COMPACT = re.compile(r"(\d{6,8})(?:(\d\d)(\d\d)(\d\d)(?:\.\d)?)?")
_EXCEL = re.compile(r"[2-6]\d{4}(?:\.\d+)?")
_CLOCK = re.compile(
    r"[ T]?([上下]午)? ?(\d\d?)[:時时](\d\d?)(?:[:分](?:(\d\d?)(?:\.\d+|秒)?)?)? ?([AP]M)?$"
)


def read_moment(typed: str, zone: ZoneInfo) -> datetime | None:
    """The moment, in `zone` unless it has its own. A year of 2 or 3 digits is the Republic's."""
    try:
        moment = _read(unicodedata.normalize("NFKC", typed).upper())
    except ValueError:
        return None
    if not _FIRST_YEAR <= moment.year < 9999:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)


def _read(text: str) -> datetime:
    if _EXCEL.fullmatch(text):
        return datetime.combine(DAY_ZERO, time()) + timedelta(seconds=round(float(text) * 86400))
    if found := _COMPACT.fullmatch(text):
        digits, *clock_parts = found.groups("00")
        return datetime.fromisoformat(f"{_day(digits)}T{':'.join(clock_parts)}")
    if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d\S*$", text):
        return datetime.fromisoformat(text)
    clock = _CLOCK.search(text)
    day = datetime.fromisoformat(_day(text[: clock.start()].strip() if clock else text))
    if not clock:
        return day
    hour, half = int(clock[2]), clock[1] or clock[5]
    hour = hour % 12 + 12 * (half in ("下午", "PM")) if half else hour
    return day.replace(hour=hour, minute=int(clock[3]), second=int(clock[4] or 0))


def _day(text: str) -> str:
    readings = read_date(text, Conventions(in_republic_years=True)).readings
    return readings[0].western if len(readings) == 1 else text
