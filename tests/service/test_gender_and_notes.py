import io

import pytest

from renming.service.exchange.exporting import FORMATS, ExportOptions
from renming.service.exchange.linked_data import as_json_ld
from renming.service.statistics.request import statistics_request
from tests.support import CATALOGER, add, import_bytes, names, record, search

PUBLIC = {"label": "職業", "text": "教師；詩人", "public": True}
PRIVATE = {"label": "備註", "text": "待查家屬", "public": False}
QIU = record("秋瑾", gender="女", notes=[PRIVATE, PUBLIC])


def exported(catalogue, **options):
    file = io.BytesIO()
    catalogue.exports.write(catalogue.exports.everyone(), file, ExportOptions(**options))
    return file.getvalue()


@pytest.mark.parametrize("staff_fields", [False, True])
@pytest.mark.parametrize(
    "options",
    [*({"format": each} for each in FORMATS), {"format": "marc", "marc_profile": "specification"}],
)
def test_every_export_has_them_and_only_staff_get_the_private_note(
    catalogue, options, staff_fields
):
    add(catalogue, QIU)
    content = exported(catalogue, staff_fields=staff_fields, **options)
    import_bytes(catalogue, content, on_duplicate="add")
    again = catalogue.records.get(2).record
    assert (again["gender"], again["notes"]) == ("女", [PRIVATE, PUBLIC][not staff_fields :])


def test_linked_data_has_only_the_public_note(catalogue):
    add(catalogue, QIU)
    described = as_json_ld(catalogue.records.get(1), str)
    assert described["gender"] == "https://schema.org/Female"
    assert [each["text"] for each in described["subjectOf"]] == [PUBLIC["text"]]


def test_a_note_is_for_staff_unless_it_says_otherwise(catalogue):
    saved = catalogue.editing.create(CATALOGER, record("王一", notes=[{"text": "待查"}]))
    assert saved.record["notes"] == [{"text": "待查", "public": False}]
    assert "notes" not in saved.public_view()


def test_gender_is_a_facet_and_is_counted(catalogue):
    add(catalogue, QIU, record("王一", gender="男"), "王二")
    assert names(search(catalogue, gender=["female"])) == ["秋瑾"]
    counted = catalogue.statistics.count(statistics_request({}))["counts"]["gender"]
    assert {each["value"]: each["count"] for each in counted} == {"男": 1, "女": 1, "[不詳]": 1}


@pytest.mark.parametrize(("gender", "added"), [("女", 0), ("", 0), ("男", 1)])
def test_another_gender_is_another_person(catalogue, gender, added):
    import_bytes(catalogue, "姓名,性別,生年,卒年\n王貞儀,女,1768,1797\n".encode())
    tally, _ = import_bytes(catalogue, f"姓名,性別,生年,卒年\n王貞儀,{gender},1768,1797\n".encode())
    assert tally.added == added


@pytest.mark.parametrize(("gender", "is_linked"), [("F", True), ("male", False)])
def test_reconciliation_does_not_link_against_the_gender(catalogue, gender, is_linked):
    add(catalogue, record("王貞儀", gender="女"))
    query = {"query": "王貞儀", "properties": [{"pid": "gender", "v": gender}]}
    assert catalogue.reconciliation.reconcile({"q": query})["q"]["result"][0]["match"] is is_linked


def test_enriching_adds_them_and_undoing_takes_them_back(catalogue):
    import_bytes(catalogue, "cbdb,姓名\n1,秋瑾\n".encode())
    before = catalogue.records.get(1).record
    import_bytes(catalogue, "cbdb,姓名,性別,備註\n1,秋瑾,女,待查家屬\n".encode(), enrich=True)
    assert catalogue.records.get(1).record == before | {"gender": "女", "notes": [PRIVATE]}
    catalogue.imports.undo(CATALOGER, 2)
    assert catalogue.records.get(1).record == before


def test_the_banners_are_a_place_that_opens_to_each_banner(catalogue):
    homes = ("滿洲鑲黃旗", "直隸省-永平府-灤州;漢軍正白旗", "漢軍", "內蒙古正藍旗")
    add(catalogue, *(record(f"王{n}", native_place={"original": e}) for n, e in enumerate(homes)))
    answer = search(catalogue, place=["八旗"])
    assert answer["total"] == 3
    assert {"鑲黃旗", "正白旗"} == {each["label"] for each in answer["facets"]["county"]}
    assert names(search(catalogue, place=["八旗"], county=["镶黄旗"])) == ["王0"]
    assert names(search(catalogue, place=["河北"])) == ["王1"]
