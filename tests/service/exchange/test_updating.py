"""Export, edit in a spreadsheet, and carry the edits back."""

import csv
import io
import json

import pytest
from openpyxl import load_workbook

from renming.service.access import OPERATOR
from renming.service.demo import load_demo
from renming.service.errors import UnreadableFileError
from renming.service.exchange.exporting import ExportOptions
from renming.service.exchange.rows import ReadOptions
from tests.support import CATALOGER, add, import_bytes, record, run

ZENG = record(
    "曾國藩",
    dynasty="清",
    birth={"chinese": "嘉慶十六年", "western": "1811"},
    positions=[{"title": "兩江總督", "reference": {"title": "清史稿"}}, {"title": "直隸總督"}],
    notes=[{"text": "待查"}, {"text": "湘軍", "public": True}],
    uri="urn:1",
)
BIRTH, POSTS, NAME, ID = "生年 birth", "經歷 positions", "姓名 name", "renming id"


@pytest.fixture
def three(catalogue):
    add(catalogue, ZENG, record("左宗棠", dynasty="清"), record("李鴻章", dynasty="清"))
    return catalogue


def exported(catalogue, format="csv", **options):
    file = io.BytesIO()
    catalogue.exports.write(catalogue.exports.everyone(), file, ExportOptions(format, **options))
    return file.getvalue()


def rows_of(catalogue, **options):
    return list(csv.DictReader(io.StringIO(exported(catalogue, **options).decode("utf-8-sig"))))


def as_csv(rows, headers=None):
    text = io.StringIO()
    writer = csv.DictWriter(text, headers or list(rows[0]), extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def update(catalogue, content, **options):
    return import_bytes(catalogue, content, reading=ReadOptions(update=True), **options)


def edit(catalogue, id, **changes):
    person = catalogue.records.get(id)
    catalogue.editing.update(CATALOGER, id, person.record | changes, person.revision, confirm=True)


def records(catalogue):
    return [person.record for person in catalogue.exports.everyone()]


@pytest.mark.parametrize("staff_fields", [False, True])
@pytest.mark.parametrize("format", ["csv", "xlsx", "jsonl"])
def test_an_export_that_nobody_edited_changes_nothing(catalogue, format, staff_fields):
    load_demo(catalogue)
    tally, remarks = update(catalogue, exported(catalogue, format, staff_fields=staff_fields))
    assert (tally.unchanged, tally.updated, tally.added) == (catalogue.records.count(), 0, 0)
    assert remarks == []


@pytest.mark.parametrize("staff_fields", [False, True])
def test_only_what_was_edited_changes_and_it_can_be_undone(three, staff_fields):
    before, rows = records(three), rows_of(three, staff_fields=staff_fields)
    rows[0] |= {BIRTH: "1812", POSTS: "兩江總督；大學士", "標題附註 labelled notes": ""}
    rows[1] |= {NAME: "左宗植", "朝代 dynasty": "Ming"}
    tally, remarks = update(three, as_csv(rows))

    assert (tally.updated, tally.unchanged, tally.added) == (2, 1, 0)
    assert "birth: 嘉慶十六年 1811 → " in remarks[0].text
    zeng, zuo, _ = records(three)
    assert zeng["birth"] == {"chinese": "嘉慶十七年", "western": "1812"}
    assert zeng["positions"] == [before[0]["positions"][0], {"title": "大學士"}]
    assert zeng["uri"] == "urn:1"
    assert [note["text"] for note in zeng.get("notes", ())] == ([] if staff_fields else ["待查"])
    assert (zuo["forename"], zuo["dynasty"]) == ("宗植", "明")
    assert three.history.revisions(OPERATOR, 1)[0].action == "updated"

    again, _ = update(three, as_csv(rows))
    assert (again.updated, again.outdated, again.unchanged) == (0, 0, 3)
    undone = three.imports.undo(OPERATOR, 2)
    assert (undone.reverted, undone.kept, records(three)) == (2, [], before)


def test_a_workbook_saved_with_numbers_and_dates_is_read(three):
    book = load_workbook(io.BytesIO(exported(three, "xlsx")))
    headers = [cell.value for cell in book.active[1]]
    for row in book.active.iter_rows(min_row=2):
        row[0].value = int(row[0].value)
    book.active.cell(3, headers.index(BIRTH) + 1, "1812.11.10")
    book.active.cell(4, headers.index(BIRTH) + 1, "道光三年")
    book.save(file := io.BytesIO())
    assert update(three, file.getvalue())[0].updated == 2
    assert [each["birth"]["western"] for each in records(three)] == ["1811", "1812-11-10", "1823"]


def test_a_record_changed_since_the_export_is_left_and_listed(three):
    rows = rows_of(three)
    edit(three, 1, specialties=["古文"])
    edit(three, 3, specialties=["外交"])
    three.editing.delete(CATALOGER, 2, 1)
    before = records(three)
    rows[0][BIRTH] = rows[1][BIRTH] = "1812"
    tally, remarks = update(three, as_csv(rows))
    assert (tally.outdated, tally.updated, records(three)) == (2, 0, before)
    assert [(each.kind, each.line) for each in remarks] == [
        ("outdated", 2),
        ("outdated", 3),
        ("note", 4),
    ]


def test_a_renamed_code_or_a_merged_relative_is_no_change(three):
    add(three, record("曾紀澤", dynasty="清", relations=[{"name": "左宗棠", "person_id": 2}]))
    rows = rows_of(three)
    three.merging.merge(CATALOGER, 2, 3)
    three.code_editing.change(OPERATOR, "dynasty", "清", {"value": "大清"})
    rows[3][BIRTH] = "1839"
    assert update(three, as_csv(rows))[0].updated == 1
    assert three.records.get(4).record["dynasty"] == "大清"


def test_a_dry_run_says_what_differs_and_saves_nothing(three, tmp_path):
    before, rows = records(three), rows_of(three)
    rows[2]["專長 specialties"] = "外交"
    (path := tmp_path / "edited.csv").write_bytes(as_csv(rows))
    said = run(three, "import", "--update", "--dry-run", path).output
    assert "“李鴻章”, person 3: specialties: — → 外交" in said
    assert "would update 1 person; 2 unchanged." in said
    assert records(three) == before
    assert "renming imports undo 3" in run(three, "import", "--update", path).output


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({ID: "99"}, "There is no person 99."),
        ({ID: "3"}, "is no export of person 3, who is “李鴻章” here"),
        ({ID: "1"}, "Row 2 is person 1 too."),
        ({ID: "two"}, "“two” is not a serial."),
        ({"朝代 dynasty": "清潮"}, "“清潮” is not in the dynasty table."),
        ({BIRTH: "1885", "卒年 death": "1812"}, "The death is before the birth."),
        ({BIRTH: "soon"}, "birth.western: “soon” is not a date."),
    ],
)
def test_a_bad_row_is_refused_and_the_others_go_on(three, cells, cause):
    rows = rows_of(three)[:2]
    rows[0][BIRTH] = "1810"
    rows[1] |= {BIRTH: "1812"} | cells
    tally, remarks = update(three, as_csv(rows))
    assert (tally.updated, tally.refused) == (1, 1)
    assert cause in next(each.text for each in remarks if each.kind == "refused")
    assert three.records.get(2).revision == three.records.get(3).revision == 1


def test_a_row_with_no_serial_is_added_in_the_same_import(three):
    rows = [*rows_of(three), {NAME: "胡林翼", BIRTH: "1812"}]
    assert update(three, as_csv(rows))[0].added == 1
    assert three.imports.undo(OPERATOR, 2).removed == 1


def test_without_the_copy_a_row_may_not_put_back_what_was_changed(three):
    rows = rows_of(three)
    edit(three, 1, birth={"western": "1810"})
    rows[1][BIRTH], rows[2][NAME] = "1812", "張之洞"
    tally, remarks = update(three, as_csv(rows, [ID, NAME, BIRTH]))
    assert [each.kind for each in remarks] == ["outdated", "changed", "refused"]
    assert (tally.updated, three.records.get(1).record["birth"]["western"]) == (1, "1810")


def test_json_lines_say_their_revision(three):
    lines = [json.loads(each) for each in exported(three, "jsonl", staff_fields=True).splitlines()]
    edit(three, 2, specialties=["軍事"])
    edited = (each | {"works": [{"title": "全集"}]} for each in lines)
    tally, _ = update(three, "\n".join(map(json.dumps, edited)).encode())
    assert (tally.updated, tally.outdated) == (2, 1)


def test_undoing_keeps_later_work_and_says_where_it_could_not_go_back(three):
    rows = rows_of(three)
    rows[0][BIRTH], rows[1][BIRTH] = "1812", "1812"
    update(three, as_csv(rows))
    edit(three, 1, birth={"western": "1813"})
    edit(three, 2, specialties=["軍事"])
    assert three.imports.undo(OPERATOR, 2).kept == [1]
    zeng, zuo, _ = records(three)
    assert (zeng["birth"]["western"], zuo.get("birth"), zuo["specialties"]) == (
        "1813",
        None,
        ["軍事"],
    )


def test_a_file_that_is_no_export_is_refused(three):
    for content in ("姓名,生年\n曾國藩,1812\n".encode(), exported(three, "marc")):
        with pytest.raises(UnreadableFileError, match="renming id"):
            update(three, content)


@pytest.mark.parametrize("has_copy", [True, False])
def test_what_big5_cannot_hold_is_no_edit(catalogue, has_copy):
    works = [{"title": "学問のすゝめ"}, {"title": "𠮷"}]
    add(catalogue, record("奕譞", works=works), record("伊藤博文", works=[{"title": "Itō?"}]))
    before, rows = records(catalogue), rows_of(catalogue)
    rows[0]["作品 works"] += "；九思堂詩稿"
    headers = [each for each in rows[0] if has_copy or "renming record" not in each]
    tally, remarks = update(catalogue, as_csv(rows, headers).decode().encode("cp950", "replace"))
    assert (tally.updated, tally.unchanged, tally.refused) == (1, 1, 0), remarks
    works.append({"title": "九思堂詩稿"})
    assert records(catalogue) == [before[0] | {"works": works}, before[1]]


def test_a_month_as_excel_rewrites_it_is_no_edit(catalogue):
    add(catalogue, record("張愛玲", birth={"western": "1920-09"}))
    tally, _ = update(catalogue, as_csv([rows_of(catalogue)[0] | {BIRTH: "Sep-20"}]))
    assert (tally.unchanged, tally.refused) == (1, 0)


def test_an_export_has_the_catalogues_own_time(three):
    assert rows_of(three, staff_fields=True)[0]["建檔日期 created on"].endswith("+08:00")


def test_a_sheet_that_was_sorted_without_its_serials_is_refused(three):
    rows, before = rows_of(three), records(three)
    readable = [header for header in rows[0] if not header.startswith("renming")]
    shifted = zip(rows, [*rows[1:], rows[0]], strict=True)
    swapped = [row | {header: other[header] for header in readable} for row, other in shifted]
    tally, remarks = update(three, as_csv(swapped))
    assert (tally.refused, records(three)) == (3, before)
    assert "person 1: The row holds the cells of “左宗棠”, person 2." in remarks[0].text


def test_a_heading_may_be_corrected_to_a_namesakes(three):
    add(three, record("李鴻彰", dynasty="明"))
    rows = rows_of(three)
    rows[3][NAME] = "李鴻章"
    assert update(three, as_csv(rows))[0].updated == 1


@pytest.mark.parametrize(
    ("typed", "post", "is_cited"),
    [
        ("兩廣總督", {"title": "兩廣總督"}, True),
        ("署理兩江總督", {"title": "署理兩江總督"}, True),
        ("兩江總督（1860-1865）", {"title": "兩江總督", "tenure": "1860-1865"}, True),
        ("雲貴總督", {"title": "雲貴總督"}, False),
        ("侍郎（兵部）", {"title": "侍郎（兵部）"}, False),
    ],
)
def test_a_corrected_entry_keeps_its_citation_and_another_in_its_place_does_not(
    three, typed, post, is_cited
):
    rows = rows_of(three)
    rows[0][POSTS] = f"{typed}；直隸總督"
    update(three, as_csv(rows))
    saved = records(three)[0]["positions"][0]
    assert (bool(saved.pop("reference", None)), saved) == (is_cited, post)


def test_half_a_date_that_is_emptied_or_contradicted_is_remarked_on(three):
    add(three, record("曾國荃", birth={"western": "1824"}))
    rows = rows_of(three)
    rows[0][BIRTH], rows[3]["中曆生年 birth (Chinese)"] = "", "道光五年"
    notes = [each.text for each in update(three, as_csv(rows))[1] if each.kind == "note"]
    assert ["empty both" in notes[0], "道光五年 is 1825" in notes[1]] == [True, True]


def test_a_renamed_json_record_may_have_nulls(three):
    line = json.loads(exported(three, "jsonl", staff_fields=True).splitlines()[0])
    line |= {"name": "曾國籓", "birth": None, "positions": None}
    assert update(three, json.dumps(line).encode())[0].updated == 1
    assert records(three)[0].keys().isdisjoint({"birth", "positions"})
