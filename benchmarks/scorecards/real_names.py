"""Names as sources and scholars write them, against the whole of CBDB."""

from dataclasses import replace
from pathlib import Path

from benchmarks import lists
from benchmarks.lists import Case
from benchmarks.workbench import cbdb_id, print_table, read_csv, share
from renming.service.catalogue import Catalogue
from renming.service.comparisons import Outcome
from renming.service.search.request import SearchRequest


def score_real_names(cbdb: Catalogue, data: Path) -> None:
    cases = lists.real_names(data)
    kinds = [row["kind"] for row in read_csv(data / lists.REAL_NAMES)]
    catalogues = {"on": cbdb, "off": without_table(cbdb)}
    on, off = ([place_of_wanted(each, case) for case in cases] for each in catalogues.values())

    def row(kind: str) -> list[object]:
        every = [at for at, each in enumerate(kinds) if kind in (each, "all")]
        aside = [at for at in every if cases[at].is_set_aside]
        first = [[share([p[at] == 1 for at in some]) for p in (on, off)] for some in (every, aside)]
        top_ten = share([bool(on[at]) for at in every])
        return [kind, len(every), *first[0], top_ten, len(aside), *first[1]]

    print_table(
        "Real names",
        ["kind", "queries", "first", "table off", "top ten", "set aside", "first", "table off"],
        map(row, [*sorted(set(kinds)), "all"]),
    )
    print_table(
        "Real names as one list",
        ["table", "rows", "the best is right", "precision", "recall"],
        ([name, *row] for name, each in catalogues.items() for row in _as_one_list(each, cases)),
    )


def without_table(catalogue: Catalogue) -> Catalogue:
    """The same people, with no conventional names. Their indexed standing stays as it is."""
    settings = replace(catalogue.settings, shipped_names=False, conventional_names=None)
    return Catalogue(settings, catalogue.store)


def place_of_wanted(cbdb: Catalogue, case: Case) -> int | None:
    """From 1, within the top ten."""
    hits = cbdb.search.search(SearchRequest(q=case.cells["name"], size=10))["hits"]
    wanted = case.answer.split()
    return next((at for at, hit in enumerate(hits, 1) if cbdb_id(hit) in wanted), None)


def _as_one_list(cbdb: Catalogue, cases: list[Case]) -> list[list[str]]:
    with cbdb.linking.link(lists.as_file(cases)) as linked:
        found = [row.matches for row in linked.rows()]
    is_right = [
        any(cbdb_id(best.person) in case.answer.split() for best in each.candidates[:1])
        for case, each in zip(cases, found, strict=True)
    ]

    def figures(rows: list[int]) -> list[str]:
        likely = {at for at in rows if found[at].outcome is Outcome.LIKELY}
        return [
            share([is_right[at] for at in rows]),
            share([is_right[at] for at in likely]),
            share([is_right[at] and at in likely for at in rows]),
        ]

    aside = [at for at, case in enumerate(cases) if case.is_set_aside]
    return [["all", *figures(list(range(len(cases))))], ["set aside", *figures(aside)]]
