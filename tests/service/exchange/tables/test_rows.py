"""Which rows are people, and which are one person. All rows are model-written."""

import pytest

from renming.service.errors import UnreadableFileError
from renming.service.exchange.rows import BadRow, Notice, Row, Skipped
from renming.service.records.schema import MOST_ENTRIES
from tests.service.exchange.tables.reading import only, people, reads


def table(header, *rows):
    return "\n".join((header, *rows))


def names(content, **options):
    return [each["name"] for each in people(content, **options)]


def many(count):
    return [f"王{chr(0x4E30 + n)}" for n in range(count)]


def answers(content):
    """The people whom each answer to the table's question gives."""
    (question,) = next(reads(content)).questions
    with pytest.raises(UnreadableFileError, match="--map"):
        people(content)
    return [names(content, mapping=each.mapping) for each in question.answers]


@pytest.mark.parametrize(
    "rows",
    [
        ("于謙,person", "土木之變,event", "海瑞,person", "紫禁城,Place"),
        ("于謙,大臣", "土木之變,戰爭", "海瑞,大臣", "紫禁城,地點"),
        ("于謙,人物", "一條鞭法,改革", "海瑞,清官"),
    ],
)
def test_a_column_of_types_is_obeyed(rows):
    assert names(table("名稱,類型", *rows)) == ["于謙", "海瑞"]


def test_a_thing_is_left_out_though_it_comes_after_the_rows_that_were_judged(monkeypatch):
    monkeypatch.setattr("renming.service.exchange.tables.people.MOST_JUDGED", 5)
    content = table("name,type", *(f"{each},人物" for each in many(6)), "山海關,地點")
    assert (len(people(content)), only(Skipped, content)) == (6, [Skipped("地點")])


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("姓名,類別", ("梁思成,建築", "魯迅,作家")),
        ("姓名,擅長", ("顧愷之,人物", "一行,山水")),
        ("作者,類型", ("李白,詩歌", "蘇軾,人物")),
        ("姓名,成就", ("張九成,橫浦學派", "一行,")),
    ],
)
def test_what_people_do_does_not_make_them_things(header, rows):
    assert len(people(table(header, *rows))) == 2


def test_a_type_that_may_be_of_people_is_asked_about():
    content = table("名稱,類型", "于謙,人物", "東廠,機構", "王振,宮中", "乾清宮,宮中")
    assert answers(content) == [["于謙", "王振", "乾清宮"], ["于謙"]]


def test_a_book_a_wiki_s_page_and_an_index_letter_are_nobody():
    content = table("姓名,字", "A", "艾青,", "《農政全書》,", "Template:四賢,", "哲學家列表,")
    assert names(content) == ["艾青"]


def test_a_sentence_is_no_name():
    (bad,) = only(BadRow, table("姓名", "于謙", "海瑞", "以上各人，均見於明史列傳，次序從原書。"))
    assert bad.line == 4


def test_rows_that_agree_in_more_than_the_name_are_one_person_and_namesakes_stay_two():
    rows = (
        "王佐,1420,知縣,1450",
        "王佐,1420,知府,1460",
        "王佐,1720,知州,1760",
        "王佐,1420,參政,1465",
    )
    found = people(table("姓名,生年,官職,任期", *rows))
    assert [len(each["positions"]) for each in found] == [3, 1]


def test_a_few_rows_that_share_only_a_name_are_asked_about():
    content = table("姓名,官職,任期", "王佐,知縣,1450", "王佐,知府,1460")
    assert answers(content) == [["王佐"], ["王佐", "王佐"]]


def test_posts_a_lifetime_apart_are_two_people_s():
    content = table("姓名,官職,任期", "王佐,知縣,1450", "王佐,知府,1760")
    assert names(content, mapping={"姓名": "name:joined"}) == ["王佐", "王佐"]


def test_a_row_a_book_makes_one_author_but_not_of_the_nameless():
    rows = [f"{n},{name},第{n}卷" for n, name in enumerate(["李白", "杜甫"] * 6 + ["佚名"] * 2)]
    content = table("id,author,title", *rows)
    assert [len(each["works"]) for each in people(content)] == [6, 6, 1, 1]
    assert "--map author=name:apart " in " ".join(each.text for each in only(Notice, content))


def test_a_list_of_people_keeps_its_namesakes_apart():
    rows = [f"{name},明,知縣" for name in many(20)]
    assert len(people(table("姓名,朝代,官職", *rows, "王丰,明,知府"))) == 21


def test_a_row_a_year_makes_terms():
    years = {"知縣": (1731, 1732, 1733, 1740), "知府": (1734,)}
    rows = [f"甄辛,1680,{post},{year}" for post in years for year in years[post]]
    (record,) = people(table("name,birth,post,year", *rows))
    assert [each["tenure"] for each in record["positions"]] == ["1731-1733", "1740", "1734"]


def test_years_of_study_are_no_terms():
    rows = ("胡適,1891,Bachelor,1910,1914", "胡適,1891,Doctorate,1915,1917")
    (record,) = people(table("name,birth,degree,start,end", *rows))
    assert "positions" not in record


def test_more_works_than_a_record_holds_are_kept_in_a_note():
    rows = [f"陸游,1125,詩{n},甲{n}" for n in range(MOST_ENTRIES + 2)]
    (record,) = people(table("姓名,生年,作品,首句", *rows))
    assert len(record["works"]) == MOST_ENTRIES
    assert {each["label"]: len(each["text"].split()) for each in record["notes"]} == {
        "首句": MOST_ENTRIES + 2,
        "著作": 2,
    }


@pytest.mark.parametrize("cell", ["程顥、程頤", "程顥/程頤", "程顥；程頤", "程顥、劉氏"])
def test_a_cell_of_several_people_is_asked_about(cell):
    assert list(map(len, answers(table("姓名", cell)))) == [2, 1]


def test_several_people_share_a_dynasty_but_no_birth():
    found = people(table("姓名,朝代,生年", "程顥、程頤,宋,1032"), mapping={"姓名": "name:several"})
    assert [(each["dynasty"], each.get("birth")) for each in found] == [("宋", None)] * 2
    assert found[1]["notes"][0]["text"] == "1032"


def test_one_such_cell_in_a_long_list_costs_only_its_row():
    content = table("姓名", *many(60), "程顥、程頤")
    assert (len(people(content)), only(BadRow, content)[0].line) == (60, 62)


@pytest.mark.parametrize("header", ["father", "father_id", "父親編號"])
def test_a_father_is_found_by_his_id_wherever_he_stands(header):
    rows = only(Row, table(f"id,name,{header}", "7,蘇軾,8", "8,蘇洵,0", "9,蘇轍,8", "10,蘇過,7"))
    assert rows[0].data["relations"] == [{"name": "蘇洵", "relation": "父", "person_id": 3}]
    assert (rows[1].data["id"], rows[1].data.get("relations")) == (3, None)


def test_an_id_that_no_row_has_is_nobody_s_name():
    content = table("id,name,father", "a1,蘇洵,zz", "a2,蘇軾,a1", "a3,蘇轍,a1")
    assert people(content)[0]["notes"][0]["text"] == "zz"


def test_a_count_of_sons_is_no_son():
    rows = (f"{n},{name},{n % 3}" for n, name in enumerate(many(30), 1))
    assert not any("relations" in each for each in people(table("id,name,sons", *rows)))


def test_a_first_row_that_is_like_the_others_is_kept_though_a_mapping_names_its_cells():
    content = table("A900001,鳩摩羅什", "A900002,一行", "A900003,了元")
    assert len(people(content, mapping={"鳩摩羅什": "name", "A900001": "dila"})) == 3


def test_headers_over_columns_of_years_may_be_years_themselves():
    assert names(table("姓名,1990,1991", "王一,1200,1300", "王二,1400,1500")) == ["王一", "王二"]


def test_names_among_monks_or_japanese_are_not_split_after_one_character():
    found = people(table("作者", "田中正造", "金子兜太", "一行", "鳩摩羅什", "不空", "李白"))
    assert [each["surname"] for each in found] == ["田中", "金子", "一行", "鳩摩羅什", "不空", "李"]


def test_the_column_that_names_everybody_is_the_heading():
    content = table("慣用名,姓,名", "管仲,姬,夷吾", "屈原,,", "宋玉,,", "景差,,")
    assert names(content) == ["管仲", "屈原", "宋玉", "景差"]


def test_a_second_row_of_headers_is_nobody():
    (record,) = people(
        table(
            "writer,w_dob,w_dod,title", "作者,作者生年,作者卒年,作品標題", "王穉登,1535,1612,謀野集"
        )
    )
    assert (record["name"], record["birth"]) == ("王穉登", {"western": "1535"})


def test_a_space_after_a_japanese_surname_parts_no_people():
    assert names(table("姓名", "石井\u3000苗子", "高木 真理")) == ["石井\u3000苗子", "高木 真理"]


def test_a_column_of_sentences_is_never_the_heading():
    entries = (f"Bai {name} 白{name}. Minister of Qin. Xi 32." for name in "乙丙丁")
    with pytest.raises(UnreadableFileError, match="No column seems to hold names"):
        people(table("names", *entries))


def test_a_poem_in_kana_is_no_reading_of_its_poet():
    (record,) = people(
        table("poet,a,b", "紀友則,きのとものり,ひさかたの ひかりのどけき はるのひに しづこころなく")
    )
    assert [each["name"] for each in record["alternate_names"]] == ["きのとものり"]


def test_an_office_over_names_is_their_post():
    content = table("年份,江蘇巡撫", "道光五年,陶澍", "道光十年,盧坤")
    assert people(content)[0]["positions"] == [{"title": "江蘇巡撫", "tenure": "道光五年"}]
    assert names(content) == ["陶澍", "盧坤"]


def test_a_graph_s_labels_are_types_and_no_names():
    rows = ("諸葛亮,Person", "赤壁之戰,Event", "周瑜,Person;General")
    found = people(table("name,:LABEL", *rows))
    assert [(e["name"], e.get("alternate_names")) for e in found] == [
        ("諸葛亮", None),
        ("周瑜", None),
    ]


def test_forenames_get_no_surname_and_nor_do_their_fathers():
    found = people(table("諱,父", "德昌,", "文煥,德昌", "方正,文煥"))
    assert [each["surname"] for each in found] == ["德昌", "文煥", "方正"]
    assert found[2]["relations"] == [{"name": "文煥", "relation": "父"}]


def test_a_name_in_religion_has_no_surname():
    assert people(table("法名,俗姓", "方澤,任"))[0]["surname"] == "方澤"


def test_a_table_with_a_column_a_person_is_refused():
    with pytest.raises(UnreadableFileError, match="Transpose"):
        people(table("姓名,王維,岑參", "字,摩詰,", "籍貫,蒲州,江陵", "生年,701,715"))


def test_a_row_that_is_empty_up_to_its_post_goes_on_from_the_row_above():
    rows = ("左宗棠,季高,浙江巡撫", ",,閩浙總督", "李鴻章,,直隸總督")
    assert [len(each["positions"]) for each in people(table("姓名,字,官職", *rows))] == [2, 1]


def test_a_post_with_no_holder_is_not_given_to_the_row_above():
    content = table("官職,姓名", "浙江巡撫,左宗棠", "閩浙總督,")
    assert (len(people(content)[0]["positions"]), len(only(BadRow, content))) == (1, 1)


def test_the_number_of_a_letter_is_not_its_writer_s():
    rows = ("1,梁啟超", "2,嚴復", "3,梁啟超")
    assert "identifiers" not in people(table("Letter no.,Sender", *rows))[0]


def test_a_place_that_the_post_names_is_no_home():
    found = people(table("海瑞,淳安知縣,淳安", "袁宏道,吳縣知縣,吳縣"))
    assert not any("native_place" in each for each in found)


def test_a_cell_that_is_too_long_is_said_to_be():
    (bad,) = only(BadRow, table("姓名,傳略", "于謙,甲", "海瑞," + "乙" * 140_000))
    assert "longer than 131,072" in bad.cause


def test_a_few_rare_surnames_make_no_list_of_monks():
    found = people(table("姓名", "嵇康", "屈原", "秋瑾", "庾信"))
    assert [each["surname"] for each in found] == ["嵇", "屈", "秋", "庾"]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [("生年", "1811", "0"), ("生年", "1811", "-9999"), ("籍貫", "湖南湘鄉", "湖南湘乡")],
)
def test_rows_with_one_number_do_not_differ_by_script_or_by_an_unknown_year(header, one, other):
    rows = f"1,曾國藩,{one},兩江總督", f"1,曾國藩,{other},直隸總督", "2,左宗棠,,陝甘總督"
    found = people(table(f"編號,姓名,{header},官職", *rows))
    assert [each["name"] for each in found] == ["曾國藩", "左宗棠"]
    assert [each["identifiers"][0]["value"] for each in found] == ["1", "2"]


def test_an_unknown_year_does_not_make_one_person_of_two_with_one_number():
    rows = "1,曾國藩,-9999", "2,左宗棠,-9999", "1,李鴻章,-9999", "2,張之洞,-9999", "3,沈葆楨,1820"
    assert len(names(table("編號,姓名,生年", *rows))) == 5


def test_a_fathers_id_is_no_name_where_rows_are_joined_by_name():
    rows = "su-xun,蘇洵,", "su-shi,蘇軾,su-xun", "su-zhe,蘇轍,su-xun"
    son = people(table("id,name,father", *rows), mapping={"name": "name:joined"})[1]
    assert "relations" not in son
    assert ("father", "su-xun") in [(each["label"], each["text"]) for each in son["notes"]]
