"""Everything in the store as a stream of documents, and a store made from such a stream."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import groupby
from typing import NamedTuple

from renming.engine.progress import Progress
from renming.service.batches import batches
from renming.service.crew import Crew
from renming.service.errors import UnavailableError, UnreadableFileError
from renming.service.store.connection.cluster import Cluster, Source
from renming.service.store.documents.index import Index
from renming.service.store.documents.journal import JOURNAL, unmarked
from renming.service.store.documents.snapshot import Snapshot
from renming.service.store.documents.writing import encoded
from renming.service.store.lifecycle import generations

# Documents with these ids describe running processes, and would mislead in another installation.
_TRANSIENT_IDS = ("lease:", "bookmark:", "job:", "attempts:", JOURNAL)


class Document(NamedTuple):
    collection: str  # the index's name
    id: str
    source: Source


def dump(indices: Sequence[Index], progress: Progress) -> Iterator[Document]:
    """Snapshots the indices in turn, so whatever a document refers to must be in a later one.

    No document is interpreted, so that one in an older format, or a faulty one, is dumped too.
    """
    with ExitStack() as opened:

        def snapshot_of(index: Index) -> Snapshot:
            index.refresh()
            return opened.enter_context(closing(Snapshot(index.cluster, index.alias)))

        snapshots = indices[0].journal.between_changes(lambda: list(map(snapshot_of, indices)))
        with progress("Backing up", sum(each.count() for each in snapshots) or None) as advance:
            for index, snapshot in zip(indices, snapshots, strict=True):
                for page in snapshot.pages():
                    for hit in page:
                        source = unmarked(hit["_source"])
                        if source and not hit["_id"].startswith(_TRANSIENT_IDS):
                            yield Document(index.name, hit["_id"], index.derivation.essence(source))
                    advance(len(page))


def load(
    cluster: Cluster,
    indices: Sequence[Index],
    documents: Iterable[Document],
    format: int,
    last_check: Callable[[], None],
    complete: generations.Completion,
    crew: Crew,
) -> None:
    """Replace every index at once. Until then, and on any failure, nothing has changed."""
    with ExitStack() as building:
        new = {
            each.name: building.enter_context(generations.next_generation(each)) for each in indices
        }
        sent: Counter[str] = Counter()
        for name, group in groupby(documents, key=lambda document: document.collection):
            if name not in new:
                raise UnreadableFileError(
                    f"The backup holds “{name}”, unknown here. Upgrade renming."
                )
            pages = batches(((e.id, e.source) for e in group), lambda e: len(encoded(e[1])))
            sent[name] += sum(new[name].copy(pages, format, crew))
        for name, generation in new.items():
            if (held := generations.tally(cluster, generation.name)[0]) != sent[name]:
                raise UnavailableError(f"Of {sent[name]:,} {name} documents, {held:,} arrived.")
        complete(new)
        last_check()
        generations.swap(cluster, new.values())
