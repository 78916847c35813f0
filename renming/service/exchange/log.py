"""Runs imports one at a time, remembers each, and undoes one."""

import io
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from typing import Any

from renming.config.settings import Settings
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.codes.service import Codes
from renming.service.duplicates.service import Duplicates
from renming.service.errors import ConflictError, NotFoundError, UnavailableError
from renming.service.exchange import enriching
from renming.service.exchange.importing import Import, ImportOptions
from renming.service.exchange.report import Remark, Tally
from renming.service.records.comparing import differences
from renming.service.records.person import Action, Person, Stamp, Status
from renming.service.store import Store
from renming.service.store.people import touched_by_import

_LEASE_SECONDS = 10
_SILENT_SECONDS = 120  # an import that says nothing for this long has been killed


class State(StrEnum):
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    UNDONE = "undone"


@dataclass(frozen=True)
class Entry:
    id: int
    file: str
    by: str
    at: str
    dry_run: bool
    state: State
    progress: float  # from 0 to 1
    tally: Tally
    failure: str


@dataclass
class Undone:
    removed: int = 0
    reverted: int = 0
    kept: list[int] = field(default_factory=list)  # added by it, but edited or merged since


class Imports:
    def __init__(
        self, settings: Settings, store: Store, codes: Codes, duplicates: Duplicates
    ) -> None:
        self._store = store
        self._new_import = partial(Import, settings, store, codes, duplicates)

    def start(self, identity: Identity, file_name: str, options: ImportOptions) -> Import:
        identity.require(Permission.CATALOGUE)
        (id,) = self._store.state.count_off("imports", 1)
        job = self._new_import(identity.login, options, id)
        named = file_name.encode(errors="replace").decode()
        self._note(
            job,
            file=named,
            dry_run=options.dry_run,
            **vars(Stamp.now(identity.login)),
            state=State.RUNNING,
            progress=0.0,
            failure="",
        )
        return job

    def run(
        self, job: Import, file: io.BufferedReader, progress: Callable[[], float] = lambda: 0.0
    ) -> Iterator[Remark]:
        """Two at once could not see each other's rows, so the second waits."""
        try:
            with self._turn(job):
                yield from job.run(file, lambda: self._note(job, progress=progress()))
        except BaseException as error:
            with suppress(UnavailableError):
                self._note(job, state=State.STOPPED, failure=str(error))
            raise
        self._note(job, state=State.DONE, progress=1.0)

    def get(self, identity: Identity, id: int) -> Entry:
        identity.require(Permission.CATALOGUE)
        stored = self._store.state.get(f"import:{id}")
        if stored is None:
            raise NotFoundError(Message("There is no import {id}.", id=id))
        return _entry(stored.source)

    def recent(self, identity: Identity, count: int = 50) -> list[Entry]:
        identity.require(Permission.CATALOGUE)
        counter = self._store.state.get("imports")
        last = counter.source["last"] if counter else 0
        ids = (f"import:{id}" for id in range(last, max(last - count, 0), -1))
        return [_entry(each.source) for each in self._store.state.get_many(ids).values()]

    def undo(self, identity: Identity, id: int) -> Undone:
        """Delete whom it added and take back what it enriched. Cut off, it can be run again."""
        self.get(identity, id)
        people, undone = self._store.people, Undone()

        def undo(person: Person) -> Person:
            if person.status is Status.DELETED or (not person.is_live and person.imported != id):
                return person
            record = enriching.without_import(person, id, partial(people.record_at, person))
            if person.imported == id:
                if (
                    person.is_live
                    and not person.absorbed
                    and not differences(people.record_at(person, 1), record)
                ):
                    undone.removed += 1
                    return person.revised(Action.DELETED, identity.login, status=Status.DELETED)
                undone.kept.append(person.id)
            if not (person.is_live and differences(person.record, record)):
                return person
            undone.reverted += 1
            return person.revised(Action.EDITED, identity.login, record=record)

        with self._turn(None):
            people.amend(touched_by_import(id), undo)
        self._store.state.change(f"import:{id}", lambda old: (old or {}) | {"state": State.UNDONE})
        return undone

    @contextmanager
    def _turn(self, job: Import | None) -> Iterator[None]:
        if job and job.options.dry_run:
            yield
            return
        lease = self._store.lease("import", _LEASE_SECONDS)
        while not lease.wait():
            if job is None:
                raise ConflictError(Message("An import is running. Try again when it has ended."))
            self._note(job)
        with lease.kept():
            yield

    def _note(self, job: Import, **changes: Any) -> None:
        latest = {"id": job.id, "tally": vars(job.tally), "heard": time.time(), **changes}
        self._store.state.change(f"import:{job.id}", lambda old: (old or {}) | latest)


def _entry(source: dict[str, Any]) -> Entry:
    state = State(source["state"])
    if state is State.RUNNING and time.time() - source["heard"] > _SILENT_SECONDS:
        state = State.STOPPED
    values = {key: value for key, value in source.items() if key != "heard"}
    values.update(state=state, tally=Tally.from_json(source["tally"]))
    return Entry(**values)
