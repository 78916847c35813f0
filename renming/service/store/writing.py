"""The one way documents are written. It waits out the pause at the end of a rebuild."""

from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, Literal

from renming.service.store import pausing
from renming.service.store.cluster import SLOW_SECONDS, Cluster, Source, refusal

_ANSWERS = [f"items.*.{key}" for key in ("_index", "_seq_no", "_primary_term", "status", "error")]
_FEW = 10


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


def write_all(
    cluster: Cluster, alias: str, writes: Sequence[Write], *, refresh: bool
) -> dict[str, Version | None]:
    """Each document's new version, or None where another writer got there first."""
    versions: dict[str, Version | None] = {}
    unexplained = False
    while writes:
        blocked, failure = [], None
        for write, outcome in zip(writes, send(cluster, alias, writes, refresh), strict=True):
            if "error" not in outcome:
                versions[write.id] = Version.of(outcome)
            elif outcome["status"] == HTTPStatus.CONFLICT:
                versions[write.id] = None
            else:
                failure = refusal(outcome["status"], outcome["error"]["reason"])
                if outcome["status"] not in (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
                    raise failure
                blocked.append(write)
        if failure:
            paused = pausing.wait_out(cluster, alias)
            # A pause may have ended just now, but that does not happen twice running.
            if unexplained and not paused:
                raise failure
            unexplained = not paused
            serving = pausing.serving(cluster, alias)
            outdated = {w.id for w in blocked if w.replacing and w.replacing.index != serving}
            versions |= dict.fromkeys(outdated)
            blocked = [write for write in blocked if write.id not in outdated]
        writes = blocked
    return versions


def send(
    cluster: Cluster, index: str, writes: Sequence[Write], refresh: bool, *, aliased: bool = True
) -> list[Source]:
    """One bulk request, and each write's outcome."""
    lines: list[Any] = []
    for write in writes:
        target: Source = {"_index": index, "_id": write.id}
        if old := write.replacing:
            target |= {
                "_index": old.index,
                "if_seq_no": old.seq_no,
                "if_primary_term": old.primary_term,
            }
        elif aliased and write.source is not None:
            target["require_alias"] = True  # or a cluster might make a new index of that name
        lines.append({write.action: target})
        lines += [] if write.source is None else [write.source]
    with cluster.client(SLOW_SECONDS if len(writes) > _FEW else None, writing=True) as client:
        answer = client.bulk(operations=lines, refresh=refresh, filter_path=_ANSWERS)
    return [outcome for item in answer["items"] for outcome in item.values()]
