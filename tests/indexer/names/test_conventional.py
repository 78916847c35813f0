import pytest

from renming.indexer.characters import fold
from renming.indexer.names.conventional import (
    ConventionalFileError,
    EntryFit,
    read_entries,
    shipped_table,
)
from renming.service.codes.tables import CodeTables
from tests.service.search.people import person

HEADER = "# Ours\nheadings,born,died,dynasties,chinese,names\n"


@pytest.mark.parametrize(
    ("given", "fit"),
    [
        (person("朱熹", "明", "1130 1200"), EntryFit.YEARS),
        (person("朱熹", years="1131"), EntryFit.YEARS),
        (person("朱熹", years="1140 1200"), EntryFit.YEARS),
        (person("朱子", years="11XX ../1200"), EntryFit.YEARS),
        (person("朱熹", "宋", "1130 1160"), EntryFit.NO),
        (person("朱熹", "宋", "1020"), EntryFit.NO),
        (person("朱熹", "南宋"), EntryFit.DYNASTY),
        (person("朱熹", "明"), EntryFit.NO),
        (person("朱熹", "[不詳]"), EntryFit.HEADING),
        (person("弘历", "清"), EntryFit.DYNASTY),
        (person("李治", "唐"), EntryFit.NO),  # too common a name
        (person("成德", "清"), EntryFit.NO),  # short, and not his usual one
        (person("成德", "清", "1655 1685"), EntryFit.YEARS),
        (person("葉赫那拉氏", "清", "1835"), EntryFit.NO),
        (person("葉赫那拉氏", "清", "1835 1908"), EntryFit.YEARS),
    ],
)
def test_how_well_a_record_fits_its_entry(given, fit):
    record = given | {"surname": ""}
    met = [
        each
        for each in (EntryFit.HEADING, EntryFit.DYNASTY, EntryFit.YEARS)
        if shipped_table().entries_of(record, each)
    ]
    assert max(met, default=EntryFit.NO) is fit


def test_whether_a_text_is_a_conventional_name():
    table = shipped_table()
    assert [text in table for text in ("孔子", "koxinga", "Yang Kuei-fei")] == [True] * 3
    assert [text in table for text in ("孔丘", "Kong", "Wang Wei", "", "?")] == [False] * 5


def test_each_shipped_name_finds_its_entry_and_few_are_shared():
    table, shared = shipped_table(), set()
    for entry in table.entries:
        assert entry.born or entry.died, entry.headings
        for name in entry.names:
            found = [each.entry for each in table.written(name)]
            assert entry in found, name
            shared.update([name] if found[1:] else [])
    assert shared == {"程子", "二程", "醇親王", "Prince Chun", "Emperor Xuanzong of Tang"}


def test_a_shipped_dynasty_is_spelled_as_some_code_table_spells_it():
    of_cbdb = {"漢前", "秦漢", "贏秦", "高麗", "新羅", "朝鮮", "後秦", "西遼"}
    known = {fold(each.value) for each in CodeTables.defaults()["dynasty"]} | set(
        map(fold, of_cbdb)
    )
    assert {fold(each) for entry in shipped_table().entries for each in entry.dynasties} <= known


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("headings,nicknames\n", "line 1: “nicknames” is no column"),
        ("headings,names,names\n", "line 1: the column “names” is there twice"),
        ("names\n", "line 1: the column “headings” is missing"),
        (HEADER + "裴雲驤,嘉慶六年,,,裴青天,\n", "line 3: born is “嘉慶六年”"),
        (HEADER + "\n裴雲驤,1870,1801,,裴青天,\n", "line 4: born is later than died"),
        (HEADER + "裴雲驤,,,,裴青天,\n", "line 3: it needs a year or a dynasty"),
        (HEADER + "裴雲驤,1801,,,,\n", "line 3: it gives no name"),
        (HEADER + ",1801,,,裴青天,\n", "line 3: it has no heading"),
        (HEADER + "裴氏,1801,,清,裴太君,\n", "line 3: a heading with no forename needs both years"),
        (HEADER + "裴雲驤,1801,,,裴青天;裴公,\n", "line 3: chinese takes one name"),
        (HEADER + "裴雲驤,1801,,,,Pei,Old\n", "line 3: it has more cells"),
        (HEADER + "裴雲驤,1801,,,,--\n", "line 3: “--” is no name"),
        (HEADER + '裴雲驤,1801,,,,"Pei\n', "line 3: unexpected end of data"),
    ],
)
def test_a_fault_in_a_file_is_named_with_its_line(tmp_path, content, said):
    (file := tmp_path / "names.csv").write_text(content, "utf-8")
    with pytest.raises(ConventionalFileError, match=said):
        read_entries(file)


def test_a_file_in_another_encoding_is_refused(tmp_path):
    (file := tmp_path / "names.csv").write_text(HEADER + "孔丘,,,周,孔子,\n", "big5")
    with pytest.raises(ConventionalFileError, match="line 3: this is not UTF-8"):
        read_entries(file)
