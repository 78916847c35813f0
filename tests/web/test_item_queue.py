from playwright.sync_api import expect

from renming.service.items.queue import NameChoice
from tests.support import CATALOGER, add, load_items, record

CABLE = {"200": "<i>蔣中正電張學良嘉勉", "230": "1935"}


def person(name, born):
    return {"name": name, "dynasty": "民國", "birth": {"western": str(born)}}


def fill(catalogue, count):
    add(catalogue, person("蔣中正", 1887), person("張學良", 1901), person("張學良", 1895))
    load_items(catalogue, *[CABLE] * count)


def test_a_cataloger_settles_a_name_for_many_items_and_takes_it_back(
    catalogue, own_site, plain_page, admit
):
    page = plain_page
    fill(catalogue, 7)
    admit(page, own_site, "cataloger")
    page.goto(f"{own_site}/items/queue")
    row = page.get_by_role("region", name="張學良")
    expect(row.get_by_role("heading")).to_contain_text("7 items")
    row.get_by_role("checkbox").first.uncheck()
    row.locator(".option", has_text="1901").get_by_role("button").click()
    expect(page.get_by_role("status")).to_have_text("Saved 張學良. Items: 6.")
    expect(row.locator(".precedent")).to_contain_text("Decided earlier")
    row.get_by_role("button", name="Never a name in this collection").click()
    expect(row).to_have_count(0)
    page.get_by_text("Latest decisions").click()
    page.get_by_role("button", name="Undo").last.click()
    expect(row.get_by_role("heading")).to_contain_text("6 items")
    row.get_by_role("button", name="Enter as a new person").click()
    expect(page).to_have_url(f"{own_site}/persons/4/edit")
    assert catalogue.item_search.search({"person": 4})["total"] == 6


def test_an_items_history_says_what_became_of_its_names(catalogue, own_site, plain_page, admit):
    fill(catalogue, 1)
    queue, choice = catalogue.item_queue, NameChoice("1001", "張學良")
    for person_id, no_name in ((2, False), (None, False), (None, True)):
        queue.undo(
            CATALOGER, "1001", queue.settle(CATALOGER, choice, person_id, no_name=no_name).id
        )
    queue.rule_out(CATALOGER, "1001", "張學良")
    catalogue.items.correct(CATALOGER, 1, CABLE | {"200": "蔣中正電"}, 8)
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(f"{own_site}/items/1/history")
    undone = "Undid the decision about 張學良"
    expect(plain_page.locator("tbody td:last-child")).to_have_text(
        [
            "Edited 題名",
            "Decided that 張學良 is never a name in this collection",
            undone,
            "Decided that 張學良 is no name",
            undone,
            "Left 張學良 unlinked",
            undone,
            "Linked 張學良 to person 2",
            "Created",
        ]
    )


def test_a_reader_sees_a_found_name_in_its_place(catalogue, own_site, plain_page):
    page = plain_page
    fill(catalogue, 1)
    page.goto(f"{own_site}/items/1")
    expect(page.get_by_role("cell").first).to_have_text(CABLE["200"])
    expect(page.locator(".found")).to_have_text(["蔣中正"])
    page.locator(".found").click()
    section = page.get_by_role("region", name="Items")
    expect(section).to_contain_text("Found in the text")
    expect(section.locator(".found")).to_have_text("蔣中正")


def test_the_api_finds_settles_and_catches_up_with_a_saved_name(catalogue, api_as):
    fill(catalogue, 2)
    api = api_as("cataloger")
    (row,) = api.get("/api/items/queue").json["names"]
    assert (row["name"], row["count"]) == ("張學良", 2)
    asked = {"collection": "1001", "name": "張學良", "person_id": 2}
    assert api.post("/api/items/queue", json=asked | {"for_collection": True}).status_code == 422
    made = api.post("/api/items/queue", json=asked).json
    assert api.post("/api/items/queue", json=asked).status_code == 409
    undo = {"collection": "1001", "decision": made["decision"]}
    assert api.post("/api/items/queue/undo", json=undo).json["items"] == made["items"] == 2

    fields = {"200": "蔣中正電孔庸之", "230": "1935"}
    item = api.post("/api/items", json={"collection": "1001", "fields": fields}).json
    assert (item["names"], item["found_names"][0]["person_id"]) == ([], 1)
    saved = api.post("/api/persons", json=record(**person("孔祥熙", 1880)))
    renamed = saved.json | {"alternate_names": [{"type": "字", "name": "庸之"}]}
    api.put("/api/persons/4", json=renamed, headers={"If-Match": saved.headers["ETag"]})
    assert [each["person_id"] for each in api.get("/api/items/3").json["found_names"]] == [1, 4]


def test_finding_is_turned_off_for_a_batch_and_done_later(
    catalogue, own_site, plain_page, admit, tmp_path
):
    add(catalogue, "蔣中正", "宋子文")
    load_items(catalogue, {"200": "契"})
    page = plain_page
    admit(page, own_site, "cataloger")
    (tmp_path / "a.csv").write_text("200\n蔣中正電宋子文請速撥軍費\n")
    page.goto(f"{own_site}/collections/1001/uploads")
    page.locator("[type=file]").set_input_files(tmp_path / "a.csv")
    page.locator("main button").last.click()
    page.get_by_label("Do not seek").check()
    page.get_by_role("button", name="Load the batch").click()
    page.get_by_text("have not been searched for names: 1").wait_for()
    assert catalogue.items.get(2).found == ()
    page.get_by_role("button", name="Find their names").click()
    page.get_by_text("Items searched for names: 1").wait_for()
    assert [each.name for each in catalogue.items.get(2).found] == ["蔣中正", "宋子文"]
