"""The columns of one table, and what has been found of each so far."""

from collections.abc import Sequence
from dataclasses import dataclass

from renming.message import Message
from renming.service.exchange.rows import Column, ImportQuestion
from renming.service.exchange.tables.cell_kinds import is_post
from renming.service.exchange.tables.column_letters import column_letters
from renming.service.exchange.tables.headers import NAMING
from renming.service.exchange.tables.judging.contents import Contents
from renming.service.exchange.tables.judging.header_words import HeaderWording, wording

_SAMPLES, _LONGEST_SAMPLE = 3, 40


@dataclass(eq=False)
class ColumnFinding:
    at: int
    header: str  # its letter, if it has none
    name: str  # by which a mapping knows it: its letter, if another column has the same header
    wording: HeaderWording
    contents: Contents
    field: str | None = None  # not yet found
    why: str = ""
    is_guess: bool = False
    is_mapped: bool = False
    is_named: bool = False  # its header names the field
    qualifiers: tuple[str, ...] = ()  # what follows the field in a mapping, as in name:joined
    suggested: str = ""  # a field that the cells look like, but do not prove
    question: ImportQuestion | None = None
    placeholders: frozenset[str] = frozenset()  # cells that only stand in for a value
    lacks_surnames: bool = False  # of a heading that is a forename, or a name in religion

    def take(self, field: str, why: Message, *, guess: bool = False) -> None:
        self.field, self.why, self.is_guess, self.suggested = field, why, guess, ""

    def release(self, why: str, *, suggested: str = "") -> None:
        """Takes its field away. It becomes a note, unless its cells show another."""
        self.field, self.why, self.is_guess, self.suggested = None, why, False, suggested

    def with_qualifier(self, qualifier: str) -> dict[str, str]:
        """The mapping that says one more thing of it."""
        return {self.name: ":".join((self.field or "", *self.qualifiers, qualifier))}

    def as_column(self) -> Column:
        samples = list(dict.fromkeys(self.contents.values))[:_SAMPLES]
        shown = [s if len(s) <= _LONGEST_SAMPLE else s[:_LONGEST_SAMPLE] + "…" for s in samples]
        return Column(
            self.header,
            self.name,
            ":".join((self.field or "", *self.qualifiers)),
            self.question.text if self.question else self.why,
            tuple(shown),
            self.is_guess,
            is_doubted=bool(self.question),
            suggested=self.suggested,
        )


class Findings(list[ColumnFinding]):
    @classmethod
    def of(cls, headers: Sequence[str], sample: Sequence[Sequence[str]]) -> "Findings":
        found = cls()
        for at, header in enumerate(headers):
            contents = Contents([row[at] if at < len(row) else "" for row in sample])
            name = header if header and headers.count(header) == 1 else letter(at)
            found.append(ColumnFinding(at, header or letter(at), name, wording(header), contents))
        return found

    def holding(self, *fields: str) -> list[ColumnFinding]:
        return [each for each in self if each.field in fields]

    def first(self, *fields: str) -> ColumnFinding | None:
        return next(iter(self.holding(*fields)), None)

    def after(self, column: ColumnFinding) -> str | None:
        """The field of the next column."""
        return self[column.at + 1].field if column.at + 1 < len(self) else None

    def unexplained(self) -> list[ColumnFinding]:
        """Those with cells, and no field yet."""
        return [each for each in self if each.field is None and each.contents.values]

    def open(self) -> list[ColumnFinding]:
        """Those that only their cells can explain."""
        return [each for each in self.unexplained() if each.wording.is_open]

    @property
    def heading(self) -> ColumnFinding | None:
        """The column of the people's names, or else of their surnames."""
        return next(filter(None, map(self.first, NAMING)), None)

    @property
    def post_in_header(self) -> str:
        """The office that stands over the names of those who held it, if one does."""
        heading = self.heading
        return heading.header if heading and is_post(heading.header) else ""

    def names(self) -> list[str]:
        """Each row's name, as it is written."""
        whole = self.first("name")
        parts = [whole] if whole else self.holding("surname", "forename")
        rows = zip(*(each.contents.cells for each in parts), strict=True)
        return ["".join(row)[:_LONGEST_SAMPLE] for row in rows]


def letter(at: int) -> str:
    return f"({column_letters(at + 1)})"
