from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from tests.support import add, names, search


def listed(page, part="#matches"):
    return page.locator(f"{part} .hit h3").all_inner_texts()


def choose(page, facet, value):
    page.get_by_role("region", name=facet).get_by_role("link", name=value).click()


def test_the_start_lists_everyone(plain_page, site, demo):
    plain_page.goto(site)
    expect(plain_page.locator("#matches h2")).to_contain_text(f"{demo.records.count()} people")
    assert len(listed(plain_page)) == 20


def test_every_example_finds_someone(plain_page, site):
    for at in range(4):
        plain_page.goto(site)
        plain_page.locator(".examples a").nth(at).click()
        expect(plain_page.locator("#matches h2")).to_have_text("1 person")


def test_the_examples_are_the_catalogues_own_people(plain_page, own_site, catalogue):
    add(catalogue, {"name": "裴雲驤", "dynasty": "清"})
    plain_page.goto(own_site)
    examples = plain_page.locator(".examples a").all_inner_texts()
    assert examples == ["裴云骧", "P'ei Yün-hsiang", "裴雲驤 清", "裴□驤"]


def test_the_parts_of_a_query_are_shown_and_come_off_one_by_one(plain_page, site):
    plain_page.goto(f"{site}/?q=(清)于成龍 山西")
    parts = plain_page.get_by_role("list", name="Understood as")
    expect(parts.get_by_role("link")).to_have_count(3)
    expect(plain_page.locator("#matches h2")).to_have_text("1 person")
    expect(plain_page.locator("#near-misses .hit").first).to_contain_text("does not fit 山西")
    parts.get_by_role("link", name="Remove Native place 山西").click()
    expect(plain_page.locator("#matches h2")).to_have_text("2 people")
    parts.get_by_role("link", name="Remove Dynasty 清").click()
    expect(plain_page.get_by_role("searchbox")).to_have_value("于成龍")
    expect(parts).to_have_count(0)


def test_words_that_are_no_name_are_labelled(plain_page, site):
    plain_page.goto(f"{site}/?q=兩江總督")
    expect(plain_page.locator(".said-once")).to_contain_text("Found in a post held")


def test_pinyin_is_shown_in_english_alone(new_page, site):
    for locale, shown in (("en", ["Zeng Guofan"]), ("zh-TW", [])):
        page = new_page(locale=locale)
        page.goto(f"{site}/?q=曾國藩")
        assert page.locator("#matches .pinyin").all_inner_texts() == shown


def test_an_order_is_chosen_turned_round_and_kept_from_page_to_page(plain_page, site, demo):
    plain_page.goto(site)
    for sort in ("birth", "-birth"):
        plain_page.get_by_role("navigation", name="Sort by").get_by_role(
            "link", name="Birth"
        ).click()
        assert listed(plain_page) == names(search(demo, sort=sort))
    plain_page.get_by_role("link", name="Next").click()
    assert listed(plain_page) == names(search(demo, sort="-birth", page=2))


def test_a_search_needs_no_script_and_has_a_short_address(plain_page, site):
    plain_page.goto(site)
    plain_page.get_by_role("searchbox").fill("曾涤生")
    plain_page.get_by_role("searchbox").press("Enter")
    row = plain_page.locator(".hit").first
    expect(row).to_contain_text("Matches 曾滌生 (surname and art name) in another script")
    expect(row).to_contain_text(
        "清 Qing 1811–1872 湖南湘鄉 Hunan 字 伯涵 號 滌生", use_inner_text=True
    )
    assert unquote(plain_page.url) == f"{site}/?q=曾涤生"
    row.get_by_role("link").click()
    expect(plain_page.locator("h1")).to_have_text("曾國藩")


def test_namesakes_are_told_apart(plain_page, site):
    plain_page.goto(f"{site}/?q=于成龍")
    assert len(set(plain_page.locator("#matches .particulars").all_inner_texts())) == 2


def test_near_misses_stand_apart_and_are_not_counted(plain_page, site):
    plain_page.goto(f"{site}/?q=曾國藩")
    expect(plain_page.locator("#matches h2")).to_have_text("1 person")
    assert listed(plain_page) == ["曾國藩"]
    assert "曾國荃" in listed(plain_page, "#near-misses")


def test_a_guess_is_called_a_guess(plain_page, site):
    plain_page.goto(f"{site}/?q=Wong Hing")
    expect(plain_page.locator(".notice")).to_contain_text("Nobody is recorded as “Wong Hing”")
    expect(plain_page.locator(".hit", has_text="黃興").locator(".badge")).to_have_text("Guess")
    assert listed(plain_page) == []


def test_filters_that_leave_nobody_can_be_dropped(plain_page, site):
    plain_page.goto(f"{site}/?q=曾國藩&dynasty=明")
    plain_page.get_by_role("link", name="Search without the filters").click()
    assert listed(plain_page) == ["曾國藩"]


def test_facet_values_add_up_and_come_off_one_by_one(plain_page, site, demo):
    plain_page.goto(f"{site}/?page=2")
    choose(plain_page, "Province", "湖南")
    choose(plain_page, "Province", "福建")
    assert len(listed(plain_page)) == search(demo, place=["湖南", "福建"])["total"]
    plain_page.get_by_role("link", name="Remove Province 湖南").click()
    assert unquote(plain_page.url) == f"{site}/?place=福建"


def test_a_folded_value_stays_in_view_once_chosen(plain_page, site):
    plain_page.goto(site)
    provinces = plain_page.get_by_role("region", name="Province")
    last = provinces.locator("a").last
    expect(last).to_be_hidden()
    provinces.locator("summary").click()
    last.click()
    expect(provinces.locator("[aria-current]")).to_be_visible()


def test_a_value_typed_in_the_other_script_can_be_unchosen(plain_page, site):
    plain_page.goto(f"{site}/?dynasty=民国")
    choose(plain_page, "Dynasty", "民國")
    assert plain_page.url == f"{site}/"


def test_limits_keep_the_name_and_the_facets(plain_page, site):
    plain_page.goto(f"{site}/?q=曾&dynasty=清")
    plain_page.get_by_label("Born up to").fill("1815")
    plain_page.get_by_role("button", name="Apply filters").click()
    assert unquote(plain_page.url) == f"{site}/?q=曾&dynasty=清&born_to=1815"
    assert listed(plain_page) == ["曾國藩"]


def test_a_bad_parameter_is_explained_and_nothing_typed_is_lost(plain_page, site):
    assert plain_page.goto(f"{site}/?q=曾&born_from=嘉慶&size=x&work=集").status == 400
    expect(plain_page.get_by_role("alert")).to_contain_text("Born from:")
    year = plain_page.get_by_label("Born from")
    expect(year).to_have_value("嘉慶")
    expect(year).to_have_attribute("aria-invalid", "true")
    year.fill("1800")
    year.press("Enter")
    expect(plain_page.locator("#matches")).to_contain_text("曾國藩")
    assert unquote(plain_page.url) == f"{site}/?q=曾&born_from=1800&work=集"


@pytest.mark.parametrize("query", ["page=400", "size=0"])
def test_an_empty_page_leads_back_to_the_first(plain_page, site, query):
    plain_page.goto(f"{site}/?{query}")
    plain_page.get_by_role("link", name="Go to the first page").click()
    assert len(listed(plain_page)) == 20


def test_paging_goes_by_number_and_then_by_cursor(plain_page, own_site, catalogue):
    add(catalogue, *["王一"] * 10_025)
    plain_page.goto(f"{own_site}/?q=王一")
    plain_page.get_by_role("link", name="Page 500").click()
    following = plain_page.get_by_role("link", name="Next")
    for shown, first in (("10,001 to 10,020", 10_001), ("10,021 to 10,025", 10_021)):
        following.click()
        expect(plain_page.locator(".results-head")).to_contain_text(shown)
        expect(plain_page.locator(".hit a").first).to_have_attribute("href", f"/persons/{first}")
    expect(following).to_have_count(0)


def test_an_empty_catalogue_says_so(plain_page, own_site):
    plain_page.goto(f"{own_site}/?q=曾")
    expect(plain_page.locator(".notice")).to_contain_text("The catalogue is empty")


def test_on_a_phone_the_filters_open_without_a_script(new_page, site):
    page = new_page(java_script_enabled=False, viewport={"width": 375, "height": 700})
    page.goto(site)
    expect(page.get_by_label("Born from")).to_be_hidden()
    page.get_by_role("link", name="Filters").click()
    choose(page, "Country", "日本")
    assert "伊藤博文" in listed(page)


def test_provinces_are_given_in_english_alone(new_page, own_site, catalogue):
    add(catalogue, {"name": "曾國藩", "dynasty": "清", "native_place": {"original": "湖南湘鄉"}})
    for locale, count in (("en", 1), ("zh-TW", 0)):
        page = new_page(locale=locale)
        page.goto(f"{own_site}/?place=湖南")
        for part in (".hit", ".chosen", "[aria-labelledby=facet-place]"):
            expect(page.locator(part).get_by_text("Hunan")).to_have_count(count)


@pytest.mark.parametrize("width", [360, 1280])
def test_languages_and_downloads_need_no_scrolling(new_page, site, width):
    page = new_page(viewport={"width": width, "height": 700})
    page.goto(f"{site}/?q=王")
    for name in ("正體中文", "Excel"):
        expect(page.get_by_role("link", name=name)).to_be_in_viewport()
