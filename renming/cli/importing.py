"""`renming import`, and `renming imports`, which lists and undoes imports"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from renming.cli.engine import console_progress
from renming.cli.opening import opened_catalogue
from renming.cli.output import people, printable, say
from renming.service.access import OPERATOR
from renming.service.errors import UnreadableFileError

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from renming.engine.progress import Advance
    from renming.service.exchange.imports.loading import Import, ImportOptions
    from renming.service.exchange.imports.service import Imports

_WORTH_A_PROGRESS_BAR = 200_000  # bytes


def _as_mapping(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if lacking := [pair for pair in pairs if "=" not in pair]:
        raise click.BadParameter(f"write it as HEADER=FIELD, not {lacking[0]}")
    return dict(pair.rpartition("=")[::2] for pair in pairs)


@click.command("import")
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--dry-run", is_flag=True, help="Check the files and save nothing.")
@click.option("--add-codes", is_flag=True, help="Add unknown dynasties and other codes.")
@click.option(
    "--on-duplicate",
    type=click.Choice(["report", "skip", "add"]),
    default="report",
    show_default=True,
    help="Hold likely duplicates back and list them, only count them, or add them unchecked.",
)
@click.option("--enrich", is_flag=True, help="Add a row's facts to the holder of its identifier.")
@click.option("--encoding", default="", help="Such as big5, where it cannot be told.")
@click.option("--sheet", default="", help="Which sheet of a workbook.")
@click.option(
    "--map",
    "mapping",
    multiple=True,
    metavar="HEADER=FIELD",
    callback=_as_mapping,
    help="What a column means; nothing after = leaves it out. Repeat for several.",
)
def import_(
    files: tuple[Path, ...], encoding: str, sheet: str, mapping: dict[str, str], **choices: Any
) -> None:
    """Load people from CSV, TSV, xlsx, JSON Lines or MARC 21 files, gzipped or not.

    A bad row is reported and the others load; the exit status is then 1.
    A likely duplicate is not a bad row.
    """
    from renming.service.exchange.imports.loading import ImportOptions
    from renming.service.exchange.rows import ReadOptions

    options = ImportOptions(**choices, reading=ReadOptions(encoding, sheet, mapping))
    with opened_catalogue() as catalogue:
        whole = [_load(path, catalogue.imports, options) for path in files]
    if not all(whole):
        raise SystemExit(1)


def _load(path: Path, imports: Imports, options: ImportOptions) -> bool:
    """Returns whether the file and all its rows could be read."""
    job = imports.start(OPERATOR, path.name, options)
    try:
        with _open_with_progress(path) as file, closing(imports.run(job, file)) as remarks:
            for remark in remarks:
                place = f"{path}, {job.unit} {remark.line}" if remark.line else path
                say(f"{place}: {remark.text}")
    except (UnreadableFileError, OSError) as error:
        say(f"{path}: {error}")
        return False
    finally:
        for line in _summary(job):
            click.echo(printable(f"{path}: {line}"))
    return not job.tally.refused


def _summary(job: Import) -> Iterator[str]:
    tally, options = job.tally, job.options
    added, enriched = ("would add", "would enrich") if options.dry_run else ("added", "enriched")
    yield f"{added} {people(tally.added)}; {tally.refused:,} refused."
    if tally.enriched:
        yield f"{enriched} {people(tally.enriched)}."
    if duplicates := tally.duplicates - tally.resumed:
        fate = "skipped" if options.on_duplicate == "skip" else "held back"
        yield f"likely duplicates {fate}: {duplicates:,}. See --on-duplicate and --enrich."
    yield from tally.details()
    if tally.unknown_codes:
        yield f"--add-codes would add the unknown codes of {people(tally.unknown_codes)}."
    if (tally.added or tally.enriched) and not options.dry_run:
        yield f"To undo this: renming imports undo {job.id}"
    for id in tally.finishes:
        yield f"This goes on from import {id}. To undo that part: renming imports undo {id}"


class _CountedFile(io.FileIO):
    def __init__(self, path: Path, advance: Advance) -> None:
        super().__init__(path)
        self._advance = advance

    def readinto(self, buffer: Buffer) -> int | None:
        count = super().readinto(buffer)
        self._advance(count or 0)
        return count


@contextmanager
def _open_with_progress(path: Path) -> Iterator[io.BufferedReader]:
    size = path.stat().st_size
    if size < _WORTH_A_PROGRESS_BAR:
        with path.open("rb") as file:
            yield file
        return
    with (
        console_progress()(f"Loading {path.name}", size) as advance,
        _CountedFile(path, advance) as counted,
    ):
        yield io.BufferedReader(counted)


@click.group()
def imports() -> None:
    """List and undo imports."""


@imports.command("list")
def list_() -> None:
    """List the latest imports: id, time, state, people added and enriched, and the file."""
    with opened_catalogue() as catalogue:
        entries = catalogue.imports.recent(OPERATOR, 1000)
    for each in entries:
        state = "checked" if each.dry_run else each.state
        cells = (
            each.id,
            each.at,
            state,
            each.tally.added,
            each.tally.enriched,
            printable(each.file),
        )
        click.echo("\t".join(map(str, cells)))


@imports.command()
@click.argument("id", type=int)
def undo(id: int) -> None:
    """Delete the people that an import added, and take back what it added to others."""
    with opened_catalogue() as catalogue:
        undone = catalogue.imports.undo(OPERATOR, id)
    click.echo(
        f"Deleted {people(undone.removed)}; took back what {people(undone.reverted)} gained."
    )
    if undone.kept:
        kept = ", ".join(map(str, undone.kept))
        click.echo(f"Kept, since they were edited, merged or linked to since: {kept}.")
    if undone.untraced:
        raise click.ClickException(undone.shortfall)
