"""One aliased index of JSON documents. A change to a document names the version it replaces."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import orjson

from renming.mappings import load_mapping
from renming.service.batches import batches
from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import SLOW_SECONDS, Cluster, Source, whole
from renming.service.store.connection.failures import reason_in, refusal
from renming.service.store.connection.transport import is_busy, patiently
from renming.service.store.documents.convoy import Convoy
from renming.service.store.documents.journal import MARK, Journal, unmarked
from renming.service.store.documents.reading import Stored, read_all, refresh
from renming.service.store.documents.snapshot import SIZES_ONLY, Snapshot, stated_size
from renming.service.store.documents.transactions import Transaction, transact
from renming.service.store.documents.writing import OvertakenError, Version, Write, write_all

__all__ = ["Derivation", "Edition", "Index", "OvertakenError", "Source", "Stored", "Version"]

Result = TypeVar("Result")

_VALUES_AT_ONCE = 2000
WORTH_COMPACTING = 50_000  # documents
# Elastic advises against a forced merge of an index that takes writes, since a segment near 5 GB is
# left out of ordinary merges and keeps its outdated documents. One of this size still takes part.
LARGEST_COMPACTED_BYTES = 2 * 2**30


@dataclass(frozen=True)
class Derivation:
    """How an index's search fields come from the rest of each document."""

    version: Callable[[], str] = lambda: ""
    essence: Callable[[Source], Source] = lambda source: source  # strips the search fields
    complete: Callable[[Source], Source] = lambda source: source  # makes the search fields anew
    is_for_a_crew: bool = False  # `complete` is slow, and can be pickled


_NOTHING_DERIVED = Derivation()


@dataclass(frozen=True)
class Edition:
    """What has been written to an index. The engine's own merges and refreshes do not show."""

    basis: str  # another after a restore or a rebuild
    changes: str  # another after a write, though searches may not see that before a refresh


def without_derived(name: str, stored: Iterable[str]) -> Callable[[Source], Source]:
    """Makes a `Derivation.essence`, which drops the mapped fields that are not in `stored`.

    A field that the mapping does not know is kept.
    """
    derived = load_mapping(name)["properties"].keys() - set(stored)
    return lambda source: {key: value for key, value in source.items() if key not in derived}


class Index:
    def __init__(
        self, cluster: Cluster, prefix: str, name: str, derivation: Derivation = _NOTHING_DERIVED
    ) -> None:
        self.cluster = cluster
        self.name = name
        self.alias = f"{prefix}-{name}"
        self.derivation = derivation
        self.journal = Journal(cluster, prefix)
        self._prefix = prefix
        self._convoy = Convoy()

    def __reduce__(self) -> tuple[Any, ...]:
        """A crew's copy can be searched, but not rebuilt."""
        return Index, (self.cluster, self._prefix, self.name)

    def get(self, id: str) -> Stored | None:
        return self.get_many([id]).get(id)

    def get_many(self, ids: Iterable[str]) -> dict[str, Stored]:
        """Reads the latest writes, whether or not a search would see them yet."""
        found = self.journal.read(self.alias, ids, to_write=False)
        return {
            id: Stored(unmarked(each.source), each.version)
            for id, each in found.items()
            if list(each.source) != [MARK]
        }

    def put(self, id: str, source: Source, replacing: Version | None, *, refresh: bool) -> Version:
        """Write a document: a new one, or in place of exactly the version given."""
        return self._write_one(
            Write("index" if replacing else "create", id, source, replacing), refresh
        )

    def delete(self, id: str, version: Version, *, refresh: bool) -> None:
        self._write_one(Write("delete", id, replacing=version), refresh)

    def write(self, writes: Iterable[Write], *, refresh: bool = False) -> list[str]:
        """Writes in bulk. Returns the ids that another writer changed first."""
        versions = write_all(self.cluster, self.alias, list(writes), refresh=refresh)
        return [id for id, version in versions.items() if version is None]

    def create_many(self, sources: Mapping[str, Source | bytes]) -> None:
        if taken := self.write(Write("create", id, source) for id, source in sources.items()):
            raise OvertakenError(*taken)

    def transact(self, work: Callable[[Transaction], Result], *, refresh: bool = True) -> Result:
        """Runs `work`, which may use the catalogue's other indices too, and makes its writes."""
        return transact(self.cluster, self.journal, work, refresh=refresh)

    def change(
        self, id: str, revise: Callable[[Source | None], Source], *, refresh: bool = False
    ) -> Source:
        """Read, revise and write, starting over whenever another writer got in between."""

        def changed(transaction: Transaction) -> Source:
            old = transaction.get(self.alias, id)
            if (new := revise(old)) is not old:
                transaction.put(self.alias, id, new)
            return new

        return self.transact(changed, refresh=refresh)

    def count_off(self, counter: str, count: int) -> range:
        """The next numbers of a counter, which nobody else will get."""
        last = self.change(counter, lambda old: {"last": (old["last"] if old else 0) + count})[
            "last"
        ]
        return range(last - count + 1, last + 1)

    def change_all(self, query: Source, revise: Callable[[list[Source]], list[Source]]) -> None:
        """Like `change`, for every matching document. Each is changed on its own."""
        self.refresh()
        with closing(Snapshot(self.cluster, self.alias)) as snapshot:
            for page in snapshot.pages(query):
                read = {hit["_id"]: Stored(hit["_source"], Version.of(hit)) for hit in page}
                self._change_read(read, revise)
        self.refresh()

    def change_each(
        self, ids: Iterable[str], revise: Callable[[list[Source]], list[Source]]
    ) -> None:
        """Like `change_all`, for one batch of documents that are known. Nothing is refreshed."""
        self._change_read(read_all(self.cluster, self.alias, ids), revise)

    def delete_all(self, query: Source) -> None:
        self.change_all(query, lambda sources: [{} for _ in sources])

    def search(
        self, body: Source, *others: "Index", is_common: bool = False, is_heavy: bool = False
    ) -> Source:
        """The engine keeps its answer to a common one until the index next changes.

        A heavy one is waited for longer.
        """
        aliases = ",".join(each.alias for each in (self, *others))
        with self.cluster.patient_client() if is_heavy else self.cluster.client() as client:
            answer = client.search(
                index=aliases,
                body=body,
                allow_partial_search_results=False,
                request_cache=is_common or None,
            )
        return whole(answer.body)

    def look_up(self, body: Source) -> Source:
        """A search that is known to be quick, and so may share a request with others."""
        return self._convoy.search(body, self.search, self.search_all)

    def first_batch(self, body: Source, parts: object) -> tuple[list[Source], int]:
        """As many of the hits as make a batch, with these `parts` of their sources.

        Also gives how many matches lie behind them, which is 1 at most if the total is not tracked.
        """
        ahead = self.search(body | SIZES_ONLY | {"track_total_hits": False})["hits"]["hits"]
        if not (fitting := len(next(batches(ahead, stated_size), ()))):
            return [], 0
        found = self.search(body | {"size": fitting + 1, "_source": parts})["hits"]
        total = found["total"]["value"] if "total" in found else len(found["hits"])
        return found["hits"][:fitting], max(total - fitting, 0)

    def count(self, query: Source) -> int:
        answer = self.search({"query": query, "size": 0, "track_total_hits": True})
        return int(answer["hits"]["total"]["value"])

    def search_all(
        self, bodies: Sequence[Source], *others: "Index", in_bulk: bool = False
    ) -> list[Source]:
        """Several searches in one round trip. `in_bulk` runs two at a time, to spare live ones."""
        if not bodies:
            return []
        searches: list[Any] = [line for body in bodies for line in (b"{}", orjson.dumps(body))]
        with self.cluster.client(SLOW_SECONDS if in_bulk else None) as client:
            for _ in patiently(SLOW_SECONDS if in_bulk else self.cluster.timeout):
                answers = client.msearch(
                    index=",".join(each.alias for each in (self, *others)),
                    searches=searches,
                    max_concurrent_searches=2 if in_bulk else None,
                )["responses"]
                if not any(is_busy(each["status"], each) for each in answers):
                    break
            for answer in answers:
                if "error" in answer:
                    raise refusal(answer["status"], reason_in(answer["error"]))
        return list(map(whole, answers))

    def scan(self, query: Source, sort: str = "_shard_doc") -> Iterator[Source]:
        """Every matching document as it stood when the scan began, a page in memory at a time."""
        with closing(Snapshot(self.cluster, self.alias)) as snapshot:
            for page in snapshot.pages(query, sort):
                yield from filter(None, (unmarked(hit["_source"]) for hit in page))

    def values(self, query: Source, fields: Sequence[str]) -> Iterator[dict[str, list[Any]]]:
        """The `id` and these indexed fields of every match. No document has to be opened."""
        body = {"query": query, "sort": "id", "size": _VALUES_AT_ONCE, "track_total_hits": False}
        body |= {"docvalue_fields": ["id", *fields], "stored_fields": "_none_"}
        while True:
            hits = self.search(body)["hits"]["hits"]
            yield from (hit["fields"] for hit in hits)
            if len(hits) < _VALUES_AT_ONCE:
                return
            body["search_after"] = hits[-1]["sort"]

    def edition(self) -> Edition:
        """One request, which searches nothing."""
        with self.cluster.client() as client:
            stats = client.indices.stats(index=self.alias, metric="translog", level="shards")
        indices = stats["indices"].values()
        # The last write that has begun, and the last before which all have ended.
        changes = sorted(
            [copy.get("seq_no", {}).get(each, -1) for each in ("max_seq_no", "local_checkpoint")]
            for index in indices
            for shard in index["shards"].values()
            for copy in shard
        )
        return Edition(" ".join(index["uuid"] for index in indices), str(changes))

    def compact_after(self, written: int) -> None:
        """Bulk work leaves several segments, and a look-up seeks each of its keys in every one.

        The engine merges them in its own time. If it will not, nothing is lost but a little speed.
        """
        if written < WORTH_COMPACTING:
            return
        with suppress(UnavailableError), self.cluster.client() as client:
            sizes = client.indices.stats(index=self.alias, metric="store")["_all"]["primaries"]
            if sizes["store"]["size_in_bytes"] <= LARGEST_COMPACTED_BYTES:
                client.indices.forcemerge(
                    index=self.alias, max_num_segments=1, wait_for_completion=False
                )

    def refresh(self) -> None:
        """Lets searches see every change so far, even one whose writer was cut off."""
        self.journal.catch_up()
        refresh(self.cluster, self.alias)

    def _change_read(
        self, read: Mapping[str, Stored], revise: Callable[[list[Source]], list[Source]]
    ) -> None:
        free = {id: each for id, each in read.items() if MARK not in each.source}
        held = [id for id in read if id not in free]
        revised = zip(free.items(), revise([each.source for each in free.values()]), strict=True)
        overtaken = self.write(
            Write.replacing_read(id, new, old.version)
            for (id, old), new in revised
            if new is not old.source
        )
        for id in (*held, *overtaken):
            self.change(id, lambda source: revise([source])[0] if source else {})

    def _write_one(self, write: Write, refresh: bool) -> Version:
        version = write_all(self.cluster, self.alias, [write], refresh=refresh)[write.id]
        if version is None:
            raise OvertakenError(write.id)
        return version
