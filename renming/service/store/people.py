"""People as documents: the record, its history and its keys. So each change is atomic."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from datetime import datetime
from functools import cache, partial

from renming.indexer.document import keys_version, search_fields, search_fields_of
from renming.message import Message
from renming.record import Record, as_record, untyped
from renming.service.batches import batches, sized, sized_json
from renming.service.errors import NotFoundError
from renming.service.records.moments import after, moment_of, present
from renming.service.records.person import (
    Absorption,
    Action,
    BatchRevision,
    Given,
    Person,
    Stamp,
    Status,
    Update,
    linked_ids,
)
from renming.service.records.rules import code_key, code_keys
from renming.service.records.tie import Tie, ties_in
from renming.service.store.documents.clauses import all_of
from renming.service.store.documents.index import Derivation, Index, Source, without_derived
from renming.service.store.documents.transactions import Transaction
from renming.service.store.redirects import Redirects
from renming.service.store.revisions import Revisions
from renming.service.store.ripples import Ripple, Ripples, stamped
from renming.service.store.selections import (
    LIVE,
    among,
    having_identifier,
    identified_by,
    in_other_schemes,
    linking,
)
from renming.service.store.ties import TieStore
from renming.service.store.tombstones import tombstone, tombstone_id

_MOST_LINKING = 1000


class People:
    """Makes, reads and saves the catalogue's people."""

    def __init__(
        self, index: Index, revisions: Revisions, state: Index, institution: str, ties: TieStore
    ) -> None:
        self.index, self._revisions, self._state = index, revisions, state
        self.institution, self._ties = institution, ties
        self.ripples = Ripples(index, ties, state)
        self._clock = self.ripples.clock

    def new(
        self,
        serial: int,
        record: Record,
        created: Stamp,
        *,
        request_key: str | None,
        imported: int | None = None,
        split_from: int | None = None,
    ) -> Person:
        """A person who is not saved yet, with a record number of this institution."""
        origin = {"request_key": request_key, "imported": imported, "split_from": split_from}
        return Person.new(serial, record, self.institution, created, **origin)

    def reserve_serials(self, count: int) -> range:
        """Serials that nobody else will get. Those left unused stay unused."""
        return self._state.count_off("serial", count)

    def serial_on_demand(self) -> Callable[[], int]:
        """A function that reserves one serial when first called, and then always returns it.

        So a transaction that is refused uses up no serial, and one that is run again no second.
        """
        return cache(lambda: self.reserve_serials(1)[0])

    def reserve_up_to(self, serial: int) -> None:
        """Makes new serials go on above `serial`."""
        self._state.change("serial", lambda old: {"last": max(old["last"] if old else 0, serial)})

    def get(self, id: int) -> Person:
        """The person, whatever their status."""
        stored = self.index.get(str(id))
        return _existing(id, stored.source if stored else None)

    def get_many(self, ids: Iterable[int]) -> dict[int, Person]:
        found = self.index.get_many(map(str, ids))
        return {int(id): from_source(stored.source) for id, stored in found.items()}

    def parts_of(self, ids: Iterable[int], *parts: str) -> dict[int, Record]:
        """Only these parts of each one's record."""
        source, found = ["id", *(f"record.{part}" for part in parts)], dict[int, Record]()
        for some in batches(ids):
            body = {"query": among(some), "size": len(some), "_source": source}
            hits = (hit["_source"] for hit in self.index.search(body)["hits"]["hits"])
            found |= {each["id"]: each["record"] for each in hits}
        return found

    def read(self, transaction: Transaction, id: int) -> Person:
        """Like `get`, and the transaction holds only if they are still so when it is made."""
        return _existing(id, transaction.get(self.index.alias, str(id)))

    def read_many(self, transaction: Transaction, ids: Iterable[int]) -> dict[int, Person]:
        found = transaction.get_many(self.index.alias, map(str, ids))
        return {int(id): from_source(source) for id, source in found.items()}

    def save(self, transaction: Transaction, *people: Person) -> list[Person]:
        """Saves new people or new versions, and returns them with their `modified` times.

        A search finds them once the transaction is made.
        """
        before = self.read_many(transaction, (each.id for each in people))
        # The old revisions are kept at once: those copies do no harm if the change then fails.
        self._keep_revisions(
            old for new in people if (old := before.get(new.id)) and old.revision != new.revision
        )
        moment = self._moment_for(transaction)
        saved, redirected, tied = [], [], []
        ties: dict[str, Tie | None] = {}
        for new in people:
            old = before.get(new.id)
            saved.append(replace(new, modified=after(old.modified if old else None, moment)))
            counted = replace(saved[-1], ties=old.ties) if old else saved[-1]
            transaction.put(self.index.alias, str(new.id), to_source(counted))
            ties |= _changed_ties(old, new)
            if old and (old.status, old.record["name"]) != (new.status, new.record["name"]):
                tied += [new.id] if old.ties or not old.is_live else []
            if old and old.status is not new.status and new.status is not Status.DELETED:
                moved = {new.id, new.merged_into or new.id}
                transaction.afterwards(partial(self._recount_ties, moved, is_public=False))
                redirected += [new.id] if Status.MERGED in (old.status, new.status) else []
        ends = self._save_ties(transaction, ties) - {each.id for each in people}
        self.ripples.start(transaction, Ripple(sorted(ends), redirected, tied))
        return saved

    def add_all(self, documents: Mapping[str, bytes]) -> None:
        """Saves new people in bulk, each given as JSON with everything but `modified`."""
        with self._clock.writing() as stamp:
            opening = b'{"modified":"%b",' % stamp().encode()
            self.index.create_many({id: opening + each[1:] for id, each in documents.items()})

    def save_ties(self, transaction: Transaction, ties: Mapping[str, Tie | None]) -> None:
        """Saves or erases ties, which modifies the people at their old and new ends."""
        self.ripples.start(transaction, Ripple(sorted(self._save_ties(transaction, ties))))

    def _save_ties(self, transaction: Transaction, ties: Mapping[str, Tie | None]) -> set[int]:
        """Returns their old and new ends, whose ties are counted afterwards."""
        if not ties:
            return set()
        before = self._ties.read_many(transaction, ties).values()
        self._ties.save(transaction, ties)
        ends = {end for each in (*before, *ties.values()) if each for end in each.ends}
        transaction.afterwards(partial(self._recount_ties, ends, is_public=False))
        return ends

    def recount_ties(self, ids: Collection[int]) -> None:
        """Puts right the count of ties of whomever these serials mean. It makes no revision."""
        self._recount_ties(ids, is_public=True)

    def _recount_ties(self, ids: Collection[int], *, is_public: bool) -> None:
        redirects = self.redirects(ids)
        if not (meaning := redirects.meaning(redirects.live(ids))):
            return
        counts = Counter[int]()
        for id, count in self._ties.counts(meaning).items():
            counts[meaning[id]] += count
        stored = self.index.values(all_of([LIVE, among(meaning)]), ["ties"])
        if wrong := [e["id"][0] for e in stored if e.get("ties", [0])[0] != counts[e["id"][0]]]:
            self.amend(among(wrong), lambda e: replace(e, ties=counts[e.id]), is_public=is_public)

    def redirects(self, ids: Iterable[int]) -> Redirects:
        return Redirects(self.index, ids)

    def change(self, id: int, revise: Callable[[Person], Person]) -> Person:
        """Saves and returns what `revise` makes of a person.

        `revise` may run more than once. If it returns the person it got, nothing is written.
        """

        def changed(transaction: Transaction) -> Person:
            old = self.read(transaction, id)
            new = revise(old)
            return old if new is old else self.save(transaction, new)[0]

        return self.index.transact(changed)

    def erase(self, people: Mapping[int, Person]) -> bool:
        """Removes what an undone import left of people who are being imported again.

        Returns False, with nobody erased, if any of them has been changed since they were read.
        """

        def erase(transaction: Transaction) -> bool:
            if is_unchanged := self.read_many(transaction, people) == people:
                transaction.put_many(self.index.alias, dict.fromkeys(map(str, people)))
                moment = self._moment_for(transaction)
                left = {tombstone_id(id): tombstone(id, moment) for id in people}
                transaction.put_many(self._state.alias, left)
            return is_unchanged

        return self.index.transact(erase)

    def record_at(self, person: Person, revision: int) -> Record:
        if revision == person.revision:
            return person.record
        record = self._revisions.get(person.id, revision) if revision < person.revision else None
        if record is None:
            raise NotFoundError(
                Message("Person {id} has no revision {revision}.", id=person.id, revision=revision)
            )
        return as_record(record)

    def record_given(self, person: Person, given: Given) -> Record:
        if given.revision:
            return self.record_at(person, given.revision)
        return as_record(self._revisions.given(person.id, given.digest) or {})

    def keep_given(self, rows: Iterable[tuple[int, Given, Record]]) -> None:
        """Keeps what an authority gave for these serials, where no revision is just that."""
        self._revisions.keep_given((id, given.digest, untyped(row)) for id, given, row in rows)

    def all(self) -> Iterator[Person]:
        """Everyone in the catalogue, by serial."""
        return self.matching(LIVE)

    def matching(self, query: Source) -> Iterator[Person]:
        return map(from_source, self.index.scan(query, sort="id"))

    def serials(self, query: Source) -> Iterator[int]:
        """Of those who match, in order. No document is read."""
        return (each["id"][0] for each in self.index.values(query, ()))

    def page(self, query: Source, after: int, size: int) -> tuple[int, list[Person]]:
        """The total, and those whose serials follow `after`."""
        body = {"query": query, "sort": "id", "search_after": [after], "size": size}
        hits = self.index.search(body | {"track_total_hits": True})["hits"]
        return hits["total"]["value"], [from_source(hit["_source"]) for hit in hits["hits"]]

    def count(self) -> int:
        return self.index.count(LIVE)

    def stored_bytes(self, query: Source) -> int:
        return self.total("bytes", query)

    def total(self, field: str, query: Source) -> int:
        body = {"query": query, "size": 0, "aggs": {"all": {"sum": {"field": field}}}}
        return int(self.index.search(body)["aggregations"]["all"]["value"])

    def linking_to(self, ids: Iterable[int]) -> list[Person]:
        return self._listed({"query": linking(ids), "sort": "id", "size": _MOST_LINKING})

    def holding(self, identifier_keys: Collection[str]) -> Iterator[Person]:
        return self.matching(having_identifier(identifier_keys)) if identifier_keys else iter(())

    def holders(self, identifier_keys: Collection[str]) -> Iterator[tuple[str, int]]:
        """Like `holding`, but only each key with the serial of someone who has it."""
        found = self.index.values(having_identifier(identifier_keys), ["identifiers"])
        return ((k, e["id"][0]) for e in found for k in e["identifiers"] if k in identifier_keys)

    def schemes_in_use(self, schemes: Sequence[str]) -> list[str]:
        """Those of `schemes` in which somebody has an identifier."""
        queries = (all_of([LIVE, identified_by(each)]) for each in schemes)
        asked = [{"query": each, "size": 0, "terminate_after": 1} for each in queries]
        answers = zip(schemes, self.index.search_all(asked), strict=True)
        return [scheme for scheme, answer in answers if answer["hits"]["total"]["value"]]

    def one_of_each_scheme(self) -> dict[str, Person]:
        """Every scheme in which somebody has an identifier, with one such person."""
        found: dict[str, Person] = {}
        while True:
            query = all_of([LIVE, in_other_schemes(found)])
            more = {
                each["scheme"]: person
                for person in self._listed({"query": query, "size": 1, "terminate_after": 1})
                for each in person.record["identifiers"]
            }
            if more.keys() <= found.keys():
                return found
            found = more | found

    def created_by_request(self, request_key: str) -> Person | None:
        self.index.refresh()  # the first try may have been cut off before its own refresh
        return next(iter(self._listed({"query": {"term": {"request_key": request_key}}})), None)

    def deleted(self, offset: int, size: int) -> list[Person]:
        """A page of the deleted people, the most recently deleted first."""
        query = {"term": {"status": Status.DELETED}}
        order = [{"updates.at": "desc"}, "id"]
        return self._listed({"query": query, "sort": order, "from": offset, "size": size})

    def code_usage(self, table: str, values: Iterable[str]) -> dict[str, int]:
        """How many records use each code, deleted and merged ones included."""
        keys = {code_key(table, value): value for value in values}
        used = {"terms": {"field": "codes", "include": list(keys), "size": len(keys) or 1}}
        buckets = self.index.search({"size": 0, "aggs": {"used": used}})["aggregations"]["used"]
        return {keys[each["key"]]: each["doc_count"] for each in buckets["buckets"] if keys}

    def amend(
        self, query: Source, amended: Callable[[Person], Person], *, is_public: bool = True
    ) -> None:
        """Like `change`, for many people at once. Only a public change moves `modified`."""
        with self._rewriting(partial(map, amended), is_public) as rewritten:
            self.index.change_all(query, rewritten)

    def amend_together(
        self, query: Source, amended: Callable[[list[Person]], Iterable[Person]]
    ) -> None:
        """Like `amend`, but `amended` gets a batch at a time, and can look things up for it all."""
        with self._rewriting(amended) as rewritten:
            self.index.change_all(query, rewritten)

    def amend_each(self, ids: Iterable[int], amended: Callable[[Person], Person]) -> None:
        """Like `amend`, for one batch of serials. Searches see it only after a refresh."""
        with self._rewriting(partial(map, amended)) as rewritten:
            self.index.change_each(map(str, ids), rewritten)

    @contextmanager
    def _rewriting(
        self, amended: Callable[[list[Person]], Iterable[Person]], is_public: bool = True
    ) -> Iterator[Callable[[list[Source]], list[Source]]]:
        def rewritten(sources: list[Source]) -> list[Source]:
            people = list(map(from_source, sources))
            pairs = list(zip(people, amended(people), strict=True))
            retied = {old.id: (old, new) for old, new in pairs if _changed_ties(old, new)}
            if retied:
                self.index.transact(partial(save_with_ties, retied))
            self._keep_revisions(old for old, new in pairs if new.revision != old.revision)
            changed = {
                old.id: to_source(new)
                for old, new in pairs
                if new is not old and old.id not in retied
            }
            if changed and is_public:
                changed = dict(zip(changed, stamped([*changed.values()], stamp()), strict=True))
            return [changed.get(source["id"], source) for source in sources]

        def save_with_ties(
            pairs: dict[int, tuple[Person, Person]], transaction: Transaction
        ) -> None:
            for id, now in self.read_many(transaction, pairs).items():
                if now != pairs[id][0]:
                    pairs[id] = now, next(iter(amended([now])))
            self.save(transaction, *(new for old, new in pairs.values() if new is not old))

        with self._clock.writing() as stamp:
            yield rewritten

    def _moment_for(self, transaction: Transaction) -> str:
        stamp = transaction.until_made.enter_context(self._clock.writing())
        return stamp()

    def _listed(self, body: Source) -> list[Person]:
        return [from_source(hit["_source"]) for hit in self.index.search(body)["hits"]["hits"]]

    def _keep_revisions(self, people: Iterable[Person]) -> None:
        self._revisions.keep((each.id, each.revision, untyped(each.record)) for each in people)


def _changed_ties(old: Person | None, new: Person) -> dict[str, Tie | None]:
    """The ties of the record's linked relations that differ, with None for those that go."""
    before, after = ties_in(old), ties_in(new)
    return {id: after.get(id) for id in before | after if before.get(id) != after.get(id)}


def _existing(id: int, source: Source | None) -> Person:
    if source is None:
        raise NotFoundError(Message("There is no person {id}.", id=id))
    return from_source(source)


def to_source(person: Person) -> Source:
    content = without_search_fields(person) | search_fields(person.record, person.ties)
    return {"modified": person.modified} | sized(content)


def with_search_fields(sources: Sequence[Source]) -> list[bytes]:
    records, ties = [each["record"] for each in sources], [each.get("ties", 0) for each in sources]
    return as_documents(sources, search_fields_of(records, ties))


def as_documents(sources: Iterable[Source], fields: Iterable[Source]) -> list[bytes]:
    """What `add_all` takes, of sources that are `without_search_fields` and of those fields."""
    return [sized_json(one | other) for one, other in zip(sources, fields, strict=True)]


def without_search_fields(person: Person) -> Source:
    """The person's document, less what is added last: the search fields and `modified`."""
    derived = {
        "links": linked_ids(person.record),
        "codes": code_keys(person.record),
        "changed": person.changed_at(person.revision),
    }
    return _stored_fields(person) | _without_empty(derived)


def from_source(source: Source) -> Person:
    return Person(
        id=source["id"],
        record=source["record"],
        record_number=source["record_number"],
        created=Stamp(**source["created"]),
        revision=source["revision"],
        status=Status(source["status"]),
        updates=tuple(
            Update(**each | {"action": Action(each["action"])})
            for each in source.get("updates", ())
        ),
        merged_into=source.get("merged_into"),
        absorbed=tuple(Absorption(**each) for each in source.get("absorbed", ())),
        request_key=source.get("request_key"),
        imported=source.get("imported"),
        batch_revisions=tuple(BatchRevision(**each) for each in source.get("batch_revisions", ())),
        split_from=source.get("split_from"),
        given=tuple(map(_given_from, source.get("given", ()))),
        keeps_creator=source.get("keeps_creator", False),
        ties=source.get("ties", 0),
        modified=source.get("modified") or _last_known_change(source),
    )


def _last_known_change(source: Source) -> str:
    """For a document from before `modified`. Times that an import brought may lie ahead."""
    latest = [source["created"], *source.get("updates", ())][-1]["at"]
    return min(moment_of(datetime.fromisoformat(latest)), present())


def _given_from(source: Source) -> Given:
    lists: Source = {
        "old_keys": tuple(source.get("old_keys", ())),
        "carried": tuple(map(tuple, source.get("carried", ()))),
    }
    return Given(**source | lists)


def _with_new_search_fields(source: Source) -> Source:
    return to_source(from_source(source))


DERIVATION = Derivation(
    version=keys_version,
    essence=without_derived("people", (each.name for each in fields(Person))),
    complete=_with_new_search_fields,
    is_for_a_crew=True,
)


def _stored_fields(person: Person) -> Source:
    nested = {
        "created": vars(person.created),
        "updates": list(map(vars, person.updates)),
        "absorbed": list(map(vars, person.absorbed)),
        "batch_revisions": list(map(vars, person.batch_revisions)),
        "given": [_without_empty(vars(each)) for each in person.given],
    }
    return _without_empty(vars(person) | nested | {"modified": None})


def _without_empty(source: Source) -> Source:
    return {key: value for key, value in source.items() if value}
