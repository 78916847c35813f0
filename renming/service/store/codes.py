"""Reads and changes the stored code tables."""

import time
from collections.abc import Callable
from dataclasses import asdict

from renming.service.codes.tables import CodeTables, Deletion
from renming.service.store import Store
from renming.service.store.documents.index import Source

_DOCUMENT = "codes"


class Codes:
    def __init__(self, store: Store) -> None:
        self._state = store.state
        self._cached: tuple[float, CodeTables, Source | None] | None = None

    def current(self) -> CodeTables:
        """The tables as they stand. Anything that writes a record uses these."""
        now, stored = time.monotonic(), self._state.get(_DOCUMENT)
        return self._remember(stored.source if stored else None, now)

    def recent(self) -> CodeTables:
        """The tables as of a second ago at most, which spares a look-up its second round trip."""
        cached = self._cached
        if cached and self._state.cluster.is_recent(cached[0]):
            return cached[1]
        return self.current()

    def last_known(self) -> CodeTables:
        """The tables last read, so that a form can be shown again while Elasticsearch is down."""
        return self._cached[1] if self._cached else CodeTables.defaults()

    def change(self, revise: Callable[[CodeTables], CodeTables]) -> CodeTables:
        source = self._state.change(_DOCUMENT, lambda old: _as_source(revise(_tables_in(old))))
        return self._remember(source, time.monotonic())

    def _remember(self, source: Source | None, read_at: float) -> CodeTables:
        """Unchanged tables stay the same object, and so keep what is cached about them."""
        cached = self._cached
        tables = cached[1] if cached and cached[2] == source else _tables_in(source)
        self._cached = (read_at, tables, source)
        return tables


def _tables_in(source: Source | None) -> CodeTables:
    if source is None:
        return CodeTables.defaults()
    deletions = map(Deletion.from_json, source.get("deletions", ()))
    # A table that is newer than the catalogue starts with its defaults.
    tables = CodeTables.defaults().to_json() | source["tables"]
    return CodeTables.from_json(tables).with_deletions(deletions)


def _as_source(tables: CodeTables) -> Source:
    return {"tables": tables.to_json(), "deletions": list(map(asdict, tables.deletions))}
