from datetime import datetime

import pytest
from playwright.sync_api import expect

from renming.service.access import OPERATOR
from renming.service.records.schema import RecordSchema
from renming.web.pages.common import wording
from renming.web.pages.common.lists import SIZE
from tests.support import ADMIN, CATALOGER, add, record


def edit(catalogue, by=CATALOGER, **changes):
    person = catalogue.records.get(1)
    return catalogue.editing.update(by, 1, person.record | changes, person.revision)


@pytest.fixture
def page(plain_page, own_site, admit, catalogue):
    """A cataloger without scripts, and a record at its third revision."""
    add(catalogue, record("曾國藩", birth={"western": "1810"}))
    edit(catalogue, birth={"western": "1811"})
    edit(catalogue, alternate_names=[{"type": "號", "name": "滌生"}], dynasty="清")
    admit(plain_page, own_site, "cataloger")
    return plain_page


def test_every_field_has_a_name_for_readers():
    assert list(wording.FIELDS) == list(RecordSchema().fields)


def test_the_history_says_who_changed_what_and_when(page, own_site, catalogue):
    page.goto(f"{own_site}/persons/1")
    page.get_by_role("link", name="History").click()
    newest, second, first = page.locator("tbody tr").all()
    at = datetime.fromisoformat(catalogue.records.get(1).updates[-1].at)
    expect(newest).to_contain_text(f"{at.astimezone(catalogue.settings.time_zone):%Y-%m-%d %H:%M}")
    expect(newest).to_contain_text(catalogue.staff.names()["cataloger"])
    expect(newest).to_contain_text("Edited Dynasty · Alternate names")
    expect(first).to_contain_text("Created")
    second.get_by_role("link", name="Born").click()
    expect(page.locator("tbody tr")).to_have_text(["Born 1810 嘉慶十六年 1811"])


def test_any_two_revisions_compare(page, own_site):
    page.goto(f"{own_site}/persons/1/history")
    page.get_by_label("From revision").select_option("1")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("tbody th")).to_have_text(["Dynasty", "Alternate names", "Born"])
    expect(page.locator("td.after")).to_have_text(
        ["清 Qing", "號 art name 滌生", "嘉慶十六年 1811"]
    )


def test_a_comparison_shows_every_part_of_every_field_as_text(page, own_site, catalogue):
    cited = {"title": "<b>書", "number": "號一", "volume": "冊二", "pages": "頁三"}
    parts = {
        "death": {"chinese": "同治十一年"},
        "native_place": {"original": "湘鄉", "modern": "雙峰"},
        "biographies": [{"content": "傳文", "reference": cited}],
        "education": [{"period": "道光", "degree": "進士", "remarks": "三甲"}],
        "positions": [{"title": "總督", "tenure": "咸豐"}],
        "works": [{"title": "全集", "version": "刻本"}],
        "media": [{"path": "a/b", "name": "肖像", "type": "jpg"}],
        "relations": [{"name": "曾紀澤", "relation": "子"}],
        "identifiers": [{"scheme": "local", "value": "A17"}],
        "specialties": ["古文"],
        "uri": "urn:x:1",
    }

    def texts(value):
        inner = value.values() if isinstance(value, dict) else value
        return [value] if isinstance(value, str) else [t for each in inner for t in texts(each)]

    edit(catalogue, **parts)
    page.goto(f"{own_site}/persons/1/history/compare?before=3&after=4")
    shown = page.locator("tbody").inner_text()
    assert [text for text in texts(parts) if text not in shown] == []
    assert "{" not in shown


def test_an_earlier_revision_is_viewed_and_restored(page, own_site, catalogue):
    page.goto(f"{own_site}/persons/1/history")
    page.get_by_role("link", name="Revision 1").click()
    expect(page.get_by_role("region", name="Life")).to_contain_text("1810")
    expect(page.locator("main")).not_to_contain_text("滌生")
    expect(page.get_by_role("link", name="JSON")).to_have_attribute(
        "href", "/api/persons/1/revisions/1"
    )
    page.get_by_role("button", name="Restore this revision").click()
    expect(page.get_by_role("status")).to_have_text("Revision 1 has been restored.")
    assert catalogue.history.compare(CATALOGER, 1, 1, 4) == []


def test_restoring_does_not_overwrite_a_change_made_meanwhile(page, own_site, catalogue):
    page.goto(f"{own_site}/persons/1/history/1")
    edit(catalogue, specialties=["古文"])
    page.get_by_role("button", name="Restore this revision").click()
    expect(page.get_by_role("alert")).to_contain_text("Nothing was restored. Someone has changed")
    assert catalogue.records.get(1).revision == 4


def test_a_long_history_has_pages(page, own_site, catalogue):
    for number in range(SIZE - 2):
        edit(catalogue, specialties=[str(number)])
    page.goto(f"{own_site}/persons/1/history")
    expect(page.locator("tbody tr")).to_have_count(SIZE)
    page.get_by_role("link", name="Next").click()
    expect(page.locator("tbody th")).to_have_text(["Revision 1"])


@pytest.mark.parametrize(("path", "status"), [("/persons/1", 410), ("/deleted", 200)])
def test_a_deleted_person_is_brought_back(page, own_site, catalogue, path, status):
    catalogue.editing.delete(CATALOGER, 1, 3)
    assert page.goto(own_site + path).status == status
    expect(page.locator("main")).to_contain_text("曾國藩")
    page.get_by_role("button", name="Bring back").click()
    expect(page.locator("h1")).to_have_text("曾國藩")
    assert catalogue.history.deleted(CATALOGER) == []


@pytest.mark.parametrize("role", [None, "viewer"])
def test_others_learn_only_that_a_record_is_gone(catalogue, api_as, role):
    add(catalogue, "曾國藩")
    catalogue.editing.delete(OPERATOR, 1, 1)
    response = api_as(role).get("/persons/1")
    assert response.status_code == 410
    assert response.cache_control.no_store
    assert "曾國藩" not in response.text
    assert "Bring back" not in response.text


def test_purging_asks_first_and_spares_other_catalogers(page, own_site, catalogue, log_in):
    edit(catalogue, ADMIN, specialties=["古文"])
    page.goto(own_site)
    page.get_by_role("button", name="Log out").click()
    log_in(page, own_site, "admin")
    page.get_by_role("link", name="Purge history").click()
    page.get_by_label("Entries before this day").fill("2999-01-01")
    page.get_by_label("Made by").select_option("cataloger")
    page.get_by_role("button", name="Continue").click()
    expect(page.locator("h2")).to_contain_text("before 1 January 2999?")
    assert len(catalogue.records.get(1).updates) == 3
    page.get_by_role("button", name="Purge").click()
    expect(page.get_by_role("status")).to_have_text("2 entries were purged.")
    page.goto(f"{own_site}/persons/1/history")
    what = ["Edited", "Entry purged", "Entry purged", "Created"]
    expect(page.locator("tbody td p")).to_have_text(what)
    page.get_by_role("link", name="Revision 2").click()
    expect(page.get_by_role("region", name="Life")).to_contain_text("1811")


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/persons/1/history/2", 404),
        ("/persons/2/history", 404),
        ("/persons/1/history/compare?before=1&after=9", 404),
        ("/persons/1/history/compare?before=x&after=1", 400),
        ("/deleted?page=0", 400),
        ("/deleted?page=499", 200),
        ("/deleted?page=500", 400),
        ("/history/purge?before=soon", 400),
        ("/history/purge?before=0001-01-01", 400),
    ],
)
def test_a_mistyped_address_is_refused(catalogue, api_as, path, status):
    add(catalogue, "曾國藩")
    assert api_as("admin").get(path).status_code == status
