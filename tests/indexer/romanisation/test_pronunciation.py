import pytest
from pypinyin import lazy_pinyin
from pypinyin.constants import PHRASES_DICT

from renming.indexer.characters.tables import rows
from renming.indexer.romanisation import SYLLABLES, readings
from renming.indexer.romanisation.pronunciation import READINGS, SURNAME_READINGS


def likeliest(name, surname_length=0):
    return " ".join(choices[0] for choices in readings(name, surname_length))


@pytest.mark.parametrize(
    ("surname", "reading"),
    [
        *zip(
            "曾單解仇區查樂朴繆翟",
            ["zeng", "shan", "xie", "qiu", "ou", "zha", "yue", "piao", "miao", "zhai"],
            strict=True,
        ),
        ("单", "shan"),
        ("尉遲", "yu chi"),
        ("万俟", "mo qi"),
        ("單于", "chan yu"),
        ("长孙", "zhang sun"),
    ],
)
def test_a_surname_is_read_as_a_surname(surname, reading):
    assert likeliest(surname + "明", len(surname)) == f"{reading} ming"


def test_a_surname_keeps_its_everyday_reading_second():
    assert readings("仇仇", 1) == [("qiu", "chou"), ("chou", "qiu")]


@pytest.mark.parametrize(
    ("name", "reading"),
    [("陳長捷", "chen chang jie"), ("蕭乾", "xiao qian"), ("呂𠮷﨑", "lv ji qi")],
)
def test_a_name_is_read_from_its_own_spelling(name, reading):
    assert likeliest(name, 1) == reading


def test_archaic_readings_are_left_out():
    assert readings("王介") == [("wang",), ("jie",)]


def test_what_has_no_reading_keeps_its_place():
    assert readings("王□a\ue815", 9) == [("wang",), (), (), ()]


def test_the_default_reading_of_pypinyin_is_always_there():
    for char in map(chr, range(0x4E00, 0x9FA6)):
        (default,) = lazy_pinyin(char)
        assert default not in SYLLABLES or default in readings(char)[0] or char == "囗", char


def test_the_phrase_readings_of_pypinyin_are_there_unless_three_are_likelier():
    for phrase in list(PHRASES_DICT)[::10]:
        for typed, choices in zip(lazy_pinyin(phrase), readings(phrase), strict=True):
            assert typed in choices or len(choices) == 3 or typed not in SYLLABLES, phrase


def test_the_tables_hold_only_syllables():
    for syllables, _ in rows(READINGS):
        assert SYLLABLES.issuperset(syllables.split())
        assert len(syllables.split()) <= 3
    for surname, syllables in rows(SURNAME_READINGS):
        assert len(surname) == len(syllables.split())
        assert SYLLABLES.issuperset(syllables.replace("/", " ").split())
