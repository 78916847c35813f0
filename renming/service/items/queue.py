"""The names that wait, a row for each name in a collection, and deciding a row at once."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from renming.indexer.item_document import name_key
from renming.message import Message
from renming.record import Summary
from renming.service.access import Identity, Permission
from renming.service.errors import ConflictError, InvalidError
from renming.service.items.linking import Fit, Option
from renming.service.items.marking import NameContext, context_of
from renming.service.items.service import Items, decided_in
from renming.service.people import Records
from renming.service.records.item import Collection, Item, Link, Mention, NameRuling
from renming.service.records.item_types import Use
from renming.service.records.person import Action, summary
from renming.service.store import Store
from renming.service.store.documents.clauses import Query, all_of, any_of, none_of
from renming.service.store.documents.transactions import Transaction
from renming.service.store.items import naming

MOST_AT_ONCE = 1000  # items in one decision
_MOST_OFFERED = 8
_PRECEDENTS_READ, _MOST_PRECEDENTS = 50, 3


@dataclass(frozen=True)
class ItemOccurrence:
    item: Item
    mention: Mention
    context: NameContext | None  # of a found name


@dataclass(frozen=True)
class EarlierChoice:
    """What the same name was settled as in another item of the collection."""

    link: Link
    person: Summary | None
    is_decided: bool  # by a cataloger, as far as is known
    item: Item


@dataclass(frozen=True)
class WaitingName:
    collection: Collection
    name: str
    count: int  # of the items in which it waits
    occurrences: list[ItemOccurrence]  # the first of them
    precedents: list[EarlierChoice]
    options: list[Option]


@dataclass(frozen=True)
class NameChoice:
    """A name in a collection, and which of the items where it waits are meant: by default all."""

    collection: str
    name: str
    only: Sequence[int] | None = None
    but: Sequence[int] = ()

    @property
    def key(self) -> str:
        return name_key(self.collection, self.name)


@dataclass(frozen=True)
class NameDecision:
    id: str
    collection: str
    name: str
    link: Link
    person: Summary | None
    items: int
    for_collection: bool = False


class NameQueue:
    def __init__(self, store: Store, records: Records, items: Items) -> None:
        self._store, self._stored, self._records, self._items = store, store.items, records, items

    def rows(
        self, identity: Identity, offset: int, size: int, shown: int = 5, collection: str = ""
    ) -> tuple[int, list[WaitingName]]:
        """How many names wait, and a page of them with `shown` items each, the commonest first."""
        identity.require(Permission.CATALOGUE)
        within = [self._stored.shown()]
        within += [{"term": {"collection": collection}}] if collection else []
        counts = Counter(self._stored.counts(all_of(within), "waiting_names"))
        gone = self._gone()
        for item in self._stored.matching(all_of([*within, naming(gone)])) if gone else ():
            keys = {_key(item, each) for each in item.all_mentions if each.person_id in gone}
            keys -= {_key(item, each) for each in item.all_mentions if each.link is Link.WAITING}
            counts.update(keys)
        ranked = sorted(counts, key=lambda key: (-counts[key], key))[offset : offset + size]
        rows = (self._row(key, gone, shown) for key in ranked)
        return len(counts), list(filter(None, rows))

    def row(self, identity: Identity, choice: NameChoice, shown: int) -> WaitingName | None:
        identity.require(Permission.CATALOGUE)
        return self._row(choice.key, self._gone(), shown)

    def options(self, identity: Identity, occurrences: Sequence[ItemOccurrence]) -> list[Option]:
        """Whom a name may mean. A date or place is weighed only if all its items share it."""
        identity.require(Permission.CATALOGUE)
        return self._options(occurrences)

    def precedents(self, identity: Identity, item: Item, mention: Mention) -> list[EarlierChoice]:
        identity.require(Permission.CATALOGUE)
        return self._precedents(_key(item, mention)) if mention.link is Link.WAITING else []

    def settle(
        self,
        identity: Identity,
        choice: NameChoice,
        person_id: int | None,
        *,
        no_name: bool = False,
    ) -> NameDecision:
        """Decides the name in all the chosen items, or in none."""
        identity.require(Permission.CATALOGUE)
        link, ruling = self._items.link_for(person_id, no_name=no_name), NameRuling.new()
        settle = self._settling(identity, choice, link, ruling)
        count = self._store.transact(lambda transaction: settle(transaction, person_id))
        if person := self._person(person_id):
            self._items.finder.spread(choice.collection, choice.name)
        return NameDecision(ruling.id, choice.collection, choice.name, link, person, count)

    def create_person(self, identity: Identity, choice: NameChoice) -> int:
        """Enters the name as a new person, and links the chosen items to them."""
        identity.require(Permission.CATALOGUE)
        ruling = NameRuling.new()
        settle = self._settling(identity, choice, Link.LINKED, ruling)
        return self._items.enter(identity, choice.name, f"name {ruling.id}", settle)

    def rule_out(self, identity: Identity, collection: str, name: str) -> NameDecision:
        """Decides that these words are no name in any text of the collection, now or later.

        That undoes links that were made unseen, and leaves other decisions and keyed names.
        """
        identity.require(Permission.CATALOGUE)
        key = name_key(collection, name)
        ruling = self._stored.non_names(collection).get(key) or NameRuling.new(for_collection=True)

        def ruled(item: Item) -> Item:
            mentions = [
                each
                for each in item.found
                if _key(item, each) == key
                and (not each.ruling or (each.link is Link.NO_NAME and each.ruling.id != ruling.id))
            ]
            return decided_in(item, mentions, Link.NO_NAME, None, ruling)

        count = self._change_all(identity, [self._stored.shown(), {"term": {"names": key}}], ruled)
        if not count:
            raise ConflictError(_nothing_waits(name))
        return NameDecision(ruling.id, collection, name, Link.NO_NAME, None, count, True)

    def undo(self, identity: Identity, collection: str, decision: str) -> int:
        """Takes a decision back wherever it still stands. Returns in how many items."""
        identity.require(Permission.CATALOGUE)

        def reopened(each: Mention) -> Mention:
            ruling = each.ruling
            return each.linked_to(ruling.replaced) if ruling and ruling.id == decision else each

        def undone(item: Item) -> Item:
            item = item.with_each_mention(reopened)
            return replace(item, found=tuple(e for e in item.found if e.spans or e.ruling))

        ruled = {"term": {"rulings": f"{decision} {collection}"}}
        if not (count := self._change_all(identity, [self._stored.published(), ruled], undone)):
            raise ConflictError(Message("That decision no longer stands."))
        return count

    def decisions(self, identity: Identity, most: int = 5) -> list[NameDecision]:
        """The latest that stand, the newest first."""
        identity.require(Permission.CATALOGUE)
        counts = self._stored.counts(self._stored.shown(), "rulings", most, last_first=True)
        return self._described(counts)

    def non_names(self, identity: Identity, collection: str) -> list[NameDecision]:
        """The decisions that hold for the whole collection."""
        identity.require(Permission.CATALOGUE)
        rulings = self._stored.non_names(collection).values()
        return self._described(f"{each.id} {collection}" for each in rulings)

    def _described(self, rulings: Iterable[str]) -> list[NameDecision]:
        decisions, published = [], self._stored.published()
        for each in rulings:
            id, collection = each.split()
            query = all_of([published, {"term": {"rulings": each}}])
            count, items, _ = self._stored.page(query, 0, 1)
            ruled = (e for item in items for e in item.all_mentions if e.ruling)
            mention = next((e for e in ruled if e.ruling and e.ruling.id == id), None)
            if mention and mention.ruling:
                person, is_wide = self._person(mention.person_id), mention.ruling.for_collection
                decisions.append(
                    NameDecision(id, collection, mention.name, mention.link, person, count, is_wide)
                )
        return decisions

    def _row(self, key: str, gone: set[int], shown: int) -> WaitingName | None:
        count, items = self._waiting(key, gone, shown)
        occurrences = [
            ItemOccurrence(item, each, context_of(item, self._items.type(item.type), each))
            for item in items
            for each in _waiting_in(item, key, gone)[:1]
        ]
        if not occurrences:
            return None
        collection = self._stored.collections()[items[0].collection]
        name, options = occurrences[0].mention.name, self._options(occurrences)
        return WaitingName(collection, name, count, occurrences, self._precedents(key), options)

    def _waiting(
        self, key: str, gone: set[int], most: int, *limits: Query
    ) -> tuple[int, list[Item]]:
        """How many items the name waits in, and the first of them."""
        within = [self._stored.shown(), {"term": {"names": key}}, *limits]
        linked_to_gone = self._stored.matching(all_of([*within, naming(gone)])) if gone else ()
        ids = [each.id for each in linked_to_gone if _waiting_in(each, key, gone)]
        waits = any_of([{"term": {"waiting_names": key}}, {"terms": {"id": ids}}])
        return self._stored.page(all_of([*within, waits]), 0, most)[:2]

    def _options(self, occurrences: Sequence[ItemOccurrence]) -> list[Option]:
        item, mention = occurrences[0].item, occurrences[0].mention
        shared = {
            use.value: item.gist.get(use, [])
            for use in (Use.DATE, Use.PLACE)
            if all(each.item.gist.get(use) == item.gist.get(use) for each in occurrences)
        }
        (by_name,) = self._items.matcher.options([(mention.name, shared)])
        others = {each.person["id"]: each for each in by_name}
        in_context = [
            replace(others.pop(each.id), bears_name=True)
            if each.id in others
            else Option(each.person, True, False, Fit.SILENT, Fit.SILENT)
            for each in self._items.finder.candidates(item, mention)
        ]
        return [*in_context, *others.values()][:_MOST_OFFERED]

    def _precedents(self, key: str) -> list[EarlierChoice]:
        """A cataloger's decisions first, and of those the latest."""
        query = all_of([self._stored.shown(), {"term": {"settled_names": key}}])
        latest = {"rulings": {"order": "desc", "mode": "max"}}
        _, items, _ = self._stored.page(query, 0, _PRECEDENTS_READ, sort=latest)
        settled = [
            (item, each)
            for item in items
            for each in item.all_mentions
            if each.link is not Link.WAITING and _key(item, each) == key
        ]
        settled.sort(key=lambda pair: pair[1].ruling.id if pair[1].ruling else "", reverse=True)
        people = {id: self._person(id) for id in {each.person_id for _, each in settled}}
        precedents: dict[object, EarlierChoice] = {}
        for item, each in settled:
            if (person := people[each.person_id]) or not each.person_id:
                precedent = EarlierChoice(each.link, person, bool(each.ruling or not person), item)
                precedents.setdefault(person["id"] if person else each.link, precedent)
        return list(precedents.values())[:_MOST_PRECEDENTS]

    def _settling(
        self, identity: Identity, choice: NameChoice, link: Link, ruling: NameRuling
    ) -> Callable[[Transaction, int | None], int]:
        """The work of a decision. It refuses if any chosen item has been decided meanwhile."""
        if choice.only is not None and not choice.only:
            raise InvalidError({"items": Message("Tick at least one item.")})
        gone, limits = self._gone(), [none_of([{"terms": {"id": list(choice.but)}}])]
        limits += [{"terms": {"id": list(choice.only)}}] if choice.only else []
        count, items = self._waiting(choice.key, gone, MOST_AT_ONCE, *limits)
        if count > MOST_AT_ONCE:
            said = Message("One decision settles {most} items at most.", most=f"{MOST_AT_ONCE:,}")
            raise InvalidError({"items": said})
        if not count or count < len(set(choice.only or ()) - set(choice.but)):
            raise ConflictError(_nothing_waits(choice.name))

        def settle(transaction: Transaction, person_id: int | None) -> int:
            def settled(item: Item) -> Item:
                if item.removed or not (mentions := _waiting_in(item, choice.key, gone)):
                    raise ConflictError(_nothing_waits(choice.name))
                return decided_in(item, mentions, link, person_id, ruling)

            return self._change(identity, [each.id for each in items], settled, transaction)

        return settle

    def _change_all(
        self, identity: Identity, filters: list[Query], change: Callable[[Item], Item]
    ) -> int:
        """In a transaction for each thousand items. If it is cut off, a repeat finishes it."""
        ids = [each.id for each in self._stored.matching(all_of(filters)) if change(each) != each]
        parts = (ids[at : at + MOST_AT_ONCE] for at in range(0, len(ids), MOST_AT_ONCE))
        return sum(self._store.transact(partial(self._change, identity, e, change)) for e in parts)

    def _change(
        self,
        identity: Identity,
        ids: list[int],
        change: Callable[[Item], Item],
        transaction: Transaction,
    ) -> int:
        pairs = ((each, change(each)) for each in self._stored.read_many(transaction, ids))
        changed = [new.revised(Action.EDITED, identity.login) for old, new in pairs if new != old]
        self._stored.save(transaction, *changed)
        return len(changed)

    def _gone(self) -> set[int]:
        """The people who are no longer held. A name that is linked to one waits again."""
        return set[int]().union(*self._items.gone_people())

    def _person(self, id: int | None) -> Summary | None:
        person = self._records.survivors([id]).get(id) if id else None
        return summary(person.id, person.record) if person and person.is_live else None


def _key(item: Item, mention: Mention) -> str:
    return name_key(item.collection, mention.name)


def _waiting_in(item: Item, key: str, gone: set[int]) -> list[Mention]:
    waiting = (e for e in item.all_mentions if e.link is Link.WAITING or e.person_id in gone)
    return [each for each in waiting if _key(item, each) == key]


def _nothing_waits(name: str) -> Message:
    return Message("{name} no longer waits in those items.", name=name)
