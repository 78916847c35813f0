"""Reads and changes the stored code tables."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from renming.indexer.names.conventional import ConventionalNames
from renming.service.codes.tables import CodeTables, Deletion
from renming.service.store import Store
from renming.service.store.documents.index import Source
from renming.service.store.state_cache import CODES, CachedDocument, StateCache


class Codes(CachedDocument[CodeTables]):
    """The code tables. Anything that writes a record uses the `current` ones."""

    def __init__(
        self,
        store: Store,
        cache: StateCache | None = None,
        conventional: ConventionalNames | None = None,
    ) -> None:
        def parse(source: Source | None) -> CodeTables:
            tables = _tables_in(source)
            return tables.with_conventional(conventional) if conventional else tables

        super().__init__(cache or StateCache(store.state), CODES, parse)
        self._made_of = (store, None, conventional)

    def __reduce__(self) -> tuple[Any, ...]:
        return Codes, self._made_of

    def change(self, revise: Callable[[CodeTables], CodeTables]) -> CodeTables:
        return self._store(lambda old: _as_source(revise(old)))


def _tables_in(source: Source | None) -> CodeTables:
    if source is None:
        return CodeTables.defaults()
    deletions = map(Deletion.from_json, source.get("deletions", ()))
    # A table that is newer than the catalogue starts with its defaults.
    tables = CodeTables.defaults().to_json() | source["tables"]
    return CodeTables.from_json(tables).with_deletions(deletions)


def _as_source(tables: CodeTables) -> Source:
    return {"tables": tables.to_json(), "deletions": list(map(asdict, tables.deletions))}
