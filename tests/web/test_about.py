"""The site says whose it is, and whose data it has."""

import csv
import io
import math
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from renming.service.catalogue import Catalogue
from renming.service.errors import UnavailableError
from renming.service.exchange.imports import loading
from renming.service.exchange.rows import Layout, TieEnd, TieRow
from renming.service.institution import About
from renming.service.records.credits import KNOWN_SOURCES, Credit
from renming.service.store.connection import cluster
from renming.web import create_app
from renming.web.pages.common.prose import paragraphs
from tests.support import ADMIN, CATALOGER, add, import_bytes, record

CBDB = KNOWN_SOURCES["cbdb"]
ABOUT = About("County Names", "縣人名錄", "Kept by the archive.")


@pytest.fixture
def named(catalogue):
    """A named site with one credited person, and one of its own."""
    add(catalogue, record("蘇軾"))
    add(catalogue, record("曾國藩"))
    catalogue.imports.set_credit(CATALOGER, 1, CBDB)
    catalogue.institution.describe(ADMIN, ABOUT)
    return catalogue


def rows_in(response):
    return list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"))))


def test_staff_name_the_site_and_credit_an_upload_with_no_shell(own_site, page, admit):
    admit(page, own_site, "admin")
    page.goto(f"{own_site}/about/edit")
    page.get_by_label("Name in English").fill("County <b>Names</b>")
    page.get_by_label("Text in English").fill("<i>Ours</i>.\n\nSee https://a.example/terms.")
    page.get_by_role("button", name="Save").click()
    assert page.locator(".prose").all_inner_texts()[0] == "<i>Ours</i>."
    assert page.locator(".prose a").get_attribute("href") == "https://a.example/terms"

    page.goto(f"{own_site}/imports")
    file = {"name": "private.csv", "mimeType": "text/csv", "buffer": "姓名\n蘇軾\n".encode()}
    page.set_input_files("#file", file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Terms of use").fill("CC BY 4.0")
    page.locator("[value=import]").click()
    assert "Name the source" in page.locator(".field-error").inner_text()
    page.get_by_label("Name of the source").fill("Musem")
    page.locator("[value=import]").click()
    page.get_by_role("link", name="Correct the credit").click()
    page.get_by_label("Name of the source").fill("Museum")
    page.get_by_role("button", name="Save").click()

    page.goto(f"{own_site}/persons/1")
    expect(page).to_have_title("蘇軾 Su Shi · County <b>Names</b>")
    citation = page.locator("#citation").inner_text()
    assert citation.startswith("“蘇軾.” County <b>Names</b>. Accessed")
    assert citation.endswith("Data from Museum; CC BY 4.0.")


def test_the_public_sees_the_credit_and_not_the_file_or_who_loaded_it(named, api_as):
    client = api_as(None)
    pages = ("/about", "/persons/1", "/persons/1.jsonld", "/persons/1.xml", "/persons/1.mrc")
    for path in (*pages, "/api/about", "/api/persons/1"):
        text = client.get(path).text
        assert all(part in text for part in vars(CBDB).values()), path
        assert "command line" not in text
    assert all("CBDB" not in client.get(path.replace("1", "2")).text for path in pages[1:])
    assert client.get("/api/about").json == {**vars(ABOUT), "sources": [vars(CBDB)]}
    assert client.get("/reconcile").json["name"] == "County Names 縣人名錄"
    chinese = client.get("/about?lang=zh-Hant").text
    assert ("縣人名錄</title>" in chinese, ABOUT.text in chinese) == (True, True)


def test_a_record_that_was_read_with_its_credits_can_be_sent_back(named, api_as):
    client = api_as("cataloger")
    read = client.get("/api/persons/1")
    edited, etag = read.json | {"dynasty": "宋"}, {"If-Match": read.headers["ETag"]}
    assert client.put("/api/persons/1", json=edited, headers=etag).status_code == 200
    assert "source_credits" not in named.records.get(1).record


@pytest.mark.parametrize("path", ["/api/export?format=csv", "/stats.csv"])
def test_a_download_has_the_credit_only_if_there_is_one(named, api_as, path):
    response = api_as(None).get(path)
    assert CBDB.as_text() in rows_in(response)[0]["renming credit"]
    assert response.headers["Link"] == '<http://localhost/about#sources>; rel="license"'
    named.imports.set_credit(CATALOGER, 1, None)
    response = api_as(None).get(path)
    assert ("renming credit" in response.text, "Link" in response.headers) == (False, False)


def test_a_lists_download_credits_each_match_also_when_it_is_checked_again(named, api_as):
    client, text = api_as(None), "姓名\n蘇軾\n曾國藩\n無此人\n"
    for _ in range(2):
        response = client.post("/api/link?format=csv", json={"text": text})
        assert [each["match credit"] for each in rows_in(response)] == [CBDB.as_text(), "", ""]
        text = response.data.decode("utf-8-sig")
    assert (text.count("match credit"), "Link" in response.headers) == (1, True)
    from_the_page = client.post("/link", data={"text": "蘇軾", "format": "csv"})
    assert rows_in(from_the_page)[0]["match credit"] == CBDB.as_text()


def test_a_page_credits_the_source_of_its_ties(named, api_as, monkeypatch):
    reads = [Layout("ties"), TieRow(1, TieEnd(1), TieEnd(2), {"relation": "友"})]
    monkeypatch.setattr(loading, "read_people", lambda *_, **__: iter(reads))
    import_bytes(named, b"", credit=Credit("Letters Project"))
    assert all("Letters Project" in api_as(None).get(f"/persons/{id}").text for id in (1, 2))
    named.imports.undo(CATALOGER, 3)
    assert "Letters" not in api_as(None).get("/persons/2").text


def test_an_earlier_import_is_offered_a_known_sources_credit(named, api_as):
    assert CBDB.terms in api_as("cataloger").get("/imports/2/credit?known=cbdb").text
    assert named.imports.credit(CATALOGER, 2) is None


def test_a_refused_name_is_shown_again_and_changes_nothing(named, api_as):
    response = api_as("admin").post("/about/edit", data={"name": "名" * 101, "text": "Typed"})
    assert (response.status_code, "Typed" in response.text) == (422, True)
    assert named.institution.current() == ABOUT


def test_the_name_and_the_credits_come_with_the_code_tables(named, monkeypatch):
    monkeypatch.setattr(cluster, "_RECENT_SECONDS", math.inf)
    client = create_app(named).test_client()
    named.codes.current()
    monkeypatch.setattr(named.store.state, "get_many", None)
    text = client.get("/persons/1").text
    assert (ABOUT.name in text, CBDB.terms in text) == (True, True)


def test_pages_keep_the_name_while_elasticsearch_is_down(named, monkeypatch):
    client = create_app(Catalogue(named.settings, named.store)).test_client()

    def down(*_, **__):
        raise UnavailableError("down")

    with monkeypatch.context() as patch:
        patch.setattr(cluster, "_RECENT_SECONDS", 0)
        patch.setattr(cluster.Cluster, "client", down)
        for path, status in (("/", 503), ("/about", 503), ("/nothing", 404)):
            response = client.get(path)
            assert (response.status_code, ABOUT.name in response.text) == (status, True)


def test_a_closed_site_shows_strangers_its_name_and_no_more(named):
    closed = Catalogue(replace(named.settings, closed=True), named.store)
    page = create_app(closed).test_client().get("/about", follow_redirects=True)
    assert page.request.path == "/login"
    assert [each in page.text for each in (ABOUT.name, ABOUT.text, "CBDB")] == [True, False, False]


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("See https://a.example/x?y=1&z.", ["https://a.example/x?y=1&z"]),
        ("(https://a.example/x_(y)).", ["https://a.example/x_(y)"]),
        (
            "請見https://a.example/說明，或寫信到names@a.example。",
            ["https://a.example/", "mailto:names@a.example"],
        ),
        ('<a href="javascript:alert(1)">x</a> http://.', []),
    ],
)
def test_only_addresses_become_links_and_no_text_is_lost(text, links):
    (passages,) = paragraphs(text)
    assert "".join(each.text for each in passages) == text
    assert [each.address for each in passages if each.address] == links


def test_the_home_page_names_the_credited_sources(named, api_as):
    assert CBDB.name in api_as(None).get("/").text.partition('href="/about#sources"')[2]
    assert "/about#sources" not in api_as(None).get("/?q=蘇軾").text


def test_the_home_page_names_no_source_where_none_is_credited(catalogue, api_as):
    add(catalogue, record("蘇軾"))
    assert "Data from" not in api_as(None).get("/").text
