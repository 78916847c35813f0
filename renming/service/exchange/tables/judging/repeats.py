"""Whether a table has a row a person, or a row for each of their posts, books or years."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from renming.message import Message
from renming.service.exchange.tables import cells
from renming.service.exchange.tables.fields import (
    HOMES,
    LIFE,
    PARTS,
    SCHEMES,
    TELL_NAMESAKES_APART,
    TERMS,
)
from renming.service.exchange.tables.headers import APART, JOINED
from renming.service.exchange.tables.judging import proofs, questions
from renming.service.exchange.tables.judging.contents import MOST, NEARLY_ALL, SOME
from renming.service.exchange.tables.judging.findings import ColumnFinding, Findings
from renming.service.exchange.tables.judging.pairs import (
    MANY_REPEATS,
    RowPair,
    agree,
    differ,
    repeats_in,
)

Pairs = Sequence[RowPair]

_TOO_MANY_FOR_CHANCE = 10  # rows with a namesake above them
_FEWEST_CHANGES = 0.03  # a holder may stay in one place for many years


class RowJoining(NamedTuple):
    """What the rows of one person have in common."""

    id: ColumnFinding | None = None
    by_name: bool = False  # unless their facts differ
    by_name_and_years: bool = False


def settle_repeats(columns: Findings, id: ColumnFinding | None, keeps_rows: bool) -> RowJoining:
    """`id` is the column, if any, that numbers the people or the rows."""
    names = list(map(cells.name_key, columns.names()))
    shared_ids = repeats_in(id.contents.cells) if id else []
    # A person may have several art names, but two are no sign that the rows are one person's.
    telling = columns.holding(*TELL_NAMESAKES_APART, "hao")
    pairs = [pair for pair in shared_ids or repeats_in(names) if not differ(telling, pair)]
    # A row that says nothing new is only entered twice.
    said = [each for each in columns if each is not id and not each.contents.is_numbering]
    if sum(differ(said, pair) for pair in pairs) < MANY_REPEATS * len(names):
        pairs = []
    joining = RowJoining(id)
    if columns.heading and not shared_ids:
        joining = _by_names(columns, columns.heading, id, [] if keeps_rows else pairs)
    is_joined = shared_ids or joining.by_name or joining.by_name_and_years
    _settle_terms(columns, pairs if is_joined else [])
    return joining


def _by_names(
    columns: Findings, heading: ColumnFinding, id: ColumnFinding | None, pairs: Pairs
) -> RowJoining:
    """`pairs` are the rows that share a name, if there are too many for namesakes."""
    if JOINED in heading.qualifiers:
        return _by_name(id)
    if APART in heading.qualifiers or (id and (id.is_mapped or id.field != "number")):
        return RowJoining(id)
    has_entries = bool(columns.holding("positions", "works", *TERMS))
    is_identified = any(each.contents.values for each in columns.holding(*SCHEMES))
    pairs = [] if is_identified else pairs
    are_many = len(pairs) >= _TOO_MANY_FOR_CHANCE
    if pairs and (has_entries or are_many):
        evidence = _evidence(columns)
        do_agree = 2 * sum(agree(evidence, pair) for pair in pairs) >= len(pairs)
        if do_agree or (are_many and _is_a_row_an_entry(columns)):
            return _by_name(id)
        names = columns.names()
        name, repeats = Counter(names[a] for a, _ in pairs).most_common(1)[0]
        question = questions.about_a_shared_name(heading, name, repeats + 1)
        heading.question = heading.question or question
    has_parts = any(each.field in PARTS for each in columns)
    return RowJoining(id, by_name_and_years=not id and (has_parts or bool(pairs)))


def _by_name(id: ColumnFinding | None) -> RowJoining:
    if id and id.field in ("number", "own_id") and not id.is_mapped:
        id.take("note", Message("It numbers the rows, of which a person has several."))
    return RowJoining(by_name=True)


def _evidence(columns: Findings) -> list[ColumnFinding]:
    """The columns in which namesakes seldom agree.

    A guessed column is no evidence. A dynasty is, only where each row is plainly an entry.
    """
    fields = [*LIFE, *HOMES, "zi", "hao", "biographies"]
    if _is_a_row_an_entry(columns):
        fields.append("dynasty")
    return [each for each in columns.holding(*fields) if not each.is_guess]


def _is_a_row_an_entry(columns: Findings) -> bool:
    """Whether nearly every row has one work, or one term."""
    entries = (each.contents for each in columns.holding("works", *TERMS))
    return any(each.fill >= NEARLY_ALL and each.share(_is_a_list) < SOME for each in entries)


def _settle_terms(columns: Findings, pairs: Pairs) -> None:
    """What changes from one row of a person to the next belongs to the post in that row."""
    posts, terms = columns.holding("positions"), columns.holding(*TERMS)
    changing = [each for each in columns.unexplained() if pairs and _changes(each, pairs)]
    why = Message("It changes from one of a person’s rows to the next.")
    dated = [each for each in changing if each.wording.ideas == {"year"}]
    if posts and not terms and dated and proofs.bear_out(dated[0].contents, "positions.tenure"):
        dated[0].take("positions.tenure", why, guess=True)
    places = [each for each in changing if each.contents.places >= MOST]
    places = [each for each in places if not each.wording.ideas & {"native", "birth", "else"}]
    are_lists = any(each.contents.share(_is_a_list) >= SOME for each in posts)
    if places and (posts or terms) and not (are_lists or columns.holding("positions.place")):
        finest = max(places, key=lambda each: (each.contents.is_han, each.contents.variety))
        finest.take("positions.place", why, guess=True)
        for each in places:
            each.suggested = ""
    # With no sign of a post, they may be years of study.
    if not (columns.holding("positions", "positions.place") or columns.post_in_header):
        for each in terms:
            if not (each.is_mapped or each.wording.ideas & {"tenure", "post"}):
                each.release(Message("It completes an entry, and no column has that entry."))


def _is_a_list(cell: str) -> bool:
    return len(cells.values(cell)) > 1


def _changes(column: ColumnFinding, pairs: Pairs) -> bool:
    said = column.contents.cells
    return sum(said[a] != said[b] for a, b in pairs) >= _FEWEST_CHANGES * len(pairs)
