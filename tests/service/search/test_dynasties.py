"""Dynasties nest and span."""

import pytest

from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.statistics.request import statistics_request
from tests.service.search.people import person
from tests.support import add, names, search


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("蘇軾", "北宋", place="四川"),
            person("朱熹", "南宋", place="福建"),
            person("李清照", "宋", place="山東"),
            person("于謙", "明", place="浙江"),
            person("黃宗羲", "明-清", place="浙江"),
            person("袁枚", "清", place="浙江"),
        )
        yield catalogue


def counts(entries):
    return {each["value"]: each["count"] for each in entries if each["count"]}


@pytest.mark.parametrize(
    ("dynasty", "people"),
    [
        ("宋", "蘇軾 朱熹 李清照"),
        ("北宋", "蘇軾"),
        ("清", "黃宗羲 袁枚"),
        ("明", "于謙 黃宗羲"),
        ("明-清", "黃宗羲"),
    ],
)
def test_a_dynasty_includes_its_parts(held, dynasty, people):
    assert names(search(held, dynasty=[dynasty])) == people.split()


def test_a_facet_and_a_figure_count_whom_choosing_them_finds(held):
    facet = counts(search(held)["facets"]["dynasty"])
    assert facet == {"宋": 3, "北宋": 1, "南宋": 1, "明": 2, "明-清": 1, "清": 2}
    assert facet == {value: search(held, dynasty=[value])["total"] for value in facet}
    answer = held.statistics.count(statistics_request({}))
    assert (counts(answer["counts"]["dynasty"]), answer["total"]) == (facet, 6)


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("唐代", "唐"),
        ("晚清", "清"),
        ("大明", "明"),
        ("民国", "民國"),
        ("明末清初", "明 清"),
        ("Qing", "清"),
        ("the Ch'ing dynasty", "清"),
        ("Northern Sung", "北宋"),
        ("陳明", ""),
        ("唐寅", ""),
        ("Wang", ""),
    ],
)
def test_the_dynasties_that_a_word_names(text, codes):
    assert dynasties.named(text, CodeTables.defaults()) == codes.split()
