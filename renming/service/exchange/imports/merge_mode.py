"""Merges a file into the catalogue: a sure row joins its person, and a doubtful one waits."""

from collections.abc import Generator, Iterator, Mapping
from contextlib import closing

from renming.record import Record
from renming.service.comparisons import Candidate, Match, Matches, Outcome
from renming.service.exchange.imports import candidates
from renming.service.exchange.imports.intake import Taken
from renming.service.exchange.imports.joining import Joining
from renming.service.exchange.imports.modes import WholeFileMode
from renming.service.exchange.imports.placing import Repeat
from renming.service.exchange.imports.report import Remark
from renming.service.exchange.imports.verdicts import Verdicts
from renming.service.exchange.imports.waiting_rows import is_decided
from renming.service.matching import chances
from renming.service.matching.judge import are_kept_apart
from renming.service.matching.lists import ListMatching
from renming.service.matching.profile import Profile


class MergeMode(WholeFileMode):
    """Weighs the whole file as a list, and then loads each row by its verdict."""

    PASSES = 2

    def finish(self) -> Iterator[Remark]:
        placing, store = self._placing, self._placing.store
        store.people.index.refresh()
        matching = ListMatching(store.people.index, placing.intake.tables, placing.crew)
        with closing(matching):
            rows = (each for batch in self._pass("Weighing the candidates") for each in batch)
            matching.weigh(each.to_match for each in rows)
            matching.settle()
            import_id, unfinished = placing.provenance.import_id, placing.resumption.unfinished
            verdicts = Verdicts(store.pairs, import_id, matching, unfinished)
            if not placing.options.dry_run:
                for batch in self._batches:
                    verdicts.keep(batch)
            for batch in self._pass("Loading"):
                unsaved = placing.without_resumed(batch)
                yield from self._place(unsaved, verdicts.of(unsaved))
            placing.resumption.met(verdicts.taken_from)

    def _place(self, rows: list[Taken], verdicts: Mapping[int, Matches]) -> Iterator[Remark]:
        """Each step places some of the rows, and leaves the rest to the next."""
        joining = self._placing.joining()
        rows = yield from self._by_identifier(rows, verdicts, joining)
        rows = yield from self._by_earlier_doubt(rows, joining)
        rows = yield from self._by_verdict(rows, verdicts, joining)
        yield from joining.save()
        if rows:
            yield from self._place_repeats(self._placing.add_all_but_repeats(rows))
        self._placing.store_waiting_rows()

    def _by_identifier(
        self, rows: list[Taken], verdicts: Mapping[int, Matches], joining: Joining
    ) -> Generator[Remark, None, list[Taken]]:
        identified, rest = self._placing.parted_by_identifier(rows)
        for each in identified:
            verdict = verdicts[each.taken.row.line]
            if each.only_holder:
                joining.join(each.taken, each.only_holder)
            elif verdict.best:
                yield self._placing.leave_waiting(each.taken, verdict.candidates)
            else:
                yield from self._placing.hold_back_identified(each)
        return rest

    def _by_earlier_doubt(
        self, rows: list[Taken], joining: Joining
    ) -> Generator[Remark, None, list[Taken]]:
        """Places the rows that an earlier merge doubted, as the cataloger has decided them.

        A file that is merged again finds more of itself held, which must not settle those doubts.
        """
        placing, rest = self._placing, []
        earlier = placing.waiting_rows.from_before([each.record for each in rows])
        entered = placing.records.survivors(e["person"] for e in earlier if e and e.get("person"))
        for taken, doubted in zip(rows, earlier, strict=True):
            if not doubted:
                rest.append(taken)
            elif not is_decided(doubted):
                yield placing.leave_in_earlier_import(taken, doubted)
            elif (person := entered.get(doubted["person"])) and person.is_live:
                joining.join(taken, person)
            else:
                found = [candidates.as_match(each) for each in doubted["candidates"]]
                yield placing.leave_waiting(taken, found)
        return rest

    def _by_verdict(
        self, rows: list[Taken], verdicts: Mapping[int, Matches], joining: Joining
    ) -> Generator[Remark, None, list[Taken]]:
        own, rest = [verdicts[each.row.line] for each in rows], []
        likely = (each.candidates[0].id for each in own if each.outcome is Outcome.LIKELY)
        people = self._placing.store.people.get_many(likely)
        for taken, verdict in zip(rows, own, strict=True):
            if not verdict.best:
                rest.append(taken)
                continue
            person = people.get(verdict.best.id) if verdict.outcome is Outcome.LIKELY else None
            # An earlier row may have given them its identifier, and the file holds these to be two.
            if person and person.is_live and not _are_two(taken.record, joining.record_of(person)):
                joining.join(taken, person)
            else:
                yield self._placing.leave_waiting(taken, verdict.candidates)
        return rest

    def _place_repeats(self, repeats: list[Repeat]) -> Iterator[Remark]:
        """Joins a row that repeats an earlier row to it. One that repeats anyone else waits."""
        placing = self._placing
        people, joining = placing.originals_of(repeats), placing.joining()
        for repeat in repeats:
            if not repeat.original.line:
                yield placing.leave_waiting(repeat.taken, [_as_match(repeat.original.candidate)])
            elif repeat.serial in people:
                joining.join(repeat.taken, people[repeat.serial])
            else:  # a dry run has saved nobody to join
                placing.tally.enriched += 1
        yield from joining.save()


def _are_two(row: Record, held: Record) -> bool:
    return are_kept_apart(Profile(row), Profile(held))


def _as_match(likely: Candidate) -> Match:
    (chance,) = chances.probabilities([likely.bits])
    return Match(likely.person, chance, likely.reasons_for, likely.reasons_against)
