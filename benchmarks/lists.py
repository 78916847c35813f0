"""Lists of people whose answers are known: for fitting the weights, and for scoring them."""

import csv
import io
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from pypinyin import lazy_pinyin

from benchmarks.workbench import read_csv

SINICA = Path("people/biogref-sinica.csv.gz")
REAL_NAMES = Path("checks/real-names.csv")

Cells = dict[str, str]


class Case(NamedTuple):
    cells: Cells
    answer: str  # a CBDB id, or several with spaces; empty for someone who is not in the catalogue
    is_set_aside: bool  # as a third are. No weight or rule may be fitted to those.


def sinica(data: Path) -> list[Case]:
    """Those people of Academia Sinica's authority file whom CBDB's editors have linked."""
    rows = {row["person_id"]: row for row in read_csv(data / SINICA)}
    return [
        Case(rows[link["sinica_id"]], link["cbdb_id"], _is_set_aside(link["sinica_id"]))
        for link in read_csv(data / "checks/sinica-links.csv")
    ]


def graduates(data: Path) -> list[Case]:
    return [
        Case(row, row.pop("same_as_cbdb_id"), _is_set_aside(row["name"]))
        for row in read_csv(data / "checks/duplicates.csv")
    ]


def real_names(data: Path) -> list[Case]:
    """Names as sources write them. A person is set aside with all their names."""
    return [
        Case({"name": row["query"]}, row["wanted_cbdb_ids"], _is_set_aside(row["wanted_cbdb_ids"]))
        for row in read_csv(data / REAL_NAMES)
    ]


def with_only(cases: Iterable[Case], *headers: str) -> list[Case]:
    return [each._replace(cells={h: each.cells[h] for h in headers}) for each in cases]


def without(cases: Sequence[Case], *headers: str) -> list[Case]:
    return with_only(cases, *(each for each in cases[0].cells if each not in headers))


def romanised(cases: Iterable[Case]) -> list[Case]:
    """Sinica's people with a Chinese name, written in pinyin."""

    def spelled(name: str) -> str:
        surname, *forename = lazy_pinyin(name)
        return f"{surname} {''.join(forename)}".title()

    plain = (each for each in cases if each.cells["person_name"].isalpha())
    return [
        each._replace(cells=each.cells | {"person_name": spelled(each.cells["person_name"])})
        for each in plain
        if "旗" not in each.cells["jiguan"] and len(each.cells["person_name"]) < 4
    ]


def as_file(cases: Sequence[Case]) -> io.BufferedReader:
    """The first case is on line 2."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(cases[0].cells))
    writer.writeheader()
    writer.writerows(each.cells for each in cases)
    return io.BufferedReader(io.BytesIO(text.getvalue().encode()))


def _is_set_aside(key: str) -> bool:
    return zlib.crc32(key.encode()) % 3 == 0
