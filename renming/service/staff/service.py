from renming.config.settings import Settings
from renming.service.store import Store


class Staff:
    def __init__(self, settings: Settings, store: Store) -> None:
        self._store = store
