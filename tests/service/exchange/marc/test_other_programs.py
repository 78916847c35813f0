"""Checks by other projects' programs, and against real records."""

import subprocess

import pytest

from renming.service.exchange.marc import write_iso2709, write_marcxml
from renming.service.exchange.rows import BadRow
from renming.service.records.person import Status
from tests.service.exchange.marc.samples import (
    LONG,
    ZENG,
    checked,
    demo,
    person,
    read,
    rows,
    written,
)


def run(*command):
    done = subprocess.run(command, capture_output=True, check=True)
    assert not done.stderr
    return done.stdout


def export(folder, write, **options):
    people = [*demo(), person(ZENG, 500), person(LONG, 501)]
    people += [person(ZENG, 502, status=status, merged_into=1) for status in Status]
    path = folder / write.__name__
    path.write_bytes(written(people, write, **options))
    return path


@pytest.mark.interop
@pytest.mark.parametrize("profile", ["marc21", "specification"])
@pytest.mark.parametrize("output", ["marc", "marcxml", "json"])
def test_yaz_finds_no_fault_and_its_conversions_give_the_same_people(tmp_path, profile, output):
    path = export(tmp_path, write_iso2709, profile=profile)
    assert run("yaz-marcdump", "-n", path) == b""
    assert rows(run("yaz-marcdump", "-o", output, path)) == rows(path.read_bytes())


@pytest.mark.interop
def test_marcxml_is_well_formed_and_yaz_reads_it(tmp_path):
    path = export(tmp_path, write_marcxml)
    assert run("xmllint", "--noout", path) == b""
    assert rows(run("yaz-marcdump", "-i", "marcxml", "-o", "json", path)) == rows(path.read_bytes())


@pytest.mark.interop
def test_marc8_from_yaz_is_read(tmp_path):
    path = tmp_path / "zeng.mrc"
    path.write_bytes(written([person(ZENG)]))
    recoding = ("-f", "utf8", "-t", "marc8lossless", "-l", "9=32")
    assert rows(run("yaz-marcdump", "-o", "marc", *recoding, path)) == rows(path.read_bytes())


@pytest.mark.realdata
@pytest.mark.parametrize("staff_fields", [False, True])
def test_the_default_profile_passes_the_schemas(tmp_path, shared_data, staff_fields):
    validate = ("marcvalidate", "--schema", shared_data / "schemas/authority.avram.json")
    assert run(*validate, export(tmp_path, write_iso2709, staff_fields=staff_fields)) == b""
    xml = export(tmp_path, write_marcxml, staff_fields=staff_fields)
    assert run(*validate, "--type", "XML", xml) == b""
    run("xmllint", "--quiet", "--noout", "--schema", shared_data / "schemas/MARC21slim.xsd", xml)
    assert run(*validate, export(tmp_path, write_iso2709, profile="specification")) != b""


@pytest.mark.realdata
@pytest.mark.parametrize("name", ["lc100.marc8.mrc", "lc100.xml", "lc100.yaz.json"])
def test_every_form_of_the_library_of_congress_sample_gives_the_same_people(shared_data, name):
    data = (shared_data / "marc" / name).read_bytes()
    assert not any(isinstance(each, BadRow) for each in read(data))
    assert rows(data) == rows((shared_data / "marc/lc100.mrc").read_bytes())
    names = [checked(each)["name"] for each in rows(data)]
    assert len(names) == 49
    assert "趙烈文" in names
