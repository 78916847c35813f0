"""A reading that a cataloger has corrected."""

import io

import pytest

from renming.service.errors import InvalidError
from renming.service.exchange.exporting import ExportOptions
from renming.service.records import rules
from tests.support import CATALOGER, add, import_bytes, names, record, search


@pytest.mark.parametrize(
    ("name", "typed", "kept"),
    [
        ("郭嵩燾", "Songtao", "Guo Songtao"),
        ("郭嵩燾", "guō sōng tāo", "Guo Songtao"),
        ("郭嵩燾", "Songtao Guo", "Guo Songtao"),
        ("樂毅", "Le Yi", "Le Yi"),
        ("楊安", "Yangan", "Yang An"),
        ("呂不韋", "Lv Buwei", "Lü Buwei"),
        ("和珅", "he shen", "Heshen"),
    ],
)
def test_it_is_kept_in_standard_pinyin(name, typed, kept):
    assert rules.load({"name": name, "reading": typed})["reading"] == kept
    assert rules.load({"name": name, "reading": kept})["reading"] == kept


@pytest.mark.parametrize("typed", ["Guo Song", "Kuo Sung-t'ao", "松濤", "Guo Song Tao Tao"])
def test_it_must_fit_the_name(typed):
    with pytest.raises(InvalidError, match="reading: "):
        rules.load({"name": "郭嵩燾", "reading": typed})


def test_it_is_shown_filed_and_found_even_where_no_table_has_it(catalogue):
    add(catalogue, record("郭嵩燾", reading="Songtao"), record("王一", reading="Ao Yi"), "白一")
    for q in ("Guo Songtao", "Kuo Sung-t'ao", "Guo Songdao"):
        (hit,) = search(catalogue, q)["hits"]
        assert (hit["pinyin"], hit["match"]["near_miss"]) == ("Guo Songtao", False)
    assert names(search(catalogue, "Ao Yi"))[0] == "王一"
    assert names(search(catalogue, sort="name")) == ["王一", "白一", "郭嵩燾"]


@pytest.mark.parametrize(("forename", "stays"), [("嵩焘", True), ("崧燾", True), ("崑燾", False)])
def test_it_goes_when_the_name_is_no_longer_read_so(catalogue, forename, stays):
    add(catalogue, record("郭嵩燾", reading="Songtao"))
    edited = catalogue.records.get(1).record | {"forename": forename}
    assert ("reading" in catalogue.editing.update(CATALOGER, 1, edited, 1).record) == stays


@pytest.mark.parametrize("how", [("csv",), ("marc",), ("marc", False, "specification")])
def test_it_travels_in_an_export_with_a_day_that_has_no_year(catalogue, how):
    add(catalogue, record("郭嵩燾", reading="Songtao", birth={"western": "XXXX-04-11"}))
    catalogue.exports.write(catalogue.exports.everyone(), file := io.BytesIO(), ExportOptions(*how))
    import_bytes(catalogue, file.getvalue(), on_duplicate="add")
    assert catalogue.records.get(2).record == catalogue.records.get(1).record
