"""Remembers that two records are not the same person."""

from collections import defaultdict
from collections.abc import Iterable

from renming.service.records.service import Records
from renming.service.store.pairs import Ids, Pairs


class Dismissals:
    """A dismissal is stored as it was made and followed when read, so it goes along with a merge
    and comes back when the merge is undone."""

    def __init__(self, pairs: Pairs, records: Records) -> None:
        self._pairs, self._records = pairs, records

    def concerning(self, ids: Iterable[int]) -> dict[frozenset[int], list[Ids]]:
        """The stored dismissals that involve these people, by the two whom each now keeps apart."""
        people = self._records.survivors(ids).values()
        if not people:
            return {}
        stored = self._pairs.dismissed_with(set().union(*map(self._records.ids_meaning, people)))
        now = self._records.survivors(id for pair in stored for id in pair)
        apart = defaultdict(list)
        for pair in stored:
            apart[frozenset(now[id].id for id in pair if id in now)].append(pair)
        return dict(apart)
