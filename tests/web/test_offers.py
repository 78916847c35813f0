"""Pages offer only what the catalogue has something for."""

import pytest
from playwright.sync_api import expect

from renming.service.holdings import Holding
from tests.support import add

BARE = {"name": "裴雲驤", "dynasty": "清"}


def tabs(page):
    return page.locator(".masthead nav a").all_inner_texts()


def boxes(page):
    return page.locator(".limits label").all_inner_texts()


@pytest.mark.parametrize(
    ("fields", "holdings"),
    [
        ({"gender": "[不詳]", "country": "[不詳]"}, set()),
        ({"gender": "女"}, {"genders"}),
        ({"birth": {"western": "1811"}}, {"births"}),
        ({"native_place": {"original": "湖南湘鄉"}}, {"native_places", "provinces"}),
        ({"positions": [{"title": "知縣"}]}, {"posts"}),
        ({"positions": [{"title": "知縣", "tenure": "1850"}]}, {"posts", "tenures"}),
        ({"education": [{"degree": "進士"}]}, {"degrees"}),
        ({"education": [{"degree": "進士", "period": "1838"}]}, {"degrees", "degree_years"}),
        ({"works": [{"title": "文集"}]}, {"works"}),
    ],
)
def test_a_first_entry_is_noticed(catalogue, fields, holdings):
    add(catalogue, BARE)
    before = catalogue.holdings.recent()
    add(catalogue, {"name": "林同名", "dynasty": "清", **fields})
    assert catalogue.holdings.recent() - before == holdings


def test_the_demo_holds_ties_and_items(demo):
    assert {Holding.TIES, Holding.ITEMS} <= demo.holdings.recent()


def test_a_bare_catalogue_offers_little_and_grows(plain_page, own_site, catalogue):
    add(catalogue, BARE, {"name": "林同名", "dynasty": "明"})
    plain_page.goto(own_site)
    assert tabs(plain_page) == ["Search", "Check a list", "Read a text", "Statistics", "Log in"]
    assert boxes(plain_page) == []
    orders = plain_page.locator(".order a").all_inner_texts()
    assert orders == ["Best match", "Pinyin", "Strokes", "Last change"]
    expect(plain_page.get_by_role("link", name="Their network")).to_have_count(0)

    add(catalogue, {"name": "曾國藩", "dynasty": "清", "positions": [{"title": "兩江總督"}]})
    plain_page.reload()
    assert boxes(plain_page) == ["Post held"]
    plain_page.get_by_role("searchbox").fill("林")
    plain_page.get_by_role("button", name="Apply filters").click()
    expect(plain_page).to_have_url(f"{own_site}/?q=%E6%9E%97")


def test_a_filter_in_the_address_stays_visible(plain_page, own_site, catalogue):
    add(catalogue, BARE)
    plain_page.goto(f"{own_site}/?work=文集&gender=女")
    expect(plain_page.get_by_label("Title of a work")).to_have_value("文集")
    expect(plain_page.get_by_role("region", name="Gender")).to_contain_text("女")


def test_a_cataloger_keeps_the_ways_in(plain_page, own_site, admit):
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(own_site)
    assert {"Items", "Bibliography"} <= set(tabs(plain_page))
