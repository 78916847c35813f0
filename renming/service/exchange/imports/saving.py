"""Saves an import's new people.

Several batches are under way at once: one is read, one gets its keys and one is indexed.
"""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from renming.service.exchange.imports.intake import Taken
from renming.service.exchange.imports.key_worker import Keying
from renming.service.exchange.imports.links import FileLinks
from renming.service.exchange.imports.options import Provenance
from renming.service.exchange.imports.report import Tally
from renming.service.records.person import Stamp
from renming.service.store.people import People, without_search_fields

_MOST_UNDER_WAY = 2  # besides the one being read


class Saver:
    """Writes batches of new people in the background, in the order of the file."""

    def __init__(
        self, people: People, links: FileLinks, tally: Tally, provenance: Provenance
    ) -> None:
        self._people, self._links, self._tally = people, links, tally
        self._by, self._import_id = provenance.by, provenance.import_id
        self._keying = Keying()
        self._keyer, self._writer = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._writing: deque[Future[None]] = deque()
        self._has_failed = False

    def save(self, batch: list[Taken]) -> dict[int, int]:
        """Begins to write the rows as new people, and returns their serials by line."""
        if not batch:
            return {}
        fresh = iter(self._people.reserve_serials(sum(not each.serial for each in batch)))
        serials = [each.serial or next(fresh) for each in batch]
        stamp, sources = Stamp.now(self._by), []
        for serial, each in zip(serials, batch, strict=True):
            self._links.added(self._links.detach(each, serial))
            person = self._people.new(
                serial, each.record, stamp, request_key=each.key, imported=self._import_id
            )
            person = replace(person, given=(each.given,)) if each.given else person
            person = each.kept.applied_to(person) if each.kept else person
            # Counted in advance, so that the person need not be written again for their ties.
            sources.append(without_search_fields(person) | {"ties": each.row.ties})
        documents = self._keyer.submit(self._keying.complete, sources)
        self._writing.append(self._writer.submit(self._write, serials, documents, batch))
        self._wait_until(_MOST_UNDER_WAY)
        return {each.row.line: serial for each, serial in zip(batch, serials, strict=True)}

    def wait(self) -> None:
        """Waits until every batch is stored, and raises the error of any write that failed."""
        self._wait_until(0)

    def close(self) -> None:
        self._writer.shutdown()
        self._keyer.shutdown()
        self._keying.close()

    def _wait_until(self, under_way: int) -> None:
        while len(self._writing) > under_way:
            self._writing.popleft().result()

    def _write(
        self, serials: list[int], documents: Future[list[bytes]], batch: list[Taken]
    ) -> None:
        # Nothing is written after a failure, so that what has been saved has no gap in it.
        if self._has_failed:
            return
        try:
            sources = dict(zip(map(str, serials), documents.result(), strict=True))
            self._people.add_all(sources)
        except BaseException:
            self._has_failed = True
            raise
        self._tally.count_added([each.filled_in for each in batch])
