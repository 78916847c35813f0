"""The English names of Singapore's Chinese, sought among their Han names alone."""

from contextlib import closing
from pathlib import Path

import openpyxl

from benchmarks.baselines import FuzzyScan, Names
from benchmarks.workbench import load_records, print_table, scratch_catalogue, share
from renming.service.search.request import SearchRequest


def score_period_spellings(data: Path) -> None:
    people = _read(data)
    cases = spelled_people(data)
    with scratch_catalogue() as catalogue:
        load_records(catalogue, ({"name": han} for han, _ in people))
        answers = [catalogue.search.search(SearchRequest(q=q, size=10)) for _, q in cases]
    blank = dict.fromkeys(("字", "號", "諡號", "別名", "異名"), "")
    scan = FuzzyScan(Names([{"姓名": han, "CBDB ID": han, **blank} for han, _ in people]))
    methods = {
        "renming": [[hit["name"] for hit in answer["hits"]] for answer in answers],
        "rapidfuzz over pinyin": [scan.top_ten(_ascii(english)) for _, english in cases],
    }

    def found_within(places: int, results: list[list[str]]) -> str:
        return share([han in hits[:places] for (han, _), hits in zip(cases, results, strict=True)])

    print_table(
        f"Period spellings: {len(cases)} English names among {len(people)} people",
        ["method", "first", "top ten"],
        ([name, found_within(1, hits), found_within(10, hits)] for name, hits in methods.items()),
    )


def spelled_people(data: Path) -> list[tuple[str, str]]:
    return [(han, english) for han, english in _read(data) if english not in ("", "Nil")]


def _read(data: Path) -> list[tuple[str, str]]:
    path = data / "people/singapore-people.xlsx"
    with closing(openpyxl.load_workbook(path, read_only=True)) as workbook:
        rows = workbook.worksheets[0].iter_rows(min_row=2, min_col=3, max_col=4, values_only=True)
        return [(str(han).strip(), str(english or "").strip()) for han, english in rows if han]


def _ascii(text: str) -> str:
    return text.encode("ascii", "ignore").decode()
