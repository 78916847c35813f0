"""The store: the only code that talks to Elasticsearch."""

from renming.indexer.document import keys_version
from renming.service.store.cluster import Cluster
from renming.service.store.index import Index
from renming.service.store.leases import Lease
from renming.service.store.people import People


class Store:
    def __init__(self, cluster: Cluster, prefix: str) -> None:
        self.cluster = cluster
        # Small documents that are read by id: counters, code tables and leases.
        self.state = Index(cluster, prefix, "state")
        self.people = People(
            Index(cluster, prefix, "people"), Index(cluster, prefix, "revisions"), self.state
        )
        self.staff = Index(cluster, prefix, "staff")
        self.pairs = Index(cluster, prefix, "pairs")

    @property
    def indices(self) -> tuple[Index, ...]:
        return (self.state, self.people.index, self.people.revisions, self.staff, self.pairs)

    def lease(self, name: str, seconds: float) -> Lease:
        return Lease(self.state, name, seconds)

    def prepare(self) -> None:
        for index in self.indices:
            index.ensure(keys=keys_version())
