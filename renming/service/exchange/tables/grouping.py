"""Joins the rows of a table that has a row for each name, post or book of a person."""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby

from renming.indexer.characters import clean
from renming.indexer.names.reading import is_romanised
from renming.message import Key, Message
from renming.record import JsonObject
from renming.service.exchange.rows import BadRow, Edit, Notice, Row, Skipped
from renming.service.exchange.tables import namesakes, piles
from renming.service.exchange.tables.drafts import add
from renming.service.exchange.tables.entries import name_type
from renming.service.exchange.tables.headers import field_of
from renming.service.exchange.tables.name_cells import FOREIGN
from renming.service.records.rules import NOTE_LABELS, SYSTEM_KEYS, notes_of, notes_of_value
from renming.service.records.schema import name_in
from renming.service.spool import scratch_database

Keyed = tuple[str, Row] | Edit | BadRow | Notice | Skipped  # a row has its person's id, or ""
Joined = Iterator[Row | Edit | BadRow | Notice | Skipped]

_NAME_PARTS = ("name", "surname", "forename")
_HEADING_TYPES = ("", "原名", "名", "正名", "常名", "primary", "main", "preferred", "heading")


def unjoined(reads: Iterable[Keyed]) -> Joined:
    for read in reads:
        yield from _join("", [read[1]]) if isinstance(read, tuple) else (read,)


def numbered(reads: Iterable[Keyed], scheme: str, header: str) -> Joined:
    """For a number that is not known to be the person's. When it comes again it is only a note."""
    with closing(scratch_database()) as scratch:
        scratch.execute("CREATE TABLE seen (id TEXT PRIMARY KEY)")
        for read in reads:
            if not isinstance(read, tuple):
                yield read
                continue
            id, row = read
            if id and not scratch.execute("INSERT OR IGNORE INTO seen VALUES (?)", [id]).rowcount:
                held = row.data.get("identifiers", ())
                row.data["identifiers"] = [each for each in held if each["scheme"] != scheme]
                add(row.data, "notes", notes_of(header, id, False))
                said = Message(
                    "“{id}” in “{header}” has come before. The row is taken for another person, "
                    "and the number kept as a note. If they are one, map the column to {own}.",
                    own=Key("own_id"),
                    id=id,
                    header=header,
                )
                yield Notice(said, row.line)
            yield from _join(id, [row])


def joined(reads: Iterable[Keyed], unit: str, *, by_name: bool = False) -> Joined:
    """Joins rows with the same id wherever they are, and so must read the whole file first.

    Where the id is only their name, namesakes are told apart by their facts.
    """
    with closing(scratch_database()) as scratch:
        scratch.execute("CREATE TABLE rows (line, id, data)")
        for read in reads:
            if isinstance(read, tuple):
                id, row = read
                scratch.execute(
                    "INSERT INTO rows VALUES (?, ?, ?)", [row.line, id, json.dumps(row.data)]
                )
            else:
                yield read
        ((total,),) = scratch.execute("SELECT count(*) FROM rows")
        in_order = scratch.execute(
            "SELECT CASE id WHEN '' THEN line ELSE min(line) OVER (PARTITION BY id) END AS first,"
            " id, line, data FROM rows ORDER BY first, line"
        )
        rows = ((id, Row(line, json.loads(data))) for _, id, line, data in in_order)
        yield from joined_as_they_come(rows, total, unit, by_name=by_name)


def stand_together(ids: Iterable[str]) -> bool:
    """Whether no id comes again after another, or after a row without one."""
    with closing(scratch_database()) as scratch:
        scratch.execute("CREATE TABLE runs (id)")
        scratch.executemany("INSERT INTO runs VALUES (?)", ([id] for id, _ in groupby(ids) if id))
        ((repeats,),) = scratch.execute("SELECT count(*) - count(DISTINCT id) FROM runs")
    return not repeats


def joined_as_they_come(reads: Iterable[Keyed], total: int, unit: str, *, by_name: bool) -> Joined:
    """Like `joined`, for so many rows whose ids `stand_together`."""

    def people() -> Joined:
        for each in namesakes.apart(rows) if by_name else [rows]:
            yield from _join(last_id, each, unit, done / total)

    rows, last_id, done = list[Row](), "", 0
    for read in reads:
        if not isinstance(read, tuple):
            yield read
            continue
        if rows and not (last_id and read[0] == last_id):
            yield from people()
            rows = []
        last_id, done = read[0], done + 1
        rows.append(read[1])
    if rows:
        yield from people()


def _join(id: str, rows: list[Row], unit: str = "row", share: float | None = None) -> Joined:
    if not rows:
        return
    heading = min(rows, key=_heading_order) if rows[1:] else rows[0]
    record: JsonObject = heading.data
    record.pop("name_type", None)
    others = []
    for row in rows:
        if row is heading:
            continue
        clashes = [key for key in row.data if _clashes(key, record, row.data)]
        if clashes and name_in(row.data) not in ("", name_in(record)):
            yield BadRow(row.line, _on_another_person(unit, heading.line, id, Key(clashes[0])))
            continue
        for key in clashes:  # it is the same person, of whom two rows say different things
            add(record, "notes", notes_of_value(NOTE_LABELS.get(key, key), row.data.pop(key)))
            yield Notice(_on_another_value(unit, heading.line, Key(key)), row.line)
        others.append(row.line)
        name = name_in(row.data)
        is_foreign = is_romanised(clean(name)) and not is_romanised(clean(name_in(record)))
        kind = name_type(row.data.pop("name_type", FOREIGN if is_foreign else "異名"))
        if name and name != name_in(record):
            add(
                record,
                "alternate_names",
                [{"type": "異名" if _is_heading(kind) and kind != "原名" else kind, "name": name}],
            )
        for key, value in row.data.items():
            if isinstance(value, list):
                add(record, key, value)
            elif key not in _NAME_PARTS:
                record[key] = record.get(key, {}) | value if isinstance(value, dict) else value
    if others:
        yield from (Notice(each, heading.line) for each in piles.tidy(record))
    if name_in(record):
        yield Row(heading.line, record, 1 + len(others), tuple(others), share=share)
    else:
        yield BadRow(
            heading.line,
            Message("A name is required. If cells are merged, unmerge them and fill each row."),
        )


def _on_another_person(unit: str, line: int, id: str, field: Key) -> Message:
    said = {"line": line, "id": id, "field": field}
    if unit == "record":
        return Message(
            "Record {line} has the id {id} too, but another {field}. Are they one person?", **said
        )
    return Message(
        "Row {line} has the id {id} too, but another {field}. Are they one person?", **said
    )


def _on_another_value(unit: str, line: int, field: Key) -> Message:
    said = {"line": line, "field": field}
    if unit == "record":
        return Message("Record {line} gives another {field}. This one’s is kept as a note.", **said)
    return Message("Row {line} gives another {field}. This row’s is kept as a note.", **said)


def _is_heading(kind: str) -> bool:
    return kind.lower() in _HEADING_TYPES or field_of(kind) == "name"


def _heading_order(row: Row) -> tuple[bool, ...]:
    kind, name = name_type(row.data.get("name_type", "")), name_in(row.data)
    return not name, not _is_heading(kind), is_romanised(clean(name)), kind == "原名"


def _clashes(key: str, record: JsonObject, other: JsonObject) -> bool:
    ours, theirs = record.get(key), other[key]
    if ours is None or key in (*_NAME_PARTS, *SYSTEM_KEYS) or isinstance(ours, list):
        return False
    if isinstance(ours, dict):
        return any(ours.get(part, text) != text for part, text in theirs.items())
    return bool(ours != theirs)
