import pytest

from renming.indexer.characters import clean, fold, loosen, tables_version
from renming.indexer.characters.tables import digest

IDEOGRAPHS = "".join(map(chr, [*range(0x2E80, 0xA000), *range(0xF900, 0xFB00)]))
IDEOGRAPHS += "".join(map(chr, range(0x20000, 0x32400)))


@pytest.mark.parametrize(
    "forms",
    [
        "錢鍾書 钱钟书 钱锺书",
        "魏徵 魏征 魏徴",
        "衛緒 卫绪 衞緖",
        "廣澤邊德 広沢辺徳",
        "吳邊高崎吉清穎 呉邉髙﨑𠮷淸頴",
        "峰群曹寧 峯羣曺寕",
        "黃長 ⻩⻑",
    ],
)
def test_forms_of_the_same_characters_share_a_key(forms):
    assert len({fold(form) for form in forms.split()}) == 1


@pytest.mark.parametrize("name", ["蕭乾", "錢鍾書", "徐乾學", "魏徵"])
def test_part_of_a_name_folds_as_it_does_in_the_whole(name):
    assert fold(name) == fold(name[0]) + fold(name[1:])


@pytest.mark.parametrize("pair", ["譚談", "涂凃", "沈沉", "予豫", "芸藝", "弁辨", "欠缺", "王汪"])
def test_distinct_characters_stay_apart(pair):
    assert fold(pair[0]) != fold(pair[1])


@pytest.mark.parametrize("pair", ["于於", "余餘", "范範", "鍾鐘", "涂塗"])
def test_surnames_that_simplification_joins_keep_their_exact_spellings(pair):
    assert fold(pair[0]) == fold(pair[1])
    assert clean(pair[0]) != clean(pair[1])


@pytest.mark.parametrize("pair", ["蕭肖", "傅付", "丘邱", "閻闫", "玄元", "弘宏", "胤允", "實寔"])
def test_interchangeable_characters_meet_only_in_the_loose_tier(pair):
    assert fold(pair[0]) != fold(pair[1])
    assert loosen(pair[0]) == loosen(pair[1])


@pytest.mark.parametrize("pair", ["譚談", "藩荃", "張章", "柳檉"])
def test_the_loose_tier_does_not_chain_unrelated_characters(pair):
    assert loosen(pair[0]) != loosen(pair[1])


@pytest.mark.parametrize("key", [fold, loosen])
def test_keys_are_stable_and_as_long_as_the_spelling(key):
    once = key(IDEOGRAPHS)
    assert len(once) == len(clean(IDEOGRAPHS))
    assert key(once) == once


def test_the_version_follows_the_content_of_a_table_and_not_its_comments(tmp_path):
    def version(content, rules="1"):
        (tmp_path / "table").write_bytes(content.encode())
        return digest(rules, tmp_path / "table")

    assert version("高\t髙\n") == version("# A comment\r\n高\t髙\r\n")
    assert version("高\t髙\n") not in (version("吉\t𠮷\n"), version("高\t髙\n", rules="2"))
    assert len(tables_version()) == 12
