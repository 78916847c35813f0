"""Reads and changes the imports' credits, which are one document."""

from collections.abc import Mapping

from renming.service.records.credits import Credit
from renming.service.store.documents.index import Source
from renming.service.store.documents.transactions import Transaction
from renming.service.store.ripples import Ripple, Ripples
from renming.service.store.state_cache import CREDITS, CachedDocument, StateCache

ByImport = Mapping[int, Credit]


class StoredCredits(CachedDocument[ByImport]):
    """The credit of each import that has one, by the import's id."""

    def __init__(self, cache: StateCache) -> None:
        super().__init__(cache, CREDITS, _credits_in)

    def set(self, import_id: int, credit: Credit | None, ripples: Ripples) -> None:
        """None takes the import's credit away. Either modifies the import's people."""
        state = self._cache.state

        def change(transaction: Transaction) -> None:
            old = _credits_in(transaction.get(state.alias, CREDITS))
            if old.get(import_id) != credit:
                transaction.put(state.alias, CREDITS, _as_source({**old, import_id: credit}))
                ripples.start(transaction, Ripple(imports=[import_id]))

        state.transact(change)


def _credits_in(source: Source | None) -> ByImport:
    entries = source["imports"] if source else []
    return {each["import"]: Credit(**each["credit"]) for each in entries}


def _as_source(credits: Mapping[int, Credit | None]) -> Source:
    kept = [{"import": id, "credit": each.as_json()} for id, each in credits.items() if each]
    return {"imports": kept}
