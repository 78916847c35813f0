"""Adds items to a collection, by hand or a whole batch at once; takes a batch back; dumps."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.batches import in_lists
from renming.service.errors import ConflictError, InvalidError, NotFoundError
from renming.service.exchange.json_lines import write_json_lines
from renming.service.exchange.rows import ReadOptions
from renming.service.items.checking import entries_of, refuse_faults, with_identifiers_checked
from renming.service.items.dumps import LINKS, lettering_of, links_of, with_links
from renming.service.items.reading import BatchReader, ItemRow, Remark
from renming.service.items.service import Items
from renming.service.people import Records
from renming.service.records.item import (
    BY_HAND,
    Collection,
    Item,
    Link,
    TextSearch,
    gist_of,
    mentions_in,
)
from renming.service.records.item_fields import as_json
from renming.service.records.person import Action, Stamp
from renming.service.records.schema import SHORT
from renming.service.store import Store
from renming.service.store.documents.transactions import Transaction
from renming.service.store.items import in_batch, in_collection

_AT_ONCE = 200
_LEASE_SECONDS = 10
_DEFAULT_OPTIONS = ReadOptions()


@dataclass
class Loaded:
    items: int = 0
    linked: int = 0
    waiting: int = 0
    # The names in titles and summaries. The two above count those in person fields.
    found_linked: int = 0
    found_waiting: int = 0

    def count(self, items: list[Item]) -> None:
        keyed = [each.link for item in items for each in item.mentions]
        found = [each.link for item in items for each in item.found]
        self.items += len(items)
        self.linked += keyed.count(Link.LINKED)
        self.waiting += keyed.count(Link.WAITING)
        self.found_linked += found.count(Link.LINKED)
        self.found_waiting += found.count(Link.WAITING)


@dataclass(frozen=True)
class Batch:
    number: int
    loaded: Stamp | None  # None once all its items are removed
    items: int


@dataclass(frozen=True)
class Holding:
    collection: Collection
    items: int
    latest: Batch | None  # the one that an undo would take back


@dataclass(frozen=True)
class TakenBack:
    removed: int
    kept: list[int]  # corrected since they were loaded


class Collections:
    def __init__(self, store: Store, records: Records, items: Items) -> None:
        self._store, self._stored, self._records, self._items = store, store.items, records, items

    def load(
        self,
        identity: Identity,
        folder: Path,
        wanted: Collection,
        report: Callable[[Remark], None],
        options: ReadOptions = _DEFAULT_OPTIONS,
        *,
        is_old_dump: bool | None = None,
        request_key: str | None = None,
        find_names: bool = True,
        dry_run: bool = False,
    ) -> Loaded:
        """Every row is checked before any is written, and one last write makes them all visible.

        A load with the `request_key` of a batch that stands is refused. A dry run only counts.
        """
        identity.require(Permission.CATALOGUE)
        with self._alone():
            if request_key and self._stored.shows_request(request_key):
                raise ConflictError(Message("This file has been loaded already."))
            collection = self._collection_to_load(wanted)
            kind = self._items.type(collection.type)
            reader = BatchReader(kind, options, is_old_dump)
            refuse_faults(self.checked(collection, reader.read(folder)), report)
            entries = entries_of(reader.read(folder))
            if dry_run:
                return self.forecast(collection, entries, find_names=find_names)
            self._stored.remove_unfinished()
            (batch,), loaded = self._stored.reserve("batch", 1), Loaded()
            stamps = (Stamp.now(identity.login),)
            for items in self._made(collection, entries, find_names):
                ids = self._stored.reserve("item", len(items))
                self._stored.create_many(
                    replace(item, id=id, batch=batch, stamps=stamps, request_key=request_key)
                    for id, item in zip(ids, items, strict=True)
                )
                loaded.count(items)
            self._stored.publish(collection, batch, loaded.items)
        return loaded

    def forecast(
        self, collection: Collection, entries: Iterable[ItemRow], *, find_names: bool = True
    ) -> Loaded:
        """What loading these entries would count. Nothing is saved."""
        loaded = Loaded()
        for items in self._made(collection, iter(entries), find_names):
            loaded.count(items)
        return loaded

    def checked(
        self, collection: Collection, reads: Iterator[ItemRow | Remark]
    ) -> Iterator[ItemRow | Remark]:
        """The entries and remarks of a batch, were it loaded into this collection."""
        kind = self._items.type(collection.type)
        return with_identifiers_checked(reads, kind, self._stored.of(collection))

    def add(
        self, identity: Identity, wanted: Collection, given: Any, request_key: str = ""
    ) -> Item:
        """One item. A request that comes again with the same key and fields gets the same item."""
        identity.require(Permission.CATALOGUE)
        asked = ascii((identity.login, request_key, wanted.key, given)).encode()
        key = hashlib.sha256(asked).hexdigest() if request_key else None
        with self._alone(patiently=False):
            if key and (earlier := self._stored.created_by_request(key)):
                return earlier
            collection, stamps = self._held_or_new(wanted), (Stamp.now(identity.login),)
            blank = Item(0, collection.key, collection.type, BY_HAND, {}, {}, (), stamps)
            item = self._items.with_fields(replace(blank, request_key=key), given)
            self._items.refuse_if_taken(item)
            item = replace(item, id=self._stored.reserve("item", 1)[0])
            self._enlist(collection, item)
        return item

    def begin(self, identity: Identity, wanted: Collection) -> Collection:
        """A collection with no items yet. The key of another is refused, even of an empty one."""
        identity.require(Permission.CATALOGUE)
        with self._alone(patiently=False):
            self._enlist(collection := self._held_or_new(wanted))
        return collection

    def change(self, identity: Identity, key: str, name: str, type: str = "") -> Collection:
        """Gives a collection another name or, if it is empty, another type."""
        identity.require(Permission.CATALOGUE)
        with self._alone(patiently=False):
            held = self.get(key)
            changed = self._described(held, name, type or held.type)
            if changed.type != held.type and self._count(held):
                raise InvalidError(
                    {"type": Message("Only an empty collection can change its type.")}
                )
            self._enlist(changed)
        return changed

    def get(self, key: str) -> Collection:
        if (collection := self._stored.collections().get(key)) is None:
            raise NotFoundError(Message("There is no collection with the key {key}.", key=key))
        return collection

    def holdings(self, identity: Identity) -> list[Holding]:
        identity.require(Permission.CATALOGUE)
        collections = self._stored.collections().values()
        return [Holding(each, self._count(each), self._latest(each)) for each in collections]

    def undo(self, identity: Identity, key: str, batch: int | None = None) -> TakenBack:
        """Removes the items of the latest batch, which must be `batch` if that is given.

        They can be brought back one by one. If this is cut off, the same again finishes it.
        """
        identity.require(Permission.CATALOGUE)
        removed, kept = set[int](), set[int]()

        def taken_back(item: Item) -> Item:
            # Nothing says what storage format 1 held before a change, so that counts as corrected.
            if not item.has_kept(1) or self._stored.at(item, 1).fields != item.fields:
                kept.add(item.id)
                return item
            removed.add(item.id)
            return replace(item, removed=True).revised(Action.DELETED, identity.login)

        with self._alone(patiently=False):
            collection = self.get(key)
            if (latest := self._latest(collection)) is None:
                raise ConflictError(
                    Message("{name} has no batch to take back.", name=collection.name)
                )
            if batch not in (None, latest.number):
                raise ConflictError(Message("That batch is no longer the latest."))
            self._stored.amend(in_batch(latest.number), taken_back)
            self._enlist(replace(collection, undone=[*collection.undone, latest.number]))
        return TakenBack(len(removed - kept), sorted(kept))

    def dump(self, identity: Identity, key: str, file: IO[bytes]) -> Collection:
        """Writes the items as JSON Lines that `load` reads, with the decision on each name."""
        identity.require(Permission.CATALOGUE)
        collection = self.get(key)
        kind = self._items.type(collection.type)

        def line(item: Item) -> dict[str, Any]:
            links = links_of(item, [*self._items.names(item), *self._items.found_names(item)])
            fields = as_json(kind, item.fields, staff=True) | lettering_of(kind, item.fields)
            return fields | ({LINKS: links} if links else {})

        write_json_lines(map(line, self._stored.of(collection)), file)
        return collection

    @contextmanager
    def _alone(self, *, patiently: bool = True) -> Iterator[None]:
        """Two at once could not see each other's identifiers."""
        lease = self._store.lease("collections", _LEASE_SECONDS)
        while not lease.wait():
            if not patiently:
                raise ConflictError(Message("A batch is being loaded. Try again when it is done."))
        with lease.kept():
            yield

    def _enlist(self, collection: Collection, *new: Item) -> None:
        def enlist(transaction: Transaction) -> None:
            self._stored.enlist(transaction, collection)
            self._stored.save(transaction, *new)

        self._store.transact(enlist)

    def _count(self, collection: Collection) -> int:
        return self._stored.page(in_collection(collection), 0, 0)[0]

    def _latest(self, collection: Collection) -> Batch | None:
        standing = [each for each in collection.batches if each not in collection.undone]
        if not standing:
            return None
        count, items, _ = self._stored.page(in_batch(standing[-1]), 0, 1)
        return Batch(standing[-1], items[0].stamps[0] if items else None, count)

    def _collection_to_load(self, wanted: Collection) -> Collection:
        """One that an undo has emptied may get another name or type, to mend the mistake."""
        held = self._stored.collections().get(wanted.key)
        if held and held.undone and not self._count(held):
            return self._described(held, wanted.name or held.name, wanted.type or held.type)
        return self._held_or_new(wanted)

    def _held_or_new(self, wanted: Collection) -> Collection:
        if not re.fullmatch(r"[0-9A-Za-z_-]{1,20}", wanted.key):
            raise InvalidError({"key": Message("Up to 20 digits or letters, such as 1001.")})
        if (held := self._stored.collections().get(wanted.key)) is None:
            return self._described(replace(wanted, name=""), wanted.name, wanted.type)
        if wanted.name not in ("", held.name) or wanted.type not in ("", held.type):
            said = Message(
                "{key} is the collection “{name}”, of type {detail}.",
                key=held.key,
                name=held.name,
                detail=held.type,
            )
            raise InvalidError({"key": said})
        return held

    def _described(self, collection: Collection, name: str, type: str) -> Collection:
        if not (name.strip() and name.isprintable() and type):
            raise InvalidError({"": Message("A new collection needs a name and a type.")})
        if len(name) > SHORT and name != collection.name:
            raise InvalidError({"name": Message("Longer than {most} characters.", most=SHORT)})
        return replace(collection, name=name, type=self._items.type(type).name)

    def _made(
        self, collection: Collection, entries: Iterator[ItemRow], find_names: bool
    ) -> Iterator[list[Item]]:
        """The entries as items with their names matched, some at a time. None has an id yet."""
        kind = self._items.type(collection.type)
        text_search = TextSearch.DONE if find_names else TextSearch.OFF
        blank = Item(0, collection.key, kind.name, 0, {}, {}, (), (), text_search=text_search)

        def made(entry: ItemRow) -> Item:
            gist, mentions = gist_of(kind, entry.fields), tuple(mentions_in(kind, entry.fields))
            item = replace(blank, fields=entry.fields, gist=gist, mentions=mentions)
            return with_links(item, kind, entry.links, self._is_headed)

        for some in in_lists(entries, _AT_ONCE):
            yield self._items.matched(list(map(made, some)))

    def _is_headed(self, id: int, heading: str) -> bool:
        """Whether a serial still leads to a live person with this heading."""
        person = self._records.survivors([id]).get(id)
        return bool(person and person.is_live and person.record["name"] == heading)
