"""Check a list, its API, and the page for a merge's doubtful rows."""

import csv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import add, import_bytes, record

LIST = "姓名\t生年\n曾國藩\t1811\n王鏊\t\n<b>無此人</b>\t\n張英\t\n"


@pytest.fixture
def held(catalogue):
    namesakes = (record(name, dynasty=dynasty) for name in ("王鏊", "張英") for dynasty in "明清")
    add(catalogue, record("曾國藩", birth={"western": "1811"}), *namesakes)
    return catalogue


def check(page, site, text=LIST):
    page.goto(site)
    page.get_by_role("link", name="Check a list").click()
    # As if pasted. `fill` lays the box out again for each line, which takes seconds for thousands.
    page.get_by_label("Names, or rows").evaluate("(box, text) => { box.value = text }", text)
    page.get_by_role("button", name="Check the list").click()


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    rows = csv.DictReader(Path(download.value.path()).read_text("utf-8-sig").splitlines())
    return [(row["match verdict"], row["match id"]) for row in rows]


def test_the_doubtful_are_chosen_by_keyboard_and_the_result_downloaded(held, new_page, own_site):
    page = new_page()
    check(page, own_site)
    expect(page.locator(".linked.likely")).to_contain_text("Both were born in 1811.")
    expect(page.locator(".linked.none")).to_contain_text("<b>無此人</b>")
    page.get_by_role("button", name="Review the doubtful").press("Enter")
    expect(page.locator(".linked:visible")).to_have_count(2)
    for key in ("1", "Shift+Enter", "2", "0"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Download Excel")).to_be_focused()
    assert downloaded(page) == [("likely", "1"), ("likely", "3"), ("none", ""), ("none", "")]


def test_it_works_without_scripts_and_for_staff(held, plain_page, own_site, admit):
    page = plain_page
    admit(page, own_site, "cataloger")
    check(page, own_site)
    page.get_by_label("Not this person").check()
    page.locator("#choice-5-5").check()
    assert downloaded(page) == [("none", ""), ("possible", "2"), ("none", ""), ("likely", "5")]


def test_a_list_that_is_too_long_is_kept_in_its_box(held, plain_page, own_site):
    check(plain_page, own_site, "王鏊\n" * 2001)
    expect(plain_page.locator(".field-error")).to_have_text("A list may have 2000 rows at most.")
    assert plain_page.input_value("#text").count("王鏊") == 2001


def test_the_page_says_what_it_took_for_a_header_unless_that_is_plain(held, api_as):
    def page(first):
        return api_as(None).post("/link", data={"text": f"{first}\n曾國藩\n王鏊"}).text

    assert "taken for the headers: “Erasmus”" in page("Erasmus")
    assert "headers" not in page("姓名") + page("Zeng Guofan") + page("Confucius")


@pytest.mark.parametrize("format", ["json", "csv", "xlsx"])
def test_the_api_refuses_a_row_of_too_many_keys(held, api_as, format):
    sent = {"rows": [{f"k{at}": "x" for at in range(24_000)}]}
    response = api_as(None).post(f"/api/link?format={format}", json=sent)
    assert (response.status_code, "1000 columns" in response.json["message"]) == (422, True)


def test_a_cell_too_long_for_a_sheet_is_refused_before_the_download_begins(held, api_as):
    text = "姓名\t註\n王鏊\t" + "𠮷" * 17_000
    response = api_as(None).post("/api/link?format=xlsx", data=text, content_type="text/plain")
    assert (response.status_code, "Write CSV" in response.json["message"]) == (409, True)


def test_the_reasons_in_a_download_follow_the_language(held, api_as):
    form = {"text": "曾國藩 1811-1872", "format": "csv"}
    assert "同生於 1811" in api_as(None).post("/link?lang=zh-Hant", data=form, buffered=True).text


@pytest.mark.parametrize(
    "sent",
    [
        {"json": {"text": "姓名,生年\n曾國藩,1811\n王鏊,"}},
        {"json": {"rows": [{"name": "曾國藩", "born": 1811}, "王鏊"]}},
        {"json": {"rows": ["曾國藩", "王鏊"]}},
        {"json": {"rows": [["姓名", "生年"], ["曾國藩", 1811], ["王鏊"]]}},
        {"data": "曾國藩\n王鏊", "content_type": "text/plain"},
    ],
)
def test_the_api_takes_text_or_rows(held, api_as, sent):
    rows = api_as(None).post("/api/link", **sent).json["rows"]
    assert [(row["verdict"], [each["id"] for each in row["candidates"]]) for row in rows] == [
        ("likely", [1]),
        ("possible", [2, 3]),
    ]


def test_the_api_writes_a_file_with_the_choices(held, api_as):
    sent = {"text": "姓名\n王鏊", "choices": {"2": 3}}
    assert (
        "王鏊,3,王鏊,likely"
        in api_as(None).post("/api/link?format=csv", json=sent, buffered=True).text
    )


@pytest.mark.parametrize(
    "sent", [{}, {"text": "a", "rows": []}, {"rows": ["王鏊"] * 2001}, {"text": 1}]
)
def test_the_api_says_what_is_wrong(held, api_as, sent):
    response = api_as(None).post("/api/link", json=sent)
    assert (response.status_code, bool(response.json["errors"])) == (422, True)


def test_the_api_refuses_text_that_is_not_utf8(held, api_as):
    response = api_as(None).post("/api/link", data="王鏊".encode("big5"), content_type="text/csv")
    assert (response.status_code, "not UTF-8" in response.json["message"]) == (400, True)


def test_a_cataloger_joins_and_adds_the_rows_that_wait(held, plain_page, own_site, admit):
    import_bytes(held, "姓名,字\n王鏊,濟之\n張英,敦復\n".encode(), on_duplicate="merge")
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(f"{own_site}/imports/2")
    plain_page.get_by_role("button", name="Join to person 2").click()
    expect(plain_page.get_by_role("status")).to_have_text("Row 2 was joined to 王鏊, person 2.")
    plain_page.get_by_role("button", name="Add as a new person").click()
    expect(plain_page.locator("main")).to_contain_text("No rows are waiting.")
    assert [held.records.get(id).record["alternate_names"][0]["name"] for id in (2, 6)] == [
        "濟之",
        "敦復",
    ]
    plain_page.goto(f"{own_site}/persons/2/history")
    expect(plain_page.locator("main")).to_contain_text("Enriched by an import people")
