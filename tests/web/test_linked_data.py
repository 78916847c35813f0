import io

import pymarc
import pytest

from renming.service.access import OPERATOR
from renming.service.exchange.exporting import ExportOptions
from renming.web.pages.person import formats
from tests.service.exchange.test_eac import checked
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
    for address in ("/persons/1.jsonld", "/persons/1.xml", "/persons/1.mrc", "/persons/1.eac.xml"):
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
        ("application/xml", "application/marcxml+xml"),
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
    assert staff.get("/persons/2.eac.xml").location == "/persons/1.eac.xml"


def test_json_ld_has_the_heading_in_pinyin(staff):
    assert staff.get("/persons/1.jsonld").json["alternateName"] == ["Zeng, Guofan", "Zeng Guofan"]


def test_marc_is_the_same_at_a_persons_address_as_in_an_export(staff):
    own = staff.get("/persons/1.mrc").data
    assert own == staff.get("/api/export?format=marc&id=1", buffered=True).data
    assert "005" in next(pymarc.MARCReader(own))


def related(client, id):
    relations = checked(client.get(f"/persons/{id}.eac.xml").data).find(".//relations")
    people = [
        (each.findtext(".//part"), each.findtext("targetRole"), each[0].get("valueURI"))
        for each in relations.findall("relation")
    ]
    return people, relations


def test_eac_has_each_tie_once_from_both_ends_and_says_when_some_are_left_out(
    catalogue, api_as, monkeypatch
):
    kin = [{"name": "蘇洵", "relation": "父", "person_id": 1}, {"name": "蘇邁", "relation": "子"}]
    add(catalogue, "蘇洵", "黃庭堅")
    catalogue.editing.create(OPERATOR, record("蘇軾", relations=kin), confirm=True)
    facts = {"years": "1078", "note": "以詩訂交", "reference": {"title": "宋史"}}
    catalogue.ties.add(OPERATOR, 3, 2, facts)
    client, page = api_as(None), "http://localhost/persons/{}".format
    father, friend, son = ("蘇洵", "父", page(1)), ("黃庭堅", None, page(2)), ("蘇邁", "子", None)
    people, relations = related(client, 3)
    assert (people, relations.find("descriptiveNote")) == ([father, friend, son], None)
    tie = relations[1]
    assert (tie.find("date").get("standardDate"), tie.findtext(".//p")) == ("1078", "以詩訂交")
    assert tie.get("sourceReference")
    assert related(client, 1)[0] == [("蘇軾", "子女", page(3))]

    monkeypatch.setattr(formats, "MOST_TIES", 1)
    people, relations = related(client, 3)
    assert people == [father, son]
    assert "first 1 of this person's 2 ties" in relations.findtext("descriptiveNote/p")
    assert client.get(relations.find("descriptiveNote//reference").get("href")).json["total"] == 2


def test_a_merged_record_names_the_end_of_its_chain_of_merges(catalogue):
    add(catalogue, "王一", "王二", "王三")
    catalogue.merging.merge(OPERATOR, 1, 2)
    catalogue.merging.merge(OPERATOR, 2, 3)
    file, exports = io.BytesIO(), catalogue.exports
    exports.write(exports.everyone(with_deleted=True), file, ExportOptions("marc"))
    *merged, _ = pymarc.MARCReader(file.getvalue())
    survivor = f"({catalogue.settings.institution_code})3"
    assert [each["682"]["0"] for each in merged] == [survivor, survivor]
