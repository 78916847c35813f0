"""A list of names as people say them finds whom the search box does."""

import json

import pytest

from tests.support import add, names, search


def person(name, dynasty, born=None, home=None, **others):
    types = {"zi": "字", "hao": "號", "shi": "謚"}
    record = {"name": name, "dynasty": dynasty}
    record["alternate_names"] = [
        {"type": types[kind], "name": each} for kind in others for each in others[kind].split()
    ]
    record |= (
        {"birth": {"western": f"{born:04}"}, "death": {"western": f"{born + 60:04}"}}
        if born
        else {}
    )
    return record | ({"native_place": {"original": home}} if home else {})


SONG = ["王安石", "司馬光", "歐陽修", "曾鞏", "黃庭堅", "范仲淹"]
PEOPLE = [
    person("蘇軾", "宋", 1037, "四川眉山", zi="子瞻 和仲", hao="東坡居士", shi="文忠"),
    person("蘇轍", "宋", 1039, zi="子由"),
    person("蘇某甲", "明", 1592, zi="子由"),
    person("秦觀", "宋", 1049, "江蘇高郵", zi="少游 太虛", hao="淮海居士"),
    person("王之士", "明", 1528, hao="秦關"),
    person("韓琦", "宋", 1008, zi="稚圭"),
    person("韓魏", "清"),
    person("曾國藩", "清", 1811, "湖南湘鄉", zi="伯涵", hao="滌生", shi="文正"),
    person("曾貞幹", "清", home="湖南湘鄉"),
    person("嚴復", "民國", zi="又陵 幾道") | {"birth": {"western": "1853"}},
    person("嚴福", "清"),
    person("楊度", "民國", 1875, hao="釋虎"),
    {"name": "孔丘", "birth": {"western": "-0550"}, "death": {"western": "-0478"}},
    {"name": "鄭成功", "birth": {"western": "1624"}, "death": {"western": "1662"}},
    *(person(name, "宋") for name in SONG),
    *(
        person(surname + forename, "明")
        for surname in "趙錢孫李"
        for forename in "甲乙丙丁戊己庚辛"
    ),
]


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(catalogue, *PEOPLE)
        yield catalogue


def first_row(catalogue, row, *others):
    """Its candidates by name, best first."""
    rows = [each if isinstance(each, dict) else {"name": each} for each in (row, *others)]
    with catalogue.linking.link_pasted("\n".join(map(json.dumps, rows))) as linked:
        return {each.person["name"]: each for each in next(linked.rows()).matches.candidates}


SAID = {
    "Su Tung-p'o": "蘇軾",
    "Ch'in Kuan": "秦觀",
    "東坡先生": "蘇軾",
    "曾湘鄉": "曾國藩",
    "曾文正公": "曾國藩",
    "孔子": "孔丘",
    "Koxinga": "鄭成功",
}


@pytest.mark.parametrize(("name", "meant"), SAID.items())
def test_the_best_candidate_is_the_first_hit_and_no_true_fact_lowers_them(held, name, meant):
    assert names(search(held, name))[0] == next(iter(alone := first_row(held, name))) == meant
    record = next(each for each in PEOPLE if each["name"] == meant)
    for field in record.keys() & {"dynasty", "birth", "death", "native_place"}:
        told = first_row(held, {"name": name, field: record[field]})
        assert told[meant].probability >= alone[meant].probability, field


def test_a_lists_period_tells_namesakes_apart_but_not_against_the_rows_own(held):
    alone, among_song = first_row(held, "蘇子由"), first_row(held, "蘇子由", *SONG)
    assert alone["蘇某甲"].probability > 0.2
    assert among_song["蘇某甲"].probability < 0.1
    assert among_song["蘇轍"].probability > alone["蘇轍"].probability + 0.2
    assert next(iter(first_row(held, {"name": "蘇子由", "dynasty": "明"}, *SONG))) == "蘇某甲"


@pytest.mark.parametrize(
    ("name", "candidate", "reason"),
    [
        ("韓魏公", "韓魏", "韓魏公 may mean 韓魏."),
        ("秦觀先生", "秦觀", "秦觀先生 may mean 秦觀."),
        ("孔子", "孔丘", "孔子 is listed as a conventional name of 孔丘."),
        ("蘇子瞻", "蘇軾", "蘇子瞻 is another name of 蘇軾."),
    ],
)
def test_a_reason_states_as_fact_only_what_a_record_says(held, name, candidate, reason):
    assert first_row(held, name)[candidate].reasons_for[0] == reason


def test_a_dynasty_that_someone_lived_in_bears_them_out_wherever_they_are_filed(held):
    alone, told = (first_row(held, {"name": "Yen Fu"} | e) for e in ({}, {"dynasty": "清"}))
    assert told["嚴復"].probability >= alone["嚴復"].probability > alone["嚴福"].probability
    assert "The life reaches into both 清 and 民國." in told["嚴復"].reasons_for


def test_a_name_with_no_surname_is_not_turned_round(held):
    assert first_row(held, "Shih-hu")["楊度"].reasons_for[0].startswith("Shih-hu is one way")
    reasons = [each.reasons_for[:1] for each in first_row(held, "Hu Shih").values()]
    assert not [each for each in reasons if "釋虎" in str(each)]
