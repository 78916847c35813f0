"""The duplicate check."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from renming.indexer.likeness import known
from renming.service.access import Identity, Permission
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Candidate
from renming.service.duplicates.pairs import Dismissals, Pairs
from renming.service.matching import judge
from renming.service.matching.lives import overlap, span_of
from renming.service.matching.namesakes import Shortlist, shortlist
from renming.service.matching.profile import Profile
from renming.service.matching.sifting import shortlists
from renming.service.matching.sought import Sought
from renming.service.people import Records
from renming.service.records.drafts import readable_part
from renming.service.records.person import Person, Record
from renming.service.store import Store
from renming.service.store.codes import Codes

MOST_CANDIDATES = 10


class Duplicates:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._index, self._codes = store.people.index, codes
        self.dismissals = Dismissals(Pairs(store.pairs), Records(store))

    def check(self, identity: Identity, data: Any, own_id: int | None = None) -> list[Candidate]:
        """The candidates for a record that may be half typed. What cannot be read is ignored."""
        identity.require(Permission.CATALOGUE)
        record = readable_part(data, self._codes.recent())
        return self.candidates(record, own_id) if record else []

    def candidates(self, record: Record, own_id: int | None = None) -> list[Candidate]:
        """Best first. With `own_id`, not that person, nor anyone known to be someone else."""
        tables, profile = self._codes.recent(), Profile(record)
        found = shortlist(self._index, _sought(profile, own_id, tables))
        candidates = judge.ranked(profile, found.people, found.bearers, tables)
        if own_id and candidates:
            apart = self.dismissals.concerning([own_id])
            candidates = [each for each in candidates if frozenset((own_id, each.id)) not in apart]
        return candidates[:MOST_CANDIDATES]

    def likely_duplicates(self, people: Sequence[Person]) -> dict[int, list[Candidate]]:
        """For those of these catalogued people who have any."""
        tables = self._codes.recent()
        batch = [_sought(Profile(person.record), person.id, tables) for person in people]
        likely = {
            person.id: candidates
            for person, each, found in zip(
                people, batch, shortlists(self._index, batch), strict=True
            )
            if (candidates := judge.likely(each.profile, found.people, found.bearers, tables))
        }
        apart = self.dismissals.concerning(likely)
        return {
            id: [each for each in candidates if frozenset((id, each.id)) not in apart]
            for id, candidates in likely.items()
        }

    def shortlists(self, newcomers: Sequence[Profile], tables: CodeTables) -> list[Shortlist]:
        return shortlists(self._index, [_sought(each, None, tables) for each in newcomers])


def _sought(profile: Profile, own_id: int | None, tables: CodeTables) -> Sought:
    return Sought(profile, own_id, _agreeing_dynasties(profile.record.get("dynasty"), tables))


@lru_cache(maxsize=128)
def _agreeing_dynasties(dynasty: str | None, tables: CodeTables) -> tuple[str, ...]:
    if not (dynasty and known(dynasty)):
        return ()
    own = span_of(dynasty, tables)
    spans = {code.value: span_of(code.value, tables) for code in tables["dynasty"]}
    return tuple(
        {dynasty} | {v for v, span in spans.items() if own and span and overlap(own, span)}
    )
