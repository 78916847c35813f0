"""What every reader is told, and what it yields."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from renming.message import Message
from renming.record import Identifier, JsonObject
from renming.service.codes.tables import Code, CodeTables
from renming.service.records.credits import Credit

LARGEST_UNPACKED = 16 * 2**30
NO_EXPORT = Message(
    "Only a table with a “renming id” column, or JSON Lines, can update records. "
    "Export them, and edit that file."
)


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file. Whatever is left out is detected from the content."""

    encoding: str = ""
    sheet: str = ""
    mapping: Mapping[str, str] = field(default_factory=dict)  # header -> field, or "" for none
    largest_unpacked: int = LARGEST_UNPACKED  # bytes
    # As `mapping`, which comes first; but it may name headers that this file lacks.
    saved_mapping: Mapping[str, str] = field(default_factory=dict)
    public_notes: bool = False  # for the columns that have no field
    most_rows: int | None = None  # of a table, for a preview: joining rows reads them all first
    strict: bool = False  # refuse a row, rather than keep a part of it as a note
    update: bool = False  # a row with a serial is an edit of that person
    keep_numbers: bool = False  # and creators and dates, under the system's keys of a record
    is_text: bool = False  # as pasted text is: never a workbook or MARC, however it begins
    in_republic_years: bool = False  # 38.5.1 is 民國38年5月1日, whatever its column shows
    is_a_list: bool = False  # to be linked, so each row stands as it is written
    ties: bool = False  # the file has a row a tie

    def with_calendar(self, in_republic_years: bool) -> "ReadOptions":
        """These options, with the catalogue's setting for the Republic's years."""
        return replace(self, in_republic_years=self.in_republic_years or in_republic_years)


@dataclass(frozen=True)
class Column:
    """What a column was taken for, and why."""

    header: str
    name: str  # by which a mapping knows it
    field: str
    why: str
    samples: tuple[str, ...]
    is_guess: bool = False
    is_doubted: bool = False  # nothing is imported until it is mapped
    suggested: str = ""  # of a note: the field that its cells look like, but do not prove


@dataclass(frozen=True)
class Answer:
    """One way to settle a question, with what it adds to the mapping."""

    text: Message
    mapping: Mapping[str, str]


@dataclass(frozen=True)
class ImportQuestion:
    """What only a table's owner can say, and would change who its people are."""

    text: Message
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Gap:
    """A table or a column that a release lacks, and what it therefore cannot give whole."""

    name: str  # TABLE, or TABLE.column
    fields: frozenset[str] = frozenset()  # of the record
    series: frozenset[str] = frozenset()  # of ties

    def is_among(self, names: Collection[str]) -> bool:
        return self.name in names or self.name.partition(".")[0] in names


@dataclass(frozen=True)
class Layout:
    """How the file was understood. It comes before any row."""

    format: str
    unit: str = "line"  # what a row's number counts: line, row or record
    encoding: str = ""
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    columns: tuple[tuple[str, str], ...] = ()  # each header with its field, or "" if unused
    explained: tuple[Column, ...] = field(default=(), compare=False)
    # Nothing is imported until these are answered. An answer may bring up another.
    questions: tuple[ImportQuestion, ...] = field(default=(), compare=False)
    # If the file is a whole release of an authority, the scheme of its identifiers, such as cbdb.
    authority: str = ""
    # How many rows and ties will come, where the bytes that have been read say nothing of that.
    total: int | None = None
    release_date: str = ""  # as 2026-02-08, if it is known
    gaps: tuple[Gap, ...] = ()  # of a release
    # What the owner has said of the keys of links beside the people, by path: edges.type.
    link_mapping: Mapping[str, str] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Row:
    """One person's data, not yet validated. No two rows of a file have one number."""

    line: int
    data: Any
    rows: int = 1  # of the table, that were joined to make it
    other_lines: tuple[int, ...] = field(default=(), compare=False)  # of those rows
    ties: int = 0  # how many of the file's ties are theirs, if the reader knows in advance
    guessed: frozenset[str] = frozenset()  # the record's fields that came from a guessed column
    # How far into the file it is, from 0 to 1, if its reader has been through all the bytes.
    share: float | None = field(default=None, compare=False)


@dataclass(frozen=True)
class TieEnd:
    """How a file says who is at one end of a tie."""

    serial: int | None = None
    identifier: Identifier | None = None  # with an empty scheme, if a table does not say which
    name: str = ""
    more_identifiers: tuple[Identifier, ...] = ()
    is_outside: bool = False  # the file only points to them, so it is no fault if they are not held
    line: int | None = None  # of their row, if the same file has the people
    is_found: bool = False  # the serial is known to be a live person's

    @property
    def identifiers(self) -> tuple[Identifier, ...]:
        return (self.identifier, *self.more_identifiers) if self.identifier else ()


@dataclass(frozen=True)
class TieRow:
    """A tie between two people. A file's ties come after all of its people."""

    line: int
    person: TieEnd
    other: TieEnd
    facts: JsonObject  # those of a `TieFacts`, not yet validated
    key: str = ""  # by which an authority's later releases know the same tie
    is_assumed: bool = False  # only custom says that the relation is the other's
    # The two names of a sentence that gave the facts, which hold if they come in the ends' order.
    named: tuple[str, str] | None = None
    series: str = ""  # which of an authority's tables of ties it is from


@dataclass(frozen=True)
class DocumentLinks:
    """A table of ties between the file's people. It comes before them, and is read after them."""

    name: str
    people: int  # how many entries the file has for them
    read: Callable[[CodeTables], Iterator["Read"]]


@dataclass(frozen=True)
class OwnCodes:
    """Codes that the source defines, and that its later rows use. Missing ones are added."""

    table: str
    codes: tuple[Code, ...]


@dataclass(frozen=True)
class Edit:
    """A row of one of our exports, which may have been edited since."""

    line: int
    id: int
    applied_to: Callable[[dict[str, Any]], dict[str, Any]]  # takes the record that was exported
    copy: dict[str, Any] | None = None  # of that record
    revision: int | None = None  # of that record

    @property
    def is_bare(self) -> bool:
        """Whether it has neither a copy nor the revision of the record that was exported."""
        return self.copy is None and not self.revision


@dataclass(frozen=True)
class BadRow:
    """A row that could not be read, and why."""

    line: int
    cause: str


@dataclass(frozen=True)
class Skipped:
    """A valid entry that is not a person. These are counted by kind, and not listed."""

    kind: str


@dataclass(frozen=True)
class Notice:
    """Something about the file that its owner should know."""

    text: str
    line: int | None = None
    # Whether it is about how something would be stored, which matters only to an import.
    is_on_keeping: bool = field(default=False, compare=False)


Read = Layout | Credit | Row | TieRow | DocumentLinks | OwnCodes | Edit | BadRow | Skipped | Notice
