"""What has become of many serials at once, found without opening anybody's record."""

from collections.abc import Collection, Iterable, Iterator

from renming.service.records.person import Status
from renming.service.store.documents.clauses import all_of, any_of
from renming.service.store.documents.index import Index

_MOST_TERMS = 30_000  # in one query; Elasticsearch takes 65,536
_GONE = {"terms": {"status": [Status.MERGED, Status.DELETED]}}


class Redirects:
    """The merged and deleted among some serials, and all that are merged into any of them."""

    def __init__(self, people: Index, ids: Iterable[int]) -> None:
        self._onward: dict[int, int | None] = {}  # None for someone deleted
        self._asked = set(ids)
        unasked = list(self._asked)
        while unasked:
            found = dict(_gone_around(people, unasked))
            self._onward |= found
            unasked = list({*found, *filter(None, found.values())} - self._asked)
            self._asked.update(unasked)

    def leads_to(self, id: int) -> int | None:
        """The live person whom one of the serials now means, if anybody."""
        reached: int | None = id
        for _ in range(len(self._onward) + 1):  # merges seen at two moments could form a cycle
            if reached is None or reached not in self._onward:
                return reached
            reached = self._onward[reached]
        return None

    def meaning(self, people: Collection[int]) -> dict[int, int]:
        """Every serial that means one of these live people, with whom it means."""
        merged = {id: self.leads_to(id) for id in self._onward}
        aliases = {id: into for id, into in merged.items() if into and into in people}
        return {id: id for id in people} | aliases

    def merged_into(self, ids: Collection[int]) -> set[int]:
        """The serials whose chain of merges leads to or through one of these."""
        behind, reached = set[int](), set(ids)
        while reached := {id for id, into in self._onward.items() if into in reached} - behind:
            behind |= reached
        return behind

    def live(self, ids: Iterable[int]) -> set[int]:
        return set(filter(None, map(self.leads_to, ids)))


def _gone_around(people: Index, ids: list[int]) -> Iterator[tuple[int, int | None]]:
    for start in range(0, len(ids), _MOST_TERMS):
        some = ids[start : start + _MOST_TERMS]
        near = any_of({"terms": {field: some}} for field in ("id", "merged_into"))
        for each in people.values(all_of([_GONE, near]), ("status", "merged_into")):
            is_merged = each["status"] == [Status.MERGED]
            yield each["id"][0], each["merged_into"][0] if is_merged else None
