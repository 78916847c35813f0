import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.indexer.characters import composed
from renming.indexer.names.reading import read_name


@pytest.mark.parametrize(
    "described",
    [
        *("⿰言垔", "[⿰言垔]", "（⿰訁垔）", "⿰言⿱西土", "[言*垔]", "[言*(西/土)]", "{言垔}"),
        *("(言+垔)", "（言＋垔）", "(垔+言)", "言+垔", "(左言右垔)", "[左言+右垔]", "[湮-氵+言]"),
    ],
)
def test_every_notation_gives_the_character(described):
    assert read_name(f"向子{described}").spelling == "向子諲"


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("王⿱山夆", "王峯"),
        ("王⿰山夆", "王峰"),
        ("王(上艸下化)", "王花"),
        ("王⿰王奇明", "王琦明"),
        ("王⿲氵木木山", "王淋山"),
        ("王[言吾]", "王語"),
        ("趙崇(辶首)", "趙崇道"),
        ("[謝-言]山", "射山"),
        ("李氏(王[言*吾]妻)", "李氏(王語妻)"),
    ],
)
def test_the_layout_decides_and_the_name_goes_on(written, read):
    assert composed(written) == read


@pytest.mark.parametrize(
    "described", ["⿰龜龜", "[龜*鼎]", "{龜鼎}", "(龜+鼎)", "[諲-木+金]", "⿰言"]
)
def test_what_is_no_known_character_is_one_unknown_one(described):
    assert composed(f"王{described}") == "王□"


@pytest.mark.parametrize(
    "text",
    [
        *("[明-清]王時敏", "方回(宋/元)", "[宋+元]方回", "{北宋}蘇軾", "葉適[水心]", "王維(詩人)"),
        *("張[不詳]", "趙師常(上常下心)", "李白+王維", "蘇軾(1037-1101)", "[江蘇省-松江府]", "C++"),
    ],
)
def test_other_brackets_and_signs_are_left(text):
    assert composed(text) == text


@settings(derandomize=True, max_examples=500, deadline=None)
@given(st.text("言垔木⿰⿲[](){}+-*/@上下"))
def test_any_text_is_read_and_never_grows(text):
    assert len(composed(text)) <= len(text)
