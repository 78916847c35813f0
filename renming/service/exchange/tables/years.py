"""A table's cells of birth and death: what its columns show about them, and Excel's damage."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import date, timedelta

from renming.indexer import edtf
from renming.indexer.characters import remembered
from renming.indexer.dates import republic, western
from renming.indexer.dates.eras import REPUBLIC
from renming.indexer.dates.lives import read_life
from renming.indexer.dates.reader import NO_CONVENTIONS, Conventions, DateKind, read_date
from renming.indexer.lifespan import LONGEST_LIFE
from renming.message import Message
from renming.record import EVENTS, Event
from renming.service.exchange.tables.cells import plain_number

Note = Callable[[Message], None]

COLUMNS = (*EVENTS, "life_years")
DAY_ZERO = date(1899, 12, 30)  # of Excel's serial days
_LAST_YEAR = 2100
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_DAY_NUMBER = re.compile("[1-4][0-9]{4}")
_DECIMAL = re.compile(r"(\d{3,4})\.(\d+)")
_FEWEST_HALVES = 3  # that are not all births in May
_GLOSSED = re.compile(
    r"(\d{3,4}[^()（）]{0,12}?)\s*(?:[(（]([^()（）]+)[)）])?"
)  # 1811（嘉慶十六年）
_IN_KOREAN = str.maketrans("년월일", "年月日")
_MANY = 50
_TOO_MANY_FOR_CHANCE = 10  # days that all fall in 1900 to 1905
_AS_EXCEL = re.compile(r"\d+[-/ ]|[A-Za-z]")  # 1905.2.13 and 1905年2月13日 were typed


@remembered
def tidy(cell: str) -> str:
    """The cell as EDTF, if it is plainly a Western date; otherwise as it is."""
    read = read_date(plain_number(cell))
    return read.western if read.kind is DateKind.WESTERN and not read.chinese else cell


def is_unknown(cell: str) -> bool:
    """Whether it is what a database writes for no date: 0, -1, -9999, XXXX."""
    read = read_date(plain_number(cell))
    return bool(cell) and read.kind is DateKind.UNKNOWN and not read.chinese


def year_in(cell: str) -> int | None:
    """The year that a cell seems to hold, for telling columns of dates from others."""
    whole = without_fraction(text := plain_number(cell))
    read = read_date(whole if len(whole) == 4 else text)  # 120.15 is sooner a longitude
    if read.kind is DateKind.UNCLEAR:
        read = read_date(read.text, Conventions(in_republic_years=True))
    year = next((each.years.closed.first for each in read.readings), None)
    return year if year is not None and year <= _LAST_YEAR else None


def ends_of(cell: str, conventions: Conventions = NO_CONVENTIONS) -> tuple[str, str] | None:
    """The birth and the death in 1811-72 or 551-479 BC, each as a cell. -551 is no such span."""
    life = None if plain_number(cell).lstrip("-").isdecimal() else read_life(cell, conventions)
    if not life:
        return None
    born, died = (end.text if end.readings else "" for end in life)
    is_past = all(year_in(each) is not None for each in (born, died) if each)
    return (born, died) if (born or died) and is_past else None


def followed_by(cell: str, number: str) -> str | None:
    """The date with its month or its day added, if that makes a date. It may lack its year."""
    number = plain_number(number)
    if cell.startswith(REPUBLIC):
        longer = cell + number + ("月" if cell.endswith("年") else "日")
        return longer if read_date(longer).readings else None
    longer = f"{edtf.NO_YEAR if not cell or is_unknown(cell) else tidy(cell)}-{number:0>2}"
    return longer if edtf.is_date(longer) else None


def are_fractions(column: Iterable[str]) -> bool:
    """Whether 1850.5 is the middle of 1850 in this column, and not its May.

    It is where a fair share of the decimals can be no month, or where all of several are halves.
    """
    decimals = [
        found[2] for each in column if (found := _DECIMAL.fullmatch(each)) and int(found[2])
    ]
    no_months = sum(len(each) > 2 or int(each) > 12 for each in decimals)
    are_halves = len(decimals) >= _FEWEST_HALVES and set(decimals) == {"5"}
    return are_halves or 0 < no_months >= len(decimals) / 5


def without_fraction(cell: str) -> str:
    """1850 for 1850.5, in a column that `are_fractions`. Any other cell is left as it is."""
    found = _DECIMAL.fullmatch(cell)
    return found[1] if found else cell


class DateCells:
    """Reads the dates of a table, in the light of a sample of its rows."""

    def __init__(self, rows: Sequence[Mapping[str, str]], said_republic: Collection[str]) -> None:
        """`said_republic` are the columns whose header, or the setting, names that calendar."""
        columns = {key: [row[key] for row in rows if key in row] for key in COLUMNS}
        cells = [cell for end in EVENTS for cell in columns[end]]
        day_first = _is_day_first(cells)
        self.conventions = {
            key: Conventions(
                in_republic_years=key in said_republic or _shows_republic(column),
                day_first=day_first,
                suggests_republic=any(republic.question_about(e) for e in column),
            )
            for key, column in columns.items()
        }
        # Among many plain years, five digits are a slip of the finger.
        self._has_only_years = len(cells) >= _MANY and all(
            len(cell) <= 4 or cell[0] == "-" for cell in cells
        )
        self._are_fractions = are_fractions(cells)
        self._are_small = all(len(cell) < 3 for cell in cells)
        days = {tidy(cell) for cell in cells if not _year_behind(cell)}
        self._has_days = any(_ISO.fullmatch(day) and not day.endswith("-01-01") for day in days)
        self._hides_years = {end: not self._has_days and _hides_years(end, rows) for end in EVENTS}

    def read(self, end: Event, cell: str, other: str, dynasty: str, note: Note) -> dict[str, str]:
        """A record's date. `end` is birth or death, and `other` the cell for the opposite one."""
        text = plain_number(cell)
        if _DAY_NUMBER.fullmatch(text) and not self._has_only_years:
            day = (DAY_ZERO + timedelta(int(text))).isoformat()
            note(Message("“{cell}” was read as Excel’s number for {day}.", cell=cell, day=day))
            return {"western": day}
        if self._are_fractions and (whole := without_fraction(text)) != text:
            said = Message(
                "“{cell}” was read as a year with a fraction: only {year} is kept.",
                cell=cell,
                year=whole,
            )
            note(said)
            text = whole
        conventions = self.conventions[end]
        if republic.in_full(text) and republic.is_suggested_by(dynasty, year_in(other)):
            conventions = conventions._replace(suggests_republic=True)
        read = read_date(text, conventions)
        if read.kind is DateKind.UNREADABLE and (glossed := _GLOSSED.fullmatch(text)):
            bare = read_date(glossed[1].translate(_IN_KOREAN), conventions)
            read = bare._replace(chinese=glossed[2] or "") if bare.western else read
        if year := self._year_formatted(end, cell, read.western, other):
            note(
                Message(
                    "“{cell}” was read as the year {year}, formatted as a date.",
                    cell=cell,
                    year=year,
                )
            )
            return {"western": year}
        if read.question and read.western:
            note(
                Message(
                    "“{cell}” may have the day or the month first: only its year is kept. "
                    "Write it like 1811-11-26.",
                    cell=cell,
                )
            )
        elif read.question:
            note(read.question)
        elif read.kind is DateKind.UNREADABLE and cell.isascii():
            note(Message("“{cell}” is not a date like 1811-11-26; it is kept as text.", cell=cell))
        elif self._are_small and read.western and text.isdecimal() and len(text) < 3:
            note(
                Message(
                    "“{cell}” was read as a Western year. If it is a reign’s, name the era.",
                    cell=cell,
                )
            )
        halves = {"western": read.western, "chinese": read.chinese}
        return {half: value for half, value in halves.items() if value}

    def _year_formatted(self, end: Event, cell: str, day: str, other: str) -> str | None:
        """The year that a spreadsheet shows as this day, if there is evidence of that."""
        if not _ISO.fullmatch(day):
            return None
        if not self._has_days and day.endswith("-01-01"):
            return day[:4]
        if not (year := _year_behind(cell)):
            return None
        by_row = _row_shows_year(end, cell, other)
        is_year = self._hides_years[end] if by_row is None else by_row
        return str(year) if is_year else None


def _is_day_first(cells: list[str]) -> bool | None:
    """The order in 01/02/1911. The days are where a number passes 12, if the sample agrees."""
    slashed = filter(None, map(western.YEAR_LAST.match, cells))
    places = {at for found in slashed for at in (1, 2) if int(found[at]) > 12}
    return places == {1} if len(places) == 1 else None


def _shows_republic(column: list[str]) -> bool:
    """Whether some cells name the Republic, and none has a date from long before it."""
    readings = [each for cell in column for each in read_date(cell).readings if len(cell) > 2]
    return any(each.era and each.era.state == REPUBLIC for each in readings) and all(
        each.years.first >= republic.EARLIEST_BESIDE for each in readings
    )


def _year_behind(cell: str) -> int | None:
    """The year that a day of 1900 to 1905 may stand for: Excel shows 1811 as its 1,811th day."""
    day = tidy(cell) if "190" in cell and _AS_EXCEL.match(cell) else ""
    if not (_ISO.fullmatch(day) and day.startswith("190")):
        return None
    days = (date.fromisoformat(day) - DAY_ZERO).days
    return days if 60 < days <= _LAST_YEAR else None


def _row_shows_year(end: Event, cell: str, other: str) -> bool | None:
    """Whether only the year behind the cell makes a life with the other date. None if in doubt."""
    year, known = _year_behind(cell), _year_behind(other) or year_in(other)
    if year is None or known is None:
        return None
    sign = 1 if end == "birth" else -1
    if _year_behind(other):  # as days, the two would make a life of a few weeks
        return 0 < sign * (known - year) <= LONGEST_LIFE
    as_year, as_day = (0 <= sign * (known - e) <= LONGEST_LIFE for e in (year, int(tidy(cell)[:4])))
    return None if as_year == as_day else as_year


def _hides_years(end: Event, rows: Sequence[Mapping[str, str]]) -> bool:
    """Whether a whole column has been formatted as dates, as its rows or its narrow range show."""
    (other,) = set(EVENTS) - {end}
    dated = [row for row in rows if end in row and not is_unknown(row[end])]
    if not all(_year_behind(row[end]) for row in dated):
        return False
    shown = {_row_shows_year(end, row[end], row.get(other, "")) for row in dated} - {None}
    return all(shown) if shown else len({row[end] for row in dated}) >= _TOO_MANY_FOR_CHANCE
