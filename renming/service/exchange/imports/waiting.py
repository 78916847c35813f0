"""The rows that an import held back or doubted. Each waits, with its candidates, for a cataloger.

What is decided becomes part of the import, so that it is still undone whole.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from renming.message import Message
from renming.record import Record
from renming.service.access import Identity, Permission
from renming.service.comparisons import Candidate, Match
from renming.service.errors import NotFoundError
from renming.service.exchange.imports import candidates, enriching
from renming.service.exchange.imports.waiting_rows import WaitingRows, is_decided
from renming.service.merging.combining import Combiner
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.person import Person, Stamp, summary
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.index import Source
from renming.service.store.documents.transactions import Transaction

Became = TypeVar("Became", bound=Person | None)


@dataclass(frozen=True)
class WaitingRow:
    """A row that waits for a cataloger, with the people whom it may be."""

    line: int
    record: Record
    # The likeliest first. A merge gives each a probability, and the duplicate check a verdict.
    candidates: tuple[Match | Candidate, ...]
    gains: dict[int, Record] = field(default_factory=dict)  # what joining would add, by candidate


class Waiting:
    """Lists an import's waiting rows, and adds, joins or drops each as a cataloger decides."""

    def __init__(self, store: Store, codes: Codes, records: Records) -> None:
        self._store, self._people, self._codes, self._records = store, store.people, codes, records

    def rows(
        self, identity: Identity, import_id: int, offset: int = 0, size: int = 20
    ) -> tuple[int, list[WaitingRow]]:
        """The total and a page, in the file's order. Each candidate is shown as they are now."""
        identity.require(Permission.CATALOGUE)
        total, sources = WaitingRows(self._store.pairs, import_id).page(offset, size)
        people = self._records.survivors(c["id"] for each in sources for c in each["candidates"])
        combiner = Combiner(self._records, self._codes.current())
        return total, [_shown(each, people, combiner) for each in sources]

    def add(self, identity: Identity, import_id: int, line: int) -> Person:
        """Adds the row as a new person."""
        serial = self._people.serial_on_demand()

        def add(transaction: Transaction, row: Source) -> Person:
            record = rules.checked(row["record"], self._codes.current(), required=())
            stamp, key = Stamp.now(identity.login), row.get("key")
            person = self._people.new(serial(), record, stamp, request_key=key, imported=import_id)
            return self._people.save(transaction, person)[0]

        return self._decide(identity, import_id, line, add)

    def join(self, identity: Identity, import_id: int, line: int, id: int) -> Person:
        """Adds what the row says to that person."""

        def join(transaction: Transaction, row: Source) -> Person:
            person = self._records.require_live(self._people.read(transaction, id))
            combiner = Combiner(self._records, self._codes.current())
            record = combiner.combined(person, row["record"], row["file"]).checked(combiner.tables)
            joined = enriching.as_revision(person, record, identity.login, import_id)
            return self._people.save(transaction, joined)[0]

        return self._decide(identity, import_id, line, join)

    def drop(self, identity: Identity, import_id: int, line: int) -> None:
        self._decide(identity, import_id, line, lambda *_: None)

    def drop_all(self, identity: Identity, import_id: int) -> None:
        identity.require(Permission.CATALOGUE)
        WaitingRows(self._store.pairs, import_id).drop_all()

    def _decide(
        self,
        identity: Identity,
        import_id: int,
        line: int,
        decision: Callable[[Transaction, Source], Became],
    ) -> Became:
        identity.require(Permission.CATALOGUE)
        rows = WaitingRows(self._store.pairs, import_id)

        def decide(transaction: Transaction) -> Became:
            row = rows.read(transaction, line)
            if row and row.get("person"):
                raise NotFoundError(
                    Message(
                        "Row {line} is no longer waiting: it has been entered as person {id}.",
                        line=line,
                        id=row["person"],
                    )
                )
            if row is None or is_decided(row):
                raise NotFoundError(Message("Row {line} is no longer waiting.", line=line))
            person = decision(transaction, row)
            rows.decide(transaction, row, person.id if isinstance(person, Person) else None)
            return person

        return self._store.transact(decide)


def _shown(row: Source, people: dict[int, Person], combiner: Combiner) -> WaitingRow:
    found: dict[int, Match | Candidate] = {}  # two candidates may have been merged since
    gains = {}
    for each in row["candidates"]:
        if (person := people.get(each["id"])) and person.is_live and person.id not in found:
            found[person.id] = candidates.revived(each, summary(person.id, person.record))
            gains[person.id] = combiner.combined(person, row["record"], row["file"]).gained
    return WaitingRow(row["line"], row["record"], tuple(found.values()), gains)
