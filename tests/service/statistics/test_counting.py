import csv
import io

import pytest

from renming.service.errors import InvalidError
from renming.service.statistics.request import statistics_request
from renming.service.statistics.spreadsheets import as_csv
from tests.support import add, import_bytes, search

UNKNOWN = "[不詳]"


def person(name, dynasty="", place=UNKNOWN, born="", sources=""):
    return {
        "name": name,
        "dynasty": dynasty,
        "native_place": {"original": place},
        "birth": {"western": born},
        "sources": list(sources),
    }


@pytest.fixture(scope="module")
def people(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("陳文治", "清", "湖南省雙峰縣", "1811", "1d"),
            person("陳文治", "清", "湖南省雙峰縣", "1819-03", "d"),
            person("陈文韶", "民國", "湖南", "1890~", "1"),
            person("于謙", "明", "浙江省餘姚市", "15XX", "0d"),
            person("於文華", UNKNOWN, "湖南省湘陰縣", "[1662,1722]"),
            person("和珅", "清", born="../1750"),
            person("歐陽修", "宋", "江西"),
            person("□文", born="1812"),
        )
        yield catalogue


def statistics(catalogue, **parameters):
    return catalogue.statistics.count(statistics_request(parameters))


def counts(figures):
    return {figure["value"]: figure["count"] for figure in figures if figure["count"]}


def charts(answer):
    births, surnames, places = answer["births"], answer["surnames"], answer["map"]
    return answer["counts"] | {
        "crossed": answer["crossed"]["cells"],
        "births": [*births["periods"], births["vague"], births["unknown"]],
        "surnames": [*surnames["top"], surnames["unknown"]],
        "map": [*places["points"], places["unknown"]],
    }


@pytest.mark.parametrize(
    "asked",
    [
        {},
        {"q": "陈文治"},
        {"q": "陳文冶"},
        {"source": ["d"], "rows": "source", "columns": "country"},
        {"source": ["1", "0"], "also_source": ["d"], "columns": "source"},
        {"dynasty": [UNKNOWN, "清"]},
        {"place": ["湖南省", "江西"], "unknown": ["county"]},
        {"county": ["湖南/雙峰縣"], "surname": ["陈", "于"]},
        {"born_within": "1503/1815"},
        {"born_vaguer_than": 10},
        {"born_from": 1550, "born_to": 1700, "unknown": ["country"]},
    ],
    ids=str,
)
def test_every_figure_is_the_total_of_the_search_it_leads_to(people, asked):
    answer = statistics(people, **asked)
    found = search(people, **asked)
    assert answer["total"] == found["total"] > 0
    assert answer["near_misses_only"] == found["near_misses_only"]
    for chart, figures in charts(answer).items():
        for narrow, count in {
            str(f["narrow"]): (f["narrow"], f["count"]) for f in figures
        }.values():
            assert search(people, **asked | narrow, size=0)["total"] == count, (chart, narrow)
        by_source = chart == "source" or (chart == "crossed" and "source" in asked.values())
        assert by_source or sum(figure["count"] for figure in figures) == answer["total"], chart


def test_dynasties_run_in_time_order_and_the_missing_join_the_unknown(people):
    dynasties = counts(statistics(people)["counts"]["dynasty"])
    assert list(dynasties.items()) == [("宋", 1), ("明", 1), ("清", 3), ("民國", 1), (UNKNOWN, 2)]


def test_a_vague_birth_is_counted_only_in_a_period_that_holds_it(people):
    births = statistics(people)["births"]
    assert counts(births["periods"]) == {"1810/1819": 3, "1890/1899": 1}
    assert (births["vague"]["count"], births["unknown"]["count"]) == (3, 1)
    vague = statistics(people, **births["vague"]["narrow"])["births"]
    assert (counts(vague["periods"]), vague["vague"]["count"]) == ({"1500/1599": 1}, 2)


def test_a_short_range_is_counted_by_the_year(people):
    births = statistics(people, born_within="1810/1819")["births"]
    assert [period["count"] for period in births["periods"]] == [1, 1, 0, 0, 0, 0, 0, 0, 1]


def test_surnames_join_across_scripts_but_distinct_ones_stay_apart(people):
    surnames = statistics(people)["surnames"]
    assert counts(surnames["top"]) == {"陳": 3, "于": 1, "於": 1, "歐陽": 1}
    assert surnames["unknown"]["count"] == 2


def test_the_map_tells_counties_from_provinces(people):
    points = statistics(people, place=["湖南"])["map"]["points"]
    assert {point["value"]: (point["level"], point["count"]) for point in points} == {
        "湖南/雙峰縣": ("county", 2),
        "湖南/湘陰縣": ("county", 1),
        "湖南": ("province", 1),
    }
    assert all(24 < point["latitude"] < 31 for point in points)


def test_the_place_facet_opens_to_the_counties_of_the_chosen_province(people):
    assert search(people)["facets"]["county"] == []
    answer = search(people, place=["湖南"], county=["双峰县"])
    assert answer["total"] == 2
    assert counts(answer["facets"]["county"]) == {"湖南/雙峰縣": 2, "湖南/湘陰縣": 1}
    assert counts(answer["facets"]["place"]) == {"湖南": 4, "浙江": 1, "江西": 1}


def test_counts_are_exact_past_ten_thousand_and_past_the_listed_surnames(catalogue):
    rare = [person(f"{chr(0x4E10 + n)} 一", born=str(500 + n)) for n in range(1100)]
    add(catalogue, *["王一"] * 9000, *rare)
    answer = statistics(catalogue)
    assert answer["total"] == answer["map"]["unknown"]["count"] == 10_100
    assert sum(period["count"] for period in answer["births"]["periods"]) == 1100
    listed = sum(figure["count"] for figure in charts(answer)["surnames"])
    assert 0 < answer["surnames"]["others"] == 10_100 - listed


def test_a_csv_file_has_a_byte_order_mark_and_no_formula(catalogue):
    import_bytes(catalogue, '{"name": "王一", "dynasty": "=1+1"}'.encode(), add_codes=True)
    content = as_csv("dynasty", statistics(catalogue))
    assert content.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))[1:] == [
        ["'=1+1", "'=1+1", "1"],
        [UNKNOWN, UNKNOWN, "0"],
    ]


@pytest.mark.parametrize(
    ("parameters", "field"),
    [
        ({"rows": "surname"}, "rows"),
        ({"rows": "place", "columns": "place"}, "columns"),
        ({"unknown": ["status"]}, "unknown.0"),
        ({"born_within": "1819/1810"}, "born_within"),
        ({"born_vaguer_than": 7}, "born_vaguer_than"),
    ],
)
def test_a_bad_parameter_is_named(parameters, field):
    with pytest.raises(InvalidError) as refused:
        statistics_request(parameters)
    assert list(refused.value.fields) == [field]
