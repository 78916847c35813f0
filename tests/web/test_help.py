from playwright.sync_api import expect

from tests.support import add


def test_help_is_reached_from_the_box_and_from_a_search_in_vain(plain_page, site):
    for path, link in (("/", "Search help"), ("/?q=xqzzy", "See the ways to search")):
        plain_page.goto(site + path)
        plain_page.get_by_role("main").get_by_role("link", name=link).click()
        expect(plain_page.get_by_role("heading", level=1)).to_have_text("Search help")


def test_every_example_finds_someone(plain_page, site, client):
    plain_page.goto(f"{site}/help")
    examples = plain_page.locator("dd a").all()
    assert len(examples) >= 12
    for example in examples:
        assert 'id="matches"' in client.get(example.get_attribute("href")).text


def test_an_example_is_shown_only_where_it_finds_its_person(plain_page, own_site, catalogue):
    add(catalogue, {"name": "曾國番", "dynasty": "清"}, {"name": "曾傳藩", "dynasty": "清"})
    plain_page.goto(f"{own_site}/help")
    expect(plain_page.locator("dd a")).to_have_count(0)
    expect(plain_page.get_by_text("A post that they held")).to_have_count(0)
    add(catalogue, {"name": "王安石", "dynasty": "宋"})
    plain_page.reload()
    assert plain_page.locator("dd a").all_inner_texts() == ["Wang Anshi"]


def test_an_example_of_several_people_points_to_no_one_of_them(plain_page, own_site, catalogue):
    add(catalogue, "蘇軾", "蘇轍")
    plain_page.goto(f"{own_site}/help")
    expect(plain_page.locator("dd", has_text="Su, Zhe")).not_to_contain_text("→")
    expect(plain_page.locator("dd", has_text="⿰")).to_have_text("蘇⿰車式 → 蘇軾")
