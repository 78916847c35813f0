import pytest
from hypothesis import given
from hypothesis import strategies as st

from renming.indexer.identifiers import AUTHORITIES, identifier_link, in_address, normal_form

WRITTEN = {
    ("cbdb", "1762"): [
        "0001762",
        "1762.0",
        "１７６２",
        "CBDB:1762",
        "CBDB1762",
        "https://cbdb.fas.harvard.edu/cbdbapi/person.php?id=0001762&o=json",
    ],
    ("wikidata", "Q36020"): [
        "q36020",
        "36020",
        "wd:Q36020",
        "(WKP)Q36020",
        "http://www.wikidata.org/entity/Q36020",
        "https://www.wikidata.org/wiki/Special:EntityData/Q36020.json",
    ],
    ("viaf", "96591754"): [
        "http://viaf.org/viaf/96591754/",
        "(VIAF)96591754",
        "VIAF ID: 96591754 (Personal)",
    ],
    ("lccn", "n79006785"): [
        "n 79-6785",
        "n  79006785 ",
        "N79-6785",
        "n 79006785 /AC/r932",
        "(DLC)n79006785",
        "LC|n 79006785",
        "info:lccn/n79006785",
        "https://www.worldcat.org/identities/lccn-n79-6785/",
        "https://id.loc.gov/authorities/names/n79006785.html",
        "https://lccn.loc.gov/n79-6785",
    ],
    ("isni", "000000012146438X"): ["0000 0001 2146 438x", "https://isni.org/isni/000000012146438X"],
    ("dila", "A000001"): ["a000001", "https://authority.dila.edu.tw/person/?fromInner=A000001"],
    ("sinica", "1"): ["000001"],
    ("ctext", "5029"): ["ctext:5029", "https://ctext.org/datawiki.pl?if=en&searchu=ctext:5029"],
}


@pytest.mark.parametrize(("scheme", "normal"), WRITTEN)
def test_every_way_of_writing_an_identifier_has_one_normal_form(scheme, normal):
    written = [normal, *WRITTEN[scheme, normal]]
    assert [normal_form(scheme, each) for each in written] == [normal] * len(written)
    assert {in_address(each) for each in written if "://" in each} <= {(scheme, normal)}


@pytest.mark.parametrize("scheme", [scheme for scheme, _ in WRITTEN])
def test_two_values_that_cannot_be_read_stay_two(scheme):
    assert len({normal_form(scheme, f"https://example.org/person/{n}") for n in (1, 2)}) == 2


def test_an_unknown_scheme_keeps_its_zeros_and_capitals():
    assert [normal_form("shelf", each) for each in ("007", "Ab", "0")] == ["007", "Ab", "0"]


@pytest.mark.parametrize(("scheme", "value"), [("cbdb", "0"), ("cbdb", "不詳"), ("shelf", "?")])
def test_a_mark_for_unknown_identifies_nobody(scheme, value):
    assert normal_form(scheme, value) == ""


def test_a_link_is_made_from_the_normal_form():
    link = identifier_link({"scheme": "lccn", "value": "n 79-6785"})
    assert link.address == "https://lccn.loc.gov/n79006785"


@given(st.sampled_from(list(AUTHORITIES)), st.text())
def test_no_text_makes_a_link_that_leaves_its_authority(scheme, text):
    address = identifier_link({"scheme": scheme, "value": text}).address
    stem = AUTHORITIES[scheme].address.format("")
    assert address is None or address.removeprefix(stem).isalnum()
