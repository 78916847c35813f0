"""Clients that others wrote: YAZ, which Koha uses, and sruthi."""

import re
import subprocess
from dataclasses import replace

import pytest
import sruthi

from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.web import create_app
from tests.staff import enrol
from tests.support import PATIENCE_SECONDS, add, serving

# sruthi tests the truth of an element, which newer Pythons warn of.
pytestmark = [pytest.mark.interop, pytest.mark.filterwarnings("ignore::DeprecationWarning:sruthi")]

AS_KOHA = ["set elementSetName F", "set preferredRecordSyntax USMARC"]


def run(*command, typed=""):
    done = subprocess.run(
        command, input=typed, capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )
    return done.stdout + done.stderr


def zoomsh(site, options, *commands):
    settings = [f"set {name} {value}" for name, value in options.items()]
    return run("zoomsh", *AS_KOHA, *settings, f"connect {site}/sru", *commands, "quit")


def serials(said):
    return re.findall(r'tag="001">(\d+)<', said)


@pytest.mark.parametrize("version", ["1.1", "1.2"])
@pytest.mark.parametrize("how", ["soap", "get", "post"])
def test_kohas_search_counts_and_then_fetches_one_at_a_time(site, how, version):
    query = 'bath.personalName="Zeng, "Guofan", 1811-1872." and cql.serverChoice="曾"'
    options = {"sru": how, "sru_version": version}
    said = zoomsh(site, options, f"search cql:{query}", "show 0")
    assert (": 1 hits" in said, serials(said), "曾國藩" in said) == (True, ["43"], True)
    said = zoomsh(site, options, "search cql:cql.allRecords=1", "show 20", "show 21")
    assert serials(said) == ["21", "22"]


@pytest.mark.parametrize("packing", ["xml", "string"])
def test_yaz_fetches_more_than_a_page_holds(site, demo, packing):
    count = demo.records.count()
    options = {"recordPacking": packing}
    said = zoomsh(site, options, "search cql:cql.allRecords=1", f"show 0 {count + 5}")
    assert serials(said) == [str(id) for id in range(1, count + 1)]


@pytest.mark.parametrize("how", ["soap", "get"])
def test_yaz_client_explains_finds_and_reads_diagnostics(site, how):
    commands = [f"sru {how} 1.1", f"open {site}/sru", "querytype cql", "explain"]
    commands += ["find dc.creator=曾", "show 1", "show 9", "find dc.title=曾", "scan 曾", "quit"]
    said = run("yaz-client", typed="\n".join(commands) + "\n")
    assert "personalName" in said
    assert ("Number of hits: 3" in said, serials(said)) == (True, ["43"])
    assert re.findall(r"info:srw/diagnostic/1/(\d+)", said) == ["61", "16", "4"]


def test_yaz_enters_a_closed_site_with_a_token_as_its_password(catalogue):
    add(catalogue, "蘇軾")
    token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "viewer"))["token"]
    closed = create_app(Catalogue(replace(catalogue.settings, closed=True), catalogue.store))
    with serving(closed) as site:
        assert "401" in zoomsh(site, {}, "search cql:蘇軾")
        said = zoomsh(site, {"user": "koha", "password": token}, "search cql:蘇軾", "show 0")
    assert serials(said) == ["1"]


@pytest.mark.parametrize("version", ["1.1", "1.2"])
def test_sruthi_pages_explains_and_reads_diagnostics(site, demo, version):
    client = sruthi.Client(f"{site}/sru", sru_version=version)
    with client.session:
        everyone = client.searchretrieve("cql.allRecords=1")
        serials = [int(each["controlfield"][0]["text"]) for each in everyone]
        assert serials == list(range(1, demo.records.count() + 1))
        explained = client.explain()
        assert set(explained.index["bath"]) == {"personalName", "name"}
        assert set(explained.schema) == {"marcxml", "dc"}
        assert explained.config["maximumRecords"] == 100
        with pytest.raises(sruthi.SruError, match="1/16, dc\\.title"):
            client.searchretrieve("dc.title=曾")
        client.record_schema = "dc"
        assert "曾國藩" in client.searchretrieve('dc.creator="Tseng Kuo-fan"')[0]["title"]
