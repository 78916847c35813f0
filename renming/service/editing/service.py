"""Creating, editing and deleting people."""

import hashlib
from collections.abc import Mapping
from typing import Any

from renming.config.settings import Settings
from renming.indexer.characters import loosen
from renming.indexer.names.reading import read_name
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.duplicates.service import Duplicates
from renming.service.errors import DuplicateError, InvalidError, StaleError
from renming.service.people import Records
from renming.service.records import dating, rules
from renming.service.records.comparing import differences
from renming.service.records.person import (
    Action,
    Person,
    Record,
    Stamp,
    Status,
    linked_ids,
    record_number,
)
from renming.service.store import Store
from renming.service.store.codes import Codes

# Longer than a write may wait for the engine.
_NAME_LEASE_SECONDS = 12


class Editing:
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
        self, identity: Identity, data: Any, *, confirm: bool = False, request_key: str = ""
    ) -> Person:
        """A request that comes again with the same key and record gets the same person."""
        identity.require(Permission.CATALOGUE)
        record = self.checked(data)
        self._complete(record, None)
        key = _fingerprint(identity, request_key, record) if request_key else None
        # One at a time for a name, so that the second of two finds the first.
        name = loosen(read_name(record["name"], record["surname"]).spellings[-1])
        with self._store.lease(f"name:{name}", _NAME_LEASE_SECONDS).held():
            if key and (earlier := self._people.created_by_request(key)):
                return earlier
            if not confirm:
                self._refuse_duplicates(record, None)
            (serial,) = self._people.reserve_serials(1)
            number = record_number(self._settings.institution_code, serial, record)
            person = Person(serial, record, number, Stamp.now(identity.login), request_key=key)
            self._people.create(person)
        return self._records.with_links_followed(person)

    def update(
        self, identity: Identity, id: int, data: Any, revision: int, *, confirm: bool = False
    ) -> Person:
        """Replace the record of `revision`. Saving what already stands makes no new revision."""
        identity.require(Permission.CATALOGUE)

        def edit(person: Person) -> Person:
            shown = self._records.with_links_followed(self._records.require_live(person))
            record = self.checked(_without_stale_name(data, person.record))
            if person.revision != revision:
                raise StaleError(id, person.revision, differences(shown.record, record))
            if not differences(shown.record, record):
                return person
            self._complete(record, person)
            if not confirm:
                self._refuse_duplicates(record, person)
            return person.revised(Action.EDITED, identity.login, record=record)

        return self._records.with_links_followed(self._people.change(id, edit))

    def delete(self, identity: Identity, id: int, revision: int) -> None:
        identity.require(Permission.CATALOGUE)

        def delete(person: Person) -> Person:
            if self._records.require_live(person).revision != revision:
                raise StaleError(id, person.revision)
            return person.revised(Action.DELETED, identity.login, status=Status.DELETED)

        self._people.change(id, delete)

    def checked(self, data: Any) -> Record:
        return rules.checked(data, self._codes.current(), self._settings.required_fields)

    def _complete(self, record: Record, person: Person | None) -> None:
        before = person.record if person else {}
        problems = dating.fill_both_ways(record, before, self._codes.recent())
        if problems := problems | self._check_links(record, person):
            raise InvalidError(problems)

    def _check_links(self, record: Record, person: Person | None) -> dict[str, str]:
        """A link that was there before may stay, even to someone since deleted."""
        before = linked_ids(person.record) if person else []
        targets = self._records.survivors([*linked_ids(record), *before])
        standing = {targets[id].id: id for id in before if id in targets}
        problems: dict[str, str] = {}
        for at, relation in enumerate(record.get("relations", ())):
            if "person_id" not in relation:
                continue
            path, target = f"relations.{at}.person_id", targets.get(relation["person_id"])
            if target and person and target.id == person.id:
                problems[path] = Message("A person cannot be linked to themselves.")
            elif target and target.id in standing:
                # As it was made, so that it goes back with its person if their merge is undone.
                if relation["person_id"] not in before:
                    relation["person_id"] = standing[target.id]
            elif not (target and target.is_live):
                problems[path] = Message("There is no person {id}.", id=relation["person_id"])
        return problems

    def _refuse_duplicates(self, record: Record, person: Person | None) -> None:
        """An edit is stopped only by a likeness that the edit itself brings about."""
        own_id = person.id if person else None
        candidates = self._duplicates.candidates(record, own_id)
        likely = {each.id for each in candidates if each.is_likely}
        if likely and person:
            before = self._duplicates.candidates(person.record, own_id)
            likely -= {each.id for each in before if each.is_likely}
        if likely:
            raise DuplicateError(candidates)


def _without_stale_name(data: Any, current: Record) -> Any:
    """A record comes back with its name both whole and in parts. The one that changed counts."""
    if not isinstance(data, Mapping) or not data.get("name"):
        return data
    parts = ("surname", "forename")
    same_parts = all(data.get(part, "") == current[part] for part in parts)
    if (data["name"] == current["name"]) == same_parts or not any(map(data.get, parts)):
        return data
    stale = parts if same_parts else ("name",)
    return {key: value for key, value in data.items() if key not in stale}


def _fingerprint(identity: Identity, request_key: str, record: Record) -> str:
    return hashlib.sha256(ascii((identity.login, request_key, record)).encode()).hexdigest()
