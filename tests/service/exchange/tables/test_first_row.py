"""Whether the first row is a person or the headers, where no header names a field."""

import pytest

from renming.service.exchange.rows import Notice, Row
from tests.service.exchange.tables.reading import only, people

BELOW = {
    "characters": ["李鴻章", "左宗棠", "張之洞"],
    "romanised": ["Li Hongzhang", "Zuo Zongtang", "Chang Chih-tung"],
    "mixed": ["Li Hongzhang", "左宗棠", "Chiang Kai-shek"],
}


@pytest.fixture(params=BELOW)
def under(request):
    return lambda first: "\n".join([first, *BELOW[request.param]])


def lines(content):
    return [row.line for row in only(Row, content)]


def said(content):
    return " ".join(each.text for each in only(Notice, content))


@pytest.mark.parametrize(
    "first",
    [
        *("曾國藩", "玄奘", "(清)曾國藩", "曾國藩 1811-1872", "曾國藩 Zeng Guofan"),
        *("Zeng Guofan", "zeng guofan", "ZENG Guofan", "Zēng Guófān", "Tseng Kuo-fan"),
        *("Zeng, Guofan", "Zeng Guofan (1811-1872)", "1. Zeng Guofan", "Zeng Guofan 清"),
        *("Li Hao", "Han Xing", "Zi Han", "Sun Yat-sen", "Matteo Ricci", "Цзэн Гофань"),
        *("김옥균", "さかもと"),
    ],
)
def test_a_name_in_any_script_is_the_first_person(under, first):
    assert lines(under(first)) == [1, 2, 3, 4]


@pytest.mark.parametrize("first", ["姓名", "人物", "name", "Chinese Name", "Xing Ming"])
def test_a_plain_header_is_one_and_needs_no_remark(under, first):
    assert (lines(under(first)), said(under(first))) == ([2, 3, 4], "")


@pytest.mark.parametrize(
    "first",
    [
        *("官員", "清代進士", "與會名單", "col1", "who", "Kandidaten", "Erasmus"),
        *("Guest List", "Qing Officials", "Board Member", "Candidate Name"),
    ],
)
def test_any_other_header_is_quoted(under, first):
    assert lines(under(first)) == [2, 3, 4]
    assert f"Row 1 was taken for the headers: “{first}”" in said(under(first))


@pytest.mark.parametrize(
    ("first", "people_in"),
    [
        ("Zeng Guofan,清", [1, 2, 3]),
        ("Matteo Ricci,明", [1, 2, 3]),
        ("Grand Secretary,Dynasty", [2, 3]),
    ],
)
def test_the_cells_beside_it_have_a_say(first, people_in):
    assert lines(f"{first}\n李鴻章,清\n左宗棠,清\n") == people_in


def test_a_name_of_header_words_further_down_does_not_cost_those_above_it():
    names = ["Li Bai", "Du Fu", "Han Xing", "Su Shi"]
    assert [each["name"] for each in people("\n".join(names))] == names


def test_a_title_above_a_table_without_headers_is_quoted():
    assert "taken for a title: “名單”" in said("名單\n曾國藩,1811,清\n李鴻章,1823,清\n")
