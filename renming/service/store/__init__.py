"""The store: the only code that talks to Elasticsearch. Features bring their own queries."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from renming.engine.progress import Progress, silent
from renming.service.crew import Crew
from renming.service.errors import ConflictError, LostError
from renming.service.store.connection.cluster import Cluster
from renming.service.store.connection.failures import ShardError
from renming.service.store.documents.clauses import EVERYTHING
from renming.service.store.documents.index import Index
from renming.service.store.documents.leases import Lease
from renming.service.store.first_ties import FIRST_WITH_TIES, completion
from renming.service.store.items import ItemStore, OwnTypes, item_derivation
from renming.service.store.lifecycle import dumping, generations
from renming.service.store.lifecycle.dumping import Document
from renming.service.store.lifecycle.marker import Marker
from renming.service.store.lifecycle.migrations import FORMAT_VERSION
from renming.service.store.lifecycle.rebuilding import rebuild, rebuild_together
from renming.service.store.links import Links
from renming.service.store.people import DERIVATION, People
from renming.service.store.revisions import Revisions
from renming.service.store.rewinding import Rewinding
from renming.service.store.state_cache import CODES, SITE
from renming.service.store.ties import TIE_DERIVATION, TieStore
from renming.service.store.timeline import Timeline

_UPKEEP_LEASE_SECONDS = 10


class Store:
    def __init__(
        self,
        cluster: Cluster,
        prefix: str,
        institution: str,
        marker: Marker,
        own_types: OwnTypes = set,
        processes: int = 1,
    ) -> None:
        self.cluster, self._marker, self._processes = cluster, marker, processes
        self._prefix, self._institution = prefix, institution
        # Small documents that are read by id: counters, code tables and leases.
        self.state = Index(cluster, prefix, "state")
        self.journal, self.transact = self.state.journal, self.state.transact
        self.revisions = Revisions(cluster, prefix)
        self.ties = TieStore(Index(cluster, prefix, "ties", TIE_DERIVATION))
        people = Index(cluster, prefix, "people", DERIVATION)
        self.people = People(people, self.revisions, self.state, institution, self.ties)
        self.timeline = Timeline(self.people, self.state)
        items = Index(cluster, prefix, "items", item_derivation(own_types))
        self.items = ItemStore(items, self.revisions, self.state, own_types)
        self.links = Links(self.items.index)
        self.staff = Index(cluster, prefix, "staff")
        self.pairs = Index(cluster, prefix, "pairs")

    def __reduce__(self) -> tuple[Any, ...]:
        """A crew's copy can be read, and has no crew of its own."""
        return Store, (self.cluster, self._prefix, self._institution, self._marker)

    def crew(self) -> Crew:
        """Processes for one bulk job, which must close them. Its work may hold this store."""
        return Crew(self._processes)

    @property
    def indices(self) -> tuple[Index, ...]:
        """Every index, each before those that it refers to, which is the order a backup needs."""
        return (
            self.items.index,
            self.pairs,
            self.ties.index,
            self.people.index,
            self.revisions.index,
            self.staff,
            self.state,
        )

    def lease(self, name: str, seconds: float) -> Lease:
        return Lease(self.state, name, seconds)

    def survey(self) -> generations.Survey:
        return generations.survey(self.cluster, self.indices)

    def establish(self, has_backups: Callable[[], object]) -> generations.Survey:
        """Creates the indices if there never was a catalogue. Raises LostError if one has gone."""
        # Read first: another command may be creating the indices, and writes the marker last.
        was_seen = self._marker.exists()
        found = self.survey()
        if found.format < FIRST_WITH_TIES and self.ties.index in found.missing:
            generations.create([self.ties.index], format=found.format)  # the migration fills it
            found = self.survey()
        if found.lost:
            remains = [each for each in self.indices if each not in found.lost]
            had_one = was_seen or found.stand_ins or has_backups() or any(map(_has_data, remains))
            if had_one and (lost := self.survey().lost):
                raise LostError([each.alias for each in lost if remains])
            generations.create(found.missing)
        if not was_seen:
            self._marker.write()
        return found

    def prepare(
        self, progress: Progress = silent, before_migrating: Callable[[], object] = lambda: None
    ) -> None:
        """Migrates an older format, and rebuilds any index with outdated keys or mappings."""
        if not self.survey().stale:
            return
        lease = self.lease("upkeep", _UPKEEP_LEASE_SECONDS)
        if not lease.try_take():
            with progress("Waiting for another command to finish rebuilding"):
                while not lease.wait():
                    pass
        with lease.kept(), closing(self.crew()) as crew:
            found = self.survey()
            if found.format < FORMAT_VERSION:
                before_migrating()
                rebuild_together(
                    self.indices, found.format, progress, completion(found.format), crew
                )
                self.recount_ties()
            else:
                for stale in found.stale:
                    rebuild(stale, progress, crew)

    def reindex(self, progress: Progress = silent) -> Counter[str]:
        with self.upkeep(), closing(self.crew()) as crew:
            derived = (self.people.index, self.items.index)
            rebuilt = Counter({each.name: rebuild(each, progress, crew) for each in derived})
            self.recount_ties()
            return rebuilt

    def load(
        self, documents: Iterable[Document], format: int, last_check: Callable[[], None]
    ) -> None:
        """Replaces every index at once with a backup's documents."""
        with self.people.ripples.clock.writing() as stamp, closing(self.crew()) as crew:
            carried = Rewinding(self.people.index, self.state, stamp()).carried(documents)
            dumping.load(
                self.cluster, self.indices, carried, format, last_check, completion(format), crew
            )
        if format < FIRST_WITH_TIES:
            self.recount_ties()

    def recount_ties(self) -> None:
        for ids in self.ties.all_ends(EVERYTHING):
            self.people.recount_ties(ids)

    @contextmanager
    def upkeep(self) -> Iterator[None]:
        """Allows one rebuild or restore at a time. Waits for a killed one's lease to lapse."""
        lease = self.lease("upkeep", _UPKEEP_LEASE_SECONDS)
        if not lease.wait():
            raise ConflictError("Another reindex or restore is under way.")
        with lease.kept():
            yield

    def is_empty(self) -> bool:
        """Whether nothing has been entered: no person, item, account, code or name of the site."""
        self.people.index.refresh()
        self.staff.refresh()
        accounts = {"query": {"exists": {"field": "login"}}, "size": 1}
        return not (
            self.people.index.search({"size": 1, "_source": False})["hits"]["hits"]
            or self.staff.search(accounts)["hits"]["hits"]
            or self.items.collections()
            or self.state.get_many([CODES, SITE])
        )

    def drop(self) -> None:
        """Deletes every index, and the marker too, so that this is not later taken for a loss."""
        for index in self.indices:
            generations.drop_all(index)
        self._marker.remove()


def _has_data(index: Index) -> bool:
    try:
        return index.count({"match_all": {}}) > 0
    except ShardError:  # another command is creating the index right now
        return False
