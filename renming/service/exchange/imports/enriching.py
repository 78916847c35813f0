"""Adds what a row says to someone in the catalogue."""

from collections import defaultdict
from collections.abc import Sequence

from renming.indexer.identifiers import identifier_keys
from renming.service.codes.tables import CodeTables
from renming.service.merging import joining
from renming.service.records.person import Action, Person, Record, import_batch
from renming.service.store.people import People, among


def holders(people: People, records: Sequence[Record]) -> list[list[Person]]:
    """For each record, everyone in the catalogue who has one of its identifiers."""
    keys = [set(identifier_keys(record.get("identifiers", ()))) for record in records]
    by_key = defaultdict(list)
    for person in people.holding(set().union(*keys)):
        for key in identifier_keys(person.record["identifiers"]):
            by_key[key].append(person)
    return [list({p.id: p for key in own for p in by_key[key]}.values()) for own in keys]


def as_revision(person: Person, record: Record, by: str, import_id: int) -> Person:
    if record is person.record or not person.is_live:
        return person
    revised = person.revised(Action.ENRICHED, by, import_id, record=record)
    return revised.as_part_of(import_batch(import_id))


class Additions:
    """A batch's rows for people who are held. Each person gets one revision."""

    def __init__(self, tables: CodeTables) -> None:
        self._tables = tables
        self._rows: dict[int, list[Record]] = defaultdict(list)
        self._records: dict[int, Record] = {}

    def record_of(self, person: Person) -> Record:
        """With the rows so far."""
        return self._records.get(person.id, person.record)

    def add(self, row: Record, person: Person) -> bool:
        """Whether it says anything new. Raises InvalidError past a limit."""
        before = self.record_of(person)
        self._records[person.id] = joining.enriched(before, [row], self._tables)
        self._rows[person.id].append(row)
        return self._records[person.id] is not before

    def save(self, people: People, by: str, import_id: int) -> None:
        def revised(person: Person) -> Person:
            record = joining.enriched(person.record, self._rows[person.id], self._tables)
            return as_revision(person, record, by, import_id)

        if self._rows:
            people.amend(among(self._rows), revised)
