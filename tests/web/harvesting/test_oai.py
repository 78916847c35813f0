"""OAI-PMH's verbs and errors."""

import base64
import subprocess
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from lxml import etree
from sickle import Sickle

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.cursors import packed
from renming.service.harvesting import lists
from renming.web import create_app, downloads
from tests.staff import enrol
from tests.support import ADMIN, CATALOGER, add, record
from tests.web.harvesting.mirrors import MARC, OAI

DC = "{http://purl.org/dc/elements/1.1/}"
OURS = "oai:renming.invalid:"
ZENG = record(
    "曾國藩",
    dynasty="清",
    sources=["d"],
    birth={"western": "1811"},
    alternate_names=[{"type": "字", "name": "伯涵"}],
    biographies=[{"content": "<b>湘軍</b> & \r\n]]>"}],
    notes=[{"text": "秘密"}],
    uri="urn:staff",
)


@pytest.fixture
def filled(catalogue):
    """1 and 4 are live, 2 is merged into 1, and 3 is deleted."""
    add(catalogue, ZENG, "曾滌生", record("左宗棠", dynasty="清"), record("蘇軾", dynasty="宋"))
    catalogue.merging.merge(CATALOGER, 2, 1)
    catalogue.editing.delete(CATALOGER, 3, 1)
    return catalogue


@pytest.fixture
def ask(filled, api_as):
    client = api_as(None)

    def answer(query="", **arguments):
        response = client.get("/oai", query_string=query or arguments)
        assert (response.status_code, response.content_type) == (200, "text/xml; charset=utf-8")
        return etree.fromstring(response.data)

    return answer


def serials(root):
    return sorted(int(each.text.removeprefix(OURS)) for each in root.iter(f"{OAI}identifier"))


def error_of(root):
    return root.find(f"{OAI}error").get("code")


def test_identify_says_what_a_harvester_needs(ask, filled):
    said = {each.tag.removeprefix(OAI): each.text for each in ask(verb="Identify")[2]}
    assert said["baseURL"] == "http://localhost/oai"
    assert (said["deletedRecord"], said["granularity"]) == ("persistent", "YYYY-MM-DDThh:mm:ssZ")
    assert said["earliestDatestamp"] <= filled.records.get(4).modified[:19] + "Z"


def test_the_published_address_names_the_records_and_the_contact_is_a_setting(filled):
    settings = replace(
        filled.settings, site_url="https://names.example.org", contact_email="a@b.tw"
    )
    client = create_app(Catalogue(settings, filled.store)).test_client()
    assert "<adminEmail>a@b.tw<" in client.get("/oai?verb=Identify").text
    listed = client.post("/oai", data={"verb": "ListIdentifiers", "metadataPrefix": "oai_dc"})
    assert "<identifier>oai:names.example.org:4<" in listed.text


@pytest.mark.parametrize("prefix", ["marc21", "marcxml"])
def test_someone_merged_stays_a_record_and_someone_deleted_is_only_a_header(ask, prefix):
    root = ask(verb="ListRecords", metadataPrefix=prefix, set="", **{"from": ""})
    found = {serials(each)[0]: each for each in root.iter(f"{OAI}record")}
    statuses = {id: each[0].get("status") for id, each in found.items()}
    assert statuses == {1: None, 2: None, 3: "deleted", 4: None}
    assert (
        found[2].findtext(f".//{MARC}datafield[@tag='682']/{MARC}subfield[@code='0']") == "(0230)1"
    )
    assert len(found[3]) == 1
    assert root.find(f".//{OAI}resumptionToken") is None


def test_dublin_core_has_the_names_and_keeps_text_as_text(ask, filled):
    root = ask(verb="GetRecord", metadataPrefix="oai_dc", identifier=f"{OURS}1")
    assert [each.text for each in root.iter(f"{DC}title")][:2] == ["曾國藩", "伯涵"]
    assert (
        root.findtext(f".//{DC}description")
        == filled.records.get(1).record["biographies"][0]["content"]
    )
    merged = ask(verb="GetRecord", metadataPrefix="oai_dc", identifier=f"{OURS}2")
    assert merged.findtext(f".//{DC}relation") == "http://localhost/persons/1"


@pytest.mark.parametrize("prefix", ["marc21", "oai_dc"])
def test_not_even_a_cataloger_is_given_what_is_for_staff(filled, api_as, prefix):
    text = api_as("cataloger").get(f"/oai?verb=ListRecords&metadataPrefix={prefix}").text
    assert "曾國藩" in text
    assert not [each for each in ("秘密", "urn:staff", "0230-1", "cataloger") if each in text]


def test_a_list_comes_in_pages_and_its_last_has_an_empty_token(ask, monkeypatch):
    monkeypatch.setattr(lists, "PAGE_SIZE", 2)
    first = ask(verb="ListIdentifiers", metadataPrefix="marc21")
    token = first.find(f".//{OAI}resumptionToken")
    last, again = (ask(verb="ListIdentifiers", resumptionToken=token.text) for _ in range(2))
    end = last.find(f".//{OAI}resumptionToken")
    assert sorted(serials(first) + serials(last)) == [1, 2, 3, 4]
    assert serials(again) == serials(last)
    assert dict(token.attrib) == {"completeListSize": "4", "cursor": "0"}
    assert (end.text, dict(end.attrib)) == (None, {"completeListSize": "4", "cursor": "2"})


def test_from_and_until_are_both_included_by_the_day_and_by_the_second(ask, filled):
    time = datetime.fromisoformat(filled.records.get(4).modified)

    def has_it(form, start, end):
        span = {"from": format(time + start, form), "until": format(time + end, form)}
        return 4 in serials(ask(verb="ListIdentifiers", metadataPrefix="oai_dc", **span))

    for form, step in (
        ("%Y-%m-%d", timedelta(days=1)),
        ("%Y-%m-%dT%H:%M:%SZ", timedelta(seconds=1)),
    ):
        assert [has_it(form, n * step, n * step) for n in (-1, 0, 1)] == [False, True, False]
    assert serials(ask(verb="ListIdentifiers", metadataPrefix="oai_dc", until="9999-12-31"))


def test_sets_are_sources_and_dynasties_and_outlast_a_renaming(ask, filled):
    def members(spec):
        return serials(ask(verb="ListIdentifiers", metadataPrefix="marc21", set=spec))

    names = {each[0].text: each[1].text for each in ask(verb="ListSets")[2]}
    assert names["dynasty:~6E05"] == "清 Qing"
    assert [members(each) for each in ("source:d", "source", "dynasty")] == [[1], [1], [1, 3, 4]]
    header = ask(verb="GetRecord", metadataPrefix="oai_dc", identifier=f"{OURS}1")
    assert [each.text for each in header.iter(f"{OAI}setSpec")] == ["source:d", "dynasty:~6E05"]
    filled.code_editing.change(ADMIN, "dynasty", "清", {"value": "大清"})
    assert members("dynasty:~6E05") == members("dynasty:~5927~6E05") == [1, 3]


LIST, GET = "verb=ListRecords&metadataPrefix=marc21", "verb=GetRecord&metadataPrefix=marc21"
TIME = "2001-10-09T08:30:00.000Z"
BAD_REQUESTS = [
    ("x=1", "badVerb"),
    ("verb=identify", "badVerb"),
    ("verb=Identify&verb=Identify", "badVerb"),
    ("verb=Identify&%00%3C=1", "badArgument"),
    ("verb=ListRecords", "badArgument"),
    (f"{LIST}&metadataPrefix=oai_dc", "badArgument"),
    (f"{LIST}&from=2001-02-30", "badArgument"),
    (f"{LIST}&from=2001-10-09T08:30:00", "badArgument"),
    (f"{LIST}&from=2001-10-09&until=2002-10-09T08:30:00Z", "badArgument"),
    (f"{LIST}&from=2002-01-01&until=2001-01-01", "badArgument"),
    (f"{LIST}&set=a%20b", "badArgument"),
    (f"{LIST}&resumptionToken=x", "badArgument"),
    (GET, "badArgument"),
    (f"{GET}&identifier=invalid%22id", "badArgument"),
    (f"{LIST}&until=2001-01-01", "noRecordsMatch"),
    (f"{LIST}&set=nothing", "noRecordsMatch"),
    ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
    (f"{GET}&identifier={OURS}99", "idDoesNotExist"),
    (f"{GET}&identifier={OURS}{'9' * 30}", "idDoesNotExist"),
    (f"{GET}&identifier=1", "idDoesNotExist"),
    (f"verb=ListMetadataFormats&identifier={OURS}99", "idDoesNotExist"),
    ("verb=ListRecords&resumptionToken=%0B%E5%AE%8B", "badResumptionToken"),
    (
        f"verb=ListRecords&resumptionToken={packed('mods', '', None, 1, TIME, 1)}",
        "badResumptionToken",
    ),
    (
        f"verb=ListRecords&resumptionToken={packed('marc21', '', 'now', 1, TIME, 1)}",
        "badResumptionToken",
    ),
    ("verb=ListSets&resumptionToken=x", "badResumptionToken"),
]


@pytest.mark.parametrize(("query", "code"), BAD_REQUESTS)
def test_a_bad_request_gets_the_protocols_error(ask, query, code):
    root = ask(query)
    assert error_of(root) == code
    assert bool(root.find(f"{OAI}request").attrib) == (code not in ("badVerb", "badArgument"))


@pytest.mark.realdata
def test_every_kind_of_answer_is_valid_by_the_published_schemas(ask, shared_data, monkeypatch):
    monkeypatch.setattr(lists, "PAGE_SIZE", 3)
    namespaces = {"OAI-PMH": OAI[1:-1], "oai_dc": f"{OAI[1:-1]}oai_dc/", "MARC21slim": MARC[1:-1]}
    imports = "".join(
        f'<import namespace="{namespace}" schemaLocation="{shared_data}/schemas/{file}.xsd"/>'
        for file, namespace in namespaces.items()
    )
    whole = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
    schema = etree.XMLSchema(etree.fromstring(whole))
    queries = [f"verb={each}" for each in ("Identify", "ListSets", "ListMetadataFormats")]
    for prefix in ("metadataPrefix=marc21", "metadataPrefix=oai_dc"):
        queries += [f"verb=GetRecord&{prefix}&identifier={OURS}{id}" for id in (1, 2, 3)]
        for verb in ("verb=ListRecords", "verb=ListIdentifiers"):
            token = ask(f"{verb}&{prefix}").findtext(f".//{OAI}resumptionToken")
            queries += [f"{verb}&{prefix}&from=&set=", f"{verb}&resumptionToken={token}"]
    for query in queries + [query for query, _ in BAD_REQUESTS]:
        schema.assertValid(ask(query))


def test_a_closed_site_takes_a_token_as_a_password_here_and_nowhere_else(filled):
    client = create_app(
        Catalogue(replace(filled.settings, closed=True), filled.store)
    ).test_client()
    token = filled.staff.tokens.issue(OPERATOR, enrol(filled, "viewer"))["token"]
    basic = {"Authorization": "Basic " + base64.b64encode(f"any:{token}".encode()).decode()}
    refused = client.get("/oai?verb=Identify")
    assert refused.status_code == 401
    assert 'Basic realm="renming"' in refused.headers.getlist("WWW-Authenticate")
    assert client.get("/oai?verb=Identify", headers=basic).status_code == 200
    assert client.get("/api/changes", headers=basic).status_code == 401


def test_a_harvest_does_not_end_short_of_a_change_that_a_long_write_holds_back(
    filled, api_as, monkeypatch
):
    monkeypatch.setattr(lists, "PATIENCE", timedelta())
    with filled.store.people.ripples.clock.writing() as stamp:
        stamp()
        filled.editing.delete(CATALOGER, 4, 1)
        assert api_as(None).get(f"/oai?{LIST}").status_code == 503
    assert f"{OURS}4<" in api_as(None).get(f"/oai?{LIST}").text


def test_a_harvester_is_told_to_come_back_while_the_downloads_have_every_place(filled, monkeypatch):
    monkeypatch.setattr(downloads, "PLACES_FOR_THE_PUBLIC", 0)
    response = create_app(filled).test_client().get(f"/oai?{LIST}")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "30")


def test_sickle_reads_every_verb(filled, own_site, monkeypatch):
    monkeypatch.setattr(lists, "PAGE_SIZE", 3)
    sickle = Sickle(f"{own_site}/oai", http_method="POST")
    assert sickle.Identify().protocolVersion == "2.0"
    assert {"marc21", "oai_dc"} <= {each.metadataPrefix for each in sickle.ListMetadataFormats()}
    assert "source:d" in [each.setSpec for each in sickle.ListSets()]
    assert sum(each.deleted for each in sickle.ListIdentifiers(metadataPrefix="marc21")) == 1
    listed = sickle.ListRecords(metadataPrefix="oai_dc", ignore_deleted=True)
    assert {each.metadata["title"][0] for each in listed} == {"曾國藩", "曾滌生", "蘇軾"}
    assert sickle.GetRecord(identifier=f"{OURS}3", metadataPrefix="marc21").deleted


# The requests of Koha's harvester, made with its libraries. HTTP::OAI 4.12 gives the records of
# every page only to `onRecord`, and leaves `metadata` around each.
PERL_HARVEST = r"""
use strict; use HTTP::OAI; use MARC::File::XML; use MARC::Record;
binmode STDOUT, ':utf8';
my $site = HTTP::OAI::Harvester->new(
    repository => HTTP::OAI::Identify->new(baseURL => $ARGV[0], version => '2.0'));
print join(' ', map { $_->metadataPrefix } $site->ListMetadataFormats->metadataFormat), "\n";
sub heading {
    my $record = shift->metadata->dom->firstChild->firstChild;
    MARC::Record->new_from_xml($record->toString, 'UTF-8')->subfield('100', 'a');
}
my $list = $site->ListRecords(metadataPrefix => 'marcxml', set => $ARGV[1], from => $ARGV[2],
    onRecord => sub { print $_[0]->identifier, ' ', $_[0]->status || heading($_[0]), "\n" });
die $list->message if $list->is_error;
"""


@pytest.mark.interop
@pytest.mark.parametrize(("spec", "start"), [("", ""), ("dynasty", "2001-10-09")])
def test_kohas_library_harvests_page_after_page(filled, own_site, monkeypatch, spec, start):
    monkeypatch.setattr(lists, "PAGE_SIZE", 2)
    command = ["perl", "-e", PERL_HARVEST, f"{own_site}/oai", spec, start]
    formats, *lines = subprocess.check_output(command, text=True).splitlines()
    expected = {"1 曾國藩", "3 deleted", "4 蘇軾"} | (set() if spec else {"2 曾滌生"})
    assert formats == "marc21 marcxml oai_dc"
    assert {each.removeprefix(OURS) for each in lines} == expected
