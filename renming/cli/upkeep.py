"""The commands of upkeep: `backup`, `restore`, `start-afresh`, `reindex` and `mark-changed`."""

from collections import Counter
from pathlib import Path

import click

from renming.cli.engine import console_progress
from renming.cli.opening import opened_backups, opened_catalogue
from renming.cli.output import explaining_failure, say


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Even if the file is a backup of far more people.")
def backup(file: Path, replace: bool) -> None:
    """Write everything to one file, while people go on working."""
    if file.exists() and not file.is_file():
        raise click.ClickException(f"{file} is not a regular file, so it cannot be read back.")
    with explaining_failure("write", file), opened_backups() as backups:
        counts = backups.take(file, console_progress(), replace=replace)
    say(f"Backed up to {file}: {_contents(counts)}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Replace a catalogue that is not empty.")
@click.option("--check", is_flag=True, help="Only say whether the file is whole.")
def restore(file: Path, replace: bool, check: bool) -> None:
    """Make an empty or lost catalogue what a backup holds."""
    from renming.service.upkeep.backup_file import check_backup

    with explaining_failure("restore", file), file.open("rb") as opened:
        counts = check_backup(opened).documents  # before the engine is started for nothing
        if check:
            say(f"{file} is whole: {_contents(counts)}.")
            return
        accounts: list[str] = []
        with opened_backups() as backups:
            replaced = backups.restore(
                opened, replace=replace, progress=console_progress(), report=accounts.append
            )
    say(f"Restored {_contents(counts)}.")
    for change in accounts:
        say(change)
    if replaced:
        say(f"What was there before is in {replaced}.")


@click.command("start-afresh")
def start_afresh() -> None:
    """Begin an empty catalogue in place of one that is lost."""
    with opened_backups() as backups, explaining_failure("write in", backups.folder):
        set_aside = backups.start_afresh(console_progress())
    say("The catalogue is new and empty.")
    for path in set_aside:
        say(f"A backup of the old one stays in {path}.")


@click.command()
def reindex() -> None:
    """Build the search index anew, while people go on working."""
    with opened_catalogue() as catalogue:
        counts = catalogue.store.reindex(console_progress())
    say(f"Reindexed {_contents(counts)}.")


@click.command("mark-changed")
def mark_changed() -> None:
    """Have harvesters and mirrors take every record again."""
    with opened_catalogue() as catalogue, console_progress()("Marking every record"):
        count = catalogue.feed.mark_everyone_changed()
    say(f"Marked {count:,} records as changed.")


def _contents(counts: Counter[str]) -> str:
    names = {"people": "records of people", "revisions": "earlier revisions"}
    return (
        ", ".join(f"{counts[key]:,} {name}" for key, name in names.items() if counts[key])
        or "no records"
    )
