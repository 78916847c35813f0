"""Moves `modified` for the people whose records read differently though nobody wrote them.

A merge changes where other people's links lead, and an import's credit is part of all its people.
Such a change leaves a *ripple* in its own transaction, so that it is not lost if the writer dies.
"""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from renming.service.records.moments import after
from renming.service.store.documents.clauses import all_of, any_of
from renming.service.store.documents.clock import Clock
from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.transactions import Transaction
from renming.service.store.documents.writing import Write
from renming.service.store.redirects import Redirects
from renming.service.store.selections import LIVE, MERGED, among, linking, touched_by_import

MOST_AT_ONCE = 5000  # people. More are left to the site's job, so that nobody waits for them


@dataclass(frozen=True)
class Ripple:
    people: Sequence[int] = ()  # whomever these serials mean
    redirected: Sequence[int] = ()  # all who link to these, or are merged into them
    imports: Sequence[int] = ()  # all who have something from these


class Ripples:
    def __init__(self, people: Index, state: Index) -> None:
        self._people, self._state = people, state
        self.clock = Clock(state, lambda since: self.touch({"range": {"modified": {"gte": since}}}))

    def start(self, transaction: Transaction, ripple: Ripple) -> None:
        """Has the ripple spread once the transaction is made."""
        if ripple.people or ripple.redirected or ripple.imports:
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
        self._people.refresh()
        query = self._reached_by(ripple)
        count = self._people.count(query)
        if most is not None and count > most:
            return 0
        if count:
            self.touch(query)
        self._state.write([Write("delete", id)])
        return count

    def _reached_by(self, ripple: Ripple) -> Source:
        redirects = Redirects(self._people, [*ripple.people, *ripple.redirected])
        behind = redirects.merged_into(ripple.redirected)
        return any_of(
            [
                among(redirects.live(ripple.people)),
                among(behind),
                linking([*ripple.redirected, *behind]),
                *(all_of([LIVE, self._heirs_of(touched_by_import(id))]) for id in ripple.imports),
            ]
        )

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
