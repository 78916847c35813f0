"""`renming import`, and `renming imports`, which lists, credits and undoes imports"""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import click

from renming.cli.asking import refusal, with_answers
from renming.cli.crediting import credit_options, given_credit
from renming.cli.engine import console_progress
from renming.cli.import_preview import show_reading
from renming.cli.opening import opened_catalogue
from renming.cli.output import people, printable, say, ties
from renming.cli.reading import read_options, reading_options, tell
from renming.service.access import OPERATOR
from renming.service.errors import UnreadableFileError

if TYPE_CHECKING:
    from renming.engine.progress import Advance
    from renming.service.exchange.imports.loading import Import
    from renming.service.exchange.imports.options import ImportOptions
    from renming.service.exchange.imports.report import Remark
    from renming.service.exchange.imports.service import Imports

_WORTH_A_PROGRESS_BAR = 200_000  # bytes
_MANY_ROWS, _STEPS = 2000, 1000
_ABOUT_READING = (
    "encoding",
    "sheet",
    "mapping",
    "public_notes",
    "strict",
    "update",
    "keep_numbers",
)
OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)
file_arguments = click.argument(
    "files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)


@click.command("import")
@file_arguments
@click.option("--dry-run", is_flag=True, help="Show how the files are read, and save nothing.")
@click.option("--add-codes", is_flag=True, help="Add unknown dynasties and other codes.")
@click.option(
    "--on-duplicate",
    type=click.Choice(["report", "skip", "add", "merge"]),
    default="report",
    show_default=True,
    help="Hold likely duplicates back and list them, only count them, add them unchecked, "
    "or join each to the person it matches and leave doubtful rows for a cataloger.",
)
@click.option("--enrich", is_flag=True, help="Add a row's facts to the holder of its identifier.")
@click.option(
    "--update",
    is_flag=True,
    help="Carry the edits in an export back to its records. --dry-run shows what differs.",
)
@click.option(
    "--keep-numbers",
    is_flag=True,
    help="Keep the file's serials, record numbers, creators and dates.",
)
@reading_options
@click.option("--save-mapping", type=OUTPUT, help="Save each column’s field, to edit or use again.")
@click.option("--public-notes", is_flag=True, help="Show the columns that have no field to all.")
@click.option("--strict", is_flag=True, help="Refuse a row with an unknown code or JSON key.")
@credit_options
@click.option("--report", type=OUTPUT, help="Write every remark to this CSV file.")
def import_(
    files: tuple[Path, ...],
    saved: IO[bytes] | None,
    save_mapping: Path | None,
    report: Path | None,
    **choices: Any,
) -> None:
    """Load people from tables (CSV, TSV, xlsx, xls, ods), JSON, MARC 21 or CBDB's release.

    TEI's lists of people and Wikidata's entity JSON are read too. A file may be gzipped.
    A bad row is reported and the others load; the exit status is then 1.
    A likely duplicate is not a bad row.
    """
    from renming.service.exchange.imports.loading import ImportOptions

    said = {name: choices.pop(name) for name in _ABOUT_READING}
    credit = given_credit(choices)
    options = ImportOptions(**choices, reading=read_options(saved, **said), credit=credit)
    load_files(files, options, save_mapping, report)


def load_files(
    files: tuple[Path, ...],
    options: ImportOptions,
    save_mapping: Path | None,
    report: Path | None,
) -> None:
    """Imports each file, and says what came of it. Exits with 1 unless every row could be read.

    Every question is asked before anything is written, so breaking off at one changes nothing.
    """
    from renming.service.exchange.tables import mappings

    for output in filter(None, (save_mapping, report)):
        if files[1:] or (output.exists() and output.samefile(files[0])):
            raise click.UsageError(f"{output} can be written for one file, and must not be it.")
    is_whole = True
    with opened_catalogue() as catalogue:
        imports = catalogue.imports
        readings = [
            with_answers(path, options.reading, partial(imports.question, OPERATOR, path))
            for path in files
        ]
        with _report_file(report) as written:
            for at, (path, reading) in enumerate(zip(files, readings, strict=True)):
                job = imports.start(OPERATOR, path.name, replace(options, reading=reading))
                try:
                    is_whole &= _load(path, imports, job, written)
                except (KeyboardInterrupt, SystemExit):  # Ctrl-C, or SIGTERM
                    _tell_of_stop(path, files[at + 1 :], options)
                    raise
                if save_mapping and job.layout:
                    save_mapping.write_bytes(mappings.written(job.layout))
        if not options.dry_run and catalogue.store.items.collections():
            catalogue.item_catch_up.run()
    if not is_whole:
        raise SystemExit(1)


def _tell_of_stop(path: Path, later: Sequence[Path], options: ImportOptions) -> None:
    """The summary alone would read as that of a whole file."""
    advice = "" if options.dry_run else " Import it again to go on from there."
    say(f"{path}: stopped before its end.{advice}")
    for each in later:
        say(f"{each}: not begun.")


@contextmanager
def _report_file(path: Path | None) -> Iterator[Callable[[Remark], None]]:
    from renming.service.exchange.imports.report import ReportFile

    if path is None:
        yield lambda remark: None
        return
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        yield ReportFile(file).add


def _load(path: Path, imports: Imports, job: Import, report: Callable[[Remark], None]) -> bool:
    """Returns whether the file and all its rows could be read."""
    from renming.service.exchange.imports.report import Digest

    digest, failure = Digest(), None
    job.progress = console_progress()
    try:
        with path.open("rb") as file, ExitStack() as stack:
            bar = _ProgressBar(path, file, job, stack)
            remarks = stack.enter_context(closing(imports.run(job, file, bar.share_read)))
            for remark in remarks:
                report(remark)
                if _is_summed_up(remark):
                    digest.add(remark)
                else:
                    tell(path, job.unit, remark)
    except (UnreadableFileError, OSError) as error:
        failure = error
    finally:
        if job.options.dry_run and not job.options.reading.update:
            show_reading(job)
        for alike in digest:
            tell(path, job.unit, alike.first, alike.more)
        for line in refusal(path, failure) if failure else ():
            say(line)
        tally = job.tally
        if not failure or job.first_people or tally.refused or tally.updated or tally.ties_added:
            for line in _summary_of_ties(job) if tally.is_of_ties else _summary(job):
                click.echo(printable(f"{path}: {line}"))
    return not (failure or job.tally.refused)


def _summary_of_ties(job: Import) -> Iterator[str]:
    from renming.service.exchange.tables.mappings import map_option

    tally, added = job.tally, "would add" if job.options.dry_run else "added"
    yield (
        f"{added} {ties(tally.ties_added)}; {tally.ties_known:,} held already; "
        f"{tally.refused:,} refused."
    )
    yield from tally.details()
    if job.credit:
        yield f"Credit: {job.credit.as_text()}"
    if is_saved := tally.ties_added and not job.options.dry_run:
        yield f"To undo this: renming imports undo {job.id}"
    if doubt := job.open_direction:
        undo = "undo and " if is_saved else ""
        yield f"Read as: {doubt.tie.sentence}"
        yield f"If that is backwards, {undo}add {map_option(doubt.column, 'inverse')}"


def _is_summed_up(remark: Remark) -> bool:
    """Every clash is shown, since no later import lists it again."""
    if remark.is_left_by_a_release:
        return remark.kind != "clash"
    return bool(remark.line) and not remark.is_particular


def _summary(job: Import) -> Iterator[str]:
    tally, options = job.tally, job.options
    added, enriched = ("would add", "would enrich") if options.dry_run else ("added", "enriched")
    if options.reading.update:
        updated = "would update" if options.dry_run else "updated"
        yield f"{updated} {people(tally.updated)}; {tally.unchanged:,} unchanged."
    if tally.outdated:
        yield f"left, since they were changed after the export: {tally.outdated:,}."
    yield f"{added} {people(tally.added)}; {tally.refused:,} refused."
    where = "" if options.dry_run else f" They are on the site, at /imports/{job.id}."
    if tally.authority:
        yield from _summary_of_release(job)
    if tally.enriched:
        yield f"{enriched} {people(tally.enriched)}."
    if tally.waiting:
        yield f"doubtful rows left for a cataloger: {tally.waiting:,}.{where}"
    duplicates = tally.duplicates - (0 if tally.authority else tally.resumed)
    if nothing_new := duplicates if options.on_duplicate == "merge" else tally.nothing_new:
        yield f"rows that said nothing new: {nothing_new:,}."
    if duplicates := duplicates - nothing_new:
        fate, where = ("skipped", "") if options.on_duplicate == "skip" else ("held back", where)
        see = "See --on-duplicate, --enrich and --update."
        yield f"likely duplicates {fate}: {duplicates:,}.{where} {see}"
    yield from tally.details()
    if job.credit:
        yield f"Credit: {job.credit.as_text()}"
    if tally.unknown_codes:
        yield f"--add-codes would add the unknown codes of {people(tally.unknown_codes)}."
    if (tally.added or tally.enriched or tally.updated or tally.waiting) and not options.dry_run:
        yield f"To undo this: renming imports undo {job.id}"
    for id in tally.finishes:
        yield f"This goes on from import {id}. To undo that part: renming imports undo {id}"


def _summary_of_release(job: Import) -> Iterator[str]:
    tally, brought = job.tally, "would bring" if job.options.dry_run else "brought"
    if tally.updated or tally.unchanged:
        yield f"{brought} {people(tally.updated)} up to date; {tally.unchanged:,} unchanged."
    if tally.clashing:
        yield f"clashes, in which the record stands against the release: {people(tally.clashing)}."
    if tally.doubled or tally.absent:
        yield "--report FILE lists everyone who is doubled or absent, also with --dry-run."


class _ProgressBar:
    """Shows how far an import has come. A short one is over before that could be read."""

    def __init__(self, path: Path, file: io.BufferedReader, job: Import, stack: ExitStack) -> None:
        self._file, self._job, self._size = file, job, path.stat().st_size
        self._title, self._stack = f"Loading {path.name}", stack
        is_long = self._size >= _WORTH_A_PROGRESS_BAR and not job.reads_all_first
        self._advance = self._open() if is_long else None
        self._shown = 0

    def share_read(self) -> float:
        """The share of the file's bytes that have been read. It also moves the bar."""
        file, job = self._file, self._job
        has_place = self._size and not file.closed and file.seekable()
        share = file.tell() / self._size if has_place else 0.0
        # A pipe has no size, but its reader may have counted the rows.
        rows = job.layout and job.layout.total
        if not self._advance and (rows or 0) >= _MANY_ROWS:
            self._advance = self._open()
        if self._advance and (steps := int(_STEPS * job.share_done(share))) > self._shown:
            self._advance(steps - self._shown)
            self._shown = steps
        return share

    def _open(self) -> Advance:
        return self._stack.enter_context(self._job.progress(self._title, _STEPS))


@click.group()
def imports() -> None:
    """List, credit and undo imports."""


@imports.command("list")
def list_() -> None:
    """List the latest imports: id, time, state, people or ties added, people changed, file."""
    with opened_catalogue() as catalogue:
        entries = catalogue.imports.recent(OPERATOR, 1000)
    for each in entries:
        state = "checked" if each.dry_run else "half-undone" if each.is_half_undone else each.state
        cells = (
            each.id,
            each.at,
            state,
            each.tally.ties_added if each.tally.is_of_ties else each.tally.added,
            each.tally.enriched + each.tally.updated,
            printable(each.file),
        )
        click.echo("\t".join(map(str, cells)))


@imports.command("credit")
@click.argument("id", type=int)
@credit_options
@click.option("--remove", is_flag=True, help="Take the credit away.")
def credit_(id: int, remove: bool, **choices: Any) -> None:
    """Show an import's credit, or put another in its place."""
    credit = given_credit(choices)
    if credit and remove:
        raise click.UsageError("Give a credit or --remove, not both.")
    with opened_catalogue() as catalogue:
        if credit or remove:
            catalogue.imports.set_credit(OPERATOR, id, credit)
        stored = catalogue.imports.credit(OPERATOR, id)
    click.echo(printable(stored.as_text()) if stored else f"Import {id} has no credit.")


@imports.command()
@click.argument("id", type=int)
def undo(id: int) -> None:
    """Delete the people that an import added, and take back what it changed in others."""
    with opened_catalogue() as catalogue:
        undone = catalogue.imports.undo(OPERATOR, id)
    click.echo(
        f"Deleted {people(undone.removed)}; took back what {people(undone.reverted)} gained."
    )
    for detail in undone.details():
        click.echo(detail)
    if undone.kept:
        kept = ", ".join(map(str, undone.kept))
        click.echo(f"Kept, since they were edited, merged or linked to since: {kept}.")
    if undone.untraced:
        raise click.ClickException(undone.shortfall)
