"""How much is read or written at once. A record may be a hundred bytes or ten million."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import orjson

# Far below the 100 MB that a request may hold, and the tenth of a node's heap that writes may take.
BATCH_BYTES = 4 * 2**20
MOST_DOCUMENTS = 1000

Each = TypeVar("Each")


def size_of(value: Any) -> int:
    return len(orjson.dumps(value))


def sized(source: dict[str, Any]) -> dict[str, Any]:
    """The document with its size in it, since Elasticsearch does not keep that."""
    return source | {"bytes": size_of(source)}


def batches(things: Iterable[Each], size: Callable[[Each], int]) -> Iterator[list[Each]]:
    """In order. One that is larger than a batch goes alone."""
    batch: list[Each] = []
    filled = 0
    for each in things:
        more = size(each)
        if batch and (filled + more > BATCH_BYTES or len(batch) == MOST_DOCUMENTS):
            yield batch
            batch, filled = [], 0
        batch.append(each)
        filled += more
    if batch:
        yield batch
