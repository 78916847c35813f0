"""Keeps the timeline going forward when a restore takes the catalogue back.

Whoever the backup has otherwise than the catalogue that it replaces gets a new time, and whoever it
lacks gets a tombstone. Where nothing is replaced, nothing can be compared, so the times stay and
the timeline gets a new name (`lineage.py`).
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from renming.service.batches import batches, size_of
from renming.service.records.moments import after
from renming.service.serials import Serials
from renming.service.store.documents.index import Index
from renming.service.store.lifecycle.dumping import Document
from renming.service.store.lineage import LINEAGE, Lineage
from renming.service.store.selections import among
from renming.service.store.tombstones import TOMBSTONES, tombstone, tombstone_id

_ANYONE = {"exists": {"field": "id"}}


class Rewinding:
    """One restore. The horizon must stay before `moment` until the restore is made."""

    def __init__(self, people: Index, state: Index, moment: str) -> None:
        self._people, self._state, self._moment = people, state, moment
        people.refresh()
        self._replaces_people = bool(people.count(_ANYONE))
        self._restored, self._last_change = Serials(), ""
        self._tombstones: dict[int, str] = {}
        self._backups_lineage = Lineage()

    def carried(self, documents: Iterable[Document]) -> Iterator[Document]:
        """The backup's documents, as they are to be loaded."""
        for collection, group in groupby(documents, key=lambda each: each.collection):
            if collection == "people":
                for batch in batches(group, lambda each: size_of(each.source)):
                    yield from self._timed(batch)
            else:
                yield from (each for each in group if not self._is_set_aside(each))
        yield from self._all_tombstones()
        own = Lineage.stored_in(self._state) if self._replaces_people else Lineage()
        if (lineage := own.joined_by(self._backups_lineage, self._last_change)) != Lineage():
            yield Document("state", LINEAGE, vars(lineage))

    def _timed(self, people: list[Document]) -> Iterator[Document]:
        serials = [int(each.id) for each in people]
        self._restored.update(serials)
        found = self._people.values(among(serials), ["modified"]) if self._replaces_people else ()
        times = {str(each["id"][0]): each["modified"][0] for each in found if "modified" in each}
        for each in people:
            modified, replaced = each.source.get("modified", ""), times.get(each.id)
            self._last_change = max(self._last_change, modified)
            if self._replaces_people and modified != replaced:
                later = {"modified": after(replaced, self._moment)}
                yield each._replace(source=each.source | later)
            else:
                yield each

    def _is_set_aside(self, document: Document) -> bool:
        """Takes what is loaded at the end, together with the catalogue's own."""
        if (document.collection, document.id) == ("state", LINEAGE):
            self._backups_lineage = Lineage(**document.source)
            return True
        if vanished := document.source.get("vanished"):
            self._tombstones[vanished["id"]] = vanished["modified"]
            self._last_change = max(self._last_change, vanished["modified"])
        return bool(vanished)

    def _all_tombstones(self) -> Iterator[Document]:
        self._state.refresh()
        held = (each["vanished"] for each in self._state.scan(TOMBSTONES))
        times = self._tombstones | {each["id"]: each["modified"] for each in held}
        replaced = (each["id"][0] for each in self._people.values(_ANYONE, ()))
        times |= {id: self._moment for id in replaced if id not in self._restored}
        for id, modified in times.items():
            if id not in self._restored:
                yield Document("state", tombstone_id(id), tombstone(id, modified))
