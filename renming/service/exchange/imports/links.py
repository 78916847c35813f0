"""Carries the links between a file's people over to their new serials."""

from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from renming.message import Message, about
from renming.service.batches import batches
from renming.service.exchange.imports.intake import Taken
from renming.service.exchange.imports.report import Remark
from renming.service.records.person import Action, Person, Status
from renming.service.records.schema import LARGEST_ID
from renming.service.store.people import People, among


class _Link(NamedTuple):
    at: int  # among the row's relations
    name: str
    target: int  # as the file has it


@dataclass(frozen=True)
class _DetachedRow:
    line: int
    serial: int
    links: list[_Link]
    in_file_ids: bool
    is_new: bool


class FileLinks:
    """In a file that gives its people ids, `person_id` means one of those; else a catalogue id.

    People are saved without their links, whose targets may be further down the file. If the import
    is cut off, whichever import meets those people again puts their links in.
    """

    def __init__(self, people: People, by: str, unfinished: Collection[int]) -> None:
        self._people, self._by, self._unfinished = people, by, unfinished
        # Sixteen bytes a person, where a dict would take a hundred.
        self._file_ids, self._serials = array("q"), array("q")
        self._waiting: list[_DetachedRow] = []

    def detach(self, taken: Taken, serial: int, *, is_new: bool) -> None:
        """Notes the serial that a row stands for, and takes the links out of its record."""
        file_id: Any = taken.row.data.get("id")
        has_id = type(file_id) is int and 0 < file_id <= LARGEST_ID
        if has_id:
            self._file_ids.append(file_id)
            self._serials.append(serial)
        links = [
            _Link(at, each["name"], each.pop("person_id"))
            for at, each in enumerate(taken.record.get("relations", ()))
            if "person_id" in each
        ]
        if links and (is_new or self._unfinished):
            self._waiting.append(_DetachedRow(taken.row.line, serial, links, has_id, is_new))

    def attach(self) -> Iterator[list[Remark]]:
        """Puts the links back, once everyone has a serial. Yields each batch's lost links."""
        wanted = {link.target for each in self._waiting for link in each.links}
        pairs = zip(self._file_ids, self._serials, strict=True)
        serials = {file_id: serial for file_id, serial in pairs if file_id in wanted}
        for batch in batches(self._waiting, lambda each: 1000 * len(each.links)):
            yield self._attach(batch, serials)

    def _attach(self, batch: list[_DetachedRow], serials: dict[int, int]) -> list[Remark]:
        def serial_of(row: _DetachedRow, link: _Link) -> int:
            return serials.get(link.target, 0) if row.in_file_ids else link.target

        held = self._people.index.existing(str(serial_of(r, k)) for r in batch for k in r.links)
        rows = {row.serial: row for row in reversed(batch)}  # each person's first row
        lost: dict[int, list[Remark]] = {}

        def linked(person: Person) -> Person:
            row = rows[person.id]
            if not (row.is_new or person.imported in self._unfinished):
                return person
            relations, lost[row.line] = list(person.record.get("relations", ())), []
            for link in row.links:
                target, at = serial_of(row, link), _position_of(link, relations)
                if str(target) not in held or target == person.id:
                    cause = Message(
                        "no other person has the id {id}; the name is kept without a link.",
                        id=link.target,
                    )
                elif at is None or not person.is_live:
                    cause = Message(
                        "person {id} has been changed meanwhile, and is left without a link.",
                        id=person.id,
                    )
                else:
                    if not self._is_linked(relations[at]):
                        relations[at] = relations[at] | {"person_id": target}
                    continue
                said = about(f"relations.{link.at}.person_id", cause)
                lost[row.line].append(Remark("note", row.line, said))
            return self._with_relations(person, relations)

        self._people.amend(among(rows), linked)
        return [remark for line in sorted(lost) for remark in lost[line]]

    def _is_linked(self, relation: dict[str, Any]) -> bool:
        """A link to a deleted person is made anew: that part of the import was undone since."""
        id = relation.get("person_id")
        return id is not None and self._people.get(id).status is not Status.DELETED

    def _with_relations(self, person: Person, relations: list[dict[str, Any]]) -> Person:
        if relations == person.record.get("relations", []):
            return person
        record = person.record | {"relations": relations}
        if person.revision == 1:  # this completes their creation
            return replace(person, record=record)
        return person.revised(Action.EDITED, self._by, record=record)


def _position_of(link: _Link, relations: list[dict[str, Any]]) -> int | None:
    """The position of the link's relation, found by name if a cataloger has edited the list."""
    named = [at for at, each in enumerate(relations) if each["name"] == link.name]
    if link.at in named:
        return link.at
    return named[0] if len(named) == 1 else None
