"""Builds indices anew while people go on writing to them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing

from renming.engine.progress import Progress
from renming.service.batches import collected_rarely
from renming.service.crew import Crew
from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import Source
from renming.service.store.documents import pausing
from renming.service.store.documents.index import Index
from renming.service.store.documents.reading import read_all, refresh
from renming.service.store.documents.snapshot import Snapshot
from renming.service.store.documents.writing import Write
from renming.service.store.lifecycle import generations
from renming.service.store.lifecycle.generations import Generation
from renming.service.store.lifecycle.migrations import FORMAT_VERSION

# Writing is paused once a round of catching up is this small, or has been tried this often.
_FEW_ENOUGH, _MOST_ROUNDS = 200, 20


def rebuild(index: Index, progress: Progress, crew: Crew | None = None) -> int:
    """Returns the number of documents. On any failure the old index goes on serving."""
    return rebuild_together([index], FORMAT_VERSION, progress, crew=crew).total()


def rebuild_together(
    indices: Sequence[Index],
    format: int,
    progress: Progress,
    complete: generations.Completion = lambda _: (),
    crew: Crew | None = None,
) -> Counter[str]:
    """Rebuilds the indices from `format` to the present one, and swaps all of them or none."""
    cluster = indices[0].cluster
    with ExitStack() as building, collected_rarely():
        new = [building.enter_context(generations.next_generation(each)) for each in indices]
        copiers = [_Copier(each, format, crew or Crew()) for each in new]
        for copier in copiers:
            copier.copy_all(progress)
        for _ in range(_MOST_ROUNDS):
            if sum(copied for copier in copiers for copied in copier.round()) <= _FEW_ENOUGH:
                break
        made = complete({each.index.name: each for each in new})

        still_paused = [
            building.enter_context(pausing.paused(cluster, each.index.alias, each.name))
            for each in new
        ]
        counts = Counter({each.name: each.finish() for each in copiers if each.name not in made})
        generations.swap(cluster, new, *still_paused)
    for index in indices:
        index.compact_after(counts[index.name])
    return counts


class _Copier:
    """Follows the old index by the sequence numbers of its one shard."""

    def __init__(self, new: Generation, format: int, crew: Crew) -> None:
        self._index, self._new, self._format, self._crew = new.index, new, format, crew
        self.name, self._cluster = new.index.name, new.index.cluster
        self._done = -1

    def copy_all(self, progress: Progress) -> None:
        total, _ = generations.tally(self._cluster, self._index.alias)
        with progress(f"Rebuilding the {self.name} index", total or None) as advance:
            for copied in self.round():
                advance(copied)
        # The new index's first refresh is slow, so do it now and not while writing is paused.
        generations.tally(self._cluster, self._new.name)

    def round(self) -> Iterator[int]:
        """Copy what was written since the last round, and yield the size of each page."""
        # Read before the refresh, so that every write up to it is in the snapshot.
        checkpoint = self._checkpoint()
        refresh(self._cluster, self._index.alias)
        with closing(Snapshot(self._cluster, self._index.alias)) as snapshot:
            written = snapshot.pages({"range": {"_seq_no": {"gt": self._done}}})
            pages = ([(hit["_id"], hit["_source"]) for hit in page] for page in written)
            yield from self._new.copy(pages, self._format, self._crew)
        self._done = checkpoint

    def finish(self) -> int:
        """With writing paused: catch up, and check the copy. Returns the number of documents."""
        sum(self.round())
        expected = generations.tally(self._cluster, self._index.alias)
        if generations.tally(self._cluster, self._new.name) != expected:
            self._remove_deleted()
            if (built := generations.tally(self._cluster, self._new.name)) != expected:
                raise UnavailableError(
                    f"The new {self.name} index has {built[0]:,} documents where "
                    f"{expected[0]:,} were expected, or other revisions. The old one stays."
                )
        return expected[0]

    def _remove_deleted(self) -> None:
        """Drops what was deleted during the copy. Leases and the like leave no tombstone."""
        with closing(Snapshot(self._cluster, self._new.name)) as snapshot:
            for page in snapshot.pages():
                ids = {hit["_id"] for hit in page}
                gone = ids - read_all(self._cluster, self._index.alias, ids).keys()
                self._new.write(Write("delete", id) for id in gone)

    def _checkpoint(self) -> int:
        """The sequence number up to which every copy of the shard has every write."""
        with self._index.cluster.client() as client:
            stats = client.indices.stats(index=self._index.alias, metric="docs", level="shards")
        copies: list[Source] = [
            copy for index in stats["indices"].values() for copy in index["shards"]["0"]
        ]
        return max((int(copy["seq_no"]["global_checkpoint"]) for copy in copies), default=-1)
