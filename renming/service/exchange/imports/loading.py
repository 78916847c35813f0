"""Loads a file of people, a batch at a time. A bad row costs only itself."""

import io
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from renming.config.settings import Settings
from renming.message import Message
from renming.service.batches import BATCH_BYTES, collected_rarely
from renming.service.duplicates.screening import Screening
from renming.service.duplicates.service import Duplicates
from renming.service.errors import InvalidError, UnreadableFileError
from renming.service.exchange.imports import enriching
from renming.service.exchange.imports.intake import Intake, Taken
from renming.service.exchange.imports.links import FileLinks
from renming.service.exchange.imports.report import Remark, Tally, held_back
from renming.service.exchange.imports.resuming import Resumption
from renming.service.exchange.imports.saving import Saver
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import BadRow, Layout, Notice, Read, ReadOptions, Row, Skipped
from renming.service.records.person import Action, Person, Record, import_batch
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.people import among

BATCH = 1000
SHOWN = 3


@dataclass(frozen=True)
class ImportOptions:
    dry_run: bool = False
    add_codes: bool = False
    # A likely duplicate is held back and listed, dropped and counted, or not looked for.
    on_duplicate: Literal["report", "skip", "add"] = "report"
    enrich: bool = False  # a row whose identifier is already held adds to that record
    reading: ReadOptions = field(default_factory=ReadOptions)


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
        id: int,
    ) -> None:
        self.id, self.options, self.tally, self.unit = id, options, Tally(), "line"
        self._people = store.people
        self._duplicates, self._by = duplicates, by
        self._intake = Intake(
            codes,
            settings.required_fields,
            self.tally,
            add_codes=options.add_codes,
            dry_run=options.dry_run,
            strict=options.reading.strict,
        )
        # What a dry run shows.
        self.layout: Layout | None = None
        self.first_people: list[tuple[int, Record]] = []
        self._resumption = Resumption(store.people)
        self._links = FileLinks(store.people, by, self._resumption.imports)
        self._saver = Saver(
            store.people, self._links, self.tally, settings.institution_code, by, id
        )
        self._batch: list[Taken] = []
        self._batch_bytes = 0

    def run(
        self,
        file: io.BufferedReader,
        after_batch: Callable[[], None] = lambda: None,
        unfinished: Collection[int] = (),
    ) -> Iterator[Remark]:
        """`unfinished` are the imports that were cut off, whose rows may come again."""
        self._resumption.expect(unfinished)
        screening = Screening(self._duplicates)
        with closing(screening), closing(self._saver), collected_rarely():
            try:
                for read in read_people(file, self.options.reading):
                    yield from self._take(read)
                    if len(self._batch) == BATCH or self._batch_bytes >= BATCH_BYTES:
                        yield from self._load_batch(screening)
                        after_batch()
            except UnreadableFileError:
                yield from self._finish(screening, after_batch)
                raise
            yield from self._finish(screening, after_batch)
            self.tally.finishes = self._resumption.covered()

    def _take(self, read: Read) -> Iterator[Remark]:
        match read:
            case Layout():
                self.unit, self.layout = read.unit, read
            case Notice():
                yield Remark("note", read.line, read.text)
            case Skipped():
                self.tally.skipped[read.kind] += 1
            case BadRow():
                yield self._refusal(read.line, read.cause)
            case Row():
                try:
                    taken = self._intake.take(read)
                except InvalidError as error:
                    yield self._refusal(read.line, str(error))
                else:
                    self._batch.append(taken)
                    self._batch_bytes += taken.size
                    self.tally.count_joined(read.rows)
                    if len(self.first_people) < SHOWN:
                        self.first_people.append((read.line, taken.record))
                    yield from taken.remarks()

    def _refusal(self, line: int, cause: str) -> Remark:
        self.tally.refused += 1
        return Remark("refused", line, cause)

    def _load_batch(self, screening: Screening) -> Iterator[Remark]:
        batch, self._batch, self._batch_bytes = self._unsaved(self._batch), [], 0
        checking = self.options.on_duplicate != "add"
        if batch and (checking or self.options.enrich):
            self._saver.wait()
            self._people.index.refresh()
            holders = enriching.holders(self._people, [each.record for each in batch])
            yield from self._already_held(
                [pair for pair in zip(batch, holders, strict=True) if pair[1]]
            )
            batch = [each for each, held in zip(batch, holders, strict=True) if not held]
        if not batch:
            return
        lines = [(each.row.line, each.record) for each in batch]
        originals = (
            screening.originals(lines, self._intake.tables) if checking else [None] * len(batch)
        )
        new, serials = [each for each, it in zip(batch, originals, strict=True) if not it], {}
        if self.options.dry_run:
            self.tally.count_added([each.filled_in for each in new])
        else:
            screening.saved(serials := self._saver.save(new))
        for each, original in zip(batch, originals, strict=True):
            if original:
                id = original.candidate.id
                self._links.detach(each, serials.get(-id, id), is_new=False)
                yield from self._duplicate(held_back(each.row.line, each.record["name"], original))

    def _unsaved(self, batch: list[Taken]) -> list[Taken]:
        saved = self._resumption.saved(batch)
        for each in batch:
            if each.key in saved:
                self._links.detach(each, saved[each.key], is_new=False)
        self.tally.resumed += len(saved)
        self.tally.duplicates += len(saved)
        return [each for each in batch if each.key not in saved]

    def _already_held(self, rows: list[tuple[Taken, list[Person]]]) -> Iterator[Remark]:
        additions: dict[int, list[Record]] = defaultdict(list)
        for taken, (holder, *others) in rows:
            line, name = taken.row.line, taken.record["name"]
            self._links.detach(taken, holder.id, is_new=False)
            if others or not self.options.enrich:
                held = Message(
                    "{name} is held back: the identifier is that of {holders}.",
                    name=name,
                    holders=", ".join(
                        f"{p.record['name']} (person {p.id})" for p in (holder, *others)
                    ),
                )
                yield from self._duplicate(Remark("duplicate", line, held))
                continue
            try:
                gained = enriching.enriched(
                    holder.record, [*additions[holder.id], taken.record], self._intake.tables
                )
            except InvalidError as error:
                yield self._refusal(line, str(error))
                continue
            additions[holder.id].append(taken.record)
            if gained is holder.record:
                self.tally.duplicates += 1
            else:
                self.tally.enriched += 1
        if additions and not self.options.dry_run:
            self._people.amend(among(additions), partial(self._enrich, additions))

    def _enrich(self, additions: dict[int, list[Record]], person: Person) -> Person:
        record = enriching.enriched(person.record, additions[person.id], self._intake.tables)
        if record is person.record or not person.is_live:
            return person
        enriched = person.revised(Action.ENRICHED, self._by, self.id, record=record)
        return enriched.as_part_of(import_batch(self.id))

    def _duplicate(self, remark: Remark) -> Iterator[Remark]:
        self.tally.duplicates += 1
        if self.options.on_duplicate != "skip":
            yield remark

    def _finish(self, screening: Screening, after_batch: Callable[[], None]) -> Iterator[Remark]:
        yield from self._load_batch(screening)
        self._saver.wait()
        for lost in () if self.options.dry_run else self._links.attach():
            yield from lost
            after_batch()
        self._people.index.refresh()
