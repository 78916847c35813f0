"""People as documents: the record, its history and its derived keys, written as one."""

from collections.abc import Callable, Iterable, Iterator

from renming.indexer.document import search_fields
from renming.service.errors import NotFoundError
from renming.service.records.person import Person, Stamp
from renming.service.store.index import Index, Source

LIVE = {"term": {"status": "live"}}


class People:
    def __init__(self, index: Index, state: Index) -> None:
        self.index = index
        self._state = state

    def reserve_serials(self, count: int) -> range:
        """Serials that nobody else will get. Those left unused stay unused."""
        counter = self._state.change(
            "serial", lambda old: {"last": (old or {}).get("last", 0) + count}
        )
        return range(counter["last"] - count + 1, counter["last"] + 1)

    def get(self, id: int) -> Person | None:
        return self.get_many([id]).get(id)

    def get_many(self, ids: Iterable[int]) -> dict[int, Person]:
        found = self.index.get_many(map(str, ids))
        return {int(id): from_source(stored.source) for id, stored in found.items()}

    def create_many(self, people: Iterable[Person]) -> None:
        self.index.create_many({str(person.id): to_source(person) for person in people})

    def change(self, id: int, revise: Callable[[Person], Person]) -> Person:
        def revised(source: Source | None) -> Source:
            if source is None:
                raise NotFoundError(f"There is no person {id}.")
            return to_source(revise(from_source(source)))

        return from_source(self.index.change(str(id), revised))

    def all(self) -> Iterator[Person]:
        """Everyone in the catalogue, by serial."""
        return map(from_source, self.index.scan(LIVE, sort="id"))

    def count(self) -> int:
        answer = self.index.search({"query": LIVE, "size": 0, "track_total_hits": True})
        return int(answer["hits"]["total"]["value"])


def to_source(person: Person) -> Source:
    return {
        "id": person.id,
        "status": person.status,
        "revision": person.revision,
        "record": person.record,
        "record_number": person.record_number,
        "created": vars(person.created),
        **search_fields(person.record),
    }


def from_source(source: Source) -> Person:
    return Person(
        id=source["id"],
        record=source["record"],
        record_number=source["record_number"],
        created=Stamp(**source["created"]),
        revision=source["revision"],
        status=source["status"],
    )
