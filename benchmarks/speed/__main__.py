"""`python -m benchmarks.speed DATA_FOLDER`"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.speed.corpus import made_up_people, write_csv
from benchmarks.speed.loading import bulk_rate, import_rate
from benchmarks.speed.measuring import measure
from benchmarks.speed.report import print_report
from benchmarks.speed.servers import milliseconds
from benchmarks.workbench import CBDB, read_csv, scratch_catalogue


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--people", default=1_000_000, show_default=True, help="The larger size; 0 for none.")
@click.option("--crowd-seconds", default=60, show_default=True)
@click.option("--datasette", default="datasette", help="The peer's program.")
def speed(data: Path, people: int, crowd_seconds: int, datasette: str) -> None:
    """Measure at two sizes. It restarts the private node, so give it a RENMING_HOME of its own."""
    if not shutil.which(datasette):
        raise click.UsageError(
            "Install datasette and datasette-reconcile, or name it: --datasette."
        )
    everyone = read_csv(data / CBDB)
    with scratch_catalogue() as checked:  # first, so that the JVM is warm for the other two
        rates = {"import with the duplicate check": import_rate(checked, data / CBDB, "skip")}
    with scratch_catalogue() as catalogue, tempfile.TemporaryDirectory() as folder:
        rates["import"] = import_rate(catalogue, data / CBDB, "add")
        rates["bulk loading"] = bulk_rate(catalogue)
        sizes = [measure(catalogue, everyone, data, datasette, crowd_seconds)]
        if more := list(made_up_people(data, people - len(everyone))):
            write_csv(more, path := Path(folder, "more.csv"))
            rates[f"import, up to {people:,}"] = import_rate(catalogue, path, "add")
            sizes.append(measure(catalogue, everyone + more, data, datasette, crowd_seconds))
    asking_for_help = [sys.executable, "-m", "renming", "--help"]
    print_report(sizes, rates, milliseconds(subprocess.check_output, asking_for_help) / 1000)


speed()
