import pytest

from renming.indexer.filing import pinyin
from renming.indexer.languages import heading_language
from renming.indexer.library_forms import library_forms, unrecorded_forms
from renming.indexer.names.forms import names_of
from renming.service.records.rules import load


def forms(name, **more):
    return [each.text for each in library_forms(load({"name": name, **more}))]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("蔣中正", ["Jiang, Zhongzheng"]),
        ("蒋中正", ["Jiang, Zhongzheng"]),
        ("曾國藩", ["Zeng, Guofan"]),
        ("單雄信", ["Shan, Xiongxin"]),
        ("歐陽修", ["Ouyang, Xiu"]),
        ("尉遲恭", ["Yuchi, Gong"]),
        ("呂留良", ["Lü, Liuliang"]),
        ("王安石", ["Wang, Anshi"]),
        ("李長安", ["Li, Chang'an"]),
        ("鄂爾泰", ["E'ertai"]),
        ("和珅", ["Heshen"]),
        ("釋定演", ["Dingyan", "Shi, Dingyan"]),
        ("沙門法顯", ["Faxian"]),
        ("愛新覺羅·溥儀", ["Aixinjueluo, Puyi", "Puyi"]),
        ("李氏(王凝妻)", ["Li shi"]),
        ("漢武帝", ["Han Wudi"]),
        ("齊桓公", ["Qi Huangong"]),
        ("〔明〕歸有光", ["Gui, Youguang"]),
        ("田中玉", ["Tian, Zhongyu"]),
    ],
)
def test_a_heading_is_romanised_as_a_library_files_it(name, expected):
    assert forms(name) == expected


@pytest.mark.parametrize("name", ["王□", "[不詳]", "Shen, Congwen", "阿Q", "김일성", "ポー"])
def test_what_cannot_be_read_in_chinese_has_no_form(name):
    assert forms(name) == []


@pytest.mark.parametrize(
    ("record", "language"),
    [
        ({"name": "伊藤博文"}, "ja"),
        ({"name": "〔日〕空海"}, "ja"),
        ({"name": "林羅山", "country": "日本"}, "ja"),
        ({"name": "林羅山", "dynasty": "江戶"}, "ja"),
        ({"name": "明治天皇"}, "ja"),
        ({"name": "仰山慧寂"}, "zh"),
        ({"name": "載澤"}, "zh"),
        ({"name": "李滉", "dynasty": "朝鮮", "country": "中國"}, "ko"),
        ({"name": "崔致遠", "native_place": {"original": "新羅"}}, "ko"),
        ({"name": "阮攸", "country": "越南"}, "vi"),
        ({"name": "林獻堂", "country": "中國", "dynasty": "明治"}, "zh"),
        ({"name": "廖承志", "country": "中國", "native_place": {"original": "日本東京"}}, "zh"),
        ({"name": "丁惟汾", "native_place": {"original": "日照"}}, "zh"),
        ({"name": "王一", "native_place": {"original": "安南縣"}}, "zh"),
        ({"name": "王一", "native_place": {"original": "福建龍巖新羅區"}}, "zh"),
        ({"name": "陳舜臣", "country": "日本", "reading": "Chen Shunchen"}, "zh"),
    ],
)
def test_only_a_name_that_is_said_in_chinese_has_pinyin(record, language):
    assert heading_language(load(record)) == language
    assert bool(library_forms(load(record))) == (language == "zh")


def test_a_catalogers_reading_wins_as_it_does_in_a_hit():
    record = load({"name": "郭嵩燾", "reading": "guo song tao"})
    assert [each.text for each in library_forms(record)] == ["Guo, Songtao"]
    assert pinyin(names_of(record)) == "Guo Songtao"
    assert forms("郭嵩燾") != ["Guo, Songtao"]


@pytest.mark.parametrize(
    ("alternate", "is_added"),
    [("Lü, Chang'an", False), ("LU\u0308, Chang’an,", False), ("Lü Chang'an", True)],
)
def test_a_form_that_the_record_has_is_not_added(alternate, is_added):
    record = load({"name": "呂長安", "alternate_names": [{"name": alternate}]})
    assert bool(unrecorded_forms(record)) == is_added
