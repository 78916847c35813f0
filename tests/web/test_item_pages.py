from playwright.sync_api import expect

from tests.support import add, load_items


def test_a_reader_goes_from_a_person_to_their_items_and_back(site, plain_page):
    page = plain_page
    page.goto(f"{site}/persons/43")
    section = page.get_by_role("region", name="Items")
    expect(section).to_contain_text("主要作者/發文者")
    section.get_by_role("link", name="論團練書").click()
    page.get_by_role("link", name="左季高").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("左宗棠")

    page.goto(f"{site}/items?q=铁路")
    page.get_by_role("link", name="地圖 1", exact=True).click()
    expect(page.locator(".item-hit h3")).to_have_text(["〔虛構範例〕京張鐵路路線圖"])


def test_a_cataloger_empties_the_queue_corrects_and_removes(
    catalogue, own_site, plain_page, log_in
):
    page = plain_page
    add(catalogue, {"name": "陳誠", "dynasty": "明"}, {"name": "陳誠", "dynasty": "民國"})
    load_items(catalogue, {"200": "<i>契", "210": "陳誠、林阿海、某氏", "305": "一\n二"})
    log_in(page, own_site, "cataloger")
    page.get_by_role("link", name="Link the names").click()
    page.locator(".option", has_text="民國").get_by_role("button").click()
    page.get_by_role("region", name="某氏").get_by_role("button", name="Leave unlinked").click()
    page.get_by_role("button", name="Enter as a new person").click()
    expect(page).to_have_url(f"{own_site}/persons/3/edit")
    before = catalogue.items.get(1)
    assert [each.person_id for each in before.mentions] == [2, 3, None]

    page.goto(f"{own_site}/items/1/edit")
    page.locator('[name="200:0:"]').fill("")
    page.locator('[name="210:3:b"]').fill("王一")
    page.get_by_role("button", name="Save").first.click()
    expect(page.get_by_text("A title is required.")).to_be_visible()
    page.locator('[name="200:0:"]').fill("<i>契")
    page.get_by_role("button", name="Save").first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>契")
    after = catalogue.items.get(1)
    assert (after.mentions[:3], after.mentions[3].name) == (before.mentions, "王一")
    assert after.fields["305"] == before.fields["305"]

    page.get_by_role("link", name="Edit").click()
    page.get_by_label("Take this item out").check()
    page.get_by_role("button", name="Remove").click()
    expect(page.get_by_role("heading", name="0 items")).to_be_visible()


def test_the_api_corrects_by_revision_and_keeps_the_cataloger_from_the_public(catalogue, api_as):
    add(catalogue, "王一")
    load_items(catalogue, {"200": "契", "080": "編目者甲", "210": "王一"})
    api, public = api_as("cataloger"), api_as(None)
    for path in ("/items", "/items/1", "/api/items", "/api/items/1"):
        assert "編目者甲" not in public.get(path).text
    assert public.get("/api/items?q=編目者甲").json["total"] == 0

    read = api.get("/api/items/1")
    corrected = read.json | {"fields": read.json["fields"] | {"200": "地契"}}
    tag = {"If-Match": read.headers["ETag"]}
    assert api.put("/api/items/1", json=corrected, headers=tag).json["fields"]["080"] == "編目者甲"
    assert api.delete("/api/items/1", headers=tag).status_code == 412
    api.post("/api/items/1/names", json={"tag": "210", "name": "王一", "person_id": 1})
    assert [hit["title"] for hit in public.get("/api/items?person=1").json["hits"]] == ["地契"]
    assert public.get("/api/items?person=x").status_code == 400
