"""Who stands at some positions of a result. SRU has no cursor, so a page may begin anywhere."""

from bisect import bisect_left
from typing import Any

from renming.service.search.request import DEEPEST_PAGED_HIT
from renming.service.store.documents.clauses import BEST_FIRST, Query, all_of
from renming.service.store.documents.index import Index


def best_first(index: Index, query: Query, offset: int, size: int) -> list[int]:
    """The serials of a page. Past the engine's deepest offset, it walks there in long strides."""
    if offset + size <= DEEPEST_PAGED_HIT:
        return _serials(index, query, BEST_FIRST, size, {"from": offset})
    place: Query = {}
    for passed in range(0, offset, DEEPEST_PAGED_HIT):
        stride = _places(index, query, BEST_FIRST, min(offset - passed, DEEPEST_PAGED_HIT), place)
        if not stride:
            return []
        place = {"search_after": stride[-1]}
    return _serials(index, query, BEST_FIRST, size, place)


def by_serial(index: Index, query: Query, offset: int, size: int) -> list[int]:
    """The serials of a page. A deep one is found by counting, as quickly at any depth."""
    if offset + size <= DEEPEST_PAGED_HIT:
        return _serials(index, query, ["id"], size, {"from": offset})

    def how_many_up_to(serial: int) -> int:
        return index.count(all_of([query, {"range": {"id": {"lte": serial}}}]))

    highest = max(_serials(index, query, [{"id": "desc"}], 1, {}), default=0)
    last_passed = bisect_left(range(highest), offset, key=how_many_up_to)
    return _serials(index, query, ["id"], size, {"search_after": [last_passed]})


def _serials(index: Index, query: Query, sort: Any, size: int, place: Query) -> list[int]:
    return [values[-1] for values in _places(index, query, sort, size, place)]


def _places(index: Index, query: Query, sort: Any, size: int, place: Query) -> list[list[Any]]:
    """Each hit's sort values, of which the serial is the last. No document is opened."""
    body = {"query": query, "sort": sort, "size": size, "stored_fields": "_none_"}
    hits = index.search(body | place | {"track_total_hits": False})["hits"]["hits"]
    return [hit["sort"] for hit in hits]
