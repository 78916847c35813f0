"""`python -m benchmarks.speed DATA_FOLDER`"""

import gc
import random
import shutil
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import click

from benchmarks.speed import crowd, footprint, layers, loading, lookups, reconciling
from benchmarks.speed.corpus import made_up_people
from benchmarks.speed.peer import datasette
from benchmarks.speed.sizes import Size, served
from benchmarks.workbench import CBDB, load_file, read_csv, scratch_catalogue


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--people", default=1_000_000, show_default=True, help="The larger size; 0 for none.")
@click.option("--crowd-seconds", default=60, show_default=True)
@click.option("--datasette", "peer", default="datasette", help="The peer's program.")
def speed(data: Path, people: int, crowd_seconds: int, peer: str) -> None:
    """Measure at two sizes. It restarts the private node, so give it a RENMING_HOME of its own."""
    if not shutil.which(peer):
        raise click.UsageError(
            "Install datasette and datasette-reconcile, or name it: --datasette."
        )
    cases = read_csv(data / "checks/lookups.csv")
    random.Random(1).shuffle(cases)
    queries = [case["query"] for case in cases]

    with ExitStack() as running:
        small = running.enter_context(scratch_catalogue())
        load_file(small, data / CBDB)
        finished_documents = loading.bulk_lines(small)
        engine_bytes = [footprint.engine_bytes(small)]
        engine_starts = [footprint.engine_start_seconds(small)]

        real = read_csv(data / CBDB)
        loaded = [(small, real)]
        if people > len(real):
            _step(f"Loading {people:,} people")
            large = running.enter_context(scratch_catalogue())
            loaded.append((large, [*real, *made_up_people(data, people - len(real))]))
            loading.load(*loaded[-1])

        with ExitStack() as serving:
            _step("Starting the sites and the peers, and preparing the scans")
            sizes = [serving.enter_context(served(*each)) for each in loaded]
            peers = [serving.enter_context(datasette(peer, each)) for _, each in loaded]
            gc.freeze()  # or walking a million rows would be timed as somebody's answer
            _measure(sizes, peers, data, cases, queries, crowd_seconds)
            site_bytes = [footprint.site_bytes(size.site.pid) for size in sizes]

        _step("Comparing imports with bulk loading")
        loading.compare(data / CBDB, finished_documents)
        if len(sizes) > 1:
            engine_bytes.append(footprint.engine_bytes(small))
            engine_starts.append(footprint.engine_start_seconds(small))
        footprint.report(sizes, site_bytes, engine_starts, engine_bytes)


def _measure(
    sizes: list[Size],
    peers: list[int],
    data: Path,
    cases: list[dict[str, str]],
    queries: list[str],
    crowd_seconds: int,
) -> None:
    strangers = read_csv(data / "checks/duplicates.csv")
    _step("Warming up")
    lookups.warm_up(sizes, strangers)
    _step("Looking up")
    lookups.compare(sizes, queries, strangers)
    _step("Looking up, layer by layer")
    layers.compare(sizes, queries)
    _step("Reconciling")
    reconciling.compare(sizes, peers, cases, lookups.other_queries(strangers))
    _step(f"{crowd.CLIENTS} clients")
    crowd.compare(sizes, queries, crowd_seconds)


def _step(what: str) -> None:
    print(f"{time.strftime('%H:%M:%S')} {what}...", file=sys.stderr)


speed()
