"""Start-up time, memory and disk."""

import subprocess
import sys
from collections.abc import Sequence

import psutil

from benchmarks.speed.sizes import Size, print_columns
from benchmarks.speed.timing import milliseconds
from renming.engine import Node
from renming.service.catalogue import Catalogue


def engine_start_seconds(catalogue: Catalogue) -> float:
    """From a stop until the people can be counted."""
    node = Node(catalogue.settings)
    node.stop()
    catalogue.store.cluster.close()
    return (milliseconds(node.start) + milliseconds(catalogue.records.count)) / 1000


def family(pid: int) -> list[psutil.Process]:
    first = psutil.Process(pid)
    return [first, *first.children(recursive=True)]


def engine_processes(catalogue: Catalogue) -> list[psutil.Process]:
    return family(Node(catalogue.settings).status().pid)


def engine_bytes(catalogue: Catalogue) -> int:
    return sum(resident_bytes(process.pid) for process in engine_processes(catalogue))


def site_bytes(pid: int) -> int:
    """With its workers, and what they share counted once."""
    return sum(each.memory_full_info().pss for each in family(pid))


def resident_bytes(pid: int) -> int:
    return psutil.Process(pid).memory_info().rss


def report(
    sizes: Sequence[Size],
    site_bytes: Sequence[int],
    engine_starts: Sequence[float],
    engine_sizes: Sequence[int],
) -> None:
    columns = [
        {
            "start-up: site; engine": f"{size.site.seconds_to_start:.1f} s; {start:.0f} s",
            "memory: site; engine": f"{site / 1e6:,.0f} MB; {engine / 1e6:,.0f} MB",
            "disk": f"{_disk_bytes(size.catalogue) / 1e6:,.0f} MB",
        }
        for size, site, start, engine in zip(
            sizes, site_bytes, engine_starts, engine_sizes, strict=True
        )
    ]
    print_columns("Footprint", sizes, columns)
    took = milliseconds(subprocess.check_output, [sys.executable, "-m", "renming", "--help"])
    print(f"\n`renming --help` takes {took / 1000:.2f} s.")


def _disk_bytes(catalogue: Catalogue) -> int:
    with catalogue.store.cluster.client() as client:
        aliases = [each.alias for each in catalogue.store.indices]
        stats = client.indices.stats(index=aliases, metric="store")
    return stats["_all"]["total"]["store"]["size_in_bytes"]
