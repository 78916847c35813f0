import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.service.access import OPERATOR
from renming.service.matching.fetching import MOST_NAMESAKES
from renming.service.reconciliation.properties import PROPERTIES
from tests.support import add


def person(name, dynasty=None, born=None, place=None, zi=None, cbdb=None):
    given = {
        "dynasty": dynasty,
        "birth": born and {"western": str(born)},
        "native_place": place and {"original": place},
        "alternate_names": zi and [{"type": "字", "name": zi}],
        "identifiers": cbdb and [{"scheme": "cbdb", "value": cbdb}],
    }
    return {"name": name} | {key: value for key, value in given.items() if value}


def lived(name, born, died):
    return person(name, born=born) | {"death": {"western": str(died)}}


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("曾國藩", "清", 1811, "湖南湘鄉", "伯涵", "34344"),
            person("王鏊", "明", 1450, "江蘇吳縣", "濟之"),
            person("王鏊", "清", 1790, "浙江山陰", "子高"),
            person("張英", "清", 1637, cbdb="7"),
            person("張英"),
            person("李氏(王凝妻)"),
            person("李氏(趙明誠母)"),
            *(person("陳亮", born=1000 + 3 * n) for n in range(MOST_NAMESAKES + 20)),
            *(person("劉基", born=1000 + 3 * n) for n in range(60)),
            "郭進",
            person("釋法寶", born=1015),
            person("(富察)明瑞", born=1736),
            person("施世綸", born="../1750"),
            lived("釋從諗", 778, 897),
            person("釋從雅") | {"alternate_names": [{"type": "法號", "name": "從諗"}]},
            person("馮象臨"),
            person("彭汝器", born=1378) | {"alternate_names": [{"type": "原名", "name": "璉"}]},
            "王氏",
            lived("沈從文", 1902, 1988),
            person("趙承恩", "清"),
            "陸應谷",
            "黃宗會",
            person("黃宗會", place="浙江餘姚", zi="澤望"),
            lived("陸應古", 1804, 1857),
        )
        yield catalogue


def results(catalogue, name, limit=None, **properties):
    values = [{"pid": pid, "v": v} for pid, v in properties.items()]
    batch = {"q": {"query": name, "properties": values, "limit": limit}}
    return catalogue.reconciliation.reconcile(batch)["q"]["result"]


def linked(catalogue, name, **properties):
    return [int(each["id"]) for each in results(catalogue, name, **properties) if each["match"]]


@pytest.mark.parametrize("name", ["曾國藩", "曾国藩", "Zeng Guofan", "Tseng Kuo-fan", "曾伯涵"])
def test_the_only_bearer_is_linked_in_any_true_spelling(held, name):
    assert linked(held, name) == [1]


@pytest.mark.parametrize("name", ["國藩", "曾", "伯涵", "曾國蕃", "曾□藩", "Zeng Guofen"])
def test_part_of_a_name_or_a_near_miss_is_offered_but_not_linked(held, name):
    first = results(held, name, birth_year="1811")[0]
    assert (first["id"], first["match"]) == ("1", False)


@pytest.mark.parametrize("limit", [1, 3])
def test_namesakes_prevent_a_link_even_when_the_limit_hides_them(held, limit):
    assert [each["match"] for each in results(held, "王鏊", limit)] == [False] * min(limit, 2)


@pytest.mark.parametrize(
    ("pid", "value"),
    [
        *(("birth_year", v) for v in ("1790", 1790, "1790.0", "１７９０", "乾隆五十五年", "1791")),
        *(("dynasty", v) for v in ("清", "清朝", "Qing dynasty", {"id": "x", "name": "清"})),
        *(("place", v) for v in ("浙江", "浙江绍兴府山阴县", "Zhejiang")),
        *(("zi", v) for v in ("子高", ["某甲", "子高"], "Zigao")),
        ("生年", "1790"),
    ],
)
def test_a_property_decides_between_namesakes(held, pid, value):
    assert linked(held, "王鏊", **{pid: value}) == [3]


@pytest.mark.parametrize(
    "said",
    [
        {"birth_year": "1711"},
        {"birth_year": "1815"},
        {"birth_year": "long ago"},
        {"death_year": "1500"},
        {"dynasty": "唐"},
        {"place": "廣東"},
        {"zi": "沅甫"},
        {"cbdb": "1"},
        {"cbdb": "7"},
    ],
)
def test_a_contradiction_prevents_a_link(held, said):
    assert linked(held, "曾國藩", **said) == []


@pytest.mark.parametrize(
    "blank", ["", "Nil", "N/A", "不詳", "?", None, "#N/A", "暂无/Nil", "失考", "Na", "Ｎｉｌ"]
)
def test_an_empty_cell_contradicts_nothing(held, blank):
    assert linked(held, "曾國藩", birth_year=blank, dynasty=blank, place=blank) == [1]


def test_a_namesake_of_whom_nothing_is_known_yields_only_to_an_identifier(held):
    assert linked(held, "張英", birth_year="1637", dynasty="清") == []
    assert linked(held, "張英", cbdb="7.0") == [4]


def test_a_short_name_is_not_linked_to_a_record_that_bears_out_nothing_sent(held):
    assert len(linked(held, "郭進")) == 1
    assert linked(held, "郭進", dynasty="明", birth_year="1429") == []


def test_an_identifier_finds_its_holder_without_a_name(held):
    assert [each["id"] for each in results(held, "", cbdb="34344")] == ["1"]


@pytest.mark.parametrize("value", ["0000007", {"id": "7", "name": "張英"}])
def test_an_identifier_is_read_in_any_of_its_forms(held, value):
    assert linked(held, "張英", cbdb=value) == [4]


def test_a_name_without_its_clan_or_title_is_linked_only_if_something_bears_it_out(held):
    assert len(linked(held, "法寶", birth_year="1015") + linked(held, "富察明瑞")) == 2
    assert linked(held, "法寶") == linked(held, "(瓜爾佳)明瑞", birth_year="1736") == []


@pytest.mark.parametrize(("died", "finding"), [("1740", 0), ("1900", -2)])
def test_an_open_date_is_a_range(held, died, finding):
    features = results(held, "施世綸", death_year=died)[0]["features"]
    assert {"id": "death_year", "value": finding} in features


def linked_names(catalogue, name, **properties):
    return [each["name"] for each in results(catalogue, name, **properties) if each["match"]]


def test_both_dates_outweigh_a_namesake_who_has_none(held):
    assert linked_names(held, "從諗", birth_year="778", death_year="897") == ["釋從諗"]
    assert linked_names(held, "從諗") == []


def test_a_bare_record_is_not_linked_because_its_namesake_differs(held):
    assert linked(held, "黃宗會", place="廣東", zi="沅甫") == []


def test_a_bare_bearer_is_not_linked_while_someone_of_a_like_name_has_the_dates(held):
    assert linked_names(held, "陸應谷") == ["陸應谷"]
    assert linked_names(held, "陸應谷", death_year="1857") == []


@pytest.mark.parametrize(
    ("name", "is_linked"),
    [
        ("Feng Hsiang-lin", True),
        ("Xianglin Feng", True),
        ("Xiang Lin Feng", True),
        ("Lin Feng-hsiang", False),
        ("Feng-hsiang Lin", False),
        ("Lin Feng Xiang", False),
        ("Xianglin, Feng", False),
    ],
)
def test_a_romanised_name_is_linked_only_if_its_surname_ends_where_the_record_s_does(
    held, name, is_linked
):
    assert linked_names(held, name) == ["馮象臨"] * is_linked


def test_one_character_or_a_surname_with_no_forename_needs_a_date(held):
    assert linked_names(held, "璉") == linked_names(held, "王氏") == []
    assert linked_names(held, "璉", birth_year="1378") == ["彭汝器"]


@pytest.mark.parametrize(
    "name", ["沈從文, 1700-1760", "Shen, Congwen, 1700-1760", "趙承恩 (1700-1760)"]
)
def test_years_beside_a_name_must_be_borne_out(held, name):
    assert linked_names(held, name) == []
    assert linked_names(held, "沈從文, 1902-1988") == ["沈從文"]


def test_a_qualifier_tells_namesakes_apart(held):
    assert linked(held, "李氏（王凝妻）") == [6]
    assert linked(held, "曾國藩(妻)") == []
    assert linked(held, "李氏") == linked(held, "李氏(張三妻)") == []


@pytest.mark.parametrize(("name", "year", "match"), [("劉基", 1177, True), ("陳亮", 1657, False)])
def test_the_last_of_many_comes_first_and_is_linked_if_all_were_weighed(held, name, year, match):
    (first,) = results(held, name, 1, birth_year=str(year))
    assert (first["description"], first["match"]) == (f"{year}–", match)


@settings(max_examples=40)
@given(st.text(), st.sampled_from([each.id for each in PROPERTIES[:9]]), st.text())
def test_any_text_is_answered(held, name, pid, value):
    assert all(0 <= each["score"] <= 100 for each in results(held, name, **{pid: value}))


def test_a_query_with_the_most_names_that_fit_is_answered(held):
    cells = ["、".join(chr(0x5000 + 100 * n + at) for at in range(100)) for n in range(29)]
    assert linked(held, "曾國藩", zi=["伯涵", *cells]) == [1]


def test_an_extension_follows_merges_and_leaves_unknown_ids_empty(catalogue):
    add(catalogue, person("蘇軾", born=1037), "蘇東坡")
    catalogue.merging.merge(OPERATOR, 2, 1)
    asked = {"ids": ["2", "9", "x"], "properties": [{"id": "birth_year"}, {"id": "place"}]}
    empty = {"birth_year": [], "place": []}
    assert catalogue.reconciliation.extend(asked)["rows"] == {
        "2": {"birth_year": [{"int": 1037}], "place": []},
        "9": empty,
        "x": empty,
    }
