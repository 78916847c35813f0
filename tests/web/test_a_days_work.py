"""A cataloger's day from end to end, in a browser, on the demo catalogue."""

from playwright.sync_api import expect

from renming.service.demo import load_demo


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def test_a_cataloger_is_warned_enters_edits_merges_and_undoes(page, own_site, catalogue, log_in):
    load_demo(catalogue)
    before, new_id = catalogue.records.get(43).record, catalogue.records.count() + 1
    assert before["name"] == "曾國藩"
    log_in(page, own_site, "cataloger")

    # The name is in the catalogue already, in the other script.
    follow(page, "New person")
    page.get_by_label("Surname").fill("曾")
    page.get_by_label("Forename").fill("国藩")
    warning = page.get_by_role("complementary", name="Already in the catalogue?")
    expect(warning.get_by_role("link", name="曾國藩")).to_have_attribute("href", "/persons/43")
    expect(warning).to_contain_text("1811–1872")

    # Someone else instead: a name from a letter, who has yet to be recognised.
    page.get_by_label("Forename").fill("寬一")
    expect(warning).not_to_contain_text("曾國藩")
    page.get_by_label("as then named").fill("湖南")
    press(page, "Save")
    expect(page).to_have_url(f"{own_site}/persons/{new_id}")
    expect(page.locator("h1")).to_have_text("曾寬一")

    follow(page, "Edit")
    press(page, "Add a work")
    page.keyboard.insert_text("家書")
    press(page, "Save")
    expect(page.get_by_role("region", name="Works")).to_contain_text("家書")

    # It is 曾國藩 after all, by the name he had as a child.
    follow(page, "Merge")
    page.get_by_label("Name or serial").fill("曾国藩")
    page.get_by_role("option", name="曾國藩").click()
    expect(page.get_by_role("region", name="gains")).to_contain_text("家書")
    press(page, "Merge")
    page.wait_for_url(f"{own_site}/persons/43")
    page.goto(f"{own_site}/persons/{new_id}")
    expect(page.locator("h1")).to_have_text("曾國藩")
    expect(page.get_by_role("region", name="Names")).to_contain_text("曾寬一")
    expect(page.get_by_role("region", name="Works")).to_contain_text("家書")

    press(page, "Undo the merge")
    expect(page.locator("h1")).to_have_text("曾寬一")
    assert catalogue.records.get(43).record == before
    follow(page, "History")
    expect(page.locator("tbody td p")).to_have_text(
        ["Undid the merge with person 43", "Merged into person 43", "Edited", "Created"]
    )
