"""Goes through the rows of a table: which are nobody, which an edit, and which a new record."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, zip_longest

from renming.indexer.characters import fold
from renming.message import Message
from renming.record import JsonObject
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.exchange.rows import (
    BadRow,
    Edit,
    Notice,
    ReadOptions,
    Row,
    Skipped,
)
from renming.service.exchange.tables import cell_kinds, cells, housekeeping
from renming.service.exchange.tables.columns import Columns
from renming.service.exchange.tables.drafts import Drafts, add
from renming.service.exchange.tables.export_columns import VIEWS
from renming.service.exchange.tables.exported_rows import BadCopyError, copy_in, with_edits
from renming.service.exchange.tables.fields import EXPORTED
from renming.service.exchange.tables.grouping import Keyed
from renming.service.exchange.tables.header_row import Cells
from renming.service.exchange.tables.headers import ALIASES, SEVERAL
from renming.service.exchange.tables.judging.findings import letter
from renming.service.exchange.tables.limits import DittoAllowance
from renming.service.exchange.tables.mappings import map_options
from renming.service.exchange.tables.objects import ObjectCells
from renming.service.exchange.tables.several_people import SHARED, people_in
from renming.service.records.credits import CREDITS_KEY
from renming.service.records.rules import notes_of
from renming.service.records.schema import UNWRITABLE

_TOTAL = re.compile(
    r"(?:[合總总小共]\s*[計计]|[總总][數数和]|(?:grand |sub)?totals?|sum|共(?=\s*\d))"
    r"[\s:：\d]*[人名]?",
    re.IGNORECASE,
)
_SUBTITLE = re.compile(r"【[^】]*】|(?:以上|共)\w{1,8}[人名]|[註注說说]明?[:：].*|[A-Z]")
_NO_NAME = re.compile(
    r"《[^》]+》|[A-Za-z]+:\S.*|.+(?:列表|名[單单]|一[覽览])"
)  # a book, or a page
_LONGEST_UNTESTED = 12  # characters of a name


class Drafter:
    """Makes a draft of a record from each row, and passes over the rows that are nobody."""

    def __init__(
        self, columns: Columns, is_ragged: bool, options: ReadOptions, keeps_rows: bool
    ) -> None:
        self._columns, self._is_ragged, self._options = columns, is_ragged, options
        self._drafts = Drafts(
            columns.keys, columns.headers, columns.habits(options.in_republic_years)
        )
        self._is_export = "copy" in columns.keys
        self._housekeeping = {at: key for at, key in enumerate(columns.keys) if key in EXPORTED}
        heading = columns.heading
        self._name_at = heading.at if heading else 0
        self._tests_names = not keeps_rows and heading is not None and heading.field == "name"
        said = heading.qualifiers if heading and self._tests_names else (ALIASES,)
        self.parts_rows, self._takes_aliases = SEVERAL in said, ALIASES in said
        self._people = 0  # who are numbered in order, if a row may be several
        self._last_person, self._last_id = ("", ""), ""
        self._above: list[str] = []
        self._dittos = DittoAllowance()

    def read(self, rows: Iterable[Cells | BadRow]) -> Iterator[Keyed]:
        for row in rows:
            if isinstance(row, BadRow):
                yield row
            elif self._is_total(row[1]):
                yield Skipped("totals row")
            elif not any(row[1][1:]) and self._columns.keys[1:] and _is_a_subtitle(row[1][0]):
                yield Skipped("subtitle")
            elif thing := self._thing_in(row[1]):
                yield Skipped(thing)
            else:
                yield from self._row(*row)

    def _name_in(self, row: list[str]) -> str:
        return row[self._name_at] if self._name_at < len(row) else ""

    def _thing_in(self, row: list[str]) -> str:
        """What the row is about, if that is no person."""
        is_book = self._tests_names and _NO_NAME.fullmatch(self._name_in(row))
        return self._columns.subjects.thing_in(row)[:40] or ("work" if is_book else "")

    def _is_total(self, row: list[str]) -> bool:
        """The word stands where the name would, or before it."""
        name = self._name_in(row)
        first = name if name and not name.isdecimal() else next(filter(None, row), "")
        return not self._is_export and bool(_TOTAL.fullmatch(first))

    def _row(self, line: int, written: list[str]) -> Iterator[Keyed]:
        keys, notes = self._columns.keys, list[Message]()
        is_too_long = len(written) > len(keys) and not self._is_ragged and keys[-1] != "copy"
        if is_too_long and (self._options.strict or not self._columns.ends_in_place(written)):
            cause = Message(
                "{cells} cells under {headers} headers; is a separator unquoted?",
                cells=len(written),
                headers=len(keys),
            )
            yield BadRow(line, cause)
            return
        row = written if self._is_export else self._tidied(line, written, notes)
        names = [] if self._takes_aliases else people_in(self._name_in(row))
        if names and not self.parts_rows:
            yield BadRow(line, self._holds_several(row))
            return
        for name in names or [""]:
            self._people += 1
            number = self._people if self.parts_rows else line
            try:
                read = self._shared(number, row, name, notes) if name else None
                read = read or self._read(number, row, written, notes)
            except BadCopyError as error:
                read = BadRow(number, error.args[0])
            yield from (Notice(note, number) for note in notes)
            yield read
            notes = []

    def _holds_several(self, row: list[str]) -> Message:
        column = self._columns.explained[self._name_at]
        return Message(
            "“{cell}” may be several people. Give each a row, or add {several}; for one person’s "
            "names, add {aliases}.",
            cell=self._name_in(row),
            several=map_options({column.name: f"{column.field}:{SEVERAL}"}),
            aliases=map_options({column.name: f"{column.field}:{ALIASES}"}),
        )

    def _shared(self, number: int, row: list[str], name: str, notes: list[Message]) -> Keyed:
        """One of the people in a row."""
        row = [name if at == self._name_at else cell for at, cell in enumerate(row)]
        noted = [at for at, key in enumerate(self._columns.keys) if key not in SHARED]
        record = self._drafts.of(self._columns.filled(row), notes.append, noted)
        return self._columns.person_id(row) if self._columns.joining.by_name else "", Row(
            number, record
        )

    def _read(self, line: int, row: list[str], written: list[str], notes: list[Message]) -> Keyed:
        own = {key: row[at] for at, key in self._housekeeping.items() if at < len(row)}
        number = cells.plain_number(own["serial"]) if "serial" in own else ""
        serial = int(number) if number and re.fullmatch("[0-9]{1,16}", number) else None
        if self._options.update and number:
            if serial is None:
                return BadRow(line, Message("“{cell}” is not a serial.", cell=number[:40]))
            return Edit(line, serial, self._editing(row, notes), self._copy(row))
        record = self._record(row, notes)
        name = record.get("name", "")
        if self._tests_names and len(name) > _LONGEST_UNTESTED and cell_kinds.is_prose(name[:300]):
            return BadRow(line, Message("“{cell}” is a sentence, and no name.", cell=name[:40]))
        if isinstance(written, ObjectCells):
            _fill_in(record, written.parts)
        if self._options.keep_numbers:
            record |= housekeeping.read({k: v for k, v in own.items() if not cells.is_nothing(v)})
        if serial is not None:
            record["id"] = serial
        if own.get("credit"):
            record[CREDITS_KEY] = own["credit"]
        who = self._numbered(record) if self._options.keep_numbers else self._columns.person_id(row)
        if self._columns.has_continuations:
            is_more = self._columns.continues(row) and self._last_id
            who = self._last_id = self._last_id if is_more else who or f"#{line}"
        return who, Row(line, record)

    def _numbered(self, record: JsonObject) -> str:
        """Rows with one number are one person if they have one name, or each a typed name."""
        number = str(record.get("id") or record.get("record_number", ""))
        name = fold("".join(record.get(part, "") for part in ("name", "surname", "forename")))
        if name or number != self._last_person[0]:
            self._last_person = (number, "" if "name_type" in self._columns.keys else name)
        return "/".join(self._last_person) if number else ""

    def _tidied(self, line: int, row: list[str], notes: list[Message]) -> list[str]:
        row = self._dittos.filled_in(line, row, self._above)
        if not self._options.strict and (found := UNWRITABLE.search("".join(row))):
            point = format(ord(found[0]), "04X")
            notes.append(Message("A control character (U+{point}) was left out.", point=point))
            row = [UNWRITABLE.sub(_in_place_of, cell).strip() for cell in row]
        self._above = row
        return row

    def _record(self, row: list[str], notes: list[Message]) -> JsonObject:
        if (copy := self._copy(row)) is not None:
            return self._editing(row, notes)(copy)
        keys, filled = self._columns.keys, self._columns.filled(row)
        if self._is_export or self._options.keep_numbers:
            filled = {at: cell for at, cell in filled.items() if at not in self._housekeeping}
        elif self._housekeeping:
            filled = {
                at: cell for at, cell in filled.items() if keys[at] not in ("serial", "credit")
            }
        record = self._drafts.of(filled, notes.append)
        for at, cell in enumerate(row[len(keys) :], len(keys)):
            add(record, "notes", notes_of(letter(at), cell, self._options.public_notes))
        return record

    def _copy(self, row: list[str]) -> JsonObject | None:
        if not self._is_export:
            return None
        keys = self._columns.keys
        ours = ("copy", None if keys[-1] == "copy" else "copy")  # a long one runs on
        pieces = [cell for key, cell in zip_longest(keys, row) if cell and key in ours]
        return copy_in(pieces) if pieces else None

    def _editing(self, row: list[str], notes: list[Message]) -> Callable[[JsonObject], JsonObject]:
        """What makes the row's edits in the record that was exported."""
        readable: dict[str, str] = {}
        added = {}  # columns put in since the export
        keys = self._columns.keys
        for at, (key, cell) in enumerate(zip(keys, chain(row, [""] * len(keys)), strict=False)):
            if key in VIEWS and key not in readable:
                readable[key] = cell
            elif cell and key not in ("", *EXPORTED):
                added[at] = cell
        more = self._drafts.of(added, notes.append) if added else {}
        return lambda record: _fill_in(with_edits(record, readable), more)


def _is_a_subtitle(cell: str) -> bool:
    """Of a cell that stands alone in its row: 【唐代】, 宋代, 以上共三人, or the B of an index."""
    return dynasties.is_a_period(cell, CodeTables.defaults()) or bool(_SUBTITLE.fullmatch(cell))


def _fill_in(record: JsonObject, more: JsonObject) -> JsonObject:
    for key, value in more.items():
        if isinstance(value, list):
            add(record, key, value)
        else:
            record.setdefault(key, value)
    return record


def _in_place_of(control: re.Match[str]) -> str:
    """Some programs break a line with a vertical tab. Half of a pair was a character once."""
    return "\n" if control[0] in "\x0b\x0c" else "□" if "\ud800" <= control[0] <= "\udfff" else ""
