from renming.service.codes.service import Codes
from renming.service.records.service import Records
from renming.service.store import Store


class Reconciliation:
    def __init__(self, store: Store, codes: Codes, records: Records) -> None:
        self._store = store
