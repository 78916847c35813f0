"""The duplicate check."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from renming.record import Record
from renming.service.access import Identity, Permission
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Candidate, Verdict
from renming.service.duplicates.pairs import Dismissals, Pairs
from renming.service.matching.candidates import compared
from renming.service.matching.fetching import Shortlist, fetch
from renming.service.matching.judge import are_kept_apart
from renming.service.matching.keys import Sought
from renming.service.matching.profile import Profile
from renming.service.people import Records
from renming.service.records.drafts import readable_part
from renming.service.records.person import Person
from renming.service.store import Store
from renming.service.store.codes import Codes

MOST_CANDIDATES = 10

_ORDER = list(Verdict)


class Duplicates:
    def __init__(self, store: Store, codes: Codes, in_republic_years: bool = False) -> None:
        self._store, self._in_republic_years = store, in_republic_years
        self._index, self._codes = store.people.index, codes
        self.dismissals = Dismissals(Pairs(store.pairs), Records(store))

    def __reduce__(self) -> tuple[Any, ...]:
        return Duplicates, (self._store, self._codes, self._in_republic_years)

    def check(self, identity: Identity, data: Any, own_id: int | None = None) -> list[Candidate]:
        """The candidates for a record that may be half typed. What cannot be read is ignored."""
        identity.require(Permission.CATALOGUE)
        record = readable_part(data, self._codes.recent(), self._in_republic_years)
        return self.candidates(record, own_id) if record else []

    def candidates(self, record: Record, own_id: int | None = None) -> list[Candidate]:
        """A record's candidates, best first, less `own_id` and those known to be someone else."""
        tables, sought = self._codes.recent(), Sought(Profile(record), own_id, widely=True)
        (found,) = self.fetch([sought], tables)
        candidates = _ranked(sought.person, found, tables)
        if own_id and candidates:
            apart = self.dismissals.concerning([own_id])
            candidates = [each for each in candidates if frozenset((own_id, each.id)) not in apart]
        return _with_one_preferred(record["name"], candidates[:MOST_CANDIDATES])

    def likely_duplicates(self, people: Sequence[Person]) -> dict[int, list[Candidate]]:
        """The likely duplicates of those of these catalogued people who have any, by id."""
        tables = self._codes.recent()
        batch = [Sought(Profile(person.record), person.id) for person in people]
        likely = {
            person.id: candidates
            for person, each, found in zip(people, batch, self.fetch(batch, tables), strict=True)
            if (candidates := likely_among(each.person, found, tables))
        }
        apart = self.dismissals.concerning(likely)
        return {
            id: [each for each in candidates if frozenset((id, each.id)) not in apart]
            for id, candidates in likely.items()
        }

    def shortlists(self, newcomers: Sequence[Profile], tables: CodeTables) -> list[Shortlist]:
        """For each, the catalogued people who could be likely duplicates."""
        return self.fetch(list(map(Sought, newcomers)), tables)

    def fetch(self, batch: Sequence[Sought], tables: CodeTables) -> list[Shortlist]:
        return fetch(self._index, batch, tables)


def _with_one_preferred(name: str, candidates: list[Candidate]) -> list[Candidate]:
    """The candidates, with other spellings only possible where the best is likely and exact.

    A record is one person. Should the others be that person too, the review queue has the pair.
    """
    if not (candidates and candidates[0].is_likely and candidates[0].person["name"] == name):
        return candidates
    lowered = (
        replace(each, verdict=Verdict.POSSIBLE)
        if each.is_likely and each.person["name"] != name
        else each
        for each in candidates
    )
    return sorted(lowered, key=lambda each: _ORDER.index(each.verdict))


def likely_among(person: Profile, found: Shortlist, tables: CodeTables) -> list[Candidate]:
    in_question = [each for each in found.fetched if not are_kept_apart(person, each.person)]
    ranked = _ranked(person, Shortlist(in_question, found.bearers), tables)
    return [each for each in ranked if each.is_likely]


def _ranked(person: Profile, found: Shortlist, tables: CodeTables) -> list[Candidate]:
    """The candidates, best first. Among equals, the order of the shortlist stands."""
    weighed = (
        each.comparison.as_candidate(each.fetched.id) for each in compared(person, found, tables)
    )
    return sorted(filter(None, weighed), key=lambda each: (_ORDER.index(each.verdict), -each.bits))
