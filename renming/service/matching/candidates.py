"""Compares someone with their candidates; and finds those of a list's rows, a batch at a time."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from renming.indexer import places
from renming.indexer.edtf import Years
from renming.indexer.names import allusions, titles
from renming.indexer.names.lookup import look_up, true_matches
from renming.indexer.names.ranking import CONVENTIONAL_LATIN, How
from renming.indexer.splitting import has_known_surname
from renming.record import Record
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.matching.claims import Claim, claims_of
from renming.service.matching.fetching import Fetched, Shortlist, fetch
from renming.service.matching.judge import Comparison, compare
from renming.service.matching.keys import Sought
from renming.service.matching.names import Custom
from renming.service.matching.profile import Circumstances, Profile
from renming.service.store.documents.index import Index

MOST_WEIGHED = 40

_BATCH, _MOST_LOOKED_UP = 200, 8
# Only for the order of a row's candidates, of which the first few are kept with their reasons.
_A_POINT, _FOUND = 0.2, 15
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
    shortlists = dict(zip(batch, found, strict=True))
    rows = {line: _row(line, batch[line].person, each, tables) for line, each in shortlists.items()}
    again = {line: sought for line, row in rows.items() if (sought := _looked_up(row, tables))}
    for line, more in zip(again, fetch(index, [*again.values()], tables), strict=True):
        first = (each for each, _ in rows[line].candidates)
        both = {each.id: each for each in (*first, *more.fetched)}
        shortlist = Shortlist([*both.values()], shortlists[line].bearers)
        rows[line] = _row(line, rows[line].person, shortlist, tables)
    return rows.values()


def _row(line: int, person: Profile, found: Shortlist, tables: CodeTables) -> Weighed:
    candidates = compared(person, found, tables)
    candidates.sort(key=lambda each: -each.comparison.bits - _A_POINT * _points(each.fetched))
    return Weighed(line, person, candidates, claims_of(person.vouched, candidates))


def _points(found: Fetched) -> float:
    """Their standing, with a start for anyone whom a look-up has found."""
    return found.standing + _FOUND * bool(found.match.points)


def _custom(person: Profile, found: Fetched) -> Custom:
    match = found.match
    # One that was only romanised by rule, as Lin Chi is of 臨濟, may be anybody's.
    if match.how is How.CONVENTIONAL and match.points >= CONVENTIONAL_LATIN[-1].floor:
        facts = found.person.circumstances
        return Custom.BY_CONVENTION if facts.dates or facts.dynasties else Custom.PERHAPS
    if found.is_called_so:
        return Custom.PROBABLY if match.is_taken_apart or person.is_romanised else Custom.SURELY
    if match.is_close:
        return Custom.PERHAPS
    return Custom.FAINTLY if match.is_worth_showing else Custom.NO


def _sought(row: Record | Profile, tables: CodeTables) -> Sought:
    person = row if isinstance(row, Profile) else row_profile(row, tables)
    return Sought(person, in_a_list=True, most=MOST_WEIGHED)


def _looked_up(row: Weighed, tables: CodeTables) -> Sought | None:
    """A search for the row's name, where that can find or order more than its keys did."""
    person, table = row.person, tables.conventional
    bearers = [each for each in row.claims if each.bears_name]
    is_a_heading = any(not each.shape.is_other_name for each in bearers)
    # A search costs too much to spend on every row.
    is_settled = _is_plain_name(person) and (is_a_heading or not _is_bare(person))
    if is_settled and person.name not in table:
        return None
    if bearers:
        lookup = true_matches(person.name, table=table)
    else:
        lookup = look_up(person.name, widely=True, table=table)
    return Sought(person, in_a_list=True, lookup=lookup, most=_MOST_LOOKED_UP)


def _is_bare(person: Profile) -> bool:
    facts = person.vouched.circumstances
    return not (facts.dates or facts.has_home)


def _is_plain_name(person: Profile) -> bool:
    """Whether it looks like a surname and a forename, and not like 哲宗, 曾湘鄉 or 東坡先生."""
    if person.short:
        return True
    if person.is_romanised or len(person.heading) > _LONGEST_PLAIN_NAME:
        return False
    is_by_post_or_place = titles.is_title(person.forename) or places.areas(person.forename)
    is_honoured = any(allusions.honoured(person.spelling))
    return has_known_surname(person.spelling) and not (is_honoured or is_by_post_or_place)
