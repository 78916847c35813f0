"""What is learnt from a list, on lists that are drawn from known odds."""

import random
from math import log2

import pytest

from renming.service.matching import chances
from renming.service.matching.chances import Expectation
from renming.service.matching.claims import Claim, Shape
from renming.service.matching.population import Population

LARGE = Population(500_000, {0: 450_000, 12: 49_000, 30: 1000})
PLAIN = Shape((), (), False, None)


def claim(bits, shape=PLAIN, standing=0):
    return Claim(1, bits, standing, shape, True)


def drawn(held, count=4000):
    """A fact agrees for nine matches in ten, and for one stranger in ten."""
    draw = random.Random(1).random
    matches = [draw() < held for _ in range(count)]
    agreeing = (draw() < (0.9 if is_match else 0.1) for is_match in matches)
    shapes = (PLAIN._replace(is_other_name=draw() < 0.2) for _ in matches)
    pairs = zip(agreeing, shapes, strict=True)
    return matches, [[claim(log2(9 if agrees else 1 / 9), shape)] for agrees, shape in pairs]


def chances_of(row, expected):
    return chances.probabilities(chances.odds_in_bits(row, expected))


@pytest.mark.parametrize("held", [0.25, 0.8])
def test_the_share_held_is_learnt_and_the_probabilities_come_true(held):
    matches, rows = drawn(held)
    expected = chances.learnt_from(rows, LARGE)
    assert expected.held == pytest.approx(held, abs=0.03)
    agreeing = [is_match for is_match, row in zip(matches, rows, strict=True) if row[0].bits > 0]
    (stated,) = chances_of([claim(log2(9))], expected)
    assert stated == pytest.approx(sum(agreeing) / len(agreeing), abs=0.03)


def test_every_bearer_who_could_be_this_person_takes_a_share():
    alone, *_ = chances_of([claim(6), claim(-20)], Expectation(LARGE))
    first, second = chances_of([claim(6), claim(6)], Expectation(LARGE))
    assert alone > 0.98
    assert first == second < 0.5


def test_fame_counts_as_far_as_the_list_is_of_the_famous():
    famous, obscure = (
        chances.learnt_from([[claim(9, standing=standing)]] * 200, LARGE) for standing in (30, 0)
    )
    (among_famous,), (among_obscure,) = (
        chances.odds_in_bits([claim(0, standing=30)], each) for each in (famous, obscure)
    )
    assert among_famous > among_obscure + 2
    for each in (famous, obscure):
        known, unknown = chances_of([claim(1, standing=30), claim(1)], each)
        assert known > unknown


def test_fame_lifts_nobody_above_a_namesake_whom_a_fact_fits_better():
    famous = chances.learnt_from([[claim(9, standing=30)]] * 200, LARGE)
    fitting = claim(1)._replace(agreements=1, is_called_so=True)
    known, fitted = chances_of([claim(0, standing=40), fitting], famous)
    assert known < fitted


def test_silence_counts_against_only_where_the_matches_speak():
    dated, silent = (Shape(("birth",), gives, False, None) for gives in (("birth",), ()))
    speaking = chances.learnt_from([[claim(9, dated), claim(0, silent)]] * 500, LARGE)
    all_silent = chances.learnt_from([[claim(9, silent), claim(0, silent)]] * 500, LARGE)
    assert speaking.worth_of_silence("birth") < -4
    assert all_silent.worth_of_silence("birth") > -0.1


def test_a_list_of_headings_makes_a_match_by_another_name_less_likely():
    other_name = PLAIN._replace(is_other_name=True)
    headings, styles = (
        chances.learnt_from([[claim(9, each)]] * 200, LARGE) for each in (PLAIN, other_name)
    )
    assert chances_of([claim(-3, other_name)], headings) < chances_of(
        [claim(-3, other_name)], styles
    )


def test_overwhelming_evidence_does_not_overflow():
    assert chances.probabilities([5000, -5000]) == pytest.approx([1, 0])
    assert chances.worth_of_rivals(1000 * chances.pull(1.0)) == pytest.approx(-5)
    assert chances.worth_of_rivals(0) == pytest.approx(0)
