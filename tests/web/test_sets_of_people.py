"""From a checked list to a search of its people, and the pages of a large set."""

import csv
import html
import random
import re
from pathlib import Path
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from renming.service.search.sets import MOST_IN_A_SET, write_set
from tests.support import CATALOGER, add, record, run
from tests.web.test_linking_pages import check, held  # noqa: F401

LONGEST_ADDRESS = 4000
SU_SHI = record(
    "蘇軾",
    birth={"western": "1037-01-08"},
    death={"western": "1101"},
    native_place={"original": "眉州眉山"},
    alternate_names=[{"type": "字", "name": "子瞻"}, {"type": "號", "name": "東坡"}],
)
DETAILS = ["1037-01-08", "1101", "眉州眉山", "子瞻"]


def details(text):
    columns = ("born", "died", "native place", "courtesy name")
    rows = csv.DictReader(text.removeprefix("\ufeff").splitlines())
    return [[row[f"match {each}"] for each in columns] for row in rows]


@pytest.mark.usefixtures("held")
def test_the_matched_and_the_chosen_open_as_a_search(catalogue, plain_page, own_site):
    for other in (3, 4):
        catalogue.ties.add(CATALOGER, 1, other, {"relation": "師"})
    page = plain_page
    check(page, own_site)
    page.check("#choice-3-3")
    page.get_by_role("button", name="List the matched people").click()
    expect(page.locator(".hit h3")).to_have_text(["曾國藩", "王鏊"])
    page.get_by_role("link", name="Their network").click()
    expect(page.locator("main")).to_contain_text("王鏊")
    expect(page.locator("main")).not_to_contain_text("張英")
    page.go_back()
    page.get_by_role("link", name="Statistics of these people").click()
    expect(page.locator(".stats-total")).to_contain_text("2 people")
    page.get_by_role("link", name="Remove Set of people 2 people").click()
    expect(page.locator(".stats-total")).to_contain_text("5 people")


@pytest.mark.usefixtures("held")
def test_a_list_with_no_match_does_not_open_the_whole_catalogue(own_app):
    answer = own_app.test_client().post("/link", data={"text": "王鏊\n張英", "as_search": "yes"})
    assert answer.status_code == 409
    assert "No row is matched yet" in answer.text


@pytest.mark.usefixtures("held")
@pytest.mark.parametrize("path", ["/", "/stats"])
def test_every_link_keeps_the_largest_set_and_few_repeat_it(own_app, path):
    ids = [1, 2, 3, *random.Random(1).sample(range(100_000, 700_000), MOST_IN_A_SET - 3)]
    client, packed = own_app.test_client(), write_set(ids)
    plain = {"id": ",".join(map(str, ids)), "size": 1}
    address = client.get(path, query_string=plain).location
    page = client.get(address).text
    assert "2,000 people" in page
    assert "3 people" in page
    assert page.count(packed) < 15

    hrefs = re.findall(
        r'href="([^"#]+)"(?= rel="(?:nofollow|next)"| lang=| aria-label="Page)', page
    )
    links = {urljoin(address, html.unescape(each)) for each in hrefs}
    assert len(links) > 10
    for link in links:
        assert packed in link
        assert len(link) < LONGEST_ADDRESS
        with client.get(link) as answer:
            assert answer.status_code == 200, link.replace(packed, "SET")
            assert "張英".encode() not in answer.data


def test_a_damaged_set_is_refused_and_can_be_removed(client):
    answer = client.get(f"/among/{write_set(range(1, 20_000, 10))[:-9]}/")
    assert answer.status_code == 400
    assert "cut short or damaged" in answer.text
    assert '<a class="chip" href="/">' in answer.text


def test_the_page_downloads_each_matchs_details(catalogue, plain_page, own_site):
    add(catalogue, SU_SHI)
    check(plain_page, own_site, "姓名\n蘇軾\n無此人")
    plain_page.get_by_label("With dates, native place").check()
    with plain_page.expect_download() as download:
        plain_page.get_by_role("button", name="Download CSV").click()
    assert details(Path(download.value.path()).read_text()) == [DETAILS, [""] * 4]


def test_the_command_and_the_api_give_the_same_details(catalogue, own_app, tmp_path):
    add(catalogue, SU_SHI)
    (path := tmp_path / "list.csv").write_text("姓名\n蘇軾\n")
    assert details(run(catalogue, "link", path, "--details").stdout) == [DETAILS]
    client = own_app.test_client()
    with client.post("/api/link?format=csv&details=true", json={"rows": ["蘇軾"]}) as answer:
        assert details(answer.text) == [DETAILS]


def test_the_api_takes_a_set_and_a_degree(client):
    found = client.get("/api/persons?degree=进士&degree_year=1547").json["hits"]
    assert "張居正" in [each["name"] for each in found]
    ids = f"id={found[0]['id']},9999&id=1"
    assert client.get(f"/api/persons?{ids}").json["total"] == 2
    assert client.get(f"/api/stats?{ids}&degree=進士&degree_year=1547").json["total"] == 1
    assert client.get("/api/export?id=x").status_code == 400
