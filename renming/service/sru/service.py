"""A page of the people who meet a CQL query."""

from typing import NamedTuple

from renming.service.people import Records
from renming.service.records.person import Person
from renming.service.search.queries import best_of_each
from renming.service.search.question import Question
from renming.service.search.reordering import LEADERS, reordered
from renming.service.search.request import DEEPEST_PAGED_HIT, SearchRequest
from renming.service.sru import positions
from renming.service.sru.clauses import CqlQuery
from renming.service.sru.seeking import Seeker
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.selections import among

DEFAULT_RECORDS, MOST_RECORDS = 10, 100
MOST_STORED_BYTES = 8 * 2**20  # in a page, unless its first record alone is larger
_RECORDS_A_LOOK_UP, _LOOK_UPS_A_STRIDE, _MOST_STRIDES = 20, 10, 30


class Retrieved(NamedTuple):
    total: int
    people: list[Person | None]  # None for someone who has gone since they were found


class Retrieval:
    def __init__(self, store: Store, codes: Codes, records: Records, institution: str) -> None:
        self._people, self._index, self._links = store.people, store.people.index, store.links
        self._codes, self._records, self._institution = codes, records, institution

    def retrieve(self, query: CqlQuery, offset: int = 0, most: int = DEFAULT_RECORDS) -> Retrieved:
        """How many meet the query, and those after the first `offset`. A page may be cut short."""
        seeker = Seeker(query, self._index, self._codes.recent(), self._records, self._institution)
        everyone = seeker.everyone()
        total = self._index.count(everyone)
        size = min(most, MOST_RECORDS, total - offset)
        if size <= 0:
            return Retrieved(total, [])
        in_order = positions.best_first if query.is_ranked else positions.by_serial
        serials = in_order(self._index, everyone, offset, size)
        if offset < LEADERS and (question := seeker.lone_question()) and self._links.exist():
            leaders = self._leaders(question)[:total][offset : offset + size]
            serials[: len(leaders)] = leaders
        return Retrieved(total, self._read(serials))

    def _leaders(self, question: Question) -> list[int]:
        """The best hits as the search box lists them, once the items that name them are counted."""
        (hits,) = best_of_each(self._index, [(SearchRequest(size=LEADERS), question)])
        return [hit.id for hit in reordered(hits, self._links)]

    def _read(self, serials: list[int]) -> list[Person | None]:
        while serials[1:] and self._people.stored_bytes(among(serials)) > MOST_STORED_BYTES:
            serials = serials[: len(serials) // 2]
        live = [each for each in self._people.get_many(serials).values() if each.is_live]
        followed = {each.id: each for each in self._records.all_with_links_followed(live)}
        return [followed.get(id) for id in serials]


def cost(query: CqlQuery, offset: int, most: int) -> int:
    """About how many plain look-ups a page is worth."""
    strides = min(offset // DEEPEST_PAGED_HIT, _MOST_STRIDES if query.is_ranked else 1)
    depth = strides * _LOOK_UPS_A_STRIDE if most else 0
    return max(query.searches, 1) + most // _RECORDS_A_LOOK_UP + depth
