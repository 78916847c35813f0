import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.indexer.characters import UNKNOWN, clean, is_han


@pytest.mark.parametrize(
    ("typed", "spelling"),
    [
        ("曾\u3000國 藩\n", "曾國藩"),
        ("李白 (青蓮)", "李白青蓮"),
        ("Shen, Congwen", "shencongwen"),
        ("Ts‘ai Yüan-pʻei", "tsaiyuanpei"),
        ("ＬǙ Søren İ", "lusoreni"),
        ("葛\U000e0100洪\ufe00", "葛洪"),
        ("\ufeff王\u200b安\u200d石\x00\x1f\u00ad\u3164", "王安石"),
        ("王\ud800維", "王維"),
        ("⻑⻩⾦", "長黄金"),
        ("\uf9e1白", "李白"),
        ("𠮷田\ue383\U00031350", "𠮷田\ue383\U00031350"),
        ("佐々木", "佐佐木"),
        ("々木 々々", "木木木"),
        ("ｶﾞﾝｼﾞｰ か\u3099", "ガンジーが"),
        ("김 구 ２", "김구2"),
        ("[王*奇]", "王奇"),
    ],
)
def test_only_the_spelling_is_left(typed, spelling):
    assert clean(typed) == spelling


def test_the_script_is_left_as_entered():
    assert clean("徐乾學 岳钟琪") == "徐乾學岳钟琪"


@pytest.mark.parametrize("mark", "□?？▫■\ufffd〓○●◻☐＊囗")
def test_every_mark_for_a_lost_character_becomes_one(mark):
    assert clean(f"王{mark}明") == f"王{UNKNOWN}明"


def test_no_character_changes_when_cleaned_again():
    once = clean("".join(map(chr, range(min(sys.maxunicode, 0x32400)))))
    assert clean(once) == once


@settings(derandomize=True, max_examples=300)
@given(st.text(st.characters() | st.sampled_from("々〻 \u200b\u3099か\u1100\u1161\u11a8*[]\ud800")))
def test_any_text_is_clean_after_one_pass(text):
    assert clean(clean(text)) == clean(text)


def test_ideographs_are_told_from_other_characters():
    assert all(map(is_han, "王㐀𠮷﨑〇\ue383"))
    assert not any(map(is_han, ["a", "か", "김", UNKNOWN, "", "王王"]))
