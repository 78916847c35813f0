"""What a record is given on the way out, and must not bring back in: pinyin and the public 005."""

from zoneinfo import ZoneInfo

import pytest
from pymarc import MARCReader

from renming.service.exchange.rows import Notice
from renming.service.records.person import Status
from tests.service.exchange.marc.samples import LONG, WRITERS, ZENG, person, read, rows, written

MODIFIED = "2011-12-31T20:30:05.678Z"
each_profile = pytest.mark.parametrize("profile", ["marc21", "specification"])


def references(data):
    (record,) = MARCReader(written([person(data)]))
    return list(map(str, record.get_fields("400")))


def test_the_pinyin_is_a_reference_with_the_headings_dates():
    assert references(ZENG)[-1] == "=400  1\\$wi$iPinyin$aZeng, Guofan$d1811-1872"
    assert references({"name": "和珅"}) == ["=400  0\\$wi$iPinyin$aHeshen"]
    assert references({"name": "伊藤博文"}) == []


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("alternates", [[], [{"name": "Zeng, Guofan"}], [{"name": "Tseng"}]])
def test_the_pinyin_is_written_once_and_only_a_stored_name_comes_back(write, alternates):
    data = written([person({"name": "曾國藩", "alternate_names": alternates})], write)
    assert data.count(b"Zeng, Guofan") == 1
    _, row = read(data)
    assert row.data.get("alternate_names", []) == alternates


def test_a_name_of_a_type_that_is_called_pinyin_comes_back():
    stored = person({"name": "曾國藩"})
    stored.record["alternate_names"] = [{"type": "Pinyin", "name": "Ceng Guofan"}]
    assert rows(written([stored]))[0]["alternate_names"] == stored.record["alternate_names"]


def test_an_import_says_that_it_left_out_pinyin_which_someone_altered():
    _, row, notice = read(written([person({"name": "曾國藩"})]).replace(b"Zeng", b"Ceng"))
    assert "alternate_names" not in row.data
    assert isinstance(notice, Notice)
    assert "400 with altered pinyin" in str(notice)


@each_profile
@pytest.mark.parametrize("status", Status)
def test_public_dates_are_those_of_the_last_modification(profile, status):
    someone = person(ZENG, status=status, merged_into=3, modified=MODIFIED)
    (record,) = MARCReader(written([someone], profile=profile, zone=ZoneInfo("Asia/Taipei")))
    assert (record["005"].data, record["008"].data[:6]) == ("20120101043005.0", "120101")


def test_each_part_of_a_long_record_has_the_time():
    parts = list(MARCReader(written([person(LONG, modified=MODIFIED)])))
    assert len(parts) > 1
    assert {each["005"].data for each in parts} == {"20111231203005.0"}


@each_profile
def test_only_an_export_for_staff_brings_a_history(profile):
    someone = [person(ZENG, modified=MODIFIED)]
    (public,) = rows(written(someone, profile=profile), keep_numbers=True)
    (staff,) = rows(written(someone, profile=profile, staff_fields=True), keep_numbers=True)
    assert (public["record_number"], "history" in public) == ("56", False)
    assert staff["history"] == {"created": {"by": "cataloger7", "at": "20020712010203.0"}}
