import io

import pymarc
import pytest

from renming.service.access import OPERATOR
from tests.support import add, record

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
IDENTIFIERS = {"cbdb": "34344", "wikidata": "Q1", "viaf": "not one", "lccn": "n 81000001"}


@pytest.fixture
def staff(catalogue, api_as):
    identifiers = [{"scheme": scheme, "value": value} for scheme, value in IDENTIFIERS.items()]
    dates = {"birth": {"western": "1811-11-26"}, "death": {"western": "1872~"}}
    add(
        catalogue,
        record("曾國藩", identifiers=identifiers, uri="urn:staff-only", **dates),
        record("王守仁", death={"western": "1529-01-09"}),
    )
    return api_as("admin")


def test_json_ld_says_only_what_schema_org_can_say_truly(staff):
    person = staff.get("/persons/1.jsonld").json
    assert (person["@type"], person["@id"]) == ("Person", "http://localhost/persons/1")
    assert (person["familyName"], person["birthDate"]) == ("曾", "1811-11-26")
    assert not {"deathDate", "homeLocation"} & person.keys()
    assert staff.get("/persons/2.jsonld").json["deathDate"] == "1529"


def test_same_as_has_the_addresses_that_the_page_links_to(staff):
    addresses, page = staff.get("/persons/1.jsonld").json["sameAs"], staff.get("/persons/1").text
    assert len(addresses) == 3
    assert all(f'href="{address}"' in page for address in addresses)


def test_both_forms_of_marc_hold_the_heading(staff):
    (xml,) = pymarc.parse_xml_to_array(io.BytesIO(staff.get("/persons/1.xml").data))
    (binary,) = pymarc.MARCReader(staff.get("/persons/1.mrc").data)
    assert xml["100"]["a"] == binary["100"]["a"] == "曾國藩"


def test_the_page_offers_each_form_and_none_has_a_staff_field(staff):
    page = staff.get("/persons/1").text
    for address in ("/persons/1.jsonld", "/persons/1.xml", "/persons/1.mrc"):
        assert page.count(f'href="{address}"') == 2
        assert "staff-only" not in staff.get(address).text


@pytest.mark.parametrize(
    ("accept", "given"),
    [
        (BROWSER, "text/html"),
        ("*/*", "text/html"),
        ("image/png", "text/html"),
        ("application/ld+json, */*;q=0.1", "application/ld+json"),
        ('application/ld+json; profile="http://www.w3.org/ns/json-ld#x"', "application/ld+json"),
        ("application/marcxml+xml", "application/marcxml+xml"),
        ("application/marc", "application/marc"),
    ],
)
def test_the_accept_header_chooses_the_form(client, accept, given):
    response = client.get("/persons/1", headers={"Accept": accept})
    assert response.mimetype == given
    assert "Accept" in response.vary


def test_a_merged_person_redirects_in_the_same_form(catalogue, staff):
    catalogue.merging.merge(OPERATOR, 2, 1)
    assert staff.get("/persons/2.xml").location == "/persons/1.xml"
