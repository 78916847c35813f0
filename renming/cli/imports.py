"""`renming imports`"""

import click

from renming.cli.opening import opened_catalogue
from renming.cli.output import people, printable
from renming.service.access import OPERATOR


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
