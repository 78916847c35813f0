"""`renming import`"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from renming.cli.engine import console_progress
from renming.cli.opening import opened_catalogue
from renming.cli.output import people, printable, say
from renming.service.access import OPERATOR
from renming.service.errors import UnreadableFileError

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from renming.engine.progress import Advance
    from renming.service.exchange.importing import Import, ImportOptions
    from renming.service.exchange.report import Tally

_WORTH_A_PROGRESS_BAR = 200_000  # bytes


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
def import_(
    files: tuple[Path, ...],
    dry_run: bool,
    add_codes: bool,
    on_duplicate: Literal["report", "skip", "add"],
) -> None:
    """Load people from JSON Lines or CSV files, gzipped or not.

    A bad row is reported and the others load; the exit status is then 1.
    A likely duplicate is not a bad row.
    """
    from renming.service.exchange.importing import ImportOptions

    options = ImportOptions(dry_run=dry_run, add_codes=add_codes, on_duplicate=on_duplicate)
    with opened_catalogue() as catalogue:
        whole = [
            _load(path, catalogue.start_import(OPERATOR.login, options), options) for path in files
        ]
    if not all(whole):
        raise SystemExit(1)


def _load(path: Path, job: Import, options: ImportOptions) -> bool:
    """Returns whether the file and all its rows could be read."""
    try:
        with _watched(path) as file:
            for remark in job.run(file):
                say(
                    f"{path}, line {remark.line}: {remark.text}"
                    if remark.line
                    else f"{path}: {remark.text}"
                )
    except (UnreadableFileError, OSError) as error:
        say(f"{path}: {error}")
        return False
    finally:
        for line in _summary(job.tally, options):
            click.echo(printable(f"{path}: {line}"))
    return not job.tally.refused


def _summary(tally: Tally, options: ImportOptions) -> Iterator[str]:
    added = "would add" if options.dry_run else "added"
    yield f"{added} {people(tally.added)}; {tally.refused:,} refused."
    if tally.duplicates:
        fate = "held back" if options.on_duplicate == "report" else "skipped"
        yield f"likely duplicates {fate}: {tally.duplicates:,}. --on-duplicate add takes all."
    for field, count in tally.filled_in.items():
        yield f"{field} was empty for {people(count)} and is [不詳]."
    if tally.new_codes:
        yield f"{added} codes: {', '.join(f'{table} {value}' for table, value in tally.new_codes)}."
    if tally.unknown_codes:
        yield f"--add-codes would add the unknown codes of {people(tally.unknown_codes)}."


class _CountedFile(io.FileIO):
    def __init__(self, path: Path, advance: Advance) -> None:
        super().__init__(path)
        self._advance = advance

    def readinto(self, buffer: Buffer) -> int | None:
        count = super().readinto(buffer)
        self._advance(count or 0)
        return count


@contextmanager
def _watched(path: Path) -> Iterator[io.BufferedReader]:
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
