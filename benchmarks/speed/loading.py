"""Importing, beside bulk-loading the finished documents."""

import time
from pathlib import Path
from typing import Literal

import orjson

from benchmarks.workbench import load_file, scratch_catalogue
from renming.service.catalogue import Catalogue
from renming.service.exchange.importing import BATCH
from renming.service.store.clauses import EVERYTHING


def import_rate(catalogue: Catalogue, path: Path, on_duplicate: Literal["add", "skip"]) -> float:
    """Rows a second, until all can be searched."""
    began = time.perf_counter()
    rows = load_file(catalogue, path, on_duplicate)
    return rows / (time.perf_counter() - began)


def bulk_rate(loaded: Catalogue) -> float:
    """The same documents, serialised beforehand, in batches of the same size."""
    lines = [
        orjson.dumps({"create": {"_id": source["id"]}}) + b"\n" + orjson.dumps(source) + b"\n"
        for source in loaded.store.people.index.scan(EVERYTHING)
    ]
    batches = [b"".join(lines[at : at + BATCH]) for at in range(0, len(lines), BATCH)]
    with scratch_catalogue() as empty, empty.store.cluster.client(120) as client:
        index, began = empty.store.people.index, time.perf_counter()
        for batch in batches:
            assert not client.bulk(index=index.alias, body=batch, filter_path="errors")["errors"]
        index.refresh()
        return len(lines) / (time.perf_counter() - began)
