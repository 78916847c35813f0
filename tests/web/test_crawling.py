"""The sitemap and robots.txt."""

from dataclasses import replace
from urllib.robotparser import RobotFileParser
from xml.etree.ElementTree import fromstring

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.exchange import sitemaps
from renming.web import create_app
from renming.web.pages import crawling
from tests.support import add

NS = "{http://www.sitemaps.org/schemas/sitemap/0.9}"
NAMES = [f"王{each}" for each in "一二三四五六七八"]


@pytest.fixture(autouse=True)
def _small_parts(monkeypatch):
    monkeypatch.setattr(sitemaps, "SERIALS_A_PART", 3)


def client_with(catalogue, **settings):
    served = Catalogue(replace(catalogue.settings, **settings), catalogue.store)
    return create_app(served).test_client()


def listed(client, address, kind):
    root = fromstring(client.get(address).data)
    assert root.tag == NS + kind
    assert all([part.tag for part in each] == [f"{NS}loc", f"{NS}lastmod"] for each in root)
    return {location.text: modified.text for location, modified in root}


def test_the_parts_list_each_live_person_once_with_the_time_of_their_last_change(catalogue, api_as):
    add(catalogue, *NAMES)
    client = api_as(None)
    before = listed(client, "/sitemap.xml", "sitemapindex")
    catalogue.merging.merge(OPERATOR, 3, 1)
    for id in (4, 5, 8):
        catalogue.editing.delete(OPERATOR, id, 1)
    parts = listed(client, "/sitemap.xml", "sitemapindex")
    assert list(parts) == ["http://localhost/sitemap-1.xml", "http://localhost/sitemap-3.xml"]
    assert all(modified > before[address] for address, modified in parts.items())
    pages = [page for each in parts for page in listed(client, each, "urlset").items()]
    people = map(catalogue.records.get, (1, 2, 6, 7))
    assert pages == [(f"http://localhost/persons/{each.id}", each.modified) for each in people]
    for number in (0, 2, 4, "9" * 16):
        assert client.get(f"/sitemap-{number}.xml").status_code == 404


def test_an_empty_catalogue_lists_its_home_page(api_as):
    root = fromstring(api_as(None).get("/sitemap.xml").data)
    assert (root.tag, list(root.itertext())) == (f"{NS}urlset", ["http://localhost/"])


def test_addresses_are_those_at_which_the_site_is_published(catalogue):
    add(catalogue, "王一")
    client, root = client_with(catalogue, site_url="https://example.org/a"), "https://example.org/a"
    assert list(listed(client, "/sitemap.xml", "sitemapindex")) == [f"{root}/sitemap-1.xml"]
    assert list(listed(client, "/sitemap-1.xml", "urlset")) == [f"{root}/persons/1"]
    robots = client.get("/robots.txt").text.splitlines()
    assert {f"Sitemap: {root}/sitemap.xml", "Disallow: /a/*?"} <= set(robots)


def test_a_crawler_that_knows_no_wildcards_still_gets_the_people(client):
    rules = RobotFileParser()
    rules.parse(client.get("/robots.txt").text.splitlines())
    assert rules.site_maps() == ["http://localhost/sitemap.xml"]
    assert all(rules.can_fetch("any", path) for path in ("/", "/persons/1", "/sitemap-1.xml"))
    assert not any(rules.can_fetch("any", path) for path in ("/among/1,2/", "/api/export"))


def test_a_part_costs_by_its_size(catalogue, monkeypatch):
    add(catalogue, *NAMES)
    monkeypatch.setattr(crawling, "_ADDRESSES_A_REQUEST", 1)
    client = client_with(catalogue, requests_per_minute=5)
    client.environ_base["REMOTE_ADDR"] = "192.0.2.1"
    assert [client.get("/sitemap-2.xml").status_code for _ in range(2)] == [200, 429]
