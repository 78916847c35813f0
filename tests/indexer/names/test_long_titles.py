import pytest

from renming.indexer.names.appellations import appellations
from renming.indexer.names.forms import names_of


def called(name, surname, dynasty="", **alternates):
    entries = [{"name": text, "type": kind} for kind, text in alternates.items()]
    record = {"name": name, "surname": surname, "dynasty": dynasty, "alternate_names": entries}
    return {form.text for form in appellations(names_of(record))}


def test_an_empress_is_called_by_a_pair_with_any_of_her_ranks():
    wanted = {"宣仁后", "宣仁太后", "宣仁皇后", "聖烈皇后"}
    assert wanted <= called("高氏", "高", 諡="宣仁聖烈皇后")
    assert wanted <= called("高氏(趙曙妻)", "高", 諡="宣仁聖烈")


def test_a_qing_dowager_is_called_by_her_name_in_life():
    title = "孝欽慈禧端佑康頤昭豫莊誠壽恭欽獻崇熙配天興聖顯皇后"
    assert {"慈禧", "慈禧太后", "孝欽后", "孝欽顯皇后"} <= called(
        "葉赫那拉氏", "葉赫那拉", 諡=title
    )


def test_the_title_may_be_a_note_in_the_heading():
    assert {"孝莊", "孝莊太后"} <= called("博爾濟吉特氏(孝莊文皇后)", "博爾濟吉特")
    assert "孝哲皇后" in called("阿魯特氏(穆宗孝哲毅皇后)", "阿魯特")


def test_she_is_not_called_by_her_husbands_name():
    names = called("郭氏(趙恆皇后)", "郭", 諡="章穆")
    assert "章穆皇后" in names
    assert "趙恆" not in names


@pytest.mark.parametrize(
    "names",
    [
        called("竇氏（肅宗張皇后母）", "竇"),
        called("王氏", "王", 諡="貞烈"),
        called("陶仲文", "陶", 諡="榮康惠肅"),
        called("王承", "王", 字="启后"),
    ],
)
def test_nobody_else_is_made_an_empress(names):
    assert not any(name.endswith(("皇后", "太后")) for name in names)


def test_other_long_titles_are_shortened():
    assert {"大慧禪師", "普覺禪師"} <= called("釋宗杲", "釋", 諡="大慧普覺禪師")
    assert "魯國公主" in called("趙氏", "趙", 封號="魯國大長公主")
    assert {"昭烈帝", "漢昭烈帝"} <= called("劉備", "劉", "漢", 諡="昭烈皇帝")
    assert "明莊烈帝" in called("朱由檢", "朱", "明", 諡="莊烈愍皇帝")
