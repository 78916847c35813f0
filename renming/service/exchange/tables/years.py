"""Births and deaths, as spreadsheets leave them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from itertools import takewhile

from renming.indexer import edtf
from renming.indexer.characters import remembered
from renming.indexer.dates import convert
from renming.indexer.lifespan import LONGEST_LIFE
from renming.message import Message
from renming.service.exchange.tables.cells import plain_number

Note = Callable[[Message], None]

_LAST_YEAR = 2100
_LONGEST_DATE = 40
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_MIDNIGHT = "T00:00:00Z"  # Wikidata's, after 1 January for a year alone
_TIME = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_WORDS = re.compile(r"(?:(\d\d?)[ -])?([a-z]{3})[a-z]*\.?[ -](?:(\d\d?),? )?(\d{4})")
_DAY_ZERO = date(1899, 12, 30)  # of Excel's serial days
_DAY_NUMBER = re.compile("[1-4][0-9]{4}")
_MANY = 50
_AS_EXCEL = re.compile(r"\d+[-/ ]|[A-Za-z]")  # 1905.2.13 and 1905年2月13日 were typed
_ABOUT = re.compile(r"(?:ca?\.?|circa|about|約|约) ?(\d{3,4})年?")
_UNKNOWN = re.compile(r"0+(?:-0+)*|-1|-?9999(?:-99-99)?|[xXuU?]{4}(?:-[xXuU?]{2})*")
# Historians have no year 0. Four digits with a leading zero are EDTF, which has one.
_BEFORE_ERA = re.compile(
    r"(?P<about>(?:ca?\.?|circa|[約约]) ?)?"
    r"(?:(?:-|[公西]?元?前|B\.?C\.?E?\.? ?)([1-9]\d{0,3})年?|([1-9]\d{0,3}) ?B\.?C\.?(?:E\.?)?)",
    re.IGNORECASE,
)
_WITH_MONTH = re.compile(
    r"(\d{3,4})(?:年(\d\d?)月(?:(\d\d?)[日號号])?|[./](\d\d?)|(?<=\d{4})-(\d))|(\d{4})(\d\d)(\d\d)"
)
_DASH = re.compile(r"\s*(?:[-‐-―－~～〜]+|至|到| to )\s*")


@remembered
def tidy(cell: str) -> str:
    """As EDTF, if it is plainly a Western date."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").removeprefix("+")
    if text.endswith(f"-01-01{_MIDNIGHT}"):
        return text.removesuffix(f"-01-01{_MIDNIGHT}")
    text = _TIME.sub("", plain_number(text))
    if found := _BEFORE_ERA.fullmatch(text):
        return edtf.of_year(1 - int(found[2] or found[3])) + "~" * bool(found["about"])
    found = re.fullmatch(r"(\d{3,4})/(\d\d?)", text)
    if found and str(int(found[1]) + 1).endswith(found[2]):  # 1036/7, a lunar year
        return f"[{found[1]:0>4},{int(found[1]) + 1:04}]"
    if found := _YEAR_FIRST.fullmatch(text) or _WITH_MONTH.fullmatch(text):
        year, *rest = filter(None, found.groups())
        return "-".join((year.zfill(4), *(e.zfill(2) for e in takewhile(int, rest))))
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
    """The date with its month or its day added, if that makes a date."""
    longer = f"{tidy(date)}-{plain_number(number):0>2}"
    return longer if _year(longer) is not None else None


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
        if self._day_at and (found := _YEAR_LAST.fullmatch(text)):
            text = f"{found[3]}-{found[3 - self._day_at]:0>2}-{found[self._day_at]:0>2}"
        if _DAY_NUMBER.fullmatch(text) and not self._has_only_years:
            day = (_DAY_ZERO + timedelta(int(text))).isoformat()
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
