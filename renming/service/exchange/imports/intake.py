"""Makes a record of a row. Where a form would ask, an import fills in and reports."""

import hashlib
from collections.abc import Iterator, Sequence
from operator import methodcaller
from typing import Any, NamedTuple

from renming.message import Key, Message, about, message_of
from renming.record import Record
from renming.service.codes.tables import TABLES, Code
from renming.service.errors import InvalidError
from renming.service.exchange.imports.coding import Unlisted, recode
from renming.service.exchange.imports.numbering import Kept, Numbering
from renming.service.exchange.imports.report import Remark, Tally
from renming.service.exchange.rows import (
    BadRow,
    Edit,
    Layout,
    Notice,
    OwnCodes,
    Read,
    Row,
    Skipped,
    TieRow,
)
from renming.service.matching.candidates import ListRow
from renming.service.records import dating, rules
from renming.service.records.person import Given
from renming.service.records.rules import coded_fields
from renming.service.store.codes import Codes


class Taken(NamedTuple):
    """A row that has been accepted, with the record made of it."""

    row: Row
    record: Record
    filled_in: list[str]  # the required fields that it lacked
    doubts: dict[str, str]  # what is wrong with its dates, by field
    key: str  # a hash of the line number and content, by which a resumed import knows the row
    size: int  # in bytes, roughly
    noted: list[Unlisted]  # its values that are in no code table, and have become notes
    kept: Kept | None = None  # only if the import keeps numbers
    given: Given | None = None  # only if the file is an authority's release

    @property
    def serial(self) -> int | None:
        """The serial that the file gives the row, if the import keeps numbers."""
        return self.kept.serial if self.kept else None

    @property
    def is_numbered(self) -> bool:
        return self.kept is not None and self.kept.is_numbered

    @property
    def to_match(self) -> ListRow:
        return ListRow(self.row.line, self.record, guessed=self.row.guessed)

    def remarks(self) -> Iterator[Remark]:
        for each in self.noted:
            said = Message(
                "“{value}” is not in the {table} table, and is kept as a note.",
                value=each.text[:100],
                table=Key(each.table),
            )
            yield Remark("note", self.row.line, said)
        for path, doubt in self.doubts.items():
            yield Remark("note", self.row.line, about(path, doubt))


class Intake:
    """Checks a file's rows by the rules of a save, and adds their new codes if it may."""

    def __init__(
        self,
        codes: Codes,
        required: tuple[str, ...],
        tally: Tally,
        *,
        add_codes: bool,
        dry_run: bool,
        strict: bool,
        numbering: Numbering | None = None,
    ) -> None:
        self.tables = codes.current()
        self._codes, self._required, self._tally = codes, required, tally
        self._add_codes, self._dry_run, self._numbering = add_codes, dry_run, numbering
        # The tables whose unlisted values stay in their fields, to be added or refused, and do not
        # become notes. No gender is ever added, since a file's 0 or U only means unknown.
        self._keeping = TABLES if strict else set(TABLES) - {"gender"} if add_codes else ()

    def sifted(self, read: Read) -> Iterator[Taken | Remark | Edit | TieRow | Layout]:
        """What an import makes of one thing that a reader yields. Refusals are counted here."""
        match read:
            case Row():
                try:
                    taken = self.take(read)
                except InvalidError as error:
                    yield self._tally.refusal(read.line, message_of(error))
                else:
                    self._tally.count_joined(read.rows)
                    yield taken
                    yield from taken.remarks()
            case Layout() | Edit() | TieRow():
                yield read
            case OwnCodes():
                self._add_missing(read.table, read.codes)
            case Notice():
                yield Remark("note", read.line, read.text)
            case Skipped():
                self._tally.skipped[read.kind] += 1
            case BadRow():
                yield self._tally.refusal(read.line, read.cause)

    def checked(self, data: Any) -> Record:
        """The record of an edited row.

        A code in no table is refused, since making it a note would cost the field's old value.
        """
        recode(data, self.tables, keeping=TABLES)
        return self._settled(data)[0]

    def take(self, row: Row) -> Taken:
        """The row with its record. Raises InvalidError for a row that cannot be kept."""
        content = repr((row.line, row.data)).encode()
        noted = (
            recode(row.data, self.tables, keeping=self._keeping)
            if isinstance(row.data, dict)
            else []
        )
        record, missing = self._settled(row.data)
        doubts = dating.contradictions(record, {}) | dating.fill_western(record, self.tables)
        key = hashlib.blake2b(content, digest_size=10).hexdigest()
        kept = self._numbering.read(row.line, row.data) if self._numbering else None
        return Taken(row, record, missing, doubts, key, size=len(content), noted=noted, kept=kept)

    def _settled(self, data: Any) -> tuple[Record, list[str]]:
        """The valid record, and the required fields that had to be filled in."""
        record = rules.load(data)
        missing = rules.fill_missing(record, self._required)
        try:
            rules.settle(record, self.tables, ())
        except InvalidError:
            self._learn_codes(record)
            rules.settle(record, self.tables, ())
        return record, missing

    def _learn_codes(self, record: Record) -> None:
        for coded in coded_fields(record):
            if self.tables.find(coded.table, coded.value):
                continue
            if not self._add_codes or coded.table == "gender":
                self._tally.unknown_codes += 1
                return
            self._add_missing(coded.table, [Code(coded.value)])

    def _add_missing(self, table: str, codes: Sequence[Code]) -> None:
        if missing := self.tables.with_missing(table, codes)[table][len(self.tables[table]) :]:
            add = methodcaller("with_missing", table, missing)
            self.tables = add(self.tables) if self._dry_run else self._codes.change(add)
            self._tally.new_codes += [(table, each.value) for each in missing]
