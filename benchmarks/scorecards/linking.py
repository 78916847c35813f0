"""Academia Sinica's authority file linked to the whole of CBDB, beside Splink."""

import io
import time
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks import lists, splink_peer
from benchmarks.lists import SINICA, Case
from benchmarks.workbench import WHOLE_CBDB, cbdb_id, print_table, read_csv, share
from renming.service.catalogue import Catalogue
from renming.service.comparisons import Matches, Outcome

_BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1.01)
_SPLINK_THRESHOLDS = (0.9, 0.999)


class Answer(NamedTuple):
    case: Case
    candidates: list[tuple[float, str | None]]  # a probability and a CBDB id, the likeliest first
    is_likely: bool

    @property
    def is_right(self) -> bool:
        return bool(self.candidates) and self.candidates[0][1] == self.case.answer


def score_linking(cbdb: Catalogue, data: Path) -> None:
    cases, people = lists.sinica(data), read_csv(data / WHOLE_CBDB)
    in_whole_file, seconds = _in_whole_file(cbdb, data, cases)
    ours = {
        "renming": _linked(cbdb, cases),
        "renming, within the whole file": in_whole_file,
        "renming, names alone": _linked(cbdb, lists.with_only(cases, "person_name")),
        "renming, names in pinyin": _linked(cbdb, lists.romanised(cases)),
    }
    theirs = splink_peer.link([each.cells for each in cases], people)
    peers = {f"Splink, from {at}": _of_splink(theirs, cases, at) for at in _SPLINK_THRESHOLDS}
    print_table(
        f"Linking: the {len(_set_aside(ours['renming'])):,} rows set aside",
        ["method", "precision", "recall", "among the candidates"],
        ([name, *_shares(_set_aside(each))] for name, each in (ours | peers).items()),
    )
    shown = (ours["renming"], ours["renming, names alone"], next(iter(peers.values())))
    print_table(
        "The best candidate's probability: rows; mean stated; share right",
        ["probability", "renming", "renming, names alone", "Splink"],
        (
            [f"{low:g}–{min(high, 1):g}", *(_band(_set_aside(each), low, high) for each in shown)]
            for low, high in pairwise(_BANDS)
        ),
    )
    start = time.perf_counter()
    alone = splink_peer.link(read_csv(data / SINICA), read_csv(data / WHOLE_CBDB)).seconds
    peer_seconds = {
        "from the two files": time.perf_counter() - start,
        "from prepared tables": alone,
    }
    print_table(
        "Linking the whole file",
        ["method", "seconds", "renming takes"],
        [
            ["renming, from the file to the written result", f"{seconds:.0f}", ""],
            *(
                [f"Splink, {how}", f"{n:.1f}", f"{seconds / n:.1f} times that"]
                for how, n in peer_seconds.items()
            ),
        ],
    )


def _linked(cbdb: Catalogue, cases: list[Case]) -> list[Answer]:
    with cbdb.linking.link(lists.as_file(cases)) as linked:
        return [_answer(case, row.matches) for case, row in zip(cases, linked.rows(), strict=True)]


def _in_whole_file(cbdb: Catalogue, data: Path, cases: list[Case]) -> tuple[list[Answer], float]:
    """With the seconds from the file to the written result."""
    by_id, start = {each.cells["person_id"]: each for each in cases}, time.perf_counter()
    with (data / SINICA).open("rb") as file, cbdb.linking.link(file) as linked:
        linked.write(io.BytesIO(), "csv")
        seconds, at = time.perf_counter() - start, linked.headers.index("person_id")
        known = (row for row in linked.rows() if row.cells[at] in by_id)
        return [_answer(by_id[row.cells[at]], row.matches) for row in known], seconds


def _answer(case: Case, found: Matches) -> Answer:
    candidates = [(each.probability, cbdb_id(each.person)) for each in found.candidates]
    return Answer(case, candidates, found.outcome is Outcome.LIKELY)


def _of_splink(linked: splink_peer.Linked, cases: list[Case], threshold: float) -> list[Answer]:
    """It links where one candidate passes the threshold and is ahead of the rest."""

    def answer(case: Case) -> Answer:
        found = linked.candidates.get(case.cells["person_id"], [])
        first, second, *_ = (*(probability for probability, _ in found), 0, 0)
        return Answer(case, list(found), first >= threshold and first > second)

    return list(map(answer, cases))


def _set_aside(answers: Iterable[Answer]) -> list[Answer]:
    return [each for each in answers if each.case.is_set_aside]


def _shares(answers: Sequence[Answer]) -> list[str]:
    held = [each for each in answers if each.case.answer]
    return [
        share([each.is_right for each in answers if each.is_likely]),
        share([each.is_likely and each.is_right for each in held]),
        share([any(id == each.case.answer for _, id in each.candidates) for each in held]),
    ]


def _band(answers: Sequence[Answer], low: float, high: float) -> str:
    inside = [each for each in answers if each.candidates and low <= each.candidates[0][0] < high]
    if not inside:
        return "-"
    stated = sum(each.candidates[0][0] for each in inside) / len(inside)
    return f"{len(inside):,}; {stated:.1%}; {share([each.is_right for each in inside])}"
