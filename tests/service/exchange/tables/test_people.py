import pytest

from renming.service.exchange.rows import BadRow, Notice
from tests.service.exchange.tables.reading import alternates, only, people


def test_na_is_a_name():
    assert people("surname,forename,zi\nLi,Na,NA\n") == [
        {"name": "Li, Na", "surname": "Li", "forename": "Na"}
    ]


def test_a_true_day_of_1904_stays_a_day():
    assert people("姓名,生年,卒年\n鄧小平,1904-08-22,1997\n")[0]["birth"]["western"] == "1904-08-22"


@pytest.mark.parametrize(
    ("cell", "kept"), [("01/02/1911", {"western": "1911"}), ("early", {"chinese": "early"})]
)
def test_an_odd_date_is_noted_and_costs_no_row(cell, kept):
    content = f"姓名,生年\n王一,{cell}\n"
    assert people(content)[0]["birth"] == kept
    assert cell in only(Notice, content)[0].text


@pytest.mark.parametrize("cell", ["2/3/1962", "3 Feb 1962", "February 3, 1962", "22680"])
def test_a_day_is_read_however_it_is_shown(cell):
    (record,) = people(f"姓名;生年;卒年\n王一;12/17/1891;{cell}\n")
    assert (record["birth"]["western"], record["death"]["western"]) == ("1891-12-17", "1962-02-03")


def test_the_order_of_the_columns_does_not_matter():
    assert people("號,姓名,字\n東坡,蘇軾,子瞻\n") == people("姓名,字,號\n蘇軾,子瞻,東坡\n")


def test_a_rounded_identifier_is_kept_only_as_a_note():
    content = "姓名,VIAF\n王一,3.4E+11\n"
    assert "identifiers" not in people(content)[0]
    assert people(content)[0]["notes"][0]["text"] == "3.4E+11"
    assert "3.4E+11" in only(Notice, content)[0].text


def test_an_unquoted_comma_is_mended_only_where_a_space_shows_it():
    content = "name,dynasty\nShen, Congwen,民國\n王一,清,明\n"
    assert [each["name"] for each in people(content)] == ["Shen, Congwen"]
    assert [row.line for row in only(BadRow, content)] == [3]


def test_duplicate_and_missing_headers_lose_nothing_silently():
    content = "Name,姓名,,字,字\nSu Shi,蘇軾,x,子瞻,和仲\n"
    assert alternates(people(content)[0]) == [("字", "子瞻"), ("字", "和仲"), ("外文名", "Su Shi")]
    assert "(C)" in only(Notice, content)[0].text


def test_rows_of_one_id_are_one_person_wherever_they_stand():
    su, zeng = people("id,姓名,類型\n1,子瞻,字\n2,曾國藩,本名\n1,蘇軾,本名\n1,東坡,hao\n")
    assert (su["name"], alternates(su)) == ("蘇軾", [("字", "子瞻"), ("號", "東坡")])
    assert (zeng["name"], alternates(zeng)) == ("曾國藩", [])


@pytest.mark.parametrize("mapping", [{}, {"person_id": "cbdb"}])
def test_an_id_that_returns_late_is_joined_too(mapping):
    rows = "".join(f"{n}_a,{n},王{n}\n" for n in range(1, 601))
    found = people(f"primary_id,person_id,姓名\n{rows}3_b,3,李四\n", mapping=mapping)
    assert (len(found), alternates(found[2])) == (600, [("異名", "李四")])


def test_an_id_with_another_name_and_other_dates_is_refused():
    assert "birth" in only(BadRow, "person_id,姓名,生年\n1,王一,1811\n1,李四,1900\n")[0].cause


def test_the_numbers_of_two_lists_are_different_identifiers():
    def identifiers(content, **options):
        return people(content, **options)[0]["identifiers"]

    one = "id,姓名\n1,王一\n"
    assert identifiers(one) != identifiers("id,姓名\n1,李四\n")
    assert identifiers(one) == identifiers("id;姓名\n1.0;王一\n".encode("utf-16"))
    assert identifiers(one, mapping={"id": "identifier:ours"}) == [{"scheme": "ours", "value": "1"}]


def test_a_graduate_has_a_degree_a_dynasty_and_kin_with_surnames():
    (record,) = people("姓名,進士年份,父,母\n王守仁,1499,華,鄭氏\n")
    assert (record["dynasty"], record["education"]) == (
        "明",
        [{"period": "1499", "degree": "進士"}],
    )
    assert [each["name"] for each in record["relations"]] == ["王華", "鄭氏"]


@pytest.mark.realdata
@pytest.mark.parametrize(
    ("file", "count", "name", "born", "alternate", "scheme"),
    [
        ("ming-jinshi.xlsx", 7138, "商良臣", "1437", "字", "cbdb"),
        ("dila-persons.csv.gz", 38_367, "畺良耶舍", "0383", "異名", "dila"),
        ("singapore-people.xlsx", 784, "孙中山", "1866", "外文名", "list-"),
    ],
)
def test_public_lists_load_as_they_are(shared_data, file, count, name, born, alternate, scheme):
    records = people((shared_data / "people" / file).read_bytes())
    assert len(records) == count
    record = next(each for each in records if each["name"] == name)
    assert record["birth"]["western"] == born
    assert record["native_place"]["original"]
    assert alternate in dict(alternates(record))
    assert record["identifiers"][-1]["scheme"].startswith(scheme)


@pytest.mark.parametrize("cell", ["38", "38年", "100年"])
def test_a_small_year_of_someone_of_the_republic_is_asked_about_as_in_the_form(cell):
    content = f"姓名,朝代,卒年\n王一,民國,{cell}\n"
    assert people(content)[0]["death"] == {"chinese": cell}
    assert any("a date of the Republic?" in each.text for each in only(Notice, content))
