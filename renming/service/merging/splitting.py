"""Makes two records of one that holds two people, and one of the two again."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse

from renming.config.settings import Settings
from renming.message import Message
from renming.record import Record, Relation, as_record, untyped, without_fields
from renming.service.access import Identity, Permission
from renming.service.duplicates.pairs import Ids, Pairs
from renming.service.errors import ConflictError, InvalidError, StaleError
from renming.service.merging import absorbing
from renming.service.merging.combining import Combiner
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.comparing import pruned
from renming.service.records.item import Item, Link, NameRuling
from renming.service.records.person import HEADING, Action, Person, Stamp, linked_ids, split_batch
from renming.service.records.tie import Tie, is_in_record
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.transactions import Transaction
from renming.service.ties.circles import Circles, Connection

MOST_OFFERED = 500  # of the people, of the items and of the ties that lead to a record


@dataclass(frozen=True)
class Parting:
    """What goes to the new record. A part is a field or one entry: `birth`, `positions.0`."""

    name: str = ""  # its heading; by default the same
    moved: Collection[str] = ()
    copied: Collection[str] = ()  # true of both people
    relatives: Collection[int] = ()  # people whose relations lead to this record
    items: Collection[int] = ()
    ties: Collection[str] = ()  # by id; a record's relation goes as a part, or with its relative


@dataclass(frozen=True)
class Holdings:
    """All that a split can move."""

    person: Person
    parts: list[tuple[str, str, object]]  # each with its field and value
    relatives: list[tuple[Person, list[Relation]]]  # each with the relations that lead here
    items: list[Item]
    ties: Sequence[Connection] = ()  # those that are in no record


class Splitting:
    """Moves parts of a record to a new person, and undoes that."""

    def __init__(self, settings: Settings, store: Store, codes: Codes, records: Records) -> None:
        self._settings, self._store, self._people = settings, store, store.people
        self._codes, self._records, self._pairs = codes, records, Pairs(store.pairs)
        self._circles = Circles(store, codes, records)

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
        contacts = (
            each._replace(ties=tuple(filterfalse(is_in_record, each.ties)))
            for each in self._circles.of(person)
        )
        ties = self._circles.described([each for each in contacts if each.ties][:MOST_OFFERED])
        return Holdings(person, list(_parts(person.record)), relatives, items, ties)

    def split(self, identity: Identity, id: int, revision: int, parting: Parting) -> Person:
        """Returns the new person. The parts are those of `revision`, which must be the latest."""
        identity.require(Permission.CATALOGUE)
        key = hashlib.sha256(ascii(("split", id, revision, parting)).encode()).hexdigest()
        serial = self._people.serial_on_demand()

        def split(transaction: Transaction) -> Person:
            old = self._records.require_live(self._people.read(transaction, id))
            if old.revision != revision:
                earlier = self._people.created_by_request(key)
                if earlier and earlier.is_live:
                    return earlier
                raise StaleError(id, old.revision)
            staying, leaving = self._halves(old.record, parting)
            ids = self._records.ids_meaning(old)
            relatives, items = self._leading_to(transaction, ids, parting)
            ties = self._ties_of(transaction, ids, parting)
            stamp = Stamp.now(identity.login)
            new = self._people.new(serial(), leaving, stamp, request_key=key, split_from=id)
            old = old.revised(Action.SPLIT, identity.login, new.id, record=staying)
            relinked = (_relinked(ids, new, each) for each in relatives)
            old = old.as_part_of(split_batch(new.id))
            new = self._people.save(transaction, new, old, *relinked)[0]
            self._store.items.save(transaction, *(_renamed(ids, new, each) for each in items))
            self._people.save_ties(transaction, {e.id: _retied(ids, new, e) for e in ties})
            self._pairs.dismiss(transaction, Ids(new.id, id), stamp)
            return new

        return self._records.with_links_followed(self._store.transact(split))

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

        def undo(transaction: Transaction) -> Person:
            new = self._people.read(transaction, id)
            if not (new.split_from and new.is_live):
                raise ConflictError(Message("Person {id} is not split from anyone.", id=id))
            old = self._people.read(transaction, new.split_from)
            if not old.is_live:
                raise ConflictError(
                    Message(
                        "Person {id} has since been merged or deleted. Undo that first.", id=old.id
                    )
                )
            whole = self._rejoined(old, new).revised(Action.UNSPLIT, identity.login, id)
            merged = absorbing.redirected(new, identity.login, old.id)
            whole = self._people.save(transaction, whole, merged)[0]
            self._pairs.undismiss(transaction, [Ids(id, old.id)])
            return whole

        return self._records.with_links_followed(self._store.transact(undo))

    def _halves(self, record: Record, parting: Parting) -> tuple[Record, Record]:
        chosen = {*parting.moved, *parting.copied}
        if unknown := chosen - {path for path, _, _ in _parts(record)}:
            said = Message("The record has no part “{part}”.", part=min(unknown))
            raise InvalidError({"": said})
        heading = as_record({field: value for field, value in record.items() if field in HEADING})
        is_renamed = parting.name.strip() not in ("", record["name"])
        leaving = rules.load({"name": parting.name}) if is_renamed else heading.copy()
        if not (chosen or parting.relatives or parting.items or parting.ties):
            raise InvalidError({"": Message("Choose what belongs to the other person.")})
        staying = heading.copy()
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

    def _leading_to(
        self, transaction: Transaction, ids: set[int], parting: Parting
    ) -> tuple[list[Person], list[Item]]:
        """The relatives and items whose links move. Each must lead to one of `ids`."""
        relatives = self._people.read_many(transaction, parting.relatives)
        for id in parting.relatives:
            other = relatives.get(id)
            if id in ids or not (other and other.is_live and ids & set(linked_ids(other.record))):
                said = Message("Person {id} is not linked to this record.", id=id)
                raise InvalidError({"": said})
        items = [self._store.items.read(transaction, id) for id in dict.fromkeys(parting.items)]
        for item in items:
            if all(each.person_id not in ids for each in item.all_mentions):
                said = Message("Item {id} is not linked to this record.", id=item.id)
                raise InvalidError({"": said})
        return list(relatives.values()), items

    def _ties_of(self, transaction: Transaction, ids: set[int], parting: Parting) -> list[Tie]:
        """The ties that move. Each must have one of `ids` at an end."""
        ties = self._store.ties.read_many(transaction, parting.ties)
        for id in parting.ties:
            if id not in ties or ties[id].in_record or ids.isdisjoint(ties[id].ends):
                raise InvalidError(
                    {"": Message("Tie {id} cannot be moved from this record.", id=id)}
                )
        return list(ties.values())

    def _rejoined(self, old: Person, new: Person) -> Person:
        """The old person with the new one put back.

        A field that neither half has changed is exactly as it was. The rest are combined.
        """
        combiner = Combiner(self._records, self._codes.current())

        def at(person: Person, revision: int) -> Record:
            return rules.respelled(self._people.record_at(person, revision), combiner.tables)

        ours, theirs, leaving = old.record.copy(), new.record.copy(), at(new, 1)
        for revision in old.revisions_by(split_batch(new.id)):
            whole, staying = at(old, revision - 1), at(old, revision)
            for field in without_fields(whole | staying | leaving, HEADING):
                if _is_same(field, ours, staying) and _is_same(field, theirs, leaving):
                    untyped(ours)[field], untyped(theirs)[field] = whole.get(field), None
            if _is_only_for_the_split(theirs["name"], leaving, whole) and "reading" not in theirs:
                theirs = without_fields(theirs, HEADING)
        ours, theirs = (
            as_record({k: v for k, v in e.items() if v is not None}) for e in (ours, theirs)
        )
        combination = combiner.combined(replace(old, record=ours), theirs, new.record_number)
        record = rules.checked(combination.after, combiner.tables, required=())
        return absorbing.absorbing(old, new, record, combination.disputed)


def _parts(record: Record) -> Iterator[tuple[str, str, object]]:
    for field, value in without_fields(record, HEADING).items():
        if isinstance(value, list):
            yield from ((f"{field}.{at}", field, each) for at, each in enumerate(value))
        elif value:
            yield field, field, value


def _put(record: Record, path: str, field: str, value: object) -> None:
    fields = untyped(record)
    fields[field] = value if path == field else [*fields.get(field, ()), value]


def _is_same(field: str, record: Record, other: Record) -> bool:
    return bool((pruned(record.get(field)) or None) == (pruned(other.get(field)) or None))


def _is_only_for_the_split(name: str, leaving: Record, whole: Record) -> bool:
    """Whether the heading was typed to tell the halves apart, and so goes when they are one."""
    borne = (whole["name"], *(each["name"] for each in whole.get("alternate_names", ())))
    return bool(name == leaving["name"] and name not in borne)


def _relinked(ids: set[int], new: Person, relative: Person) -> Person:
    before = relative.record["relations"]
    after = [e | {"person_id": new.id} if e.get("person_id") in ids else e for e in before]
    record = relative.record | {"relations": after}
    return relative.revised(Action.EDITED, new.created.by, record=record)


def _retied(ids: set[int], new: Person, tie: Tie) -> Tie:
    person, other = (new.id if each in ids else each for each in tie.ends)
    return tie.revised(new.created.by, new.created.at, person=person, other=other)


def _renamed(ids: set[int], new: Person, item: Item) -> Item:
    ruling = NameRuling.new()
    after = item.with_each_mention(
        lambda each: each.decided(Link.LINKED, new.id, ruling) if each.person_id in ids else each
    )
    return after.revised(Action.EDITED, new.created.by)
