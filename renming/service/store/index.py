"""One aliased index of JSON documents. Every change to a document names the version it replaces."""

import random
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

import elasticsearch

from renming.mappings import load_mapping
from renming.message import Message
from renming.service.errors import UnavailableError
from renming.service.store.cluster import Cluster, refusal

Source = dict[str, Any]

FORMAT_VERSION = 1
_SETTINGS = {"number_of_shards": 1, "auto_expand_replicas": "0-1"}
_SCAN_PAGE = 1000
_SLOW_SECONDS = 120
_CONTENTION_SECONDS = 10


class OvertakenError(Exception):
    """Someone else wrote the document first."""


@dataclass(frozen=True)
class Version:
    index: str
    seq_no: int
    primary_term: int

    def as_condition(self) -> dict[str, Any]:
        # The index itself and not its alias: sequence numbers mean nothing in another index.
        return {"index": self.index, "if_seq_no": self.seq_no, "if_primary_term": self.primary_term}


@dataclass(frozen=True)
class Stored:
    source: Source
    version: Version


class Index:
    def __init__(self, cluster: Cluster, prefix: str, name: str) -> None:
        self.cluster = cluster
        self.name = name
        self.alias = f"{prefix}-{name}"

    def ensure(self, **meta: str) -> None:
        """Make the index if it is missing. Several processes may try at once."""
        with self.cluster.client() as client:
            if client.indices.exists_alias(name=self.alias):
                return
            try:
                client.options(request_timeout=_SLOW_SECONDS).indices.create(
                    index=f"{self.alias}-000001",
                    aliases={self.alias: {}},
                    settings=_SETTINGS,
                    mappings=load_mapping(self.name)
                    | {"_meta": {"format": FORMAT_VERSION, **meta}},
                )
            except elasticsearch.BadRequestError as error:
                if error.error != "resource_already_exists_exception":
                    raise

    def get(self, id: str) -> Stored | None:
        return self.get_many([id]).get(id)

    def get_many(self, ids: Iterable[str]) -> dict[str, Stored]:
        """Reads the latest writes, whether or not a search would see them yet."""
        wanted = list(dict.fromkeys(ids))
        if not wanted:
            return {}
        with self.cluster.client() as client:
            documents = client.mget(index=self.alias, ids=wanted)["docs"]
        for document in documents:
            if "error" in document:
                raise refusal(503, document["error"]["reason"])
        return {
            each["_id"]: Stored(each["_source"], _version(each))
            for each in documents
            if each["found"]
        }

    def put(self, id: str, source: Source, replacing: Version | None, *, refresh: bool) -> Version:
        """Write a document: a new one, or in place of exactly the version given."""
        new = {"index": self.alias, "op_type": "create", "require_alias": True}
        condition = replacing.as_condition() if replacing else new
        with self.cluster.client() as client:
            try:
                written = client.index(id=id, document=source, refresh=refresh, **condition)
            except elasticsearch.ConflictError:
                raise OvertakenError(id) from None
        return _version(written.body)

    def delete(self, id: str, version: Version, *, refresh: bool) -> None:
        with self.cluster.client() as client:
            try:
                client.delete(id=id, refresh=refresh, **version.as_condition())
            except (elasticsearch.ConflictError, elasticsearch.NotFoundError):
                raise OvertakenError(id) from None

    def change(
        self, id: str, revise: Callable[[Source | None], Source], *, refresh: bool = False
    ) -> Source:
        """Read, revise and write, starting over whenever another writer got in between."""
        deadline = time.monotonic() + _CONTENTION_SECONDS
        while time.monotonic() < deadline:
            stored = self.get(id)
            source = revise(stored.source if stored else None)
            if stored and source is stored.source:
                return source
            with suppress(OvertakenError):
                self.put(id, source, stored.version if stored else None, refresh=refresh)
                return source
            time.sleep(random.uniform(0, 0.02))
        raise UnavailableError(Message("Too many changes at once. Nothing was saved; try again."))

    def change_all(self, query: Mapping[str, Any], revise: Callable[[Source], Source]) -> None:
        """Like `change`, for every matching document, in bulk."""
        self.refresh()
        for page in self._pages(query, "_shard_doc"):
            operations: list[Source] = []
            for hit in page:
                if (new := revise(hit["_source"])) is not hit["_source"]:
                    condition = {
                        "if_seq_no": hit["_seq_no"],
                        "if_primary_term": hit["_primary_term"],
                    }
                    target = {"_index": hit["_index"], "_id": hit["_id"], **condition}
                    operations += ({"index": target}, new)
            for id in self._bulk(operations):
                self.change(id, lambda source: revise(source or {}))
        self.refresh()

    def create_many(self, sources: Mapping[str, Source]) -> None:
        target = {"_index": self.alias, "require_alias": True}
        operations = [
            line for id, new in sources.items() for line in ({"create": {"_id": id, **target}}, new)
        ]
        if taken := self._bulk(operations):
            raise OvertakenError(*taken)

    def _bulk(self, operations: list[Source]) -> list[str]:
        """Returns the ids that another writer got to first."""
        if not operations:
            return []
        with self.cluster.client() as client:
            answer = client.options(request_timeout=_SLOW_SECONDS).bulk(
                operations=operations,
                filter_path=["items.*._id", "items.*.status", "items.*.error"],
            )
        failed = [each for item in answer["items"] for each in item.values() if "error" in each]
        for failure in failed:
            if failure["status"] != HTTPStatus.CONFLICT:
                raise refusal(failure["status"], failure["error"]["reason"])
        return [failure["_id"] for failure in failed]

    def search(self, body: Mapping[str, Any]) -> Source:
        with self.cluster.client() as client:
            answer = client.search(
                index=self.alias, body=dict(body), allow_partial_search_results=False
            )
        return dict(answer.body)

    def scan(self, query: Mapping[str, Any], sort: str = "_shard_doc") -> Iterator[Source]:
        """Every matching document as it stood when the scan began, a page in memory at a time."""
        return (hit["_source"] for page in self._pages(query, sort) for hit in page)

    def _pages(self, query: Mapping[str, Any], sort: str) -> Iterator[list[Source]]:
        with self.cluster.client() as client:
            client = client.options(request_timeout=_SLOW_SECONDS)
            point = {"id": client.open_point_in_time(index=self.alias, keep_alive="10m")["id"]}
            body = {"query": query, "sort": sort, "size": _SCAN_PAGE, "track_total_hits": False}
            body["seq_no_primary_term"] = True
            try:
                while True:
                    body["pit"] = point | {"keep_alive": "10m"}
                    page = client.search(body=body, allow_partial_search_results=False)
                    point["id"], hits = page["pit_id"], page["hits"]["hits"]
                    yield hits
                    if len(hits) < _SCAN_PAGE:
                        return
                    body["search_after"] = hits[-1]["sort"]
            finally:
                with suppress(elasticsearch.ApiError, elasticsearch.TransportError):
                    client.close_point_in_time(id=point["id"])

    def refresh(self) -> None:
        with self.cluster.client() as client:
            client.options(request_timeout=_SLOW_SECONDS).indices.refresh(index=self.alias)

    def drop(self) -> None:
        with self.cluster.client() as client:
            client.indices.delete(index=list(client.indices.get_alias(name=self.alias)))


def _version(document: Mapping[str, Any]) -> Version:
    return Version(document["_index"], document["_seq_no"], document["_primary_term"])
