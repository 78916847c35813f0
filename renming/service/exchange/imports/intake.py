"""Makes a record of a row. Where a form would ask, an import fills in and reports."""

import hashlib
from collections.abc import Iterator
from operator import methodcaller
from typing import NamedTuple

from renming.message import Message
from renming.service.codes.tables import TABLES
from renming.service.errors import InvalidError
from renming.service.exchange.imports.coding import Unlisted, recode
from renming.service.exchange.imports.report import Remark, Tally
from renming.service.exchange.rows import Row
from renming.service.records import dating, rules
from renming.service.records.person import Record
from renming.service.records.rules import coded_fields
from renming.service.store.codes import Codes


class Taken(NamedTuple):
    """A row that has been accepted, with the record made of it."""

    row: Row
    record: Record
    filled_in: list[str]
    doubts: dict[str, str]  # what is wrong with its dates, by field
    key: str  # a hash of the line number and content, by which a resumed import knows the row
    size: int  # in bytes, roughly
    noted: list[Unlisted]

    def remarks(self) -> Iterator[Remark]:
        for each in self.noted:
            said = Message(
                "“{value}” is not in the {table} table, and is kept as a note.",
                value=each.text[:100],
                table=each.table,
            )
            yield Remark("note", self.row.line, said)
        for path, doubt in self.doubts.items():
            yield Remark("note", self.row.line, f"{path}: {doubt}")


class Intake:
    def __init__(
        self,
        codes: Codes,
        required: tuple[str, ...],
        tally: Tally,
        *,
        add_codes: bool,
        dry_run: bool,
        strict: bool,
    ) -> None:
        self.tables = codes.current()
        self._codes, self._required, self._tally = codes, required, tally
        self._add_codes, self._dry_run = add_codes, dry_run
        # A file's 0 or U is no third gender.
        self._keeping = TABLES if strict else set(TABLES) - {"gender"} if add_codes else ()

    def take(self, row: Row) -> Taken:
        """Raises InvalidError for a row that cannot be kept."""
        content = repr((row.line, row.data)).encode()
        noted = (
            recode(row.data, self.tables, keeping=self._keeping)
            if isinstance(row.data, dict)
            else []
        )
        record = rules.load(row.data)
        missing = list(rules.missing_fields(record, self._required))
        for name in missing:
            rules.fill_unknown(record, name)
        try:
            rules.settle(record, self.tables, ())
        except InvalidError:
            self._learn_codes(record)
            rules.settle(record, self.tables, ())
        doubts = dating.fill_western(record, self.tables)
        key = hashlib.blake2b(content, digest_size=10).hexdigest()
        return Taken(row, record, missing, doubts, key, len(content), noted)

    def _learn_codes(self, record: Record) -> None:
        for coded in coded_fields(record):
            if self.tables.find(coded.table, coded.value):
                continue
            if not self._add_codes or coded.table == "gender":
                self._tally.unknown_codes += 1
                return
            add = methodcaller("adding", coded.table, coded.value)
            self.tables = add(self.tables) if self._dry_run else self._codes.change(add)
            self._tally.new_codes.append((coded.table, coded.value))
