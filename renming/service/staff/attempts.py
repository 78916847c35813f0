"""Counts of attempts, shared by every process, that lapse after a time."""

import hashlib
import time
from contextlib import suppress

from renming.service.store.documents.index import Index, OvertakenError, Source

_SWEPT_AT_ONCE = 20


class Attempts:
    def __init__(self, index: Index) -> None:
        self._index = index

    def take(self, name: str, against: str, most: int, seconds: float) -> float:
        """Counts an attempt and returns 0. If `most` are counted, returns the seconds to wait.

        `against` labels the count for `clear_all`.
        """
        wait = 0.0

        def counted(source: Source | None) -> Source:
            nonlocal wait
            now, wait = time.time(), 0.0
            if source is None or source["until"] <= now:
                return {"kind": "attempts", "against": against, "count": 1, "until": now + seconds}
            if source["count"] >= most:
                wait = source["until"] - now
                return source
            return source | {"count": source["count"] + 1}

        self._index.change(_id(name), counted)
        return wait

    def give_back(self, name: str) -> None:
        def lessened(source: Source | None) -> Source:
            if source is None or source["count"] <= 1:
                return _lapsed()
            return source | {"count": source["count"] - 1}

        self._index.change(_id(name), lessened)

    def clear(self, name: str) -> None:
        self._index.change(_id(name), lambda _: _lapsed())

    def clear_all(self, against: str) -> None:
        query = {"term": {"against": against}}
        self._index.change_all(query, lambda counts: [_lapsed() for _ in counts])

    def sweep(self) -> None:
        """Delete some lapsed counts, or guesses at unknown logins would pile up for ever."""
        query = {"range": {"until": {"lt": time.time()}}}
        found = self._index.search({"query": query, "size": _SWEPT_AT_ONCE, "_source": False})
        for id, stored in self._index.get_many(hit["_id"] for hit in found["hits"]["hits"]).items():
            if stored.source["until"] < time.time():
                with suppress(OvertakenError):
                    self._index.delete(id, stored.version, refresh=False)


def _lapsed() -> Source:
    return {"kind": "attempts", "count": 0, "until": 0}


def _id(name: str) -> str:
    return "attempts:" + hashlib.sha256(name.encode()).hexdigest()
