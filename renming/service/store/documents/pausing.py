"""The moment in which an index takes no writes, so that its successor can catch up.

The pause is marked by an alias whose name says when it must be over. Whoever finds it overdue
removes the mark and lifts the block, so a rebuild that was killed stops nobody for long. The swap
removes the same mark in the same step, so a rebuild that was merely slow can no longer swap.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import elasticsearch

from renming.service.errors import UnavailableError
from renming.service.store.connection.cluster import SLOW_SECONDS, Cluster, Source

LONGEST_SECONDS = 8


@contextmanager
def paused(cluster: Cluster, alias: str, successor: str) -> Iterator[Source]:
    """Yields the alias action that the swap must include."""
    mark = _mark(alias, int(time.time()) + LONGEST_SECONDS)
    try:
        with cluster.client(SLOW_SECONDS) as client:
            client.indices.put_alias(index=successor, name=mark)
            # Unlike changing the setting, this waits for the writes that are under way.
            blocking = client.indices.add_block(index=alias, block="write")
        if not (blocking["acknowledged"] and blocking["shards_acknowledged"]):
            raise UnavailableError("Elasticsearch did not pause writing in time.")
        yield _removing(successor, mark)
    except BaseException:
        with suppress(UnavailableError):
            _end(cluster, alias, successor, mark)
            _unblock(cluster, alias)  # in case the mark was removed before the block was set
        raise


def wait_out(cluster: Cluster, alias: str) -> bool:
    """Waits until the index is not paused. Returns whether it had been."""
    seen = False
    while marks := _marks(cluster, alias):
        seen = True
        for index, mark in marks:
            # Far in the future is overdue too: the clock that set it was wrong.
            if not 0 < int(mark.rpartition("-")[2]) - time.time() < 2 * LONGEST_SECONDS:
                _end(cluster, alias, index, mark)
        time.sleep(0.05)
    return seen


def serving(cluster: Cluster, alias: str) -> str:
    """The index that the alias stands for."""
    with cluster.client() as client:
        return str(min(client.indices.get_alias(index=_generations(alias), name=alias).body))


def _end(cluster: Cluster, alias: str, successor: str, mark: str) -> None:
    """Lifts a pause. Its mark is first made overdue, in case this is cut off half-way."""
    ended = _mark(alias, 0)
    with cluster.client() as client, suppress(elasticsearch.NotFoundError):  # someone was quicker
        if mark != ended:
            exchange = [_removing(successor, mark), {"add": {"index": successor, "alias": ended}}]
            client.indices.update_aliases(actions=exchange)
        _unblock(cluster, alias)
        client.indices.update_aliases(actions=[_removing(successor, ended)])


def _unblock(cluster: Cluster, alias: str) -> None:
    with cluster.client() as client:
        client.indices.put_settings(index=alias, settings={"index.blocks.write": False})


def _marks(cluster: Cluster, alias: str) -> list[tuple[str, str]]:
    with cluster.client() as client:
        asking = client.options(ignore_status=404).indices
        found = asking.get_alias(index=_generations(alias), name=_mark(alias, "*")).body
    indices = {name: each for name, each in found.items() if name.startswith(f"{alias}-")}
    return [(index, mark) for index, each in indices.items() for mark in each["aliases"]]


def _generations(alias: str) -> str:
    """Asked of all indices, Elasticsearch fails if any other is being deleted at that moment."""
    return f"{alias}-*"


def _mark(alias: str, until: int | str) -> str:
    return f"{alias}-paused-until-{until}"


def _removing(index: str, alias: str) -> Source:
    return {"remove": {"index": index, "alias": alias, "must_exist": True}}
