import pytest
from hypothesis import given
from hypothesis import strategies as st

from renming.service.exchange.tables.cells import guarded, unguarded


@pytest.mark.parametrize("text", ["=1+1", "+1", "-0551", "@A1", " =1", "\t1", "\r1", "＝1", "'=1"])
def test_what_could_run_as_a_formula_is_guarded(text):
    assert guarded(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "曾國藩", "1811-11-26", "'t Hooft", "a=b"])
def test_other_text_is_left_alone_both_ways(text):
    assert guarded(text) == unguarded(text) == text


@given(st.text("'=-＠ \t\na王"))
def test_guarding_can_be_undone(text):
    assert unguarded(guarded(text)) == text
