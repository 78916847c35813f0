import gzip
import io
import os
import threading

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import open_catalogue
from renming.service.errors import (
    ConflictError,
    DeletedError,
    IncompatibleError,
    MergedError,
    UnreadableFileError,
)
from tests.processes import killed_at
from tests.staff import PASSWORD, cheap_hashes, enrol  # noqa: F401
from tests.support import ADMIN, CATALOGER, add, load_items, names, record, run, search


@pytest.fixture(scope="module")
def original(new_catalogue):
    """A catalogue with some of everything."""
    with new_catalogue() as catalogue:
        add(catalogue, "曾國藩", "曾子城", "左宗棠", "李鴻章")
        catalogue.editing.update(CATALOGER, 1, record("曾國藩", dynasty="清", uri="urn:1"), 1)
        load_items(catalogue, {"200": "家書", "210": "曾子城"})
        catalogue.merging.merge(CATALOGER, 2, 1)
        catalogue.editing.delete(CATALOGER, 3, 1)
        catalogue.review.dismiss(CATALOGER, 1, 4)
        catalogue.code_editing.add(ADMIN, "country", {"value": "朝鮮"})
        catalogue.store.people.reserve_serials(3)
        catalogue.token = catalogue.staff.tokens.issue(OPERATOR, enrol(catalogue, "admin"))["token"]
        yield catalogue


@pytest.fixture(scope="module")
def backup(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backup") / "all.gz"
    assert run(original, "backup", path).exit_code == 0
    return path


def test_a_restored_catalogue_answers_as_the_original_does(original, backup, catalogue):
    assert backup.stat().st_mode & 0o077 == 0
    assert run(catalogue, "restore", backup).exit_code == 0

    def answers(each):
        return (
            [search(each, query) for query in ("", "曾子城", "Tseng Kuo-fan")],
            [each.history.revisions(ADMIN, id) for id in (1, 2, 3)],
            each.history.record_at(ADMIN, 1, 1),
            each.records.get(1),
            each.item_search.search({"person": 1})["hits"][0],
            each.codes.current().to_json(),
            each.duplicates.dismissals.concerning([1]),
            each.staff.tokens.identify(original.token),
        )

    assert answers(catalogue) == answers(original)
    with pytest.raises(MergedError):
        catalogue.records.get(2)
    with pytest.raises(DeletedError):
        catalogue.records.get(3)
    assert catalogue.staff.sessions.start("admin", PASSWORD, "here")
    assert catalogue.merging.undo(CATALOGER, 2).record["name"] == "曾子城"
    assert catalogue.editing.create(CATALOGER, record("胡林翼")).id == 8


def repacked(change):
    return lambda content: gzip.compress(change(gzip.decompress(content)))


@pytest.mark.parametrize(
    ("damage", "error"),
    [
        (lambda content: content[:-30], UnreadableFileError),
        (
            lambda content: content[:200] + bytes([content[200] ^ 1]) + content[201:],
            UnreadableFileError,
        ),
        (lambda content: content + content, UnreadableFileError),
        (lambda content: b"", UnreadableFileError),
        (
            repacked(lambda text: text.replace("左宗棠".encode(), "左宗堂".encode())),
            UnreadableFileError,
        ),
        (repacked(lambda text: text[: text.rindex(b'{"counts"')]), UnreadableFileError),
        (repacked(lambda text: text.partition(b"\n")[2]), UnreadableFileError),
        (repacked(lambda text: text.replace(b'backup":', b'backup":1')), IncompatibleError),
    ],
)
def test_a_damaged_or_newer_file_is_refused_before_anything_changes(
    backup, catalogue, damage, error
):
    add(catalogue, "王一")
    with pytest.raises(error, match="Nothing was changed"):
        catalogue.backups.restore(io.BytesIO(damage(backup.read_bytes())), replace=True)
    assert names(search(catalogue)) == ["王一"]


def test_existing_data_is_replaced_only_when_asked_and_is_backed_up_first(
    backup, catalogue, tmp_path
):
    catalogue.backups.folder = tmp_path
    add(catalogue, *["王一"] * 9)
    with backup.open("rb") as file:
        with pytest.raises(ConflictError, match="--replace"):
            catalogue.backups.restore(file, replace=False)
        replaced = catalogue.backups.restore(file, replace=True)
    assert sorted(names(search(catalogue))) == ["曾國藩", "李鴻章"]
    assert catalogue.editing.create(CATALOGER, record("胡林翼")).id == 10
    assert "9 records of people" in run(catalogue, "restore", "--check", replaced).stderr


def test_an_account_alone_is_existing_data(backup, catalogue):
    enrol(catalogue, "viewer")
    assert run(catalogue, "restore", backup).exit_code == 1


def test_scheduled_backups_keep_the_newest_and_touch_no_other_file(new_catalogue, tmp_path):
    settings = {"RENMING_BACKUP_FOLDER": str(tmp_path), "RENMING_BACKUP_KEEP": "2"}
    (tmp_path / "mine.backup.gz").touch()
    with new_catalogue(**settings) as catalogue:
        abandoned = tmp_path / f".{catalogue.settings.index_prefix}-1.backup.gz.0123abcd.part"
        abandoned.touch()
        os.utime(abandoned, (0, 0))
        assert "nothing" in catalogue.backups.take_scheduled(threading.Event())
        add(catalogue, "王一")
        saved = [catalogue.backups.take_scheduled(threading.Event()) for _ in range(3)]
        kept = [f"Saved {each.path}." for each in catalogue.backups.kept(ADMIN)]
    assert kept == saved[:0:-1]
    assert len(list(tmp_path.iterdir())) == 3


def test_replacing_gives_no_number_twice_even_if_killed_after_the_swap(unopened, backup):
    with open_catalogue(unopened.settings) as catalogue:
        for _ in range(3):
            add(catalogue, *["王一"] * 3)
            load_items(catalogue, {"200": "契"})
        killed_at(
            catalogue,
            "renming.service.upkeep.restoring:raise_counters",
            "restore",
            backup,
            "--replace",
        )
        load_items(catalogue, {"200": "又一契"})
        add(catalogue, "李二")
        assert [hit["id"] for hit in catalogue.item_search.search({})["hits"]] == [1, 4]
        assert (
            search(catalogue, "李二")["hits"][0]["id"],
            catalogue.imports.recent(ADMIN)[0].id,
        ) == (10, 4)


def test_a_restore_says_whom_it_lets_in_again(catalogue, tmp_path):
    staff, catalogue.backups.folder = catalogue.staff, tmp_path
    for role in ("admin", "cataloger", "viewer"):
        enrol(catalogue, role)
    token = staff.tokens.issue(OPERATOR, "cataloger")["id"]
    catalogue.backups.take(tmp_path / "all.gz")
    staff.remove(OPERATOR, "viewer")
    staff.tokens.revoke(OPERATOR, "cataloger", token)
    staff.reset_password(OPERATOR, "cataloger", "another password")
    enrol(catalogue, "viewer", "guest")
    said = run(catalogue, "restore", tmp_path / "all.gz", "--replace").stderr.splitlines()
    assert [line for line in said if "ccount" in line] == [
        "Accounts brought back, with their passwords and tokens: viewer (viewer).",
        f"The account cataloger has an earlier password and the revoked token {token} again.",
        "Accounts that the backup lacks, and that are gone: guest.",
    ]
