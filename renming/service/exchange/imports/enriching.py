"""Adds what a row says to the person who holds its identifier, and takes it away again."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from renming.indexer.identifiers import identifier_keys
from renming.service.codes.tables import CodeTables
from renming.service.merging import combining
from renming.service.records import rules
from renming.service.records.person import Person, Record
from renming.service.store.people import People


def holders(people: People, records: Sequence[Record]) -> list[list[Person]]:
    """For each record, everyone in the catalogue who has one of its identifiers."""
    keys = [set(identifier_keys(record.get("identifiers", ()))) for record in records]
    by_key = defaultdict(list)
    for person in people.holding(set().union(*keys)):
        for key in identifier_keys(person.record["identifiers"]):
            by_key[key].append(person)
    return [list({p.id: p for key in own for p in by_key[key]}.values()) for own in keys]


def enriched(record: Record, rows: Sequence[Record], tables: CodeTables) -> Record:
    """As in a merge, the record keeps all it says. Raises InvalidError past a limit."""
    result = record
    for row in rows:
        if gained := combining.gains(result, row):
            result = combining.adding(result, gained)
    return result if result is record else rules.checked(result, tables, required=())


def without(record: Record, revisions: Sequence[int], record_at: Callable[[int], Record]) -> Record:
    """The record, less what those revisions added and nobody has edited since."""
    for revision in reversed(revisions):
        before, after = record_at(revision - 1), record_at(revision)
        gained = combining.gains(before, after, prefer=combining.SINGLE_FIELDS)
        record = combining.taking_back(record, gained, before)
    return record
