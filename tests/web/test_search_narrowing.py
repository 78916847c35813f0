"""What the search page says of a facet or a limit is what choosing it does."""

import pytest
from playwright.sync_api import expect

from tests.support import add, names, search


@pytest.fixture
def near_misses(catalogue):
    """More who sound like 陈晨 than are offered. The fullest records are offered first."""

    def person(place, **more):
        return {"name": "陳辰", "native_place": {"original": place}, **more}

    full = {"dynasty": "清", "birth": {"western": "1800"}, "specialties": ["詩"]}
    offered = [person("江蘇", **full), *[person("浙江", **full)] * 9]
    add(catalogue, *offered, *[person("江蘇")] * 11, person("湖南"))


def test_a_facet_of_near_misses_lists_as_many_as_it_said(near_misses, plain_page, own_site):
    plain_page.goto(f"{own_site}/?q=陈晨")
    plain_page.get_by_role("link", name="江蘇 Jiangsu 1", exact=True).click()
    expect(plain_page.locator(".hit")).to_have_count(1)
    plain_page.get_by_role("link", name="浙江 Zhejiang 9", exact=True).click()
    expect(plain_page.locator(".hit")).to_have_count(10)


def test_a_choice_that_holds_none_of_the_near_misses_gets_its_own(near_misses, catalogue):
    answer = search(catalogue, "陈晨", place=["湖南"])
    assert names(answer) == ["陳辰"]
    assert [(each["value"], each["count"]) for each in answer["facets"]["place"]] == [("湖南", 1)]


@pytest.mark.parametrize(("language", "shown"), [("en", "551 BCE"), ("zh-Hant", "前 551")])
def test_a_year_before_the_era_is_typed_and_shown_as_historians_count(
    catalogue, plain_page, own_site, language, shown
):
    born = {"孔丘": "-0550", "孔甲": "-0551", "孔乙": "-0549"}
    add(catalogue, *({"name": name, "birth": {"western": year}} for name, year in born.items()))
    plain_page.goto(f"{own_site}/?born_from=-550&lang={language}")
    expect(plain_page.locator("#born_from")).to_have_value(shown)
    plain_page.fill("#born_to", "西元前551年")
    plain_page.locator("#born_to").press("Enter")
    expect(plain_page.locator(".chip")).to_contain_text([shown, shown])
    expect(plain_page.locator(".hit h3")).to_have_text(["孔丘"])


def test_a_country_beside_a_name_picks_among_namesakes(catalogue, plain_page, own_site):
    add(catalogue, *({"name": "林同名", "country": each} for each in ("中國", "日本")))
    plain_page.goto(f"{own_site}/?q=林同名 日本")
    expect(plain_page.locator(".understood")).to_contain_text("Country 日本")
    expect(plain_page.locator("#matches .hit a")).to_have_attribute("href", "/persons/2")
    expect(plain_page.locator("#near-misses")).to_contain_text("does not fit 日本")
