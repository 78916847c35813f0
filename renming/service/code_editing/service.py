"""Adding, renaming, ordering and deleting codes, and bringing them back."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from renming.indexer.characters import fold
from renming.message import Message
from renming.service.access import Identity, Permission
from renming.service.code_editing import recoding
from renming.service.code_editing.schema import KEPT_UNLESS_GIVEN, code_parts
from renming.service.codes.tables import TABLES, Code, CodeTables, Deletion
from renming.service.errors import ConflictError, InvalidError, NotFoundError
from renming.service.records.person import UNKNOWN, Stamp
from renming.service.records.rules import code_key
from renming.service.records.tie import with_codes_respelled
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.store.ripples import Ripple
from renming.service.store.selections import revised_by, using_codes
from renming.service.store.ties import using_relation


class CodeEditing:
    def __init__(self, store: Store, codes: Codes) -> None:
        self._people, self._ties, self._codes = store.people, store.ties, codes

    def usage(self, identity: Identity, table: str) -> list[tuple[Code, int]]:
        """Each code of a table, and how many records and ties use it."""
        codes = self._table(identity, table)
        counts = self._counts(table, codes)
        return [(code, counts[code.value]) for code in codes]

    def add(self, identity: Identity, table: str, data: Any) -> Code:
        self._table(identity, table)
        new = Code(**code_parts(table, data))

        def add(codes: list[Code]) -> list[Code]:
            _refuse_taken_names(table, codes, new)
            return [*_freeing_name(table, codes, new.value), new]

        self._release_name(table, new.value)
        self._revise(table, add)
        return new

    def change(self, identity: Identity, table: str, value: str, data: Any) -> Code:
        """Replaces a code. A new value renames it in every record."""
        self._table(identity, table)
        new = Code(**code_parts(table, data))

        def change(codes: list[Code]) -> list[Code]:
            at = _position(codes, value)
            old = codes.pop(at)
            if new.value != value:
                _refuse_if_built_in(value)
            formerly = [name for name in (*old.formerly, value) if name != new.value]
            kept = {part: getattr(old, part) for part in KEPT_UNLESS_GIVEN if part not in data}
            _refuse_taken_names(table, codes, new)
            codes = _freeing_name(table, codes, new.value)
            return [*codes[:at], replace(new, formerly=formerly, **kept), *codes[at:]]

        self._release_name(table, new.value)
        codes = self._revise(table, change)
        return codes[_position(codes, new.value)]

    def move(self, identity: Identity, table: str, value: str, position: int) -> None:
        self._table(identity, table)

        def move(codes: list[Code]) -> list[Code]:
            code = codes.pop(_position(codes, value))
            return [*codes[: max(position, 0)], code, *codes[max(position, 0) :]]

        self._revise(table, move)

    def delete(self, identity: Identity, table: str, value: str, replacement: str = "") -> None:
        """Deletes a code. One in use needs a replacement, and its records get a new revision."""
        self._table(identity, table)
        _refuse_if_built_in(value)

        def delete(tables: CodeTables) -> CodeTables:
            codes = list(tables[table])
            at = _position(codes, value)
            gone = Deletion(
                table, codes.pop(at), at, replacement, **vars(Stamp.now(identity.login))
            )
            if not replacement:
                self._refuse_if_used(table, gone.code)
            elif all(code.value != replacement for code in codes):
                raise InvalidError({"replacement": Message("Choose another code of this table.")})
            codes = [
                replace(code, formerly=[*code.formerly, *gone.names])
                if code.value == replacement
                else code
                for code in codes
            ]
            return tables.with_table(table, codes).with_deletions([*tables.deletions, gone])

        self._change(delete)

    def deleted(self, identity: Identity, table: str) -> list[Deletion]:
        """The table's deleted codes, the latest first."""
        self._table(identity, table)
        return [each for each in reversed(self._codes.current().deletions) if each.table == table]

    def undelete(self, identity: Identity, table: str, value: str) -> Code:
        """Put a deleted code back in its table and records. Safe to repeat if cut off."""
        gone = next((d for d in self.deleted(identity, table) if d.code.value == value), None)
        if gone is None:
            raise NotFoundError(Message("There is no deleted code “{value}”.", value=value))

        def put_back(codes: list[Code]) -> list[Code]:
            if any(code.value == value for code in codes):
                return codes
            taken = {code.value for code in codes}
            formerly = [name for name in gone.code.formerly if name not in taken]
            codes = _without_former(_freeing_name(table, codes, value), formerly)
            codes.insert(gone.position, replace(gone.code, formerly=formerly))
            return codes

        codes = self._revise(table, put_back)
        tables, record_at = self._codes.current(), self._people.record_at
        set_back = partial(recoding.with_code_back, tables, gone, identity.login, record_at)
        self._people.amend(revised_by(gone.batch), set_back)
        self._codes.change(lambda old: old.with_deletions(d for d in old.deletions if d != gone))
        return codes[_position(codes, value)]

    def carry_through(self) -> None:
        """Rewrite every record that still has a code's former name. Safe to repeat at any time."""
        tables = self._codes.current()
        stale = [code_key(t, name) for t in TABLES for code in tables[t] for name in code.formerly]
        if stale:
            self._people.amend(using_codes(stale), partial(recoding.recoded, tables))

    def _table(self, identity: Identity, table: str) -> tuple[Code, ...]:
        identity.require(Permission.ADMINISTER)
        if table not in TABLES:
            raise NotFoundError(Message("There is no table called “{table}”.", table=table))
        return self._codes.current()[table]

    def _revise(self, table: str, revise: Callable[[list[Code]], list[Code]]) -> list[Code]:
        return list(
            self._change(lambda old: old.with_table(table, revise(list(old[table]))))[table]
        )

    def _change(self, revise: Callable[[CodeTables], CodeTables]) -> CodeTables:
        # First finish any rename that was cut off, or its old name could not safely be used again.
        self.carry_through()
        before, tables = self._codes.current(), self._codes.change(revise)
        self.carry_through()
        ripple = _ripple_of(before, tables)
        self._people.index.transact(lambda each: self._people.ripples.start(each, ripple))
        return tables

    def _counts(self, table: str, codes: Sequence[Code]) -> Counter[str]:
        counts = Counter(self._people.code_usage(table, (code.value for code in codes)))
        if table == "relation":
            values = {name: code.value for code in codes for name in (*code.formerly, code.value)}
            for name, count in self._ties.code_usage(values).items():
                counts[values[name]] += count
        return counts

    def _release_name(self, table: str, name: str) -> None:
        """Ties keep a code's former name, and so follow it if it is deleted and brought back.

        They must give that name up before it can mean something else.
        """
        tables = self._codes.current()
        if table == "relation" and tables.spelled(table, name) != name:
            self._ties.amend(using_relation(name), lambda tie: with_codes_respelled(tie, tables))

    def _refuse_if_used(self, table: str, code: Code) -> None:
        self._people.index.refresh()
        self._ties.index.refresh()
        if count := self._counts(table, [code])[code.value]:
            raise ConflictError(
                Message(
                    "“{value}” is in use (records: {count}). Choose a code to take its place.",
                    value=code.value,
                    count=count,
                )
            )


def _ripple_of(before: CodeTables, after: CodeTables) -> Ripple:
    """Whom the changed codes reach. A record that has a renamed code is rewritten anyway."""
    changed = [(t, code) for t in TABLES for code in after[t] if code not in before[t]]
    kept = {(table, code.value) for table in TABLES for code in before[table]}
    return Ripple(
        codes=[code_key(t, code.value) for t, code in changed if (t, code.value) in kept],
        relations=[
            n for t, code in changed if t == "relation" for n in (code.value, *code.formerly)
        ],
    )


def _position(codes: list[Code], value: str) -> int:
    for at, code in enumerate(codes):
        if code.value == value:
            return at
    raise NotFoundError(Message("There is no code “{value}”.", value=value))


def _freeing_name(table: str, codes: list[Code], value: str) -> list[Code]:
    """The codes, with `value` struck from their former and other names so that it can be used.

    Raises InvalidError if `value` is a spelling of a present code.
    """
    present = CodeTables({table: [replace(code, formerly=()) for code in codes]})
    if twin := present.find(table, value):
        raise InvalidError({"value": Message("The table has “{value}” already.", value=twin.value)})
    return [
        replace(code, other_names=[name for name in code.other_names if fold(name) != fold(value)])
        for code in _without_former(codes, [value])
    ]


def _refuse_taken_names(table: str, others: list[Code], code: Code) -> None:
    """Refuses an other name that is a code of its own, since that would always be read first."""
    for twin in filter(
        None, map(partial(CodeTables({table: others}).find, table), code.other_names)
    ):
        said = Message("The table has “{value}” already.", value=twin.value)
        raise InvalidError({"other_names": said})


def _without_former(codes: list[Code], names: list[str]) -> list[Code]:
    return [replace(code, formerly=[n for n in code.formerly if n not in names]) for code in codes]


def _refuse_if_built_in(value: str) -> None:
    if value == UNKNOWN:
        raise ConflictError(Message("Imports rely on {value}, so it stays as it is.", value=value))
