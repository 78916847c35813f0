"""Finds the headers among the first rows of a table."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from renming.message import Message
from renming.service.exchange.rows import BadRow, Notice

Cells = tuple[int, list[str]]
Lines = Iterator[Cells | BadRow]
HeaderTest = Callable[[Sequence[str]], int]  # how many headers are known; 0 if not headers
Rows = Sequence[Sequence[str]]

_LONGEST_QUOTED = 80


class HeaderClues(NamedTuple):
    """How a reader knows its own kind of table."""

    count_known: HeaderTest
    is_known: Callable[[str], bool] = lambda header: False
    is_data: Callable[[Sequence[str], Rows], bool] = lambda first, below: False
    worth: Callable[[Sequence[str], Rows], int] | None = (
        None  # of a sheet; 0 if it is no such table
    )
    may_be_wrapped: bool = False  # so that a lone JSON object is searched for its rows
    keeps_fillers: bool = False  # among the rows, for a reader that must keep their places


class HeaderRow(NamedTuple):
    headers: list[str]
    line: int
    repeated: list[list[str]]  # the header rows as written, which may come again
    first_below: int  # the first line that is neither a header nor above one
    notices: list[Notice]


def find_headers(opening: list[Cells | BadRow], clues: HeaderClues) -> HeaderRow:
    is_headers = clues.count_known
    rows = [row for row in opening if not isinstance(row, BadRow)]
    if not rows:
        return HeaderRow([], 0, [], 0, [])
    cells = [row[1] for row in rows]
    passing = [row for at, row in enumerate(rows) if _passes(row[1], cells[:at], cells, clues)]
    wide = [row for row in passing if _filled(row) > 1]  # a lone cell may be the table's title
    widest = max(map(_filled, rows))
    line, headers = (wide or passing or [row for row in rows if _filled(row) * 2 > widest])[0]
    at = opening.index((line, headers))
    # Short rows above the first wide one may be people too, of whom less is said.
    begins_with_data = line > rows[0][0] and clues.is_data(cells[0], cells[1:])
    below_first_wide = [row[1] for row in rows if row[0] > line]
    if not passing and (begins_with_data or clues.is_data(headers, below_first_wide)):
        return _without_headers(rows, clues)
    above, below, repeated, last = opening[:at], opening[at + 1 :], [headers], line

    if below and not isinstance(lower := below[0], BadRow) and lower[0] == line + 1:
        joined = _joined(headers, lower[1], clues)
        is_tier = passing and _is_second_tier(headers, lower[1], joined, is_headers)
        if is_tier or _is_translation(lower[1], cells, clues):
            both = joined if is_tier else _the_better(headers, lower[1], clues)
            headers, repeated, last = both, [headers, lower[1]], lower[0]
    if passing and above and not isinstance(upper := above[-1], BadRow):
        joined = _joined(upper[1], headers, clues)
        if upper[0] == line - 1 and is_headers(joined) > is_headers(headers):
            headers, above, repeated = joined, above[:-1], [*repeated, upper[1]]

    said = Message("The headers are in row {line}. What is above them was not read.", line=line)
    notices = [Notice(said)] if above else []
    if not passing:  # the headers may be the very row that could not be read
        unread = [Notice(row.cause, row.line) for row in above if isinstance(row, BadRow)]
        notices = unread or notices
        if not any(map(clues.is_known, headers)):
            said = Message(
                "Row {line} was taken for the headers: “{cells}”. If it is not, put a row of "
                "headers above it.",
                line=line,
                cells=_quoted(headers),
            )
            notices.append(Notice(said))
    return HeaderRow(headers, line, repeated, last + 1, notices)


def _passes(row: list[str], above: Rows, rows: Rows, clues: HeaderClues) -> bool:
    """One known word is not enough under two rows that are as full: it may be a cell, 人物."""
    known, width = clues.count_known(row), sum(map(bool, row))
    as_full = sum(sum(map(bool, each)) >= width for each in above)
    return known > (width > 1 and as_full > 1) and not clues.is_data(row, rows)


def _without_headers(rows: list[Cells], clues: HeaderClues) -> HeaderRow:
    """Only a title is passed over, which is a lone cell that is unlike those below it."""
    line, cells = rows[0][0], [row[1] for row in rows]
    headers = [""] * max(map(len, cells))
    is_titled = _filled(rows[0]) == 1 and not clues.is_data(cells[0], cells[1:])
    said = Message(
        "The table has no headers. Its people begin in row {line}.", line=rows[is_titled][0]
    )
    if not is_titled:
        return HeaderRow(headers, line, [], 0, [Notice(said)])
    title = Message(
        "Row {line} was taken for a title: “{cells}”.", line=line, cells=_quoted(cells[0])
    )
    return HeaderRow(headers, line, [], line + 1, [Notice(said), Notice(title)])


def _quoted(cells: list[str]) -> str:
    text = ", ".join(filter(None, cells))
    return text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…"


def _filled(row: Cells) -> int:
    return sum(map(bool, row[1]))


def _joined(upper: list[str], lower: list[str], clues: HeaderClues) -> list[str]:
    """姓名 under 關係人 is both words, but under 基本資料 only itself."""
    joined, above = [], ""
    for up, low in zip_longest(upper, lower, fillvalue=""):
        above = up or above
        both = f"{above} {low}"
        joined.append(
            both if above and low and above != low and clues.is_known(both) else low or up
        )
    return joined


def _is_translation(lower: list[str], rows: Rows, clues: HeaderClues) -> bool:
    """Whether it says the headers again, as Chinese labels do under English keys."""
    has_numbers = any(map(str.isdecimal, "".join(lower)))
    return (
        sum(map(clues.is_known, lower)) > 2 and not has_numbers and not clues.is_data(lower, rows)
    )


def _the_better(upper: list[str], lower: list[str], clues: HeaderClues) -> list[str]:
    both = zip_longest(upper, lower, fillvalue="")
    return [up if clues.is_known(up) or not low else low for up, low in both]


def _is_second_tier(
    upper: list[str], lower: list[str], joined: list[str], is_headers: HeaderTest
) -> bool:
    """Whether `lower` has the parts of merged headers above, such as 生 and 卒 under 生卒.

    A merged header leaves a gap beside it. A gap in the corner may only be over the rows' numbers.
    """
    if upper[:1] == [""] and lower and lower[0].isdecimal():
        return False
    has_gap = "" in upper or len(lower) > len(upper) or len(set(upper)) < len(upper)
    return has_gap and is_headers(joined) > is_headers(upper)
