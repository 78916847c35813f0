"""The store: the only code that talks to Elasticsearch."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from renming.engine.progress import Progress, silent
from renming.service.errors import ConflictError
from renming.service.store import generations
from renming.service.store.cluster import Cluster
from renming.service.store.index import Index
from renming.service.store.items import ITEM_DERIVATION, Shelf
from renming.service.store.leases import Lease
from renming.service.store.people import People
from renming.service.store.person_source import DERIVATION
from renming.service.store.rebuilding import rebuild

_UPKEEP_LEASE_SECONDS = 10


class Store:
    def __init__(self, cluster: Cluster, prefix: str) -> None:
        self.cluster = cluster
        # Small documents that are read by id: counters, code tables and leases.
        self.state = Index(cluster, prefix, "state")
        self.people = People(
            Index(cluster, prefix, "people", DERIVATION),
            Index(cluster, prefix, "revisions"),
            self.state,
        )
        self.items = Shelf(Index(cluster, prefix, "items", ITEM_DERIVATION), self.state)
        self.staff = Index(cluster, prefix, "staff")
        self.pairs = Index(cluster, prefix, "pairs")

    @property
    def indices(self) -> tuple[Index, ...]:
        """Each before those that it relies on, which is the order that a backup needs."""
        return (
            self.items.index,
            self.pairs,
            self.people.index,
            self.people.revisions,
            self.staff,
            self.state,
        )

    def lease(self, name: str, seconds: float) -> Lease:
        return Lease(self.state, name, seconds)

    def prepare(self, progress: Progress = silent) -> None:
        """Make what is missing, and rebuild what has other keys or mappings than this version's."""
        if not generations.ensure(self.cluster, self.indices):
            return
        lease = self.lease("upkeep", _UPKEEP_LEASE_SECONDS)
        if not lease.try_take():
            with progress("Waiting for another command to finish rebuilding"):
                while not lease.wait():
                    pass
        with lease.kept():
            for stale in generations.ensure(self.cluster, self.indices):
                rebuild(stale, progress)

    def reindex(self, progress: Progress = silent) -> Counter[str]:
        with self.upkeep():
            derived = (self.people.index, self.items.index)
            return Counter({index.name: rebuild(index, progress) for index in derived})

    @contextmanager
    def upkeep(self) -> Iterator[None]:
        """One rebuild or restore at a time. It waits for a killed one's turn to lapse."""
        lease = self.lease("upkeep", _UPKEEP_LEASE_SECONDS)
        if not lease.wait():
            raise ConflictError("Another reindex or restore is under way.")
        with lease.kept():
            yield

    def is_empty(self) -> bool:
        """Whether nothing has been entered: no person, item, account or change to the codes."""
        self.people.index.refresh()
        self.staff.refresh()
        accounts = {"query": {"exists": {"field": "login"}}, "size": 1}
        return not (
            self.people.index.search({"size": 1, "_source": False})["hits"]["hits"]
            or self.staff.search(accounts)["hits"]["hits"]
            or self.items.collections()
            or self.state.get("codes")
        )

    def drop(self) -> None:
        for index in self.indices:
            generations.drop_all(index)
