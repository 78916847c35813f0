import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from renming.service.exchange.exporting import ExportOptions
from renming.service.exchange.rows import ReadOptions
from tests.support import add, import_bytes, names, search

STRICT = ReadOptions(strict=True)


def exported(catalogue, **options):
    file = io.BytesIO()
    catalogue.exports.write(catalogue.exports.everyone(), file, ExportOptions(**options))
    return file.getvalue()


def records(catalogue, **options):
    return [json.loads(line) for line in exported(catalogue, **options).splitlines()]


def test_a_bad_table_row_is_reported_by_line_and_the_others_load(catalogue):
    lines = [
        "姓名,朝代,傳略",
        '王一,清,"兩\n行"',
        ",清,",
        "王二,火星,",
        "王三,清,a,b",
        '"王四,清,',
        "王五,明,",
    ]
    tally, remarks = import_bytes(catalogue, "\n".join(lines).encode(), reading=STRICT)
    assert (tally.added, tally.refused) == (2, 4)
    assert sorted(causes := {remark.line: remark.text for remark in remarks}) == [4, 5, 6, 7]
    assert "火星" in causes[5]
    assert sorted(names(search(catalogue))) == ["王一", "王五"]


def test_a_bad_json_line_is_reported_by_line_and_the_others_load(catalogue):
    lines = [b'{"name": "\xff"}', b"", b"{", b"[1]", b"[" * 100_000, '{"name": "王一"}'.encode()]
    tally, remarks = import_bytes(catalogue, b"\n".join(lines))
    assert tally.added == 1
    assert [remark.line for remark in remarks] == [1, 3, 4, 5]


def test_an_unused_column_is_named(catalogue):
    _, remarks = import_bytes(catalogue, "姓名,身高\n王一,170\n".encode())
    assert "身高" in remarks[0].text


def test_unknown_codes_are_added_only_when_asked_and_never_by_a_dry_run(catalogue):
    content = "姓名,朝代\n金富軾,高麗\n".encode()
    assert import_bytes(catalogue, content, reading=STRICT)[0].unknown_codes == 1
    assert import_bytes(catalogue, content, add_codes=True, dry_run=True)[0].added == 1
    assert catalogue.records.count() == 0
    assert not catalogue.codes.current().get("dynasty", "高麗")

    assert import_bytes(catalogue, content, add_codes=True)[0].new_codes == [("dynasty", "高麗")]
    assert [record["id"] for record in records(catalogue)] == [1]


@pytest.mark.parametrize(
    ("cell", "died", "dynasty", "noted"),
    [
        ("清 明", "", "明-清", None),
        ("清-民國", "", "清-民", None),
        ("[明-清]", "", "明-清", None),
        ("曹魏", "", "三國魏", None),
        ("Jin", "1200", "金", None),
        ("Jin", "", None, "Jin"),
        ("元-明", "", "元", "元-明"),
        ("南宋 元 日本", "", "南宋", "南宋 元 日本"),
        ("火星", "", None, "火星"),
    ],
)
def test_a_dynasty_is_read_and_what_no_code_says_is_a_note(catalogue, cell, died, dynasty, noted):
    import_bytes(catalogue, f"姓名,朝代,卒年\n王一,{cell},{died}\n".encode())
    (record,) = records(catalogue)
    assert record.get("dynasty") == dynasty
    assert [each["text"] for each in record.get("notes", ())] == [noted] * bool(noted)


def test_adding_codes_makes_none_of_a_word_for_one_that_is_there(catalogue):
    tally, _ = import_bytes(
        catalogue, "姓名,朝代,性別\n杜甫,唐代,U\n李悝,先秦,M\n".encode(), add_codes=True
    )
    assert tally.new_codes == [("dynasty", "先秦")]


def test_an_unknown_type_or_relation_costs_only_itself(catalogue):
    import_bytes(catalogue, "姓名,異名,關係人\n王一,綽號：大頭,同年：李二\n".encode())
    (record,) = records(catalogue)
    assert (record["alternate_names"], record["relations"]) == (
        [{"name": "大頭"}],
        [{"name": "李二"}],
    )
    assert [each["text"] for each in record["notes"]] == ["綽號：大頭", "同年：李二"]


def test_a_control_character_costs_its_row_only_if_strict(catalogue):
    content = "姓名,字\n王一,子\x7f安\n".encode()
    assert import_bytes(catalogue, content, reading=STRICT)[0].refused == 1
    assert "U+007F" in import_bytes(catalogue, content)[1][0].text
    assert records(catalogue)[0]["alternate_names"][0]["name"] == "子安"


def test_an_export_imports_as_the_same_records(demo, catalogue):
    tally, remarks = import_bytes(catalogue, exported(demo, staff_fields=True))
    assert (tally.added, remarks) == (demo.records.count(), [])
    copies, originals = (records(each, staff_fields=True) for each in (catalogue, demo))
    anew = {"history": None, "modified": None}
    assert [each | anew for each in copies] == [each | anew for each in originals]


def test_staff_fields_are_exported_only_when_asked(catalogue):
    add(catalogue, {"name": "王一", "uri": "urn:kept", "sources": ["d", "1"]})
    assert not {"uri", "record_number"} & records(catalogue)[0].keys()
    (record,) = records(catalogue, staff_fields=True)
    assert (record["uri"], record["record_number"]) == ("urn:kept", "0230-1-1d")


def test_links_follow_their_people_to_new_serials(catalogue):
    def linking(name, target, **more):
        return json.dumps(
            {"name": name, "relations": [{"name": "某", "person_id": target}], **more}
        )

    add(catalogue, "王一")
    lines = [linking("王二", 9, id=1), linking("王三", 77, id=9), linking("王四", 1)]
    _, remarks = import_bytes(catalogue, "\n".join(lines).encode())
    links = [record["relations"][0].get("person_id") for record in records(catalogue)[1:]]
    assert links == [3, None, 1]
    assert [(remark.kind, remark.line) for remark in remarks] == [("note", 2)]


def test_no_serial_is_given_twice(catalogue):
    with ThreadPoolExecutor(8) as pool:
        blocks = list(pool.map(catalogue.store.people.reserve_serials, [3] * 24))
    assert sorted(serial for block in blocks for serial in block) == list(range(1, 73))
