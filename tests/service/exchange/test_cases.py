"""Small files, each model-written after a kind of real list, and imported with no option."""

from pathlib import Path

import pytest

from renming.service.errors import UnreadableFileError
from tests.support import import_bytes

CASES = Path(__file__).with_name("cases")


def said(record):
    """The record as short phrases, such as `字 伯涵`."""
    phrases = {record["name"], f"姓 {record['surname']}"}
    phrases.update(record[key] for key in ("dynasty", "country", "gender") if key in record)
    phrases.update(f"{end} {record[end]['western']}" for end in ("birth", "death") if end in record)
    phrases.add(record["native_place"]["original"])
    for group in ("alternate_names", "education", "positions", "works", "relations", "identifiers"):
        phrases.update(" ".join(each.values()) for each in record.get(group, ()))
    return phrases | {f"{each['label']}: {each['text']}" for each in record.get("notes", ())}


RIGHT = {
    "01": ["曾國藩", "左宗棠", "李鴻章|編號: 1", "張之洞"],
    "02": ["曾國藩|姓 曾", "左宗棠", "方方|姓 方"],
    "03": ["胡適|安徽", "陳序經|廣東"],
    "03b": ["胡適|安徽績溪|出生地: 上海"],
    "04": ["唐", "明", "清", "明-清", "清", "清", "朝代: 先秦", "民國"],
    "05": ["中國", "中國", "中國", "日本"],
    "06": ["資料來源: 《清史稿》卷四〇五", "資料來源: 《清史稿》卷四一二"],
    "07": [
        "男|字 伯涵|號 滌生|birth 1811|death 1872|進士|職業: 官員|備註: 湘軍統帥",
        "女|字 璿卿|號 競雄|職業: 教師",
    ],
    "08": ["湖南湘鄉", "安徽績溪"],
    "09": ["曾國藩|兩江總督 1860-1865|直隸總督 1868-1870"],
    "10": ["王安石|男|宋|birth 1021|death 1086|cbdb 1762|外文名 Wang Anshi"],
    "11": ["吳經熊|外文名 WU CHING-HSIUNG|birth 1899"],
    "11b": ["顧維鈞|姓 顧|外文名 Koo, V.K. Wellington"],
    "12": ["wikidata Q36020|birth 1037-01-14", "wikidata Q7071|birth 0701|death 0762"],
    "12b": ["蘇軾|wikidata Q36020|birth 1037-01-14"],
    "13": ["birth -0550|death -0478", "birth -0371", "birth -0144|death -0085"],
    "14": ["birth 1882-11-06", "birth 1785-08-30", "birth 1895-06|death 1974-04-19", "birth 1900"],
    "15": ["曾國藩|姓 曾|清|字 伯涵", "曾國荃|清|字 沅甫|字 叔純|湖南湘鄉"],
    "17": ["曾國藩", "左宗棠"],
    "17b": ["曾國藩|intro: 湘軍統帥"],
    "18": ["曾國藩", "左宗棠"],
    "21": ["李鴻章|Li, Hongzhang|birth 1823"],
    "22": ["薛岳|字 伯陵"],
    "23": [
        "號 滌生|birth 1811|湖南湘鄉|兩江總督 咸豐十年-同治四年|曾文正公全集 傳忠書局本|曾紀澤 子"
    ],
    "24": ["詹天佑|字 眷誠|安徽婺源|男", "唐紹儀|外文名 Tong Shao-yi", "金雅妹|浙江鄞縣|女"],
    "25": ["巴金|外文名 Ba, Jin|birth 1904", "李白|外文名 Li, Bai"],
    "26": ["張群|字 岳軍|birth 1889", "何應欽", "閻錫山", "戴傳賢"],
}


def imported(catalogue, number):
    (path,) = CASES.glob(f"{number}-*")
    tally, remarks = import_bytes(catalogue, path.read_bytes())
    return tally, remarks, [each.record for each in catalogue.exports.everyone()]


@pytest.mark.parametrize("number", RIGHT)
def test_the_file_loads_as_a_person_would_read_it(catalogue, number):
    tally, _, records = imported(catalogue, number)
    assert (tally.refused, tally.duplicates, tally.new_codes) == (0, 0, [])
    for record, right in zip(records, RIGHT[number], strict=True):
        assert set(right.split("|")) <= said(record)


@pytest.mark.parametrize("number", ["14", "25"])
def test_a_sign_for_unknown_is_no_year(catalogue, number):
    last = imported(catalogue, number)[2][-1]
    assert "death" not in last
    assert last.get("birth", {"western": "1900"}) == {"western": "1900"}


def test_the_summary_counts_joined_rows_and_totals(catalogue):
    assert next(imported(catalogue, "25")[0].details()) == (
        "Rows joined: 4. People made of them: 2."
    )
    assert imported(catalogue, "15")[0].skipped == {"totals row": 1}


def test_the_sheet_that_was_not_read_is_named(catalogue):
    assert "Sheets not read: Sheet1" in imported(catalogue, "26")[1][0].text


@pytest.mark.parametrize("number", ["16", "16b"])
def test_unimarc_is_refused_by_name(catalogue, number):
    with pytest.raises(UnreadableFileError, match="CMARC or CNMARC"):
        imported(catalogue, number)


def test_years_in_a_heading_decide_whom_it_reconciles_to(catalogue):
    imported(catalogue, "19")
    batch = {"a": {"query": "沈從文, 1700-1760"}, "b": {"query": "王安石, 1021-1086"}}
    answer = catalogue.reconciliation.reconcile(batch)
    linked = [[each["id"] for each in answer[key]["result"] if each["match"]] for key in batch]
    assert linked == [[], ["2"]]
