"""Whatever can be saved can be backed up, restored and reindexed."""

from contextlib import closing

from renming.service.batches import BATCH_BYTES, size_of
from renming.service.catalogue import open_catalogue
from renming.service.store.documents.snapshot import Snapshot
from tests.releases.installing import FIRST, install
from tests.releases.samples import lines
from tests.support import CATALOGER, add, import_bytes, record, run

BIOGRAPHY = {"biographies": [{"content": "傳" * 36_000}]}


def test_a_thousand_long_biographies_are_imported_backed_up_restored_and_reindexed(
    catalogue, tmp_path
):
    add(catalogue, *["李二"] * 50, *[{"name": "王一", **BIOGRAPHY}] * 1000)
    catalogue.backups.folder = tmp_path
    assert run(catalogue, "backup", tmp_path / "all.gz").exit_code == 0
    with (tmp_path / "all.gz").open("rb") as file:
        catalogue.backups.restore(file, replace=True)
    assert catalogue.store.reindex()["people"] == 1050
    assert catalogue.records.get(1050).record["biographies"] == BIOGRAPHY["biographies"]

    index = catalogue.store.people.index
    with closing(Snapshot(index.cluster, index.alias)) as snapshot:
        sizes = [size_of([hit["_source"] for hit in page]) for page in snapshot.pages(sort="id")]
    assert BATCH_BYTES * 0.9 < max(sizes) < BATCH_BYTES * 1.01


def test_as_many_in_format_1_which_states_no_sizes_are_migrated(unopened):
    def long_lives(index, documents):
        if index != "people":
            return {}
        long = documents["4"] | {"record": documents["4"]["record"] | BIOGRAPHY}
        return {str(id): long | {"id": id} for id in range(1001, 2001)}

    install(FIRST, unopened.settings, long_lives)
    with open_catalogue(unopened.settings) as catalogue:
        assert catalogue.records.count() == 1112


def test_a_record_too_large_for_that_is_refused_and_costs_only_itself(catalogue):
    rows = [{"name": "王一", "biographies": BIOGRAPHY["biographies"] * 320}, {"name": "李二"}]
    tally, (remark,) = import_bytes(catalogue, lines(rows))
    assert (tally.added, remark.line, remark.text) == (1, 1, "The record is larger than 32 MB.")


def test_an_index_that_cannot_be_rebuilt_is_still_backed_up(unopened, tmp_path):
    install(
        FIRST, unopened.settings, lambda index, _: {"999": {"id": 999}} if index == "people" else {}
    )
    result = run(unopened, "search", "劉基")
    assert (result.exit_code, "Document 999 of people" in result.stderr) == (1, True)
    assert "115 records" in run(unopened, "backup", tmp_path / "all.gz").stderr
    assert run(unopened, "restore", FIRST / "backup.gz", "--replace").exit_code == 0
    with open_catalogue(unopened.settings) as catalogue:
        assert catalogue.editing.create(CATALOGER, record("李二")).id == 115
