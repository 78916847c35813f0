"""Prints the scorecard: `python -m benchmarks.scorecard DATA_FOLDER [PART...]`."""

from pathlib import Path

import click

from benchmarks.scorecards.calendar import score_calendar
from benchmarks.scorecards.duplicates import score_duplicates
from benchmarks.scorecards.lookups import score_lookups
from benchmarks.scorecards.period_spellings import score_period_spellings
from benchmarks.scorecards.places import score_places
from benchmarks.workbench import CBDB, load_file, scratch_catalogue

AGAINST_CBDB = {"lookups": score_lookups, "duplicates": score_duplicates}
STANDING_ALONE = {
    "period-spellings": score_period_spellings,
    "calendar": score_calendar,
    "places": score_places,
}
PARTS = (*AGAINST_CBDB, *STANDING_ALONE)


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
def scorecard(data: Path, parts: tuple[str, ...]) -> None:
    """Score renming on the public data sets in DATA. With no part named, all are run."""
    parts = parts or PARTS
    if against_cbdb := [AGAINST_CBDB[part] for part in parts if part in AGAINST_CBDB]:
        with scratch_catalogue() as cbdb:
            load_file(cbdb, data / CBDB)
            for score in against_cbdb:
                score(cbdb, data)
    for part in parts:
        if part in STANDING_ALONE:
            STANDING_ALONE[part](data)


if __name__ == "__main__":
    scorecard()
