"""Loads a file of people, a batch at a time. A bad row costs only itself."""

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from operator import methodcaller
from typing import Literal, NamedTuple

from renming.config.settings import Settings
from renming.service.codes.service import Codes
from renming.service.codes.tables import coded_fields
from renming.service.duplicates.screening import Original, Screening
from renming.service.duplicates.service import Duplicates
from renming.service.errors import InvalidError, UnreadableFileError
from renming.service.exchange.links import FileLinks
from renming.service.exchange.reading import read_people
from renming.service.exchange.report import Remark, Tally, held_back
from renming.service.exchange.rows import BadRow, Notice, ReadOptions, Row
from renming.service.records import dating, rules
from renming.service.records.person import Person, Record, Stamp, record_number
from renming.service.store import Store

BATCH = 1000


@dataclass(frozen=True)
class ImportOptions:
    dry_run: bool = False
    add_codes: bool = False
    # A likely duplicate is held back and listed, dropped and counted, or not looked for.
    on_duplicate: Literal["report", "skip", "add"] = "report"


class _Taken(NamedTuple):
    row: Row
    record: Record
    filled_in: list[str]


class Import:
    """One file's import. `tally` is true at every moment, also after a failure."""

    def __init__(
        self,
        settings: Settings,
        store: Store,
        codes: Codes,
        duplicates: Duplicates,
        by: str,
        options: ImportOptions,
    ) -> None:
        self.tally = Tally()
        self._settings, self._people, self._codes = settings, store.people, codes
        self._duplicates, self._by, self._options = duplicates, by, options
        self._tables = codes.current()
        self._links = FileLinks()
        self._batch: list[_Taken] = []

    def run(self, file: io.BufferedReader) -> Iterator[Remark]:
        with closing(Screening(self._duplicates)) as screening:
            try:
                for read in read_people(file, ReadOptions()):
                    if isinstance(read, Notice):
                        yield Remark("note", None, read.text)
                    elif isinstance(read, BadRow):
                        yield self._refusal(read.line, read.cause)
                    elif isinstance(read, Row):
                        yield from self._take(read)
                    if len(self._batch) == BATCH:
                        yield from self._load_batch(screening)
            except UnreadableFileError:
                yield from self._finish(screening)
                raise
            yield from self._finish(screening)

    def _refusal(self, line: int, cause: str) -> Remark:
        self.tally.refused += 1
        return Remark("refused", line, cause)

    def _take(self, row: Row) -> Iterator[Remark]:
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
            yield self._refusal(row.line, str(error))
            return
        for path, problem in dating.fill_western(record, self._tables).items():
            yield Remark("note", row.line, f"{path}: {problem}")
        self._batch.append(_Taken(row, record, missing))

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

    def _load_batch(self, screening: Screening) -> Iterator[Remark]:
        batch, self._batch = self._batch, []
        originals: list[Original | None] = [None] * len(batch)
        if batch and self._options.on_duplicate != "add":
            self._people.index.refresh()
            lines = [(each.row.line, each.record) for each in batch]
            originals = screening.originals(lines, self._tables)
        new = [each for each, original in zip(batch, originals, strict=True) if not original]
        held = [
            (each, original) for each, original in zip(batch, originals, strict=True) if original
        ]
        if not self._options.dry_run:
            serials = self._save(new)
            screening.saved(serials)
            for each, original in held:
                id = original.candidate.id
                self._links.identify(each.row.data.get("id"), id if id > 0 else serials[-id])
        self.tally.added += len(new)
        self.tally.duplicates += len(held)
        self.tally.filled_in.update(name for each in new for name in each.filled_in)
        if self._options.on_duplicate == "report":
            yield from (held_back(each.row.line, each.record["name"], it) for each, it in held)

    def _save(self, batch: list[_Taken]) -> dict[int, int]:
        """Returns the serials by line."""
        if not batch:
            return {}
        stamp, people = Stamp.now(self._by), []
        serials = self._people.reserve_serials(len(batch))
        for serial, (row, record, _) in zip(serials, batch, strict=True):
            self._links.detach(row.line, row.data.get("id"), serial, record)
            number = record_number(self._settings.institution_code, serial, record)
            people.append(Person(serial, record, number, stamp))
        self._people.create_many(people)
        return {each.row.line: serial for each, serial in zip(batch, serials, strict=True)}

    def _finish(self, screening: Screening) -> Iterator[Remark]:
        yield from self._load_batch(screening)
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
