"""Everything that is measured at one size."""

import random
import secrets
import sys
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.baselines import Names
from benchmarks.speed import layers, lookups, peer
from benchmarks.speed.corpus import Person
from benchmarks.speed.crowd import Crowd, crowd
from benchmarks.speed.servers import Client, milliseconds, serving
from benchmarks.workbench import cbdb_id, read_csv
from renming.engine import Node
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue


@dataclass(frozen=True)
class Measured:
    people: int
    times: lookups.Times
    layers: dict[str, float]
    reconciling_limit: float
    scans: dict[str, float]
    reconciled: peer.Reconciled
    peer: peer.Reconciled
    crowd: Crowd
    site_start_seconds: float
    engine_start_seconds: float
    site_bytes: int
    engine_bytes: int
    disk_bytes: int


def measure(
    catalogue: Catalogue, people: list[Person], data: Path, datasette: str, crowd_seconds: float
) -> Measured:
    def step(what: str) -> None:
        print(f"{len(people):,} people: {what}...", file=sys.stderr)

    cases = read_csv(data / "checks/lookups.csv")
    random.Random(1).shuffle(cases)
    queries = [case["query"] for case in cases]
    node, token = Node(catalogue.settings), _token(catalogue)

    step("restarting the engine")
    node.stop()
    engine_start = milliseconds(node.start) / 1000
    catalogue.store.cluster.close()
    with serving(catalogue) as site:

        def connect(as_cataloger: bool) -> Client:
            return Client(site.port, {"Authorization": f"Bearer {token}"} if as_cataloger else None)

        step("warming up")
        lookups.warm_up(connect(True), data)
        step("looking up")
        times = lookups.time_lookups(catalogue, connect(True), connect(False), queries, data)
        step("reconciling")
        reconciled = peer.reconcile_all(
            connect(False),
            "/reconcile",
            cases,
            lambda id: cbdb_id(catalogue.records.get(int(id)).record) or "",
        )
        step("layer by layer")
        by_layer = layers.lookup_layers(catalogue, connect(False), queries)
        reconciling_limit = layers.reconciling_limit(catalogue, queries)
        step("the crowd")
        crowded = crowd(connect, queries, crowd_seconds)
        site_bytes, engine_bytes = _resident(site.pid), _resident(node.status().pid)

    step("the scans")
    scans = lookups.time_scans(Names(people), queries)
    step("the peer")
    with peer.datasette(datasette, people) as client:
        by_peer = peer.reconcile_all(client, peer.PATH, cases, str)
    with catalogue.store.cluster.client() as engine:
        stats = engine.indices.stats(
            index=[each.alias for each in catalogue.store.indices], metric="store"
        )
    return Measured(
        len(people),
        times,
        by_layer,
        reconciling_limit,
        scans,
        reconciled,
        by_peer,
        crowded,
        site.seconds_to_start,
        engine_start,
        site_bytes,
        engine_bytes,
        stats["_all"]["total"]["store"]["size_in_bytes"],
    )


def _token(catalogue: Catalogue) -> str:
    login = f"benchmark-{secrets.token_hex(4)}"
    catalogue.staff.add(
        OPERATOR, {"login": login, "role": "cataloger", "password": secrets.token_hex(16)}
    )
    return str(catalogue.staff.tokens.issue(OPERATOR, login)["token"])


def _resident(pid: int | None) -> int:
    process = psutil.Process(pid)
    return sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
