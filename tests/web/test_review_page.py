import pytest
from playwright.sync_api import expect

from renming.web.pages.common.lists import SIZE
from tests.support import CATALOGER, record


def enter_twice(catalogue, name, courtesy_name):
    person = record(
        name,
        dynasty="清",
        birth={"western": "1811"},
        death={"western": "1872"},
        native_place={"original": "湖南湘鄉"},
        alternate_names=[{"type": "字", "name": courtesy_name}],
    )
    for _ in range(2):
        catalogue.editing.create(CATALOGER, person, confirm=True)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.fixture
def page(plain_page, own_site, admit, catalogue):
    """The queue, with one pair in it."""
    enter_twice(catalogue, "曾國藩", "伯涵")
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(own_site)
    plain_page.get_by_role("link", name="Review").click()
    press(plain_page, "Refresh now")
    return plain_page


def test_a_pair_has_its_reasons_and_leaves_the_queue_when_merged(page, own_site):
    expect(page.locator(".reasons")).to_contain_text("伯涵")
    page.get_by_role("link", name="Merge").click()
    press(page, "Merge")
    expect(page).to_have_url(f"{own_site}/persons/1")
    page.get_by_role("link", name="Review").click()
    expect(page.locator("main")).to_contain_text("No pairs are waiting.")


def test_not_the_same_person_is_remembered(page):
    press(page, "Not the same person")
    expect(page.get_by_role("status")).to_contain_text("marked as two people")
    press(page, "Refresh now")
    expect(page.locator("main")).to_contain_text("No pairs are waiting.")


def test_not_the_same_person_can_be_undone(page):
    press(page, "Not the same person")
    expect(page.locator("article")).to_have_count(0)
    press(page, "Undo")
    expect(page.locator("article")).to_have_count(1)


def test_a_pair_merged_meanwhile_cannot_be_kept_apart(page, catalogue):
    catalogue.merging.merge(CATALOGER, 2, 1)
    press(page, "Not the same person")
    expect(page.get_by_role("alert")).to_have_text("These are one record.")


def test_emptying_the_last_page_leads_to_the_one_before(page, own_site, catalogue):
    for at in range(SIZE):
        letters = [chr(0x5C71 + 40 * at + each) for each in range(4)]
        enter_twice(catalogue, "羅" + "".join(letters[:2]), "".join(letters[2:]))
    press(page, "Refresh now")
    expect(page.locator("article")).to_have_count(SIZE)
    page.get_by_role("link", name="Next").click()
    press(page, "Not the same person")
    expect(page).to_have_url(f"{own_site}/review")
    expect(page.get_by_role("button", name="Undo")).to_be_visible()
