"""Whatever a record or a search holds, it stays text and stays on the screen."""

import json
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support import import_bytes

MARKUP = "\"'></title><img src=x>{{7*7}}%(name)s&amp;"


def record_of(text):
    reference = {
        "title": text,
        "pages": text,
        "url": f"https://example.org/{text}".replace(" ", "/"),
    }
    return {
        "surname": "王",
        "forename": text,
        "dynasty": text,
        "alternate_names": [{"type": text, "name": text, "reference": reference}, {"name": text}],
        "birth": {"chinese": text},
        "native_place": {"original": text, "modern": text},
        "biographies": [{"content": text}],
        "education": [{"period": text, "degree": text, "remarks": text}],
        "specialties": [text],
        "positions": [{"title": text, "tenure": text}],
        "works": [{"title": text, "version": text}],
        "media": [{"path": text, "name": text, "type": text}],
        "relations": [{"name": text, "relation": text}],
        "identifiers": [{"scheme": text, "value": text}],
    }


@pytest.mark.parametrize("text", [MARKUP, "w" * 90], ids=["markup", "unbroken"])
def test_text_is_shown_as_it_is_within_a_phones_width(new_page, own_site, catalogue, text):
    line = json.dumps(record_of(text)).encode()
    tally, remarks = import_bytes(catalogue, line, add_codes=True)
    assert tally.added == 1, remarks
    page = new_page(viewport={"width": 375, "height": 700})

    def check(shown_in):
        expect(page.locator(shown_in).first).to_contain_text(text)
        expect(page.locator("img")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375

    for path, shown_in in {
        "/persons/1": "#notes",
        "/?" + urlencode({"q": text, "dynasty": text, "work": text}) + "#filters": ".match",
        "/?" + urlencode({"q": text, "place": text}): ".notice",
        "/?" + urlencode({"q": text, "born_to": text}): ".chip",
    }.items():
        page.goto(own_site + path)
        check(shown_in)
        assert text in page.title()

    expect(page.get_by_role("combobox")).to_have_value(text)
    page.get_by_role("combobox").fill("王")
    check("[role=option]")
