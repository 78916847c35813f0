"""What every measurement needs: the data sets, a throw-away catalogue and a table to print."""

import csv
import gzip
import io
import json
import secrets
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, Literal

from renming.cli.engine import console_progress
from renming.config.settings import load_settings
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue, open_catalogue
from renming.service.exchange.imports.loading import ImportOptions

CBDB = Path("people/cbdb-people.csv.gz")
WHOLE_CBDB = Path("people/cbdb-whole.csv.gz")
_MOST_REFUSED = 5  # real files have a few bad rows


def read_csv(path: Path) -> list[dict[str, str]]:
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@contextmanager
def scratch_catalogue(**changed: Any) -> Iterator[Catalogue]:
    """An empty catalogue on the configured engine, under a prefix of its own."""
    settings = replace(load_settings(), index_prefix=f"benchmark-{secrets.token_hex(4)}", **changed)
    with open_catalogue(settings, console_progress()) as catalogue:
        try:
            yield catalogue
        finally:
            catalogue.store.drop()


def load_file(
    catalogue: Catalogue, path: Path, on_duplicate: Literal["add", "skip"] = "add"
) -> int:
    """Returns the number of rows."""
    print(f"Loading {path.name}...", file=sys.stderr)
    with path.open("rb") as file:
        return _load(catalogue, file, on_duplicate)


def load_records(catalogue: Catalogue, records: Iterable[dict[str, Any]]) -> None:
    _load(catalogue, io.BufferedReader(io.BytesIO("\n".join(map(json.dumps, records)).encode())))


def _load(
    catalogue: Catalogue, file: io.BufferedReader, on_duplicate: Literal["add", "skip"] = "add"
) -> int:
    job = catalogue.imports.start(
        OPERATOR, "benchmark", ImportOptions(add_codes=True, on_duplicate=on_duplicate)
    )
    refused = [remark for remark in catalogue.imports.run(job, file) if remark.kind == "refused"]
    if len(refused) > _MOST_REFUSED:
        raise SystemExit(f"{len(refused)} rows did not load, the first: {refused[0]}")
    for remark in refused:
        print(f"Left out: {remark}", file=sys.stderr)
    return job.tally.added + job.tally.duplicates


def cbdb_id(hit: dict[str, Any]) -> str | None:
    return next((each["value"] for each in hit["identifiers"] if each["scheme"] == "cbdb"), None)


def share(outcomes: Sequence[bool]) -> str:
    return ratio(sum(outcomes), len(outcomes))


def ratio(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    print(f"\n{title}\n")
    for cells in chain((header, ["---"] * len(header)), rows):
        print("|", " | ".join(map(str, cells)), "|", flush=True)
