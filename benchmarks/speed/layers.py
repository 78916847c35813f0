"""Where a look-up's time goes: the same work, begun at each layer in turn."""

from collections.abc import Callable, Sequence
from statistics import median

from benchmarks.speed.lookups import HITS, bodies_of, lookup_path
from benchmarks.speed.sizes import Size, print_columns
from benchmarks.speed.timing import in_turn
from renming.service.search.request import SearchRequest

_QUERIES = 400
_NOTHING = b'{"size": 0, "query": {"match_none": {}}}'


def compare(sizes: Sequence[Size], queries: list[str]) -> None:
    print_columns("Layers, median", sizes, [_figures(size, queries[:_QUERIES]) for size in sizes])


def _figures(size: Size, queries: list[str]) -> dict[str, str]:
    reader, engine, bodies = size.reader(), size.engine(), bodies_of(size.catalogue, queries)
    layers: dict[str, Callable[[str], object]] = {
        "the site, asked for a constant": lambda _: reader.ask("/reconcile/suggest/type"),
        "Elasticsearch, asked for nothing": lambda _: engine.ask(size.search_path, _NOTHING),
        "Elasticsearch, asked a look-up": lambda query: [
            engine.ask(size.search_path, body) for body in bodies[query]
        ],
        "with reading the name and explaining the hits": lambda query: size.catalogue.search.search(
            SearchRequest(q=query, size=HITS)
        ),
        "with Flask and waitress": lambda query: reader.ask(lookup_path(query)),
    }
    return {name: f"{median(took):.1f} ms" for name, took in in_turn(layers, queries).items()}
