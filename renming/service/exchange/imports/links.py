"""Carries the links between a file's people over to their serials in the catalogue."""

from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from renming.message import Message, about
from renming.record import Relation
from renming.service.batches import batches
from renming.service.exchange.imports.enriching import Additions
from renming.service.exchange.imports.intake import Taken
from renming.service.exchange.imports.options import Provenance
from renming.service.exchange.imports.report import Remark, Tally
from renming.service.exchange.imports.waiting_rows import is_decided
from renming.service.people import Records
from renming.service.records.person import Action, Person, Status, import_batch, linked_ids
from renming.service.records.schema import LARGEST_ID
from renming.service.store import Store
from renming.service.store.documents.transactions import Transaction
from renming.service.store.selections import among

NOBODY = 0  # the serial of a doubtful row, to which nobody can be linked yet


class _RowLink(NamedTuple):
    """A relation of a row that has a `person_id`."""

    at: int  # among the row's relations
    name: str
    relation: str
    target: int  # as the file has it


@dataclass(frozen=True)
class Detached:
    """The links that were taken out of a row."""

    line: int
    serial: int  # of the person whom the row stands for, or NOBODY
    links: list[_RowLink]
    in_file_ids: bool  # whether they lead to ids of the file, or else to serials
    is_new: bool = False  # the row has made its person
    said_nothing_new: bool = False  # it was joined to someone, and counted as adding nothing
    waits_as: str = ""  # the id of the document in which it waits for a cataloger


class FileLinks:
    """Keeps the links of a file's rows aside, and puts them in at the end of the import.

    In a file that gives its people ids, `person_id` means one of those; else it is a serial.
    Rows are saved without their links, whose targets may be further down the file. If the import
    is cut off, whichever import meets those rows again puts their links in.
    """

    def __init__(
        self, store: Store, tally: Tally, provenance: Provenance, unfinished: Collection[int]
    ) -> None:
        self._store, self._people, self._records = store, store.people, Records(store)
        self._tally, self._provenance, self._unfinished = tally, provenance, unfinished
        # Sixteen bytes a person, where a dict would take a hundred.
        self._file_ids, self._serials = array("q"), array("q")
        self._watchers: list[Callable[[int, int], None]] = []
        self._saved: list[Detached] = []
        self._joined: list[Detached] = []
        self._waiting: list[Detached] = []
        self._by_file_id: dict[int, int] = {}
        self._attached = 0  # rows

    @property
    def rows_attached(self) -> tuple[int, int]:
        """How many rows have their links back, and how many have had links so far."""
        return self._attached, len(self._saved) + len(self._joined) + len(self._waiting)

    def watch(self, watcher: Callable[[int, int], None]) -> None:
        """Has it told each row's line, and the serial that the row stands for."""
        self._watchers.append(watcher)

    def detach(self, taken: Taken, serial: int) -> Detached:
        """Notes the serial that a row stands for, and takes the links out of its record."""
        for watcher in self._watchers:
            watcher(taken.row.line, serial)
        file_id: Any = taken.row.data.get("id")
        has_id = type(file_id) is int and 0 < file_id <= LARGEST_ID
        if has_id:
            self._file_ids.append(file_id)
            self._serials.append(serial)
        links = [
            _RowLink(at, each["name"], each.get("relation", ""), each.pop("person_id"))
            for at, each in enumerate(taken.record.get("relations", ()))
            if "person_id" in each
        ]
        return Detached(taken.row.line, serial, links, has_id)

    def added(self, row: Detached) -> None:
        if row.links:
            self._saved.append(replace(row, is_new=True))

    def found(self, row: Detached) -> None:
        """Notes a row of someone held, whom a cut-off import may have saved without links."""
        if row.links and self._unfinished:
            self._saved.append(row)

    def joined(self, row: Detached, *, said_nothing_new: bool) -> None:
        if row.links:
            self._joined.append(replace(row, said_nothing_new=said_nothing_new))

    def waits(self, row: Detached, id: str) -> None:
        if row.links:
            self._waiting.append(replace(row, waits_as=id))

    def attach(self, new_additions: Callable[[], Additions]) -> Iterator[list[Remark]]:
        """Puts the links back, once everyone has a serial. Yields each batch's lost links."""
        rows = (*self._saved, *self._joined, *self._waiting)
        wanted = {link.target for each in rows for link in each.links}
        pairs = zip(self._file_ids, self._serials, strict=True)
        self._by_file_id = {file_id: serial for file_id, serial in pairs if file_id in wanted}
        for held, attach in (
            (self._saved, self._attach_to_saved),
            (self._waiting, self._attach_to_waiting),
            (self._joined, lambda batch: self._attach_to_joined(batch, new_additions())),
        ):
            for batch in _in_batches(held):
                self._attached += len(batch)
                yield attach(batch)

    def _attach_to_saved(self, batch: list[Detached]) -> list[Remark]:
        targets = self._targets(batch)
        rows = {row.serial: row for row in reversed(batch)}  # each person's first row
        lost: dict[int, list[Remark]] = {}

        def linked(person: Person) -> Person:
            row = rows[person.id]
            if not (row.is_new or person.imported in self._unfinished):
                return person
            relations, lost[row.line] = list(person.record.get("relations", ())), []
            for link in row.links:
                target, at = targets.get((row.line, link)), _position_of(link, relations)
                if target in (None, person.id):
                    lost[row.line].append(self._leads_nowhere(row, link))
                elif at is None or not person.is_live:
                    lost[row.line].append(_changed_meanwhile(row, link))
                elif not self._is_linked(relations[at]):
                    relations[at] = relations[at] | {"person_id": target}
            return self._with_relations(person, relations, is_new=row.is_new)

        self._people.amend(among(rows), linked)
        return [remark for line in sorted(lost) for remark in lost[line]]

    def _attach_to_waiting(self, batch: list[Detached]) -> list[Remark]:
        """Links the waiting rows. One that was entered meanwhile counts as joined to its person."""
        targets, alias = self._targets(batch), self._store.pairs.alias

        def attach(transaction: Transaction) -> dict[str, int | None]:
            sources = transaction.get_many(alias, (each.waits_as for each in batch))
            for row in batch:
                if (source := sources.get(row.waits_as)) and not is_decided(source):
                    relations = list(source["record"]["relations"])
                    for link in row.links:
                        if target := targets.get((row.line, link)):
                            relations[link.at] = relations[link.at] | {"person_id": target}
                    record = source["record"] | {"relations": relations}
                    transaction.put(alias, row.waits_as, source | {"record": record})
            return {id: each.get("person") for id, each in sources.items()}

        entered, lost = self._store.transact(attach), []
        for row in batch:
            if serial := entered.get(row.waits_as):
                self._joined.append(replace(row, serial=serial))
            else:
                missing = (link for link in row.links if (row.line, link) not in targets)
                lost += [self._leads_nowhere(row, link) for link in missing]
        return lost

    def _attach_to_joined(self, batch: list[Detached], additions: Additions) -> list[Remark]:
        targets, lost, added = self._targets(batch), [], []
        people = self._records.survivors(row.serial for row in batch)
        for row in batch:
            person, relations = people[row.serial], []
            for link in row.links:
                if (target := targets.get((row.line, link))) not in (None, row.serial, person.id):
                    relations.append(_relation(link) | {"person_id": target})
                elif link.target not in linked_ids(person.record):
                    lost.append(self._leads_nowhere(row, link))
            added.append(additions.add({"relations": relations}, person))
        additions.save()
        for row, addition in zip(batch, added, strict=True):
            if addition.refusal:
                lost += [_changed_meanwhile(row, link) for link in row.links]
            elif addition.is_new and row.said_nothing_new:
                self._tally.count_enriching(is_new=False, rows=-1)
                self._tally.count_enriching(is_new=True)
        return lost

    def _targets(self, batch: Sequence[Detached]) -> dict[tuple[int, _RowLink], int]:
        """By line and link, the serial that it leads to, for those that lead to somebody."""
        serials = {
            (row.line, link): self._by_file_id.get(link.target, NOBODY)
            if row.in_file_ids
            else link.target
            for row in batch
            for link in row.links
        }
        held = self._people.get_many(serials.values())
        return {key: serial for key, serial in serials.items() if serial in held}

    def _leads_nowhere(self, row: Detached, link: _RowLink) -> Remark:
        if row.in_file_ids and self._by_file_id.get(link.target) == NOBODY:
            cause = Message(
                "the row with the id {id} waits for a cataloger; the name is kept without a link.",
                id=link.target,
            )
        else:
            cause = Message(
                "no other person has the id {id}; the name is kept without a link.", id=link.target
            )
        return _remark(row, link, cause)

    def _is_linked(self, relation: Relation) -> bool:
        """Whether it leads to somebody. A deleted target is from an import since undone."""
        id = relation.get("person_id")
        return id is not None and self._people.get(id).status is not Status.DELETED

    def _with_relations(self, person: Person, relations: list[Relation], *, is_new: bool) -> Person:
        if relations == person.record.get("relations", []):
            return person
        record = person.record | {"relations": relations}
        if is_new and person.revision == 1:  # this completes their creation
            return replace(person, record=record)
        # The revision moves, or a form that is open on them would save the links away again.
        linked = person.revised(Action.EDITED, self._provenance.by, record=record)
        return linked.as_part_of(_late_links_batch(person))


def revision_as_imported(person: Person) -> int:
    """The revision that has all of a person's row: the first, or one that only added its links."""
    late, revision = person.revisions_by(_late_links_batch(person)), 1
    while revision + 1 in late:
        revision += 1
    return revision


def _late_links_batch(person: Person) -> str:
    return f"{import_batch(person.imported or 0)}:links"


def _in_batches(rows: Iterable[Detached]) -> Iterator[list[Detached]]:
    return batches(rows, lambda each: 1000 * len(each.links))


def _relation(link: _RowLink) -> Relation:
    return {"name": link.name, "relation": link.relation} if link.relation else {"name": link.name}


def _changed_meanwhile(row: Detached, link: _RowLink) -> Remark:
    cause = Message(
        "person {id} has been changed meanwhile, and is left without a link.", id=row.serial
    )
    return _remark(row, link, cause)


def _remark(row: Detached, link: _RowLink, cause: Message) -> Remark:
    return Remark("note", row.line, about(f"relations.{link.at}.person_id", cause))


def _position_of(link: _RowLink, relations: list[Relation]) -> int | None:
    """The position of the link's relation, found by name if a cataloger has edited the list."""
    named = [at for at, each in enumerate(relations) if each["name"] == link.name]
    if link.at in named:
        return link.at
    return named[0] if len(named) == 1 else None
