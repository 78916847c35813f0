"""Runs imports one at a time, remembers each, and undoes one."""

import io
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any

from renming.config.settings import Settings
from renming.message import Message, as_json, from_json, message_of
from renming.service.access import Identity, Permission
from renming.service.duplicates.service import Duplicates
from renming.service.errors import (
    ConflictError,
    NotFoundError,
    UnavailableError,
    UnreadableFileError,
)
from renming.service.exchange.imports import questioning, verdicts
from renming.service.exchange.imports.attribution import crediting
from renming.service.exchange.imports.forecasts import MOST_FORECAST, Forecast
from renming.service.exchange.imports.id_holders import IdHolders
from renming.service.exchange.imports.intake import Intake
from renming.service.exchange.imports.loading import Import, ImportOptions
from renming.service.exchange.imports.numbering import Numbering
from renming.service.exchange.imports.previews import Preview
from renming.service.exchange.imports.report import Alike, Digest, Remark, Tally, digest_from_json
from renming.service.exchange.imports.tie_tables import OpenDirection, deciding_direction
from renming.service.exchange.imports.undoing import Undoing, Undone
from renming.service.exchange.imports.updating import Updating
from renming.service.exchange.imports.waiting_rows import WaitingRows
from renming.service.exchange.rows import ImportQuestion, ReadOptions
from renming.service.records.credits import Credit
from renming.service.records.person import Person, Stamp, Status, import_batch
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.credits import StoredCredits
from renming.service.store.documents.clauses import all_of, any_of
from renming.service.store.documents.index import Source
from renming.service.store.documents.leases import repeating
from renming.service.store.selections import LIVE, added_by_imports, among, revised_by
from renming.service.store.state_cache import StateCache

_LEASE_SECONDS = 10
_HEARTBEAT_SECONDS = 2
_SILENT_SECONDS = 10  # an import with no heartbeat for this long has been killed
_UNNOTED = 0  # the id of a rehearsal, which is not in the log

SITE_STOPPED = Message("The site was stopped.")
_CUT_OFF = Message("The import was cut off.")


class State(StrEnum):
    """Where an import stands."""

    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    UNDONE = "undone"


@dataclass(frozen=True)
class Entry:
    """One import, as the log of imports has it."""

    id: int
    file: str
    by: str
    at: str
    dry_run: bool
    state: State
    progress: float  # from 0 to 1
    tally: Tally
    failure: str
    finished_by: int | None = None  # the import that went on from where this one stopped
    on_duplicate: str = "report"
    is_update: bool = False
    remarks: tuple[Alike, ...] = ()  # once it has ended; those on rows that wait are left out
    is_half_undone: bool = False  # its undo has begun, and is under way or was cut off
    unit: str = "line"  # what the numbers in its remarks count


class Imports:
    """Starts, runs, lists and undoes imports."""

    def __init__(
        self,
        settings: Settings,
        store: Store,
        codes: Codes,
        duplicates: Duplicates,
        staff_names: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self._store, self._codes = store, codes
        self._credits = StoredCredits(StateCache(store.state))
        self._zone, self._staff_names = settings.time_zone, staff_names
        self._in_republic_years = settings.republic_years
        self._new_import = partial(Import, settings, store, codes, duplicates)

    def start(self, identity: Identity, file_name: str, options: ImportOptions) -> Import:
        """Enters a new import in the log, and returns it for `run`."""
        options.check(identity)
        if options.credit:
            options.credit.check()
        (id,) = self._store.state.count_off("imports", 1)
        named = file_name.encode(errors="replace").decode()
        job = self._new_import(identity.login, options, id, named, self.numbering(options.reading))
        self._save_status(
            job,
            file=named,
            dry_run=options.dry_run,
            **vars(Stamp.now(identity.login)),
            on_duplicate=options.on_duplicate,
            is_update=options.reading.update,
            progress=0.0,
            failure="",
        )
        return job

    def run(
        self, job: Import, file: io.BufferedReader, progress: Callable[[], float] = lambda: 0.0
    ) -> Generator[Remark, None, None]:
        """Runs an import. It waits for any other, since two could not see each other's rows.

        `progress` is called between batches and while waiting. It may raise, to stop the import.
        """
        # The status is also saved during a long batch, since a silent import is taken for dead.
        heartbeat = repeating(partial(self._save_status, job), _HEARTBEAT_SECONDS)
        digest = Digest()
        try:
            with heartbeat, self._holding_lease(job, progress):
                remarks = job.run(
                    file,
                    lambda: self._save_status(job, progress=job.share_done(progress())),
                    self._unfinished(job),
                    partial(crediting, given=job.options.credit, keep=partial(self._keep, job)),
                )
                with closing(remarks):
                    for remark in remarks:
                        if remark.kind not in ("duplicate", "waiting") or job.options.dry_run:
                            digest.add(remark)
                        yield remark
                for id in () if job.options.dry_run else job.tally.finishes:
                    self._amend(id, state=State.STOPPED, finished_by=job.id, continued_by=job.id)
                    self._share_credit(id, job)
        except BaseException as error:
            failure = as_json(message_of(error)) if isinstance(error, Exception) else ""
            with suppress(UnavailableError):
                self._save_status(
                    job,
                    state=State.STOPPED,
                    failure=failure,
                    remarks=digest.as_json(),
                    only_asked=bool(questioning.question_in(error)),
                )
            raise
        self._save_status(job, state=State.DONE, progress=1.0, remarks=digest.as_json())
        if job.options.on_duplicate == "merge":
            with suppress(UnavailableError):  # verdicts that are left behind do no harm
                verdicts.discard(self._store.pairs, job.id)

    def get(self, identity: Identity, id: int) -> Entry:
        identity.require(Permission.CATALOGUE)
        return self._entry(self._source(id))

    def recent(self, identity: Identity, count: int = 50) -> list[Entry]:
        """The latest imports, less those that only asked a question and read no row."""
        identity.require(Permission.CATALOGUE)
        counter = self._store.state.get("imports")
        last = counter.source["last"] if counter else 0
        ids = (f"import:{id}" for id in range(last, max(last - count, 0), -1))
        sources = (each.source for each in self._store.state.get_many(ids).values())
        return [self._entry(each) for each in sources if not each.get("only_asked")]

    def credit(self, identity: Identity, id: int) -> Credit | None:
        self.get(identity, id)
        return self._credits.current().get(id)

    def set_credit(self, identity: Identity, id: int, credit: Credit | None) -> None:
        """Gives an import that has ended another credit, or with None takes it away."""
        entry = self.get(identity, id)
        if entry.dry_run:
            raise ConflictError(Message("Import {id} was only a check, and saved nobody.", id=id))
        if entry.state is State.RUNNING:
            raise ConflictError(Message("An import is running. Try again when it has ended."))
        if credit:
            credit.check()
        self._set_credit(id, credit)

    def people(
        self, identity: Identity, id: int, *, added: bool, after: int = 0, size: int = 20
    ) -> tuple[int, list[Person]]:
        """The people whom an import added, or else changed: the total, and a page by serial."""
        identity.require(Permission.CATALOGUE)
        touched = added_by_imports([id]) if added else revised_by(import_batch(id))
        return self._store.people.page(all_of([LIVE, touched]), after, size)

    def kept(
        self, identity: Identity, id: int, *, after: int = 0, size: int = 20
    ) -> tuple[int, list[Person]]:
        """The people who still have something from an undone import: the total, and a page."""
        identity.require(Permission.CATALOGUE)
        changed = among(self._source(id).get("still_changed", []))
        not_deleted = {"terms": {"status": [Status.LIVE, Status.MERGED]}}
        query = all_of([not_deleted, any_of([added_by_imports([id]), changed])])
        return self._store.people.page(query, after, size)

    def rehearse(
        self, identity: Identity, name: str, file: io.BufferedReader, options: ImportOptions
    ) -> Forecast:
        """A dry run of a file's first rows, which is not noted among the imports."""
        options.check(identity)
        reading = replace(options.reading, most_rows=MOST_FORECAST + 1)
        options = replace(options, dry_run=True, reading=reading)
        job = self._new_import(identity.login, options, _UNNOTED, name, self.numbering(reading))
        forecast = Forecast(job.tally)
        forecast.gather(job.run(file, unfinished=self._unfinished(job), sifting=forecast.opening))
        return forecast

    def preview_ties(
        self, identity: Identity, name: str, file: io.BufferedReader, reading: ReadOptions
    ) -> Preview:
        """A dry run of a table's first ties, which is not noted among the imports."""
        options = ImportOptions(dry_run=True, reading=replace(reading, most_rows=MOST_FORECAST))
        options.check(identity)
        job = self._new_import(identity.login, options, _UNNOTED, name)
        preview = Preview(name, tally=job.tally, schemes=IdHolders(self._store).schemes)
        try:
            for remark in job.run(file):
                preview.remarks.append(remark)
        except UnreadableFileError as error:
            preview.failure = message_of(error)
        preview.layout, preview.open_direction = job.layout, job.open_direction
        preview.ties = job.tie_table.first_ties if job.tie_table else []
        tally = job.tally
        preview.is_partial = tally.ties_added + tally.ties_known + tally.refused >= MOST_FORECAST
        return preview

    def question(
        self, identity: Identity, path: Path, reading: ReadOptions
    ) -> ImportQuestion | None:
        """The first thing that a file's owner must say, if it is read so."""
        identity.require(Permission.CATALOGUE)
        if not reading.ties:
            opening = replace(reading, most_rows=MOST_FORECAST + 1)
            with path.open("rb") as file:
                dated = opening.with_calendar(self._in_republic_years)
                question, has_links = questioning.opening_of(file, dated)
            if not has_links:
                return question
        doubt = self._open_direction(identity, path, reading)
        return questioning.about_direction(doubt) if doubt else None

    def _open_direction(
        self, identity: Identity, path: Path, reading: ReadOptions
    ) -> OpenDirection | None:
        """What a dry run of the first ties leaves in doubt."""
        with path.open("rb") as file:
            if reading.ties:
                return self.preview_ties(identity, path.name, file, reading).open_direction
            reading = replace(reading, keep_numbers=False)
            options = ImportOptions(dry_run=True, on_duplicate="add", reading=reading)
            job = self._new_import(identity.login, options, _UNNOTED, path.name)
            sifting = partial(deciding_direction, tables=self._codes.current())
            with suppress(UnreadableFileError):  # the import itself will say so
                deque(job.run(file, sifting=sifting), maxlen=0)
        return job.open_direction

    def numbering(self, reading: ReadOptions) -> Numbering | None:
        if not reading.keep_numbers:
            return None
        return Numbering(self._store.people, self._zone, self._staff_names())

    def updating(self, intake: Intake, tally: Tally) -> Updating:
        return Updating(self._store, intake, tally)

    def undo(self, identity: Identity, id: int) -> Undone:
        """Deletes the people an import added, and takes back its changes. Safe to repeat."""
        self.get(identity, id)
        lease = self._store.lease("import", _LEASE_SECONDS)
        if not lease.wait():
            raise ConflictError(Message("An import is running. Try again when it has ended."))
        with lease.kept():
            entry = self.get(identity, id)
            # Unlike `finished_by`, `continued_by` stays when the later import is undone.
            last = self.get(identity, self._source(id).get("continued_by", id))
            same_file = {id, last.id, *last.tally.finishes}
            self._amend(id, is_half_undone=entry.state is not State.UNDONE)
            WaitingRows(self._store.pairs, id).take_back()
            verdicts.discard(self._store.pairs, id)
            undone = Undoing(
                self._store, self._codes.current(), identity.login, id, same_file
            ).run()
            for earlier in entry.tally.finishes if entry.state is not State.UNDONE else ():
                self._amend(earlier, finished_by=None)
            undone.untraced = self._untraced(entry)
            ended = {} if undone.untraced else {"state": State.UNDONE, "tally": vars(entry.tally)}
            if ended and entry.state is not State.UNDONE:
                self._set_credit(id, None)
            changed = sorted({*self._source(id).get("still_changed", ()), *undone.still_changed})
            self._amend(id, is_half_undone=False, still_changed=changed, **ended)
        return undone

    def _set_credit(self, id: int, credit: Credit | None) -> None:
        self._credits.set(id, credit, self._store.people.ripples)

    def _keep(self, job: Import, credit: Credit) -> None:
        job.credit = credit
        if not job.options.dry_run:
            self._set_credit(job.id, credit)

    def _share_credit(self, cut_off: int, job: Import) -> None:
        """Two imports have loaded parts of one file, so the credit of either serves for both."""
        credits = self._credits.current()
        job.credit = credits.get(job.id) or credits.get(cut_off)
        for id in {cut_off, job.id} - credits.keys():
            self._set_credit(id, job.credit)

    @contextmanager
    def _holding_lease(self, job: Import, while_waiting: Callable[[], object]) -> Iterator[None]:
        if job.options.dry_run:
            yield
            return
        lease = self._store.lease("import", _LEASE_SECONDS)
        while not lease.try_take():
            while_waiting()
            time.sleep(0.1)
        with lease.kept():
            yield

    def _unfinished(self, job: Import) -> list[int]:
        """The other imports that were cut off and never finished.

        While `job` holds the lease, any other that is marked as running is dead or has not begun.
        """
        self._store.state.refresh()
        sources = self._store.state.scan({"terms": {"state": [State.RUNNING, State.STOPPED]}})
        return [
            each["id"]
            for each in sources
            if not (each["id"] == job.id or each["dry_run"] or each.get("finished_by"))
            and not each.get("only_asked")
        ]

    def _untraced(self, entry: Entry) -> int:
        """How many of an import's enrichments a purge in storage format 1 left no trace of."""
        if not (entry.tally.enriched and self._source(entry.id).get("may_be_purged")):
            return 0
        people = self._store.people
        missing = entry.tally.enriched - people.index.count(revised_by(import_batch(entry.id)))
        revised = people.matching({"range": {"revision": {"gt": 1}}})
        was_purged = missing > 0 and any(len(each.updates) < each.revision - 1 for each in revised)
        return missing if was_purged else 0

    def _entry(self, source: Source) -> Entry:
        values = {each.name: source[each.name] for each in fields(Entry) if each.name in source}
        state, tally = State(source["state"]), Tally.from_json(source["tally"])
        if state is State.RUNNING and time.time() - source["heard"] > _SILENT_SECONDS:
            state = State.STOPPED
        if state is State.STOPPED:
            values["failure"] = from_json(source["failure"]) or _CUT_OFF
        if state is State.STOPPED and not source["dry_run"]:
            # Count again: its last writes may have landed after it last saved its tally.
            people = self._store.people.index
            people.refresh()
            tally.added = people.count(added_by_imports([source["id"]]))
            revised = people.count(revised_by(import_batch(source["id"])))
            if source.get("is_update") or tally.authority:
                tally.updated = max(tally.updated, revised - tally.enriched)
            else:
                tally.enriched = max(tally.enriched, revised)
        values.update(state=state, tally=tally, remarks=digest_from_json(source.get("remarks", [])))
        return Entry(**values)

    def _source(self, id: int) -> Source:
        stored = self._store.state.get(f"import:{id}")
        if stored is None:
            raise NotFoundError(Message("There is no import {id}.", id=id))
        return stored.source

    def _save_status(self, job: Import, state: State = State.RUNNING, **changes: Any) -> None:
        changes |= {"tally": vars(job.tally), "unit": job.unit, "heard": time.time()}
        self._amend(job.id, state=state, **changes)

    def _amend(self, id: int, **changes: Any) -> None:
        self._store.state.change(f"import:{id}", lambda old: (old or {"id": id}) | changes)
