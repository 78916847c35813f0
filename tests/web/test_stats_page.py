import html
import json
import re

import pytest
from playwright.sync_api import expect

from renming.service.exchange.rows import ReadOptions
from renming.service.statistics.spreadsheets import CHARTS
from renming.web.api.stats import DashboardSchema
from tests.support import add, import_bytes, record, run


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


@pytest.mark.parametrize(
    "chart", [each for each in CHARTS if each not in ("gender", "source", "growth")]
)
def test_each_chart_downloads_under_the_pages_filters(client, chart):
    [link] = re.findall(rf'href="([^"]+chart={chart})"', client.get("/stats?born_to=1800").text)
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
    page.get_by_role("button", name="Apply filters").click()
    page.get_by_role("link", name="Statistics of these people").click()
    assert page.url == f"{site}/stats?in_office=1862"


def test_the_command_narrows_to_a_county(demo):
    answer = json.loads(run(demo, "search", "--county", "湖南/双峰县", "--json").stdout)
    assert "曾國藩" in [hit["name"] for hit in answer["hits"]]
    assert [e["value"] for e in answer["facets"]["county"] if e["chosen"]] == ["湖南/雙峰縣"]


def charts_on(page):
    return re.findall(r'<section class="chart[^"]*" id="(\w+)"', page.text)


def test_a_chart_of_only_the_unknown_is_left_out_until_a_save_fills_it(catalogue, api_as):
    public = api_as(None)
    add(catalogue, "王一")
    assert charts_on(public.get("/stats")) == ["surnames", "completeness", "growth"]
    add(catalogue, {"name": "李清照", "gender": "女"})
    page = public.get("/stats")
    assert ("gender" in charts_on(page), "2 people" in page.text) == (True, True)
    assert "2 人" in public.get("/stats", headers={"Accept-Language": "zh-TW"}).text


def test_dynasties_are_in_time_order_with_their_parts_and_the_undated_last(catalogue, api_as):
    rows = "".join(
        f"王{at},{each}\n" for at, each in enumerate(("高麗", "清", "前燕", "十六國", "南宋", "宋"))
    )
    import_bytes(catalogue, f"姓名,朝代\n{rows}".encode(), add_codes=True, on_duplicate="add")
    figures = api_as(None).get("/api/stats").json["counts"]["dynasty"][:-1]
    assert [(each["value"], each["within"]) for each in figures] == [
        *(("十六國", None), ("前燕", "十六國"), ("宋", None), ("南宋", "宋")),
        *(("清", None), ("高麗", None)),
    ]


def test_a_dynasty_with_no_years_is_placed_by_its_peoples_dates(catalogue, api_as):
    rows = "王一,清,\n王二,高麗,1392\n王三,宋,\n王四,新羅,673\n王五,某朝,1\n" + "王六,某朝,\n" * 10
    import_bytes(catalogue, f"姓名,朝代,卒年\n{rows}".encode(), add_codes=True, on_duplicate="add")
    figures = api_as(None).get("/api/stats").json["counts"]["dynasty"][:-1]
    assert [each["value"] for each in figures] == ["新羅", "宋", "高麗", "清", "某朝"]


def test_one_dynasty_is_crossed_with_nothing_and_the_provinces_take_its_place(catalogue, api_as):
    life = {"dynasty": "清", "birth": {"western": "1811"}}
    add(
        catalogue, *(record("王一", native_place={"original": e}, **life) for e in ("湖南", "江西"))
    )
    page = api_as(None).get("/stats?dynasty=清")
    assert (charts_on(page)[:3], "matrix" in page.text) == (["place", "map", "births"], False)


def test_completeness_counts_the_records_that_have_each_fact(catalogue, api_as):
    full = {"birth": {"western": "1811"}, "works": [{"title": "家書"}], "dynasty": "清"}
    add(catalogue, "王一", {"name": "李二", "death": {"western": "1900"}}, {"name": "張三", **full})
    counts = api_as(None).get("/api/stats").json["completeness"]
    assert {each["field"]: each["count"] for each in counts if each["count"]} == {
        **dict.fromkeys((*full, "death"), 1)
    }


def test_growth_runs_evenly_and_tells_the_public_nothing_of_one_record(catalogue, api_as):
    table = "流水號,姓名,建檔日期\n1,王一,2001-11-05\n2,李二,2002-02-01\n3,張三,2002-02-28\n"
    import_bytes(catalogue, table.encode(), reading=ReadOptions(keep_numbers=True))
    steps = api_as(None).get("/api/stats").json["growth"]
    totals = {"2001-11": 1, "2001-12": 1, "2002-01": 1, "2002-02": 3}
    assert {each["start"]: each["total"] for each in steps} == totals
    assert "2001-12" in api_as(None).get("/stats.csv?chart=growth").text
    assert "2001-11" in api_as("cataloger").get("/stats?q=王一").text
    assert "2001-11" not in api_as(None).get("/stats?q=王一").text


def test_the_dashboard_says_nothing_of_what_is_not_recorded(catalogue, plain_page, own_site):
    add(catalogue, "王一", "王二")
    plain_page.goto(f"{own_site}/stats")
    expect(plain_page.locator(".headlines")).not_to_contain_text("Women")
    expect(plain_page.locator("#crossed")).to_have_count(0)
    plain_page.goto(f"{own_site}/stats?rows=gender")
    expect(plain_page.locator("#crossed")).to_contain_text("there is no table")

    add(
        catalogue,
        record("王三", gender="女", country="日本"),
        record("王四", gender="男", country="中國"),
    )
    plain_page.goto(f"{own_site}/stats")
    expect(plain_page.locator(".headlines")).to_contain_text("50.0% Women, of the 2 whose")
    plain_page.get_by_role("link", name="Country by Gender").click()
    expect(plain_page.locator("#crossed tbody tr")).to_have_count(2)
