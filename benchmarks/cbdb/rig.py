"""The files and catalogues of a run, which a later run may use again."""

import gzip
import hashlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from benchmarks.cbdb.filling import WhichTies, fill, is_kept
from benchmarks.memory import peak_of
from benchmarks.speed.servers import Client, running
from benchmarks.workbench import WHOLE_CBDB, scratch_catalogue
from renming.cli.engine import console_progress
from renming.config.settings import load_settings
from renming.service.catalogue import Catalogue, open_catalogue
from renming.service.store.documents.clauses import EVERYTHING


class Cost(NamedTuple):
    seconds: float
    megabytes: int  # at the peak


class CbdbRig:
    """Files go in `folder`. If it `keeps` them, a release's catalogue outlasts the run too."""

    def __init__(
        self, data: Path, folder: Path, share: float, keeps: bool, stack: ExitStack
    ) -> None:
        self.data, self.share = data, share
        self._folder, self._keeps, self._stack = folder.resolve(), keeps, stack
        self._opened: dict[WhichTies, Catalogue] = {}

    def release(self, ties: WhichTies = "all", part: float = 1) -> Path:
        path = self._folder / f"cbdb-{self.share * part:g}-{ties}.sqlite3"
        if not path.exists():
            print(f"Writing {path.name}...", file=sys.stderr)
            fill(self.data, path, self.share * part, ties)
        return path

    def table(self) -> Path:
        """The people of the stand-in as CSV, or the same share of them."""
        if self.share == 1:
            return (self.data / WHOLE_CBDB).resolve()
        header, *rows = gzip.decompress((self.data / WHOLE_CBDB).read_bytes()).split(b"\n")
        kept = (row for row in rows if row and is_kept(int(row.partition(b",")[0]), self.share))
        path = self._folder / f"cbdb-{self.share:g}.csv.gz"
        path.write_bytes(gzip.compress(b"\n".join((header, *kept, b""))))
        return path

    def loaded(self, ties: WhichTies = "all") -> Catalogue:
        """The catalogue of that release, which is loaded only if no run has kept one."""
        catalogue = self._catalogue(ties)
        is_there = self._mark(ties).exists() and catalogue.store.people.index.count(EVERYTHING)
        if not is_there:
            self.load_afresh(ties)
        return catalogue

    @cached_property
    def table_loaded(self) -> tuple[Catalogue, Cost]:
        """A catalogue of the `table`, and what loading it cost."""
        catalogue = self._stack.enter_context(scratch_catalogue())
        flags = "--add-codes", "--on-duplicate", "add"
        cost = command(catalogue, "import", self.table(), *flags, may_refuse=True)
        if not catalogue.store.people.index.count(EVERYTHING):
            raise SystemExit(f"{self.table().name} did not load.")
        return catalogue, cost

    def load_afresh(self, ties: WhichTies = "all") -> Cost:
        path, catalogue = self.release(ties), self._catalogue(ties)
        self._mark(ties).unlink(missing_ok=True)
        catalogue.store.drop()
        catalogue.store.prepare()
        cost = command(catalogue, "import", path)
        self._mark(ties).write_text(catalogue.settings.index_prefix + "\n")
        return cost

    def _mark(self, ties: WhichTies) -> Path:
        """The file which says that the catalogue is whole, and under which prefix."""
        return self._folder / f"cbdb-{self.share:g}-{ties}.loaded"

    def _catalogue(self, ties: WhichTies) -> Catalogue:
        if ties not in self._opened:
            prefix = "benchmark-" + hashlib.sha256(bytes(self._mark(ties))).hexdigest()[:8]
            settings = replace(load_settings(), index_prefix=prefix)
            catalogue = self._stack.enter_context(open_catalogue(settings, console_progress()))
            if not self._keeps:
                self._stack.callback(catalogue.store.drop)
            self._opened[ties] = catalogue
        return self._opened[ties]


def command(catalogue: Catalogue, *arguments: str | Path, may_refuse: bool = False) -> Cost:
    """Runs `renming` on the catalogue, as a user would."""
    began = time.perf_counter()
    peak = peak_of(list(map(str, arguments)), ".", _variables(catalogue), may_refuse=may_refuse)
    return Cost(time.perf_counter() - began, peak)


@contextmanager
def visitor(catalogue: Catalogue) -> Iterator[Client]:
    """Someone who is not logged in, at the catalogue's site."""
    serve = [sys.executable, "-m", "renming", "serve"]
    with running(serve, "/health", _variables(catalogue)) as site:
        yield Client(site.port)


def _variables(catalogue: Catalogue) -> dict[str, str]:
    return os.environ | {
        "RENMING_INDEX_PREFIX": catalogue.settings.index_prefix,
        "RENMING_REVIEW_MINUTES": "0",
        "RENMING_BACKUP_HOURS": "0",
    }
