"""An item's revisions, and bringing back an earlier one or a removed item."""

from dataclasses import dataclass, replace

from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.editing.history import Revision
from renming.service.errors import ConflictError, StaleError
from renming.service.items.name_changes import NameChange, between
from renming.service.records.item import Item
from renming.service.records.person import Action
from renming.service.store import Store


@dataclass(frozen=True)
class ItemRevision(Revision):
    is_kept: bool = True  # storage format 1 kept who and when, but not the item's content


class ItemHistory:
    def __init__(self, store: Store) -> None:
        self._stored = store.items

    def item(self, identity: Identity, id: int) -> Item:
        """The item, even if removed."""
        identity.require(Permission.CATALOGUE)
        return self._stored.get(id, even_removed=True)

    def revisions(self, identity: Identity, id: int) -> list[ItemRevision]:
        """The newest first."""
        item = self.item(identity, id)
        deeds = {each.revision: each for each in item.deeds}

        def inferred_action(number: int) -> Action:
            """Storage format 1 recorded no action, and in it a removal was always the last."""
            was_removed = item.has_kept(number) and self._stored.at(item, number).removed
            return Action.DELETED if was_removed else Action.EDITED

        def described(number: int) -> ItemRevision:
            stamp, deed = item.stamps[number - 1], deeds.get(number)
            action = "created" if number == 1 else deed.action if deed else inferred_action(number)
            other = deed.other if deed else None
            return ItemRevision(number, action, stamp.by, stamp.at, other, item.has_kept(number))

        return [described(number) for number in range(item.revision, 0, -1)]

    def item_at(self, identity: Identity, id: int, revision: int) -> Item:
        return self._stored.at(self.item(identity, id), revision)

    def changed_tags(self, identity: Identity, id: int, revision: int) -> list[str]:
        """The fields whose text or links that revision changed, as far as that is known."""
        item = self.item(identity, id)
        if not item.has_kept(revision - 1):
            return []
        before, after = (self._stored.at(item, each) for each in (revision - 1, revision))
        tags = {
            t for t in before.fields | after.fields if before.fields.get(t) != after.fields.get(t)
        }
        return sorted(
            tags | {each.tag for each in set(before.all_mentions) ^ set(after.all_mentions)}
        )

    def changed_names(self, identity: Identity, id: int, revision: int) -> list[NameChange]:
        """What that revision did to the names, if it was an edit that left every text as it was."""
        item = self.item(identity, id)
        if not any((e.revision, e.action) == (revision, Action.EDITED) for e in item.deeds):
            return []
        before, after = (self._stored.at(item, each) for each in (revision - 1, revision))
        return between(before, after) if before.fields == after.fields else []

    def restore(
        self, identity: Identity, id: int, wanted: int | None = None, revision: int | None = None
    ) -> Item:
        """Make an earlier revision the newest, or with none `wanted` bring back a removed item."""
        identity.require(Permission.CATALOGUE)

        def restore(item: Item) -> Item:
            if revision not in (None, item.revision):
                raise StaleError(id, item.revision)
            then = self._stored.at(item, item.revision if wanted is None else wanted)
            restored = replace(then, stamps=item.stamps, deeds=item.deeds, removed=False)
            if restored == item:
                return item
            if item.removed or then.identifier != item.identifier:
                self._refuse_if_taken(restored)
            return restored.revised(Action.RESTORED, identity.login, wanted)

        return self._stored.change(id, restore, even_removed=True)

    def removed(
        self, identity: Identity, offset: int = 0, size: int = 100
    ) -> tuple[int, list[Item]]:
        """The number of removed items, and a page of them."""
        identity.require(Permission.CATALOGUE)
        return self._stored.removed(offset, size)

    def _refuse_if_taken(self, item: Item) -> None:
        if other := self._stored.holder_of(item):
            raise ConflictError(
                Message(
                    "Item {id} has the identifier {identifier} now. Remove that one first.",
                    id=other.id,
                    identifier=item.identifier,
                )
            )
