import pytest
from hypothesis import given
from hypothesis import strategies as st

from renming.indexer.characters import clean
from renming.indexer.names.reading import read_name
from renming.indexer.splitting import split_name


@pytest.mark.parametrize(
    ("written", "spelling", "short"),
    [
        *(
            (written, "葉赫納喇成明", "成明")
            for written in [
                "葉赫納喇成明",
                "(葉赫納喇)成明",
                "（葉赫納喇氏）成明",
                "〔葉赫納喇〕成明",
                "葉赫納喇·成明",
                "葉赫納喇氏成明",
                "葉赫納喇，成明",
            ]
        ),
        ("(墨爾根)多隆武", "墨爾根多隆武", "多隆武"),
        ("科奇理．瑚松額", "科奇理瑚松額", "瑚松額"),
        ("赫舍哩恩濟", "赫舍哩恩濟", "恩濟"),
        ("蘇完瓜爾佳費英東", "蘇完瓜爾佳費英東", "費英東"),
        ("哈達那拉兆惠", "哈達那拉兆惠", "兆惠"),
        ("爱新觉罗溥仪", "爱新觉罗溥仪", "溥仪"),
        ("(李)毓秀", "李毓秀", "毓秀"),
        ("(陳)永泰", "陳永泰", "永泰"),
        ("釋定演", "釋定演", "定演"),
        ("释 定演", "释定演", "定演"),
        ("(釋)定演", "釋定演", "定演"),
        ("僧一行", "僧一行", "一行"),
        ("沙門靈邃", "沙門靈邃", "靈邃"),
    ],
)
def test_a_clan_or_a_religious_title_is_part_of_the_name_and_may_be_left_out(
    written, spelling, short
):
    assert read_name(written) == (spelling, short, "")


@pytest.mark.parametrize(
    "name",
    [
        "曾國藩",
        "司馬相如",
        "司馬·相如",
        "田中義一",
        "山本佳奈子",
        "小泉佳奈美",
        "林佳世子",
        "僧格林沁",
        "釋迦牟尼",
        "僧肇",
        "釋椿",
        "富察氏",
        "(富察)氏",
        "王佳",
        "阿Q",
    ],
)
def test_other_names_have_no_short_form(name):
    assert read_name(name) == (clean(name), "", "")


@pytest.mark.parametrize(
    ("written", "spelling", "qualifier"),
    [
        ("李氏(王凝妻)", "李氏", "王凝妻"),
        ("(清)曾國藩", "曾國藩", ""),
        ("(唐)玄奘", "玄奘", ""),
        ("(陳)徐陵", "徐陵", ""),
        ("(金)元好問", "元好問", ""),
        ("【北宋】蘇軾", "蘇軾", ""),
        *(
            (f"({note})和珅", "和珅", "")
            for note in (
                "南朝梁",
                "三國魏",
                "五代南唐",
                "明末清初",
                "姚秦",
                "明釋",
                "滿洲正紅旗",
                "意大利",
            )
        ),
        ("(Mrs.) Li", "li", "mrs"),
        ("曾國藩 Zeng Guofan", "曾國藩", ""),
        ("(無名)", "無名", ""),
        ("郭(氏)", "郭氏", ""),
    ],
)
def test_a_note_or_a_gloss_is_no_part_of_the_name(written, spelling, qualifier):
    assert read_name(written) == (spelling, "", qualifier)


def test_a_long_surname_that_a_cataloger_enters_is_a_clan_unless_it_is_japanese():
    assert read_name("呼倫覺成明", "呼倫覺").short == "成明"
    assert read_name("長谷川好道", "長谷川").short == ""


@pytest.mark.parametrize(
    ("name", "endings"),
    [
        ("呼倫覺成明", ["成明", "覺成明"]),
        ("大慧宗杲", ["宗杲"]),
        ("歐陽文忠", []),
        ("蔣宋美齡", []),
    ],
)
def test_a_long_name_with_no_known_surname_may_be_called_by_its_end(name, endings):
    assert read_name(name).endings == endings


def test_a_dynasty_before_a_name_is_not_taken_for_its_surname():
    assert split_name("(清)曾國藩") == ("(清)曾", "國藩")
    assert split_name("(富察)傅鼐") == ("(富察)", "傅鼐")


@given(st.text("釋僧氏佳富察成明清()（）〔〕· A1□", max_size=9))
def test_whatever_is_a_name_has_a_spelling_that_ends_in_its_short_form(text):
    name = read_name(text)
    assert bool(name.spelling) == bool(clean(text))
    assert name.prefix + name.short in ("", name.spelling)
    assert clean("".join(split_name(text))) == clean(text)
