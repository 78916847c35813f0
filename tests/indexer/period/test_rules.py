"""The rule files are written without a compiler's help, so these tests look for slips in them."""

import re
import tomllib

import pytest

from renming.indexer.characters import fold, is_han
from renming.indexer.period.keys import Lect, onset_and_rhyme, read_data, syllables
from renming.indexer.period.spellings import by_cost, spellings
from renming.indexer.romanisation import SYLLABLES, wade_giles

CONVENTIONS = tomllib.loads("\n".join(read_data("conventions.toml")))


@pytest.mark.parametrize("name", CONVENTIONS)
def test_every_rule_is_for_a_sound_that_exists(name):
    rules = CONVENTIONS[name]
    lect = Lect(rules["lect"])
    onsets, rhymes = zip(*(onset_and_rhyme(lect, s) for s in syllables(lect)), strict=True)
    assert set(rules["onsets"]) <= set(onsets)
    assert set(rules["rhymes"]) <= {*rhymes, "van", "vn"}
    assert set(rules.get("syllables", ())) <= syllables(lect)


def test_pinyin_and_wade_giles_are_common_spellings_of_every_syllable():
    missing = [
        (syllable, spelling)
        for syllable in SYLLABLES
        for spelling in (syllable, wade_giles(syllable).translate(str.maketrans("üêŭ", "ueu")))
        if not any(
            sense.sound == "m" + syllable and sense.cost <= 1
            for sense in spellings().get(spelling, [])
        )
    ]
    assert missing == []


def test_each_surname_is_listed_once_with_plain_spellings():
    rows = [line.split(" ", 1) for line in read_data("surnames.txt")]
    assert len({surname for surname, _ in rows}) == len(rows)
    for surname, rule in rows:
        assert all(map(is_han, fold(surname)))
        assert all(re.fullmatch("[a-z']+", text) and cost <= 2 for text, cost in by_cost(rule))
