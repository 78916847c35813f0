"""Reading one person's record."""

from renming.service.errors import NotFoundError
from renming.service.records.person import Person
from renming.service.store import Store


class Records:
    def __init__(self, store: Store) -> None:
        self._people = store.people

    def get(self, id: int) -> Person:
        person = self._people.get(id)
        if person is None:
            raise NotFoundError(f"There is no person {id}.")
        return person

    def count(self) -> int:
        return self._people.count()
