import csv
import gzip
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from renming.service.errors import ConflictError, InvalidError, UnreadableFileError
from renming.service.linking.pasting import MOST_ROWS
from tests.service.exchange.tables.reading import workbook
from tests.service.exchange.tables.workbooks import ods, xls
from tests.support import add, run

STRANGERS = [f"歐陽{chr(0x5C71 + 7 * n)}{chr(0x6C34 + 5 * n)}" for n in range(40)]
HELD = [f"司馬{chr(0x7389 + 7 * n)}{chr(0x79BE + 5 * n)}" for n in range(40)]


def person(name, dynasty=None, born=None, died=None, place=None, cbdb=None, gender=None, **names):
    return {
        "name": name,
        "dynasty": dynasty,
        "gender": gender,
        "birth": {"western": born},
        "death": {"western": died},
        "native_place": {"original": place},
        "identifiers": cbdb and [{"scheme": "cbdb", "value": cbdb}],
        "alternate_names": [{"type": kind, "name": name} for kind, name in names.items()],
    }


@pytest.fixture(scope="module")
def held(new_catalogue):
    with new_catalogue() as catalogue:
        add(
            catalogue,
            person("曾國藩", "清", 1811, 1872, "湖南湘鄉", 34344, "男", 字="伯涵", 謚="文正"),
            person("曾國荃", "清", 1824, 1890, "湖南湘鄉"),
            person("王鏊", "明", 1450, 1524, "吳縣"),
            person("王鏊", "明", place="浙江山陰"),
            person("陳淳", "宋"),
            person("陳淳", "宋", 1159, 1223),
            person("富察傅鼐", "清", place="滿洲鑲白旗"),
            person("傅鼐", "清", place="滿洲正紅旗"),
            person("李白", "唐", 701, 762),
            person("劉惟謙", "明"),
            person("阮元", "清", place="江蘇儀徵"),
            person("阮元", "清", place="廣東新會"),
            person("孔丘", born="-0550") | {"notes": [{"label": "內部", "text": "不公開"}]},
            *(person(name, "清", 1700) for name in HELD),
        )
        yield catalogue


def as_file(content):
    return io.BufferedReader(io.BytesIO(content.encode() if isinstance(content, str) else content))


def linked(catalogue, content):
    with catalogue.linking.link(as_file(content)) as found:
        return list(found.rows())


def pasted(catalogue, text):
    with catalogue.linking.link_pasted(text) as found:
        return list(found.rows())


def verdicts(rows):
    return [(each.matches.outcome, each.matches.best and each.matches.best.id) for each in rows]


def written(catalogue, content, **options):
    file = io.BytesIO()
    with catalogue.linking.link(as_file(content)) as found:
        found.write(file, "csv", **options)
    return list(csv.reader(io.StringIO(file.getvalue().decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("曾国藩,清,1811,,,", ("likely", 1)),
        ("Tseng Kuo-fan,Qing,1811,1872,,", ("likely", 1)),
        ("曾國蕃,,1811,1872,,", ("likely", 1)),
        ("Li Po,,701,762,,", ("likely", 9)),
        ("王鏊,明,,,,", ("possible", 3)),
        ("王鏊,明,,,浙江省-紹興府-山陰縣,", ("likely", 4)),
        ("陳淳,宋,1153,1217,,", ("possible", 6)),
        ("傅鼐,清,,,正紅旗,", ("likely", 8)),
        ("阮元,清,,,南直隸儀真縣,", ("likely", 11)),
        ("劉惟謙,元-明,,,,", ("likely", 10)),
        ("曾國葆,清,1828,,湖南湘鄉,", ("none", None)),
        ("曾國藩,明,1500,1560,,", ("none", None)),
        ("曾國藩,清,1811,1872,湖南湘鄉,女", ("possible", 1)),
    ],
)
def test_a_row_gets_its_verdict(held, row, verdict):
    assert verdicts(linked(held, f"姓名,朝代,生年,卒年,籍貫,性別\n{row}\n")) == [verdict]


def test_a_slip_in_the_name_is_found_unless_a_bearer_of_the_name_fits(catalogue):
    add(
        catalogue,
        person("李鴻謨", "清", place="安徽合肥"),
        person("李宏謨", "清", place="廣東新會"),
    )
    rows = linked(
        catalogue, "姓名,朝代,籍貫\n李宏謨,清,安徽合肥\n李宏謨,清,廣東新會\n李洪謨,清,安徽合肥"
    )
    found = [[each.id for each in row.matches.candidates] for row in rows]
    assert [each[0] for each in found] == [1, 2, 1]
    assert found[1] == [2]


def test_an_identifier_decides_either_way(held):
    rows = linked(held, "姓名,生年,CBDB ID\n曾文正,,0034344\n曾國藩,1811,7\n")
    assert [each.matches.outcome == "likely" for each in rows] == [True, False]


def test_an_identifier_that_all_else_contradicts_is_shown_to_the_reader(held):
    assert verdicts(linked(held, "姓名,生年,卒年,CBDB ID\n杜甫,712,770,34344\n")) == [
        ("possible", 1)
    ]


def test_the_share_held_is_estimated_and_moves_the_probability(held):
    def chance(others):
        rows = "".join(f"{name},1700\n" for name in others)
        with held.linking.link(as_file(f"姓名,生年\n劉惟謙,\n{rows}")) as found:
            return found.share_held, next(found.rows()).matches.candidates[0].probability

    (few, low), (most, high) = chance(STRANGERS), chance(HELD)
    assert few < 0.15 < 0.9 < most
    assert low < 0.7 < 0.95 < high


def test_a_row_yields_a_person_to_another_that_fits_better(held):
    (alone,) = linked(held, "姓名,朝代,生年,卒年\n王鏊,明,,\n")
    rival, yielded = linked(held, "姓名,朝代,生年,卒年\n王鏊,明,1450,1524\n王鏊,明,,\n")
    assert verdicts([alone, rival]) == [("possible", 3), ("likely", 3)]
    assert yielded.matches.best.id == 4
    assert (
        "Another row of the list may be this person."
        in yielded.matches.candidates[1].reasons_against
    )


def test_someone_listed_twice_is_no_rival_to_themselves(held):
    rows = pasted(held, "曾國藩\n曾國藩\n曾伯涵")
    assert verdicts(rows[:2]) == [("likely", 1)] * 2
    assert not any("Another row" in reason for each in rows for reason in each.reasons)


def test_the_order_of_the_rows_changes_nothing(held):
    rows = [
        "王鏊,1450",
        "王鏊,",
        "陳淳,1159",
        "李白,",
        "傅鼐,",
        *(f"{name}," for name in STRANGERS[:5]),
    ]

    def chances(order):
        found = linked(held, "\n".join(["姓名,生年", *order]))
        return [[each.probability for each in row.matches.candidates] for row in found]

    for forwards, backwards in zip(chances(rows), reversed(chances(rows[::-1])), strict=True):
        assert forwards == pytest.approx(backwards)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("曾國藩、李白；劉惟謙", [1, 9, 10]),
        ("王鏊 山陰\n(宋)陳淳 1159-1223\n阮元（新會）", [4, 6, 12]),
        ("Zeng Guofan\n李白\n劉惟謙\n曾國荃", [1, 9, 10, 2]),
        ("李白\nZeng Guofan\nLiu Weiqian\nZeng Guoquan", [9, 1, 10, 2]),
        ("曾文正公\nZeng Guoquan", [1, 2]),
        ("Li Bai\nLiu Weiqian\nZeng, Guofan, 1811-1872\nZeng Guoquan", [9, 10, 1, 2]),
        ("Zeng, Guofan\nLiu, Weiqian", [1, 10]),
        ("曾國藩\n李白\n王鏊,明,1450\n劉惟謙", [1, 9, 3, 10]),
        ("姓名\t生年\r\n王鏊\t1450\r\n", [3]),
    ],
)
def test_a_pasted_list_is_read_as_people_write_one(held, text, ids):
    assert [each.matches.best.id for each in pasted(held, text)] == ids


@pytest.mark.parametrize("line", ["曾國藩 1500 1550", "曾國藩(妻)", "曾國藩（之母）"])
def test_what_stands_beside_a_name_can_speak_against_it(held, line):
    (row,) = pasted(held, line)
    assert (row.matches.candidates[0].id, row.matches.outcome != "likely") == (1, True)


def test_a_year_beside_a_name_is_one_in_which_they_were_alive(held):
    within, outside = pasted(held, "曾國藩 1850\n曾國藩 1300")
    assert verdicts([within, outside]) == [("likely", 1), ("none", None)]
    assert "The dates do not fit into one life." in outside.reasons


def test_a_surname_and_a_county_are_offered_but_never_likely(held):
    (row,) = pasted(held, "阮新會")
    assert (row.matches.candidates[0].id, row.matches.outcome != "likely") == (12, True)


def test_a_pasted_list_past_the_limit_is_refused(held):
    with pytest.raises(InvalidError, match="2000 rows at most"):
        pasted(held, "李白\n" * (MOST_ROWS + 1))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([{"name": "李白"} | {f"k{at}": 1 for at in range(24_000)}]),
        "姓名" + ",x" * 24_000 + "\n李白",
    ],
    ids=["keys", "columns"],
)
def test_a_pasted_row_that_is_too_wide_is_refused_and_not_taken_for_a_name(held, text):
    with pytest.raises(UnreadableFileError, match="Row 1 has more than 1000 columns"):
        pasted(held, text)


def test_pasted_text_is_not_opened_as_a_workbook(held):
    with held.linking.link_pasted("PK\x03\x04\t\n姓名\t生年\n李白\t701") as found:
        assert (found.layout.format, verdicts(found.rows())) == ("tsv", [("likely", 9)])


def test_pasted_json_is_not_split_at_a_semicolon(held):
    (row,) = pasted(held, json.dumps([["姓名", "註"], ["李白", "a;b"]]))
    assert row.cells == ["李白", "a;b"]


GAPPED = [["姓名"], [None], ["曾國藩"], [None], [None], ["李白"]]


@pytest.mark.parametrize(
    "content",
    [
        "姓名\n\n曾國藩\n\n \n李白\n\n",
        '姓名\r\n""\r\n曾國藩\r\n""\r\n""\r\n李白\r\n',
        "\n曾國藩\n\n\n李白",
        "sep=;\n\n曾國藩\n\n\n李白",
        '姓名,註\n,\n曾國藩,"一\n二"\n\n,\n,\n李白,\n,\n',
        json.dumps(GAPPED),
        *(write(名單=GAPPED) for write in (workbook, xls, ods)),
    ],
    ids=["blank", "quoted", "bare", "sep", "two columns", "json", "xlsx", "xls", "ods"],
)
def test_an_empty_row_keeps_its_place(held, content):
    names, sheet = ["", "曾國藩", "", "", "李白"], io.BytesIO()
    with held.linking.link(as_file(content)) as found:
        assert (found.unread, next(found.rows()).reasons) == (0, ("This row is empty.",))
        found.write(sheet, "xlsx")
    assert [row[0] for row in written(held, content)[1:]] == names
    assert [cell.value or "" for cell in load_workbook(sheet).active["A"][1:]] == names


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ('姓名\n李白\n""\n', [["李白"], []]),
        ("姓名\n李白\n姓名\n曾國藩", [["李白"], ["姓名"], ["曾國藩"]]),
        ("Confucius\n\nMencius\n\n", [["Confucius"], [], ["Mencius"]]),
    ],
    ids=["a last empty cell", "a repeated header", "names of no known kind"],
)
def test_no_pasted_row_goes_missing(held, text, cells):
    assert [row.cells for row in pasted(held, text)] == cells


def test_empty_rows_past_the_limit_are_left_out_and_that_is_said(held):
    with held.linking.link_pasted("姓名\n李白" + "\n" * (MOST_ROWS + 2) + "曾國藩") as found:
        (remark,) = (each.first for each in found.remarks)
        assert (len(found), remark.line, "does not line up" in remark.text) == (2, 3, True)


@settings(max_examples=40)
@given(st.lists(st.text(st.characters(exclude_characters="\t")), min_size=1, max_size=4))
def test_any_pasted_lines_are_answered(held, lines):
    for row in pasted(held, "\n".join(lines)):
        assert sum(each.probability for each in row.matches.candidates) <= 1


def test_the_table_is_written_again_with_the_matches(held):
    headers, found, stranger = written(
        held, "編號,姓名,生年,備註\n007,孔丘,-551,=1+1\n8,無此人,,\n"
    )
    assert headers == [
        *("編號", "姓名", "生年", "備註"),
        *("match id", "match name", "match verdict", "match probability", "match reasons"),
        *("match cbdb", "match others"),
    ]
    assert found[:7] == ["007", "孔丘", "-551", "'=1+1", "13", "孔丘", "likely"]
    assert float(found[7]) > 0.92
    assert "不公開" not in "".join(found)
    assert stranger[4:9] == ["", "", "none", "", "Nobody in the catalogue has this name."]


def test_nothing_is_written_of_a_sheet_that_would_have_too_long_a_cell(held):
    file = io.BytesIO()
    with (
        held.linking.link(as_file("姓名,註\n李白,\n王鏊," + "𠮷" * 17_000)) as found,
        pytest.raises(ConflictError, match="Write CSV"),
    ):
        found.write(file, "xlsx")
    assert file.getvalue() == b""


def test_a_result_can_be_linked_again(held):
    once = written(held, "姓名,生年\n曾國藩,1811\n王鏊,\n")
    text = io.StringIO()
    csv.writer(text).writerows(once)
    assert written(held, text.getvalue()) == once


def test_every_row_about_one_person_has_the_match(held):
    table = "person_id,person_name,born_year\n1,曾國藩,1811\n2,李白,701\n1,曾滌生,1811\n"
    assert verdicts(linked(held, table)) == [("likely", 1), ("likely", 9), ("likely", 1)]


def test_records_that_are_no_table_are_written_as_one(held):
    content = gzip.compress(
        json.dumps(person("曾國藩", born="1811")).encode()
        + b"\n"
        + json.dumps({"name": "李白"}).encode()
    )
    headers, first, _ = written(held, content)
    row = dict(zip(headers, first, strict=True))
    assert (row["姓名 name"], row["match verdict"], row["match cbdb"]) == (
        "曾國藩",
        "likely",
        "34344",
    )


def test_a_record_may_have_a_note_with_no_label(held):
    row = json.dumps({"name": "曾國藩", "notes": [{"text": "待查"}]})
    assert verdicts(linked(held, f"{row}\n{row}\n")) == [("likely", 1)] * 2


def test_a_choice_stands_in_the_result_and_must_be_a_candidate(held):
    table = "姓名\n王鏊\n曾國藩\n"
    _, chosen, refused = written(held, table, choices={2: 4, 3: None})
    assert (chosen[1:4], refused[1:4]) == (["4", "王鏊", "likely"], ["", "", "none"])
    assert chosen[5].startswith("Chosen by hand.")
    with pytest.raises(InvalidError, match="Person 1 is no candidate for row 2"):
        written(held, table, choices={2: 1})


def test_the_command_writes_a_workbook_and_changes_nothing(held, tmp_path):
    (tmp_path / "list.csv").write_bytes(
        "姓名,生年,註\n曾國藩,1811,=1+1\x07\n王鏊,,\n".encode("big5")
    )
    before = held.store.people.count()
    result = run(held, "link", tmp_path / "list.csv", "-o", tmp_path / "out.xlsx")
    assert (result.exit_code, held.store.people.count()) == (0, before)
    assert "1 likely; 1 possible; 0 none." in result.stderr
    _, row, _ = load_workbook(tmp_path / "out.xlsx").active.iter_rows()
    assert [each.value for each in (*row[:2], *row[3:6])] == ["曾國藩", 1811, 1, "曾國藩", "likely"]
    assert row[2].data_type == "s"


def test_the_command_reports_a_row_that_it_cannot_read_and_keeps_it(held, tmp_path):
    (tmp_path / "list.csv").write_text("姓名,生年\n曾國藩,1811\n,1900\n李白,701\n")
    result = run(held, "link", tmp_path / "list.csv")
    assert result.exit_code == 1
    assert "list.csv, line 3: A name is required" in result.stderr
    assert [row[:2] + row[4:5] for row in csv.reader(result.stdout.splitlines()[1:])] == [
        ["曾國藩", "1811", "likely"],
        ["", "1900", "none"],
        ["李白", "701", "likely"],
    ]


@pytest.mark.parametrize(
    ("content", "output", "said"),
    [
        ("姓名\n李白\n", "list.csv", "is the list itself"),
        ("%PDF-1.7", "out.csv", "This is a PDF"),
        ("姓名\n李白\n", "out.xls", "CSV or xlsx"),
    ],
)
def test_the_command_refuses_without_touching_a_file(held, tmp_path, content, output, said):
    (tmp_path / "list.csv").write_text(content)
    result = run(held, "link", tmp_path / "list.csv", "-o", tmp_path / output)
    assert result.exit_code != 0
    assert said in result.stderr
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"list.csv": content}
