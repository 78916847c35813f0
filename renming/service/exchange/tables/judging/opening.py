"""What tells a table of people: its header row, and its sheet among several."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from renming.indexer.characters import fold, has_han
from renming.indexer.names.conventional import shipped_table
from renming.service.exchange.tables import cell_kinds as kinds
from renming.service.exchange.tables.header_row import HeaderClues, Rows
from renming.service.exchange.tables.headers import NAMING, Meanings
from renming.service.exchange.tables.judging.contents import MOST
from renming.service.exchange.tables.judging.findings import Findings
from renming.service.exchange.tables.judging.header_words import wording
from renming.service.exchange.tables.judging.judge import (
    count_known,
    field_by_header,
    field_by_words,
    is_a_name_in_header_words,
    judge,
)
from renming.service.exchange.tables.judging.name_columns import likeliest

# A title or a header ends in a word for a list, or for a kind of people.
_ENDS_A_HAN_TITLE = re.compile("(?:[表单册]|[成官人会委]员|[进人]士|[文诗]人|学[者生]|[作画]家)$")
_ENDS_A_LATIN_TITLE = re.compile(
    r"\b(?:list|table|sheet|roster|register|column|entry|subject|heading|candidate|graduate"
    r"|member|official|scholar|poet|writer|artist|\w{3,}[^\Wiu]s)$",
    re.IGNORECASE,
)
# The words for a name are shorter: 이름, なまえ.
_KOREAN_OR_KANA_NAME = re.compile("[가-힣]{3,4}|[ぁ-ヿ]{4,12}")
_LONGEST_NAME = 6
_TELLING_KINDS = (kinds.is_prose, kinds.is_dynasty, kinds.is_place)


def clues_to_people(meanings: Meanings) -> HeaderClues:
    return HeaderClues(
        partial(count_known, meanings=meanings),
        lambda header: bool(field_by_header(header, meanings)),
        partial(_is_somebody, meanings=meanings),
        partial(_facts_held, meanings=meanings),
        may_be_wrapped=True,
    )


def _is_somebody(first: Sequence[str], rows: Rows, meanings: Meanings) -> bool:
    """Whether a row is like the others. A row of headers differs from them."""
    below = [row for row in rows if row != first]
    columns = [[row[at] for row in below if at < len(row) and row[at]] for at in range(len(first))]
    filled = [(cell, column) for cell, column in zip(first, columns, strict=True) if cell]
    if any(field_by_words(cell) and column.count(cell) < 2 for cell, column in filled):
        return False
    if len(first) == 1 and first[0].isascii() and first[0] in shipped_table():  # Confucius
        return True
    votes = Counter(_is_like(cell, column) for cell, column in filled)
    if votes[True] != votes[False]:
        return votes[True] > votes[False]
    if count_known(first, meanings):
        return False
    found = Findings.of([""] * len(first), [first, *below])
    han = likeliest(found)
    named = [han] if han else [each for each in found if each.contents.has_mixed_names]
    return any(_is_a_name(first[each.at], first) for each in named)


def _is_like(cell: str, column: list[str]) -> bool | None:
    """Whether a cell is like the rest of its column. None if that has no look of its own."""
    if cell in column and not cell.isdecimal():
        return True
    shapes = Counter(map(_shape, column))
    if sum(count for shape, count in shapes.items() if "0" in shape) > MOST * len(column):
        return _shape(cell) in shapes or (None if "0" in _shape(cell) else False)
    if sum(kinds.is_date(each[:40]) for each in column) > MOST * len(column):
        return kinds.is_date(cell[:40])
    for test in _TELLING_KINDS:
        if sum(bool(test(each[:200])) for each in column) > MOST * len(column):
            return test(cell[:200]) or None
    return None


def _shape(cell: str) -> str:
    """A0 for A000017, and 0-0 for 1811-1872."""
    return re.sub(r"\d+", "0", cell[:40])


def _is_a_name(cell: str, row: Sequence[str]) -> bool:
    """Of a cell that stands above names. It need not be in their script."""
    latin = kinds.before_facts(cell)
    if is_a_name_in_header_words(latin):
        return True
    said = wording(cell)
    if kinds.is_post(cell) and len(cell) > 3:  # over those who held it
        return False
    if not said.unknown or "name" in said.ideas or _ENDS_A_HAN_TITLE.search(fold(cell)):
        return False
    is_alone = len(row) == 1 and has_han(cell) and len(cell) <= _LONGEST_NAME
    is_alone |= len(row) == 1 and bool(_KOREAN_OR_KANA_NAME.fullmatch(cell))
    if kinds.is_han_name(cell) or is_alone or kinds.is_romanised_name(latin):
        return True
    # Capitals are all that speaks for a foreign name, so any sign of a header counts against it.
    is_beside_headers = any(e.ideas and not e.unknown for e in map(wording, row))
    is_worded = said.ideas or is_beside_headers or _ENDS_A_LATIN_TITLE.search(latin)
    return kinds.is_foreign_name(latin) and not is_worded


def _facts_held(headers: Sequence[str], rows: Rows, meanings: Meanings) -> int:
    """The cells that would go into fields. None count without a name."""
    columns = judge(headers, rows, meanings).columns
    used = [each for each in columns if each.field not in ("", "note")]
    return sum(1 + len(each.contents.values) for each in used) if columns.holding(*NAMING) else 0


def is_on_its_side(sample: Rows) -> bool:
    """Whether the first column has headers, so that each further column is a person."""
    labels = {row[0] for row in sample if row and row[0]}
    fields = set(map(field_by_words, labels)) - {""}
    return len(fields) > 1 and len(fields) >= MOST * len(labels) and len(labels) == len(sample)
