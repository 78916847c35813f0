"""This checkout's speed beside another release's: `python -m benchmarks.releases DATA PROGRAM`."""

import os
import random
import secrets
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from statistics import median

import click

from benchmarks import serving
from benchmarks.scorecards.period_spellings import spelled_people
from benchmarks.speed.footprint import site_bytes
from benchmarks.speed.lookups import lookup_path, other_queries
from benchmarks.speed.servers import Client, Running, running
from benchmarks.speed.timing import in_turn, milliseconds, percentile
from benchmarks.workbench import WHOLE_CBDB, print_table, read_csv
from renming.config.settings import load_settings
from renming.engine import Node
from renming.service.catalogue import open_catalogue

THIS, OTHER = "this checkout", "the other"
_QUERIES = {"generated": "checks/lookups.csv", "real": "checks/real-names.csv"}
_WARMING_QUERIES = 5000


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("program", type=click.Path(exists=True, dir_okay=False, resolve_path=True))
def releases(data: Path, program: str) -> None:
    """Load the whole of CBDB and look people up, here and with PROGRAM, another `renming`."""
    programs = {THIS: [sys.executable, "-m", "renming"], OTHER: [program]}
    with ExitStack() as stack:
        prefixes = {name: stack.enter_context(_scratch_prefix()) for name in programs}
        loading = {
            name: milliseconds(_load, programs[name], prefixes[name], data / WHOLE_CBDB) / 1000
            for name in (OTHER, THIS)  # the engine goes on merging after ours, into the warm-up
        }
        compare(programs, prefixes, data, _row("loading", loading, "s"))


def compare(
    programs: Mapping[str, list[str]], prefixes: Mapping[str, str], data: Path, *rows: list[str]
) -> None:
    queries = [case["query"] for case in read_csv(data / _QUERIES["generated"])]
    random.Random(1).shuffle(queries)
    with ExitStack() as stack:
        sites = {
            name: stack.enter_context(site(programs[name], prefixes[name])) for name in programs
        }
        ports = {name: each.port for name, each in sites.items()}
        measured = [*rows, *looking_up(ports, data)]
        measured += _crowded(sites, queries)
        memory = {name: site_bytes(each.pid) / 1e6 for name, each in sites.items()}
        measured.append(_row("the site's memory after that", memory, "MB"))
        print_table("Beside another release", ["measure", THIS, OTHER, "ratio"], measured)
        with open_catalogue(replace(load_settings(), index_prefix=prefixes[THIS])) as catalogue:
            spellings = [english for _, english in spelled_people(data)]
            pages = serving.page_rows(catalogue, ports[THIS], queries, spellings)
            print_table("Pages", ["measure", "median", "against", "ratio"], pages)


def looking_up(ports: Mapping[str, int], data: Path) -> Iterator[list[str]]:
    clients = {name: Client(port) for name, port in ports.items()}
    sides = {
        name: lambda query, client=client: client.ask(lookup_path(query))
        for name, client in clients.items()
    }
    in_turn(sides, other_queries(read_csv(data / "checks/duplicates.csv"))[:_WARMING_QUERIES])
    for kind, path in _QUERIES.items():
        queries = [case["query"] for case in read_csv(data / path)]
        random.Random(1).shuffle(queries)
        times = in_turn(sides, queries)
        yield _row(f"{kind} look-up, median", {n: median(times[n]) for n in times}, "ms")
        yield _row(f"{kind} look-up, p95", {n: percentile(times[n], 95) for n in times}, "ms")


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


def _load(program: list[str], prefix: str, path: Path) -> None:
    command = [*program, "import", str(path), "--add-codes", "--on-duplicate", "add"]
    # The file has a bad row, so the exit status says nothing. The summary is printed.
    subprocess.run(command, env=_variables(prefix), stdout=sys.stderr, check=False)


def _variables(prefix: str) -> dict[str, str]:
    no_jobs = {"RENMING_REVIEW_MINUTES": "0", "RENMING_BACKUP_HOURS": "0"}
    return os.environ | no_jobs | {"RENMING_INDEX_PREFIX": prefix}


def _row(measure: str, figures: Mapping[str, float], unit: str) -> list[str]:
    shown = [f"{figures[name]:.1f} {unit}" for name in (THIS, OTHER)]
    return [measure, *shown, f"{figures[THIS] / figures[OTHER]:.2f}"]


if __name__ == "__main__":
    releases()
