"""Loads a batch of items, all or nothing, and dumps a collection."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import IO, Any

from renming.service.access import Identity, Permission
from renming.service.errors import InvalidError, NotFoundError
from renming.service.exchange.json_lines import write_json_lines
from renming.service.exchange.rows import ReadOptions
from renming.service.items.reading import LINKS, Entry, Remark, read_batch
from renming.service.items.service import Items
from renming.service.people import Records
from renming.service.records.item import Collection, Item, Link, Mention, gist_of, mentions_in
from renming.service.records.item_fields import as_json
from renming.service.records.item_types import ItemType, Use
from renming.service.records.person import Stamp
from renming.service.store import Store

_AT_ONCE = 200
_LEASE_SECONDS = 10
_DEFAULT_OPTIONS = ReadOptions()


@dataclass
class Loaded:
    items: int = 0
    linked: int = 0
    waiting: int = 0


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
    ) -> Loaded:
        """Every row is checked before any is written, and one last write makes them all visible."""
        identity.require(Permission.CATALOGUE)
        lease = self._store.lease("collections", _LEASE_SECONDS)
        while not lease.wait():
            pass
        with lease.kept():
            collection = self._collection_to_load(wanted)
            kind = self._items.type(collection.type)
            self._check(read_batch(folder, kind, options), collection, kind, report)
            self._stored.remove_unfinished()
            batch, stamp, loaded = (
                self._stored.reserve("batch", 1)[0],
                Stamp.now(identity.login),
                Loaded(),
            )
            entries = map(
                _require_entry,
                (each for each in read_batch(folder, kind, options) if not _is_notice(each)),
            )
            while some := list(islice(entries, _AT_ONCE)):
                items = self._make_items(
                    some, Item(0, collection.key, kind.name, batch, {}, {}, (), (stamp,)), kind
                )
                self._stored.create_many(items)
                links = [mention.link for item in items for mention in item.mentions]
                loaded.items += len(items)
                loaded.linked += links.count(Link.LINKED)
                loaded.waiting += links.count(Link.WAITING)
            self._stored.publish(collection, batch, loaded.items)
        return loaded

    def dump(self, identity: Identity, key: str, file: IO[bytes]) -> Collection:
        """Writes the items as JSON Lines that `load` reads, with the decision on each name."""
        identity.require(Permission.CATALOGUE)
        if (collection := self._stored.collections().get(key)) is None:
            raise NotFoundError(f"There is no collection with the key {key}.")
        kind = self._items.type(collection.type)

        def line(item: Item) -> dict[str, Any]:
            decided = [each for each in self._items.names(item) if each["link"] != Link.WAITING]
            links = [
                each | {"person": each["person"] and each["person"]["name"]} for each in decided
            ]
            return as_json(kind, item.fields, staff=True) | ({LINKS: links} if links else {})

        write_json_lines(map(line, self._stored.of(collection)), file)
        return collection

    def _collection_to_load(self, wanted: Collection) -> Collection:
        held = self._stored.collections().get(wanted.key)
        if not re.fullmatch(r"[0-9A-Za-z_-]{1,20}", wanted.key):
            raise InvalidError({"key": "Up to 20 digits or letters, such as 1001."})
        if held is None and not (wanted.name.strip() and wanted.name.isprintable() and wanted.type):
            raise InvalidError({"": "A new collection needs a name and a type."})
        if held and not (wanted.name in ("", held.name) and wanted.type in ("", held.type)):
            raise InvalidError(
                {"key": f"{held.key} is the collection “{held.name}”, of type {held.type}."}
            )
        return held or wanted

    def _check(
        self,
        reads: Iterator[Entry | Remark],
        collection: Collection,
        kind: ItemType,
        report: Callable[[Remark], None],
    ) -> None:
        """Reports every fault, and then raises if there was one."""
        seen = {
            name: "the collection"
            for item in self._stored.of(collection)
            for name in item.gist.get(Use.IDENTIFIER, ())
        }
        tag = next((f.tag for f in kind.fields.values() if f.use is Use.IDENTIFIER), "")
        faults = count = 0
        for read in reads:
            if isinstance(read, Entry):
                count += 1
                (name,) = gist_of(kind, read.fields).get(Use.IDENTIFIER, [""])[:1]
                if not name or seen.setdefault(name, read.place) == read.place:
                    continue
                read = Remark(read.place, f"{tag}: {name} is in {seen[name]} already.")
            faults += read.is_fault
            report(read)
        if faults or not count:
            found = f"Faults found: {faults:,}" if faults else "No item was found"
            raise InvalidError({"": f"{found}. Nothing was loaded."})

    def _make_items(self, entries: list[Entry], blank: Item, kind: ItemType) -> list[Item]:
        items = [
            replace(
                blank,
                id=id,
                fields=entry.fields,
                gist=gist_of(kind, entry.fields),
                mentions=tuple(
                    self._as_decided(each, entry.links) for each in mentions_in(kind, entry.fields)
                ),
            )
            for id, entry in zip(self._stored.reserve("item", len(entries)), entries, strict=True)
        ]
        return self._items.matched(items)

    def _as_decided(self, mention: Mention, links: Any) -> Mention:
        """The mention, with the decision that a dump recorded for it.

        A link is kept only if its serial still leads to a live person with the same heading.
        Otherwise the name is matched anew.
        """
        for link in links if isinstance(links, list) else ():
            match link:
                case {"tag": mention.tag, "name": mention.name, "link": Link.UNLINKED}:
                    return replace(mention, link=Link.UNLINKED)
                case {
                    "tag": mention.tag,
                    "name": mention.name,
                    "person_id": int(id),
                    "person": heading,
                }:
                    person = self._records.survivors([id]).get(id)
                    if person and person.is_live and person.record["name"] == heading:
                        return replace(mention, link=Link.LINKED, person_id=id)
        return mention


def _is_notice(read: Entry | Remark) -> bool:
    return isinstance(read, Remark) and not read.is_fault


def _require_entry(read: Entry | Remark) -> Entry:
    if isinstance(read, Remark):
        raise InvalidError({read.place: f"{read.text} The file changed; nothing was loaded."})
    return read
