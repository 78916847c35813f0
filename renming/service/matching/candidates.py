"""Compares someone with their candidates; and finds those of a list's rows, a batch at a time."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from renming.indexer.edtf import Years
from renming.indexer.names import allusions
from renming.indexer.names.lookup import look_up
from renming.record import Record
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.matching.chances import Claim, claims_of
from renming.service.matching.fetching import Fetched, Shortlist, fetch
from renming.service.matching.judge import Comparison, compare
from renming.service.matching.keys import Sought
from renming.service.matching.names import Custom
from renming.service.matching.profile import Circumstances, Profile
from renming.service.store.documents.index import Index

MOST_WEIGHED = 40

_BATCH, _MOST_LOOKED_UP = 200, 5
_LONGEST_PLAIN_NAME = 3


class Compared(NamedTuple):
    """A candidate, and how they compare with the person sought."""

    fetched: Fetched
    comparison: Comparison


class Weighed(NamedTuple):
    """One row, with its candidates, the weightiest first."""

    line: int
    person: Profile
    candidates: list[Compared]
    claims: list[Claim]


def compared(person: Profile, found: Shortlist, tables: CodeTables) -> list[Compared]:
    """Each of a shortlist, in its order. Every feature asks the judge through this."""
    return [
        Compared(each, compare(person, each.person, found.bearers, tables, _custom(person, each)))
        for each in found.fetched
    ]


def row_profile(
    record: Record,
    tables: CodeTables,
    active: Sequence[Years] = (),
    guessed: frozenset[str] = frozenset(),
) -> Profile:
    """The profile of a list's row, which may give several dynasties, and years of being alive."""
    facts = Circumstances.of(record)
    named = dict.fromkeys((*facts.dynasties, *dynasties.noted_in(record, tables)))
    facts = replace(facts, dynasties=[*named], active=[*facts.active, *active])
    return Profile(record, facts, guessed=guessed)


def weighed(
    index: Index, rows: Iterable[tuple[int, Record | Profile]], tables: CodeTables
) -> Iterator[Weighed]:
    """Each row with its candidates. One batch's are fetched while the last one's are compared."""
    rest, waiting = iter(rows), None
    with ThreadPoolExecutor(1) as engine:
        while True:
            batch = {line: _sought(row, tables) for line, row in islice(rest, _BATCH)}
            asked = engine.submit(fetch, index, list(batch.values()), tables)
            if waiting:
                yield from _batch(index, waiting[0], waiting[1].result(), tables)
            if not batch:
                return
            waiting = (batch, asked)


def _batch(
    index: Index, batch: dict[int, Sought], found: Sequence[Shortlist], tables: CodeTables
) -> Iterable[Weighed]:
    rows = {
        line: _row(line, sought.person, shortlist, tables)
        for (line, sought), shortlist in zip(batch.items(), found, strict=True)
    }
    unborne = [
        row
        for row in rows.values()
        if not any(each.bears_name for each in row.claims) and _may_be_an_allusion(row.person)
    ]
    looked_up = fetch(index, [_looked_up(row.person, tables) for row in unborne], tables)
    for row, more in zip(unborne, looked_up, strict=True):
        both = {each.id: each for each in (*(each for each, _ in row.candidates), *more.fetched)}
        rows[row.line] = _row(
            row.line, row.person, Shortlist([*both.values()], more.bearers), tables
        )
    return rows.values()


def _row(line: int, person: Profile, found: Shortlist, tables: CodeTables) -> Weighed:
    candidates = compared(person, found, tables)
    candidates.sort(key=lambda each: (-each.comparison.bits, -each.fetched.standing))
    return Weighed(line, person, candidates, claims_of(person.vouched, candidates))


def _custom(person: Profile, found: Fetched) -> Custom:
    if found.is_called_so and not (found.match.is_taken_apart or person.is_romanised):
        return Custom.SURELY
    return Custom.PERHAPS if found.match.is_close else Custom.NO


def _sought(row: Record | Profile, tables: CodeTables) -> Sought:
    person = row if isinstance(row, Profile) else row_profile(row, tables)
    return Sought(person, in_a_list=True, most=MOST_WEIGHED)


def _may_be_an_allusion(person: Profile) -> bool:
    """Whether a name is worth a look-up, which costs too much to spend on every row."""
    is_long = len(person.heading) > _LONGEST_PLAIN_NAME and not person.short
    facts = person.vouched.circumstances
    is_bare = not (facts.dates or facts.has_home)
    return is_bare or is_long or person.is_romanised or any(allusions.honoured(person.spelling))


def _looked_up(person: Profile, tables: CodeTables) -> Sought:
    lookup = look_up(person.name, widely=True, table=tables.conventional)
    return Sought(person, lookup=lookup, most=_MOST_LOOKED_UP, most_bearers=_MOST_LOOKED_UP)
