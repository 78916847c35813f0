"""Loads a file of people, a batch at a time. A bad row costs only itself.

A reader knows a format and nothing of the catalogue: all that it gives is the `Read`s of `rows.py`.
"""

import io
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import cache
from itertools import chain

from renming.config.settings import Settings
from renming.engine.progress import Progress, silent
from renming.record import Record
from renming.service.batches import BATCH_BYTES, collected_rarely
from renming.service.duplicates.service import Duplicates
from renming.service.errors import UnreadableFileError
from renming.service.exchange.imports.intake import Intake, Taken
from renming.service.exchange.imports.merge_mode import MergeMode
from renming.service.exchange.imports.modes import Mode, NumberedMode, OrdinaryMode
from renming.service.exchange.imports.numbering import Numbering
from renming.service.exchange.imports.options import ImportOptions as ImportOptions
from renming.service.exchange.imports.options import Provenance
from renming.service.exchange.imports.placing import Placing
from renming.service.exchange.imports.releases.mode import ReleaseMode, check_options
from renming.service.exchange.imports.releases.succession import Succession
from renming.service.exchange.imports.report import Remark, Tally
from renming.service.exchange.imports.row_ends import RowEnds
from renming.service.exchange.imports.tie_tables import OpenDirection, TieTable
from renming.service.exchange.imports.ties import TieLoading
from renming.service.exchange.imports.updating import Updating
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import DocumentLinks, Edit, Layout, Read, Row, TieRow
from renming.service.records.credits import Credit
from renming.service.store import Store
from renming.service.store.codes import Codes

BATCH = 1000
SHOWN = 3


@dataclass
class _RowBatch:
    rows: list[Taken] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    ties: list[TieRow] = field(default_factory=list)
    size: int = 0  # in bytes, roughly

    @property
    def is_full(self) -> bool:
        return (
            len(self.rows) + len(self.edits) + len(self.ties) == BATCH or self.size >= BATCH_BYTES
        )


class Import:
    """One file's import. `tally` is true at every moment, also after a failure."""

    def __init__(
        self,
        settings: Settings,
        store: Store,
        codes: Codes,
        duplicates: Duplicates,
        by: str,
        options: ImportOptions,
        id: int,
        file: str = "",
        numbering: Numbering | None = None,
    ) -> None:
        self.id, self.options, self.tally, self.unit = id, options, Tally(), "line"
        self.progress: Progress = silent  # shows the passes of a mode that `reads_all_first`
        self.credit: Credit | None = None  # known once the first row has been read
        # What a dry run shows.
        self.layout: Layout | None = None
        self.first_people: list[tuple[int, Record]] = []
        self._store, self._duplicates, self._numbering = store, duplicates, numbering
        self._provenance = Provenance(id, by, file)
        self._reading = options.reading.with_calendar(settings.republic_years)
        self._intake = Intake(
            codes,
            settings.required_fields,
            self.tally,
            add_codes=options.add_codes,
            dry_run=options.dry_run,
            strict=options.reading.strict,
            numbering=numbering,
        )
        self.tally.is_of_ties = self._reading.ties
        self.tie_table = (
            TieTable(store, self._intake.tables, self.tally) if self._reading.ties else None
        )
        self._tie_tables = [self.tie_table] if self.tie_table else []
        self._links: list[DocumentLinks] = []
        self._row_ends = RowEnds(store, id, dry_run=options.dry_run)
        self._updating = Updating(store, self._intake, self.tally)
        self._succession: Succession | None = None  # if the file is a release
        self._share_of_passes = 0.0
        self._rows_read = 0  # and ties
        self._share_of_rows: float | None = None
        self._placing: Placing | None = None

    def run(
        self,
        file: io.BufferedReader,
        after_batch: Callable[[], None] = lambda: None,
        unfinished: Collection[int] = (),
        sifting: Callable[[Iterable[Read]], Iterable[Read]] = iter,
    ) -> Generator[Remark, None, None]:
        """Loads the file, and yields the lines of its report.

        `unfinished` are the imports that were cut off, whose rows may come again. Only what
        `sifting` lets through is loaded.
        """
        read = self.tie_table.read if self.tie_table else read_people
        reads = iter(sifting(read(file, self._reading)))
        first_tie: list[TieRow] = []

        def before_ties() -> Iterator[Read]:
            for read in reads:
                if isinstance(read, TieRow):
                    first_tie.append(read)
                    return
                yield read

        yield from self._load_people(before_ties(), after_batch, unfinished)
        if first_tie:
            yield from self._load_ties(chain(first_tie, reads), after_batch, unfinished)
        elif self._links:
            yield from self._load_ties(self._read_links(), after_batch, unfinished)

    def _read_links(self) -> Iterator[Read]:
        for links in self._links:
            self.tie_table = TieTable(self._store, self._intake.tables, self.tally)
            self._tie_tables.append(self.tie_table)
            yield from self.tie_table.read_beside(links, self._row_ends)
        yield from self._row_ends.summary()

    def _load_people(
        self, reads: Iterable[Read], after_batch: Callable[[], None], unfinished: Collection[int]
    ) -> Iterator[Remark]:
        self._placing = placing = Placing(
            self._store,
            self._duplicates,
            self._intake,
            self.tally,
            self.options,
            self._provenance,
            unfinished,
        )
        placing.watch(self._row_ends.place)
        with closing(placing), ExitStack() as opened, collected_rarely():

            @cache
            def mode() -> Mode:
                """Chosen at the first batch, when the reader has said what the file is."""
                return opened.enter_context(closing(self._mode(placing, after_batch)))

            try:
                for each in self._in_batches(reads):
                    if isinstance(each, Remark):
                        yield each
                    else:
                        yield from self._update(each.edits)
                        yield from mode().take(each.rows)
                        after_batch()
            except UnreadableFileError:
                yield from placing.finish(after_batch)  # whoever has been saved gets their links
                raise
            yield from mode().finish()
            yield from placing.finish(after_batch)
            self.tally.finishes = placing.resumption.covered()

    def _load_ties(
        self, reads: Iterable[Read], after_batch: Callable[[], None], unfinished: Collection[int]
    ) -> Iterator[Remark]:
        succession, dry_run = self._succession, self.options.dry_run
        ties = TieLoading(self._store, self.tally, self._provenance, succession, dry_run=dry_run)
        with collected_rarely():
            for each in self._in_batches(reads):
                if isinstance(each, Remark):
                    yield each
                elif each.ties:
                    yield from ties.take(each.ties, self._intake.tables)
                    after_batch()
            yield from ties.finish(unfinished)

    @property
    def open_direction(self) -> OpenDirection | None:
        """The first column of roles, in a table of ties or in links, that may run either way."""
        return next(filter(None, (each.open_direction for each in self._tie_tables)), None)

    @property
    def reads_all_first(self) -> bool:
        """Whether nothing is loaded until the whole file has been read."""
        return self.options.on_duplicate == "merge" or self._numbering is not None

    def share_done(self, share_read: float) -> float:
        """How far the import has come, from 0 to 1, when so much of its file has been read."""
        if self.layout and self.layout.total:
            return self._rows_read / self.layout.total
        share = share_read if self._share_of_rows is None else self._share_of_rows
        share = self._share_of_passes if self.reads_all_first else share
        return share * self._placing.share_with_links(self._rows_read) if self._placing else share

    def _mode(self, placing: Placing, after_batch: Callable[[], None]) -> Mode:
        def advanced(share: float) -> None:
            self._share_of_passes = share
            after_batch()

        placing.unit = self.unit
        if self._succession:
            return ReleaseMode(placing, self._succession)
        if self._numbering:
            return NumberedMode(placing, self.progress, advanced, self._numbering)
        if self.options.on_duplicate == "merge":
            return MergeMode(placing, self.progress, advanced)
        return OrdinaryMode(placing)

    def _in_batches(self, reads: Iterable[Read]) -> Iterator[Remark | _RowBatch]:
        """Each remark at once, and each batch when it is full or the file ends or breaks off."""
        batch = _RowBatch()
        try:
            for read in reads:
                yield from self._take(read, batch)
                if batch.is_full:
                    yield batch
                    batch = _RowBatch()
        except UnreadableFileError:
            yield batch
            raise
        yield batch

    def _take(self, read: Read, batch: _RowBatch) -> Iterator[Remark]:
        self._rows_read += isinstance(read, Row | TieRow)
        if isinstance(read, DocumentLinks):
            self._links.append(read)
        for each in self._intake.sifted(read):
            match each:
                case Taken():
                    batch.rows.append(each)
                    batch.size += each.size
                    self._share_of_rows = each.row.share
                    if self._links:
                        self._row_ends.meet(each)
                    if len(self.first_people) < SHOWN:
                        self.first_people.append((each.row.line, each.record))
                case Edit():
                    batch.edits.append(each)
                    batch.size += len(repr(each.copy))
                case TieRow():
                    batch.ties.append(each)
                    batch.size += len(repr(each.facts))
                case Layout():
                    self.unit, self.layout = each.unit, each
                    if each.authority:
                        yield from self._begin_release(each)
                case Remark():
                    yield each

    def _begin_release(self, layout: Layout) -> Iterator[Remark]:
        yield from check_options(self.options)
        succession = Succession(self._store, layout)
        succession.check_date()
        self._succession, self.tally.authority = succession, layout.authority
        self.tally.release_date = layout.release_date
        self.tally.lacks = [gap.name for gap in layout.gaps]
        yield from succession.remarks()

    def _update(self, edits: list[Edit]) -> list[Remark]:
        if not edits:
            return []
        by = self._provenance.by
        return self._updating.update(edits, by, self.id, dry_run=self.options.dry_run)
