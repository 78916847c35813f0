"""Makes two records of one that holds two people.

The new record is written first, and the old one gives up its part last. So a split that is cut off
loses nothing, and the same request again finishes it.
"""

import hashlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial

from renming.config.settings import Settings
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.duplicates.pairs import Ids, Pairs
from renming.service.errors import ConflictError, InvalidError, StaleError
from renming.service.merging import combining
from renming.service.merging.service import has_absorbed, redirect
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.comparing import replayed
from renming.service.records.item import Item
from renming.service.records.person import (
    HEADING,
    Absorption,
    Action,
    Person,
    Record,
    Stamp,
    record_number,
)
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.people import among, linking

MOST_OFFERED = 500  # of the people, and of the items, that lead to a record
_LEASE_SECONDS = 12  # longer than a write may wait for the engine


@dataclass(frozen=True)
class Parting:
    """What goes to the new record. A part is a field or one entry: `birth`, `positions.0`."""

    name: str = ""  # its heading; by default the same
    moved: Collection[str] = ()
    copied: Collection[str] = ()  # true of both people
    relatives: Collection[int] = ()  # people whose relations lead to this record
    items: Collection[int] = ()


@dataclass(frozen=True)
class Holdings:
    """All that a split can move."""

    person: Person
    parts: list[tuple[str, str, object]]  # each with its field and value
    relatives: list[tuple[Person, list[Record]]]  # each with the relations that lead here
    items: list[Item]


class Splitting:
    def __init__(self, settings: Settings, store: Store, codes: Codes, records: Records) -> None:
        self._settings, self._store, self._people = settings, store, store.people
        self._codes, self._records = codes, records

    def holdings(self, identity: Identity, id: int) -> Holdings:
        identity.require(Permission.CATALOGUE)
        person = self._records.get(id)
        ids = self._records.ids_meaning(person)
        relatives = [
            (other, [each for each in other.record["relations"] if each.get("person_id") in ids])
            for other in self._people.linking_to(ids)[:MOST_OFFERED]
            if other.id != id
        ]
        items = self._store.items.naming(ids, MOST_OFFERED)
        return Holdings(person, list(_parts(person.record)), relatives, items)

    def split(self, identity: Identity, id: int, revision: int, parting: Parting) -> Person:
        """Returns the new person. The parts are those of `revision`, which must be the latest."""
        identity.require(Permission.CATALOGUE)
        key = hashlib.sha256(ascii(("split", id, revision, parting)).encode()).hexdigest()
        with self._store.lease(f"split:{id}", _LEASE_SECONDS).held():
            person = self._records.require_live(self._people.get(id))
            new = self._people.created_by_request(key)
            if not (new.is_live if new else person.revision == revision):
                raise StaleError(id, person.revision)
            whole = self._people.record_at(person, revision)
            staying, leaving = self._halves(whole, parting)
            ids = self._records.ids_meaning(person)
            if new is None:
                self._check_links(parting, ids)
                new = self._create(identity, leaving, id, key)
        Pairs(self._store.pairs).dismiss(Ids(new.id, id), new.created)
        self._people.amend(among(set(parting.relatives)), partial(_relinked, ids, new))
        for item in parting.items:
            self._store.items.change(item, partial(_renamed, ids, new))
        self._people.change(id, partial(_giving_up, whole, staying, new))
        return self._records.with_links_followed(new)

    def parted_from(self, identity: Identity, id: int) -> list[Person]:
        """The people who were split from this record, and still stand on their own."""
        identity.require(Permission.CATALOGUE)
        batches = (each.batch.partition(":") for each in self._people.get(id).batch_revisions)
        found = self._people.get_many(int(new) for kind, _, new in batches if kind == "split")
        return [each for each in found.values() if each.is_live]

    def undo(self, identity: Identity, id: int) -> Person:
        """Puts a person who was split off back, with whatever they have gained since.

        They are merged away rather than deleted, so their address and all links lead back.
        """
        identity.require(Permission.CATALOGUE)
        new = self._people.get(id)
        if not (new.split_from and new.is_live):
            raise ConflictError(Message("Person {id} is not split from anyone.", id=id))
        if not self._people.get(new.split_from).is_live:
            raise ConflictError(
                Message(
                    "Person {id} has since been merged or deleted. Undo that first.",
                    id=new.split_from,
                )
            )
        whole = self._people.change(new.split_from, partial(self._taking_back, identity, new))
        self._people.change(id, partial(redirect, identity, new.revision, whole.id))
        Pairs(self._store.pairs).undismiss([Ids(id, whole.id)])
        return self._records.with_links_followed(whole)

    def _halves(self, record: Record, parting: Parting) -> tuple[Record, Record]:
        chosen = {*parting.moved, *parting.copied}
        if unknown := chosen - {path for path, _, _ in _parts(record)}:
            said = Message("The record has no part “{part}”.", part=min(unknown))
            raise InvalidError({"": said})
        heading = {field: record[field] for field in HEADING if field in record}
        is_renamed = parting.name.strip() not in ("", record["name"])
        leaving = rules.load({"name": parting.name}) if is_renamed else dict(heading)
        if not (chosen or parting.relatives or parting.items):
            raise InvalidError({"": Message("Choose what belongs to the other person.")})
        staying = dict(heading)
        for path, field, value in _parts(record):
            is_new_heading = field == "alternate_names" and value == {"name": leaving["name"]}
            if path in chosen and not is_new_heading:
                _put(leaving, path, field, value)
            if path not in parting.moved:
                _put(staying, path, field, value)
        required, tables = self._settings.required_fields, self._codes.current()
        rules.fill_missing(staying, tuple(each for each in required if each in record))
        rules.fill_missing(leaving, required)
        return staying, rules.checked(leaving, tables, required=())

    def _check_links(self, parting: Parting, ids: set[int]) -> None:
        leading_here = {each.id for each in self._people.matching(linking(ids))}
        for id in set(parting.relatives) - leading_here:
            said = Message("Person {id} is not linked to this record.", id=id)
            raise InvalidError({"": said})
        for id in parting.items:
            if all(each.person_id not in ids for each in self._store.items.get(id).mentions):
                raise InvalidError({"": Message("Item {id} is not linked to this record.", id=id)})

    def _create(self, identity: Identity, record: Record, old: int, key: str) -> Person:
        (serial,) = self._people.reserve_serials(1)
        number = record_number(self._settings.institution_code, serial, record)
        stamp = Stamp.now(identity.login)
        person = Person(serial, record, number, stamp, request_key=key, split_from=old)
        self._people.create(person)
        return person

    def _taking_back(self, identity: Identity, new: Person, old: Person) -> Person:
        if has_absorbed(self._records.require_live(old), new):
            return old
        tables, restored = self._codes.current(), old.record

        def at(person: Person, revision: int) -> Record:
            return rules.respelled(self._people.record_at(person, revision), tables)

        for revision in old.revisions_by(_batch(new)):
            restored = replayed(restored, at(old, revision), at(old, revision - 1))
        first, last = (_without_heading(at(new, each)) for each in (1, new.revision))
        record = rules.checked(replayed(restored, first, last), tables, required=())
        # Undoing this merge must part the two as they were, and so take all of it back.
        gained = combining.gains(old.record, record, prefer=combining.SINGLE_FIELDS)
        replaced = combining.replaced_by(gained, old.record)
        absorbed = (*old.absorbed, Absorption(new.id, new.revision, gained, replaced))
        return old.revised(Action.UNSPLIT, identity.login, new.id, record=record, absorbed=absorbed)


def _parts(record: Record) -> Iterator[tuple[str, str, object]]:
    for field, value in _without_heading(record).items():
        if isinstance(value, list):
            yield from ((f"{field}.{at}", field, each) for at, each in enumerate(value))
        elif value:
            yield field, field, value


def _without_heading(record: Record) -> Record:
    return {field: value for field, value in record.items() if field not in HEADING}


def _put(record: Record, path: str, field: str, value: object) -> None:
    record[field] = value if path == field else [*record.get(field, ()), value]


def _batch(new: Person) -> str:
    return f"split:{new.id}"


def _giving_up(whole: Record, staying: Record, new: Person, old: Person) -> Person:
    if old.revisions_by(_batch(new)) or not old.is_live:
        return old
    record = replayed(old.record, whole, staying)
    return old.revised(Action.SPLIT, new.created.by, new.id, record=record).as_part_of(_batch(new))


def _relinked(ids: set[int], new: Person, relative: Person) -> Person:
    before = relative.record.get("relations", [])
    after = [e | {"person_id": new.id} if e.get("person_id") in ids else e for e in before]
    if after == before or not relative.is_live:
        return relative
    record = relative.record | {"relations": after}
    return relative.revised(Action.EDITED, new.created.by, record=record)


def _renamed(ids: set[int], new: Person, item: Item) -> Item:
    after = tuple(replace(e, person_id=new.id) if e.person_id in ids else e for e in item.mentions)
    if after == item.mentions:
        return item
    return replace(item, mentions=after).revised(Action.EDITED, new.created.by)
