from playwright.sync_api import expect

from tests.support import add


def test_an_administrator_adds_renames_orders_and_deletes_a_code(
    catalogue, own_site, plain_page, admit
):
    page = plain_page
    admit(page, own_site, "admin")
    page.goto(f"{own_site}/codes/country")
    page.get_by_role("link", name="Add a code").click()
    page.get_by_label("Code", exact=True).fill("中国")
    page.get_by_label("In English").fill("Korea")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#value-errors")).to_contain_text("has “中國” already")
    expect(page.get_by_label("In English")).to_have_value("Korea")

    page.get_by_label("Code", exact=True).fill("<b>朝鮮")
    page.get_by_role("button", name="Save").click()
    add(catalogue, {"name": "李珥", "country": "<b>朝鮮"})
    page.get_by_role("button", name="Move <b>朝鮮 up").click()
    expect(page.locator("tbody th").nth(-2)).to_have_text("<b>朝鮮")

    page.get_by_role("link", name="<b>朝鮮").click()
    page.get_by_label("Code", exact=True).fill("韓國")
    page.get_by_role("button", name="Save").click()
    assert catalogue.records.get(1).record["country"] == "韓國"

    page.get_by_role("link", name="韓國").click()
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#replacement-errors")).to_contain_text("is in use")
    page.get_by_label("Give its records").select_option("[不詳]")
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_role("link", name="韓國")).to_have_count(0)
    assert catalogue.records.get(1).record["country"] == "[不詳]"

    page.get_by_role("region", name="Deleted codes").get_by_role("button").click()
    expect(page.locator("tbody th").nth(-2)).to_have_text("韓國")
    assert catalogue.records.get(1).record["country"] == "韓國"


def test_saving_a_title_unchanged_changes_nothing(catalogue, own_site, plain_page, admit):
    def title():
        return catalogue.codes.current().get("bibliography", "民國人物小傳").to_json()

    before = title()
    admit(plain_page, own_site, "admin")
    plain_page.goto(f"{own_site}/codes/bibliography")
    plain_page.get_by_role("link", name="民國人物小傳").click()
    plain_page.get_by_role("button", name="Save").click()
    expect(plain_page.get_by_text("The code is saved.")).to_be_visible()
    assert title() == before
