"""The figures as tables."""

from collections.abc import Callable
from statistics import median

from benchmarks.speed.measuring import Measured
from benchmarks.speed.servers import percentile
from benchmarks.workbench import print_table

Cell = Callable[[Measured], str]

_FIGURES: dict[str, Cell] = {
    "look-up, median": lambda m: f"{median(m.times.renming):.1f} ms",
    "look-up, p95": lambda m: f"{percentile(m.times.renming, 95):.1f} ms",
    "the same bodies straight to Elasticsearch, median": lambda m: (
        f"{median(m.times.engine):.1f} ms"
    ),
    "the same, p95": lambda m: f"{percentile(m.times.engine, 95):.1f} ms",
    "SQL substring scan, median": lambda m: f"{m.scans['SQL substring']:.1f} ms",
    "rapidfuzz scan, median": lambda m: f"{m.scans['rapidfuzz']:.1f} ms",
    "duplicate check, median": lambda m: f"{median(m.times.checks):.1f} ms",
    "names reconciled a second; right first": lambda m: "{:,.0f}; {:.1%}".format(*m.reconciled),
    "the same by Datasette": lambda m: "{:,.0f}; {:.1%}".format(*m.peer),
    "the same searches straight to Elasticsearch": lambda m: f"{m.reconciling_limit:,.0f}",
    "32 clients: requests; errors": lambda m: f"{len(m.crowd.times):,}; {len(m.crowd.errors)}",
    "32 clients: median; p99": lambda m: (
        f"{median(m.crowd.times):.0f} ms; {percentile(m.crowd.times, 99):.0f} ms"
    ),
    "start-up: site; engine": lambda m: (
        f"{m.site_start_seconds:.1f} s; {m.engine_start_seconds:.0f} s"
    ),
    "memory: site; engine": lambda m: (
        f"{m.site_bytes / 1e6:,.0f} MB; {m.engine_bytes / 1e6:,.0f} MB"
    ),
    "disk": lambda m: f"{m.disk_bytes / 1e6:,.0f} MB",
}
_RATIOS: dict[tuple[str, str], Callable[[Measured], float]] = {
    ("the faster scan ÷ look-up", "≥ 3; ≥ 30"): lambda m: (
        min(m.scans.values()) / median(m.times.renming)
    ),
    ("look-up ÷ Elasticsearch alone", "≤ 2"): lambda m: (
        median(m.times.renming) / median(m.times.engine)
    ),
    ("names reconciled ÷ Datasette's", "≥ 5"): lambda m: (
        m.reconciled.per_second / m.peer.per_second
    ),
    ("duplicate check ÷ look-up", "≤ 2"): lambda m: (
        median(m.times.checks) / median(m.times.renming)
    ),
    ("32 clients, p99 ÷ median", "≤ 5"): lambda m: (
        percentile(m.crowd.times, 99) / median(m.crowd.times)
    ),
}


def print_report(sizes: list[Measured], rates: dict[str, float], help_seconds: float) -> None:
    headers, others = [f"{each.people:,} people" for each in sizes], [""] * (len(sizes) - 1)
    ratios = [
        [name, aim, *(f"{ratio(m):.2f}" for m in sizes)] for (name, aim), ratio in _RATIOS.items()
    ]
    p95 = [percentile(each.times.renming, 95) for each in sizes]
    ratios.append(
        [
            "p95 look-up ÷ that of the smaller",
            "≤ 1.5",
            "",
            *(f"{each / p95[0]:.2f}" for each in p95[1:]),
        ]
    )
    for name, aim in (("import", "≥ 0.4"), ("import with the duplicate check", "≥ 0.1")):
        ratios.append(
            [f"{name} ÷ bulk loading", aim, f"{rates[name] / rates['bulk loading']:.2f}", *others]
        )
    print_table("Ratios", ["measure", "target", *headers], ratios)

    print_table(
        "Figures",
        ["measure", *headers],
        ([name, *map(cell, sizes)] for name, cell in _FIGURES.items()),
    )
    print_table(
        "A look-up, median, as each layer is added",
        ["layer", *headers],
        ([name, *(f"{m.layers[name]:.1f} ms" for m in sizes)] for name in sizes[0].layers),
    )
    print_table(
        "Loading",
        ["way", "people a second"],
        ([name, f"{rate:,.0f}"] for name, rate in rates.items()),
    )
    print(f"\n`renming --help` takes {help_seconds:.2f} s.")
    for error in {error for each in sizes for error in each.crowd.errors}:
        print(error)
