"""What the duplicate check costs: `python -m benchmarks.duplicate_cost DATA_FOLDER`."""

import io
import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, Literal

import click

from benchmarks.scorecards.duplicates import as_record
from benchmarks.workbench import CBDB, load_file, print_table, read_csv, scratch_catalogue
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.exchange.importing import ImportOptions
from renming.service.search.request import SearchRequest

_CHECKS, _ROWS = 300, 2000


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def duplicate_cost(data: Path) -> None:
    """Time checks against look-ups, and a checked import against an unchecked one."""
    with scratch_catalogue() as cbdb:
        load_file(cbdb, data / CBDB)
        measure(cbdb, data)


def measure(cbdb: Catalogue, data: Path) -> None:
    records = list(map(as_record, read_csv(data / "checks/duplicates.csv")))
    checks, lookups = [], []
    for record in records[:_CHECKS]:
        checks.append(_seconds(partial(cbdb.duplicates.check, OPERATOR, record)))
        lookups.append(_seconds(partial(cbdb.search.search, SearchRequest(q=record["name"]))))
    checked = _seconds(partial(_import, cbdb, records[:_ROWS], "skip"))
    unchecked = _seconds(partial(_import, cbdb, records[:_ROWS], "add"))
    print_table(
        "Cost of the duplicate check",
        ["time of", "against", "ratio"],
        [
            ["a check, median", "a look-up", f"{median(checks) / median(lookups):.1f}"],
            ["a checked import", "an unchecked one", f"{checked / unchecked:.1f}"],
        ],
    )


def _import(cbdb: Catalogue, records: list[dict[str, Any]], choice: Literal["skip", "add"]) -> None:
    content = "\n".join(map(json.dumps, records)).encode()
    job = cbdb.imports.start(OPERATOR, "benchmark", ImportOptions(on_duplicate=choice))
    list(cbdb.imports.run(job, io.BufferedReader(io.BytesIO(content))))


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


if __name__ == "__main__":
    duplicate_cost()
