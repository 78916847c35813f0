"""Decides what becomes of each row of a batch: added, joined to someone, or held back."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace

from renming.message import Message, listed, message_of
from renming.service.comparisons import Candidate, Match, Matches, Outcome, Verdict
from renming.service.duplicates.screening import Original, Screening
from renming.service.errors import InvalidError
from renming.service.exchange.imports import enriching
from renming.service.exchange.imports.enriching import Additions
from renming.service.exchange.imports.intake import Intake, Taken
from renming.service.exchange.imports.links import FileLinks
from renming.service.exchange.imports.numbering import Numbering
from renming.service.exchange.imports.options import ImportOptions
from renming.service.exchange.imports.report import Remark, Tally, held_back, left_waiting
from renming.service.exchange.imports.saving import Saver
from renming.service.exchange.imports.waiting import WaitingRow, WaitingRows
from renming.service.matching import chances
from renming.service.matching.judge import are_kept_apart
from renming.service.matching.lists import ListMatching
from renming.service.matching.profile import Profile
from renming.service.merging import joining
from renming.service.records.person import Person, summary
from renming.service.store import Store


@dataclass
class Placing:
    store: Store
    options: ImportOptions
    intake: Intake
    screening: Screening
    saver: Saver
    links: FileLinks
    tally: Tally
    by: str
    import_id: int
    file: str
    matching: ListMatching | None = None  # in a merge, once it has weighed the whole file
    _waiting: list[WaitingRow] = field(default_factory=list)

    def place(self, batch: list[Taken]) -> Iterator[Remark]:
        people, additions = self.store.people, Additions(self.intake.tables)
        if batch and (self.options.on_duplicate != "add" or self.options.enrich):
            self.saver.wait()
            people.index.refresh()
            holders = enriching.holders(people, [each.record for each in batch])
            for taken, held in zip(batch, holders, strict=True):
                yield from self._identified(taken, held, additions) if held else ()
            batch = [each for each, held in zip(batch, holders, strict=True) if not held]
        if matching := self.matching:
            batch = yield from self._without_those_waiting(batch)
            found = [(each, matching.matches(each.row.line)) for each in batch]
            batch = [each for each, matches in found if not matches.best]
            yield from self._matched(found, additions)
        self._save(additions)
        yield from self._add(batch) if batch else ()
        if self._waiting and not self.options.dry_run:
            self.saver.wait()  # a row may be shown beside someone from this very batch
            WaitingRows(self.store.pairs, self.import_id).keep(self._waiting, self.file)
        self._waiting = []

    def move_in(self, batch: list[Taken], numbering: Numbering) -> Iterator[Remark]:
        """A number may have been cited, and must lead somewhere. So its row is not held back."""
        numbered = [(each, each.kept) for each in batch if each.kept and each.kept.is_numbered]
        rows = [(kept, each.record["name"]) for each, kept in numbered]
        clashes, free = numbering.clashes(rows, dry_run=self.options.dry_run), []
        for (each, _), clash in zip(numbered, clashes, strict=True):
            if clash:
                yield self.tally.refusal(each.row.line, clash)
            else:
                free.append(each)
        if self.options.dry_run:
            self.tally.count_added([each.filled_in for each in free])
        else:
            self.saver.save(free)
        yield from self.place([each for each in batch if not (each.kept and each.kept.is_numbered)])

    def _without_those_waiting(self, batch: list[Taken]) -> Generator[Remark, None, list[Taken]]:
        """A file that is merged again finds more of itself held, which must not decide them."""
        rows = WaitingRows(self.store.pairs, self.import_id)
        imports = rows.from_before([each.record for each in batch])
        for taken, id in zip(batch, imports, strict=True):
            if id:
                self.links.detach(taken, 0, is_new=False)
                self.tally.duplicates += 1
                said = Message(
                    "“{name}” already waits in import {id}.", name=taken.record["name"], id=id
                )
                yield Remark("waiting", taken.row.line, said)
        return [each for each, id in zip(batch, imports, strict=True) if not id]

    def _identified(
        self, taken: Taken, holders: list[Person], additions: Additions
    ) -> Iterator[Remark]:
        if not holders[1:] and (self.options.enrich or self.matching):
            yield from self._join(taken, holders[0], additions)
        elif self.matching and (found := self.matching.matches(taken.row.line)).candidates:
            yield self._wait(taken, found.candidates)
        else:
            self.links.detach(taken, holders[0].id, is_new=False)
            named = (
                Message("{name} (person {id})", name=p.record["name"], id=p.id) for p in holders
            )
            held = Message(
                "{name} is held back: the identifier is that of {holders}.",
                name=taken.record["name"],
                holders=listed(named),
            )
            remark = Remark("duplicate", taken.row.line, held)
            yield from self._duplicate(taken, remark, tuple(map(_as_holder, holders)))

    def _matched(
        self, found: Sequence[tuple[Taken, Matches]], additions: Additions
    ) -> Iterator[Remark]:
        likely = (each.candidates[0].id for _, each in found if each.outcome is Outcome.LIKELY)
        people = self.store.people.get_many(likely)
        for taken, matches in found:
            if not matches.best:
                continue
            person = people.get(matches.best.id) if matches.outcome is Outcome.LIKELY else None
            # An earlier row may have given them its identifier, and the file holds these to be two.
            now = Profile(additions.record_of(person)) if person and person.is_live else None
            if person and now and not are_kept_apart(Profile(taken.record), now):
                yield from self._join(taken, person, additions)
            else:
                yield self._wait(taken, matches.candidates)

    def _add(self, batch: list[Taken]) -> Iterator[Remark]:
        originals: Sequence[Original | None] = [None] * len(batch)
        if self.options.on_duplicate != "add":
            lines = [(each.row.line, each.record) for each in batch]
            originals = self.screening.originals(lines, self.intake.tables)
        new, serials = [each for each, it in zip(batch, originals, strict=True) if not it], {}
        if self.options.dry_run:
            self.tally.count_added([each.filled_in for each in new])
        else:
            self.screening.saved(serials := self.saver.save(new))
        repeats = [
            (each, original, serials.get(-original.candidate.id, original.candidate.id))
            for each, original in zip(batch, originals, strict=True)
            if original
        ]
        if self.matching:
            yield from self._repeated(repeats)
            return
        for each, original, id in repeats:
            self.links.detach(each, id, is_new=False)
            remark = held_back(each.row.line, each.record["name"], original)
            candidate = replace(original.candidate, person=original.candidate.person | {"id": id})
            yield from self._duplicate(each, remark, (candidate,))

    def _repeated(self, repeats: list[tuple[Taken, Original, int]]) -> Iterator[Remark]:
        """In a merge, a row joins an earlier one. With anyone else it is in doubt."""
        self.saver.wait()
        people = self.store.people.get_many(id for _, _, id in repeats if id > 0)
        additions = Additions(self.intake.tables)
        for taken, (likely, line), id in repeats:
            if line and id in people:
                yield from self._join(taken, people[id], additions)
            elif line:  # a dry run has saved nobody to join
                self.tally.enriched += 1
            else:
                (chance,) = chances.probabilities([likely.bits])
                match = Match(likely.person, chance, likely.reasons_for, likely.reasons_against)
                yield self._wait(taken, (match,))
        self._save(additions)

    def _join(self, taken: Taken, person: Person, additions: Additions) -> Iterator[Remark]:
        self.links.detach(taken, person.id, is_new=False)
        row = taken.record
        if self.matching:
            row = joining.with_disagreements_noted(row, additions.record_of(person), self.file)
        try:
            is_new = additions.add(row, person)
        except InvalidError as error:
            yield self.tally.refusal(taken.row.line, message_of(error))
        else:
            self.tally.enriched += is_new
            self.tally.duplicates += not is_new

    def _wait(self, taken: Taken, candidates: tuple[Match, ...]) -> Remark:
        self.links.detach(taken, 0, is_new=False)  # nobody can be linked to it yet
        self._waiting.append(WaitingRow(taken.row.line, taken.record, candidates))
        self.tally.waiting += 1
        return left_waiting(taken.row.line, taken.record["name"], candidates[0])

    def _duplicate(
        self, taken: Taken, remark: Remark, candidates: tuple[Candidate, ...]
    ) -> Iterator[Remark]:
        self.tally.duplicates += 1
        if self.options.on_duplicate != "skip":
            self._waiting.append(WaitingRow(taken.row.line, taken.record, candidates))
            yield remark

    def _save(self, additions: Additions) -> None:
        if not self.options.dry_run:
            additions.save(self.store.people, self.by, self.import_id)


def _as_holder(person: Person) -> Candidate:
    reason = Message("The record has one of the row’s identifiers.")
    return Candidate(summary(person.id, person.record), Verdict.LIKELY, (reason,), ())
