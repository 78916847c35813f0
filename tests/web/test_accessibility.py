"""axe-core on each kind of page. Its fixture also fails on any request that leaves the site."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from renming.service.demo import load_demo
from renming.web import create_app
from tests.staff import PASSWORD, enrol
from tests.support import ADMIN, CATALOGER, import_bytes, serving

pytestmark = pytest.mark.sweep

PAGES = [
    "/?q=曾國藩&place=湖南",
    "/?q=曾國藩致書蘇軾請速撥軍費",
    "/read",
    "/persons/43",
    "/persons/43/ties/kin",
    "/persons/43/network?steps=2",
    "/network?dynasty=清",
    "/connection?from=43&to=44",
    "/connection?from=43&to_name=曾",
    "/persons/43/ties/new",
    "/persons/43/ties/removed",
    "/ties/{tie}",
    "/items",
    "/items/1",
    "/items/1/edit",
    "/items/queue",
    "/items/4/names",
    "/items/2/history",
    "/items/2/history/1",
    "/items/removed",
    "/stats",
    "/bibliography",
    "/api/docs",
    "/persons/43/edit",
    "/persons/43/history",
    "/persons/43/merge/44",
    "/review",
    "/reports",
    "/reports/workload",
    "/reports/proofs?from=43&to=44",
    "/codes/dynasty/code?value=清",
    "/codes/country",
    "/imports",
    "/imports/1",
    "/imports/2",
    "/imports/1/people",
    "/persons/new",
    "/persons/43/split",
    "/collections",
    "/items/new?collection=9001",
    "/review/dismissed",
    "/reports/records?imports=yes",
    "/about",
    "/help",
    "/about/edit",
    "/imports/1/credit",
    "/guide",
    "/upkeep",
    "/staff",
    "/account",
    "/persons/9999",
]


@pytest.fixture(scope="module")
def staffed_site(new_catalogue):
    with new_catalogue() as catalogue:
        load_demo(catalogue)
        catalogue.editing.create(CATALOGER, catalogue.records.get(43).record, confirm=True)
        catalogue.review.refresh()
        catalogue.review.dismiss(CATALOGER, 43, 44)
        catalogue.items.remove(CATALOGER, 2, 1)
        catalogue.code_editing.delete(ADMIN, "country", "日本", "[不詳]")
        import_bytes(catalogue, "姓名\n曾國藩\n".encode(), on_duplicate="merge")
        tie = catalogue.ties.add(CATALOGER, 43, 1, {"relation": "師", "years": "1840"})
        catalogue.ties.remove(CATALOGER, tie.id, 1)
        enrol(catalogue, "admin")
        with serving(create_app(catalogue)) as address:
            yield address, tie.id


@pytest.mark.parametrize(
    ("locale", "scheme", "width"), [("en", "light", 1200), ("zh-TW", "dark", 360)]
)
def test_no_page_has_a_serious_finding_or_overflows(staffed_site, new_page, locale, scheme, width):
    page = new_page(locale=locale, color_scheme=scheme, viewport={"width": width, "height": 800})
    (site, tie), findings = staffed_site, []

    def examine():
        options = {"resultTypes": ["violations"], "preload": False}
        for violation in Axe().run(page, options=options).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                findings.append((page.url, violation["id"], violation["nodes"][0]["html"]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            findings.append((page.url, "wider than the screen"))

    page.goto(f"{site}/login")
    examine()
    page.fill("#login", "admin")
    page.fill("#password", PASSWORD)
    page.press("#password", "Enter")
    page.wait_for_url(f"{site}/")
    for path in PAGES:
        page.goto(site + path.format(tie=tie))
        examine()
    page.goto(f"{site}/link")
    examine()
    page.fill("#text", "曾國藩\n蘇軾 1037-1101\n李白 1900-1950\n無此人也")
    page.locator("main button").click()
    page.wait_for_selector("#matches")
    examine()
    page.goto(f"{site}/read?text=曾國藩致書阿狗，阿狗不答。")
    page.locator("#passage a").first.click()
    examine()
    page.fill("#missed", "阿狗")
    page.locator("[name=add]").click()
    page.locator(".name[open] .as-written", has_text="阿狗").wait_for()
    page.locator(".name[open] .places summary").click()
    examine()
    assert findings == []
