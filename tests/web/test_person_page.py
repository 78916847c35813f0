import re

import pytest
from playwright.sync_api import expect

from tests.support import CATALOGER, add, record


def test_the_entry_reads_without_scripts(plain_page, site):
    plain_page.goto(f"{site}/persons/43")
    expect(plain_page).to_have_title("曾國藩 Zeng Guofan (Qing, 1811–1872) · renming")
    expect(plain_page.locator("h1")).to_have_attribute("lang", "zh-Hant")
    for section, text in {
        "Life": "嘉慶十六年十月十一日 26 November 1811",
        "Names": "號 art name 滌生",
        "Biography": "創建湘軍",
        "Education": "進士 道光十八年",
        "Posts": "直隸總督 同治七年-同治九年",
        "Works": "曾文正公全集 傳忠書局本",
    }.items():
        region = plain_page.get_by_role("region", name=section)
        expect(region).to_contain_text(text, use_inner_text=True)
    plain_page.locator("#relations").get_by_role("link", name="曾紀澤").click()
    expect(plain_page.locator("h1")).to_have_text("曾紀澤")


def test_notes_are_numbered_as_met_and_a_repeated_one_keeps_its_number(plain_page, site):
    plain_page.goto(f"{site}/persons/43")
    assert plain_page.locator("sup").all_inner_texts() == ["1", "2", "1", "1"]
    plain_page.get_by_label("Note 2").click()
    expect(plain_page.locator(":target")).to_contain_text("《中國人名大辭典》")


@pytest.mark.parametrize("path", ["/persons/43", "/api/persons/43", "/?q=曾國藩", "/api/persons"])
def test_staff_fields_are_not_shown(client, demo, path):
    person, text = demo.records.get(43), client.get(path).text
    assert "曾國藩" in text
    assert person.record["uri"] not in text
    assert person.record_number not in text


def test_every_demo_person_has_a_page_with_no_gaps_showing(client, demo):
    for id in range(1, demo.records.count() + 1):
        response = client.get(f"/persons/{id}")
        assert response.status_code == 200
        assert "None" not in response.text


def test_a_bare_name_has_no_empty_sections(plain_page, own_site, catalogue):
    add(catalogue, {"name": "和珅", "birth": {}, "works": []})
    plain_page.goto(f"{own_site}/persons/1")
    assert plain_page.locator("h2").all_text_contents() == ["Names", "This record"]


def test_only_web_addresses_and_well_formed_identifiers_link_out(plain_page, own_site, catalogue):
    paths = ["https://example.org/a.jpg", "javascript:alert(1)", "//example.org", "C:\\a.jpg"]
    identifiers = {"cbdb": "1", "wikidata": "Q2", "viaf": "../3", "lccn": "n  79021164", "x": "5"}
    person = {
        "name": "王一",
        "biographies": [
            {"content": "傳", "reference": {"title": "某書", "url": url}}
            for url in ("http://example.org/b", "data:text/html,x")
        ],
        "media": [{"path": path, "name": "像"} for path in paths],
        "identifiers": [{"scheme": key, "value": value} for key, value in identifiers.items()],
    }
    add(catalogue, person)
    plain_page.goto(f"{own_site}/persons/1")
    authorities = [
        "https://cbdb.fas.harvard.edu/cbdbapi/person.php?id=1",
        "https://www.wikidata.org/wiki/Q2",
        "https://lccn.loc.gov/n79021164",
    ]
    links = [each.get_attribute("href") for each in plain_page.locator("main a").all()]
    assert [
        link
        for link in links
        if not link.startswith(("#", "/api/", "/persons/1.", "/bibliography#"))
    ] == [
        *authorities,
        "https://example.org/a.jpg",
        "http://example.org/b",
        *authorities,
    ]
    expect(plain_page.locator("#media")).to_contain_text("C:\\a.jpg")


def test_a_relation_shows_from_the_other_side_too(plain_page, own_site, catalogue):
    catalogue.codes.change(lambda tables: tables.adding("relation", "同年"))
    add(catalogue, "曾紀澤")
    for name, relation in {"曾國藩": "子", "郭嵩燾": "同年"}.items():
        link = {"name": "曾紀澤", "relation": relation, "person_id": 1}
        catalogue.editing.create(CATALOGER, record(name, relations=[link]))
    plain_page.goto(f"{own_site}/persons/1")
    expect(plain_page.locator("#relations dl > div")).to_have_text(
        ["父母 parent 曾國藩", "Related 郭嵩燾 whose record has this person as 同年"],
        use_inner_text=True,
    )
    plain_page.get_by_role("link", name="曾國藩").click()
    expect(plain_page.locator("#relations dl a")).to_have_text(["曾紀澤"])

    catalogue.editing.delete(CATALOGER, 1, 1)
    plain_page.reload()
    expect(plain_page.locator("#relations")).to_contain_text("曾紀澤")
    expect(plain_page.locator("#relations a")).to_have_count(0)


@pytest.mark.parametrize("role", [None, "viewer", "cataloger", "admin"])
def test_only_catalogers_get_the_tools_and_the_staff_fields(catalogue, api_as, role):
    add(catalogue, {"name": "曾國藩", "uri": "urn:x:1"})
    text = api_as(role).get("/persons/1").text
    shown = {part in text for part in ("urn:x:1", "0230-1", "<time", "/persons/1/history")}
    assert shown == {role in ("cataloger", "admin")}


def test_a_note_leads_to_its_title_in_the_bibliography(plain_page, site):
    plain_page.goto(f"{site}/persons/43")
    plain_page.locator("#note-2").get_by_role("link", name="Bibliography").click()
    expect(plain_page.locator(":target dt")).to_have_text("中國人名大辭典")


@pytest.mark.parametrize("text", ["曾文正公全集", "湖南湘鄉"])
def test_works_and_the_native_place_lead_to_searches(plain_page, site, text):
    plain_page.goto(f"{site}/persons/43")
    plain_page.get_by_role("link", name=text).first.click()
    expect(plain_page.get_by_role("link", name="曾國藩").first).to_be_visible()


def test_the_record_is_cited_by_its_address(plain_page, site):
    plain_page.goto(f"{site}/persons/43?from=elsewhere")
    form = r"“曾國藩 \(1811–1872\)\.” renming\. Accessed \w+ \d+, \d{4}\. "
    citation = re.compile(form + re.escape(f"{site}/persons/43.") + "$")
    expect(plain_page.locator(".self-citation")).to_have_text(citation)


def test_a_parent_is_drawn_above_from_either_side(plain_page, own_site, catalogue):
    add(catalogue, "曾紀澤")
    son = {"name": "曾紀澤", "relation": "子", "person_id": 1}
    catalogue.editing.create(CATALOGER, record("曾國藩", relations=[son]))
    plain_page.goto(f"{own_site}/persons/1")
    for _ in range(2):
        boxes = plain_page.locator(".kinship g")
        father, child = (boxes.filter(has_text=n).bounding_box() for n in ("曾國藩", "曾紀澤"))
        assert father["y"] < child["y"]
        with plain_page.expect_navigation():
            plain_page.locator(".kinship a").click()


def test_the_map_says_how_precise_it_is(catalogue, api_as):
    places = ["湖南湘鄉", "湖南", "[不詳]"]
    add(catalogue, *(record("王一", native_place={"original": each}) for each in places))
    county, province, unknown = (api_as(None).get(f"/persons/{id}").text for id in (1, 2, 3))
    assert "at the county seat of today" in county
    assert "only to its province" in province
    assert "native-map" not in unknown


def test_a_revision_with_no_source_has_no_section_for_one(catalogue, api_as):
    add(catalogue, "曾國藩")
    text = api_as("cataloger").get("/persons/1/history/1").text
    assert "Zeng Guofan" in text
    assert "This record" not in text


def test_a_run_of_notes_shows_its_label_once(catalogue, plain_page, own_site):
    notes = [{"label": each, "text": "某", "public": True} for each in ("身分", "身分", "享年")]
    add(catalogue, record("王一", notes=notes))
    plain_page.goto(f"{own_site}/persons/1")
    expect(plain_page.locator("#further-notes dt")).to_have_text(["身分", "身分", "享年"])
    expect(plain_page.locator("#further-notes dt > bdi")).to_have_text(["身分", "享年"])
