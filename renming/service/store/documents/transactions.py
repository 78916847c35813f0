"""The one way to change what has been read, in one document or in several."""

import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from itertools import count
from typing import TypeVar

from renming.service.errors import RenmingError, UnavailableError
from renming.service.store.connection.cluster import Cluster, Source
from renming.service.store.documents.journal import Journal, too_many_changes, unmarked
from renming.service.store.documents.reading import Stored, read_all
from renming.service.store.documents.writing import OvertakenError, Write, write_all

Result = TypeVar("Result")

_CONTENTION_SECONDS = 10


class Transaction:
    """What one piece of work has read, and what it means to write.

    All its writes are made, or none; and only if nothing that it read has changed meanwhile.
    """

    def __init__(self, cluster: Cluster, journal: Journal) -> None:
        self._cluster, self._journal = cluster, journal
        self._read: dict[str, dict[str, Stored | None]] = defaultdict(dict)
        self._written: dict[str, dict[str, Source | None]] = {}
        self.follow_ups: list[Callable[[], object]] = []
        self.until_made = ExitStack()  # is left once the writes are made, or given up

    def afterwards(self, follow_up: Callable[[], object]) -> None:
        """Has it run once the writes are made. It must be work that may be lost without harm."""
        self.follow_ups.append(follow_up)

    def get(self, alias: str, id: str) -> Source | None:
        return self.get_many(alias, [id]).get(id)

    def get_many(self, alias: str, ids: Iterable[str]) -> dict[str, Source]:
        """Those that exist, with this transaction's own writes."""
        ids, read, written = list(ids), self._read[alias], self._written.get(alias, {})
        unread = [id for id in ids if id not in read]
        read |= dict.fromkeys(unread) | self._journal.read(alias, unread, to_write=True)
        before = {id: unmarked(stored.source) for id in ids if (stored := read[id])}
        return {id: source for id in ids if (source := written.get(id, before.get(id)))}

    def put(self, alias: str, id: str, source: Source | None) -> None:
        """None deletes the document."""
        self.put_many(alias, {id: source})

    def put_many(self, alias: str, sources: Mapping[str, Source | None]) -> None:
        if sources:
            self.get_many(alias, sources)
            self._written.setdefault(alias, {}).update(sources)

    def commit(self, tries: int, refresh: bool) -> bool:
        """False, with nothing changed, if another writer got in between."""
        if not self._written:
            return not self.is_outdated()
        if self._count() > 1:
            return self._journal.commit(self._read, self._written, tries)
        ((alias, sources),) = self._written.items()
        ((id, source),) = sources.items()
        stored = self._read[alias][id]
        write = Write.replacing_read(id, source, stored.version if stored else None)
        return all(write_all(self._cluster, alias, [write], refresh=refresh).values())

    def is_outdated(self) -> bool:
        """Whether the documents, which were read one after another, may never have stood so."""
        return self._count() > 1 and any(
            dict.fromkeys(read) | read_all(self._cluster, alias, read) != read
            for alias, read in self._read.items()
        )

    def _count(self) -> int:
        return sum(map(len, self._read.values()))


def transact(
    cluster: Cluster, journal: Journal, work: Callable[[Transaction], Result], *, refresh: bool
) -> Result:
    """Runs `work` and makes its writes. It is run again whenever another writer got in between.

    If it raises, nothing is written. It may raise OvertakenError, to be run again.
    """
    deadline = time.monotonic() + _CONTENTION_SECONDS
    for tries in count(1):
        transaction = Transaction(cluster, journal)
        with transaction.until_made:
            try:
                result = work(transaction)
            except OvertakenError:
                is_made = False
            except RenmingError as error:
                if isinstance(error, UnavailableError) or not transaction.is_outdated():
                    raise
                is_made = False
            else:
                is_made = transaction.commit(tries, refresh)
        if is_made:
            with suppress(UnavailableError):  # the change itself is saved
                for follow_up in transaction.follow_ups:
                    follow_up()
            return result
        if tries > 2 and time.monotonic() > deadline:
            break
        time.sleep(random.uniform(0, 0.02))
    raise too_many_changes()
