"""More than a name in the box."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.service.errors import InvalidError
from renming.service.search.interpreter import MOST_GUESSES
from renming.service.search.request import search_request
from renming.service.statistics.request import statistics_request
from tests.service.search.people import person
from tests.support import CATALOGER, VIEWER, add, names, search

MING, BARE, TANG, BANNERMAN, SHANXI, SU, ZENG, CONFUCIUS = range(1, 9)
MANY_WORKS = " ".join(f"竹塢{kind}{part}" for kind in "甲乙丙丁戊己庚辛" for part in "稿編草鈔存")


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person(
                "王維", "明", "1500 1560", "浙江山陰", 字="子張", 號="半山 竹塢", works=MANY_WORKS
            ),
            "王維",
            person("王維", "唐", "0701 0761", "山西祁縣", posts="尚書右丞", works="輞川集"),
            person("于成龍", "清", "1638 1700", "遼寧蓋州", posts="河道總督", 字="振甲", 號="如山"),
            person("于成龍", "清", "1617 1684", "山西永寧州", posts="兩江總督"),
            person("蘇軾", "北宋", "1037 1101", ids="cbdb:3767 wikidata:Q36020", 字="子瞻"),
            person("曾國藩", "清", posts="兩江總督", about="創立湘軍。He founded the Hunan Army."),
            person("孔丘", years="-0550 -0478"),
            *("孔丘", "宋濂", "李清", "唐寅", person("李漁", "清")),
        )
        yield catalogue


def ids(answer):
    return [hit["id"] for hit in answer["hits"] if not (hit["match"] or {}).get("near_miss")]


def parts(answer):
    return [(part["kind"], part["text"]) for part in answer["understood"]]


@pytest.mark.parametrize(
    "query",
    [
        *("王維 唐", "唐 王維", "(唐)王維", "王維（唐）", "[唐] 王维", "【唐】王維", "唐·王維"),
        *(
            "唐王維",
            "唐代王維",
            "王維 唐朝",
            "王維,盛唐",
            "Wang Wei Tang",
            "Wang Wei (Tang dynasty)",
        ),
        *("T'ang, Wang Wei", "王維 山西", "祁縣 王維", "王维 祁县", "祁縣王維", "Wang Wei Shanxi"),
        *(
            "王維 701",
            "王維 761",
            "王維 730",
            "王維 701-761",
            "王維(699—759)",
            "王維 ７０１～７６１",
        ),
        *("Wang, Wei, 701-761", "Wang Wei, d. 761", "王維 b. 701", "王維 ?-761", "王維 開元九年"),
        *("王維 8世紀", "王維 八世紀初", "Wang, Wei, active 8th century", "Wang Wei 7th-8th cent."),
        *("Wang Wei 730s", "王維 730年代", "王維（701年3月5日－761年7月）", "王維 0701-03-05"),
        *("王維 701.3.5", "王維 701年閏三月初五", "Wang Wei (5 March 701 – July 9, 761)"),
        *("Wang, Wei, 701 March 5-761", "唐王維撰", "唐祁縣王維等集注", "Wang Wei Tang poet"),
        *("王維 尚書右丞", "右丞 王維", "王維《輞川集》", "輞川集 王維", "唐 祁縣 王維 701"),
    ],
)
def test_a_fact_picks_among_namesakes(held, query):
    assert ids(search(held, "王維"))[0] == MING
    assert ids(search(held, query))[0] == TANG


@pytest.mark.parametrize(
    ("query", "id"),
    [
        ("于成龍 山西", SHANXI),
        ("于成龍 兩江總督", SHANXI),
        ("于成龙 1617", SHANXI),
        ("于成龍 河道總督", BANNERMAN),
        ("(宋)蘇軾", SU),
        ("Su, Shi, 1037-1101", SU),
        ("孔丘 前6世紀", CONFUCIUS),
        ("Kong Qiu 5th century BC", CONFUCIUS),
        ("蘇軾 1037-01-08", SU),
        ("孔丘 前551-前479", CONFUCIUS),
        ("Kong Qiu 551-479 BCE", CONFUCIUS),
    ],
)
def test_the_person_who_fits_is_said_to_agree(held, query, id):
    first = search(held, query)["hits"][0]
    assert (first["id"], [each["fit"] for each in first["facts"]]) == (id, ["agrees"])


def test_a_silent_record_stays_and_one_that_differs_is_a_near_miss(held):
    answer = search(held, "王維 唐")
    told = [(h["id"], h["facts"][0]["fit"], h["match"]["near_miss"]) for h in answer["hits"][:3]]
    assert told == [(TANG, "agrees", False), (BARE, "unknown", False), (MING, "differs", True)]
    assert answer["total"] == 2


def test_two_years_are_forgiven_and_ten_are_not(held):
    fits = [search(held, f"蘇軾 b. {year}")["hits"][0]["facts"][0]["fit"] for year in (1035, 1027)]
    assert fits == ["agrees", "differs"]


def test_a_name_that_no_bearer_fits_offers_the_bearers(held):
    answer = search(held, "蘇軾 清")
    assert (answer["near_misses_only"], answer["hits"][0]["id"]) == (True, SU)


@pytest.mark.parametrize("query", ["宋 濂", "李 清", "唐 寅", "唐寅"])
def test_a_surname_or_forename_is_not_taken_for_a_dynasty(held, query):
    answer = search(held, query)
    assert (names(answer)[0], parts(answer)) == (query.replace(" ", ""), [("name", query)])


def test_each_part_is_named_and_can_be_removed(held):
    told = search(held, "(唐代)王維, 701-761, 輞川集")["understood"]
    assert [tuple(each.values()) for each in told] == [
        ("唐代", "dynasty", "唐", "王維, 701-761, 輞川集"),
        ("王維", "name", "王維", "(唐代) , 701-761, 輞川集"),
        ("701-761", "years", "701/761", "(唐代)王維, 輞川集"),
        ("輞川集", "work", "輞川集", "(唐代)王維, 701-761"),
    ]


@pytest.mark.parametrize(
    "query",
    ["cbdb:3767", "CBDB 0003767", "cbdb：3767", "Q36020", "https://www.wikidata.org/wiki/Q36020"],
)
def test_an_identifier_finds_its_holder(held, query):
    answer = search(held, query)
    assert (ids(answer), answer["hits"][0]["match"]["how"]) == ([SU], "identifier")


def test_an_identifier_that_nobody_holds_finds_nobody(held):
    assert search(held, "cbdb:1")["hits"] == []


def test_only_staff_can_seek_a_record_number(held):
    request = search_request({"q": held.records.get(SU).record_number})
    assert ids(held.search.search(request.made_by(CATALOGER))) == [SU]
    assert ids(held.search.search(request.made_by(VIEWER))) == []
    assert ids(search(held, request.q, for_staff="true")) == []


@pytest.mark.parametrize("query", ["蘇軾 Su Shi", "Su Shi 苏轼", "Su Shi (蘇軾)", "蘇軾 子瞻"])
def test_two_names_of_one_person_find_that_person_once(held, query):
    assert ids(search(held, query)) == [SU]


@pytest.mark.parametrize("query", ["蘇軾 曾國藩", "蘇軾、曾國藩", "Su Shi; Zeng Guofan"])
def test_the_names_of_several_people_find_each(held, query):
    answer = search(held, query)
    assert sorted(ids(answer)) == [SU, ZENG]
    assert [kind for kind, _ in parts(answer)] == ["name", "name"]


@pytest.mark.parametrize(
    "query", ["(唐)王維 (宋)蘇軾", "（唐）王維撰；（宋）蘇軾輯註", "王維 701-761 蘇軾 1037-1101"]
)
def test_each_of_several_people_may_have_a_dynasty_or_years(held, query):
    answer = search(held, query)
    assert sorted(ids(answer)[:2]) == [TANG, SU]
    assert [[each["fit"] for each in hit["facts"]] for hit in answer["hits"][:2]] == [
        ["agrees"]
    ] * 2
    assert MING not in ids(answer)


@pytest.mark.parametrize("query", ["Su Shi poet", "su shi calligrapher", "statesman Su Shi"])
def test_a_calling_in_english_is_no_part_of_the_name(held, query):
    assert ids(search(held, query)) == [SU]


def test_a_dynasty_before_the_surname_wang_is_no_princedom(catalogue):
    add(
        catalogue,
        person("謝安", "東晉", "0320 0385", 字="安石", 謚="文靖"),
        person("王安石", "北宋"),
    )
    assert names(search(catalogue, "宋王安石"))[0] == "王安石"


def test_a_syllable_in_brackets_is_not_taken_for_the_name(catalogue):
    add(catalogue, "鄭文德", "陳金鐘")
    assert names(search(catalogue, "Tan Kim Ching (Cheng)"))[0] == "陳金鐘"


@pytest.mark.parametrize(
    ("query", "how", "found"),
    [
        ("兩江總督", "position", [SHANXI, ZENG]),
        ("两江总督", "position", [SHANXI, ZENG]),
        ("輞川集", "work", [TANG]),
        ("湘軍", "biography", [ZENG]),
        ("hunan army", "biography", [ZENG]),
        ("山西 兩江總督", "native_place", [SHANXI]),
    ],
)
def test_words_that_are_no_name_are_sought_elsewhere_and_labelled(held, query, how, found):
    answer = search(held, query)
    assert sorted(ids(answer)) == found
    assert {hit["match"]["how"] for hit in answer["hits"]} == {how}


def test_a_biography_and_an_identifier_are_limits_too(held):
    assert ids(search(held, biography="湘军")) == [ZENG]
    assert ids(search(held, identifier="cbdb:03767")) == [SU]
    with pytest.raises(InvalidError, match="cbdb:1762"):
        search(held, identifier="3767")


def test_statistics_and_downloads_hold_whom_the_search_counts(held):
    total, people = held.search.everyone(search_request({"q": "王維 唐"}))
    assert (total, [each.id for each in people]) == (2, [BARE, TANG])
    assert held.statistics.count(statistics_request({"q": "王維 唐"}))["total"] == 2


@pytest.mark.parametrize(
    ("name", "id"),
    [("王維 唐", TANG), ("于成龍 (1617-1684)", SHANXI), ("于成龍 山西", SHANXI), ("Q36020", SU)],
)
def test_reconciliation_weighs_what_stands_beside_the_name(held, name, id):
    assert held.reconciliation.reconcile({"q": {"query": name}})["q"]["result"][0]["id"] == str(id)


def test_reconciliation_does_not_link_against_the_years_beside_the_name(held):
    batch = {"fits": {"query": "蘇軾, 1037-1101"}, "differs": {"query": "蘇軾, 1700-1760"}}
    answer = held.reconciliation.reconcile(batch)
    assert [answer[key]["result"][0]["match"] for key in batch] == [True, False]


def test_a_query_that_nobody_fits_gets_a_few_guesses(catalogue):
    add(catalogue, *(f"王{chr(0x4E30 + at)}" for at in range(40)))
    answer = search(catalogue, "王龘")
    assert (answer["near_misses_only"], answer["next_cursor"]) == (True, None)
    assert answer["total"] == len(answer["hits"]) == MOST_GUESSES


_PIECES = """王維 Wang Wei 唐 宋 清 Qing 山西 1037 - 前 551 BC b. ? □ ( ) 《 》 , 、 先生 釋
    字 總督 年 cbdb: Q1 http://a/ 0 99999999999 康熙 and"""
_queries = st.lists(st.sampled_from([*_PIECES.split(), *" " * 8]) | st.text(max_size=2), max_size=9)


@settings(max_examples=60)
@given(_queries.map("".join))
def test_any_query_is_answered_with_parts_that_it_holds(held, query):
    request = search_request({"q": query})
    assert all(part["text"] in request.q for part in held.search.search(request)["understood"])
    assert len(held.search.suggest(request.q)["hits"]) <= 10
