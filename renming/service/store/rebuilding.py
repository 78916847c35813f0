"""Builds an index anew while people go on writing to it."""

from collections.abc import Iterator
from contextlib import closing

from renming.engine.progress import Progress
from renming.service.errors import UnavailableError
from renming.service.store import generations, pausing
from renming.service.store.cluster import Source
from renming.service.store.generations import Generation
from renming.service.store.index import Index
from renming.service.store.snapshot import Snapshot
from renming.service.store.writing import Write

# Writing is paused once a round of catching up is this small, or has been tried this often.
_FEW_ENOUGH, _MOST_ROUNDS = 200, 20


def rebuild(index: Index, progress: Progress) -> int:
    """Returns the number of documents. On any failure the old index goes on serving."""
    cluster = index.cluster
    with generations.next_generation(index) as new:
        copier = _Copier(index, new)
        total, _ = generations.tally(cluster, index.alias)
        with progress(f"Rebuilding the {index.name} index", total or None) as advance:
            for copied in copier.round():
                advance(copied)
        generations.tally(cluster, new.name)  # the first refresh is slow, so not in the pause
        for _ in range(_MOST_ROUNDS):
            if sum(copier.round()) <= _FEW_ENOUGH:
                break

        with pausing.paused(cluster, index.alias, new.name) as still_paused:
            sum(copier.round())
            expected = generations.tally(cluster, index.alias)
            if generations.tally(cluster, new.name) != expected:
                copier.remove_deleted()
                if (built := generations.tally(cluster, new.name)) != expected:
                    raise UnavailableError(
                        f"The new {index.name} index has {built[0]:,} documents where "
                        f"{expected[0]:,} were expected, or other revisions. The old one stays."
                    )
            generations.swap(cluster, [new], still_paused)
    return expected[0]


class _Copier:
    """Follows the old index by the sequence numbers of its one shard."""

    def __init__(self, index: Index, new: Generation) -> None:
        self._index, self._new = index, new
        self._done = -1

    def round(self) -> Iterator[int]:
        """Copy what was written since the last round, and yield the size of each page."""
        # Read before the refresh, so that every write up to it is in the snapshot.
        checkpoint = self._checkpoint()
        self._index.refresh()
        with closing(Snapshot(self._index.cluster, self._index.alias)) as snapshot:
            for page in snapshot.pages({"range": {"_seq_no": {"gt": self._done}}}):
                self._new.copy((hit["_id"], hit["_source"]) for hit in page)
                yield len(page)
        self._done = checkpoint

    def remove_deleted(self) -> None:
        """People leave tombstones, but leases and the like leave nothing to follow."""
        with closing(Snapshot(self._index.cluster, self._new.name)) as snapshot:
            for page in snapshot.pages():
                ids = {hit["_id"] for hit in page}
                gone = ids - self._index.get_many(ids).keys()
                self._new.write([Write("delete", id) for id in gone])

    def _checkpoint(self) -> int:
        """The number up to which every copy of the shard has every write."""
        with self._index.cluster.client() as client:
            stats = client.indices.stats(index=self._index.alias, metric="docs", level="shards")
        copies: list[Source] = [
            copy for index in stats["indices"].values() for copy in index["shards"]["0"]
        ]
        return max((int(copy["seq_no"]["global_checkpoint"]) for copy in copies), default=-1)
