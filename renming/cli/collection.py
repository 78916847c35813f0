"""`renming collection`"""

from pathlib import Path

import click

from renming.cli.engine import console_progress
from renming.cli.opening import opened_catalogue
from renming.cli.output import output_file, printable, say
from renming.service.access import OPERATOR


@click.group()
def collection() -> None:
    """Load, undo, list and dump collections of items."""


@collection.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.option("--key", required=True, help="The collection's type key, such as 1001.")
@click.option("--name", default="", help="Its name; needed for a new collection.")
@click.option(
    "--type", "type_", default="", help="document, map, image, artefact, or one of yours."
)
@click.option("--encoding", default="", help="Such as big5, where it cannot be told.")
@click.option("--sheet", default="", help="Which sheet of each workbook.")
def load(folder: Path, key: str, name: str, type_: str, encoding: str, sheet: str) -> None:
    """Load a folder of CSV, xlsx or JSON Lines files, or one file: all of it, or nothing."""
    from renming.service.exchange.rows import ReadOptions
    from renming.service.records.item import Collection

    with opened_catalogue() as catalogue, console_progress()(f"Loading {printable(str(folder))}"):
        loaded = catalogue.collections.load(
            OPERATOR,
            folder,
            Collection(key, name, type_, []),
            lambda remark: say(f"{remark.place}: {remark.text}"),
            ReadOptions(encoding, sheet),
        )
    click.echo(f"Items loaded: {loaded.items:,}.")
    click.echo(f"Names linked: {loaded.linked:,}; waiting for a cataloger: {loaded.waiting:,}.")


@collection.command()
@click.argument("key")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write to this file instead of standard output.",
)
def dump(key: str, output: Path | None) -> None:
    """Write a collection as JSON Lines that load again."""
    with output_file(output) as file, opened_catalogue() as catalogue:
        dumped = catalogue.collections.dump(OPERATOR, key, file)
    say(f"Dumped {dumped.name}, of type {dumped.type}.")


@collection.command()
@click.argument("key")
def undo(key: str) -> None:
    """Take back a collection's latest batch. Its items can be brought back one by one."""
    with opened_catalogue() as catalogue:
        taken_back = catalogue.collections.undo(OPERATOR, key)
    click.echo(f"Items removed: {taken_back.removed:,}.")
    if taken_back.kept:
        kept = ", ".join(map(str, taken_back.kept))
        click.echo(f"Kept, since they have been corrected since: {kept}.")


@collection.command("list")
def list_() -> None:
    """List the collections: key, type and name."""
    with opened_catalogue() as catalogue:
        for each in catalogue.store.items.collections().values():
            click.echo(f"{each.key}\t{each.type}\t{each.name}")
