"""Names that no record holds as they stand, but that custom makes from what it holds."""

from dataclasses import replace

import pytest

from renming.service.catalogue import Catalogue
from tests.service.search.people import person
from tests.support import add, names, search


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("蘇軾", "北宋", "1037 1101", 字="子瞻", 號="東坡居士", 謚="文忠"),
            person("林則徐", "清", 謚="文忠"),
            person("黃溍", "元", 謚="文獻"),
            person("王守仁", "明", 號="陽明先生", 封號="新建伯"),
            person("司馬光", "北宋", 封號="溫國公"),
            person("曾國藩", "清", place="湖南湘鄉"),
            person("杜甫", "唐", posts="檢校工部員外郎"),
            person("趙匡胤", "北宋", 廟號="太祖"),
            person("朱元璋", "明", 廟號="太祖"),
            person("劉徹", "西漢", 謚="孝武皇帝"),
            person("釋宗杲", "南宋", 號="大慧"),
            person("釋慧淨", "唐"),
            person("知禮", "北宋"),
            person("(葉赫納喇)成明", "清"),
            person("(博爾濟吉特)僧格林沁", "清"),
            person("孫文", "民國", 號="逸仙") | {"alternate_names": [{"name": "Sun Yat-sen"}]},
            # Invented, so that no rule can pass by knowing who is famous.
            person("裴雲驤", "清", place="山西聞喜", 號="松崖山人 聽雨樓", 謚="恭毅"),
            person("鄔景和", "明", posts="太常寺少卿", 字="時濟"),
            *("馮道", "李白", "蘇文", "王陽", "曾湘", "程頤", "曾禎"),
        )
        yield catalogue


@pytest.mark.parametrize(
    ("query", "heading", "how"),
    [
        ("東坡", "蘇軾", "customary"),
        ("蘇東坡", "蘇軾", "customary"),
        ("苏东坡", "蘇軾", "customary"),
        ("裴松崖", "裴雲驤", "customary"),
        ("裴聽雨", "裴雲驤", "customary"),
        ("Su Dongpo", "蘇軾", "pinyin"),
        ("Su Tung-p'o", "蘇軾", "wade_giles"),
        ("Wang Yang-ming", "王守仁", "pinyin"),
        ("Songya Pei", "裴雲驤", "pinyin"),
        ("東坡先生", "蘇軾", "titled"),
        ("曾國藩先生", "曾國藩", "titled"),
        ("松崖老人", "裴雲驤", "titled"),
        ("林文忠公", "林則徐", "customary"),
        ("裴恭毅公", "裴雲驤", "customary"),
        ("司馬溫公", "司馬光", "customary"),
        ("王新建", "王守仁", "customary"),
        ("黃文獻公溍", "黃溍", "two_names"),
        ("裴恭毅公雲驤", "裴雲驤", "two_names"),
        ("蘇軾字子瞻", "蘇軾", "two_names"),
        ("鄔景和字時濟", "鄔景和", "two_names"),
        ("瀛王馮道", "馮道", "titled"),
        ("丞相馮道", "馮道", "titled"),
        ("蘇軾撰", "蘇軾", "titled"),
        ("鄔景和等編", "鄔景和", "titled"),
        ("Dr. Sun Yat-sen", "孫文", "exact"),
        ("General Tseng Kuo-fan", "曾國藩", "wade_giles"),
        ("宗杲", "釋宗杲", "shortened"),
        ("僧宗杲", "釋宗杲", "shortened"),
        ("釋知禮", "知禮", "shortened"),
        ("大慧宗杲", "釋宗杲", "two_names"),
        ("大慧杲禪師", "釋宗杲", "two_names"),
        ("慧淨法師", "釋慧淨", "titled"),
        ("成明", "(葉赫納喇)成明", None),
        ("葉赫納喇成明", "(葉赫納喇)成明", "exact"),
        ("僧格林沁", "(博爾濟吉特)僧格林沁", None),
        ("宋太祖", "趙匡胤", "customary"),
        ("明太祖", "朱元璋", "customary"),
        ("Song Taizu", "趙匡胤", "pinyin"),
        ("漢武帝", "劉徹", "customary"),
        ("Emperor Wu of Han", "劉徹", "pinyin"),
        ("Emperor Taizu of Ming", "朱元璋", "pinyin"),
        ("裴雲驤校刻", "裴雲驤", "titled"),
        ("松崖先生裴恭毅公", "裴雲驤", "titled"),
        ("曾湘鄉", "曾國藩", "surname_and_place"),
        ("裴聞喜", "裴雲驤", "surname_and_place"),
        ("杜工部", "杜甫", "surname_and_post"),
        ("鄔太常", "鄔景和", "surname_and_post"),
        ("Sseu-ma Kouang", "司馬光", "efeo"),
        ("Tch'eng Yi", "程頤", "efeo"),
        ("Li Po", "李白", "wade_giles"),
        ("Tsêng Chêng", "曾禎", "wade_giles"),
    ],
)
def test_a_customary_name_finds_its_person_and_says_how(held, query, heading, how):
    by_rule_alone = Catalogue(replace(held.settings, shipped_names=False), held.store)
    answer = search(by_rule_alone, query)
    first = answer["hits"][0]
    assert (first["name"], answer["near_misses_only"]) == (heading, False)
    assert how in (first["match"]["how"], None)


def test_a_match_names_the_entry_that_the_custom_comes_from(held):
    match = search(held, "東坡")["hits"][0]["match"]
    assert (match["name"], match["type"], match["form"]) == ("東坡居士", "號", "alternate")


def test_a_religious_title_after_a_style_prefers_the_monk(catalogue):
    add(catalogue, person("羅玘", "明", 號="圭峯"), person("釋宗密", 號="圭峯"))
    assert names(search(catalogue, "圭峯先生")) == ["羅玘", "釋宗密"]
    assert names(search(catalogue, "圭峯禪師")) == ["釋宗密", "羅玘"]


def test_a_dynasty_names_only_the_rulers_of_its_own_house(catalogue):
    add(catalogue, person("曹操", "東漢", 謚="武皇帝"), person("劉徹", "西漢", 謚="孝武皇帝"))
    assert search(catalogue, "漢武帝")["hits"][0]["name"] == "劉徹"
    assert search(catalogue, "曹操")["hits"][0]["known_as"] is None


def test_a_ruler_comes_before_someone_whose_surname_is_the_dynasty(catalogue):
    add(catalogue, person("明玉珍", "元", 廟號="太祖"), person("朱元璋", "明", 廟號="太祖"))
    told = [(hit["name"], hit["known_as"]) for hit in search(catalogue, "明太祖")["hits"]]
    assert told == [("朱元璋", "明太祖"), ("明玉珍", None)]
    results = catalogue.reconciliation.reconcile({"q": {"query": "明太祖"}})["q"]["result"]
    assert [each["match"] for each in results] == [False, False]


def test_one_style_among_several_is_not_said_to_be_the_best_known(catalogue):
    add(catalogue, person("朱熹", 號="晦庵 紫陽 雲谷老人"))
    assert search(catalogue, "朱熹")["hits"][0]["known_as"] is None


def test_a_name_without_its_clan_is_not_somebody_elses_courtesy_name(catalogue):
    add(catalogue, "耶律楚材", person("王梓", 字="楚材"))
    assert search(catalogue, "耶律楚材")["total"] == 1


def test_a_shared_title_is_told_apart_by_the_surname(held):
    assert sorted(names(search(held, "文忠公"))) == ["林則徐", "蘇軾"]
    assert search(held, "蘇文忠公")["total"] == 1


@pytest.mark.parametrize("query", ["林東坡", "杜湘鄉", "唐太祖", "黃文獻公軾", "蘇軾字時濟"])
def test_parts_of_different_people_make_no_true_match(held, query):
    hits = search(held, query)["hits"]
    assert [hit["name"] for hit in hits if not hit["match"]["near_miss"]] == []


def test_a_title_that_the_record_lacks_leaves_a_near_miss(held):
    match = search(held, "黃丞相")["hits"][0]["match"]
    assert (match["name"], match["how"], match["near_miss"]) == ("黃溍", "other_title", True)


def test_a_circumflex_says_that_the_system_is_wade_giles(catalogue):
    add(catalogue, "程頤", "鄭怡")
    assert names(search(catalogue, "Cheng Yi"))[0] == "程頤"
    assert names(search(catalogue, "Chêng Yi"))[0] == "鄭怡"


@pytest.mark.parametrize(
    ("query", "known_as", "pinyin"),
    [
        ("蘇軾", "蘇東坡", "Su Shi"),
        ("王守仁", "王陽明", "Wang Shouren"),
        ("趙匡胤", "宋太祖", "Zhao Kuangyin"),
        ("劉徹", "漢武帝", "Liu Che"),
        ("曾國藩", None, "Zeng Guofan"),
    ],
)
def test_a_hit_gives_the_best_known_name_and_the_pinyin(held, query, known_as, pinyin):
    first = search(held, query)["hits"][0]
    assert (first["known_as"], first["pinyin"]) == (known_as, pinyin)


@pytest.mark.parametrize(
    ("typed", "heading"),
    [
        ("蘇東", "蘇軾"),
        ("su dongp", "蘇軾"),
        ("宋太", "趙匡胤"),
        ("杜工部", "杜甫"),
        ("蘇軾 宋", "蘇軾"),
    ],
)
def test_suggestions_know_the_same_customs(held, typed, heading):
    assert names(held.search.suggest(typed))[0] == heading


@pytest.mark.parametrize(
    ("name", "heading"),
    [("蘇東坡", "蘇軾"), ("Su Dongpo", "蘇軾"), ("瀛王馮道", "馮道"), ("曾湘鄉", "曾國藩")],
)
def test_reconciliation_knows_the_same_customs(held, name, heading):
    answer = held.reconciliation.reconcile({"q": {"query": name}})
    assert answer["q"]["result"][0]["name"] == heading
