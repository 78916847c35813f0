"""Reconciling, beside the peer and the bare engine."""

import json
from collections.abc import Callable, Sequence
from typing import Any
from unittest.mock import patch
from urllib.parse import urlencode

import orjson

from benchmarks.baselines import fold
from benchmarks.speed.corpus import is_made_up
from benchmarks.speed.peer import PATH, name_forms
from benchmarks.speed.servers import Client
from benchmarks.speed.sizes import Size, print_columns
from benchmarks.speed.timing import in_turn
from benchmarks.workbench import cbdb_id, share
from renming.service.batches import in_lists

BATCH = 10  # as OpenRefine sends them

_WARMING_NAMES = 2000
_FORM = "application/x-www-form-urlencoded"

Case = dict[str, str]


def compare(
    sizes: Sequence[Size], peer_ports: Sequence[int], cases: list[Case], other_names: list[str]
) -> None:
    pairs = [(size, Client(port)) for size, port in zip(sizes, peer_ports, strict=True)]
    for size, peer in pairs:
        reader = size.reader()
        for names in in_lists(other_names[:_WARMING_NAMES], BATCH):
            reconcile(reader, names)
            peer.ask(PATH, _form(names), _FORM)
    columns = [
        _figures(size, Client(port), cases) for size, port in zip(sizes, peer_ports, strict=True)
    ]
    print_columns("Reconciling", sizes, columns)


def _figures(size: Size, peer: Client, cases: list[Case]) -> dict[str, str]:
    batches = list(in_lists((case["query"] for case in cases), BATCH))
    forms, searches = list(map(_form, batches)), [_searches(size, each) for each in batches]
    reader, engine, ours, theirs = size.reader(), size.engine(), list[bytes](), list[bytes]()
    path = f"/{size.catalogue.store.people.index.alias}/_msearch"
    sides: dict[str, Callable[[int], object]] = {
        "site": lambda at: ours.append(reader.ask("/reconcile", forms[at], _FORM)),
        "peer": lambda at: theirs.append(peer.ask(PATH, forms[at], _FORM)),
        "engine": lambda at: [engine.ask(path, each) for each in searches[at]],
    }
    rates = {
        side: 1000 * len(cases) / sum(took)
        for side, took in in_turn(sides, range(len(batches))).items()
    }

    def identifier(id: str) -> str | None:
        return cbdb_id(size.catalogue.records.get(int(id)).record)

    we_right, they_right = _right(size, cases, ours, identifier), _right(size, cases, theirs, str)
    return {
        "names a second; right first": f"{rates['site']:,.0f}; {we_right}",
        "the same by Datasette": f"{rates['peer']:,.0f}; {they_right}",
        "the same searches straight to Elasticsearch": f"{rates['engine']:,.0f}",
        "names a second ÷ Datasette's": f"{rates['site'] / rates['peer']:.2f}",
    }


def reconcile(client: Client, names: list[str]) -> bytes:
    return client.ask("/reconcile", _form(names), _FORM)


def _queries(names: list[str]) -> dict[str, Any]:
    return {f"q{at}": {"query": name, "limit": 3} for at, name in enumerate(names)}


def _form(names: list[str]) -> bytes:
    return urlencode({"queries": json.dumps(_queries(names))}).encode()


def _searches(size: Size, names: list[str]) -> list[bytes]:
    index = size.catalogue.store.people.index
    with patch.object(index, "search_all", wraps=index.search_all) as search_all:
        size.catalogue.reconciliation.reconcile(_queries(names))
    return [
        b"".join(b"{}\n" + orjson.dumps(body) + b"\n" for body in call.args[0])
        for call in search_all.call_args_list
        if call.args[0]
    ]


def _right(
    size: Size, cases: list[Case], answers: list[bytes], identifier: Callable[[str], str | None]
) -> str:
    """The share with a right person first. A made-up bearer of the name has an equal claim."""
    made_up = {person["CBDB ID"]: person for person in size.people if is_made_up(person)}

    def is_right(case: Case, id: str | None) -> bool:
        if id in made_up:
            return fold(case["query"]) in map(fold, name_forms(made_up[id]))
        return id in case["fair_first_cbdb_ids"].split()

    return share(
        [
            any(is_right(case, identifier(first["id"])) for first in answer[f"q{at}"]["result"][:1])
            for batch, answer in zip(in_lists(cases, BATCH), map(json.loads, answers), strict=True)
            for at, case in enumerate(batch)
        ]
    )
