"""Compares someone with their candidates; and finds those of a list's rows, a batch at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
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
from renming.service.matching.judge import Comparison, compare, is_opposed
from renming.service.matching.keys import Lookalikes, Sought
from renming.service.matching.names import Custom
from renming.service.matching.profile import Circumstances, Profile
from renming.service.store.documents.index import Index

MOST_WEIGHED = 40
BATCH = 200  # rows that are best weighed together

_MOST_LOOKED_UP = 8
# Only for the order of a row's candidates, of which the first few are kept with their reasons.
_A_POINT, _FOUND = 0.2, 15
_LONGEST_PLAIN_NAME = 3


class Compared(NamedTuple):
    """A candidate, and how they compare with the person sought."""

    fetched: Fetched
    comparison: Comparison


class ListRow(NamedTuple):
    """What a row of a list says of its person."""

    line: int
    record: Record
    active: Sequence[Years] = ()  # times at which they were alive
    guessed: frozenset[str] = frozenset()  # as in a `Profile`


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


def weighed(index: Index, batch: Sequence[ListRow], tables: CodeTables) -> list[Weighed]:
    """Each row with its candidates. The costlier ways to find some are kept for rows in doubt."""
    people = [_profile(row, tables) for row in batch]
    wanted = [Sought(person, in_a_list=True, most=MOST_WEIGHED) for person in people]
    first = zip(people, fetch(index, wanted, tables), strict=True)
    rows = [_Inquiry(person, found, tables) for person, found in first]

    def widen(request: Callable[[_Inquiry], Sought | None]) -> None:
        asked = {row: sought for row in rows if (sought := request(row))}
        for row, more in zip(asked, fetch(index, [*asked.values()], tables), strict=True):
            row.add(more.fetched)

    widen(_lookalikes)
    widen(lambda row: _looked_up(row, tables))
    return [row.weighed(given.line) for given, row in zip(batch, rows, strict=True)]


class _Inquiry:
    """A row's person, and the candidates who have been found so far."""

    def __init__(self, person: Profile, found: Shortlist, tables: CodeTables) -> None:
        self.person, self._counts, self._tables = person, found.bearers, tables
        self._by_id: dict[int, Compared] = {}
        self.add(found.fetched)

    @property
    def bearers(self) -> list[Comparison]:
        """The comparisons with those who go by the row's name."""
        return [each for _, each in self._by_id.values() if each.link.is_borne]

    def add(self, fetched: list[Fetched]) -> None:
        """Someone who is found again is compared again only if a look-up has found them."""
        new = [each for each in fetched if each.match.points or each.id not in self._by_id]
        for each in compared(self.person, Shortlist(new, self._counts), self._tables):
            self._by_id[each.fetched.id] = each

    def weighed(self, line: int) -> Weighed:
        candidates = list(self._by_id.values())
        candidates.sort(key=lambda each: -each.comparison.bits - _A_POINT * _points(each.fetched))
        return Weighed(line, self.person, candidates, claims_of(self.person.vouched, candidates))


def _profile(row: ListRow, tables: CodeTables) -> Profile:
    """Unlike a record, a row may give several dynasties."""
    facts = Circumstances.of(row.record)
    named = dict.fromkeys((*facts.dynasties, *dynasties.noted_in(row.record, tables)))
    facts = replace(facts, dynasties=[*named], active=[*facts.active, *row.active])
    return Profile(row.record, facts, guessed=row.guessed)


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


def _lookalikes(row: _Inquiry) -> Sought | None:
    """A slip in the name is sought only if no bearer of the name itself fits the row."""
    if any(each.link.is_of_headings and not is_opposed(each.evidence) for each in row.bearers):
        return None
    sought = Lookalikes(row.person, in_a_list=True, most=MOST_WEIGHED)
    return sought if sought.ways else None


def _looked_up(row: _Inquiry, tables: CodeTables) -> Sought | None:
    """A search for the row's name, where that can find or order more than its keys did."""
    person, table, bearers = row.person, tables.conventional, row.bearers
    is_a_heading = any(each.link.is_of_headings for each in bearers)
    is_borne_out = any(each.is_told and not is_opposed(each.evidence) for each in bearers)
    # A search costs too much to spend on every row.
    is_settled = is_borne_out or (_is_plain_name(person) and (is_a_heading or not _is_bare(person)))
    if is_settled and person.name not in table:
        return None
    # A row with facts has had its near misses fetched by those.
    search = look_up if not bearers and _is_bare(person) else true_matches
    lookup = search(person.name, widely=not bearers, table=table)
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
