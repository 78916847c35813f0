from dataclasses import replace
from types import SimpleNamespace
from xml.etree.ElementTree import fromstring
from xml.sax.saxutils import escape

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.sru import positions
from renming.service.store.lifecycle.generations import create, drop_all
from renming.web import create_app
from tests.staff import enrol
from tests.support import add, record

SRU, SOAP = "http://www.loc.gov/zing/srw/", "http://schemas.xmlsoap.org/soap/envelope/"
MARC = "{http://www.loc.gov/MARC21/slim}"
SEARCH = {"operation": "searchRetrieve", "version": "1.2", "query": "dc.creator=曾"}


def envelope(operation, **parameters):
    inner = "".join(f"<z:{k}>{escape(str(v))}</z:{k}>" for k, v in parameters.items())
    asked = f'<z:{operation}Request xmlns:z="{SRU}">{inner}</z:{operation}Request>'
    return f'<e:Envelope xmlns:e="{SOAP}"><e:Header/><e:Body>{asked}</e:Body></e:Envelope>'


def ask(client, how="get", **changes):
    parameters = SEARCH | changes
    if how == "soap":
        response = client.post("/sru", data=envelope(**parameters), content_type="text/xml")
    else:
        where = "data" if how == "post" else "query_string"
        response = client.open("/sru", method=how, **{where: parameters})
    assert (response.status_code, response.mimetype) == (200, "text/xml")
    root = fromstring(response.data)
    return root.find(f"{{{SOAP}}}Body/*") if how == "soap" else root


def texts(root, name):
    return [each.text for each in root.iterfind(f".//{{*}}{name}")]


def serials(root):
    return texts(root, "controlfield[@tag='001']")


def diagnostics(root):
    return [int(uri.removeprefix("info:srw/diagnostic/1/")) for uri in texts(root, "uri")]


@pytest.mark.parametrize("version", ["1.1", "1.2"])
@pytest.mark.parametrize("how", ["get", "post", "soap"])
def test_a_search_gives_marcxml_in_the_version_asked(client, how, version):
    root = ask(client, how, version=version, maximumRecords=2)
    assert root.tag == f"{{{SRU}}}searchRetrieveResponse"
    assert [(each.tag.removeprefix(f"{{{SRU}}}"), each.text) for each in root] == [
        ("version", version),
        ("numberOfRecords", "3"),
        ("records", None),
        ("nextRecordPosition", "3"),
    ]
    assert texts(root, "recordPosition") == ["1", "2"]
    sent = root.find(f".//{{{SRU}}}recordData/{MARC}record")
    published = fromstring(client.get("/persons/43.xml").data)
    assert texts(sent, "subfield") == texts(published, "subfield")


def test_next_record_position_leads_through_everyone_once(client, demo):
    seen, following = [], ["1"]
    while following:
        root = ask(client, query="cql.allRecords=1", startRecord=following[0], maximumRecords=5000)
        assert len(serials(root)) <= 100
        seen, following = seen + serials(root), texts(root, "nextRecordPosition")
    assert seen == [str(id) for id in range(1, demo.records.count() + 1)]


@pytest.mark.parametrize(
    ("changes", "total", "expected"),
    [
        ({"maximumRecords": 0}, "3", []),
        ({"query": "查無此人"}, "0", []),
        ({"startRecord": 4}, "3", [61]),
        ({"startRecord": 10**17}, "3", [61]),
    ],
)
def test_a_page_with_no_records_still_has_the_count(client, changes, total, expected):
    root = ask(client, **changes)
    assert (texts(root, "numberOfRecords"), diagnostics(root)) == ([total], expected)
    assert texts(root, "records") == texts(root, "nextRecordPosition") == []


@pytest.mark.parametrize(
    "name", ["", "MARCXML", "marc21", "info:srw/schema/1/marcxml-v1.1", MARC[1:-1]]
)
def test_the_names_of_marcxml(client, name):
    root = ask(client, recordSchema=name, maximumRecords=1)
    assert texts(root, "recordSchema") == ["info:srw/schema/1/marcxml-v1.1"]
    assert serials(root) == ["43"]


def test_dublin_core_packed_as_a_string(client):
    root = ask(client, recordSchema="dc", recordPacking="string", maximumRecords=1)
    assert texts(root, "recordPacking") == ["string"]
    packed = fromstring(texts(root, "recordData")[0])
    assert packed.tag == "{info:srw/schema/1/dc-schema}dc"
    assert "曾國藩" in packed.findtext("{http://purl.org/dc/elements/1.1/}title")
    assert "http://localhost/persons/43" in texts(packed, "identifier")


@pytest.mark.parametrize("how", ["get", "soap"])
@pytest.mark.parametrize(
    ("changes", "number", "details"),
    [
        ({"operation": "scan", "scanClause": "曾"}, 4, "scan"),
        ({"operation": "update"}, 4, "update"),
        ({"version": "2.0"}, 5, "1.2"),
        ({"startRecord": "0"}, 6, "startRecord"),
        ({"maximumRecords": "-1"}, 6, "maximumRecords"),
        ({"maximumRecords": "9" * 5000}, 6, "maximumRecords"),
        ({"startRecord": "²"}, 6, "startRecord"),
        ({"query": " "}, 7, "query"),
        ({"colour": "red"}, 8, "colour"),
        ({"query": "dc.title=曾"}, 16, "dc.title"),
        ({"recordSchema": "<mods>"}, 66, "<mods>"),
        ({"recordPacking": "json"}, 71, "json"),
        ({"recordXPath": "/a"}, 72, "recordXPath"),
        ({"sortKeys": "name"}, 80, "sortKeys"),
        ({"stylesheet": "a.xsl"}, 110, "stylesheet"),
    ],
)
def test_diagnostics(client, how, changes, number, details):
    root = ask(client, how, **changes)
    assert (diagnostics(root), texts(root, "details"), serials(root)) == ([number], [details], [])


def test_extensions_are_ignored_and_two_queries_are_refused(client):
    assert len(serials(ask(client, resultSetTTL=60, **{"x-other": "1"}))) == 3
    assert diagnostics(ask(client, query=["曾", "李"])) == [6]


@pytest.mark.parametrize("name", [*SEARCH, "recordSchema", "recordPacking", "\x01"])
@pytest.mark.parametrize("text", ["\x00", "a\x0b\uffff]]>&=曾", "曾\x08"])
def test_control_characters_never_make_ill_formed_xml(client, name, text):
    assert texts(ask(client, **{name: text}), "version") == ["1.2"]


def test_a_bare_address_explains_and_all_that_it_offers_works(client):
    root = fromstring(client.get("/sru", base_url="https://example.org/names").data)
    assert (root.tag, diagnostics(root)) == (f"{{{SRU}}}explainResponse", [])
    server = root.find(".//{http://explain.z3950.org/dtd/2.0/}serverInfo")
    assert [each.text for each in server] == ["example.org", "443", "names/sru"]
    indexes = [f"{each.get('set')}.{each.text}" for each in root.iterfind(".//{*}map/{*}name")]
    assert len(indexes) == 7
    for index in indexes:
        for relation in texts(root, "supports[@type='relation']"):
            query = f"{index} {relation} {43 if index == 'rec.id' else '劉基'}"
            assert serials(ask(client, query=query, maximumRecords=1)), query
    for schema in root.iterfind(".//{*}schemaInfo/*"):
        named = ask(client, recordSchema=schema.get("name"), maximumRecords=1)
        assert texts(named, "recordSchema") == [schema.get("identifier")]


GOOD = envelope(**SEARCH)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('<!DOCTYPE e [<!ENTITY a "曾">]>' + GOOD, "DOCTYPE"),
        (("<!DOCTYPE e>" + GOOD).encode("utf-16"), "DOCTYPE"),
        (GOOD[:-5], "cannot be read"),
        (GOOD.replace("曾", "\x01"), "cannot be read"),
        ("", "cannot be read"),
        ('<?xml version="1.0" encoding="Big5"?><a/>', "encoding"),
        ('<?xml version="1.0" encoding="none"?><a/>', "encoding"),
        ("<a/>", "Envelope"),
        (GOOD.replace(SRU, "urn:other"), "no request"),
        (GOOD + " " * 70_000, "64 kB"),
    ],
    ids=range(10),
)
def test_a_body_that_is_no_request_gets_a_soap_fault(client, body, said):
    response = client.post("/sru", data=body, content_type="text/xml")
    assert response.status_code == 400
    assert said in fromstring(response.data).findtext(f".//{{{SOAP}}}Fault/faultstring")


def test_someone_deleted_while_the_page_is_made_keeps_their_place(catalogue, api_as, monkeypatch):
    add(catalogue, "蘇軾", "蘇轍")
    by_serial = positions.by_serial

    def then_deleted(*arguments):
        found = by_serial(*arguments)
        catalogue.editing.delete(OPERATOR, 1, 1)
        return found

    monkeypatch.setattr(positions, "by_serial", then_deleted)
    root = ask(api_as(None), query="cql.allRecords=1")
    assert (diagnostics(root), serials(root)) == ([65], ["2"])
    assert texts(root, "recordPosition") == ["1", "2"]


@pytest.mark.parametrize("schema", ["marcxml", "dc"])
def test_even_a_cataloger_gets_and_finds_no_staff_field(catalogue, api_as, schema):
    entered = record("蘇軾", uri="https://example.org/qzx", notes=[{"text": "qzx"}])
    number = catalogue.editing.create(OPERATOR, entered).record_number
    client = api_as("cataloger")
    sent = "".join(ask(client, query="蘇軾", recordSchema=schema).itertext())
    assert [each in sent for each in ("蘇軾", "qzx", number)] == [True, False, False]
    assert texts(ask(client, query=f'"{number}" or qzx'), "numberOfRecords") == ["0"]


def test_a_closed_site_asks_for_a_token(catalogue):
    add(catalogue, "曾國藩")
    closed = create_app(Catalogue(replace(catalogue.settings, closed=True), catalogue.store))
    token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "viewer"))["token"]
    for auth, status in ((None, 401), (("koha", "wrong"), 401), (("koha", token), 200)):
        response = closed.test_client().post("/sru", data=GOOD, content_type="text/xml", auth=auth)
        assert (response.status_code, "曾國藩" in response.text) == (status, status == 200)


@pytest.mark.parametrize(
    ("changes", "allowed"),
    [({}, 12), ({"query": "曾 or 李 or 王"}, 4), ({"maximumRecords": 100}, 2)],
)
def test_a_heavy_request_counts_as_several(demo, monkeypatch, changes, allowed):
    monkeypatch.setattr("renming.web.limits.time", SimpleNamespace(monotonic=lambda: 0))
    app = create_app(Catalogue(replace(demo.settings, requests_per_minute=12), demo.store))
    asking = {"query_string": SEARCH | changes, "environ_base": {"REMOTE_ADDR": "192.0.2.1"}}
    statuses = [app.test_client().get("/sru", **asking).status_code for _ in range(allowed + 1)]
    assert statuses == [200] * allowed + [429]


def test_an_outage_is_a_503_with_a_diagnostic(catalogue):
    client = create_app(catalogue).test_client()
    drop_all(catalogue.store.people.index)
    try:
        response = client.get("/sru", query_string=SEARCH)
    finally:
        create([catalogue.store.people.index])
    assert (response.status_code, diagnostics(fromstring(response.data))) == (503, [2])
    assert int(response.headers["Retry-After"]) > 0
