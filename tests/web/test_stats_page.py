import html
import json
import re

import pytest

from renming.service.statistics.spreadsheets import CHARTS
from renming.web.api.stats import DashboardSchema
from tests.support import add, run


def test_the_api_keeps_to_its_schema(client):
    answer = client.get("/api/stats?rows=source").json
    assert DashboardSchema().validate(answer) == {}
    assert answer["total"] == client.get("/api/persons").json["total"]


def test_each_count_on_the_page_links_to_a_search_with_that_total(client):
    page = client.get("/stats?place=湖南省&rows=source").text
    links = set(re.findall(r'<a href="/(\?[^"]+)" rel="nofollow">(\d+)</a>', page))
    assert len(links) > 10
    for query, count in links:
        assert client.get(f"/api/persons{html.unescape(query)}").json["total"] == int(count)


@pytest.mark.parametrize("chart", CHARTS)
def test_each_chart_downloads_under_the_pages_filters(client, chart):
    [link] = re.findall(rf'href="([^"]+chart={chart})"', client.get("/stats?dynasty=清").text)
    with client.get(html.unescape(link)) as file, client.get(f"/stats.csv?chart={chart}") as whole:
        assert file.mimetype == "text/csv"
        assert file.data != whole.data


@pytest.mark.parametrize("query", ["born_within=x", "born_vaguer_than=x", "unknown=x"])
@pytest.mark.parametrize("path", ["/", "/stats"])
def test_a_bad_choice_is_refused_and_can_be_removed(client, path, query):
    answer = client.get(f"{path}?{query}")
    assert answer.status_code == 400
    assert f'class="chip" href="{path}"' in answer.text


def test_crossing_a_dimension_with_itself_offers_the_choice_again(client):
    answer = client.get("/stats?rows=place&columns=place")
    assert answer.status_code == 400
    assert "Choose two different things" in answer.text
    assert 'name="columns"' in answer.text


def test_the_page_says_so_when_dynasties_overlap(own_app, catalogue):
    def says_so():
        return "includes its parts" in own_app.test_client().get("/stats").text

    add(catalogue, {"name": "王夫之", "dynasty": "明"}, {"name": "曾國藩", "dynasty": "清"})
    assert not says_so()
    add(catalogue, {"name": "顧炎武", "dynasty": "明-清"})
    assert says_so()


def test_an_empty_catalogue_has_nobody_to_count(own_app):
    assert "nobody to count" in own_app.test_client().get("/stats").text


def test_a_point_narrows_the_dashboard_and_leads_to_its_people(site, plain_page):
    page = plain_page
    page.goto(f"{site}/stats")
    point = page.locator("a.native-point.county").first
    people = point.locator("title").text_content().partition(": ")[2]
    point.focus()
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.locator(".stats-total strong").inner_text() == people
    page.get_by_role("link", name="List them").click()
    assert page.locator("#matches h2").inner_text() == people
    assert page.locator("[aria-labelledby=facet-county] [aria-current]").count() == 1

    page.locator(".chip", has_text="Province").click()
    page.get_by_label("In office in the year").fill("1862")
    page.get_by_role("button", name="Apply limits").click()
    page.get_by_role("link", name="Statistics of these people").click()
    assert page.url == f"{site}/stats?in_office=1862"


def test_the_command_narrows_to_a_county(demo):
    answer = json.loads(run(demo, "search", "--county", "湖南/双峰县", "--json").stdout)
    assert "曾國藩" in [hit["name"] for hit in answer["hits"]]
    assert [e["value"] for e in answer["facets"]["county"] if e["chosen"]] == ["湖南/雙峰縣"]
