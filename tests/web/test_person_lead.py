"""What a person's page opens with, and what it offers to read next."""

import pytest
from playwright.sync_api import expect

from renming.web.maps import view
from renming.web.pages.person.landmarks import landmarks_around
from renming.web.pages.person.lead import leading_post
from tests.support import add, record

SU_SHI = {
    "dynasty": "宋",
    "gender": "男",
    "alternate_names": [{"type": "字", "name": "子瞻"}, {"type": "號", "name": "東坡居士"}],
    "birth": {"western": "1036"},
    "death": {"western": "1101"},
    "native_place": {"original": "眉山"},
    "identifiers": [{"scheme": "cbdb", "value": "3767"}, {"scheme": "cbdb", "value": "99"}],
}
CAREER = {
    "specialties": ["書法家", "詩人"],
    "positions": [
        {"title": "杭州通判", "tenure": "1071-1074"},
        *({"title": f"知州{number}", "tenure": "1089"} for number in range(33)),
    ],
}


@pytest.mark.parametrize(
    ("language", "lines", "title", "description"),
    [
        (
            "en",
            ["Su Shi", "Known as 蘇東坡 Su Dongpo", "宋 Song 1036–1101 from 眉山 Sichuan"],
            "蘇軾 Su Shi (蘇東坡 Su Dongpo, Song, 1036–1101)",
            "蘇軾 Su Shi, known as 蘇東坡 Su Dongpo, Song, 1036–1101, native of 眉山 (Sichuan)",
        ),
        (
            "zh-TW",
            ["蘇軾", "世稱蘇東坡", "宋 1036–1101 眉山人 今屬四川"],
            "蘇軾（蘇東坡，宋，1036–1101）",
            "蘇軾，世稱蘇東坡，宋，1036–1101，眉山（今屬四川）人",
        ),
    ],
)
def test_a_bare_record_says_who_it_is(
    catalogue, own_site, new_page, language, lines, title, description
):
    add(catalogue, record("蘇軾", **SU_SHI))
    page = new_page(locale=language)
    page.goto(f"{own_site}/persons/1")
    expect(page.locator(".lead > :not(.onward)")).to_have_text(lines, use_inner_text=True)
    expect(page).to_have_title(f"{title} · renming")
    expect(page.locator("meta[name=description]")).to_have_attribute("content", description)
    source = page.locator(".lead").get_by_role("link", name="CBDB")
    assert source.get_attribute("href").endswith("id=3767")


def test_a_full_lead_is_all_on_a_phones_first_screen(catalogue, own_site, new_page):
    add(catalogue, record("蘇軾", **SU_SHI, **CAREER))
    page = new_page(viewport={"width": 375, "height": 667})
    page.goto(f"{own_site}/persons/1")
    lead = page.locator(".lead")
    expect(lead).to_be_in_viewport(ratio=1)
    expect(lead).to_contain_text("杭州通判, among 34 posts 書法家、詩人", use_inner_text=True)
    for name in ("MARC 21", "JSON-LD", "EAC-CPF"):
        address = lead.get_by_role("link", name=name).get_attribute("href")
        assert "蘇軾" in page.request.get(own_site + address).text()
    expect(page.locator(".native-map")).not_to_be_in_viewport()


@pytest.mark.parametrize(
    ("name", "fields", "known_as"),
    [
        (
            "孔丘",
            {"birth": {"western": "-0550"}, "death": {"western": "-0478"}},
            ["孔子 Confucius"],
        ),
        ("孔丘", {"dynasty": "清", "birth": {"western": "1811"}}, []),
        (
            "王一",
            {"alternate_names": [{"type": "號", "name": e} for e in ("南湖", "南湖先生")]},
            ["王南湖 Wang Nanhu"],
        ),
    ],
)
def test_the_familiar_name_is_the_tables_or_the_records_and_no_namesakes(
    catalogue, own_site, plain_page, name, fields, known_as
):
    add(catalogue, record(name, **fields))
    plain_page.goto(f"{own_site}/persons/1")
    expect(plain_page.locator(".familiar")).to_have_text([f"Known as {e}" for e in known_as])


def test_a_japanese_name_is_not_announced_in_pinyin(plain_page, site):
    plain_page.goto(f"{site}/persons/104")
    expect(plain_page.locator("h1")).to_have_text("伊藤博文")
    expect(plain_page.locator(".lead")).not_to_contain_text("Bowen")


@pytest.mark.parametrize(
    ("posts", "chosen"),
    [
        ("", ""),
        ("知縣 尚書", "尚書"),
        ("知縣@1060-1070 尚書@1080-1082 學士", "知縣"),
        ("尚書@1080-1081 知縣@1060-1061", "尚書"),
        ("知州@1060-1062 通判@1063-1066 知州@1070-1072", "知州"),
        ("知州@1060-1062 知州@1060-1062 通判@1063-1066", "通判"),
        ("知縣@1060 太師@1173", "知縣"),
        ("太師@1173", "太師"),
        ("[不詳]@1060-1090 知縣@1091", "知縣"),
    ],
)
def test_the_leading_post_is_the_one_held_longest_in_life(app, posts, chosen):
    parts = (each.partition("@") for each in posts.split())
    positions = [{"title": title, "tenure": tenure} for title, _, tenure in parts]
    with app.test_request_context():
        assert leading_post({"death": {"western": "1101"}, "positions": positions}) == chosen


def test_the_neighbours_share_the_place_and_the_dynasty(catalogue, own_site, plain_page):
    def native(name, dynasty="宋", place="眉山", **more):
        return record(name, dynasty=dynasty, native_place={"original": place}, **more)

    add(
        catalogue,
        native("蘇軾"),
        *(native(f"王{each}") for each in "一二三四五六七"),
        native("蘇轍", works=[{"title": "欒城集"}]),
        native("張一", dynasty="明"),
        native("王安石", place="臨川"),
    )
    plain_page.goto(f"{own_site}/persons/1")
    shown = plain_page.locator("#neighbours li a").all_inner_texts()
    assert (shown[0], len(shown)) == ("蘇轍", 6)
    assert not {"蘇軾", "張一", "王安石"} & set(shown)
    plain_page.get_by_role("link", name="See all 9").click()
    expect(plain_page.locator(".hit")).to_have_count(9)
    plain_page.goto(f"{own_site}/persons/11")
    expect(plain_page.locator("#neighbours")).to_have_count(0)


def test_a_source_that_every_row_shares_is_cited_once(catalogue, own_site, plain_page):
    def cited(*books):
        return [{"title": f"題{at}", "reference": {"title": e}} for at, e in enumerate(books)]

    add(
        catalogue,
        record("蘇軾", positions=cited(*["宋史"] * 3), works=cited("宋史", "宋史", "年譜")),
    )
    plain_page.goto(f"{own_site}/persons/1")
    expect(plain_page.locator("#positions sup")).to_have_text(["1"])
    expect(plain_page.locator("#positions")).to_contain_text("All from 宋史")
    expect(plain_page.locator("#works sup")).to_have_text(["1", "1", "2"])


def test_a_map_names_the_cities_in_view_but_for_one_under_the_mark(app):
    meishan = (30.05, 103.83)
    with app.test_request_context():
        cities = landmarks_around(*meishan)
    names, shown = {each.name for each in cities}, view(meishan)
    assert {"Xi'an", "Kunming"} <= names
    assert not {"Chengdu", "Beijing"} & names
    assert all(0 < each.x - shown.x < shown.width for each in cities)


def test_a_note_in_the_heading_is_not_read_as_part_of_the_name(catalogue, api_as):
    add(catalogue, {"surname": "李", "forename": "氏（太平公主）"})
    page = api_as(None).get("/persons/1").text
    assert '"zh-Latn-wadegile">Li Shih<' in page
    assert "Shitaiping" not in page


def test_a_wide_page_in_chinese_has_the_name_over_its_column(catalogue, own_site, new_page):
    add(catalogue, record("宋子文"))
    page = new_page(locale="zh-TW")
    page.goto(f"{own_site}/persons/1")
    name = page.locator(".lead").get_by_text("宋子文")
    expect(name).to_be_visible()
    page.set_viewport_size({"width": 390, "height": 800})
    expect(name).to_be_hidden()
