"""An index as it stood at one moment."""

from collections.abc import Iterator
from contextlib import suppress

from renming.service.errors import UnavailableError
from renming.service.store.cluster import SLOW_SECONDS, Cluster, Source, whole

_PAGE = 1000
_KEEP_ALIVE = "1h"  # a backup opens every index first, and reads the last one much later


class Snapshot:
    def __init__(self, cluster: Cluster, index: str) -> None:
        self._cluster = cluster
        with cluster.client() as client:
            self._id = client.open_point_in_time(index=index, keep_alive=_KEEP_ALIVE)["id"]

    def count(self) -> int:
        return int(self._search({"size": 0, "track_total_hits": True})["total"]["value"])

    def pages(
        self, query: Source | None = None, sort: str = "_shard_doc"
    ) -> Iterator[list[Source]]:
        body = {
            "query": query or {"match_all": {}},
            "sort": sort,
            "size": _PAGE,
            "track_total_hits": False,
            "seq_no_primary_term": True,
        }
        while hits := self._search(body)["hits"]:
            yield hits
            if len(hits) < _PAGE:
                return
            body["search_after"] = hits[-1]["sort"]

    def close(self) -> None:
        with suppress(UnavailableError), self._cluster.client() as client:  # or it lapses
            client.close_point_in_time(id=self._id)

    def _search(self, body: Source) -> Source:
        point = {"pit": {"id": self._id, "keep_alive": _KEEP_ALIVE}}
        with self._cluster.client(SLOW_SECONDS) as client:
            answer = whole(
                client.search(body=body | point, allow_partial_search_results=False).body
            )
        self._id = answer["pit_id"]
        hits: Source = answer["hits"]
        return hits
