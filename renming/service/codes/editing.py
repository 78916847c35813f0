"""Adding, renaming, ordering and deleting codes."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any

from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.codes.schema import code_parts
from renming.service.codes.service import Codes
from renming.service.codes.tables import (
    TABLES,
    Code,
    CodeTables,
    cited_titles,
    code_key,
    coded_fields,
)
from renming.service.errors import ConflictError, InvalidError, NotFoundError
from renming.service.records import rules
from renming.service.records.person import UNKNOWN, Person, Record
from renming.service.store import Store
from renming.service.store.people import using_codes


class CodeEditing:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._people, self._codes = store.people, codes

    def usage(self, identity: Identity, table: str) -> list[tuple[Code, int]]:
        """Each code of a table, and how many records use it."""
        codes = self._table(identity, table)
        counts = self._people.code_usage(table, (code.value for code in codes))
        return [(code, counts.get(code.value, 0)) for code in codes]

    def add(self, identity: Identity, table: str, data: Any) -> Code:
        self._table(identity, table)
        new = Code(**code_parts(table, data))
        self._revise(table, lambda codes: [*_making_room(table, codes, new.value), new])
        return new

    def change(self, identity: Identity, table: str, value: str, data: Any) -> Code:
        """A new value renames the code in every record."""
        self._table(identity, table)
        new = Code(**code_parts(table, data))

        def change(codes: list[Code]) -> list[Code]:
            at = _position(codes, value)
            old = codes.pop(at)
            if new.value != value:
                _refuse_if_built_in(value)
            formerly = [name for name in (*old.formerly, value) if name != new.value]
            codes = _making_room(table, codes, new.value)
            return [*codes[:at], replace(new, formerly=formerly), *codes[at:]]

        codes = self._revise(table, change)
        return codes[_position(codes, new.value)]

    def move(self, identity: Identity, table: str, value: str, position: int) -> None:
        self._table(identity, table)

        def move(codes: list[Code]) -> list[Code]:
            code = codes.pop(_position(codes, value))
            return [*codes[: max(position, 0)], code, *codes[max(position, 0) :]]

        self._revise(table, move)

    def delete(self, identity: Identity, table: str, value: str, replacement: str = "") -> None:
        """A code in use goes only if another is named to take its place."""
        self._table(identity, table)
        _refuse_if_built_in(value)

        def delete(codes: list[Code]) -> list[Code]:
            gone = codes.pop(_position(codes, value))
            if not replacement:
                self._refuse_if_used(table, value)
            elif all(code.value != replacement for code in codes):
                raise InvalidError({"replacement": Message("Choose another code of this table.")})
            return [
                replace(code, formerly=[*code.formerly, *gone.formerly, value])
                if code.value == replacement
                else code
                for code in codes
            ]

        self._revise(table, delete)

    def carry_through(self) -> None:
        """Rewrite every record that still has a code's former name. Safe to repeat at any time."""
        tables = self._codes.current()
        stale = [code_key(t, name) for t in TABLES for code in tables[t] for name in code.formerly]
        if stale:
            self._people.amend(using_codes(stale), partial(_renamed_person, tables))

    def _table(self, identity: Identity, table: str) -> tuple[Code, ...]:
        identity.require(Permission.ADMINISTER)
        if table not in TABLES:
            raise NotFoundError(Message("There is no table called “{table}”.", table=table))
        return self._codes.current()[table]

    def _revise(self, table: str, revise: Callable[[list[Code]], list[Code]]) -> list[Code]:
        # Before too: a rename that was cut off must end before its old name can be used again.
        self.carry_through()
        tables = self._codes.change(lambda old: old.with_table(table, revise(list(old[table]))))
        self.carry_through()
        return list(tables[table])

    def _refuse_if_used(self, table: str, value: str) -> None:
        self._people.index.refresh()
        if count := self._people.code_usage(table, [value]).get(value):
            raise ConflictError(
                Message(
                    "“{value}” is in use (records: {count}). Choose a code to take its place.",
                    value=value,
                    count=count,
                )
            )


def _position(codes: list[Code], value: str) -> int:
    for at, code in enumerate(codes):
        if code.value == value:
            return at
    raise NotFoundError(Message("There is no code “{value}”.", value=value))


def _making_room(table: str, codes: list[Code], value: str) -> list[Code]:
    """A value may take over a former name, but may not be another spelling of a present one."""
    present = CodeTables({table: [replace(code, formerly=()) for code in codes]})
    if twin := present.find(table, value):
        raise InvalidError({"value": Message("The table has “{value}” already.", value=twin.value)})
    return [replace(code, formerly=[n for n in code.formerly if n != value]) for code in codes]


def _refuse_if_built_in(value: str) -> None:
    if value == UNKNOWN:
        raise ConflictError(Message("Imports rely on {value}, so it stays as it is.", value=value))


def _renamed_person(tables: CodeTables, person: Person) -> Person:
    absorbed = tuple(
        replace(
            each, gained=_renamed(tables, each.gained), replaced=_renamed(tables, each.replaced)
        )
        for each in person.absorbed
    )
    return replace(person, record=_renamed(tables, person.record), absorbed=absorbed)


def _renamed(tables: CodeTables, record: Record) -> Record:
    renamed = deepcopy(record)
    for coded in coded_fields(renamed):
        coded.set(tables.spelled(coded.table, coded.value))
    if "sources" in renamed:
        renamed["sources"] = list(dict.fromkeys(renamed["sources"]))
    for title in cited_titles(renamed):
        if (spelled := tables.spelled(title.table, title.value)) != title.value:
            title.set(spelled)
            rules.build_citations(renamed, tables)
    return renamed
