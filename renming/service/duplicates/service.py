"""The duplicate check."""

from renming.service.codes.service import Codes
from renming.service.duplicates.candidate import Candidate
from renming.service.records.person import Record
from renming.service.store import Store


class Duplicates:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._store, self._codes = store, codes

    def candidates(self, record: Record, own_id: int | None = None) -> list[Candidate]:
        return []
