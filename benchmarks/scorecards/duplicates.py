"""The duplicate check on Ming graduates against the CBDB people, beside three simple rules."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

from opencc import OpenCC

from benchmarks import lists
from benchmarks.workbench import CBDB, cbdb_id, print_table, read_csv, share
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue

Case = dict[str, str]


class Answer(NamedTuple):
    likely: list[str | None]
    first: str | None


Method = Callable[[Case], Answer]


def score_duplicates(cbdb: Catalogue, data: Path) -> None:
    def renming(*withheld: str) -> Method:
        def check(case: Case) -> Answer:
            found = cbdb.duplicates.check(OPERATOR, as_record(case | dict.fromkeys(withheld, "")))
            likely = [cbdb_id(each.person) for each in found if each.is_likely]
            return Answer(likely, cbdb_id(found[0].person) if found else None)

        return check

    graduates = lists.graduates(data)
    cases = [each.cells | {"same_as_cbdb_id": each.answer} for each in graduates]
    methods = {
        "renming": renming(),
        "renming, 字 withheld": renming("zi"),
        "renming, no place or degree": renming("native_place", "jinshi_year"),
        **_simple_rules(read_csv(data / CBDB)),
    }
    answers = {name: [(case, method(case)) for case in cases] for name, method in methods.items()}
    aside = [each.is_set_aside for each in graduates]
    answers = {
        "renming": answers.pop("renming"),
        "renming, as a list": list(zip(cases, _as_a_list(cbdb, graduates), strict=True)),
        **answers,
    }
    print_table(
        "Duplicates",
        ["method", "precision", "recall", "true match first", "set aside: precision", "recall"],
        (
            [name, *_shares(answered), *_shares(list(compress(answered, aside)))[:2]]
            for name, answered in answers.items()
        ),
    )


def _as_a_list(cbdb: Catalogue, graduates: list[lists.Case]) -> Iterator[Answer]:
    with cbdb.linking.link(lists.as_file(graduates)) as linked:
        for row in linked.rows():
            first = [cbdb_id(each.person) for each in row.matches.candidates[:1]]
            yield Answer(first if row.matches.outcome == "likely" else [], next(iter(first), None))


def as_record(case: Case) -> dict[str, Any]:
    names = {"字": case["zi"], "號": case["hao"]}
    year = case["jinshi_year"]
    return {
        "name": case["name"],
        "dynasty": case["dynasty"],
        "alternate_names": [{"type": kind, "name": name} for kind, name in names.items() if name],
        "birth": {"western": case["birth_year"]},
        "native_place": {"original": case["native_place"]},
        "education": [{"period": year, "degree": "進士"}] if year else [],
    }


def _simple_rules(people: list[dict[str, str]]) -> dict[str, Method]:
    fold = OpenCC("t2s").convert
    by_name = defaultdict(list)
    for person in people:
        by_name[fold(person["姓名"].strip())].append(person)

    def rule(agrees: Callable[[Case, dict[str, str]], bool]) -> Method:
        def check(case: Case) -> Answer:
            ids: list[str | None] = [
                p["CBDB ID"] for p in by_name[fold(case["name"])] if agrees(case, p)
            ]
            return Answer(ids, ids[0] if ids else None)

        return check

    return {
        "same name": rule(lambda case, person: True),
        "same name and dynasty": rule(lambda case, person: case["dynasty"] == person["朝代"]),
        "same name and 字": rule(
            lambda case, person: (
                bool(case["zi"]) and fold(case["zi"]) in fold(person["字"]).split("、")
            )
        ),
    }


def _shares(answers: list[tuple[Case, Answer]]) -> list[str]:
    answered = [(case["same_as_cbdb_id"], answer) for case, answer in answers]
    return [
        share([id == truth for truth, answer in answered for id in answer.likely]),
        share([truth in answer.likely for truth, answer in answered if truth]),
        share([truth == answer.first for truth, answer in answered if truth]),
    ]
