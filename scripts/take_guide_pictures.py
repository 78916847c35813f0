"""Takes the pictures of docs/guide.md, on a throw-away catalogue with the demo people.

Run it as a module, from the root: `python -m scripts.take_guide_pictures`. It needs a Chinese font.
"""

import io
import secrets
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from renming.config.settings import load_settings
from renming.service.catalogue import Catalogue, open_catalogue
from renming.service.demo import load_demo
from renming.service.exchange.exporting import ExportOptions
from renming.web import create_app
from tests.browser import find_browser
from tests.staff import PASSWORD, enrol
from tests.support import serving

FOLDER = Path(__file__).parent.parent / "docs/images/guide"
WIDTH = 1000
UNSTUCK = ".form-actions { position: static !important }"


def take(page: Page, name: str, top: str, bottom: str) -> None:
    """From the first element that `top` selects to the first that `bottom` does."""
    page.wait_for_timeout(1000)  # for what the form asks while one types
    page.evaluate("scrollTo(0, 0)")
    first, last = (page.locator(each).first.bounding_box() for each in (top, bottom))
    y = first["y"] - 12
    clip = {"x": 0, "y": y, "width": WIDTH, "height": last["y"] + last["height"] + 12 - y}
    page.screenshot(path=FOLDER / f"{name}.png", clip=clip, full_page=True, style=UNSTUCK)


def upload(page: Page, content: bytes) -> None:
    page.goto("/imports")
    page.set_input_files("#file", {"name": "人物.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="預覽").click()


def walk(page: Page, catalogue: Catalogue) -> None:
    page.goto("/login")
    page.fill("#login", enrol(catalogue, "cataloger"))
    page.fill("#password", PASSWORD)
    page.press("#password", "Enter")
    page.wait_for_url("/")

    page.goto("/persons/new")
    typed = {"surname": "羅澤南", "death.western": "1856.4.12", "native_place.original": "湖南湘鄉"}
    typed |= {"cited.title": "中國人名大辭典", "cited.pages": "1715"}
    for box, text in (typed | {"alternate_names.0.name": "仲岳"}).items():
        page.fill(f"[name='{box}']", text)
        page.wait_for_timeout(600)
    take(page, "form", "h1", "#alternate_names .row")

    page.on("dialog", lambda leaving: leaving.accept())
    page.goto("/persons/new?name=曾国藩")
    page.fill("[name='birth.western']", "1811")
    page.fill("[name='native_place.original']", "湖南湘鄉")
    page.click("#save")
    take(page, "duplicate", ".obstacle", ".obstacle")

    page.goto("/persons/43/split")
    page.locator("[value=copy]").first.check()
    page.locator("[value=move]").nth(4).check()
    take(page, "split", "h1", ".part >> nth=5")

    file = io.BytesIO()
    catalogue.exports.write([catalogue.records.get(43)], file, ExportOptions("csv"))
    upload(page, file.getvalue().replace("兩江總督".encode(), "兩江總督；欽差大臣".encode(), 1))
    take(page, "update", "h1", ".comparison")

    upload(page, "姓名,生年,卒年,著作\n曾国藩,1811,1872,求闕齋日記\n".encode())
    page.get_by_role("button", name="匯入", exact=True).click()
    page.wait_for_selector("#waiting")
    take(page, "waiting", "#waiting", ".linked")


def main() -> None:
    settings = replace(load_settings(), index_prefix=f"pictures-{secrets.token_hex(4)}")
    with open_catalogue(settings) as catalogue, sync_playwright() as playwright:
        try:
            load_demo(catalogue)
            browser = playwright.chromium.launch(executable_path=find_browser())
            with serving(create_app(catalogue)) as address:
                size = {"width": WIDTH, "height": 900}
                page = browser.new_page(
                    base_url=address, locale="zh-TW", viewport=size, bypass_csp=True
                )
                walk(page, catalogue)
        finally:
            catalogue.store.drop()


if __name__ == "__main__":
    main()
