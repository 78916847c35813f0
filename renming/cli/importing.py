"""`renming import`"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from renming.cli.engine import console_progress
from renming.cli.opening import opened_catalogue
from renming.cli.output import people, printable, say
from renming.service.errors import UnreadableFileError

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from renming.engine.progress import Advance
    from renming.service.exchange.importing import Import, Tally

_WORTH_A_PROGRESS_BAR = 200_000  # bytes


@click.command("import")
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--dry-run", is_flag=True, help="Check the files and save nothing.")
@click.option("--add-codes", is_flag=True, help="Add unknown dynasties and other codes.")
def import_(files: tuple[Path, ...], dry_run: bool, add_codes: bool) -> None:
    """Load people from JSON Lines or CSV files, gzipped or not.

    A bad row is reported and the others load; the exit status is then 1.
    """
    from renming.service.exchange.importing import ImportOptions

    options = ImportOptions(dry_run=dry_run, add_codes=add_codes)
    with opened_catalogue() as catalogue:
        whole = [_load(path, catalogue.start_import("import", options), dry_run) for path in files]
    if not all(whole):
        raise SystemExit(1)


def _load(path: Path, job: Import, dry_run: bool) -> bool:
    """Returns whether every row was taken."""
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
        for line in _summary(job.tally, dry_run):
            click.echo(printable(f"{path}: {line}"))
    return not job.tally.refused


def _summary(tally: Tally, dry_run: bool) -> Iterator[str]:
    added = "would add" if dry_run else "added"
    yield f"{added} {people(tally.added)}; {tally.refused:,} refused."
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
