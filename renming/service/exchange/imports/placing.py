"""What any mode can do with a row: add it, join it to someone, or keep it for a cataloger."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from renming.message import Message, listed
from renming.record import Record
from renming.service.comparisons import Candidate, Match, Verdict
from renming.service.duplicates.screening import Original, Screening
from renming.service.duplicates.service import Duplicates
from renming.service.exchange.imports import enriching
from renming.service.exchange.imports.enriching import Additions
from renming.service.exchange.imports.intake import Intake, Taken
from renming.service.exchange.imports.joining import Joining
from renming.service.exchange.imports.links import NOBODY, Detached, FileLinks
from renming.service.exchange.imports.options import ImportOptions, Provenance
from renming.service.exchange.imports.report import Remark, Tally, left_waiting
from renming.service.exchange.imports.resuming import Resumption
from renming.service.exchange.imports.saving import Saver
from renming.service.exchange.imports.waiting_rows import WaitingRows, id_of
from renming.service.matching.profile import Profile
from renming.service.people import Records
from renming.service.records.person import Person, summary
from renming.service.store import Store
from renming.service.store.documents.index import Source


class Identified(NamedTuple):
    """A row, and the people in the catalogue who have one of its identifiers."""

    taken: Taken
    holders: list[Person]

    @property
    def only_holder(self) -> Person | None:
        return self.holders[0] if len(self.holders) == 1 else None


class Repeat(NamedTuple):
    """A row that likely duplicates someone in the catalogue, or an earlier row."""

    taken: Taken
    original: Original
    serial: int  # the original's; negative for an earlier row of a dry run, which has none

    @property
    def candidate(self) -> Candidate:
        found = self.original.candidate
        return replace(found, person=found.person | {"id": self.serial})


class Placing:
    """Does to one import's rows what its mode decides, and counts them. A dry run only counts."""

    def __init__(
        self,
        store: Store,
        duplicates: Duplicates,
        intake: Intake,
        tally: Tally,
        options: ImportOptions,
        provenance: Provenance,
        unfinished: Collection[int],
    ) -> None:
        self.store, self.records, self.intake = store, Records(store), intake
        self.tally, self.options, self.provenance = tally, options, provenance
        self.unit = "line"  # what the rows' numbers count, once the reader has said
        self.resumption = Resumption(store.people, unfinished)
        self.waiting_rows = WaitingRows(store.pairs, provenance.import_id)
        self._links = FileLinks(store, tally, provenance, self.resumption.imports)
        self.watch = self._links.watch
        self.crew = store.crew()
        self._saver = Saver(store.people, self._links, tally, provenance, self.crew)
        self._screening = Screening(duplicates, self.crew)
        self._to_wait: list[Source] = []

    def without_resumed(self, rows: list[Taken]) -> list[Taken]:
        """The rows that are still to be placed. An import that was cut off has saved the others."""
        saved = self.resumption.saved(rows)
        again = [each for each in rows if each.key in saved]
        for each in again:
            self._links.found(self._links.detach(each, saved[each.key]))
        self._screening.saved_before({each.row.line: saved[each.key] for each in again})
        self.tally.resumed += len(saved)
        self.tally.duplicates += len(saved)
        return [each for each in rows if each.key not in saved]

    def parted_by_identifier(self, rows: list[Taken]) -> tuple[list[Identified], list[Taken]]:
        """The rows with an identifier that somebody has already, and the other rows."""
        if not rows:
            return [], []
        self._saver.wait_for_people()
        self.store.people.index.refresh()
        records = list(map(_vouched, rows))
        holders = enriching.holders(self.store.people, records)
        found = list(map(Identified, rows, holders))
        return [each for each in found if each.holders], [e.taken for e in found if not e.holders]

    def add(self, rows: list[Taken], search_fields: Mapping[int, Source] = {}) -> dict[int, int]:
        """Adds each row as a new person. Returns their serials by line, or none in a dry run."""
        if self.options.dry_run:
            self.tally.count_added([each.filled_in for each in rows])
            return {}
        return self._saver.save(rows, search_fields)

    def add_all_but_repeats(self, rows: list[Taken]) -> list[Repeat]:
        """Adds the rows that pass the duplicate check, and returns the others."""
        if not rows:
            return []
        originals, new = self._screening.screened([e.to_match for e in rows], self.intake.tables)
        serials = self.add([each for each in rows if each.row.line in new], new)
        if not self.options.dry_run:
            self._screening.saved(serials)
        # An original from this very batch is known only by the negative of its line.
        return [
            Repeat(taken, original, serials.get(-original.candidate.id, original.candidate.id))
            for taken in rows
            if (original := originals.get(taken.row.line))
        ]

    def originals_of(self, repeats: list[Repeat]) -> dict[int, Person]:
        """The people whom the rows repeat, by serial."""
        self._saver.wait_for_people()
        return self.store.people.get_many(each.serial for each in repeats if each.serial > 0)

    def joining(self) -> Joining:
        return Joining(self._new_additions(), self._links, self.tally, self.options.dry_run)

    def hold_back(self, taken: Taken, remark: Remark, found: list[Candidate]) -> Iterator[Remark]:
        """Keeps a duplicate for a cataloger and yields `remark`, unless duplicates are skipped."""
        self.tally.duplicates += 1
        if self.options.on_duplicate == "skip":
            self._links.found(self._links.detach(taken, found[0].id))
        else:
            self._links.found(self._make_wait(taken, found, found[0].id))
            yield remark

    def hold_back_identified(self, row: Identified) -> Iterator[Remark]:
        taken, holders = row.taken, row.holders
        named = (Message("{name} (person {id})", name=p.record["name"], id=p.id) for p in holders)
        said = Message(
            "{name} is held back: the identifier is that of {holders}.",
            name=taken.record["name"],
            holders=listed(named),
        )
        remark = Remark("duplicate", taken.row.line, said)
        return self.hold_back(taken, remark, list(map(_as_holder, holders)))

    def leave_waiting(self, taken: Taken, found: Sequence[Match]) -> Remark:
        """Keeps a merge's doubtful row for a cataloger."""
        self._make_wait(taken, found, NOBODY)
        self.tally.waiting += 1
        return left_waiting(taken.row.line, taken.record["name"], found[0])

    def leave_in_earlier_import(self, taken: Taken, waiting: Source) -> Remark:
        """Counts a row that still waits in an earlier merge, where it will get its links."""
        self._links.waits(self._links.detach(taken, NOBODY), id_of(waiting))
        self.tally.duplicates += 1
        name, id = taken.record["name"], waiting["import"]
        said = Message("“{name}” already waits in import {id}.", name=name, id=id)
        return Remark("waiting", taken.row.line, said)

    def store_waiting_rows(self) -> None:
        """Ends a batch, by storing its rows that were held back or left waiting."""
        if self._to_wait and not self.options.dry_run:
            # A row may be shown beside someone from this very batch.
            self._saver.then(partial(self.waiting_rows.keep, self._to_wait))
        self._to_wait = []

    def share_with_links(self, rows: int) -> float:
        """How much is done for so many rows. One with links is written twice."""
        attached, linked = (0, 0) if self.options.dry_run else self._links.rows_attached
        return (rows + attached) / (rows + linked) if linked else 1

    def finish(self, after_batch: Callable[[], None]) -> Iterator[Remark]:
        """Ends the import: waits for its writes, and puts in the links between its people."""
        self._saver.wait()
        if not self.options.dry_run:
            for lost in self._links.attach(self._new_additions):
                yield from lost
                after_batch()
        self.store.people.index.refresh()
        self.store.people.index.compact_after(0 if self.options.dry_run else self.tally.added)

    def close(self) -> None:
        self._saver.close()
        self.crew.close()
        self._screening.close()

    def _new_additions(self) -> Additions:
        return Additions(self.store, self.intake.tables, self.provenance)

    def _make_wait(self, taken: Taken, found: Sequence[Match | Candidate], serial: int) -> Detached:
        """`serial` is where the file's links to this row will lead."""
        row = self.waiting_rows.new(taken, found, self.provenance.file)
        self._to_wait.append(row)
        links = self._links.detach(taken, serial)
        self._links.waits(links, id_of(row))
        return links


def _vouched(taken: Taken) -> Record:
    guessed = taken.row.guessed
    return Profile(taken.record, guessed=guessed).vouched.record if guessed else taken.record


def _as_holder(person: Person) -> Candidate:
    reason = Message("The record has one of the row’s identifiers.")
    return Candidate(summary(person.id, person.record), Verdict.LIKELY, (reason,), ())
