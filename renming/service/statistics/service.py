from renming.service.codes.service import Codes
from renming.service.store import Store


class Statistics:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._store = store
