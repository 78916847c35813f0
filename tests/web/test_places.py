"""Native places in the API and the form, and the base map."""

from flask import render_template_string
from playwright.sync_api import expect

from renming.indexer.places.gazetteer import gazetteer
from renming.web import maps
from tests.support import add, record


def test_the_api_resolves_a_native_place(client):
    place = client.get("/api/places?original=江西撫州府金谿縣&modern=").json["place"]
    assert (place["key"], place["precision"]) == ("江西/金溪縣", "county")
    assert client.get("/api/places?original=山陰").json == {"place": None, "counties": []}


def test_the_api_offers_counties(client):
    counties = client.get("/api/places?q=双峰").json["counties"]
    assert [county["name"] for county in counties] == ["湖南雙峰縣"]


def test_the_api_refuses_no_question_and_too_long_a_one(client):
    assert client.get("/api/places").status_code == 400
    assert client.get("/api/places?q=" + "山" * 401).status_code == 400


def test_every_place_is_on_the_map_and_in_its_own_close_view():
    for place in (entry.place for entry in gazetteer().by_key.values()):
        if place.latitude > 17:  # all but the islands of the South China Sea
            x, y = maps.project(place.latitude, place.longitude)
            left, top, width, height = maps.view((place.latitude, place.longitude))
            assert 0 <= left <= x <= left + width <= maps.WIDTH, place
            assert 0 <= top <= y <= top + height <= maps.HEIGHT, place


def test_the_base_map_is_small_and_holds_its_callers_marks(app):
    with app.test_request_context():
        svg = render_template_string(
            '{% from "macros/maps.html" import base_map %}'
            '{% call base_map("<Map>") %}<circle cx="{{ project(54, 146)[0] }}"/>{% endcall %}'
        )
    assert 'aria-label="&lt;Map&gt;"' in svg
    assert svg.index("map-land") < svg.index('<circle cx="1000.0"/>') < svg.index("</svg>")
    assert len(svg) < 40_000


def test_the_form_says_where_the_place_is_without_scripts(plain_page, own_site, admit, catalogue):
    add(catalogue, record("曾國藩", native_place={"original": "湖廣長沙府湘鄉縣"}))
    admit(plain_page, own_site, "cataloger")
    plain_page.goto(f"{own_site}/persons/1/edit")
    reading = plain_page.locator(".place-reading")
    expect(reading).to_contain_text(
        "湖南 湘鄉市 Placed to the county. Read from the name of the time"
    )
    expect(reading.get_by_text("Pick a county")).to_be_hidden()


def test_picking_a_county_fills_in_the_modern_name(page, own_site, admit):
    admit(page, own_site, "cataloger")
    page.goto(f"{own_site}/persons/new")
    page.fill("[name='native_place.original']", "山陰")
    reading = page.locator(".place-reading")
    expect(reading).to_contain_text("This cannot be placed")
    reading.get_by_role("button", name="浙江越城區").click()
    expect(page.locator("[name='native_place.modern']")).to_have_value("浙江越城區")
    expect(reading).to_contain_text("浙江 越城區 Placed to the county. Read from the modern name.")
