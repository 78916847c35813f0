from renming.config.settings import Settings
from renming.service.records.service import Records
from renming.service.store import Store


class Reports:
    def __init__(self, settings: Settings, store: Store, records: Records) -> None:
        self._store = store
