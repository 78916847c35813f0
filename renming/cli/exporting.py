"""`renming export`"""

from pathlib import Path

import click

from renming.cli.opening import opened_catalogue
from renming.cli.output import output_file, people, say


@click.command()
@click.option("--format", "format_", type=click.Choice(["jsonl"]), default="jsonl")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write to this file instead of standard output.",
)
@click.option("--staff-fields", is_flag=True, help="Include the record number and the URI.")
def export(format_: str, output: Path | None, staff_fields: bool) -> None:
    """Write every record, in order of serial."""
    with output_file(output) as file, opened_catalogue() as catalogue:
        count = catalogue.exports.write(format_, file, staff_fields=staff_fields)
    say(f"Exported {people(count)}.")
