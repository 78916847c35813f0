"""A catalogue of one size, with its site and its scans, and tables with a column for each size."""

import os
import secrets
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from benchmarks.baselines import FuzzyScan, Names, SubstringScan
from benchmarks.speed.corpus import Person
from benchmarks.speed.servers import Client, Running, engine_client, running, search_path
from benchmarks.workbench import print_table
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue


@dataclass(frozen=True)
class Size:
    people: Sequence[Person]
    catalogue: Catalogue
    site: Running
    token: str
    scans: Mapping[str, SubstringScan | FuzzyScan]

    def reader(self) -> Client:
        return Client(self.site.port)

    def cataloger(self) -> Client:
        return Client(self.site.port, {"Authorization": f"Bearer {self.token}"})

    def engine(self) -> Client:
        return engine_client(self.catalogue)

    @property
    def search_path(self) -> str:
        return search_path(self.catalogue)


@contextmanager
def served(catalogue: Catalogue, people: Sequence[Person]) -> Iterator[Size]:
    """By `renming serve`, without its scheduled jobs."""
    account = {"login": "benchmark", "role": "cataloger", "password": secrets.token_hex(16)}
    catalogue.staff.add(OPERATOR, account)
    token = catalogue.staff.tokens.issue(OPERATOR, "benchmark")["token"]
    names = Names(people)
    scans = {"SQL substring": SubstringScan(names), "rapidfuzz": FuzzyScan(names)}
    variables = os.environ | {
        "RENMING_INDEX_PREFIX": catalogue.settings.index_prefix,
        "RENMING_REVIEW_MINUTES": "0",
        "RENMING_BACKUP_HOURS": "0",
    }
    with running([sys.executable, "-m", "renming", "serve"], "/health", variables) as site:
        yield Size(people, catalogue, site, token, scans)


def print_columns(title: str, sizes: Sequence[Size], columns: Sequence[Mapping[str, str]]) -> None:
    """Takes each size's figures, by name."""
    print_table(
        title,
        ["measure", *(f"{len(size.people):,} people" for size in sizes)],
        ([name, *(column[name] for column in columns)] for name in columns[0]),
    )
