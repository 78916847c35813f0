"""This checkout's speed beside another release's: `python -m benchmarks.releases DATA PROGRAM`."""

import os
import secrets
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import click
import psutil

from benchmarks import serving
from benchmarks.lists import SINICA
from benchmarks.scorecards.period_spellings import spelled_people
from benchmarks.speed.footprint import site_bytes
from benchmarks.speed.lookups import checked_queries, lookup_path, lookup_times, warming_queries
from benchmarks.speed.reconciling import BATCH, reconcile
from benchmarks.speed.servers import Client, Running, running
from benchmarks.speed.timing import in_turn, percentile, seconds_in_turn
from benchmarks.workbench import WHOLE_CBDB, print_table
from renming.config.settings import load_settings
from renming.engine import Node
from renming.service.batches import in_lists
from renming.service.catalogue import open_catalogue

THIS, OTHER = "this checkout", "the other"
_HEADER = ["measure", THIS, OTHER, "ratio"]


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("program", type=click.Path(exists=True, dir_okay=False, resolve_path=True))
def releases(data: Path, program: str) -> None:
    """Load the whole of CBDB and work with it, here and with PROGRAM, another `renming`."""
    programs = {THIS: [sys.executable, "-m", "renming"], OTHER: [program]}
    with ExitStack() as stack:
        prefixes = {name: stack.enter_context(_scratch_prefix()) for name in programs}
        timed = partial(command_row, programs, prefixes)
        whole, sinica = str(data / WHOLE_CBDB), str(data / SINICA)
        rows = [timed("loading", "import", whole, "--add-codes", "--on-duplicate", "add")]
        rows.append(timed("reindexing", "reindex"))
        _wait_for_merges(prefixes[THIS])
        rows.append(timed("linking Academia Sinica's list", "link", sinica, "-o", os.devnull))
        compare(programs, prefixes, data, *rows)
        last = timed("importing it, with the duplicate check", "import", sinica, "--add-codes")
        print_table("Last, since it changes the catalogues", _HEADER, [last])


def command_row(
    programs: Mapping[str, list[str]], prefixes: Mapping[str, str], measure: str, *arguments: str
) -> list[str]:
    """A real file has a bad row, so the exit status says nothing. Each summary is printed."""
    starters = {
        name: partial(
            psutil.Popen, [*program, *arguments], env=_variables(prefixes[name]), stdout=sys.stderr
        )
        for name, program in programs.items()
    }
    return _row(measure, seconds_in_turn(starters), "s")


def compare(
    programs: Mapping[str, list[str]], prefixes: Mapping[str, str], data: Path, *rows: list[str]
) -> None:
    queries = checked_queries(data, "generated")
    with ExitStack() as stack:
        sites = {
            name: stack.enter_context(site(programs[name], prefixes[name])) for name in programs
        }
        ports = {name: each.port for name, each in sites.items()}
        measured = [*rows, *looking_up(ports, data)]
        measured.append(reconciling_row(ports, data))
        measured += _crowded(sites, queries)
        memory = {name: site_bytes(each.pid) / 1e6 for name, each in sites.items()}
        measured.append(_row("the site's memory after that", memory, "MB"))
        print_table("Beside another release", _HEADER, measured)
        with open_catalogue(replace(load_settings(), index_prefix=prefixes[THIS])) as catalogue:
            spellings = [english for _, english in spelled_people(data)]
            pages = serving.page_rows(catalogue, ports[THIS], queries, spellings)
            print_table("Pages", ["measure", "median", "against", "ratio"], pages)


def looking_up(ports: Mapping[str, int], data: Path) -> Iterator[list[str]]:
    clients = {name: Client(port) for name, port in ports.items()}
    for kind, times in lookup_times(clients, data):
        yield _row(f"{kind} look-up, median", {n: median(times[n]) for n in times}, "ms")
        yield _row(f"{kind} look-up, p95", {n: percentile(times[n], 95) for n in times}, "ms")


def reconciling_row(ports: Mapping[str, int], data: Path) -> list[str]:
    sides = {name: partial(reconcile, Client(port)) for name, port in ports.items()}
    in_turn(sides, in_lists(warming_queries(data), BATCH))
    names = checked_queries(data, "generated")
    times = in_turn(sides, in_lists(names, BATCH))
    rates = {name: 1000 * len(names) / sum(took) for name, took in times.items()}
    return _row("names reconciled", rates, "a second")


def _crowded(sites: Mapping[str, Running], queries: list[str]) -> Iterator[list[str]]:
    engine_pid = Node(load_settings()).status().pid
    for what, path_of in (("by the API", lookup_path), ("as pages", serving.page_path)):
        crowds = serving.in_a_crowd(sites, engine_pid, list(map(path_of, queries)))
        rates, ours, engines = (
            dict(zip(crowds, each, strict=True)) for each in zip(*crowds.values(), strict=True)
        )
        yield _row(f"{serving.CLIENTS} clients, look-ups {what}", rates, "a second")
        yield _row("processor time for each: the site", ours, "ms")
        yield _row("processor time for each: Elasticsearch", engines, "ms")


def site(program: list[str], prefix: str) -> AbstractContextManager[Running]:
    return running([*program, "serve"], "/health", _variables(prefix))


@contextmanager
def _scratch_prefix() -> Iterator[str]:
    """The indices are left for the program to make, in its own format."""
    prefix = f"benchmark-{secrets.token_hex(4)}"
    with open_catalogue(replace(load_settings(), index_prefix=prefix)) as catalogue:
        catalogue.store.drop()
        try:
            yield prefix
        finally:
            catalogue.store.drop()


def _wait_for_merges(prefix: str) -> None:
    """The engine compacts an index in its own time, which would slow what is measured next."""
    with open_catalogue(replace(load_settings(), index_prefix=prefix)) as catalogue:
        while True:
            with catalogue.store.cluster.client() as client:
                if not client.tasks.list(actions="indices:admin/forcemerge")["nodes"]:
                    return
            time.sleep(1)


def _variables(prefix: str) -> dict[str, str]:
    no_jobs = {"RENMING_REVIEW_MINUTES": "0", "RENMING_BACKUP_HOURS": "0"}
    # With this checkout on its path, the other release would run our code.
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return inherited | no_jobs | {"RENMING_INDEX_PREFIX": prefix}


def _row(measure: str, figures: Mapping[str, float], unit: str) -> list[str]:
    shown = [f"{figures[name]:.1f} {unit}" for name in (THIS, OTHER)]
    return [measure, *shown, f"{figures[THIS] / figures[OTHER]:.2f}"]


if __name__ == "__main__":
    releases()
