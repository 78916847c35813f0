"""Times a whole harvest of CBDB beside its export: `python -m benchmarks.harvesting DATA`."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median

import click

from benchmarks.speed.servers import Client, running
from benchmarks.workbench import WHOLE_CBDB, load_file, print_table, scratch_catalogue

_COMMAND = [sys.executable, "-m", "renming"]
_TOKEN = re.compile(rb"<resumptionToken[^>]*>([^<]+)<")
_FIRST = "/oai?verb=ListRecords&metadataPrefix=marc21"
_ROUNDS = 30


def measure(variables: Mapping[str, str]) -> None:
    """`variables` point a command at the catalogue."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        export = [*_COMMAND, "export", "--format", "marcxml", "-o", f"{folder}/all.xml"]
        subprocess.run(export, env=variables, check=True)
        exporting = time.perf_counter() - began
    with running([*_COMMAND, "serve"], "/health", variables) as site:
        client, began = Client(site.port), time.perf_counter()
        pages = list(_harvest(client))
        harvesting = time.perf_counter() - began
        # The very last is short, so the one before it stands for it. They take turns.
        turns = [[_seconds(client, pages[at][0]) for at in (0, -2)] for _ in range(_ROUNDS)]
    first, last = (median(each) * 1000 for each in zip(*turns, strict=True))
    print_table(
        f"A harvest of {sum(count for _, count in pages):,} records in {len(pages):,} pages",
        ["measure", "", "against", "", "ratio"],
        [
            [
                "harvest",
                f"{harvesting:.0f} s",
                "MARCXML export",
                f"{exporting:.0f} s",
                f"{harvesting / exporting:.2f}",
            ],
            [
                "last full page",
                f"{last:.0f} ms",
                "first page",
                f"{first:.0f} ms",
                f"{last / first:.2f}",
            ],
        ],
    )


def _harvest(client: Client) -> Iterator[tuple[str, int]]:
    """Each page's address, and how many records it has."""
    path = _FIRST
    while path:
        page = client.ask(path)
        yield path, page.count(b"<header")
        token = _TOKEN.search(page[-1000:])
        path = f"/oai?verb=ListRecords&resumptionToken={token[1].decode()}" if token else ""


def _seconds(client: Client, path: str) -> float:
    began = time.perf_counter()
    client.ask(path)
    return time.perf_counter() - began


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    with scratch_catalogue() as catalogue:
        load_file(catalogue, data / WHOLE_CBDB)
        quiet = {"RENMING_REVIEW_MINUTES": "0", "RENMING_BACKUP_HOURS": "0"}
        measure({**os.environ, **quiet, "RENMING_INDEX_PREFIX": catalogue.settings.index_prefix})


if __name__ == "__main__":
    main()
