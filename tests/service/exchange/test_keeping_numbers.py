"""Moving an authority file in, with its numbers, creators and dates."""

import io
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import ForbiddenError, InvalidError, UnreadableFileError
from renming.service.exchange.exporting import ExportOptions
from renming.service.exchange.imports.options import ImportOptions
from renming.service.exchange.rows import ReadOptions
from renming.service.exchange.tables.moments import read_moment
from tests.staff import enrol
from tests.support import CATALOGER, add, import_bytes, record, run

KEEPING = ReadOptions(keep_numbers=True)
TABLE = """序號,記錄編號,姓,名,建檔者,建檔日期,更新者,更新日期及時間
1,0230-56-0,蔣,中正,劉大明,2001/10/05,Cataloger；王小華,2001-10-06 09:00；2001-11-01 07:30
2,0230-7-1d,孫,文,Cataloger,民國90年9月3日,,
3,,宋,美齡,,,,
"""


def move_in(catalogue, text, **options):
    content = text.encode() if isinstance(text, str) else text
    return import_bytes(catalogue, content, reading=KEEPING, **options)


def local(catalogue, stamp):
    return (
        stamp.by,
        f"{datetime.fromisoformat(stamp.at).astimezone(catalogue.settings.time_zone):%F %R}",
    )


def test_a_table_keeps_its_numbers_creators_and_dates(catalogue):
    enrol(catalogue, "cataloger")
    tally, remarks = move_in(catalogue, TABLE)
    assert (tally.added, tally.refused) == (3, 0), remarks
    chiang, sun, soong = map(catalogue.records.get, (56, 7, 57))
    assert (chiang.record_number, sun.record_number) == ("0230-56-0", "0230-7-1d")
    assert local(catalogue, chiang.created) == ("劉大明", "2001-10-05 00:00")
    assert [local(catalogue, each) for each in chiang.updates] == [
        ("cataloger", "2001-10-06 09:00"),
        ("王小華", "2001-11-01 07:30"),
    ]
    assert local(catalogue, sun.created) == ("cataloger", "2001-09-03 00:00")
    assert (soong.record["name"], soong.created.by) == ("宋美齡", OPERATOR.login)
    assert catalogue.editing.create(CATALOGER, record("胡適")).id == 58

    october = {"first": "2001-10-01", "last": "2001-10-31"}
    workload = catalogue.reports.workload(OPERATOR, october)
    assert (workload.catalogers["劉大明"].created, workload.catalogers["cataloger"].updated) == (
        1,
        1,
    )
    assert catalogue.editing.update(CATALOGER, 56, record("蔣介石"), 1).revision == 2


@pytest.mark.parametrize("header", ["身份編號", "流水號", "Id", "編號", "person_id", "記錄編號 Id"])
def test_a_bare_serial_makes_the_record_number(catalogue, header):
    move_in(catalogue, f"{header},姓名\n900,曾國藩\n12.0,左宗棠\n")
    assert [(each.id, each.record_number) for each in catalogue.exports.everyone()] == [
        (12, "0230-12"),
        (900, "0230-900"),
    ]


def test_a_number_of_another_form_is_kept_and_found_beside_a_new_serial(catalogue):
    move_in(catalogue, "控制號,姓名\nA000123,曾國藩\n")
    assert catalogue.records.get(1).record_number == "A000123"
    assert "曾國藩" in run(catalogue, "search", "A000123").output
    assert len(catalogue.reports.proofs(OPERATOR, {"from": "A000123"}).people) == 1
    assert move_in(catalogue, "控制號,姓名\nA000123,左宗棠\n")[0].refused == 1


def test_a_clash_is_refused_and_nobody_is_overwritten(catalogue):
    add(catalogue, "王維", "李白")
    catalogue.editing.delete(CATALOGER, 2, 1)
    table = "編號,姓名\n1,曾國藩\n2,左宗棠\n5,李鴻章\n5,張之洞\n0,胡林翼\n"
    for dry_run in (True, False):
        tally, remarks = move_in(catalogue, table, dry_run=dry_run)
        assert (tally.added, tally.refused) == (1, 4)
        assert {each.line: each.text for each in remarks if each.kind == "refused"} == {
            2: "The number 1 is taken by “王維”.",
            3: "The number 2 was given to “李白”, and none is used twice.",
            5: "Row 4 has the number 5 too.",
            6: "A serial lies between 1 and 999,999,999,999.",
        }
    assert [each.record["name"] for each in catalogue.exports.everyone()] == ["王維", "李鴻章"]


def test_rows_of_one_person_are_joined_and_likely_duplicates_all_come_in(catalogue):
    table = "編號,姓名,生年,經歷\n8,曾國藩,1811,兩江總督\n8,曾國藩,1811,直隸總督\n9,曾國藩,1811,\n"
    assert move_in(catalogue, table)[0].added == 2
    assert len(catalogue.records.get(8).record["positions"]) == 2


def test_an_import_that_was_undone_can_be_made_again(catalogue):
    move_in(catalogue, TABLE)
    catalogue.imports.undo(OPERATOR, 1)
    assert move_in(catalogue, TABLE.replace("劉大明", "劉小明"))[0].added == 3
    assert catalogue.records.get(56).created.by == "劉小明"


@pytest.mark.parametrize(
    ("format", "profile"),
    [(each, "marc21") for each in ("csv", "xlsx", "jsonl", "marc")]
    + [("marcxml", "specification")],
)
def test_an_export_for_staff_moves_to_another_catalogue(catalogue, new_catalogue, format, profile):
    move_in(catalogue, TABLE.replace(",Cataloger；王小華,2001-10-06 09:00；", ",王小華,"))
    son = record("蔣經國", sources=["d"], relations=[{"name": "蔣中正", "person_id": 56}])
    catalogue.editing.create(CATALOGER, son)
    file = io.BytesIO()
    options = ExportOptions(format, staff_fields=True, marc_profile=profile)
    catalogue.exports.write(catalogue.exports.everyone(), file, options)

    def kept(each):
        stamps = (each.created, *each.updates)
        relations = each.record.get("relations")
        return each.id, each.record_number, relations, [local(catalogue, s) for s in stamps]

    with new_catalogue() as other:
        assert move_in(other, file.getvalue())[0].refused == 0
        assert list(map(kept, other.exports.everyone())) == list(
            map(kept, catalogue.exports.everyone())
        )


def test_without_the_option_an_export_gains_no_notes_from_those_columns(catalogue):
    add(catalogue, "曾國藩")
    file = io.BytesIO()
    catalogue.exports.write(catalogue.exports.everyone(), file, ExportOptions("csv", True))
    import_bytes(catalogue, file.getvalue(), on_duplicate="add")
    assert catalogue.records.get(2).record == catalogue.records.get(1).record


def test_what_cannot_be_kept_is_refused(catalogue):
    with pytest.raises(ForbiddenError):
        catalogue.imports.start(CATALOGER, "people", ImportOptions(reading=KEEPING))
    with pytest.raises(InvalidError, match="only one"):
        move_in(catalogue, TABLE, on_duplicate="merge")
    with pytest.raises(UnreadableFileError, match="No column has the numbers"):
        move_in(catalogue, "姓名\n曾國藩\n")
    _, remarks = move_in(catalogue, "編號,姓名,建檔日期\n1,曾國藩,去年\n2,左宗棠,2999-01-01\n")
    assert ["is not a past day" in each.text for each in remarks] == [True, True]


@pytest.mark.parametrize(
    ("typed", "moment"),
    [
        ("2001-10-31", "2001-10-31 00:00+0800"),
        ("2001/10/31 下午 02:05:00", "2001-10-31 14:05+0800"),
        ("10/31/2001 12:05 AM", "2001-10-31 00:05+0800"),
        ("90/10/31", "2001-10-31 00:00+0800"),
        ("1001031", "2011-10-31 00:00+0800"),
        ("901031140500", "2001-10-31 14:05+0800"),
        ("0901031", "2001-10-31 00:00+0800"),
        ("900230", None),
        ("20011031140500.0", "2001-10-31 14:05+0800"),
        ("37195.5", "2001-10-31 12:00+0800"),
        ("2001-10-31T06:05:00Z", "2001-10-31 06:05+0000"),
        ("2001", None),
        ("2001-02-30", None),
    ],
)
def test_moments(typed, moment):
    found = read_moment(typed, ZoneInfo("Asia/Taipei"))
    assert (found and f"{found:%F %R%z}") == moment
