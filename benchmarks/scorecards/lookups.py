"""Look-ups against the CBDB people, beside the two baselines."""

from collections.abc import Callable
from pathlib import Path

from benchmarks.baselines import FuzzyScan, Names, SubstringScan
from benchmarks.workbench import CBDB, cbdb_id, print_table, read_csv, share
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest

Case = dict[str, str]


def score_lookups(cbdb: Catalogue, data: Path) -> None:
    def renming(query: str) -> list[str | None]:
        return list(map(cbdb_id, cbdb.search.search(SearchRequest(q=query, size=10))["hits"]))

    cases, names = read_csv(data / "checks/lookups.csv"), Names(read_csv(data / CBDB))
    methods = {
        "renming": renming,
        "SQL substring": SubstringScan(names).top_ten,
        "rapidfuzz": FuzzyScan(names).top_ten,
    }
    outcomes = [[_judge(case, method) for case in cases] for method in methods.values()]

    def row(kind: str) -> list[object]:
        chosen = [at for at, case in enumerate(cases) if kind in (case["kind"], "all")]
        shares = [share([each[at][n] for at in chosen]) for each in outcomes for n in (0, 1)]
        return [kind, len(chosen), *shares]

    print_table(
        "Look-ups",
        ["kind", "queries", *(f"{m}, {n}" for m in methods for n in ("first", "top ten"))],
        map(row, [*dict.fromkeys(case["kind"] for case in cases), "all"]),
    )


def _judge(case: Case, top_ten: Callable[[str], list]) -> tuple[bool, bool]:
    ids = top_ten(case["query"])
    first = bool(ids) and ids[0] in case["fair_first_cbdb_ids"].split()
    return first, case["wanted_cbdb_id"] in ids
