"""EAC-CPF 2.0. The schema is not ours to ship, so `CONTENT` restates the part that is used."""

import re
import subprocess
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import HealthCheck, given, settings

from renming.service.exchange.eac import EacContext, as_eac
from renming.service.exchange.eac.values import link
from renming.service.records import rules
from renming.service.records.credits import KNOWN_SOURCES
from renming.service.records.person import Person, Stamp
from tests.service.exchange.marc.samples import CITING, TABLES, demo, person
from tests.service.exchange.marc.test_round_trip import RECORDS

CONTEXT = EacContext(
    "0230", "A & B", "https://example.org/persons/{}".format, TABLES, [KNOWN_SOURCES["cbdb"]]
)
_FACT = "(term )+(date )?(descriptiveNote )?"
_DECLARED = "reference (descriptiveNote )?"
# The children that each element may have, in order. Any other element holds only text.
CONTENT = {
    "eac": "control cpfDescription ",
    "control": "recordId maintenanceAgency maintenanceHistory (sources )?"
    "((convention|language|localType|rights)Declaration |representation )*",
    "maintenanceAgency": "agencyCode (agencyName )*",
    "maintenanceHistory": "(maintenanceEvent )+",
    "maintenanceEvent": "agent eventDateTime ",
    "sources": "(source )+",
    "source": "(reference )+(citedRange )*(descriptiveNote )?",
    "conventionDeclaration": _DECLARED,
    "localTypeDeclaration": _DECLARED,
    "rightsDeclaration": _DECLARED,
    "descriptiveNote": "(p )+",
    "p": "(reference )*",
    "cpfDescription": "identity (description )?(relations )?",
    "identity": "entityType (nameEntry )+(identityId )*",
    "nameEntry": "(part )+",
    "description": "(demographicDescriptions )?(localDescriptions )?(occupations )?(places )?"
    "(biogHist |existDates )*",
    "demographicDescriptions": "(demographicDescription )+",
    "localDescriptions": "(localDescription )+",
    "occupations": "(occupation )+",
    "demographicDescription": _FACT,
    "localDescription": _FACT,
    "occupation": _FACT,
    "places": "(place )+",
    "place": "(placeName |placeRole |geographicCoordinates )+",
    "existDates": "dateRange ",
    "dateRange": "fromDate (toDate )?|toDate ",
    "biogHist": "(head )?(p )*",
    "relations": "(relation )+(descriptiveNote )?",
    "relation": "targetEntity (date )?(relationType |targetRole )*(descriptiveNote )?",
    "targetEntity": "(part )+",
}
# The Schematron's profile of ISO 8601.
_ISO = r"-?[0-9X]{4}(-(0[1-9]|1[0-2]|2[1-4])(-[0-3X][0-9X])?)?[~?%]?"


def checked(text):
    """The document without its namespace, once it has the structure that the schema demands."""
    root = fromstring(text)
    for each in root.iter():
        namespace, each.tag = each.tag[1:].split("}")
        assert namespace == "https://archivists.org/ns/eac/v2"
    ids = [each.get("id") for each in root.iter() if each.get("id")]
    assert len(ids) == len(set(ids))
    for each in root.iter():
        children = "".join(f"{child.tag} " for child in each)
        assert re.fullmatch(CONTENT.get(each.tag, ""), children), (each.tag, children)
        assert each.tag != "part" or each.text.strip(" \t\r\n")
        for name, value in each.items():
            assert value, name
            if name.endswith("Reference"):
                assert set(value.split()) <= set(ids)
            if name in ("standardDate", "notBefore", "notAfter"):
                assert re.fullmatch(f"{_ISO}(/{_ISO})?", value)
    return root


def document(data):
    return checked(as_eac(person(data), CONTEXT))


def names(root):
    return [
        ("|".join(each.itertext()), each.get("languageOfElement"), each.get("scriptOfElement"))
        for each in root.iter("nameEntry")
    ]


def texts_in(value):
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return [text for part in parts for text in texts_in(part)]
    return value.splitlines() if isinstance(value, str) else []


def test_every_public_text_is_there_and_nothing_for_staff():
    someone = person(CITING | {"gender": "男"})
    text = as_eac(someone, CONTEXT)
    public = someone.public_view()
    assert [each for each in texts_in(public) if each not in text] == []
    for secret in ("qzx", "urn:staff", "cataloger7", "2002-07", "0230-56"):
        assert secret not in text


def test_the_control_says_who_keeps_it_since_when_and_on_what_terms():
    control = checked(as_eac(person(CITING, modified="2011-01-02T03:04:05.678Z"), CONTEXT))[0]
    assert control.findtext("recordId") == "56"
    assert list(control.find("maintenanceAgency").itertext()) == ["0230", "A & B"]
    assert control.find(".//eventDateTime").get("standardDateTime") == "2011-01-02T03:04:05.678Z"
    assert control.findtext("rightsDeclaration/reference") == "CC BY-NC-SA 4.0"


def test_each_name_has_its_language_and_script():
    alternates = [{"type": "字", "name": "介石"}, {"name": "蒋志清"}, {"name": "Chiang Kai-shek"}]
    assert names(document({"name": "蔣中正", "alternate_names": alternates})) == [
        ("蔣中正", "zh", "Hant"),
        ("蔣|中正", "zh", "Hant"),
        ("Jiang, Zhongzheng", "zh-Latn-pinyin", "Latn"),
        ("介石", "zh", "Hant"),
        ("蒋志清", "zh", "Hans"),
        ("Chiang Kai-shek", None, "Latn"),
    ]
    assert {each[1:] for each in names(document({"name": "伊藤博文"}))} == {("ja", "Jpan")}


JULIAN = {"calendar": "julian"}
DATES = [
    ("1811-11-26", "1811-11-26", {"standardDate": "1811-11-26"}),
    ("1811~", "1811~", {"standardDate": "1811~", "certainty": "approximate"}),
    ("1811?", "1811?", {"standardDate": "1811?", "certainty": "uncertain"}),
    ("18XX", "18XX", {"standardDate": "18XX"}),
    ("1811-XX-05", "1811-XX-05", {"standardDate": "1811"}),
    ("XXXX-03-05", "XXXX-03-05", {"standardDate": "XXXX-03-05"}),
    ("-0550", "551 BCE", {"standardDate": "-0550", "era": "bce"}),
    ("-0550-09-28", "551 BCE-09-28", {"standardDate": "-0550", "era": "bce"} | JULIAN),
    ("1500-02-29", "1500-02-29", {"standardDate": "1500"} | JULIAN),
    ("1582-10-15", "1582-10-15", {"standardDate": "1582-10-15"}),
    ("1811-11/1812-01", "1811-11/1812-01", {"notBefore": "1811-11", "notAfter": "1812-01"}),
    ("../1750", "../1750", {"notAfter": "1750"}),
    ("[1811..]", "[1811..]", {"notBefore": "1811"}),
    ("[1662,1722]", "[1662,1722]", {"notBefore": "1662", "notAfter": "1722"}),
]


@pytest.mark.parametrize(("western", "text", "attributes"), DATES)
def test_a_date_claims_no_more_than_the_record_does(western, text, attributes):
    (end,) = document({"name": "王一", "death": {"western": western}}).find(".//dateRange")
    assert (end.tag, end.text, end.attrib) == ("toDate", text, attributes)


def test_chinese_dates_tenures_and_degrees_are_kept_and_dated():
    root = document(CITING)
    assert root.findtext(".//fromDate") == "1811-11-26 (嘉慶十六年十月十一日)"
    dated = {each.text: each.get("standardDate") for each in root.iter("date")}
    assert dated == {"道光十八年": "1838", "1860-1864": "1860/1864"}


def test_a_source_is_listed_once_for_all_the_facts_that_cite_it():
    root = document(CITING)
    (source,) = (each for each in root.iter("source") if "清史稿" in each.findtext("reference"))
    citing = root.findall(f".//*[@sourceReference='{source.get('id')}']")
    assert {each.tag for each in citing} == {"localDescription", "place", "biogHist", "relation"}


LINKS = [
    ("https://example.org/曾?a[]=1%&b=%20#x#y", "https://example.org/%E6%9B%BE?a%5B%5D=1%25&b=%20#x%23y"),
    ("http://[2001:db8::1]:80/a", "http://[2001:db8::1]:80/a"),
    ("http://example.org:port/", None),
    ("http://[/", None),
    ("javascript:alert(1)", None),
]  # fmt: skip


@pytest.mark.parametrize(("text", "address"), LINKS)
def test_a_link_is_a_valid_web_address_or_none(text, address):
    assert link(text) == address


@settings(derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck))
@given(data=RECORDS)
def test_any_record_has_the_structure_that_the_schema_demands(data):
    checked(as_eac(Person(1, rules.load(data), "0230-1", Stamp.now("a")), CONTEXT))


def samples():
    dated = ({"birth": {"western": western}} for western, _, _ in DATES)
    linked = ({"works": [{"title": "集", "reference": {"url": url}}]} for url, _ in LINKS)
    return [*demo(), person(CITING), *(person({"name": "王一"} | e) for e in (*dated, *linked))]


def test_every_sample_has_that_structure():
    for each in samples():
        checked(as_eac(each, CONTEXT))


@pytest.mark.realdata
def test_every_sample_is_valid_against_the_schema(tmp_path, shared_data):
    for number, each in enumerate(samples()):
        (tmp_path / f"{number}.xml").write_text(as_eac(each, CONTEXT), encoding="utf-8")
    schema = shared_data / "schemas/eac.xsd"
    assert schema.exists(), "docs/eac-cpf.md says where to get the schema."
    subprocess.run(["xmllint", "--noout", "--schema", schema, *tmp_path.iterdir()], check=True)
