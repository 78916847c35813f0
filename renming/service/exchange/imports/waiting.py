"""The rows that an import held back or doubted. Each waits, with its candidates, for a cataloger.

What is decided becomes part of the import, so that it is still undone whole.
"""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import orjson

from renming.config.settings import Settings
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.comparisons import Candidate, Match, Verdict
from renming.service.duplicates.review import DEEPEST
from renming.service.errors import NotFoundError
from renming.service.exchange.imports import enriching
from renming.service.merging import combining, joining
from renming.service.people import Records
from renming.service.records import rules
from renming.service.records.person import Person, Record, Stamp, record_number, summary
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.documents.clauses import Query, all_of
from renming.service.store.documents.index import Index, Source
from renming.service.store.documents.writing import Write

_KIND = "waiting"
_LEASE_SECONDS = 12  # longer than a write may wait for the engine


@dataclass(frozen=True)
class WaitingRow:
    line: int
    record: Record
    # The likeliest first. A merge gives each a probability, and the duplicate check a verdict.
    candidates: tuple[Match | Candidate, ...]
    gains: dict[int, Record] = field(default_factory=dict)  # what joining would add, by candidate


class WaitingRows:
    """They are kept with the review queue's pairs, and so are in every backup."""

    def __init__(self, index: Index, import_id: int) -> None:
        self._index, self._import_id = index, import_id

    def keep(self, rows: Iterable[WaitingRow], file: str) -> None:
        """A row that is held back again moves to this import, so that repeats do not pile up."""
        stamp = {"kind": _KIND, "import": self._import_id, "file": file}
        sources: list[Source] = [stamp | _stored(each) for each in rows]
        earlier = self._in_other_imports([each["content"] for each in sources])
        writes = [Write("index", self._id(each["line"]), each) for each in sources]
        writes += (Write("delete", _key(each["import"], each["line"])) for each in earlier)
        self._index.write(writes, refresh=True)

    def from_before(self, records: Sequence[Record]) -> list[int | None]:
        """For each, the earlier merge in which the same row waits, if there is one."""
        contents = list(map(_content, records))
        imports = {each["content"]: each["import"] for each in self._in_other_imports(contents)}
        return list(map(imports.get, contents))

    def page(self, offset: int, size: int) -> tuple[int, list[Source]]:
        offset = min(offset, DEEPEST - size)
        body = {"query": self._query, "sort": "line", "from": offset, "size": size}
        hits = self._index.search(body | {"track_total_hits": True})["hits"]
        return hits["total"]["value"], [hit["_source"] for hit in hits["hits"]]

    def get(self, line: int) -> Source:
        if (stored := self._index.get(self._id(line))) is None:
            raise NotFoundError(Message("Row {line} is no longer waiting.", line=line))
        return stored.source

    def remove(self, lines: Iterable[int]) -> None:
        self._index.write((Write("delete", self._id(each)) for each in lines), refresh=True)

    def clear(self) -> None:
        self.remove(each["line"] for each in self._index.scan(self._query))

    def _in_other_imports(self, contents: list[str]) -> Iterator[Source]:
        query = all_of([{"term": {"kind": _KIND}}, {"terms": {"content": contents}}])
        return (each for each in self._index.scan(query) if each["import"] != self._import_id)

    @property
    def _query(self) -> Query:
        return all_of([{"term": {"kind": _KIND}}, {"term": {"import": self._import_id}}])

    def _id(self, line: int) -> str:
        return _key(self._import_id, line)


class Waiting:
    def __init__(self, settings: Settings, store: Store, codes: Codes, records: Records) -> None:
        self._institution, self._store = settings.institution_code, store
        self._codes, self._records = codes, records

    def rows(
        self, identity: Identity, import_id: int, offset: int = 0, size: int = 20
    ) -> tuple[int, list[WaitingRow]]:
        """The total and a page, in the file's order. Each candidate is shown as they are now."""
        identity.require(Permission.CATALOGUE)
        total, sources = WaitingRows(self._store.pairs, import_id).page(offset, size)
        people = self._records.survivors(c["id"] for each in sources for c in each["candidates"])
        return total, [_row(each, people) for each in sources]

    def add(self, identity: Identity, import_id: int, line: int) -> Person:
        """As a new person."""
        people, key = self._store.people, _key(import_id, line)
        with self._deciding(identity, import_id, line) as (record, _):
            if earlier := people.created_by_request(key):  # that try was cut off
                return earlier
            (serial,) = people.reserve_serials(1)
            number, stamp = (
                record_number(self._institution, serial, record),
                Stamp.now(identity.login),
            )
            person = Person(serial, record, number, stamp, request_key=key, imported=import_id)
            people.create(person)
            return person

    def join(self, identity: Identity, import_id: int, line: int, id: int) -> Person:
        """Adds what the row says to that person."""
        with self._deciding(identity, import_id, line) as (record, file):

            def joined(person: Person) -> Person:
                held = self._records.require_live(person).record
                row = joining.with_disagreements_noted(record, held, file)
                gained = joining.enriched(held, [row], self._codes.current())
                return enriching.as_revision(person, gained, identity.login, import_id)

            return self._store.people.change(id, joined)

    def drop(self, identity: Identity, import_id: int, line: int) -> None:
        identity.require(Permission.CATALOGUE)
        WaitingRows(self._store.pairs, import_id).remove([line])

    def drop_all(self, identity: Identity, import_id: int) -> None:
        identity.require(Permission.CATALOGUE)
        WaitingRows(self._store.pairs, import_id).clear()

    @contextmanager
    def _deciding(
        self, identity: Identity, import_id: int, line: int
    ) -> Iterator[tuple[Record, str]]:
        """Gives the row and its file's name. The row goes only once the decision is saved."""
        identity.require(Permission.CATALOGUE)
        rows = WaitingRows(self._store.pairs, import_id)
        with self._store.lease(_key(import_id, line), _LEASE_SECONDS).held():
            source = rows.get(line)
            yield rules.checked(source["record"], self._codes.current(), ()), source["file"]
            rows.remove([line])


def _key(import_id: int, line: int) -> str:
    return f"{_KIND}:{import_id}-{line}"


def _stored(row: WaitingRow) -> Source:
    candidates = [
        {
            "id": each.id,
            "probability": each.probability if isinstance(each, Match) else None,
            "for": [(said.template, said.values) for said in each.reasons_for],
            "against": [(said.template, said.values) for said in each.reasons_against],
        }
        for each in row.candidates
    ]
    # A merge decides a row that was only held back, but leaves one that it doubted before.
    content = _content(row.record) + ("" if isinstance(row.candidates[0], Match) else " held")
    return {"line": row.line, "record": row.record, "content": content, "candidates": candidates}


def _content(record: Record) -> str:
    said = orjson.dumps(record, option=orjson.OPT_SORT_KEYS)
    return hashlib.blake2b(said, digest_size=10).hexdigest()


def _row(source: Source, people: dict[int, Person]) -> WaitingRow:
    def reasons(stored: list[tuple[str, Record]]) -> tuple[Message, ...]:
        return tuple(Message(template, **values) for template, values in stored)

    matches: dict[int, Match | Candidate] = {}  # two candidates may have been merged since
    gains = {}
    for each in source["candidates"]:
        if (person := people.get(each["id"])) and person.is_live and person.id not in matches:
            shown = summary(person.id, person.record)
            said = reasons(each["for"]), reasons(each["against"])
            matches[person.id] = (
                Candidate(shown, Verdict.LIKELY, *said)
                if each["probability"] is None
                else Match(shown, each["probability"], *said)
            )
            row = joining.with_disagreements_noted(source["record"], person.record, source["file"])
            gains[person.id] = combining.gains(person.record, row)
    return WaitingRow(source["line"], source["record"], tuple(matches.values()), gains)
