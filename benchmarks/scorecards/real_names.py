"""Names as sources and scholars write them, against the whole of CBDB."""

import zlib
from dataclasses import replace
from pathlib import Path

from benchmarks.workbench import cbdb_id, print_table, read_csv, share
from renming.service.catalogue import Catalogue
from renming.service.search.request import SearchRequest

Case = dict[str, str]


def score_real_names(cbdb: Catalogue, data: Path) -> None:
    cases = read_csv(data / "checks/real-names.csv")
    _score("Real names", cbdb, cases)
    _score("Real names, with the table of conventional names off", without_table(cbdb), cases)


def without_table(catalogue: Catalogue) -> Catalogue:
    """The same people, with no conventional names. Their indexed standing stays as it is."""
    settings = replace(catalogue.settings, shipped_names=False, conventional_names=None)
    return Catalogue(settings, catalogue.store)


def _score(title: str, cbdb: Catalogue, cases: list[Case]) -> None:
    places = [place_of_wanted(cbdb, case) for case in cases]

    def row(kind: str) -> list[object]:
        chosen = [
            each for each in zip(cases, places, strict=True) if kind in (each[0]["kind"], "all")
        ]
        every = [place for _, place in chosen]
        aside = [place for case, place in chosen if is_set_aside(case)]
        figures = [(len(each), share([place == 1 for place in each])) for each in (every, aside)]
        return [kind, *figures[0], share(list(map(bool, every))), *figures[1]]

    print_table(
        title,
        ["kind", "queries", "first", "top ten", "set aside", "first, of those"],
        map(row, [*sorted({case["kind"] for case in cases}), "all"]),
    )


def is_set_aside(case: Case) -> bool:
    """A third of the people, with all their queries. No rule or weight may be fitted to these."""
    return zlib.crc32(case["wanted_cbdb_ids"].encode()) % 3 == 0


def place_of_wanted(cbdb: Catalogue, case: Case) -> int | None:
    """From 1, within the top ten."""
    hits = cbdb.search.search(SearchRequest(q=case["query"], size=10))["hits"]
    wanted = case["wanted_cbdb_ids"].split()
    return next((at for at, hit in enumerate(hits, 1) if cbdb_id(hit) in wanted), None)
