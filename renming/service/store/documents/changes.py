"""Follows the writes to an index in order, by the sequence numbers of its one shard."""

from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.journal import unmarked


class Changes:
    """The documents written between a stored bookmark and now. Needs no clock."""

    def __init__(self, index: Index, state: Index, bookmark: str) -> None:
        self._index, self._state, self._bookmark = index, state, f"bookmark:{bookmark}"
        with index.cluster.client() as client:
            settings = client.indices.get_settings(index=index.alias, name="index.uuid")
        self._uuid = min(each["settings"]["index"]["uuid"] for each in settings.body.values())
        index.refresh()
        newest = index.search({"sort": {"_seq_no": "desc"}, "size": 1, "_source": False})
        self._end = max((hit["sort"][0] for hit in newest["hits"]["hits"]), default=-1)
        index.refresh()  # for a write that was numbered earlier but finished later
        stored = state.get(self._bookmark)
        # Sequence numbers start again in an index that was rebuilt or restored.
        self._done = stored.source["done"] if stored and stored.source["of"] == self._uuid else -1
        self._read = self._done

    def next(self, size: int) -> tuple[list[Source], int]:
        """The documents after the bookmark, and how many more wait behind them."""
        query = {"range": {"_seq_no": {"gt": self._done, "lte": self._end}}}
        body = {"query": query, "sort": "_seq_no", "size": size, "track_total_hits": True}
        hits, behind = self._index.first_batch(body, {"excludes": ["keys"]})
        self._read = hits[-1]["sort"][0] if hits else self._done
        sources = filter(None, (unmarked(hit["_source"]) for hit in hits))
        return list(sources), behind

    def pass_over(self) -> None:
        """Has `acknowledge` move the bookmark past all that waits, unread."""
        self._read = self._end

    def acknowledge(self) -> None:
        """Move the bookmark past what `next` gave."""
        self._done = self._read
        self._state.change(self._bookmark, lambda _: {"of": self._uuid, "done": self._done})
