import pytest

from renming.service.codes.tables import CodeTables
from renming.service.errors import InvalidError
from renming.service.records import rules
from renming.service.records.person import record_number


def settled(data, required=()):
    record = rules.load(data)
    rules.settle(record, CodeTables.defaults(), required)
    return record


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"name": "歐陽修"}, ("歐陽修", "歐陽", "修")),
        ({"name": " 曾 國藩\u3000"}, ("曾 國藩", "曾", "國藩")),
        ({"surname": "曾", "forename": "國藩"}, ("曾國藩", "曾", "國藩")),
        ({"surname": "和珅", "forename": None}, ("和珅", "和珅", "")),
        ({"name": "歐陽修", "surname": "歐"}, ("歐陽修", "歐", "陽修")),
        ({"surname": "Shen", "forename": "Congwen"}, ("Shen, Congwen", "Shen", "Congwen")),
        ({"name": "徐乾學"}, ("徐乾學", "徐", "乾學")),
    ],
)
def test_the_name_is_completed_and_never_converted(given, expected):
    record = rules.load(given)
    assert (record["name"], record["surname"], record["forename"]) == expected


@pytest.mark.parametrize(
    ("data", "path"),
    [
        ({}, "surname"),
        ({"name": "…"}, "surname"),
        ({"name": "曾國藩", "surname": "曾", "forename": "國荃"}, "name"),
        ({"name": "曾\x00"}, "name"),
        ({"name": "曾\ud800"}, "name"),
        ({"name": "曾" * 202}, "name"),
        ({"name": "曾", "colour": "red"}, "colour"),
        ({"name": "曾", "birth": {"western": "1811-02-30"}}, "birth.western"),
        ({"name": "曾", "birth": "1811"}, "birth"),
        (
            {"name": "曾", "alternate_names": [{"name": "甲"}, {"name": " "}]},
            "alternate_names.1.name",
        ),
        (
            {"name": "曾", "alternate_names": [{"name": "甲", "type": "花名"}]},
            "alternate_names.0.type",
        ),
        ({"name": "曾", "relations": [{"name": "甲", "person_id": 0}]}, "relations.0.person_id"),
        ({"name": "曾", "specialties": ["詩"] * 501}, "specialties"),
        ({"name": "曾", "sources": ["z"]}, "sources.0"),
        (["曾"], ""),
    ],
)
def test_a_fault_is_reported_at_its_field(data, path):
    with pytest.raises(InvalidError) as refused:
        settled(data)
    assert list(refused.value.fields) == [path]


def test_the_required_fields_are_a_setting():
    required = ("native_place", "dynasty", "birth", "education")
    with pytest.raises(InvalidError) as refused:
        settled({"name": "曾國藩", "birth": {"western": "1811"}}, required)
    assert list(refused.value.fields) == ["native_place.original", "dynasty", "education"]


def test_codes_are_written_as_their_table_does():
    record = settled({"name": "胡適", "dynasty": "民国", "sources": ["民國人物大辭典", "1", "d"]})
    assert (record["dynasty"], record["sources"]) == ("民國", ["1", "d"])
    assert record_number("0230", 56, record) == "0230-56-1d"
    assert record_number("0230", 56, {}) == "0230-56"


def test_the_citation_is_built_and_cannot_be_dictated():
    reference = {"title": "民國人物大辭典", "pages": 12, "citation": "anything"}
    record = settled(
        {"name": "胡適", "alternate_names": [{"name": "適之", "reference": reference}]}
    )
    citation = record["alternate_names"][0]["reference"]["citation"]
    assert citation == "徐友春，《民國人物大辭典》(河北：河北出版社，1991)，頁12。"
