from renming.service.duplicates.service import Duplicates
from renming.service.records.service import Records
from renming.service.store import Store


class Review:
    def __init__(self, store: Store, records: Records, duplicates: Duplicates) -> None:
        self._store = store
