"""The store: the only code that talks to Elasticsearch."""

from renming.indexer.document import keys_version
from renming.service.store.cluster import Cluster
from renming.service.store.index import Index
from renming.service.store.people import People


class Store:
    def __init__(self, cluster: Cluster, prefix: str) -> None:
        self.cluster = cluster
        # Small documents that are only ever read by id: counters and code tables.
        self.state = Index(cluster, prefix, "state")
        self.people = People(Index(cluster, prefix, "people"), self.state)

    @property
    def indices(self) -> tuple[Index, ...]:
        return (self.state, self.people.index)

    def prepare(self) -> None:
        for index in self.indices:
            index.ensure(keys=keys_version())
