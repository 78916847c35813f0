"""Creating, editing and deleting people."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from renming.config.settings import Settings
from renming.indexer.characters import loosen
from renming.indexer.names.reading import read_name
from renming.record import JsonObject, Record, untyped, without_fields
from renming.service.access import Identity, Permission
from renming.service.duplicates.service import Duplicates
from renming.service.editing import links
from renming.service.errors import DuplicateError, InvalidError, StaleError
from renming.service.merging.combining import Combiner
from renming.service.people import Records
from renming.service.records import dating, headings, rules, surroundings
from renming.service.records.comparing import differences
from renming.service.records.person import HEADING, Action, Person, Stamp, Status
from renming.service.records.rebasing import Answers, CombinedInvalidError, rebased
from renming.service.records.typed_dates import with_dates_read
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.transactions import Transaction

# Longer than a write may wait for the engine.
_NAME_LEASE_SECONDS = 12


class Editing:
    """Saves what a cataloger enters, one person at a time."""

    def __init__(
        self,
        settings: Settings,
        store: Store,
        codes: Codes,
        records: Records,
        duplicates: Duplicates,
    ) -> None:
        self._settings, self._store, self._people = settings, store, store.people
        self._codes, self._records, self._duplicates = codes, records, duplicates

    def create(
        self,
        identity: Identity,
        data: Any,
        *,
        confirm: bool = False,
        request_key: str = "",
        along: Callable[[Transaction, Person], None] = lambda *_: None,
    ) -> Person:
        """Saves a new person, and returns them.

        A request that comes again with the same key and record gets the same person.
        What `along` writes is saved with them, and if it refuses, they are not saved either.
        """
        identity.require(Permission.CATALOGUE)
        record = self.checked(surroundings.completed(data, self._codes.recent()))
        self._complete(record, None)
        key = _fingerprint(identity, request_key, record) if request_key else None
        # One at a time for a name, so that the second of two finds the first.
        name = loosen(read_name(record["name"], record["surname"]).spellings[-1])
        with self._store.lease(f"name:{name}", _NAME_LEASE_SECONDS).held():
            earlier = self._people.created_by_request(key) if key else None
            if not (earlier or confirm):
                self._refuse_duplicates(record, None)
            person = earlier or self._new(identity, record, key)

            def create(transaction: Transaction) -> Person:
                saved = earlier or self._people.save(transaction, person)[0]
                along(transaction, saved)
                return saved

            person = self._store.transact(create)
        return self._records.with_links_followed(person)

    def update(
        self,
        identity: Identity,
        id: int,
        data: Any,
        revision: int,
        *,
        confirm: bool = False,
        answers: Answers | None = None,
    ) -> Person:
        """Replace the record of `revision`. Saving what already stands makes no new revision.

        If there are later revisions it is refused, unless `answers` are given, even empty ones.
        Then the edit is combined with theirs, and refused only for a clash that is not answered.
        """
        identity.require(Permission.CATALOGUE)

        def edit(person: Person) -> Person:
            shown = self._records.with_links_followed(self._records.require_live(person))
            if answers and 0 < revision < person.revision:
                record = self._rebased(shown, data, revision, answers)
            else:
                record = self.checked(headings.as_edited(data, person.record))
                if person.revision != revision:
                    raise StaleError(id, person.revision, differences(shown.record, record))
            if not differences(shown.record, record):
                return person
            self._complete(record, person)
            if not differences(person.record, record):  # an emptied date has been filled in again
                return person
            if not confirm:
                self._refuse_duplicates(record, person)
            return person.revised(Action.EDITED, identity.login, record=record)

        return self._records.with_links_followed(self._people.change(id, edit))

    def add_to(self, identity: Identity, id: int, data: Any) -> tuple[Person, list[str]]:
        """Adds what was typed for a new person to the one whom it turns out to be.

        Also returns the fields in which the record says otherwise: there, it gains only a note.
        """
        identity.require(Permission.CATALOGUE)
        combiner = Combiner(self._records, self._codes.current())
        typed = rules.checked(
            with_dates_read(data, self._settings.republic_years), combiner.tables, required=()
        )
        self._complete(typed, None)
        disputed: list[str] = []

        def add(person: Person) -> Person:
            self._records.require_live(person)
            combination = combiner.combined(person, typed, rules.ANOTHER_ACCOUNT)
            disputed[:] = combination.disputed
            if not combination.is_new:
                return person
            record = combination.checked(combiner.tables)
            return person.revised(Action.EDITED, identity.login, record=record)

        return self._records.with_links_followed(self._people.change(id, add)), disputed

    def delete(self, identity: Identity, id: int, revision: int) -> None:
        identity.require(Permission.CATALOGUE)

        def delete(person: Person) -> Person:
            if self._records.require_live(person).revision != revision:
                raise StaleError(id, person.revision)
            return person.revised(Action.DELETED, identity.login, status=Status.DELETED)

        self._people.change(id, delete)

    def checked(self, data: Any) -> Record:
        tables, required = self._codes.current(), self._settings.required_fields
        return rules.checked(with_dates_read(data, self._settings.republic_years), tables, required)

    def _rebased(self, person: Person, data: Any, revision: int, answers: Answers) -> Record:
        """The person's record, with what `data` has changed in an earlier revision of it."""
        tables = self._codes.current()
        opened = replace(person, record=self._people.record_at(person, revision))
        opened = self._records.with_links_followed(opened)
        edited = self.checked(headings.as_edited(data, rules.respelled(opened.record, tables)))
        if problems := dating.fill_both_ways(edited, opened.record, tables):
            raise InvalidError(problems)
        versions = [
            rules.respelled(each, tables) for each in (opened.record, edited, person.record)
        ]
        for each in versions:
            rules.build_citations(each, tables)  # or a changed template would pass for an edit
        base, mine, theirs = map(_with_heading_as_one_value, versions)
        record = rebased(base, mine, theirs, answers, id=person.id, revision=person.revision)
        combined = self.checked(record | dict(zip(HEADING, record["name"], strict=True)))
        try:
            self._complete(combined, person)
        except InvalidError as error:
            raise CombinedInvalidError(error, combined, person.revision) from error
        return combined

    def _new(self, identity: Identity, record: Record, key: str | None) -> Person:
        (serial,) = self._people.reserve_serials(1)
        return self._people.new(serial, record, Stamp.now(identity.login), request_key=key)

    def _complete(self, record: Record, person: Person | None) -> None:
        before = person.record if person else {}
        problems = dating.fill_both_ways(record, before, self._codes.recent())
        if problems := problems | links.faults(self._records, record, person):
            raise InvalidError(problems)

    def _refuse_duplicates(self, record: Record, person: Person | None) -> None:
        """Raises DuplicateError for a likely duplicate, unless it was one before this edit too."""
        own_id = person.id if person else None
        candidates = self._duplicates.candidates(record, own_id)
        likely = {each.id for each in candidates if each.is_likely}
        if likely and person:
            before = self._duplicates.candidates(person.record, own_id)
            likely -= {each.id for each in before if each.is_likely}
        if likely:
            raise DuplicateError(candidates)


def _with_heading_as_one_value(record: Record) -> JsonObject:
    return untyped(without_fields(record, HEADING)) | {"name": tuple(map(record.get, HEADING))}


def _fingerprint(identity: Identity, request_key: str, record: Record) -> str:
    return hashlib.sha256(ascii((identity.login, request_key, record)).encode()).hexdigest()
