"""Bulk work, a batch at a time. A record may be a hundred bytes or ten million."""

import gc
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

import orjson

# Far below the 100 MB that a request may hold, and the tenth of a node's heap that writes may take.
BATCH_BYTES = 4 * 2**20
MOST_DOCUMENTS = 1000
_GC_THRESHOLD = 100_000  # allocations between garbage collections; more than a batch makes
_BURST_SECONDS = 0.02  # too short to fill the memory, however large the things are

Each = TypeVar("Each")


def size_of(value: Any) -> int:
    return len(orjson.dumps(value))


def sized(source: dict[str, Any]) -> dict[str, Any]:
    """The document with its size in it, since Elasticsearch does not keep that."""
    return source | {"bytes": size_of(source)}


def sized_json(source: dict[str, Any]) -> bytes:
    """The same as JSON, which need not be written twice to be measured."""
    written = orjson.dumps(source)
    return b'%b,"bytes":%d}' % (written[:-1], len(written))


def batches(
    things: Iterable[Each], size: Callable[[Each], int] = lambda _: 0, most: int = BATCH_BYTES
) -> Iterator[list[Each]]:
    """Groups `things` in order, by size and count. One larger than `most` goes alone."""
    batch: list[Each] = []
    filled = 0
    for each in things:
        more = size(each)
        if batch and (filled + more > most or len(batch) == MOST_DOCUMENTS):
            yield batch
            batch, filled = [], 0
        batch.append(each)
        filled += more
    if batch:
        yield batch


def in_lists(things: Iterable[Each], count: int) -> Iterator[list[Each]]:
    """Groups `things` in order, by count alone."""
    rest = iter(things)
    while batch := list(islice(rest, count)):
        yield batch


def in_bursts(things: Iterable[Each]) -> Iterator[Each]:
    """The same things, but many are made before any is handed on. An error keeps its place.

    One step done for a hundred rows stays in the processor's caches. Taking each row through
    all the steps in turn is about a third slower.
    """
    rest = iter(things)
    while True:
        burst, until = [], time.monotonic() + _BURST_SECONDS
        try:
            while time.monotonic() < until:
                burst.append(next(rest))
        except Exception as end:
            yield from burst
            if isinstance(end, StopIteration):
                return
            raise
        yield from burst


@contextmanager
def collected_rarely() -> Iterator[None]:
    """Makes the garbage collector run rarely.

    A batch's objects are all freed together, yet the collector would walk them many times.
    """
    usual = gc.get_threshold()
    gc.set_threshold(_GC_THRESHOLD)
    try:
        yield
    finally:
        if usual[0] != _GC_THRESHOLD:  # otherwise another thread raised it, and will put it back
            gc.set_threshold(*usual)
