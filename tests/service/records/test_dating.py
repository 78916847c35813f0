import json

import pytest

from renming.service.errors import InvalidError
from renming.service.exchange.rows import ReadOptions
from tests.support import CATALOGER, add, import_bytes, names, record, search


def saved(catalogue, **fields):
    return catalogue.editing.create(CATALOGER, record("王一", **fields)).record


def test_each_calendar_is_filled_in_from_the_other(catalogue):
    person = saved(
        catalogue, birth={"chinese": "康熙五十年八月十三日"}, death={"western": "1799-02-07"}
    )
    assert person["birth"]["western"] == "1711-09-25"
    assert person["death"]["chinese"] == "嘉慶四年正月初三日"


@pytest.mark.parametrize(
    ("fields", "western"),
    [
        ({"birth": {"chinese": "康熙壬寅"}}, "[1662,1722]"),
        ({"birth": {"chinese": "康熙壬寅"}, "death": {"chinese": "乾隆五十年"}}, "1722"),
        ({"birth": {"chinese": "正德五年"}, "dynasty": "明"}, "1510"),
        ({"birth": {"chinese": "正德五年"}, "country": "日本"}, "1715"),
        ({"birth": {"chinese": "明末某年"}}, None),
        ({"birth": {"chinese": "乾隆元年閏四月", "western": "1736"}}, "1736"),
    ],
)
def test_a_date_is_kept_as_typed_and_only_evidence_settles_a_doubt(catalogue, fields, western):
    birth = saved(catalogue, **fields)["birth"]
    assert (birth["chinese"], birth.get("western")) == (fields["birth"]["chinese"], western)


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"birth": {"chinese": "乾隆元年閏四月"}}, "birth.chinese"),
        ({"birth": {"western": "1811"}, "death": {"chinese": "乾隆元年"}}, "death.western"),
        ({"birth": {"western": "1811-05-02"}, "death": {"western": "1811-05-01"}}, "death.western"),
    ],
)
def test_what_cannot_be_is_refused_on_entry_and_reported_on_import(catalogue, fields, path):
    with pytest.raises(InvalidError) as refused:
        saved(catalogue, **fields)
    assert list(refused.value.fields) == [path]

    tally, (remark,) = import_bytes(catalogue, json.dumps({"name": "王一", **fields}).encode())
    assert (tally.added, remark.line) == (1, 1)
    assert path in remark.text
    person = catalogue.records.get(1)
    assert catalogue.editing.update(CATALOGER, 1, person.record | {"uri": "urn:1"}, 1).revision == 2


def test_correcting_one_half_corrects_its_conversion(catalogue):
    person = saved(catalogue, birth={"chinese": "康熙五十年"})
    corrected = person | {"birth": person["birth"] | {"chinese": "康熙五十一年"}}
    assert catalogue.editing.update(CATALOGER, 1, corrected, 1).record["birth"]["western"] == "1712"


def test_who_held_a_post_in_a_year(catalogue):
    def holding(name, **tenures):
        return {
            "name": name,
            "positions": [{"title": t, "tenure": years} for t, years in tenures.items()],
        }

    add(
        catalogue,
        holding("王一", 刑部尚書="順治十一年-康熙五年"),
        holding("王二", 刑部尚書="康熙六年-十年", 侍郎="順治十一年-康熙五年"),
    )
    assert names(search(catalogue, position="刑部尚书", in_office=1660)) == ["王一"]
    assert search(catalogue, in_office=1660)["total"] == 2


@pytest.mark.parametrize(
    ("typed", "western"),
    [
        *(
            (each, "1900-03-05")
            for each in ("1900年3月5日", "1900.3.5", "1900/3/5", "5 March 1900")
        ),
        *((each, "1900~") for each in ("約1900", "c. 1900", "1900年左右")),
        *(
            (each, "XXXX-03-05")
            for each in ("3月5日", "03-05", "3/5", "March 5", "?-3-5", "XXXX-03-05")
        ),
        *((each, "189X") for each in ("1890年代", "1890s")),
        *((each, "18XX") for each in ("19世紀", "十九世纪", "19th century")),
        *((each, "[1895,1896]") for each in ("1895或1896", "1896 or 1895")),
        ("日治大正3年", "1914"),
        ("前551", "-0550"),
        ("光緒二十六年", "1900"),
    ],
)
def test_a_western_date_is_kept_however_it_is_written(catalogue, typed, western):
    person = catalogue.editing.create(CATALOGER, record("王一", birth={"western": typed}))
    assert person.record["birth"]["western"] == western


def test_a_day_with_no_year_dates_nobody(catalogue):
    add(catalogue, record("王一", birth={"western": "XXXX-02-29"}, death={"western": "1900"}))
    import_bytes(
        catalogue,
        "姓名,生年,出生月,出生日\n王二,,3,5\n".encode(),
        reading=ReadOptions(mapping={"出生月": "birth_month", "出生日": "birth_day"}),
    )
    assert catalogue.records.get(2).record["birth"] == {"western": "XXXX-03-05"}
    assert names(search(catalogue, unknown=["birth"])) == ["王一", "王二"]
    for text in ("XXXX-02-30", "XXXX", "XXXX-03/1900"):
        with pytest.raises(InvalidError):
            catalogue.editing.create(CATALOGER, record("王三", birth={"western": text}))


@pytest.mark.parametrize(("day", "western"), [("3月5日", "1877-03-05"), ("1月9日", "1878-01-09")])
def test_a_day_takes_its_year_from_the_chinese_date(catalogue, day, western):
    birth = {"chinese": "光緒三年", "western": day}
    person = catalogue.editing.create(CATALOGER, record("王一", birth=birth))
    assert person.record["birth"] == birth | {"western": western}


def test_a_date_may_be_said_to_be_unknown_in_either_box(catalogue):
    person = catalogue.editing.create(CATALOGER, record("王一", birth={"western": "不詳"}))
    assert person.record["birth"] == {"chinese": "[不詳]"}


def test_dates_that_agree_add_up_however_they_are_written(catalogue):
    first = record("王一", birth={"western": "3月5日"}, death={"chinese": "民國38年"})
    catalogue.editing.create(CATALOGER, first)
    again = record("王一", birth={"western": "1880"}, death={"western": "1949"})
    person, disputed = catalogue.editing.add_to(CATALOGER, 1, again)
    assert (disputed, person.record["birth"]["western"]) == ([], "1880-03-05")
    assert "notes" not in person.record


def test_a_western_date_in_the_chinese_box_is_read_but_a_lunar_day_is_not(catalogue):
    person = saved(catalogue, birth={"chinese": "18950417"}, death={"chinese": "3月5日"})
    assert (person["birth"]["western"], person["death"]) == ("1895-04-17", {"chinese": "3月5日"})


@pytest.mark.parametrize(
    ("chinese", "western", "is_reported"),
    [
        ("道光五年", "1824", True),
        ("民國50年", "1895", True),
        ("康熙五十年八月十三日", "1711-08-13", True),
        ("嘉靖七年", "1529-06-01", True),
        ("嘉靖七年", "1529-01-09", False),
        ("嘉靖七年十一月二十九日", "1529", False),
        ("康熙壬寅", "1722", False),
        ("道光五年", "1824~", False),
        ("道光五年", "182X", False),
        ("明末", "1824", False),
    ],
)
def test_halves_that_contradict_each_other_are_kept_and_reported(
    catalogue, chinese, western, is_reported
):
    birth = {"chinese": chinese, "western": western}
    _, remarks = import_bytes(catalogue, json.dumps(record("王一", birth=birth)).encode())
    assert catalogue.records.get(1).record["birth"] == birth
    assert [f"the Western date is {western}" in each.text for each in remarks] == [
        True
    ] * is_reported


def test_a_date_that_is_filled_in_again_makes_no_revision(catalogue):
    emptied = saved(catalogue, birth={"western": "1824"}) | {"birth": {"chinese": "道光四年"}}
    assert catalogue.editing.update(CATALOGER, 1, emptied, 1).revision == 1
