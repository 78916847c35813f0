"""Read a text, and the search page's way to it."""

import csv
import html
import re
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from renming.service.annotation.limits import MOST_CHARACTERS
from renming.service.catalogue import Catalogue
from renming.web import create_app
from renming.web.auth import bodies
from renming.web.turns import Queue
from tests.support import CATALOGER, add, record

# 𠮷 is two units to a script and one code point to the site. Nobody is called 阿狗.
TEXT = "\n𠮷<b>曾國藩致王士禎書。\n張廷玉見王士禎，又見阿狗，阿狗不應。"
SURE = ("曾國藩", "likely", "1")


@pytest.fixture(autouse=True)
def held(catalogue):
    names = ("王士禎", "張廷玉")
    namesakes = (record(name, dynasty=dynasty) for name in names for dynasty in "明清")
    add(catalogue, record("曾國藩"), *namesakes, record("李鴻章"))
    return catalogue


def read(page, site, text=TEXT):
    page.goto(site)
    page.get_by_role("link", name="Read a text").click()
    page.fill("#text", text)
    page.get_by_role("button", name="Find the people").click()


def entry(page, written):
    return page.locator(".name", has=page.locator(".as-written", has_text=written))


def opened(page, written):
    found = entry(page, written).first
    if found.get_attribute("open") is None:
        found.locator("> summary").click()
    return found


def correct(page, text):
    if not page.locator("#text").is_visible():
        page.get_by_text("Change the text").click()
    page.fill("#text", text)
    page.locator(".paste button").click()


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    rows = csv.DictReader(Path(download.value.path()).read_text("utf-8-sig").splitlines())
    found = [(row["mention text"], row["match verdict"], row["match id"]) for row in rows]
    return [(name, verdict, id if verdict == "likely" else "") for name, verdict, id in found]


def review_in(answer):
    return html.unescape(re.search(r'name="review" value="([^"]+)"', answer.text)[1])


def test_the_doubtful_are_settled_by_keyboard_everywhere_at_once(page, own_site):
    read(page, own_site)
    assert page.locator("#passage").text_content() == TEXT
    page.get_by_role("button", name="Review the doubtful").press("Enter")
    expect(page.locator("#passage .current")).to_have_text(["王士禎", "王士禎"])
    second = entry(page, "王士禎").locator('[data-key="2"]').get_attribute("value")
    for key in ("1", "Shift+Enter", "2", "x"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="List these people")).to_be_focused()
    expect(page.locator("#passage [data-state=likely]")).to_have_count(3)
    expect(page.locator(".legend li:visible")).to_have_text(["Identified 2", "Not a name 1"])
    assert downloaded(page) == [SURE, *[("王士禎", "likely", second)] * 2]
    with page.expect_popup() as search:
        page.get_by_role("button", name="List these people").click()
    expect(search.value.locator(".hit h3")).to_have_count(2)
    assert sorted(search.value.locator(".hit h3").all_inner_texts()) == ["曾國藩", "王士禎"]


def test_a_mark_opens_its_name_and_escape_returns_to_it(page, own_site):
    read(page, own_site)
    mark = page.locator("#passage a", has_text="王士禎").last
    mark.click()
    expect(entry(page, "王士禎").get_by_label("Undecided")).to_be_focused()
    page.keyboard.press("Escape")
    expect(mark).to_be_focused()
    expect(page.locator(".name[open]")).to_have_count(0)


def test_a_selection_becomes_a_name_even_within_another_mark(page, own_site):
    read(page, own_site)
    page.locator("#passage a", has_text="王士禎").last.evaluate(
        "(mark) => getSelection().setBaseAndExtent(mark.firstChild, 1, mark.firstChild, 3)"
    )
    page.get_by_role("button", name="Mark as a name").click()
    expect(page.locator("#passage a")).to_have_text(["曾國藩", "王士禎", "張廷玉", "士禎"])
    expect(page.locator(".name[open] .as-written")).to_have_text("士禎")


@pytest.mark.parametrize("has_scripts", [True, False])
def test_a_missed_name_is_typed_and_looked_up(new_page, own_site, has_scripts):
    page = new_page(java_script_enabled=has_scripts)
    read(page, own_site)
    page.fill("#missed", "阿狗")
    page.press("#missed", "Enter")
    added = entry(page, "阿狗")
    added.get_by_text("Somebody else").click()
    expect(added.get_by_text("Enter this person")).to_have_count(0)
    added.get_by_label("Name or ID").fill("李鴻章")
    added.get_by_label("Name or ID").press("Enter")
    added.get_by_label("It is this person 李鴻章").check()
    assert downloaded(page)[-2:] == [("阿狗", "likely", "6")] * 2


def test_one_place_can_be_decided_apart(plain_page, own_site):
    page = plain_page
    read(page, own_site)
    name = opened(page, "王士禎")
    name.locator('[value="2"]').check()
    name.get_by_text("2 mentions").click()
    name.get_by_role("button", name="Decide separately").last.click()
    page.locator('.name[open] [value="3"]').check()
    correct(page, f"又{TEXT}")
    assert [id for name, _, id in downloaded(page) if name == "王士禎"] == ["2", "3"]


def test_choices_outlast_a_refusal_and_a_correction(plain_page, own_site):
    page = plain_page
    read(page, own_site)
    opened(page, "王士禎").locator('[value="3"]').check()
    opened(page, "張廷玉").get_by_label("Not a name").check()
    correct(page, " ")
    expect(page.locator(".field-error")).to_have_text("Paste some text first.")
    correct(page, "王士禎至。" + TEXT.replace("張廷玉", "余"))
    expect(page.get_by_role("status")).to_contain_text("or the person deleted: 1")
    chosen = ("王士禎", "likely", "3")
    assert downloaded(page) == [chosen, SURE, chosen, chosen]


@pytest.mark.parametrize("has_scripts", [True, False])
def test_choices_outlast_a_change_of_language(new_page, own_site, has_scripts):
    page = new_page(java_script_enabled=has_scripts)
    read(page, own_site)
    opened(page, "王士禎").locator('[value="3"]').check()
    page.get_by_role("link" if has_scripts else "button", name="正體中文").click()
    expect(page.locator("html")).to_have_attribute("lang", "zh-Hant")
    expect(entry(page, "王士禎").locator('[value="3"]')).to_be_checked()


def test_a_failed_request_leaves_the_page_as_it_was(page, own_site, page_problems):
    read(page, own_site)
    opened(page, "王士禎").locator('[value="3"]').check()
    page.route("**/read", lambda route: route.abort(), times=1)
    page.fill("#missed", "阿狗")
    page.press("#missed", "Enter")
    expect(page.get_by_role("alert")).to_contain_text("Not sent")
    page_problems.clear()
    page.press("#missed", "Enter")
    expect(entry(page, "阿狗")).to_be_visible()
    expect(entry(page, "王士禎").locator('[value="3"]')).to_be_checked()


def test_choices_outlast_a_login_in_another_tab(page, own_site, admit):
    read(page, own_site)
    opened(page, "王士禎").locator('[value="3"]').check()
    admit(page, own_site, "cataloger")
    page.fill("#missed", "阿狗")
    with page.expect_navigation():
        page.press("#missed", "Enter")
    page.locator("main button").first.click()
    expect(entry(page, "阿狗")).to_be_visible()
    expect(entry(page, "王士禎").locator('[value="3"]')).to_be_checked()


def test_a_cataloger_enters_a_person_and_keeps_the_work(held, plain_page, own_site, admit):
    page = plain_page
    admit(page, own_site, "cataloger")
    read(page, own_site, "王士禎見甄寶玉。")
    opened(page, "王士禎").locator('[value="3"]').check()
    page.fill("#missed", "甄寶玉")
    page.press("#missed", "Enter")
    with page.expect_popup() as form:
        entry(page, "甄寶玉").get_by_text("Enter this person").click()
    expect(form.value.get_by_label("Surname").first).to_have_value("甄")
    add(held, record("甄寶玉"))
    entry(page, "甄寶玉").get_by_role("button", name="Read it again").click()
    expect(entry(page, "甄寶玉").locator(".candidate-name")).to_have_text("甄寶玉")
    assert downloaded(page)[0] == ("王士禎", "likely", "3")


def test_the_download_is_what_was_reviewed(held, api_as):
    client = api_as(None)
    form = {"text": TEXT, "review": review_in(client.post("/read", data={"text": TEXT}))}
    before = client.post("/read", data=form | {"format": "tei"}, buffered=True)
    held.editing.delete(CATALOGER, 1, 1)
    assert client.post("/read", data=form | {"format": "tei"}, buffered=True).text == before.text
    assert 'ref="#person-1"' in before.text
    for changed in ({"text": "張廷玉"}, {"date": "1700"}, {"review": form["review"][:-9]}):
        answer = client.post("/read", data=form | changed | {"format": "xlsx"})
        assert (answer.status_code, "has been read again" in answer.text) == (409, True)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"text": "王" * (MOST_CHARACTERS + 1)}, "At most 50,000 characters"),
        ({"author": "王" * 201}, "Longer than 200 characters."),
        ({"missed": "李白"}, "The text does not have “李白”."),
        ({"missed": "國藩", "selected": "99"}, "“國藩” is part of a longer mark."),
        ({"missed": " ", "add": "yes"}, "Type a name as the text has it."),
    ],
)
def test_a_refusal_says_why_and_keeps_the_work(api_as, given, said):
    client = api_as(None)
    form = {"text": TEXT, "review": review_in(client.post("/read", data={"text": TEXT}))}
    answer = client.post("/read", data=form | given)
    assert answer.status_code == 422
    assert said in answer.text
    assert review_in(answer) == form["review"]


def test_a_busy_site_keeps_the_text(api_as, own_app):
    own_app.extensions["downloads"] = (Queue("public", 0, None),) * 2
    answer = api_as(None).post("/read", data={"text": TEXT, "choice-4": "word"})
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "30")
    assert "阿狗不應" in answer.text
    assert 'name="choice-4" value="word"' in answer.text


def test_a_long_text_takes_more_of_the_allowance_only_when_it_is_read(held, monkeypatch):
    limited = Catalogue(replace(held.settings, requests_per_minute=15), held.store)
    client = create_app(limited).test_client()
    client.environ_base["REMOTE_ADDR"] = "192.0.2.1"
    monkeypatch.setattr("renming.web.limits.time", SimpleNamespace(monotonic=lambda: 0))
    form = {"text": TEXT + "。" * 400}
    form["review"] = review_in(client.post("/read", data=form))
    assert client.post("/read", data=form).status_code == 200
    refused = client.post("/read", data=form | {"again": "yes"})
    assert refused.status_code == 429
    assert review_in(refused) == form["review"]


def test_a_review_that_could_not_come_back_is_not_begun(api_as, monkeypatch):
    monkeypatch.setattr(bodies, "LARGEST_FROM_A_STRANGER", 600)
    assert "too many names" in api_as(None).post("/read", data={"text": TEXT}).text


def test_a_text_of_nothing_but_names_is_refused(api_as):
    client, form = api_as(None), {"text": "之" * 10_001}
    form |= {"review": review_in(client.post("/read", data=form)), "missed": "之"}
    assert "too many names" in client.post("/read", data=form).text


def test_a_search_for_a_title_shows_its_people_and_leads_here(plain_page, own_site):
    page = plain_page
    page.goto(f"{own_site}/?q=曾國藩電李鴻章請速撥軍費")
    expect(page.locator("#named h3")).to_have_text(["曾國藩", "李鴻章"])
    expect(page.locator("main")).not_to_contain_text("Nobody")
    page.get_by_role("link", name="Go over these names").click()
    expect(page.locator("#passage a")).to_have_text(["曾國藩", "李鴻章"])


@pytest.mark.parametrize("query", ["q=曾國藩", "q=曾國藩兒", "q=曾國藩電李鴻章&dynasty=宋"])
def test_a_name_or_a_filtered_search_is_not_read_as_a_text(api_as, query):
    assert "/read?text" not in api_as(None).get(f"/?{query}").text
