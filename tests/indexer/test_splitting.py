import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from renming.indexer.splitting import split_name, surname_lengths


@pytest.mark.parametrize(
    "marked",
    [
        *["曾|國藩", "歐陽|修", "欧阳|修", "鐘離|權", "愛新覺羅|溥儀", "劉佳|海霑", "劉|佳明"],
        *["蔣|宋美齡", "釋|智顗", "王|孫賈", "李|氏(王凝妻)", "李|白 (青蓮)", "□|元芝"],
        *["田中|義一", "伊藤|博文", "佐々木|到一", "髙橋|是清", "瀧川|龜太郎", "田|中玉"],
        *["(博爾濟吉特)|明敘", "葛\U000e0100|洪", "[王*奇]|明", "曾|國藩 Tseng", "김|영삼"],
    ],
)
def test_a_name_is_cut_after_its_surname(marked):
    assert split_name(marked.replace("|", "")) == tuple(marked.split("|"))


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("歐陽,峰", ("歐陽", "峰")),
        (" 曾\u3000國藩 ", ("曾", "國藩")),
        ("歐 陽明", ("歐", "陽明")),
        ("歐 陽 修", ("歐 陽", "修")),
        ("Shen, Congwen", ("Shen", "Congwen")),
        ("Sun Yat-sen", ("Sun", "Yat-sen")),
    ],
)
def test_separators_are_followed_and_dropped(name, parts):
    assert split_name(name) == parts


@pytest.mark.parametrize(
    "name", ["和珅", "鄂爾泰", "額爾登額", "忽都魯帖木兒", "奕訢", "白雲居士", "歐陽", "李", ""]
)
def test_a_name_without_two_parts_is_kept_whole(name):
    assert split_name(name) == (name, "")


@pytest.mark.parametrize(
    ("name", "lengths"),
    [
        ("曾國藩", (1,)),
        ("歐陽修", (2, 1)),
        ("田中玉", (1, 2)),
        ("蔣宋美齡", (1, 2)),
        ("葉赫那拉明珠", (4, 2, 1)),
        ("和珅", (1,)),
        ("", (1,)),
    ],
)
def test_every_plausible_surname_length_is_offered(name, lengths):
    assert surname_lengths(name) == lengths


@settings(derandomize=True, max_examples=300)
@given(st.text(st.sampled_from("歐陽李氏 ,()[]々·a\u200b") | st.characters(), max_size=8))
def test_splitting_loses_nothing_but_separators(name):
    def kept(text):
        return [char for char in text if char not in " \t\r\n\u00a0\u3000,，、·・‧•"]

    surname, forename = split_name(name)
    assert kept(surname + forename) == kept(name)
    assert surname or not forename


@pytest.mark.parametrize("name", ["不空", "不花", "不著撰人"])
def test_nobody_has_the_surname_bu(name):
    assert split_name(name) == (name, "")
    assert surname_lengths(name) == (1,)  # which search tries in any name
