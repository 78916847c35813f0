"""Moves `modified` for the people whose records read differently though nobody wrote them.

A merge changes where other people's links and ties lead, and a credit is part of many records.
Such a change leaves a *ripple* in its own transaction, so that it is not lost if the writer dies.
"""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from renming.service.records.moments import after
from renming.service.store.documents.clauses import all_of, any_of, none_of
from renming.service.store.documents.clock import Clock
from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.transactions import Transaction
from renming.service.store.documents.writing import Write
from renming.service.store.redirects import Redirects
from renming.service.store.selections import (
    LIVE,
    MERGED,
    among,
    linking,
    touched_by_import,
    using_codes,
)
from renming.service.store.ties import IN_FORCE, TieStore, from_imports, touching, using_relation

# People and ties. More are left to the site's job, so that nobody waits for them.
MOST_AT_ONCE = 5000


@dataclass(frozen=True)
class Ripple:
    people: Sequence[int] = ()  # whomever these serials mean
    redirected: Sequence[int] = ()  # all who link to these, or are merged into them
    tied: Sequence[int] = ()  # all who are tied to these
    imports: Sequence[int] = ()  # all who have a fact or a tie from these
    codes: Sequence[str] = ()  # all whose records use these keys
    relations: Sequence[str] = ()  # all who have a tie of these names


class Ripples:
    def __init__(self, people: Index, ties: TieStore, state: Index) -> None:
        self._people, self._ties, self._state = people, ties, state
        self.clock = Clock(state, lambda since: self.touch({"range": {"modified": {"gte": since}}}))

    def start(self, transaction: Transaction, ripple: Ripple) -> None:
        """Has the ripple spread once the transaction is made."""
        if any(vars(ripple).values()):
            id = f"ripple:{secrets.token_hex(8)}"
            transaction.put(self._state.alias, id, {"kind": "ripple", "ripple": vars(ripple)})
            transaction.afterwards(partial(self._spread, id, ripple, MOST_AT_ONCE))

    def spread_all(self, go_on: Callable[[], bool] = lambda: True) -> int:
        """Spreads the ripples that were too wide or were cut off. Returns how many it reached."""
        self.clock.clear_lapsed()
        waiting = self._state.search({"query": {"term": {"kind": "ripple"}}, "size": 1000})
        found = ((hit["_id"], hit["_source"]["ripple"]) for hit in waiting["hits"]["hits"])
        return sum(self._spread(id, Ripple(**ripple)) for id, ripple in found if go_on())

    def touch(self, query: Source) -> None:
        """Moves `modified` for everyone who matches, and changes nothing else."""
        with self.clock.writing() as stamp:
            self._people.change_all(query, lambda sources: stamped(sources, stamp()))

    def _spread(self, id: str, ripple: Ripple, most: int | None = None) -> int:
        """Returns how many it reached, of whom some may be counted twice."""
        self._people.refresh()
        people, ties = self._people_in(ripple), self._ties_in(ripple)
        if most is not None and self._people.count(people) + self._ties.index.count(ties) > most:
            return 0
        ends = (Redirects(self._people, ids).live(ids) for ids in self._ties.all_ends(ties))
        others = (all_of([among(each), none_of([people])]) for each in ends)
        reached = 0
        for query in chain([people], others):
            if count := self._people.count(query):
                self.touch(query)
                reached += count
        self._state.write([Write("delete", id)])
        return reached

    def _people_in(self, ripple: Ripple) -> Source:
        redirects = Redirects(self._people, [*ripple.people, *ripple.redirected])
        behind = redirects.merged_into(ripple.redirected)
        return any_of(
            [
                among(redirects.live(ripple.people)),
                among(behind),
                linking([*ripple.redirected, *behind]),
                all_of([LIVE, using_codes(ripple.codes)]),
                *(all_of([LIVE, self._heirs_of(touched_by_import(id))]) for id in ripple.imports),
            ]
        )

    def _ties_in(self, ripple: Ripple) -> Source:
        self._ties.index.refresh()
        behind = Redirects(self._people, ripple.tied).merged_into(ripple.tied)
        reached = [touching([*ripple.tied, *behind]), from_imports(ripple.imports)]
        return all_of([IN_FORCE, any_of([*reached, *map(using_relation, ripple.relations)])])

    def _heirs_of(self, query: Source) -> Source:
        """Those who match, and all who have a part of their records by a merge or a split."""
        splits = list(self._people.values({"exists": {"field": "split_from"}}, ["split_from"]))
        origins, heirs = among(each["split_from"][0] for each in splits), set[int]()
        while True:
            reached = any_of([query, among(heirs)])
            merged = self._people.values(all_of([reached, MERGED]), ["merged_into"])
            split = {each["id"][0] for each in self._people.values(all_of([reached, origins]), ())}
            found = {each["merged_into"][0] for each in merged}
            found |= {each["id"][0] for each in splits if each["split_from"][0] in split}
            if found <= heirs:
                return reached
            heirs |= found


def stamped(sources: list[Source], moment: str) -> list[Source]:
    return [each and each | {"modified": after(each.get("modified"), moment)} for each in sources]
