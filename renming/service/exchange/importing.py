"""Loads a file of people, a batch at a time. A bad row costs only itself."""

import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from operator import methodcaller

from renming.config.settings import Settings
from renming.service.codes.service import Codes
from renming.service.codes.tables import coded_fields
from renming.service.errors import InvalidError, UnreadableFileError
from renming.service.exchange.links import FileLinks
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import BadRow, Notice, Row
from renming.service.records import rules
from renming.service.records.person import Person, Record, Stamp, record_number
from renming.service.store import Store

BATCH = 1000


@dataclass(frozen=True)
class ImportOptions:
    dry_run: bool = False
    add_codes: bool = False


@dataclass(frozen=True)
class Remark:
    """A line of an import's report."""

    kind: str  # refused or note
    line: int | None
    text: str


@dataclass
class Tally:
    added: int = 0
    refused: int = 0
    filled_in: Counter[str] = field(default_factory=Counter)  # required fields made [不詳]
    new_codes: list[tuple[str, str]] = field(default_factory=list)
    unknown_codes: int = 0  # rows refused that add_codes would let in


class Import:
    """One file's import. `tally` is true at every moment, also after a failure."""

    def __init__(
        self, settings: Settings, store: Store, codes: Codes, by: str, options: ImportOptions
    ) -> None:
        self.tally = Tally()
        self._settings, self._people, self._codes = settings, store.people, codes
        self._by, self._options = by, options
        self._tables = codes.current()
        self._links = FileLinks()
        self._batch: list[tuple[Row, Record]] = []

    def run(self, file: io.BufferedReader) -> Iterator[Remark]:
        try:
            for read in read_people(file):
                if isinstance(read, Notice):
                    yield Remark("note", None, read.text)
                elif cause := read.cause if isinstance(read, BadRow) else self._take(read):
                    self.tally.refused += 1
                    yield Remark("refused", read.line, cause)
        except UnreadableFileError:
            yield from self._finish()
            raise
        yield from self._finish()

    def _take(self, row: Row) -> str | None:
        """Queue the row for saving, or say why not."""
        required = self._settings.required_fields
        try:
            record = rules.load(row.data)
            missing = list(rules.missing_fields(record, required))
            for name in missing:
                rules.fill_unknown(record, name)
            self._learn_codes(record)
            rules.settle(record, self._tables, required)
        except InvalidError as error:
            return str(error)
        self.tally.filled_in.update(missing)
        self._batch.append((row, record))
        if len(self._batch) == BATCH:
            self._save()
        return None

    def _learn_codes(self, record: Record) -> None:
        for coded in coded_fields(record):
            if self._tables.find(coded.table, coded.value):
                continue
            if not self._options.add_codes:
                self.tally.unknown_codes += 1
                return
            add = methodcaller("adding", coded.table, coded.value)
            self._tables = add(self._tables) if self._options.dry_run else self._codes.change(add)
            self.tally.new_codes.append((coded.table, coded.value))

    def _save(self) -> None:
        batch, self._batch = self._batch, []
        if batch and not self._options.dry_run:
            stamp, people = Stamp.now(self._by), []
            serials = self._people.reserve_serials(len(batch))
            for serial, (row, record) in zip(serials, batch, strict=True):
                self._links.detach(row.line, row.data.get("id"), serial, record)
                number = record_number(self._settings.institution_code, serial, record)
                people.append(Person(serial, record, number, stamp))
            self._people.create_many(people)
        self.tally.added += len(batch)

    def _finish(self) -> Iterator[Remark]:
        self._save()
        for waiting, targets in self._links.resolved():
            held = self._people.get_many(targets.values())
            links = {at: id for at, id in targets.items() if id in held and id != waiting.serial}
            if links:
                self._people.change(waiting.serial, partial(_linked, links), refresh=False)
            for at in sorted(waiting.targets.keys() - links.keys()):
                lost = f"relations.{at}.person_id: no other person has the id {waiting.targets[at]}"
                yield Remark("note", waiting.line, f"{lost}; the name is kept without a link.")
        self._people.index.refresh()


def _linked(links: dict[int, int], person: Person) -> Person:
    relations = [
        relation | {"person_id": links[at]} if at in links else relation
        for at, relation in enumerate(person.record["relations"])
    ]
    return replace(person, record=person.record | {"relations": relations})
