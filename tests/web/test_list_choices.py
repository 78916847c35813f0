"""Check a list keeps what was chosen, and downloads what was reviewed."""

import pytest
from playwright.sync_api import expect

from renming.service.linking.choices import lines_now
from renming.web.auth import bodies
from tests.support import CATALOGER, add, record
from tests.web.test_linking_pages import LIST, check, downloaded, held  # noqa: F401

pytestmark = pytest.mark.usefixtures("held")


def correct(page, text):
    if not page.locator("#text").is_visible():
        page.get_by_text("Change the list").click()
    page.fill("#text", text)
    page.get_by_role("button", name="Check the list").click()


def test_choices_follow_their_rows_through_a_correction_and_a_refusal(plain_page, own_site):
    page = plain_page
    check(page, own_site)
    page.check("#choice-3-3")
    page.check("#choice-5-none")
    correct(page, " ")
    expect(page.locator(".field-error")).to_have_text("Paste some names first.")
    correct(page, LIST.replace("曾國藩\t1811\n", "").replace("張英", "張瑛"))
    expect(page.get_by_role("status")).to_contain_text(
        "the row was changed or the person deleted: 1"
    )
    assert downloaded(page)[0] == ("likely", "3")


@pytest.mark.parametrize(
    ("before", "after", "moved"),
    [
        ("aa", "ba", {1: 1}),
        ("abc", "xcab", {0: 2, 1: 3, 2: 1}),
        ("xaay", "zbaw", {2: 2}),
        ("xaay", "zaw", {}),
    ],
)
def test_a_choice_never_passes_to_an_identical_row(before, after, moved):
    assert lines_now(dict(enumerate(before)), dict(enumerate(after))) == moved


@pytest.mark.parametrize("has_scripts", [True, False])
def test_choices_outlast_a_change_of_language(new_page, own_site, has_scripts):
    page = new_page(java_script_enabled=has_scripts)
    check(page, own_site)
    page.check("#choice-3-3")
    page.get_by_role("link" if has_scripts else "button", name="正體中文").click()
    expect(page.locator("html")).to_have_attribute("lang", "zh-Hant")
    expect(page.locator("#choice-3-3")).to_be_checked()


def test_a_row_that_was_decided_no_longer_says_how_it_was_matched(plain_page, own_site):
    check(plain_page, own_site)
    row = plain_page.locator(".linked").first
    expect(row.locator(".badge:visible")).to_have_text("Matched")
    row.get_by_label("Not this person").check()
    expect(row.locator(".badge:visible")).to_have_text("Decided by you")


def test_the_download_is_what_was_reviewed(catalogue, plain_page, own_site):
    check(plain_page, own_site)
    plain_page.check("#choice-3-3")
    reviewed = downloaded(plain_page)
    catalogue.editing.delete(CATALOGER, 3, 1)
    add(catalogue, record("曾國藩", birth={"western": "1811"}))
    assert downloaded(plain_page) == reviewed
    assert reviewed[:2] == [("likely", "1"), ("likely", "3")]


def test_a_download_that_fails_keeps_the_choices(plain_page, own_site):
    check(plain_page, own_site, "姓名\t註\n王鏊\t" + "𠮷" * 17_000)
    plain_page.check("#choice-2-3")
    plain_page.get_by_role("button", name="Download Excel").click()
    expect(plain_page.get_by_role("alert")).to_contain_text("CSV")
    assert downloaded(plain_page) == [("likely", "3")]


def test_a_review_too_large_to_carry_is_matched_again(plain_page, own_site, monkeypatch):
    monkeypatch.setattr(bodies, "LARGEST_FROM_A_STRANGER", 600)
    check(plain_page, own_site)
    expect(plain_page.locator("main")).to_contain_text("it is matched again")
    plain_page.check("#choice-3-3")
    assert downloaded(plain_page)[1] == ("likely", "3")


def test_a_review_that_was_damaged_is_shown_afresh(api_as):
    form = {"text": LIST, "review": "壞.了", "format": "csv", "choice-3": "3"}
    response = api_as(None).post("/link", data=form)
    assert (response.status_code, 'value="3" checked' in response.text) == (409, True)


def test_a_download_that_is_matched_again_drops_no_choice_unsaid(api_as):
    response = api_as(None).post("/link", data={"text": LIST, "format": "csv", "choice-3": "99"})
    assert (response.status_code, "no longer hold" in response.text) == (409, True)


def test_a_row_can_take_a_namesake_or_somebody_else(catalogue, plain_page, own_site):
    page = plain_page
    add(catalogue, record("曾國藩", dynasty="明"), "左宗棠")
    check(page, own_site)
    page.check(".likely #choice-2-6")
    stranger = page.locator(".linked.none")
    stranger.get_by_text("Somebody else").click()
    stranger.get_by_role("searchbox").fill("左宗棠")
    stranger.get_by_role("button", name="Look up").click()
    page.check("#choice-4-7")
    correct(page, LIST + "李白\t\n")
    assert downloaded(page)[:3] == [("likely", "6"), ("possible", "2"), ("likely", "7")]


def test_the_keys_of_a_composition_choose_nothing(page, own_site):
    def press(key):
        for type in ("rawKeyDown", "keyUp"):
            event = {"type": type, "key": key, "windowsVirtualKeyCode": 229}
            protocol.send("Input.dispatchKeyEvent", event)

    check(page, own_site)
    row, protocol = page.locator(".linked.possible").first, page.context.new_cdp_session(page)
    row.get_by_text("Somebody else").click()
    row.get_by_role("searchbox").focus()
    page.evaluate("addEventListener('keydown', (e) => (window.composing = e.isComposing))")
    protocol.send(
        "Input.imeSetComposition", {"text": "ㄗㄥ", "selectionStart": 2, "selectionEnd": 2}
    )
    for key in ("1", "Enter"):
        press(key)
    assert page.evaluate("window.composing")
    protocol.send("Input.insertText", {"text": "曾國藩"})
    expect(row.get_by_role("searchbox")).to_be_focused()
    expect(row.get_by_role("searchbox")).to_have_value("曾國藩")
    expect(row.get_by_label("Undecided")).to_be_checked()

    row.get_by_role("searchbox").press("Enter")
    row.locator("#choice-3-1").focus()
    press("３")
    assert downloaded(page)[1] == ("likely", "1")


def test_unclear_columns_get_advice_that_the_page_allows(api_as):
    page = api_as(None).post("/link", data={"text": "甲\t乙\n1\t2"}).text
    assert ("Put a row of headers" in page, "encoding" in page) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        "陳誠, 明\n陳誠, 1898",
        "陳誠\t明\n陳誠\t1898-1965",
        "陳誠,明,1365\n陳誠,1898,1965",
        "陳誠,明\n陳誠,浙江青田",
        "陳誠,明\n陳誠,1898\n王鏊,明\n張英,清\n王鏊,清",
        "陳誠,明\n陳誠,1898\n曾國藩,1811\n李白,701",
    ],
)
def test_facts_of_several_kinds_in_one_column_are_all_used(catalogue, text):
    add(
        catalogue,
        record(
            "陳誠", dynasty="明", birth={"western": "1365"}, native_place={"original": "江西吉水"}
        ),
        record(
            "陳誠",
            dynasty="民國",
            birth={"western": "1898"},
            death={"western": "1965"},
            native_place={"original": "浙江青田"},
        ),
    )
    with catalogue.linking.link_pasted(text) as linked:
        rows = list(linked.rows())[:2]
    for row, id in zip(rows, (6, 7), strict=True):
        best, *others = row.matches.candidates
        assert best.id == id
        assert all(best.probability > 5 * each.probability for each in others)
    assert rows[0].cells[:2] == ["陳誠", "明"]


def test_bare_names_keep_their_line_numbers(catalogue):
    with catalogue.linking.link_pasted("字號\n\n蘇軾") as linked:
        assert [(row.line, row.cells) for row in linked.rows()] == [
            (1, ["字號"]),
            (2, []),
            (3, ["蘇軾"]),
        ]
