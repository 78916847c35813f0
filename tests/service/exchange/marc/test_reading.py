import io
import json

import pytest
from pymarc import record_to_xml

from renming.service.errors import UnreadableFileError
from renming.service.exchange.marc import is_marc, read_marc
from renming.service.exchange.marc.lives import life_dates
from renming.service.exchange.reading import read_people
from renming.service.exchange.rows import BadRow, Notice, ReadOptions, Row, Skipped
from tests.service.exchange.marc.samples import checked, library_record, read, rows, unlabelled

ZHAO = library_record(
    "010   $an  81129379 ",
    "024 7 $aQ1$2wikidata",
    "035   $a(OCoLC)oca1",
    "046   $f18320203",
    "100 1 $aZhao, Liewen,$d1832-1893",
    "370   $cChina$fYanghu",
    "375   $amale",
    "400 1 $a趙恭毅,$d1832-1893",
    "400 1 $a趙烈文,$d1832-1893",
    "400 1 $aLu\u0308, Wen",
    "500 1 $wr$iColleague:$aZeng, Guofan,$d1811-1872",
    "670   $aNian pu, 1980:$bt.p. (b. 1832)",
)
ISO, XML, JSON = ZHAO.as_marc(), record_to_xml(ZHAO), ZHAO.as_json().encode()
FORMS = {
    "iso": ISO * 2,
    "iso with a BOM and line ends": b"\xef\xbb\xbf" + (ISO + b"\r\n") * 2,
    "iso with a wrong length": b"00007" + ISO[5:] + ISO,
    "iso without a terminator": ISO[:-1] + ISO,
    "xml": b"<collection>%s<!-- <record> -->%s</collection>" % (XML, XML),
    "xml in UTF-16": (b"<collection>%s</collection>" % (XML * 2)).decode().encode("utf-16"),
    "xml in OAI-PMH": b"<OAI>%s</OAI>" % (b"<record><metadata>%s</metadata></record>" % XML * 2),
    "xml with a prefix": b'<m:c xmlns:m="m">%s</m:c>'
    % (XML * 2).replace(b"<", b"<m:").replace(b"<m:/", b"</m:"),
    "json array": json.dumps([ZHAO.as_dict()] * 2, indent=1).encode(),
    "json concatenated": JSON * 2,
    "json lines": (JSON + b"\n") * 2,
}


def test_a_library_record_gives_a_person_under_their_han_name():
    _, row, notice = read(ISO)
    assert row.data == {
        "name": "趙烈文",
        "alternate_names": [{"name": "Zhao, Liewen"}, {"name": "趙恭毅"}, {"name": "Lü, Wen"}],
        "birth": {"western": "1832-02-03"},
        "death": {"western": "1893"},
        "country": "中國",
        "gender": "男",
        "native_place": {"original": "Yanghu"},
        "relations": [{"name": "Zeng, Guofan"}],
        "identifiers": [
            {"scheme": "lccn", "value": "n81129379"},
            {"scheme": "wikidata", "value": "Q1"},
            {"scheme": "ocolc", "value": "oca1"},
        ],
        "biographies": [{"content": "t.p. (b. 1832)", "reference": {"title": "Nian pu, 1980"}}],
    }
    assert checked(row.data)["surname"] == "趙"
    assert isinstance(notice, Notice)
    assert "500 $i (1)" in notice.text


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_people(form):
    assert is_marc(FORMS[form])
    assert rows(FORMS[form]) == rows(ISO) * 2


class Trickle(io.RawIOBase):
    def __init__(self, data):
        self.data, self.at = data, 0

    def read(self, size):
        self.at += 97
        return self.data[self.at - 97 : self.at]


@pytest.mark.parametrize("record", [ISO, XML, JSON], ids=["iso", "xml", "json"])
def test_a_pipe_is_read_as_it_flows(record):
    pipe = Trickle(record * 300)
    entries = read_marc(pipe, ReadOptions())
    next(entries), next(entries)
    assert pipe.at < len(pipe.data) * 0.7
    assert [each.line for each in entries if isinstance(each, Row)] == list(range(2, 301))


@pytest.mark.parametrize(
    "head", [b"", b"name,leader\n1,2", b"<name>,born\n", b'{"name": "a \\"leader\\": \\"b"}\n']
)
def test_other_files_are_not_marc(head):
    assert not is_marc(head)


@pytest.mark.parametrize(
    ("good", "broken"),
    [
        (ISO, ISO[:-60]),
        (ISO, ISO.replace(b"male", b"m\xffle")),
        (ISO, b"rubbish\x1d"),
        (XML, XML[:-60]),
        (XML, XML.replace(b"male", b"a & \x0b")),
        (XML, XML.replace(b"male", b"\xff")),
        (JSON, JSON[:-60]),
        (JSON, JSON.replace(b'"male"', b"7")),
        (JSON, JSON.replace(b"male", b"\xff")),
        (JSON, JSON.replace(b'"100"', b'"700"')),
    ],
    ids=lambda data: str(len(data)),
)
def test_a_broken_record_costs_only_itself(good, broken):
    entries = read(good + broken + good)[1:-1]
    assert [(type(each), each.line) for each in entries] == [(Row, 1), (BadRow, 2), (Row, 3)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]>' + XML, "DOCTYPE"),
        (b"<people><record><name>a</name></record></people>", "no MARCXML record"),
        (b'<?xml version="1.0" encoding="zip"?>' + XML, "no encoding"),
    ],
    ids=["doctype", "not marc", "encoding"],
)
def test_xml_that_cannot_be_read_is_explained(data, cause):
    assert is_marc(data)
    with pytest.raises(UnreadableFileError, match=cause):
        read(data)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "big5") for name in ("曾國藩", "許功蓋", "李白", "歐陽修")),
        *((name, "gbk") for name in ("曾国藩", "曾國藩", "李白", "朱镕基")),
        *((name, "big5hkscs") for name in ("王建煊", "游錫堃", "黃綉媚")),
        ("曾國藩", "utf-8"),
    ],
)
def test_an_unlabelled_encoding_is_told_from_the_bytes(name, encoding):
    assert rows(unlabelled((b"100", b"1 \x1fa" + name.encode(encoding)))) == [{"name": name}]


@pytest.mark.parametrize(
    ("name", "saved_as", "called"),
    [("王建煊", "big5hkscs", "big5"), ("張恒", "cp950", "Big5"), ("劉𠮷", "gb18030", "gb2312")],
)
def test_marc_reads_every_character_that_a_table_does(name, saved_as, called):
    table = f"姓名\n{name}\n".encode(saved_as)
    binary = unlabelled((b"100", b"1 \x1fa" + name.encode(saved_as)))
    xml = record_to_xml(library_record("100 1 $aNAME")).replace(b"NAME", name.encode(saved_as))
    declared = f'<?xml version="1.0" encoding="{called}"?>'.encode() + xml
    for data, encoding in ((table, called), (binary, called), (xml, called), (declared, "")):
        found = read_people(io.BufferedReader(io.BytesIO(data)), ReadOptions(encoding=encoding))
        assert [each.data["name"] for each in found if isinstance(each, Row)] == [name]


@pytest.mark.parametrize(("copies", "named", "notices"), [(1, "", 1), (1, "big5", 0), (30, "", 0)])
def test_a_guess_from_too_few_characters_is_said_to_be_one(copies, named, notices):
    data = unlabelled((b"100", b"1 \x1fa" + "李白".encode("big5"))) * copies
    assert sum(isinstance(each, Notice) for each in read(data, encoding=named)) == notices


def test_a_named_encoding_overrides_the_leader():
    data = unlabelled((b"100", b"1 \x1fa" + "曾國藩".encode("big5")))
    data = data[:9] + b"a" + data[10:]
    assert "another encoding" in read(data)[1].cause
    assert rows(data, encoding="Big5") == [{"name": "曾國藩"}]


def test_marc8_is_read_with_its_diacritics_and_han_characters():
    assert rows(unlabelled((b"100", b"0 \x1faL\xe8u Ch\xb0ing")))[0]["name"] == "Lü Chʻing"
    assert rows(unlabelled((b"100", b"0 \x1fa\x1b$1!0! !04\x1b(B")))[0]["name"] == "一 中"
    assert isinstance(read(unlabelled((b"100", b"0 \x1fa\x1b$1!0")))[1], BadRow)


def test_a_linked_han_form_becomes_the_heading():
    record = library_record("100 1 $6880-01$aAu-yeung, Fung", "880 1 $6100-01$a歐陽,峰")
    assert rows(record.as_marc()) == [
        {
            "name": "歐陽峰",
            "surname": "歐陽",
            "forename": "峰",
            "alternate_names": [{"name": "Au-yeung, Fung"}],
        }
    ]


@pytest.mark.parametrize(
    ("line", "leader", "kind"),
    [
        ("110 2 $a國史館", "nz", "corporate body"),
        ("151   $a湘鄉", "nz", "place"),
        ("150   $a科舉", "nz", "subject"),
        ("100 3 $a曾氏", "nz", "family"),
        ("100 1 $a曾國藩$t家書", "nz", "work"),
        ("100 1 $a曾國藩", "na", "bibliographic record"),
        ("100 1 $a曾國藩", "dz", "deleted record"),
    ],
)
def test_what_is_not_a_person_is_skipped_by_kind(line, leader, kind):
    record = library_record(line, leader=f"00000{leader}  a2200000n  4500")
    assert read(record.as_marc())[1:] == [Skipped(kind)]


@pytest.mark.parametrize(
    ("dates", "years"),
    [
        ("1934-", ("1934", "")),
        ("d. 762.", ("", "0762")),
        ("551 B.C.-479 B.C.", ("-0550", "-0478")),
        ("approximately 145-86 B.C.", ("-0144~", "-0085")),
        ("1715?-1763 or 4", ("1715?", "[1763,1764]")),
        ("active 1858-1889", ("", "")),
        ("jin shi 1737", ("", "")),
        ("民10-80", ("1921", "1991")),
        ("民前10-民80", ("1902", "1991")),
        ("康熙三年-五十年", ("1664", "1711")),
        ("公元前551-479", ("-0550", "-0478")),
        ("-551--479", ("-0550", "-0478")),
        ("前5-57", ("-0004", "0057")),
        ("1811-72", ("1811", "1872")),
        ("1811.11.26-1872.3.12", ("1811-11-26", "1872-03-12")),
        ("約1811～1872", ("1811~", "1872")),
        ("before 1750-1800", ("../1750", "1800")),
        ("../1750-[1811..]", ("../1750", "[1811..]")),
        ("-9999-1872", ("", "1872")),
        ("0-1872", ("", "1872")),
        ("1811--1", ("1811", "")),
        ("1811年生", ("1811", "")),
        ("生年不詳-1750", ("", "1750")),
        ("1700-卒年待考", ("1700", "")),
    ],
)
def test_a_headings_dates_give_life_years(dates, years):
    found = life_dates(dates) or {}
    assert tuple(found.get(end, {}).get("western", "") for end in ("birth", "death")) == years


def test_years_of_activity_are_kept_as_a_note():
    (data,) = rows(library_record("100 1 $a王,一$dactive 1858-1889").as_marc())
    assert data["notes"] == [{"label": "年代", "text": "active 1858-1889", "public": True}]


def test_two_digits_in_046_are_a_century():
    (data,) = rows(library_record("046   $f17$g1750", "100 1 $a王,一").as_marc())
    assert (data["birth"], data["death"]) == ({"western": "17XX"}, {"western": "1750"})


def test_another_systems_use_of_the_mapping_tables_is_recognised():
    record = library_record(
        "100 1 $a張$d1672-1755$z安徽桐城(桐城市)$c進士, 康熙三十九年$c大學士, 雍正四年$t澄懷園語",
        "100 0 $a廷玉",
        "100 3 $a清",
        "400 0 $a衡臣$e字",
    )
    (data,) = map(checked, rows(record.as_marc()))
    assert (data["name"], data["dynasty"], data["death"]) == ("張廷玉", "清", {"western": "1755"})
    assert data["education"] == [{"degree": "進士", "period": "康熙三十九年"}]
    assert data["positions"] == [{"title": "大學士", "tenure": "雍正四年"}]
    assert data["native_place"] == {"original": "安徽桐城", "modern": "桐城市"}


@pytest.mark.parametrize(
    ("romanised", "han"),
    [
        ("Shan, Shili", "單士釐"),
        ("Yuchi, Gong", "尉遲恭"),
        ("Ou, Daren", "區大任"),
        ("Lü, Kun", "呂坤"),
    ],
)
def test_a_surnames_own_reading_finds_the_han_heading(romanised, han):
    record = library_record(f"100 1 $a{romanised}", f"400 1 $a{han}")
    assert rows(record.as_marc())[0]["name"] == han
