"""Carries the links between a file's people over to their new serials."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from renming.service.records.fields import LARGEST_ID
from renming.service.records.person import Record


@dataclass(frozen=True)
class Unlinked:
    """A person who was saved without their links: the file's id for each, by relation."""

    line: int
    serial: int
    targets: dict[int, int]


class FileLinks:
    """In a file that gives its people ids, `person_id` means one of those; else a catalogue id."""

    def __init__(self) -> None:
        # Sixteen bytes a person, where a dict would take a hundred.
        self._file_ids, self._serials = array("q"), array("q")
        self._waiting: list[Unlinked] = []
        self._to_catalogue: set[int] = set()

    def identify(self, file_id: Any, serial: int) -> bool:
        """Say whom an id of the file means. False if it is no id."""
        has_id = type(file_id) is int and 0 < file_id <= LARGEST_ID
        if has_id:
            self._file_ids.append(file_id)
            self._serials.append(serial)
        return has_id

    def detach(self, line: int, file_id: Any, serial: int, record: Record) -> None:
        """Take the links out of a record, since their targets may be further down the file."""
        has_id = self.identify(file_id, serial)
        relations = enumerate(record.get("relations", ()))
        if targets := {at: each.pop("person_id") for at, each in relations if "person_id" in each}:
            self._waiting.append(Unlinked(line, serial, targets))
            if not has_id:
                self._to_catalogue.add(serial)

    def resolved(self) -> Iterator[tuple[Unlinked, dict[int, int]]]:
        """Each waiting person, with the serial for each of their links that has one."""
        wanted = {target for person in self._waiting for target in person.targets.values()}
        pairs = zip(self._file_ids, self._serials, strict=True)
        serials = {file_id: serial for file_id, serial in pairs if file_id in wanted}
        for person in self._waiting:
            if person.serial in self._to_catalogue:
                yield person, person.targets
            else:
                yield (
                    person,
                    {at: serials[id] for at, id in person.targets.items() if id in serials},
                )
