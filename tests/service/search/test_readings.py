"""Words that could be a name, a fact, a title or a conjunction."""

import pytest

from tests.service.search.people import person
from tests.support import add, search

WOMAN, MAN = {"gender": "女"}, {"gender": "男"}
FAMOUS = {"years": "1000 1060", "posts": "尚書 侍郎 知州", "works": "文集 詩集"}


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("蘇軾", "北宋", "1037 1101", "眉山", 號="東坡居士"),
            person("蘇轍", "北宋", "1039 1112", "眉山"),
            person("宋濂", "明", "1310 1381", "眉山"),
            person("楊某", "北宋", 號="眉山"),
            person("曾國藩", "清", place="湘鄉"),
            person("陳寶琛", "清", place="湘鄉"),
            person("徐陵", "陳", place="湘鄉"),
            person("向子諲", "北宋"),
            *("王和卿", "關漢卿", "李及", "唐寅", "沈[⿰王奇]", "趙{龜鼎}", "趙{鼎龜}"),
            *("唐紹儀", "周詒春", "魏道明", "宋旺相"),
            person("高氏(趙曙妻)", "北宋", 諡="宣仁聖烈") | WOMAN,
            person("高景芳", **FAMOUS) | WOMAN,
            person("高若訥", **FAMOUS) | MAN,
            person("葉赫那拉氏", "清", 諡="孝欽慈禧端佑康頤昭豫莊誠壽恭欽獻崇熙配天興聖顯皇后"),
            *("方子", "李方子", "方回", "方氏", person("方苞", **FAMOUS)),
            person("王安", 號="東方子雲"),
            person("朱棣", "明", "1360 1424", 諡="文皇帝", 廟號="成祖"),
            person("朱松", **FAMOUS),
        )
        yield catalogue


def found(catalogue, query):
    hits = search(catalogue, q=query)["hits"]
    return [hit["name"] for hit in hits if not (hit["match"] or {}).get("near_miss")]


def kinds(catalogue, query):
    return [part["kind"] for part in search(catalogue, q=query)["understood"]]


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("Tang, S. Y.", "唐紹儀"),
        ("Tang, Shao Yi", "唐紹儀"),
        ("Chou, Dr. Y. C.", "周詒春"),
        ("Wei, Henry T. M.", "魏道明"),
        ("Song, Ong Siang", "宋旺相"),
    ],
)
def test_a_dynastys_name_before_a_comma_is_a_surname(held, query, name):
    assert kinds(held, query) == ["name"]
    assert search(held, q=query)["hits"][0]["name"] == name


@pytest.mark.parametrize(
    ("query", "name"),
    [("Song, Su Shi", "蘇軾"), ("Su Shi, Song", "蘇軾"), ("Qing, Zeng Guofam", "曾國藩")],
)
def test_it_is_a_dynasty_if_someone_fits_or_the_rest_is_no_forename(held, query, name):
    assert sorted(kinds(held, query)) == ["dynasty", "name"]
    assert search(held, q=query)["hits"][0]["name"] == name


@pytest.mark.parametrize(
    "query",
    [
        *("Su, Shi and Su, Zhe", "Su Shi & Su Zhe", "Su, Shi; Su, Zhe"),
        "Su, Shi, 1037-1101; Su, Zhe, 1039-1112",
        *("蘇軾和蘇轍", "蘇軾與蘇轍", "苏轼及苏辙", "蘇軾 及 蘇轍", "蘇東坡以及蘇轍 宋"),
    ],
)
def test_a_list_finds_both_people(held, query):
    assert sorted(found(held, query)) == ["蘇軾", "蘇轍"]


def test_a_conjunction_may_be_part_of_a_name(held):
    assert set(found(held, "王和卿與關漢卿和蘇軾")) == {"王和卿", "關漢卿", "蘇軾"}
    assert found(held, "李 及 宋") == ["李及"]


@pytest.mark.parametrize("query", ["眉山 宋", "宋 眉山"])
def test_a_county_and_a_dynasty_are_no_name(held, query):
    assert sorted(kinds(held, query)) == ["dynasty", "place"]
    assert set(found(held, query)[:2]) == {"蘇軾", "蘇轍"}
    assert "宋濂" not in found(held, query)


@pytest.mark.parametrize(
    ("query", "name"),
    [
        *(("宋 濂", "宋濂"), ("唐 寅", "唐寅"), ("湘鄉 曾", "曾國藩"), ("湘鄉 陳", "陳寶琛")),
        *(("宋 1310-1381", "宋濂"), ("東坡 宋", "蘇軾")),
    ],
)
def test_a_name_beside_a_fact_stays_a_name(held, query, name):
    assert "name" in kinds(held, query)
    assert found(held, query)[0] == name


@pytest.mark.parametrize(
    ("query", "name"),
    [
        *(("向子⿰言垔", "向子諲"), ("宋 向子(言+垔)", "向子諲"), ("向子[言*垔] 宋", "向子諲")),
        *(("沈琦", "沈[⿰王奇]"), ("沈{王奇}", "沈[⿰王奇]"), ("趙{鼎龜}", "趙{鼎龜}")),
        *(("宣仁后", "高氏(趙曙妻)"), ("孝欽太后", "葉赫那拉氏"), ("Xuanren", "高氏(趙曙妻)")),
    ],
)
def test_a_described_character_or_part_of_a_title_finds_the_person(held, query, name):
    assert found(held, query)[0] == name


def test_a_title_wants_its_gender_and_first_its_rank(held):
    assert found(held, "高太后") == ["高氏(趙曙妻)", "高景芳"]
    assert found(held, "高夫人") == ["高景芳", "高氏(趙曙妻)"]
    assert found(held, "高公") == ["高若訥"]


def test_a_titled_surname_lists_its_bearer_and_then_the_best_known(held):
    names = found(held, "方子")
    assert names[:2] == ["方子", "方苞"]
    assert names[-1] == "李方子"
    assert "王安" not in names
    assert found(held, "方氏")[:2] == ["方氏", "方苞"]


@pytest.mark.parametrize("title", ["公", "先生"])
def test_an_emperor_is_not_the_first_to_be_called_so(held, title):
    assert found(held, "朱")[0] == "朱棣"
    assert found(held, "朱" + title) == ["朱松", "朱棣"]
