import gzip
import io
import zipfile
from datetime import date

import pytest

from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import BadRow, Layout, Notice
from tests.service.exchange.tables.reading import only, people, reads, workbook

HEADERS = "CBDB ID,姓名,朝代,生年,卒年,字,號\n"
ROWS = "3767,蘇軾,宋,1036,1101,子瞻、和仲,東坡居士\n34344,曾國藩,清,1811,1872,伯涵,\n"
CLEAN = HEADERS + ROWS
ENGLISH = "cbdb,Name,Dynasty,birth_year,Died,zi,hao\n" + ROWS


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "x")
    return file.getvalue()


def test_a_table_is_read_by_its_headers():
    assert people(CLEAN)[1] == {
        "name": "曾國藩",
        "surname": "曾",
        "forename": "國藩",
        "dynasty": "清",
        "birth": {"western": "1811"},
        "death": {"western": "1872"},
        "alternate_names": [{"type": "字", "name": "伯涵"}],
        "identifiers": [{"scheme": "cbdb", "value": "34344"}],
    }


@pytest.mark.parametrize("text", [CLEAN, ENGLISH], ids=["chinese", "english"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp950", "gb18030"]
)
def test_the_encoding_is_told_from_the_content(text, encoding):
    assert people(text.encode(encoding)) == people(CLEAN)


HABITS = {
    "gzip": gzip.compress(CLEAN.encode()),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "title": "人名,,,\n2024 年整理\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\r\n,,,\r\n"),
    "repeated headers": CLEAN + HEADERS,
    "simplified": CLEAN.replace("號\n", "号\n"),
    "bilingual": CLEAN.replace("姓名", "Chinese_Name 汉字人物姓名"),
    "merged headers": "CBDB ID,姓名,朝代,生卒,,字,號\n,,,生年,卒年,,\n" + ROWS,
    "decimals": CLEAN.replace("1811", "1811.0").replace("34344", "34344.0"),
    "thousands": CLEAN.replace("1811", '"1,811"'),
    "year as a serial day": CLEAN.replace("1811", "1904/12/15"),
    "year as new year's day": CLEAN.replace("1811", "1811-01-01 00:00:00"),
    "commas between names": CLEAN.replace("、", "，"),
    "character references": CLEAN.replace("藩", "&#x85E9;"),
    **{nil: CLEAN.replace("伯涵,", f"伯涵,{nil}") for nil in ("Nil", "NA", "[n/a]", "暂无/Nil")},
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_gives_the_same_people_as_the_clean_file(habit):
    assert people(HABITS[habit]) == people(CLEAN)
    assert not only(BadRow, HABITS[habit])


def test_the_sheet_with_people_is_chosen_and_the_others_are_named():
    rows = [line.split(",") for line in CLEAN.splitlines()]
    rows[1][0], rows[2][3] = 3767.0, date(1904, 12, 15)
    book = workbook(Notes=[["Read me"]], People=rows, More=[["姓名"], ["王一"]])
    assert people(book) == people(gzip.compress(book)) == people(CLEAN)
    assert "Notes, More" in only(Notice, book)[0].text
    assert [each["name"] for each in people(book, sheet="More")] == ["王一"]
    with pytest.raises(UnreadableFileError, match="Notes, People, More"):
        people(book, sheet="Less")


def test_an_encoding_that_cannot_be_told_is_asked_for():
    content = "name\n王一\n".encode("cp950")
    with pytest.raises(UnreadableFileError, match="--encoding"):
        people(content)
    assert people(content, encoding="big5")[0]["name"] == "王一"
    with pytest.raises(UnreadableFileError, match="no encoding"):
        people(content, encoding="zip")


def test_hong_kong_characters_are_read_in_big5():
    assert people("姓名\n王邨\n".encode("big5hkscs"))[0]["name"] == "王邨"


@pytest.mark.parametrize("encoding", ["utf-8", "cp950", "gb18030"])
def test_bad_bytes_cost_only_their_row(encoding):
    content = HEADERS.encode(encoding) + b"1,\xff\xb0,\n" + ROWS.encode(encoding)
    assert people(content) == people(CLEAN)
    assert [row.line for row in only(BadRow, content)] == [2]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"%PDF-1.7", "PDF"),
        (zipped("content.xml"), "damaged"),
        (zipped("people.csv"), "not a workbook"),
        (zipped("xl/workbook.xml"), "damaged"),
        (bytes(range(256)) * 4, "not text"),
        (gzip.compress(CLEAN.encode())[:-12], "cut short"),
        ("姓名" + ",x" * 1000, "1000 columns"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_is_named(content, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        people(content)


def test_a_file_that_unpacks_too_large_is_refused_before_any_row():
    for content in (
        gzip.compress((CLEAN * 9000).encode()),
        workbook(A=[["姓名"], ["王" * 30_000]] * 9),
    ):
        with pytest.raises(UnreadableFileError, match="larger than"):
            next(reads(content, largest_unpacked=500_000))


def test_with_no_name_column_the_layout_comes_before_the_error():
    content = "A list\nwho,when,姓\none,1811,x\n".replace("姓", "height")
    reading = reads(content)
    assert next(reading) == Layout(
        "csv", encoding="utf-8", columns=(("who", "note"), ("when", "note"), ("height", "note"))
    )
    with pytest.raises(UnreadableFileError, match="姓名"):
        list(reading)
    mapping = {"who": "name", "when": "生年"}
    assert people(content, mapping=mapping)[0]["birth"] == {"western": "1811"}
    assert "height" in only(Notice, content, mapping=mapping)[-1].text


@pytest.mark.parametrize("mapping", [{"nowhere": "name"}, {"姓名": "nowhere"}])
def test_a_mapping_with_an_unknown_header_or_field_is_an_error(mapping):
    with pytest.raises(UnreadableFileError, match="nowhere"):
        people(CLEAN, mapping=mapping)


def with_part(name, change):
    original = zipfile.ZipFile(io.BytesIO(workbook(名單=[["姓名"], ["王一"]])))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as changed:
        for each in original.namelist():
            changed.writestr(
                each, change(original.read(each)) if name in each else original.read(each)
            )
    return file.getvalue()


@pytest.mark.parametrize(
    ("part", "before", "padding", "times"),
    [
        ("sheet1", b"</row></sheetData>", b"<c/>", 10_000_000),
        ("sheet1", b"</sheetData>", b"<row>" + b"<c/>" * 100 + b"</row>", 100_000),
        ("sheet1", b"</sheetData>", b'<row><c r="ALL1"/></row>', 10_000),
        ("styles", b"</cellXfs>", b"<xf/>", 10_000_000),
    ],
    ids=["one row", "many rows", "far columns", "styles"],
)
def test_a_small_workbook_of_millions_of_nothings_is_refused_by_name(part, before, padding, times):
    content = with_part(part, lambda xml: xml.replace(before, padding * times + before))
    assert len(content) < 250_000
    with pytest.raises(UnreadableFileError, match="too many empty cells"):
        people(content)


def test_formatting_left_on_unused_rows_is_no_fault():
    cells = "".join(f'<c r="{column}%(n)d" s="0"/>' for column in "ABCDEFGHIJ")
    rows = "".join(f'<row r="%(n)d">{cells}</row>' % {"n": n} for n in range(3, 20_000)).encode()
    content = with_part("sheet1", lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    assert len(people(content)) == 1
