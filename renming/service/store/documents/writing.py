"""The one way documents are written. It waits out a busy engine, and the pause of a rebuild."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, Literal

import orjson

from renming.service.batches import batches
from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import SLOW_SECONDS, Cluster, Source
from renming.service.store.connection.failures import OverloadedError, reason_in, refusal
from renming.service.store.connection.transport import is_busy, patiently
from renming.service.store.documents import pausing

_ANSWERS = [f"items.*.{key}" for key in ("_index", "_seq_no", "_primary_term", "status", "error")]
# A write this small has someone waiting for it, so it gets the short timeout of a search.
_SMALL_COUNT, _SMALL_BYTES = 10, 2**20


class OvertakenError(Exception):
    """Someone else wrote the document first."""


@dataclass(frozen=True)
class Version:
    # The index itself and not its alias: sequence numbers mean nothing in another index.
    index: str
    seq_no: int
    primary_term: int

    @classmethod
    def of(cls, document: Source) -> "Version":
        return cls(document["_index"], document["_seq_no"], document["_primary_term"])


@dataclass(frozen=True)
class Write:
    action: Literal["create", "index", "delete"]
    id: str
    source: Source | bytes | None = None  # bytes are JSON
    replacing: Version | None = None

    @classmethod
    def replacing_read(cls, id: str, source: Source | None, read: Version | None) -> "Write":
        """In place of the version that was read, or of no document. An empty source deletes."""
        if not source:
            return cls("delete", id, replacing=read)
        return cls("index" if read else "create", id, source, read)


def write_all(
    cluster: Cluster, alias: str, writes: Sequence[Write], *, refresh: bool
) -> dict[str, Version | None]:
    """Each document's new version, or None where another writer got there first."""
    versions: dict[str, Version | None] = {}
    was_blocked_without_pause = False
    while writes:
        blocked, failure = [], None
        for write, outcome in zip(writes, send(cluster, alias, writes, refresh), strict=True):
            if "error" not in outcome:
                versions[write.id] = Version.of(outcome)
            elif outcome["status"] == HTTPStatus.CONFLICT:
                versions[write.id] = None
            else:
                failure = failure_of(outcome)
                if outcome["status"] not in (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
                    raise failure
                blocked.append(write)
        if failure:
            paused = pausing.wait_out(cluster, alias)
            # A block with no pause behind it is retried once: the pause may have just ended.
            if was_blocked_without_pause and not paused:
                raise failure
            was_blocked_without_pause = not paused
            serving = pausing.serving(cluster, alias)
            outdated = {w.id for w in blocked if w.replacing and w.replacing.index != serving}
            versions |= dict.fromkeys(outdated)
            blocked = [write for write in blocked if write.id not in outdated]
        writes = blocked
    return versions


def send(
    cluster: Cluster, index: str, writes: Iterable[Write], refresh: bool, *, aliased: bool = True
) -> Iterator[Source]:
    """Each write's outcome, in as many bulk requests as their size calls for."""
    for batch in batches((_lines(write, index, aliased) for write in writes), len):
        yield from _send_batch(cluster, batch, refresh)


def failure_of(outcome: Source) -> UnavailableError:
    return refusal(outcome["status"], reason_in(outcome["error"]))


def _send_batch(cluster: Cluster, batch: list[bytes], refresh: bool) -> list[Source]:
    """A busy engine may take some of the writes and turn the rest away. Those are sent again."""
    is_small = len(batch) <= _SMALL_COUNT and sum(map(len, batch)) <= _SMALL_BYTES
    seconds = cluster.timeout if is_small else SLOW_SECONDS
    outcomes: dict[int, Source] = {}
    waiting = list(range(len(batch)))
    for _ in patiently(seconds):
        answers = _request(cluster, [batch[at] for at in waiting], refresh, seconds)
        outcomes.update(zip(waiting, answers, strict=True))
        waiting = [at for at in waiting if is_busy(outcomes[at]["status"], outcomes[at])]
        if not waiting:
            break
    return list(outcomes.values())


def _request(cluster: Cluster, batch: list[bytes], refresh: bool, seconds: float) -> list[Source]:
    """One bulk request, halved if too large: a proxy may allow less than Elasticsearch does."""
    operations: list[Any] = batch  # the client's types leave out bytes, which it sends as they are
    try:
        with cluster.client(seconds, writing=True) as client:
            answer = client.bulk(operations=operations, refresh=refresh, filter_path=_ANSWERS)
    except OverloadedError:
        if len(batch) == 1:
            raise
        halves = batch[: len(batch) // 2], batch[len(batch) // 2 :]
        return [each for half in halves for each in _request(cluster, half, refresh, seconds)]
    return [outcome for item in answer["items"] for outcome in item.values()]


def _lines(write: Write, index: str, aliased: bool) -> bytes:
    target: Source = {"_index": index, "_id": write.id}
    if old := write.replacing:
        target |= {
            "_index": old.index,
            "if_seq_no": old.seq_no,
            "if_primary_term": old.primary_term,
        }
    elif aliased and write.source is not None:
        target["require_alias"] = True  # or a cluster might make a new index of that name
    action = encoded({write.action: target}) + b"\n"
    return action if write.source is None else action + encoded(write.source) + b"\n"


def encoded(value: Source | bytes) -> bytes:
    try:
        return value if isinstance(value, bytes) else orjson.dumps(value)
    except orjson.JSONEncodeError:  # orjson is stricter than the standard library
        return json.dumps(value).encode()
