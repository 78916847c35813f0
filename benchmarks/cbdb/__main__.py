"""Prints the figures for CBDB's release: `python -m benchmarks.cbdb DATA_FOLDER [PART...]`."""

import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import click

from benchmarks import heavy_work
from benchmarks.cbdb import measures
from benchmarks.cbdb.rig import CbdbRig
from benchmarks.workbench import print_table

PARTS: dict[str, Callable[[CbdbRig], measures.Figures]] = {
    "loading": measures.loading,
    "look-ups": measures.lookups,
    "pages": measures.pages,
    "real-names": measures.real_names,
    "counted-names": partial(measures.real_names, ties="counted"),
    "buddhist": measures.buddhist_paths,
}
_HEAVY = "heavy-work"  # it has a table of its own, and comes last since it enters people


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice([*PARTS, _HEAVY]))
@click.option("--share", type=click.FloatRange(0.01, 1), default=1.0, help="Of the people.")
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    help="Keep the files in this folder and their catalogues in the engine, and use them again.",
)
@click.option("--drop", is_flag=True, help="With --keep: drop the catalogues that this run uses.")
def cbdb(data: Path, parts: tuple[str, ...], share: float, keep: Path | None, drop: bool) -> None:
    """Measure on the stand-in of DATA, filled with generated rows. With no part named, run all."""
    with ExitStack() as stack:
        folder = keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.mkdir(parents=True, exist_ok=True)
        rig = CbdbRig(data, folder, share, keep is not None and not drop, stack)
        print_table(
            f"CBDB's stand-in, filled with generated rows to {share:.0%} of the release",
            ["measure", "figure", "against", "its figure", "ratio"],
            (row for part in PARTS if part in (parts or PARTS) for row in PARTS[part](rig)),
        )
        if _HEAVY in parts or not parts:
            print_table("Beside heavy work", heavy_work.HEADER, measures.beside_heavy_work(rig))


if __name__ == "__main__":
    cbdb()
