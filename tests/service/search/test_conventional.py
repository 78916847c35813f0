"""Names that follow no rule, from the shipped table and from an institution's."""

from dataclasses import replace

import pytest

from renming.config.settings import SettingsError
from renming.service.catalogue import Catalogue
from tests.service.search.people import person
from tests.support import add, names, search

KONG, BARE_KONG = 1, 2


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("孔丘", years="-0551 -0479"),  # as years BCE are counted, and not as EDTF has it
            person("孔子", "宋"),
            person("孔丘", "明"),
            person("孔尚任", "清", "1648 1718", 字="聘之", 號="東塘", works="桃花扇"),
            person("朱熹", "南宋"),
            person("朱棣", "宋"),
            person("孫中山", years="1866 1925"),
            person("弘曆(清高宗)", "清", "1711 1799"),
            person("(愛新覺羅)玄燁", "清", "1654"),
            person("陳禕", "唐", "0602 0664"),
            person("葉赫那拉氏", "清", "1835 1908"),
            person("葉赫那拉氏", "清", "1836 1890"),
            person("利瑪竇", "明", "1552 1610"),
            person("武曌", "唐", "0624 0705", 謚="聖神皇帝"),
            person("包拯", "北宋", "0999 1062"),
            person("李白", "唐", "0701 0762"),
            person("蘇軾", "北宋", "1037 1101", 號="東坡居士"),
            person("顧維鈞"),
            person("裴雲驤", "清", "1801 1870"),
            person("朱祐杬", "明", "1476 1519", 廟號="睿宗", 謚="獻皇帝", 封號="興王"),
            person("唐順之", "明", 號="荊川", 別名="荊川先生"),
            *("武平", "石顯"),
        )
        yield catalogue


def true_names(answer):
    return [hit["name"] for hit in answer["hits"] if not hit["match"]["near_miss"]]


def with_settings(catalogue, **changes):
    return Catalogue(replace(catalogue.settings, **changes), catalogue.store)


@pytest.mark.parametrize(
    ("queries", "heading"),
    [
        ("Confucius|CONFUCIUS|Master Kong|孔夫子|至圣先师|Confucius 500 BC", "孔丘"),
        ("朱子|Zhu Zi|Chu-tzu|朱子 宋", "朱熹"),
        ("Sun Yat-sen|sun yatsen|Dr. Sun Yat Sen|Sun, Yat-sen|国父", "孫中山"),
        ("乾隆皇帝|Qianlong|the Qianlong Emperor|Emperor Qianlong|Ch'ien-lung", "弘曆(清高宗)"),
        ("康熙帝|Kangxi Emperor", "(愛新覺羅)玄燁"),
        ("唐僧|Tripitaka|Hsüan-tsang", "陳禕"),
        ("西太后|Cixi|Tz’u-hsi", "葉赫那拉氏"),
        ("Matteo Ricci|Ricci, Matteo", "利瑪竇"),
        ("Empress Wu|武则天|Wu Tse-t'ien", "武曌"),
        ("包青天|Pao Ch'ing-t'ien|Judge Bao", "包拯"),
        ("Wellington Koo|Koo, Wellington", "顧維鈞"),
    ],
)
def test_a_conventional_name_finds_its_person_alone(held, queries, heading):
    for query in queries.split("|"):
        answer = search(held, query)
        assert (answer["total"], true_names(answer)) == (1, [heading]), query
        assert answer["hits"][0]["match"]["how"] == "conventional", query


def test_the_person_comes_before_a_literal_bearer_and_the_surname_is_left_out(held):
    answer = search(held, "孔子")
    assert [hit["id"] for hit in answer["hits"][: answer["total"]]] == [KONG, BARE_KONG]
    match = answer["hits"][0]["match"]
    assert (match["name"], match["form"]) == ("孔子", "shipped_table")


def test_where_the_person_is_not_held_the_surname_is_a_near_miss(catalogue):
    add(
        catalogue, person("孔尚任", "清"), person("莊昶", "明", "1437 1499"), person("崔莊子", "唐")
    )
    answer = search(catalogue, "孔子")
    assert (names(answer), true_names(answer)) == (["孔尚任"], [])
    answer = search(catalogue, "莊子")
    assert (names(answer), true_names(answer)) == (["崔莊子", "莊昶"], ["崔莊子"])


def test_a_blank_record_fits_by_a_personal_name_and_not_by_the_conventional_one(catalogue):
    add(catalogue, person("孫子"), person("孫子", "春秋"), person("孫武"))
    hits = search(catalogue, "兵聖")["hits"]
    found = {(hit["name"], hit["dynasty"]) for hit in hits if not hit["match"]["near_miss"]}
    assert found == {("孫子", "春秋"), ("孫武", None)}


@pytest.mark.parametrize("query", ["Yongle Emperor", "Madame Sun Yat-sen", "Koxinga"])
def test_neither_a_namesake_nor_a_husband_is_taken_for_the_person(held, query):
    assert "conventional" not in [hit["match"]["how"] for hit in search(held, query)["hits"]]


def test_a_slip_in_a_conventional_name_leaves_a_near_miss(held):
    first = search(held, "Confucious")["hits"][0]
    assert (first["id"], first["match"]["name"], first["match"]["near_miss"]) == (
        KONG,
        "Confucius",
        True,
    )


def test_two_syllables_are_a_real_name_and_not_a_sobriquet(held):
    assert true_names(search(held, "Shi Xian")) == ["石顯"]
    assert true_names(search(held, "詩仙")) == ["李白"]


def test_the_table_gets_no_credit_for_a_name_that_the_record_gives(held):
    assert search(held, "蘇東坡")["hits"][0]["match"]["how"] == "customary"


def test_suggestions_and_reconciliation_know_the_names_too(held):
    assert names(held.search.suggest("Confu")) == ["孔丘"]
    results = held.reconciliation.reconcile({"q": {"query": "Confucius"}})["q"]["result"]
    assert results[0]["id"] == str(KONG)


@pytest.mark.parametrize(
    ("query", "familiar"),
    [
        ("武曌", ("武則天", "Wu Zetian")),
        ("朱熹", ("朱子", None)),
        ("孫中山", (None, "Sun Yat-sen")),
        ("唐順之", ("唐荊川", None)),
        ("朱棣", (None, None)),  # of the Song
        ("顧維鈞", (None, None)),  # nothing but the heading says who this is
        ("朱祐杬", (None, None)),  # a temple name, though he never reigned
    ],
)
def test_a_familiar_name_is_given_only_where_it_is_sure(held, query, familiar):
    first = search(held, query)["hits"][0]
    assert (first["known_as"], first["known_in_english"]) == familiar


def test_the_famous_come_before_someone_who_only_has_many_honours(held):
    order = names(search(held, ""))
    assert order.index("李白") < order.index("朱祐杬")


def test_a_setting_turns_the_shipped_table_off(held):
    off = with_settings(held, shipped_names=False)
    assert true_names(search(off, "Confucius")) == []
    assert search(off, "武曌")["hits"][0]["known_as"] is None
    assert true_names(search(held, "Confucius")) == ["孔丘"]


def test_an_institution_adds_moves_and_withdraws_names_with_no_reindex(held, tmp_path):
    file = tmp_path / "names.csv"
    file.write_text(
        "headings,born,died,chinese,names\n"
        "裴雲驤,1801,1870,裴青天,Old Pei;詩仙\n"
        "蘇軾,1037,,蘇子瞻,\n"
        ",,,,Judge Bao\n",
        "utf-8-sig",
    )
    own = with_settings(held, conventional_names=file)
    (hit,) = search(own, "old pei")["hits"]
    assert (hit["known_as"], hit["match"]["form"]) == ("裴青天", "own_table")
    assert true_names(search(own, "詩仙")) == ["裴雲驤"]
    assert search(own, "蘇軾")["hits"][0]["known_as"] == "蘇子瞻"
    assert search(own, "Judge Bao")["hits"][0]["match"]["form"] == "surname"
    assert true_names(search(own, "包青天")) == ["包拯"]


def test_a_file_that_cannot_be_read_is_a_fault_of_the_settings(held, tmp_path):
    with pytest.raises(SettingsError, match=r"RENMING_CONVENTIONAL_NAMES: cannot read .*none\.csv"):
        with_settings(held, conventional_names=tmp_path / "none.csv")
