"""What tells a table of people: its header row, and its sheet among several."""

from collections.abc import Sequence
from functools import partial

from renming.service.exchange.tables.header_row import Clues
from renming.service.exchange.tables.headers import NAMING, Meanings
from renming.service.exchange.tables.judging.contents import (
    MOST,
    has_han,
    is_han_name,
    is_romanised_name,
)
from renming.service.exchange.tables.judging.findings import Findings
from renming.service.exchange.tables.judging.header_words import wording
from renming.service.exchange.tables.judging.judge import count_known, field_by_header, judge
from renming.service.exchange.tables.judging.name_columns import likeliest
from renming.service.exchange.tables.years import year_in

_ENDS_A_TITLE = ("表", "單", "单", "冊", "册")
_LONGEST_NAME = 6


def clues_to_people(meanings: Meanings) -> Clues:
    return Clues(
        partial(count_known, meanings=meanings),
        lambda header: bool(field_by_header(header, meanings)),
        partial(_is_somebody, meanings=meanings),
        partial(_facts_held, meanings=meanings),
        may_be_wrapped=True,
    )


def _is_somebody(first: Sequence[str], below: Sequence[Sequence[str]], meanings: Meanings) -> bool:
    """Whether the first row is like the others, so that the table has no headers."""
    if 2 * sum(bool(field_by_header(cell, meanings)) for cell in first) > sum(map(bool, first)):
        return False
    columns = Findings.of([""] * len(first), [first, *below])
    over_years = (first[e.at] for e in Findings.of([""] * len(first), below) if e.contents.years)
    if any(wording(cell).ideas and year_in(cell) is None for cell in over_years):
        return False
    if any(cell.isdecimal() and len(cell) > 2 for cell in first) and likeliest(columns):
        return True
    if names := likeliest(columns):
        cell = first[names.at]
        said = wording(cell)
        is_titled = (
            cell.endswith(_ENDS_A_TITLE) or not said.has_unknown_words or "name" in said.ideas
        )
        is_alone = len(first) == 1 and has_han(cell) and len(cell) <= _LONGEST_NAME
        return (is_han_name(cell) or is_alone) and not is_titled
    romanised = (e for e in columns if e.contents.share(is_romanised_name) >= MOST)
    return any(is_romanised_name(first[each.at]) for each in romanised)


def _facts_held(headers: Sequence[str], rows: Sequence[Sequence[str]], meanings: Meanings) -> int:
    """The cells that would go into fields. None count without a name."""
    columns, _ = judge(headers, rows, meanings)
    used = [each for each in columns if each.field not in ("", "note")]
    return sum(1 + len(each.contents.values) for each in used) if columns.holding(*NAMING) else 0
