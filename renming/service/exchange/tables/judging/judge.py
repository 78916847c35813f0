"""Settles every column. The owner's mapping is obeyed; anything else the cells must bear out."""

from collections.abc import Sequence
from typing import NamedTuple

from renming.message import Key, Message
from renming.service.exchange.tables.cell_kinds import is_romanised_name
from renming.service.exchange.tables.fields import HOMES
from renming.service.exchange.tables.headers import NAMING, Meanings, field_of, qualifiers_in
from renming.service.exchange.tables.judging import proofs, questions
from renming.service.exchange.tables.judging.fact_columns import settle_facts
from renming.service.exchange.tables.judging.findings import ColumnFinding, Findings, letter
from renming.service.exchange.tables.judging.header_words import wording
from renming.service.exchange.tables.judging.id_columns import settle_ids, settle_relatives
from renming.service.exchange.tables.judging.name_columns import settle_names
from renming.service.exchange.tables.judging.repeats import RowJoining, settle_repeats
from renming.service.exchange.tables.judging.subjects import Subjects, settle_subjects

_NAMED_SO = Message("The header names this field.")
_IN_PINYIN = frozenset({"han", "surname", "forename", "zi", "hao"})


class Judgement(NamedTuple):
    columns: Findings
    joining: RowJoining  # which rows are one person
    subjects: Subjects  # which rows are people at all
    ids: ColumnFinding | None  # by which rows may name each other


def judge(
    headers: Sequence[str],
    sample: Sequence[Sequence[str]],
    meanings: Meanings,
    keeps_rows: bool = False,
) -> Judgement:
    """For a reader that `keeps_rows`, none is left out, parted, or joined by its name alone."""
    columns = Findings.of(headers, sample)
    for each in columns:
        _by_header(each, meanings)
    settle_names(columns)
    subjects = Subjects() if keeps_rows else settle_subjects(columns)
    if columns.heading and not keeps_rows:
        questions.about_several_names(columns.heading)
    settle_facts(columns)
    id = settle_ids(columns)
    ids = settle_relatives(columns, id)  # first, since joining rows by name makes the id a note
    joining = settle_repeats(columns, id, keeps_rows)
    for each in columns:
        if each.field is None:
            each.field = "note"
            each.why = each.why or Message("No field is for it, so it is kept as a note.")
    return Judgement(columns, joining, subjects, ids)


def field_by_header(header: str, meanings: Meanings) -> str:
    """Where the header leaves no doubt, with no cell to go by."""
    if (mapped := meanings.given(header)) is not None:
        return qualifiers_in(mapped)[0]
    return field_by_words(header)


def is_a_name_in_header_words(text: str) -> bool:
    """Han Xing and Zi Han are people, though each word is one for a part of a name in pinyin."""
    ideas = wording(text).ideas
    is_whole_name = ideas == {"surname", "forename"}  # Xing Ming is 姓名
    return bool(ideas) and ideas <= _IN_PINYIN and not is_whole_name and is_romanised_name(text)


def field_by_words(header: str) -> str:
    if known := field_of(header):
        return known
    said = wording(header)
    if not said.ideas or said.unknown or said.is_vague:
        return ""
    return "" if is_a_name_in_header_words(header) else next(said.fields(), "")


def count_known(cells: Sequence[str], meanings: Meanings) -> int:
    """How many cells are known headers, or 0 if none of them is for the name."""
    keys = [key for cell in cells if (key := field_by_header(cell.strip(), meanings))]
    return len(keys) if any(key in NAMING for key in keys) else 0


def _by_header(column: ColumnFinding, meanings: Meanings) -> None:
    if (mapped := meanings.given(letter(column.at), column.header)) is not None:
        is_ours = column.header in meanings.ours and meanings.given(letter(column.at)) is None
        field, column.qualifiers = qualifiers_in(mapped)
        column.take(field, _NAMED_SO if is_ours else Message("The mapping says so."))
        column.is_mapped = True
    elif not (known := field_of(column.header)):
        _by_words(column)
    elif proofs.contradict(column.contents, known):
        column.release(_unlike(known))
        _by_words(column)
    else:
        column.take(known, _NAMED_SO)
        column.is_named = True


def _by_words(column: ColumnFinding) -> None:
    """A header with unknown words, or vague ones, waits until the other columns are known."""
    said = column.wording
    if said.unknown or (said.is_vague and not proofs.show(column.contents, "name_type")):
        return
    for field in said.fields():
        # Years of the Republic are too small to look like dates, and the gazetteer lacks Penang.
        is_plain = "republic" in said.ideas or (field in HOMES and {"birth", "place"} <= said.ideas)
        if (is_plain and not proofs.contradict(column.contents, field)) or proofs.bear_out(
            column.contents, field
        ):
            column.take(field, Message("The header’s words suggest it, and the cells fit."))
            return
        contents = column.contents  # the gazetteer does not know every place
        is_possible = field in HOMES and len(set(contents.values)) > 1
        is_possible = is_possible and not (contents.dated or proofs.contradict(contents, field))
        column.release(column.why or _unlike(field), suggested=field if is_possible else "")


def _unlike(field: str) -> Message:
    return Message("The header suggests {field}, but the cells do not.", field=Key(field))
