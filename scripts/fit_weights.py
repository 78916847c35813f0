"""Fits and writes renming/service/matching/weights.toml: `python -m scripts.fit_weights DATA`.

DATA is the folder of public data sets in docs/scorecard.md. Needs `pip install scipy`.

Each row of a linked list is one of its candidates or nobody, with the probabilities that matching
gives. The weights are those under which the known answers are likeliest (a conditional logit), each
drawn towards a guess, so that one with few cases stays near it. The rows set aside are never read.
"""

import re
import sys
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Self
from unittest.mock import patch

import click
import numpy as np
from scipy import optimize, sparse

from benchmarks import lists
from benchmarks.lists import Case
from benchmarks.workbench import CBDB, WHOLE_CBDB, cbdb_id, load_file, scratch_catalogue
from renming.service.batches import in_lists
from renming.service.catalogue import Catalogue
from renming.service.exchange.imports.intake import Intake
from renming.service.exchange.imports.report import Tally
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import ReadOptions, Row
from renming.service.linking.names import with_facts_apart
from renming.service.matching import candidates, chances, weights
from renming.service.matching.claims import Claim
from renming.service.matching.population import Population
from renming.service.search.interpreter import Interpreter


class Guess(NamedTuple):
    bits: float
    least: float = -30
    most: float = 30
    doubt: float = 1  # a standard deviation


# CBDB took data from both lists, so they differ from it less often than independent sources do, and
# it holds some of their people twice. The bounds keep what must hold of any catalogue: a date that
# is close is no worse than none, a prefecture says no less than a province, and the pairs in
# tests/service/matching/test_judge.py get their verdicts.
GUESSES = {
    "LONG_NAME": Guess(4, 2.5),
    "SHORT_NAME": Guess(1, 1.25),
    "COMMON_NAME": Guess(0, most=0.25),
    "NAMESAKES": Guess(-1, -1.5, -0.25, 0.5),
    "FOLDED": Guess(-0.5, -1, 0),
    "LOOSE": Guess(-2, -2.5, -1),
    "SHORTENED": Guess(-1, -2, 0),
    "SAME_CLAN": Guess(2),
    "AS_ALTERNATE": Guess(-1, -2, 0),
    "AS_SURNAME_AND_ALTERNATE": Guess(-2, -2.5, 0),
    "OTHER_QUALIFIER": Guess(-6),
    "ROMANISED": Guess(0),
    "SHORT_ROMANISED": Guess(-3, -3),
    "ENDING": Guess(-3),
    "ONE_OFF_LONG": Guess(-5.5, -6.5),
    "ONE_OFF_SHORT": Guess(-10, -11),
    "PLAUSIBLE_SLIP": Guess(5.5, 4),
    "ALTERNATE": Guess(16, 15),
    "MISWRITTEN_ALTERNATE": Guess(6),
    "SAME_LACUNA": Guess(3, most=3),
    "HALF_LOST_ALTERNATE": Guess(9),
    "OTHER_COURTESY_NAME": Guess(-4),
    "SAME_BIRTH": Guess(7, 5),
    "NEXT_BIRTH": Guess(3, 2.5),
    "DISPUTED_BIRTH": Guess(0.5, 0.25),
    "OTHER_BIRTH": Guess(-8),
    "SAME_DEATH": Guess(7),
    "NEXT_DEATH": Guess(3, 2.5),
    "DISPUTED_DEATH": Guess(0.25, 0.25),
    "MISCOPIED_DATE": Guess(-6),
    "SAME_DYNASTY": Guess(1.5, 0.75),
    "NEXT_DYNASTY": Guess(-1, -3, -0.25),
    "EITHER_DYNASTY": Guess(-0.5, most=-0.25),
    "DISTANT_DYNASTY": Guess(-5),
    "OUTSIDE_DYNASTY": Guess(-5),
    "OTHER_GENDER": Guess(-10),
    "BOTH_WOMEN": Guess(1, 0.25),
    "SAME_COUNTY": Guess(6),
    "SAME_SEAT": Guess(4),
    "SAME_PREFECTURE": Guess(3, 2),
    "NEXT_COUNTY": Guess(0),
    "SAME_PROVINCE": Guess(1.5, 0.25, 2),
    "OTHER_COUNTY": Guess(-1, most=-0.25),
    "OTHER_PROVINCE": Guess(-3),
    "SAME_BANNER": Guess(3),
    "BOTH_BANNERMEN": Guess(1, 0.25),
    "OTHER_BANNER": Guess(-2),
    "BANNER_AND_COUNTY": Guess(-2),
    "STANDING": Guess(0.05, 0.03, doubt=0.1),
    "SMALLER_CATALOGUE": Guess(0.75, 0.4, 1, 0.25),
    "UNASKED": Guess(1, 0, 1, 0.5),
    "FURTHER_UNASKED": Guess(0.5, 0, 1, 0.5),
    "FILING": Guess(0.5, 0, 1, 0.5),
    "SILENCE": Guess(1, 0, 1, 0.5),
    "FURTHER_SILENCE": Guess(0.5, 0, 1, 0.5),
}
# Weights for names as people say them. The list of real names teaches only these: all its people
# are in the catalogue and it gives few facts, so it knows nothing of strangers or of sources that
# differ.
OF_REAL_NAMES = {
    "COMPOSED_NAME": Guess(-2, most=0),
    "ALLUSION": Guess(-3, most=-1),
    "FAINT_ALLUSION": Guess(-7, most=-4),
    "BEHIND": Guess(-0.08, most=0, doubt=0.05),
    "OTHER_NAMES": Guess(-1, most=0, doubt=0.5),
    "NO_SURNAME": Guess(-1, most=0),
    "BY_CUSTOM": Guess(-1, most=0),
    "NO_PERIOD": Guess(-1, most=0),
    "RENOWNED_STANDING": Guess(0.3, 0, doubt=0.2),
    "RENOWNED_HEADING": Guess(1, 0, doubt=3),
    "RENOWNED_NAMESAKES": Guess(0.5, 0),
    "RENOWNED_FACT": Guess(1, 0, doubt=3),
    "FAME": Guess(1, 0.5, 1.25, 0.5),  # it is all that a list too short to learn from has
    "PERIOD": Guess(1, 0, 1, 0.5),
}
GUESSES |= OF_REAL_NAMES
GUESSED = {name: guess.bits for name, guess in GUESSES.items()}
WRONG_ANSWERS = 0.01  # CBDB holds some people twice, and its editors linked only one record
WRONG_REAL_NAMES = 0.04  # a rule or a model chose most of those
ROUNDS = 3  # what is learnt from a list depends on the weights, and they on it
THINNED = 0.25  # what a list counts for that only repeats another with fewer columns
ONE_OF_ITS_KIND = (
    3  # and the one short list of well-known people, beside two long ones of the obscure
)


class Traced(float):
    """A number that remembers how much of each weight went into it."""

    slopes: dict[str, float]

    def __new__(cls, value: float, slopes: dict[str, float]) -> Self:
        traced = super().__new__(cls, value)
        traced.slopes = slopes
        return traced

    def __add__(self, other: float) -> "Traced":
        more = getattr(other, "slopes", {})
        slopes = self.slopes | {name: self.slopes.get(name, 0) + more[name] for name in more}
        return Traced(float(self) + float(other), slopes)

    def __mul__(self, factor: float) -> "Traced":
        slopes = {name: slope * factor for name, slope in self.slopes.items()}
        return Traced(float(self) * factor, slopes)

    def __sub__(self, other: float) -> "Traced":
        return self + other * -1

    __radd__, __rmul__ = __add__, __mul__


class Lesson(NamedTuple):
    """A list, weighed under the guesses."""

    rows: list[list[Claim]]
    answers: list[int | None]  # which of each row's claims is right
    catalogue: Population
    counts_for: float
    is_of_real_names: bool = False


class Choice(NamedTuple):
    odds: list[Traced]
    answer: int | None
    counts_for: float
    wrong: float  # the chance that the answer is


def lessons(data: Path, whole: Catalogue, people: Catalogue) -> list[Lesson]:
    sinica, graduates, real_names = (
        [case for case in cases if not case.is_set_aside]
        for cases in (lists.sinica(data), lists.graduates(data), lists.real_names(data))
    )
    return [
        lesson(whole, sinica, 1),
        lesson(whole, lists.with_only(sinica, "person_name"), THINNED),
        lesson(whole, lists.with_only(sinica, "person_name", "dynasty"), THINNED),
        lesson(whole, lists.romanised(sinica)[::2], THINNED),
        lesson(whole, real_names, ONE_OF_ITS_KIND)._replace(is_of_real_names=True),
        lesson(people, graduates, 1),
        lesson(people, lists.without(graduates, "zi", "hao"), THINNED),
    ]


def lesson(catalogue: Catalogue, cases: list[Case], counts_for: float) -> Lesson:
    intake = Intake(catalogue.codes, (), Tally(), add_codes=False, dry_run=True, strict=False)
    read = read_people(lists.as_file(cases), ReadOptions())
    records = ((each.line, intake.take(each).record) for each in read if isinstance(each, Row))
    index, rows, answers = catalogue.store.people.index, [], []
    people = with_facts_apart(records, {}, Interpreter(index), intake.tables)
    with traced(GUESSED):
        batches = in_lists(people, candidates.BATCH)
        for row in (e for each in batches for e in candidates.weighed(index, each, intake.tables)):
            ids = [cbdb_id(each.person.record) for each, _ in row.candidates]
            right = cases[row.line - 2].answer.split()
            rows.append(row.claims)
            answers.append(next((at for at, id in enumerate(ids) if id in right), None))
    return Lesson(rows, answers, Population.of(index, intake.tables), counts_for)


def traced(values: dict[str, float]) -> AbstractContextManager[object]:
    return patch.multiple(weights, **{name: Traced(values[name], {name: 1}) for name in values})


def choices(taught: Lesson, present: dict[str, float]) -> list[Choice]:
    """Rival rows are left out: in these lists they are too few to move a weight."""

    def reweighed(bits: Traced) -> Traced:
        return bits + sum(n * (present[name] - GUESSED[name]) for name, n in bits.slopes.items())

    rows = [
        [each._replace(bits=reweighed(Traced(0, {}) + each.bits)) for each in row]
        for row in taught.rows
    ]
    plain = [[each._replace(bits=float(each.bits)) for each in row] for row in rows]
    with patch.multiple(weights, **present):
        learnt = chances.learnt_from(plain, taught.catalogue)
    wrong = WRONG_REAL_NAMES if taught.is_of_real_names else WRONG_ANSWERS
    with traced(present):
        expected = replace(learnt)  # which has worked nothing out yet
        return [
            Choice(chances.odds_in_bits(row, expected), answer, taught.counts_for, wrong)
            for row, answer in zip(rows, taught.answers, strict=True)
            if row
        ]


def fitted(rows: list[Choice], start: dict[str, float], names: list[str]) -> dict[str, float]:
    """`start`, with new values for the weights that are named."""
    odds = [each for row in rows for each in row.odds]
    slopes = sparse.csr_array([[each.slopes.get(name, 0) for name in names] for each in odds])
    present = np.array([start[name] for name in names], float)
    fixed = np.array(list(map(float, odds))) - slopes @ present
    row_of = np.repeat(np.arange(len(rows)), [len(row.odds) for row in rows])
    is_answer = np.array([at == row.answer for row in rows for at in range(len(row.odds))])
    is_nobody = np.array([row.answer is None for row in rows])
    counts_for, wrong = np.array([(row.counts_for, row.wrong) for row in rows]).T
    guess, least, most, doubt = np.array([GUESSES[name] for name in names]).T

    def surprise(tried: np.ndarray) -> tuple[float, np.ndarray]:
        each = np.exp2(np.clip(fixed + slopes @ tried, -200, 200))
        total = 1 + np.bincount(row_of, each, len(rows))
        right = (is_nobody + np.bincount(row_of, each * is_answer, len(rows))) / total
        # Where the row is somebody, the answer may name their second record, or none.
        believed = (1 - wrong) * right + wrong * (1 - 1 / total) + 1e-4
        shares = each / total[row_of]
        rising = ((1 - wrong) * right)[row_of] * (is_answer - shares)
        pulls = (counts_for / believed)[row_of] * (rising + shares * (wrong / total)[row_of])
        strayed = (tried - guess) / doubt
        value = strayed @ strayed / 2 - counts_for @ np.log(believed)
        return value, strayed / doubt - np.log(2) * (slopes.T @ pulls)

    best = optimize.minimize(surprise, present, jac=True, bounds=np.c_[least, most])
    print(f"Surprise: {surprise(present)[0]:.1f}, now {best.fun:.1f}", file=sys.stderr)
    return start | {name: round(float(bits), 2) for name, bits in zip(names, best.x, strict=True)}


def fit(taught: list[Lesson]) -> None:
    found, others = GUESSED, [name for name in GUESSES if name not in OF_REAL_NAMES]
    for _ in range(ROUNDS):
        of_records = (each for each in taught if not each.is_of_real_names)
        found = fitted([row for e in of_records for row in choices(e, found)], found, others)
        everything = [row for each in taught for row in choices(each, found)]
        found = fitted(everything, found, list(OF_REAL_NAMES))
    write(found, weights.FILE)


def write(found: dict[str, float], path: Path) -> None:
    """Puts these values into the file, and keeps its other weights and its comments."""
    text = path.read_text("utf-8")
    for name, bits in found.items():
        text, places = re.subn(rf"(?m)^{name} = \S+", f"{name} = {bits:g}", text)
        if places != 1:
            raise click.ClickException(f"{path} has no weight {name}.")
    path.write_text(text, "utf-8")


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    with scratch_catalogue() as whole, scratch_catalogue() as people:
        load_file(whole, data / WHOLE_CBDB)
        load_file(people, data / CBDB)
        fit(lessons(data, whole, people))


if __name__ == "__main__":
    main()
