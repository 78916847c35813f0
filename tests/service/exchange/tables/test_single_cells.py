"""What one cell says: more than a name, a date with blanks, a period for a dynasty."""

import pytest

from renming.indexer.dates.reader import read_date
from renming.service.codes.tables import CodeTables
from renming.service.exchange.imports.coding import recode
from renming.service.exchange.rows import Notice
from renming.service.exchange.tables.years import are_fractions
from tests.service.exchange.tables.reading import alternates, only, people

MAPPING = {"姓名": "name", "生年": "birth"}


def person(cell):
    (record,) = people(f'姓名,生年\n"{cell}",900\n', mapping=MAPPING)
    return record


def parts(record):
    return f"{record['surname']}/{record.get('forename', '')}"


@pytest.mark.parametrize(
    ("cell", "split", "others", "dynasty"),
    [
        ("宋太祖趙匡胤", "趙/匡胤", "廟號 宋太祖", "宋"),
        ("趙匡胤（宋太祖）", "趙/匡胤", "廟號 宋太祖", "宋"),
        ("宋太祖（趙匡胤）", "趙/匡胤", "廟號 宋太祖", "宋"),
        ("汉武帝刘彻", "刘/彻", "別稱 汉武帝", "漢"),
        ("秦始皇嬴政", "嬴/政", "別稱 秦始皇", "秦"),
        ("清聖祖 玄燁", "玄燁/", "廟號 清聖祖", "清"),
        ("宋武帝劉裕", "劉/裕", "別稱 宋武帝", "劉宋"),
        ("唐莊宗李存勗", "李/存勗", "廟號 唐莊宗", "後唐"),
        ("晉高祖石敬瑭", "石/敬瑭", "廟號 晉高祖", None),
        ("北魏孝文帝元宏", "元/宏", "別稱 北魏孝文帝", "北魏"),
        ("晉文公重耳", "重耳/", "別稱 晉文公", None),
        ("鄭燮（鄭板橋）", "鄭/燮", "異名 鄭板橋", None),
        ("李白(太白)", "李/白", "異名 太白", None),
        ("魯迅（原名周樹人）", "魯/迅", "原名 周樹人", None),
        ("蘇軾（字子瞻）", "蘇/軾", "字 子瞻", None),
        ("蘇軾字子瞻", "蘇/軾", "字 子瞻", None),
        ("〔宋〕蘇軾，字子瞻，號東坡居士", "蘇/軾", "字 子瞻 號 東坡居士", "宋"),
        ("甄庚Ali Wasi", "甄/庚", "外文名 Ali Wasi", None),
        ("夏目漱石（なつめ そうせき）", "夏目/漱石", "外文名 なつめ そうせき", None),
    ],
)
def test_other_names_come_off_the_heading(cell, split, others, dynasty):
    record = person(cell)
    said = " ".join(word for each in alternates(record) for word in each)
    assert (parts(record), said, record.get("dynasty")) == (split, others, dynasty)


@pytest.mark.parametrize(
    "cell",
    [
        *("李氏(王凝妻)", "王維(詩人)", "王鏊(吳縣)", "王偉(太原)", "王林(張某僕)", "王臣(二)"),
        *("(富察)傅鼐", "陳某先(陳韞祖)", "王偉II", "樋口ひとみ", "王**", "王文＊", "王維(尚書)"),
        *("漢武帝李夫人", "唐太宗之女", "千眼帝釋天"),
    ],
)
def test_what_tells_namesakes_apart_or_is_part_of_the_name_stays(cell):
    record = person(cell)
    assert (record["name"], alternates(record)) == (cell, [])


@pytest.mark.parametrize("cell", ["蘇軾[1]", "蘇軾[註 2][3]", "蘇軾*", "†蘇軾", "[[蘇軾]]"])
def test_a_mark_comes_off_and_the_cell_is_kept(cell):
    record = person(cell)
    assert (record["name"], [each["text"] for each in record["notes"]]) == ("蘇軾", [cell])


def test_words_after_a_typed_name_are_a_note_and_no_name():
    record = person("蘇軾，字子瞻，眉州眉山人")
    assert alternates(record) == [("字", "子瞻")]
    assert [each["text"] for each in record["notes"]] == ["眉州眉山人"]


@pytest.mark.parametrize(
    "split",
    [
        *("僧貫休/", "沙門智顗/", "孝欽太后/", "漢武帝/", "唐太宗/", "太平公主/", "齊桓公/"),
        *("恭親王/", "無名氏/", "佚名/", "エドガー・アラン・ポー/", "釋/貫休", "呂/太后"),
        *("王/皇后", "楊/貴妃", "長孫/皇后", "宋/繼宗", "唐/光祖", "陳/康侯", "韓/文公"),
    ],
)
def test_a_title_is_no_surname(split):
    assert parts(person(split.replace("/", ""))) == split


@pytest.mark.parametrize(
    ("cell", "split"),
    [
        ("[法]沙畹", "沙畹/"),
        ("[德]馬克思", "馬克思/"),
        ("[美]余英時", "余/英時"),
        ("[日]夏目漱石", "夏目/漱石"),
        ("沙畹", "沙/畹"),
        ("ポー エドガー", "ポー/エドガー"),
    ],
)
def test_a_foreigners_name_is_not_cut(cell, split):
    assert parts(person(cell)) == split


@pytest.mark.parametrize(
    "cell",
    ["1680-00", "1680-00-00", "1680/0/0", "16800000", "00/00/1680", "1680-99-99", "1680-??-??"],
)
def test_a_blank_month_leaves_the_year(cell):
    assert read_date(cell).western == "1680"


@pytest.mark.parametrize("cell", ["1680-05-00", "1680-05-99", "00.05.1680", "5/0/1680"])
def test_a_blank_day_leaves_the_month(cell):
    assert read_date(cell).western == "1680-05"


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("1850.5 1854.25", True),
        ("1850.5 1851.0 1852.5 1853.5", True),
        ("1850.083 1851.5", True),
        ("1850.5", False),
        ("1850.5 1854.11 1855.03", False),
        ("1850.1 1851.2 1852.3 1853.11 1854.12 1855.13", False),
        ("1850 1851", False),
    ],
)
def test_a_column_shows_whether_its_decimals_are_months(column, expected):
    assert are_fractions(column.split()) is expected


def test_a_fraction_of_a_year_is_no_month():
    table = "姓名,生年\n甄一,1850.5\n甄二,1854.25\n"
    assert [each["birth"] for each in people(table)] == [{"western": "1850"}, {"western": "1854"}]
    assert any("only 1850 is kept" in each.text for each in only(Notice, table))


@pytest.mark.parametrize(
    ("period", "birth", "death", "code"),
    [
        ("魏晋", "0223", "0262", "三國"),
        ("魏晉南北朝", "0303", "0361", "晉"),
        ("先秦", "-0339", "-0277", "戰國"),
        ("漢前", "-0550", "-0478", "春秋"),
        ("近代", "1875", "1907", "清"),
        ("现代", "1902", "1935", "民國"),
        ("隋唐", "0701", "0762", "唐"),
        ("宋元", "", "1350", "元"),
        ("春秋战国", "", "", "東周"),
        ("宋元", "1236", "1283", None),
        ("宋元", "", "1283", None),
        ("隋唐", "", "", None),
        ("魏晋", "", "", None),
        ("现代", "1950", "2010", None),
    ],
)
def test_a_period_is_a_note_and_is_filed_only_where_the_years_settle_it(period, birth, death, code):
    data = {"name": "甄一", "dynasty": period}
    data |= {end: {"western": year} for end, year in (("birth", birth), ("death", death)) if year}
    recode(data, CodeTables.defaults(), keeping=())
    assert (data.get("dynasty"), [each["text"] for each in data["notes"]]) == (code, [period])


@pytest.mark.parametrize(
    ("word", "code"),
    [("两汉", "漢"), ("五代十国", "五代"), ("盛唐", "唐"), ("清末民初", "清-民"), ("江戸", "江戶")],
)
def test_a_word_that_a_code_says_needs_no_years(word, code):
    data = {"name": "甄一", "dynasty": word}
    assert recode(data, CodeTables.defaults(), keeping=()) == []
    assert data["dynasty"] == code


def test_a_foreigner_of_modern_times_is_not_of_the_qing():
    data = {"name": "甄一", "dynasty": "近代", "country": "日本", "death": {"western": "1901"}}
    recode(data, CodeTables.defaults(), keeping=())
    assert "dynasty" not in data
