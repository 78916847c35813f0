"""Which column says that several rows are one person, and the scheme of a file's own ids."""

import hashlib
import re

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.cell_kinds import romanises
from renming.service.exchange.tables.fields import KIN, LIFE, ONE_A_PERSON, SCHEMES
from renming.service.exchange.tables.headers import BY_ID, SCHEME
from renming.service.exchange.tables.judging import questions
from renming.service.exchange.tables.judging.contents import MOST, NEARLY_ALL, RARE, Contents
from renming.service.exchange.tables.judging.findings import ColumnFinding, Findings
from renming.service.exchange.tables.judging.pairs import (
    MANY_REPEATS,
    RowPair,
    agree,
    differ,
    repeats_in,
)

_NAMED_ID = re.compile(r"id[\W_]+([a-z].{0,40})|([a-z].{0,40}?)[\W_]+id", re.IGNORECASE)
_OF_AN_ENTRY = frozenset({"work", "post", "title", "place", "source", *KIN})
_DILA_ID = re.compile(r"A\d{6}")
_FINGERPRINTED_ROWS = 20
_MOST_KIN = 12  # that a column such as “sons” is likely to count
_NAMES = ("name", "surname", "forename")


def settle_ids(columns: Findings) -> ColumnFinding | None:
    """Returns the column, if any, by which rows may be one person."""
    if _begins_with_an_id(columns):
        columns[0].take("number", Message("It is the first column, and no two people share an id."))
    shared = [e for e in columns if e.field in SCHEMES or (e.field or "").startswith(SCHEME)]
    # A person_id is the person's still, once the owner has named its scheme.
    named = [e for e in shared if e.is_mapped and e.wording.ideas == {"person", "id"}]
    sure = [*named, *columns.holding("own_id")]
    for each in columns.holding("number"):
        if not each.is_mapped and _numbers_only_rows(each, sure, shared):
            each.take("", Message("It only numbers the rows, and another column has the id."))
    if own := [*sure, *columns.holding("number")]:
        for each in own[1:]:
            each.take("note", Message("“{other}” has the id.", other=own[0].header))
        if own[0].field == "number" and columns.holding("name_type"):
            own[0].take("own_id", Message("Each row has one name of a person, and its type."))
        elif own[0].field == "number" and _repeats(own[0]):
            _judge_repeats(own[0], columns)
        if own[0].field != "note":
            return own[0]
    return next((e for e in shared if columns.holding("name_type") or _repeats(e)), None)


def settle_relatives(columns: Findings, id: ColumnFinding | None) -> ColumnFinding | None:
    """Returns the column, if any, by whose ids rows may name each other.

    That is `id`, by which rows are one person, or else an authority's.
    """
    if ids := id or columns.first(*SCHEMES):
        _take_relatives(columns, ids)
    return ids


def _take_relatives(columns: Findings, ids: ColumnFinding) -> None:
    """A column of relatives whose cells are the ids of other rows."""
    held = set(map(cells.plain_number, ids.contents.values))

    def are_ids(cell: str) -> bool:
        return any(cells.plain_number(each) in held for each in cells.values(cell))

    for each in columns:
        is_free = each.field in (None, "note") and not each.is_mapped
        if each is ids or not (is_free or each.field in KIN) or each.qualifiers:
            continue
        ideas = each.wording.ideas - {"id", "name"}
        kin = each.field if each.field in KIN else next(iter(ideas & KIN.keys()), None)
        is_parent = ideas == {"parent"} or each.header.lower() == "pid"
        is_worded = each.field in KIN or (len(ideas) == 1 and not each.wording.unknown)
        if not (kin or is_parent):
            continue
        said = Contents([cell for cell in each.contents.values if cell != "0"])
        are_counts = len(held) > 2 * _MOST_KIN and said.share(_is_a_count) >= NEARLY_ALL
        if are_counts or said.share(are_ids) < MOST:
            continue
        if kin and is_worded:
            each.take(kin, Message("Its cells are the ids in “{other}”.", other=ids.header))
            each.qualifiers = (BY_ID,)
        else:
            each.suggested = f"{kin or 'father'}:{BY_ID}"


def _is_a_count(cell: str) -> bool:
    return cell.isdecimal() and int(cell) <= _MOST_KIN


def _begins_with_an_id(columns: Findings) -> bool:
    """Further right, something_id is more likely a father's or a place's."""
    if not columns or columns.holding("own_id", "number"):
        return False
    first = columns[0]
    ideas = first.wording.ideas
    if first.field is not None or "id" not in ideas or ideas & _OF_AN_ENTRY:
        return False
    if pairs := _repeats(first):
        return sum(_are_one_person(columns, pair) for pair in pairs) >= NEARLY_ALL * len(pairs)
    # Letter no. counts letters, if a name comes again under another number.
    most = MANY_REPEATS * len(first.contents.cells)
    counts_entries = first.wording.unknown and len(repeats_in(columns.names())) >= most
    return bool(first.contents.values) and not counts_entries


def scheme_of(column: ColumnFinding, columns: Findings) -> str:
    """Number 7 of this list is not number 7 of another, so the scheme must be this list's alone."""
    ids = column.contents.values
    if column.contents.scheme:
        return column.contents.scheme
    if "person" in column.header.lower() and ids and all(map(_DILA_ID.fullmatch, ids)):
        return "dila"
    named = _NAMED_ID.fullmatch(column.header)
    stem = re.sub(r"[\W_]+", "-", (named[1] or named[2]).lower()) if named else "list"
    return f"{stem}-{_fingerprint(column, columns)}"


def _fingerprint(column: ColumnFinding, columns: Findings) -> str:
    """A hash of the first ids and names, which survive the list's growing or being resaved."""
    digest = hashlib.sha256()
    for row, id in enumerate(column.contents.cells[:_FINGERPRINTED_ROWS]):
        if names := list(filter(None, _cells(columns, _NAMES, row))):
            digest.update(ascii([cells.plain_number(id), *names]).encode())
    return digest.hexdigest()[:8]


def _numbers_only_rows(
    column: ColumnFinding, own: list[ColumnFinding], shared: list[ColumnFinding]
) -> bool:
    """As BiogRef's primary_id does, beside its person_id."""

    def is_made_from(number: str, id: str) -> bool:
        return number == id or number.startswith(f"{id}:")

    contents = column.contents
    is_copy = any(contents.share_beside(e.contents, is_made_from) == 1 for e in (*own, *shared))
    has_rival = bool(own) or any(map(_repeats, shared))
    return is_copy or (has_rival and contents.is_numbering)


def _repeats(column: ColumnFinding) -> list[RowPair]:
    return repeats_in(column.contents.cells)


def _judge_repeats(column: ColumnFinding, columns: Findings) -> None:
    """A bare number may be a person's, or a family's, or start again on each page."""
    pairs = _repeats(column)
    agreeing = sum(_are_one_person(columns, pair) for pair in pairs) / len(pairs)
    do_differ = any(differ(columns.holding(*ONE_A_PERSON), pair) for pair in pairs)
    are_together = sum(b == a + 1 for a, b in pairs) * 2 > len(pairs)
    if agreeing >= (0.25 if are_together and not do_differ else 0.75):
        column.take("own_id", Message("Rows that share a number agree on who it is."), guess=True)
    elif len(pairs) < RARE * len(column.contents.values):
        return  # each gets a remark
    elif do_differ or not are_together or column.is_mapped:
        column.take("note", Message("Different people share a number, so it is no id."))
    else:
        column.question = questions.about_a_shared_number(column)


def _are_one_person(columns: Findings, pair: RowPair) -> bool:
    """Of rows that share a number: they have one name or one year, and no fact that clashes."""
    one, other = (" ".join(_cells(columns, _NAMES, row)).strip() for row in pair)
    is_same_name = not (one and other) or fold(one) == fold(other)
    is_same_name = is_same_name or romanises(one, other) or romanises(other, one)
    is_alike = is_same_name or agree(columns.holding(*LIFE), pair)
    return is_alike and not differ(columns.holding(*ONE_A_PERSON), pair)


def _cells(columns: Findings, fields: tuple[str, ...], row: int) -> list[str]:
    return [each.contents.cells[row] for each in columns.holding(*fields)]
