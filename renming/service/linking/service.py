"""Links a list to the catalogue, and writes it again with the matches."""

import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import IO

from renming.engine.progress import Progress, silent
from renming.indexer.identifiers import SCHEMES
from renming.message import Message
from renming.record import Record, Summary
from renming.service.batches import collected_rarely, in_lists
from renming.service.codes.tables import CodeTables
from renming.service.comparisons import Matches, Outcome
from renming.service.credits import Crediting, Credits
from renming.service.errors import UnreadableFileError
from renming.service.exchange.imports.intake import Intake
from renming.service.exchange.imports.report import Digest, Tally
from renming.service.exchange.rows import Column, Layout, ReadOptions
from renming.service.exchange.tables.headers import NAMING, qualifiers_in
from renming.service.exchange.tables.limits import TooLargeError
from renming.service.linking import pasting, writing
from renming.service.linking.choices import Choices as Choices
from renming.service.linking.names import with_facts_apart
from renming.service.linking.rows import LinkedRow as LinkedRow
from renming.service.linking.sheet import Sheet
from renming.service.linking.writing import Format as Format
from renming.service.matching.candidates import BATCH, ListRow
from renming.service.matching.lists import ListMatching
from renming.service.people import Records
from renming.service.records.person import summary
from renming.service.search.interpreter import Interpreter
from renming.service.spool import Spool
from renming.service.store import Store
from renming.service.store.codes import Codes


class LinkedList:
    """A list with its matches. Its rows wait on disk, and can be read any number of times."""

    def __init__(
        self,
        sheet: Sheet,
        matching: ListMatching,
        remarks: Digest,
        schemes: list[str],
        credits: Crediting | None = None,
    ) -> None:
        self._credits = credits
        self._sheet, self._matching, self.schemes = sheet, matching, schemes
        self.remarks = remarks
        self.layout: Layout | None = sheet.layout
        self.headers = sheet.headers + [""] * (sheet.width - len(sheet.headers))
        self.columns = sheet.columns
        self.unread = len(sheet.problems)
        self.share_held = matching.expected.held  # as estimated from the list itself

    def __len__(self) -> int:
        return len(self._sheet.lines)

    @property
    def name_column(self) -> Column | None:
        """The column whose names were linked. Of names in two parts, that of the surnames."""
        fields = [(qualifiers_in(each.field)[0], each) for each in self.columns]
        return next((each for naming in NAMING for field, each in fields if field == naming), None)

    def rows(self, choices: Choices | None = None) -> Iterator[LinkedRow]:
        """The rows in the list's order. All the rows about one person have the same matches."""
        sheet, chosen = self._sheet, choices or {}
        for line, cells in sheet.lines:
            person = sheet.joined_to.get(line, line)
            if person in self._matching:
                row = LinkedRow(line, cells, self._matching.matches(person))
                yield row.choosing(chosen[line]) if line in chosen else row
            elif not (cells or person in sheet.problems):
                yield LinkedRow(line, cells, Matches(), Message("This row is empty."))
            else:
                why = sheet.problems.get(person, Message("This row is not a person."))
                yield LinkedRow(line, cells, Matches(), why)

    def write(
        self,
        file: IO[bytes],
        format: Format,
        choices: Choices | None = None,
        translated: Callable[[str], str] = str,
        progress: Progress = silent,
        details: bool = False,
    ) -> Counter[Outcome]:
        """Returns how many rows had each outcome. `details` adds a match's dates, place and 字."""
        rows, described = self.rows(choices), attrgetter("person") if details else None
        if format == "xlsx":
            writing.check_lengths(line.cells for line in self._sheet.lines)
        with progress("Writing", len(self)) as advance, collected_rarely():
            return writing.write(
                file,
                format,
                self.headers,
                self.schemes,
                rows,
                translated,
                advance,
                described,
                self._credits,
            )


class Linking:
    def __init__(self, store: Store, codes: Codes, in_republic_years: bool = False) -> None:
        self._in_republic_years, self._crew = in_republic_years, store.crew
        self._people, self._codes, self._credits = store.people, codes, Credits(store)
        self._interpreter, self._records = Interpreter(store.people.index), Records(store)

    def people(self, ids: Iterable[int]) -> dict[int, Summary]:
        """The summary of whom each serial means now. Those who were deleted are left out."""
        found = self._records.survivors(ids).items()
        return {id: summary(each.id, each.record) for id, each in found if each.is_live}

    @contextmanager
    def link(
        self,
        file: io.BufferedReader,
        reading: ReadOptions | None = None,
        progress: Progress = silent,
        *,
        most_rows: int | None = None,
        lines_added: int = 0,
    ) -> Iterator[LinkedList]:
        """Reads whatever an import can. A list past `most_rows` is refused before it is weighed.

        `lines_added` were put above the list by the caller, and are not counted.
        """
        intake = Intake(self._codes, (), Tally(), add_codes=False, dry_run=True, strict=False)
        reading = (reading or ReadOptions()).with_calendar(self._in_republic_years)
        with ExitStack() as opened:
            sheet = opened.enter_context(closing(Sheet(intake, most_rows, lines_added)))
            with closing(self._crew()) as crew, collected_rarely():
                matching = ListMatching(self._people.index, intake.tables, crew)
                opened.callback(matching.close)
                self._weigh(sheet.people(file, reading), sheet, intake.tables, matching, progress)
            # So that the columns of known authorities do not depend on who happens to match.
            schemes = self._people.schemes_in_use(SCHEMES)
            schemes += sorted(matching.schemes.difference(schemes))
            yield LinkedList(sheet, matching, sheet.remarks, schemes, self._credits.recent())

    @contextmanager
    def link_pasted(
        self, text: str, mapping: Mapping[str, str] | None = None
    ) -> Iterator[LinkedList]:
        """Names a line each, or the rows of a table, up to `pasting.MOST_ROWS` of them.

        Text that has a `mapping` of headers to fields must be a table.
        """
        reading = replace(pasting.READING, mapping=mapping or {})
        link = partial(self.link, reading=reading, most_rows=pasting.MOST_ROWS)
        with ExitStack() as stack:
            try:
                linked = stack.enter_context(link(pasting.as_table(text)))
            except UnreadableFileError as error:
                if mapping or pasting.is_plainly_a_table(text) or isinstance(error, TooLargeError):
                    raise
                linked = stack.enter_context(link(pasting.as_names(text), lines_added=1))
            yield linked

    def _weigh(
        self,
        people: Iterable[tuple[int, Record]],
        sheet: Sheet,
        tables: CodeTables,
        matching: ListMatching,
        progress: Progress,
    ) -> None:
        """Other processes begin while the list is read, unless it may yet prove too long."""

        def with_facts(rows: Iterable[tuple[int, Record]]) -> Iterator[ListRow]:
            return with_facts_apart(rows, sheet.beside, self._interpreter, tables)

        left = 0
        with closing(Spool[list[tuple[int, Record]]]()) as later:
            with progress("Reading"):
                for batch in in_lists(people, BATCH):
                    if sheet.most_rows is None and matching.has_room():
                        matching.begin(list(with_facts(batch)))
                    else:
                        later.append(batch)
                        left += len(batch)
            with progress("Weighing the candidates", left) as advance:
                matching.weigh(with_facts(chain.from_iterable(later)), advance)
                matching.settle()
