"""The catalogue: every service, wired to one store."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache, partial

from renming.config.settings import Settings
from renming.engine import Node, Progress
from renming.engine.progress import silent
from renming.service.annotation.service import Annotation
from renming.service.code_editing.service import CodeEditing
from renming.service.codes.conventional import conventional_names
from renming.service.credits import Credits
from renming.service.dates import Dates
from renming.service.duplicates.review import Review
from renming.service.duplicates.service import Duplicates
from renming.service.editing.history import History
from renming.service.editing.service import Editing
from renming.service.errors import UnavailableError
from renming.service.exchange.exporting import Exports
from renming.service.exchange.imports.service import Imports
from renming.service.exchange.imports.uploads import Uploads
from renming.service.exchange.imports.waiting import Waiting
from renming.service.exchange.sitemaps import Sitemaps
from renming.service.harvesting.feed import Feed
from renming.service.harvesting.lists import Harvesting
from renming.service.holdings import Holdings
from renming.service.institution import Institution
from renming.service.items.catching_up import CatchUp
from renming.service.items.collections import Collections
from renming.service.items.history import ItemHistory
from renming.service.items.queue import NameQueue
from renming.service.items.search import ItemSearch
from renming.service.items.service import Items
from renming.service.items.uploads import ItemUploads
from renming.service.linking.service import Linking
from renming.service.merging.service import Merging
from renming.service.merging.splitting import Splitting
from renming.service.people import Records
from renming.service.reconciliation.service import Reconciliation
from renming.service.records.item_types import own_type_names
from renming.service.search.service import Search
from renming.service.sru.service import Retrieval
from renming.service.staff.service import Staff
from renming.service.statistics.reports import Reports
from renming.service.statistics.service import Statistics
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.connection.cluster import Cluster
from renming.service.store.lifecycle.marker import Marker
from renming.service.store.state_cache import StateCache
from renming.service.ties.circles import Circles
from renming.service.ties.networks import Networks
from renming.service.ties.paths import Paths
from renming.service.ties.service import Ties
from renming.service.upkeep.backups import Backups


class Catalogue:
    """Every service, as an attribute. `open_catalogue` gives one."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self.settings = settings
        self.store = store
        cached = StateCache(store.state)
        self.codes = Codes(store, cached, conventional_names(settings))
        self.credits = Credits(store, cached)
        self.institution = Institution(cached)
        self.holdings = Holdings(store)
        self.code_editing = CodeEditing(store, self.codes)
        self.records = Records(store)
        self.circles = Circles(store, self.codes, self.records)
        self.paths = Paths(store, self.records, self.circles)
        self.ties = Ties(store, self.codes, self.records)
        self.search = Search(store, self.codes)
        self.networks = Networks(store, self.circles, self.search)
        self.annotation = Annotation(store, self.codes, self.search, self.circles)
        self.duplicates = Duplicates(store, self.codes, settings.republic_years)
        self.editing = Editing(settings, store, self.codes, self.records, self.duplicates)
        self.history = History(settings, store, self.codes, self.records)
        self.merging = Merging(store, self.codes, self.records)
        self.splitting = Splitting(settings, store, self.codes, self.records)
        self.review = Review(store, self.records, self.duplicates)
        self.staff = Staff(settings, store)
        self.dates = Dates(self.codes, settings.republic_years)
        self.statistics = Statistics(store, self.codes, settings.time_zone)
        self.reports = Reports(settings, store, self.records)
        self.reconciliation = Reconciliation(
            store, self.codes, self.records, settings.republic_years
        )
        self.sru = Retrieval(store, self.codes, self.records, settings.institution_code)
        self.linking = Linking(store, self.codes, settings.republic_years)
        self.imports = Imports(settings, store, self.codes, self.duplicates, self.staff.names)
        self.waiting = Waiting(store, self.codes, self.records)
        self.uploads = Uploads(settings, self.codes, self.imports)
        self.exports = Exports(settings, store, self.records, self.search, self.staff.names)
        self.sitemaps = Sitemaps(store)
        self.feed = Feed(store, self.records)
        self.harvesting = Harvesting(store, self.codes, self.records)
        self.items = Items(settings, store, self.codes, self.records, self.editing, self.annotation)
        self.item_queue = NameQueue(store, self.records, self.items)
        self.item_catch_up = CatchUp(store, self.records, self.items)
        self.item_history = ItemHistory(store)
        self.item_search = ItemSearch(store, self.records, self.items)
        self.collections = Collections(store, self.records, self.items)
        self.item_uploads = ItemUploads(self.uploads, self.collections, self.items)
        self.backups = Backups(settings, store)


@contextmanager
def open_catalogue(settings: Settings, progress: Progress = silent) -> Iterator[Catalogue]:
    """Connect, first starting the private node if it is in use and not running.

    Data from an earlier release is migrated. Raises LostError if the catalogue has gone.
    """
    with _open_store(settings, progress) as store:
        catalogue = Catalogue(settings, store)
        found = catalogue.backups.require_catalogue()
        with suppress(UnavailableError):  # what can be read still can, with the disk full
            store.journal.catch_up()
        if found.stale:
            store.prepare(progress, partial(catalogue.backups.take_before_migrating, progress))
        yield catalogue


@contextmanager
def open_backups(settings: Settings, progress: Progress = silent) -> Iterator[Backups]:
    """The backups service alone, for a catalogue that may not open. Nothing is migrated."""
    with _open_store(settings, progress) as store:
        yield Backups(settings, store)


@contextmanager
def _open_store(settings: Settings, progress: Progress) -> Iterator[Store]:
    with ExitStack() as opened:
        if settings.elasticsearch_url:
            cluster = Cluster.existing(settings)
        else:
            node = Node(settings, progress)
            opened.enter_context(node.in_use())
            node.start()
            cluster = Cluster.private(node, settings)
        opened.enter_context(closing(cluster))
        marker = Marker(settings.home, settings.index_prefix)
        own_types = cache(partial(own_type_names, settings.item_types))
        prefix, institution = settings.index_prefix, settings.institution_code
        yield Store(cluster, prefix, institution, marker, own_types, settings.processes)
