"""Saves an import's new people.

Several batches are under way at once: one is read, some get their keys and one is indexed.
"""

from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

from renming.record import Record
from renming.service.crew import Crew
from renming.service.exchange.imports.intake import Taken
from renming.service.exchange.imports.links import FileLinks
from renming.service.exchange.imports.numbering import Kept
from renming.service.exchange.imports.options import Provenance
from renming.service.exchange.imports.report import Tally
from renming.service.records.person import Given, Person, Stamp
from renming.service.store.documents.index import Source
from renming.service.store.people import (
    People,
    as_documents,
    with_search_fields,
    without_search_fields,
)

# A serial, the `record`, `key`, `given` and `kept` of its row, and how many ties that has.
_Entry = tuple[int, Record, str, Given | None, Kept | None, int]


@dataclass(frozen=True)
class _Documents:
    """Makes those of an import's new people. The process that reads the file has enough to do."""

    institution: str
    import_id: int

    def __call__(self, task: tuple[Stamp, list[_Entry]]) -> list[bytes]:
        return with_search_fields(self.sources(*task))

    def sources(self, stamp: Stamp, entries: list[_Entry]) -> list[Source]:
        sources = []
        for serial, record, key, given, kept, ties in entries:
            origin = {"request_key": key, "imported": self.import_id, "modified": ""}
            person = Person.new(serial, record, self.institution, stamp, **origin)
            person = replace(person, given=(given,)) if given else person
            person = kept.applied_to(person) if kept else person
            # Counted in advance, so that the person need not be written again for their ties.
            sources.append(without_search_fields(person) | {"ties": ties})
        return sources


class Saver:
    """Writes batches of new people in the background, in the order of the file."""

    def __init__(
        self, people: People, links: FileLinks, tally: Tally, provenance: Provenance, crew: Crew
    ) -> None:
        self._people, self._links, self._tally = people, links, tally
        self._by = provenance.by
        self._documents = _Documents(people.institution, provenance.import_id)
        self._crew, self._writer = crew, ThreadPoolExecutor(1)
        self._writing: deque[Future[None]] = deque()
        self._last_people: Future[None] | None = None
        self._has_failed = False

    def save(self, batch: list[Taken], search_fields: Mapping[int, Source]) -> dict[int, int]:
        """Begins to write the rows as new people, and returns their serials by line.

        The `search_fields` that have been made already, by line, hold for people without ties.
        """
        if not batch:
            return {}
        fresh = iter(self._people.reserve_serials(sum(not each.serial for each in batch)))
        serials = [each.serial or next(fresh) for each in batch]
        entries = []
        for serial, each in zip(serials, batch, strict=True):
            self._links.added(self._links.detach(each, serial))
            entries.append((serial, each.record, each.key, each.given, each.kept, each.row.ties))
        task = Stamp.now(self._by), entries
        documents: Callable[[], list[bytes]]
        if search_fields and not any(e.row.ties or "relations" in e.record for e in batch):
            made = [search_fields[each.row.line] for each in batch]
            documents = partial(as_documents, self._documents.sources(*task), made)
        else:
            documents = self._crew.submit(self._documents, task).result
        self.then(partial(self._write, serials, documents, batch))
        self._last_people = self._writing[-1]
        return {each.row.line: serial for each, serial in zip(batch, serials, strict=True)}

    def then(self, write: Callable[[], None]) -> None:
        """Makes another write in the background, once everyone so far has been stored."""
        self._writing.append(self._writer.submit(self._unless_failed, write))
        self._wait_until(self._crew.size + 1)

    def wait_for_people(self) -> None:
        while self._last_people in self._writing:
            self._writing.popleft().result()

    def wait(self) -> None:
        """Waits until everything is stored, and raises the error of any write that failed."""
        self._wait_until(0)

    def close(self) -> None:
        self._writer.shutdown()

    def _wait_until(self, under_way: int) -> None:
        while len(self._writing) > under_way:
            self._writing.popleft().result()

    def _unless_failed(self, write: Callable[[], None]) -> None:
        # Nothing is written after a failure, so that what has been saved has no gap in it.
        if self._has_failed:
            return
        try:
            write()
        except BaseException:
            self._has_failed = True
            raise

    def _write(
        self, serials: list[int], documents: Callable[[], list[bytes]], batch: list[Taken]
    ) -> None:
        self._people.add_all(dict(zip(map(str, serials), documents(), strict=True)))
        self._tally.count_added([each.filled_in for each in batch])
