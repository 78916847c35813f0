"""What leads to people: the relations in other records, and the items that name them."""

import time
from collections import Counter
from collections.abc import Collection

from renming.service.store.documents.clauses import all_of, any_of
from renming.service.store.documents.index import Index
from renming.service.store.items import naming
from renming.service.store.people import linking

_FIELDS = ("links", "people")


class Links:
    def __init__(self, people: Index, items: Index) -> None:
        self._people, self._items = people, items
        self._cached: tuple[float, bool] | None = None

    def to(self, ids: Collection[int]) -> Counter[int]:
        """How many people and items lead to each of these. Those with none are left out."""
        in_items = all_of([naming(set(ids)), {"term": {"removed": False}}])
        counts = {
            f: {"terms": {"field": f, "include": list(ids), "size": len(ids)}} for f in _FIELDS
        }
        body = {"query": any_of([linking(ids), in_items]), "size": 0, "aggs": counts}
        found = self._people.search(body, self._items)["aggregations"].values()
        by_field = (Counter({b["key"]: b["doc_count"] for b in each["buckets"]}) for each in found)
        return sum(by_field, Counter())

    def exist(self) -> bool:
        """A catalogue that was loaded from tables has none, and a look-up there need not ask.

        Another process's first link is noticed within a second, and this site's at once.
        """
        now, cached = time.monotonic(), self._cached
        if not (cached and self._people.cluster.is_recent(cached[0])):
            query = any_of({"exists": {"field": field}} for field in _FIELDS)
            body = {"query": query, "size": 0, "terminate_after": 1}
            found = self._people.search(body, self._items)["hits"]["total"]["value"]
            cached = self._cached = (now, bool(found))
        return cached[1]
