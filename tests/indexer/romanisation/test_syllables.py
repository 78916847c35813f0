import pytest

from renming.indexer.romanisation import SYLLABLES, rhymes, wade_giles


@pytest.mark.parametrize(
    ("pinyin", "expected"),
    [
        ("zhou en lai", "chou en lai"),
        ("cai yuan pei", "ts'ai yüan p'ei"),
        ("guo mo ruo", "kuo mo jo"),
        ("zhang xue liang", "chang hsüeh liang"),
        ("zi ci si zhi chi shi ri", "tzu tz'u ssu chih ch'ih shih jih"),
        ("lv lve ju qu xun quan", "lü lüeh chü ch'ü hsün ch'üan"),
        ("he ge de e er", "ho ko te o erh"),
        ("yi you yu yan ye yong", "i yu yü yen yeh yung"),
        ("xiong rong jian xie gui dui luo", "hsiung jung chien hsieh kuei tui lo"),
    ],
)
def test_syllables_are_written_in_wade_giles(pinyin, expected):
    assert " ".join(map(wade_giles, pinyin.split())) == expected


def test_what_is_no_syllable_is_refused_by_name():
    with pytest.raises(ValueError, match="'wong' is not a pinyin syllable"):
        wade_giles("wong")


def test_rhymes_go_by_sound_and_not_by_spelling():
    assert rhymes("xu") == {"yu", "nv", "lv", "ju", "qu", "xu"}
    assert "liu" in rhymes("you")
    assert "li" not in rhymes("shi")
    assert rhymes("wong") == frozenset()
    assert all(syllable in rhymes(syllable) for syllable in SYLLABLES)
