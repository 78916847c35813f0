"""Where the time goes: the same work, begun at each layer in turn."""

from collections.abc import Callable
from statistics import median
from unittest.mock import patch

import orjson

from benchmarks.speed.lookups import SIZE, bodies_of, engine_client, lookup_path
from benchmarks.speed.peer import BATCH
from benchmarks.speed.servers import Client, milliseconds
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest

_QUERIES = 600


def lookup_layers(catalogue: Catalogue, site: Client, queries: list[str]) -> dict[str, float]:
    """The median milliseconds from each layer down."""
    index, engine = catalogue.store.people.index, engine_client(catalogue)
    bodies = {query: bodies_of(catalogue, query) for query in queries[:_QUERIES]}
    path = f"/{index.alias}/_search?request_cache=false"
    layers: dict[str, Callable[[str], object]] = {
        "Elasticsearch": lambda q: [engine.ask(path, orjson.dumps(each)) for each in bodies[q]],
        "its Python client": lambda q: [index.search(each) for each in bodies[q]],
        "reading the name and explaining the hits": lambda q: catalogue.search.search(
            SearchRequest(q=q, size=SIZE)
        ),
        "Flask and waitress": lambda q: site.ask(lookup_path(q)),
    }
    return {name: median(milliseconds(ask, q) for q in bodies) for name, ask in layers.items()}


def reconciling_limit(catalogue: Catalogue, queries: list[str]) -> float:
    """Names a second, when reconciliation's searches go straight to Elasticsearch."""
    index, engine, names = (
        catalogue.store.people.index,
        engine_client(catalogue),
        queries[:_QUERIES],
    )
    with patch.object(index, "search_all", wraps=index.search_all) as search_all:
        for at in range(0, len(names), BATCH):
            batch = {name: {"query": name, "limit": 3} for name in names[at : at + BATCH]}
            catalogue.reconciliation.reconcile(batch)
    requests = [
        b"".join(b"{}\n" + orjson.dumps(body) + b"\n" for body in call.args[0])
        for call in search_all.call_args_list
    ]
    path = f"/{index.alias}/_msearch"
    return (
        1000 * len(names) / sum(milliseconds(engine.ask, path, each) for each in requests if each)
    )
