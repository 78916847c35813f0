from datetime import date

import pytest

from renming.service.errors import ConflictError, ForbiddenError, InvalidError, NotFoundError
from tests.support import ADMIN, CATALOGER, add, record, search


@pytest.fixture
def editing(catalogue):
    zi = {"type": "字", "name": "適之", "reference": {"title": "明史", "pages": "3"}}
    add(catalogue, {"name": "胡適", "dynasty": "民國", "sources": ["d"], "alternate_names": [zi]})
    return catalogue.code_editing


def values(catalogue, table):
    return [code.value for code in catalogue.codes.current()[table]]


def test_a_renamed_code_is_renamed_in_records_facets_and_old_revisions(catalogue, editing):
    catalogue.editing.update(CATALOGER, 1, record("胡適", dynasty="民國", uri="urn:1"), 1)
    editing.change(ADMIN, "dynasty", "民國", {"value": "民初", "start": 1912})
    assert catalogue.records.get(1).record["dynasty"] == "民初"
    answer = search(catalogue, dynasty=["民國"])  # an address shared before the rename
    assert [(each["value"], each["count"]) for each in answer["facets"]["dynasty"]] == [("民初", 1)]
    assert catalogue.history.restore(CATALOGER, 1, wanted=1).record["dynasty"] == "民初"


def test_a_renamed_source_leaves_the_record_number_as_it_was(catalogue, editing):
    editing.change(ADMIN, "source", "d", {"value": "e", "label": "大辭典"})
    person = catalogue.records.get(1)
    assert (person.record["sources"], person.record_number) == (["e"], "0230-1-d")


def test_a_citation_is_kept_until_its_title_is_renamed(catalogue, editing):
    def reference():
        return catalogue.records.get(1).record["alternate_names"][0]["reference"]

    kept = reference()
    editing.change(ADMIN, "bibliography", "明史", {"value": "明史", "template": "甲[{pages}]"})
    assert reference() == kept
    editing.change(ADMIN, "bibliography", "明史", {"value": "新明史", "template": "乙[{pages}]"})
    assert reference() == {"title": "新明史", "pages": "3", "citation": "乙3"}


def test_a_code_in_use_is_deleted_only_with_a_replacement(catalogue, editing):
    with pytest.raises(ConflictError, match="records: 1"):
        editing.delete(ADMIN, "name_type", "字")
    editing.delete(ADMIN, "name_type", "字", replacement="別稱")
    assert catalogue.records.get(1).record["alternate_names"][0]["type"] == "別稱"
    editing.delete(ADMIN, "name_type", "號")
    assert not {"字", "號"} & set(values(catalogue, "name_type"))


def test_a_former_name_can_be_used_again(catalogue, editing):
    editing.change(ADMIN, "dynasty", "民國", {"value": "民初"})
    editing.add(ADMIN, "dynasty", {"value": "民國"})
    add(catalogue, {"name": "王一", "dynasty": "民國"})
    editing.carry_through()
    usage = {code.value: count for code, count in editing.usage(ADMIN, "dynasty")}
    assert (usage["民初"], usage["民國"]) == (1, 1)


def test_codes_can_be_ordered(catalogue, editing):
    editing.move(ADMIN, "source", "d", 0)
    assert values(catalogue, "source") == ["d", "1", "0", "c"]


@pytest.mark.parametrize(
    ("who", "table", "data", "error"),
    [
        (CATALOGER, "country", {"value": "朝鮮"}, ForbiddenError),
        (ADMIN, "colour", {"value": "紅"}, NotFoundError),
        (ADMIN, "country", {"value": "中国"}, InvalidError),
        (ADMIN, "country", {"value": "朝鮮", "template": "x"}, InvalidError),
        (ADMIN, "bibliography", {"value": "書", "template": "{page}"}, InvalidError),
    ],
)
def test_a_bad_code_is_refused(editing, who, table, data, error):
    with pytest.raises(error):
        editing.add(who, table, data)


def test_a_replacement_is_a_revision_and_leaves_the_earlier_ones_as_they_were(catalogue, editing):
    before = catalogue.records.get(1).record
    editing.delete(ADMIN, "dynasty", "民國", replacement="清")
    latest = catalogue.history.revisions(ADMIN, 1)[0]
    assert (latest.revision, latest.action, latest.by) == (2, "recoded", "admin")
    assert catalogue.history.record_at(ADMIN, 1, 1) == before
    editing.add(ADMIN, "dynasty", {"value": "民國"})
    assert catalogue.history.restore(CATALOGER, 1, wanted=1).record == before


@pytest.mark.parametrize(
    ("table", "value", "replacement"),
    [
        ("dynasty", "民國", "清"),
        ("source", "d", "c"),
        ("name_type", "字", "號"),
        ("bibliography", "明史", "清史稿"),
    ],
)
def test_a_deleted_code_comes_back_in_its_own_records_even_after_a_purge(
    catalogue, editing, table, value, replacement
):
    hao = {"type": "號", "name": "任公", "reference": {"title": "清史稿"}}
    add(catalogue, {"name": "梁啟超", "dynasty": "清", "sources": ["c"], "alternate_names": [hao]})

    def state():
        return catalogue.codes.current().to_json(), [
            catalogue.records.get(id).record for id in (1, 2)
        ]

    before = state()
    editing.delete(ADMIN, table, value, replacement)
    assert state()[1] != before[1]
    catalogue.history.purge(ADMIN, date(9999, 1, 1))
    editing.undelete(ADMIN, table, value)
    assert (state(), editing.deleted(ADMIN, table)) == (before, [])


def test_bringing_a_code_back_leaves_what_was_edited_since(catalogue, editing):
    editing.delete(ADMIN, "name_type", "字", "號")
    editing.delete(ADMIN, "dynasty", "民國", "清")
    now = catalogue.records.get(1).record
    names = [{"type": "號", "name": "藏暉"}, *now["alternate_names"]]
    catalogue.editing.update(CATALOGER, 1, now | {"alternate_names": names, "dynasty": "明"}, 3)
    editing.undelete(ADMIN, "name_type", "字")
    editing.undelete(ADMIN, "dynasty", "民國")
    now = catalogue.records.get(1).record
    assert ([each["type"] for each in now["alternate_names"]], now["dynasty"]) == (
        ["號", "字"],
        "明",
    )


def test_a_deletion_that_was_cut_off_is_finished_with_revisions(catalogue, editing, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(editing, "carry_through", lambda: None)
        editing.delete(ADMIN, "dynasty", "民國", "清")
    editing.carry_through()
    assert [(each.action, each.by) for each in catalogue.records.get(1).updates] == [
        ("recoded", "admin")
    ]
    assert "admin" not in str(catalogue.codes.current().to_json())


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "deletions",
    [
        [("name_type", "字", "號"), ("bibliography", "明史", "清史稿")],
        [("source", "d", "c"), ("source", "1", "c")],
        [("source", "d", "1"), ("source", "1", "c")],
        [("dynasty", "民國", "清"), ("dynasty", "清", "明")],
    ],
)
def test_several_codes_come_back_in_either_order(catalogue, editing, deletions, order):
    edited = catalogue.records.get(1).record | {"sources": ["1", "d"]}
    before = catalogue.editing.update(CATALOGER, 1, edited, 1).record
    for deletion in deletions:
        editing.delete(ADMIN, *deletion)
    for table, value, _ in deletions[::order]:
        editing.undelete(ADMIN, table, value)
    assert catalogue.records.get(1).record == before


def test_a_source_comes_back_beside_one_that_was_added_since(catalogue, editing):
    editing.delete(ADMIN, "source", "d", "c")
    edited = catalogue.records.get(1).record | {"sources": ["c", "0"]}
    catalogue.editing.update(CATALOGER, 1, edited, 2)
    editing.undelete(ADMIN, "source", "d")
    assert catalogue.records.get(1).record["sources"] == ["0", "d"]
