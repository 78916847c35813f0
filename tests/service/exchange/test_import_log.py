"""Loading again, enriching and undoing."""

import io
from datetime import date

import pytest

from renming.service.access import OPERATOR
from renming.service.errors import UnavailableError
from renming.service.exchange.imports import loading
from renming.service.exchange.imports.loading import ImportOptions
from renming.service.exchange.imports.service import Undone
from tests.support import (
    ADMIN,
    CATALOGER,
    add,
    import_bytes,
    load_items,
    names,
    record,
    run,
    search,
)

SU = {"name": "蘇軾", "dynasty": "宋", "identifiers": [{"scheme": "cbdb", "value": "3767"}]}
MORE = "CBDB ID,姓名,朝代,字,生年\n3767,蘇東坡,北宋,子瞻,1037\n1493,蘇轍,宋,子由,1039\n".encode()


def test_a_file_loaded_again_after_an_interruption_adds_nobody_twice(catalogue, monkeypatch):
    content = "姓名,字\n王一,\n王氏,\n李二,仲明\n張三,\n趙四,\n".encode()
    monkeypatch.setattr(loading, "BATCH", 2)

    def cut_off():
        raise UnavailableError("cut off")

    job = catalogue.imports.start(OPERATOR, "people.csv", ImportOptions())
    with pytest.raises(UnavailableError):
        list(catalogue.imports.run(job, io.BufferedReader(io.BytesIO(content)), cut_off))
    entry = catalogue.imports.get(OPERATOR, job.id)
    assert (entry.state, entry.tally.added, entry.failure) == ("stopped", 2, "cut off")

    tallies = [import_bytes(catalogue, content)[0] for _ in range(2)]
    assert [(each.added, each.duplicates) for each in tallies] == [(3, 2), (0, 5)]
    assert catalogue.records.count() == 5


def test_a_row_whose_identifier_is_held_is_held_back_unless_it_may_enrich(catalogue):
    add(catalogue, SU)
    tally, (remark,) = import_bytes(catalogue, MORE, dry_run=True)
    assert (tally.added, tally.duplicates, remark.line) == (1, 1, 2)
    assert "蘇軾 (person 1)" in remark.text

    tally, _ = import_bytes(catalogue, MORE, enrich=True)
    assert (tally.added, tally.enriched) == (1, 1)
    su = catalogue.records.get(1)
    assert (su.record["name"], su.record["dynasty"]) == ("蘇軾", "宋")
    assert su.record["birth"]["western"] == "1037"
    assert [each["name"] for each in su.record["alternate_names"]] == ["蘇東坡", "子瞻"]
    assert "birth" not in catalogue.history.record_at(CATALOGER, 1, 1)

    tally, _ = import_bytes(catalogue, MORE, enrich=True)
    assert (tally.added, tally.enriched, catalogue.records.get(1).revision) == (0, 0, 2)


def test_a_whole_import_is_undone_but_for_what_catalogers_have_done_since(catalogue):
    add(catalogue, SU)
    before = catalogue.records.get(1).record
    import_bytes(catalogue, MORE + "1,蘇洵,宋,,\n".encode(), enrich=True)
    for id in (1, 3):
        person = catalogue.records.get(id)
        catalogue.editing.update(CATALOGER, id, person.record | {"uri": "urn:x"}, person.revision)

    result = run(catalogue, "imports", "undo", 2)
    assert "Deleted 1 person; took back what 1 person gained" in result.stdout
    assert "since: 3." in result.stdout
    assert catalogue.records.get(1).record == before | {"uri": "urn:x"}
    assert sorted(names(search(catalogue))) == ["蘇洵", "蘇軾"]
    assert catalogue.history.restore(CATALOGER, 2, wanted=1).record["name"] == "蘇轍"
    assert [
        line.split("\t")[2] for line in run(catalogue, "imports", "list").stdout.splitlines()
    ] == ["undone", "done"]


def test_no_batch_is_saved_after_one_that_failed(catalogue, monkeypatch):
    monkeypatch.setattr(loading, "BATCH", 1)
    index = catalogue.store.people.index
    create_many = index.create_many

    def failing_once(sources):
        if "2" in sources:
            raise UnavailableError("disk full")
        create_many(sources)

    monkeypatch.setattr(index, "create_many", failing_once)
    job = catalogue.imports.start(OPERATOR, "people.csv", ImportOptions(on_duplicate="add"))
    content = io.BytesIO("姓名\n王一\n李二\n張三\n趙四\n錢五\n孫六\n".encode())
    with pytest.raises(UnavailableError, match="disk full"):
        list(catalogue.imports.run(job, io.BufferedReader(content)))
    assert list(catalogue.store.people.get_many(range(1, 7))) == [1]
    assert catalogue.imports.get(OPERATOR, job.id).tally.added == 1


def test_an_enrichment_is_undone_after_a_purge_and_a_change_of_codes(catalogue):
    add(catalogue, SU)
    before = catalogue.records.get(1).record
    import_bytes(catalogue, MORE, enrich=True)
    catalogue.code_editing.delete(ADMIN, "name_type", "字", "號")
    catalogue.history.purge(ADMIN, date(9999, 1, 1))
    assert catalogue.imports.undo(OPERATOR, 2) == Undone(removed=1, reverted=1)
    assert catalogue.records.get(1).record == before


def test_undoing_keeps_those_whom_an_item_or_another_person_has_been_linked_to(catalogue):
    son = [{"name": "李四", "person_id": 4}]
    add(
        catalogue,
        "王一",
        "王二",
        {"id": 3, "name": "李三", "relations": son},
        {"id": 4, "name": "李四"},
    )
    load_items(catalogue, {"200": "契", "210": "某氏"})
    catalogue.items.decide(CATALOGER, 1, "210", "某氏", 1)
    catalogue.editing.create(
        CATALOGER, record("王五", relations=[{"name": "王二", "person_id": 2}])
    )
    assert catalogue.imports.undo(OPERATOR, 1) == Undone(removed=2, kept=[1, 2])
    assert catalogue.items.names(catalogue.items.get(1))[0]["person_id"] == 1


def test_undoing_again_leaves_what_was_put_back_by_hand(catalogue):
    add(catalogue, SU)
    import_bytes(catalogue, MORE, enrich=True)
    catalogue.imports.undo(OPERATOR, 2)
    catalogue.history.restore(CATALOGER, 2)
    catalogue.history.restore(CATALOGER, 1, wanted=2)
    assert catalogue.imports.undo(OPERATOR, 2) == Undone()
    assert (catalogue.records.count(), "birth" in catalogue.records.get(1).record) == (2, True)


def test_an_enrichment_does_not_come_back_with_a_record_that_was_deleted_at_the_time(catalogue):
    add(catalogue, SU)
    import_bytes(catalogue, MORE, enrich=True)
    catalogue.editing.delete(CATALOGER, 1, 2)
    catalogue.imports.undo(OPERATOR, 2)
    assert "birth" not in catalogue.history.restore(CATALOGER, 1).record
