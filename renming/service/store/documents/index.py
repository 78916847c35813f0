"""One aliased index of JSON documents. A change to a document names the version it replaces."""

import random
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import count
from typing import Any

import orjson

from renming.mappings import load_mapping
from renming.message import Message
from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import SLOW_SECONDS, Cluster, Source, whole
from renming.service.store.connection.failures import reason_in, refusal
from renming.service.store.connection.transport import is_busy, patiently
from renming.service.store.documents.snapshot import Snapshot
from renming.service.store.documents.writing import Version, Write, write_all

__all__ = ["Derivation", "Index", "OvertakenError", "Source", "Stored", "Version"]

WORTH_COMPACTING = 50_000  # documents

_CONTENTION_SECONDS = 10


class OvertakenError(Exception):
    """Someone else wrote the document first."""


@dataclass(frozen=True)
class Stored:
    source: Source
    version: Version


@dataclass(frozen=True)
class Derivation:
    """How an index's search fields come from the rest of each document."""

    version: Callable[[], str] = lambda: ""
    essence: Callable[[Source], Source] = lambda source: source  # strips the search fields
    complete: Callable[[Source], Source] = lambda source: source  # makes the search fields anew


_NOTHING_DERIVED = Derivation()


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

    def get(self, id: str) -> Stored | None:
        return self.get_many([id]).get(id)

    def get_many(self, ids: Iterable[str]) -> dict[str, Stored]:
        """Reads the latest writes, whether or not a search would see them yet."""
        return {each["_id"]: Stored(each["_source"], Version.of(each)) for each in self._get(ids)}

    def existing(self, ids: Iterable[str]) -> set[str]:
        return {each["_id"] for each in self._get(ids, source=False)}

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

    def change(
        self, id: str, revise: Callable[[Source | None], Source], *, refresh: bool = False
    ) -> Source:
        """Read, revise and write, starting over whenever another writer got in between."""
        deadline = time.monotonic() + _CONTENTION_SECONDS
        for tries in count(1):
            stored = self.get(id)
            source = revise(stored.source if stored else None)
            if stored and source is stored.source:
                break
            with suppress(OvertakenError):
                self.put(id, source, stored.version if stored else None, refresh=refresh)
                break
            if tries > 2 and time.monotonic() > deadline:
                raise UnavailableError(
                    Message("Too many changes at once. Nothing was saved; try again.")
                )
            time.sleep(random.uniform(0, 0.02))
        return source

    def count_off(self, counter: str, count: int) -> range:
        """The next numbers of a counter, which nobody else will get."""
        last = self.change(counter, lambda old: {"last": (old["last"] if old else 0) + count})[
            "last"
        ]
        return range(last - count + 1, last + 1)

    def change_all(self, query: Source, revise: Callable[[list[Source]], list[Source]]) -> None:
        """Like `change`, for every matching document, a page at a time."""
        self.refresh()
        with closing(Snapshot(self.cluster, self.alias)) as snapshot:
            for page in snapshot.pages(query):
                revised = zip(page, revise([hit["_source"] for hit in page]), strict=True)
                overtaken = self.write(
                    Write("index", hit["_id"], new, Version.of(hit))
                    for hit, new in revised
                    if new is not hit["_source"]
                )
                for id in overtaken:
                    self.change(id, lambda source: revise([source or {}])[0])
        self.refresh()

    def search(self, body: Source, *others: "Index", is_common: bool = False) -> Source:
        """The engine keeps its answer to a common one, until the index next changes."""
        aliases = ",".join(each.alias for each in (self, *others))
        with self.cluster.client() as client:
            answer = client.search(
                index=aliases,
                body=body,
                allow_partial_search_results=False,
                request_cache=is_common or None,
            )
        return whole(answer.body)

    def count(self, query: Source) -> int:
        answer = self.search({"query": query, "size": 0, "track_total_hits": True})
        return int(answer["hits"]["total"]["value"])

    def search_all(self, bodies: Sequence[Source], *, in_bulk: bool = False) -> list[Source]:
        """Several searches in one round trip. `in_bulk` runs two at a time, to spare live ones."""
        if not bodies:
            return []
        searches: list[Any] = [line for body in bodies for line in (b"{}", orjson.dumps(body))]
        with self.cluster.client(SLOW_SECONDS if in_bulk else None) as client:
            for _ in patiently(SLOW_SECONDS if in_bulk else self.cluster.timeout):
                answers = client.msearch(
                    index=self.alias,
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
                yield from (hit["_source"] for hit in page)

    def compact_after(self, written: int) -> None:
        """Bulk work leaves several segments, and a look-up seeks each of its keys in every one.

        The engine merges them in its own time. If it will not, nothing is lost but a little speed.
        """
        if written < WORTH_COMPACTING:
            return
        with suppress(UnavailableError), self.cluster.client() as client:
            client.indices.forcemerge(
                index=self.alias, max_num_segments=1, wait_for_completion=False
            )

    def refresh(self) -> None:
        refresh(self.cluster, self.alias)

    def _get(self, ids: Iterable[str], source: bool | None = None) -> list[Source]:
        wanted = list(dict.fromkeys(ids))
        if not wanted:
            return []
        with self.cluster.client() as client:
            documents = client.mget(index=self.alias, ids=wanted, source=source)["docs"]
            for document in documents:
                if "error" in document:
                    raise refusal(503, reason_in(document["error"]))
        return [each for each in documents if each["found"]]

    def _write_one(self, write: Write, refresh: bool) -> Version:
        version = write_all(self.cluster, self.alias, [write], refresh=refresh)[write.id]
        if version is None:
            raise OvertakenError(write.id)
        return version


def refresh(cluster: Cluster, name: str) -> None:
    """Lets searches see every write so far."""
    with cluster.client(SLOW_SECONDS) as client:
        # On a damaged shard this search fails at once, where the refresh would wait a minute.
        client.search(
            index=name, size=0, track_total_hits=False, allow_partial_search_results=False
        )
        whole(client.indices.refresh(index=name).body)
