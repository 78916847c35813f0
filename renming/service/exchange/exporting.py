"""Writes the catalogue out."""

from collections.abc import Iterator
from typing import IO

from renming.service.exchange.json_lines import write_json_lines
from renming.service.records.person import Record
from renming.service.records.service import Records
from renming.service.store import Store

WRITERS = {"jsonl": write_json_lines}


class Exports:
    def __init__(self, store: Store, records: Records) -> None:
        self._people, self._records = store.people, records

    def write(self, format: str, file: IO[bytes], *, staff_fields: bool = False) -> int:
        """Returns how many people were written."""
        count = 0

        def records() -> Iterator[Record]:
            nonlocal count
            for person in map(self._records.with_links_followed, self._people.all()):
                count += 1
                yield person.staff_view() if staff_fields else person.public_view()

        WRITERS[format](records(), file)
        return count
