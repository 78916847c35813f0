import pytest

from renming.indexer.period import keys, sound_keys, tables_version


def test_each_character_is_keyed_by_place_and_lect():
    assert {"@0mchen", "@0ccan", "@0htan", "@31mjia", "@31cgaa", "@32hking"} <= sound_keys(
        "陳嘉庚", 1
    )


def test_keys_are_marked_and_few():
    found = sound_keys("曾國藩", 1)
    assert all(key.startswith("@") for key in found)
    assert 12 <= len(found) <= 20


def test_simplified_characters_sound_like_traditional_ones():
    assert sound_keys("张国华", 1) == sound_keys("張國華", 1)


def test_variant_characters_are_read_in_every_lect():
    expected = {"@0cwong", "@0hng", "@31mde", "@31cdak", "@31htik", "@32ccing", "@32htshing"}
    assert expected <= sound_keys("黄徳淸", 1) & sound_keys("黃德清", 1)


def test_keys_do_not_depend_on_where_the_surname_ends():
    assert sound_keys("司徒美堂", 1) == sound_keys("司徒美堂", 2)


@pytest.mark.parametrize("name", ["", "王", "愛新覺羅溥儀", "Wong", "王□明", "王a"])
def test_only_han_names_of_two_to_five_characters_have_keys(name):
    assert sound_keys(name, 1) == set()


def test_the_version_follows_the_table(monkeypatch):
    current = tables_version()
    monkeypatch.setattr(keys, "read_data", lambda name: ["王\twong\tong"])
    assert tables_version.__wrapped__() != current
