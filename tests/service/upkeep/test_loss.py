"""A catalogue that has gone is noticed, and its backups outlive it."""

import threading
from datetime import UTC, datetime, timedelta

import pytest

from renming.service.access import OPERATOR
from renming.service.catalogue import open_catalogue
from renming.service.errors import LostError
from renming.service.jobs import upkeep_jobs
from renming.service.upkeep import job_runs
from renming.web import create_app
from tests.processes import killed_at
from tests.releases.installing import remove
from tests.staff import cheap_hashes, enrol, logged_in  # noqa: F401
from tests.support import ADMIN, CATALOGER, add, record, run

NEVER = threading.Event()


@pytest.fixture
def held(unopened):
    """Twenty people, in a catalogue that the test may lose."""
    with open_catalogue(unopened.settings) as catalogue:
        add(catalogue, *["王一"] * 20)
        yield catalogue


def scheduled_backup(catalogue):
    catalogue.backups.take_scheduled(NEVER)
    return catalogue.backups.kept(ADMIN)[0].path


def test_commands_and_the_site_fail_until_it_is_restored(held, tmp_path):
    backup, site = tmp_path / "mine.gz", create_app(held).test_client()
    held.backups.take(backup)
    good = backup.read_bytes()
    remove(held.settings)

    adding = ["staff", "add", "admin", "--role", "admin", "--password-stdin"]
    for command in (["search", "王"], ["serve", "--port", 0], ["backup", backup], adding):
        result = run(held, *command, input="long enough\n")
        assert (result.exit_code, "renming restore" in result.stderr) == (1, True)
    for answer in (site.get("/health"), site.get("/api/persons")):
        assert (answer.status_code, "renming restore" in answer.json["message"]) == (503, True)
    assert backup.read_bytes() == good

    assert run(held, "restore", backup).exit_code == 0
    assert site.get("/api/persons").json["total"] == 20


def test_a_restore_that_is_killed_does_not_hide_the_loss(held):
    backup = scheduled_backup(held)
    remove(held.settings)
    killed_at(held, "renming.service.store.lifecycle.generations:swap", "restore", backup)
    assert str(backup) in run(held, "search", "王").stderr
    assert create_app(held).test_client().get("/health").status_code == 503
    assert run(held, "restore", backup).exit_code == 0
    assert held.records.count() == 20


@pytest.mark.parametrize("index", ["people", "state"])
def test_one_lost_index_is_named_and_the_rest_is_backed_up_before_it_is_replaced(held, index):
    enrol(held, "admin")
    backup = scheduled_backup(held)
    remove(held.settings, f"{index}-*")
    assert f"has lost {held.settings.index_prefix}-{index}." in run(held, "search", "王").stderr
    assert "--replace" in run(held, "restore", backup).stderr
    assert "-replaced.backup.gz" in run(held, "restore", backup, "--replace").stderr
    assert held.editing.create(CATALOGER, record("李二")).id == 21


def test_a_home_from_before_it_kept_a_note_is_known_by_its_backups(held):
    scheduled_backup(held)
    remove(held.settings)
    (held.settings.home / "catalogues" / f"{held.settings.index_prefix}.txt").unlink()
    with pytest.raises(LostError), open_catalogue(held.settings):
        pass


def test_a_fresh_start_is_deliberate_and_pushes_no_good_backup_out(held, tmp_path):
    good = [scheduled_backup(held) for _ in range(2)]
    held.backups.take(tmp_path / "mine.gz")
    assert run(held, "start-afresh").exit_code == 1
    assert held.records.count() == 20

    remove(held.settings)
    assert run(held, "start-afresh").exit_code == 0
    enrol(held, "admin")
    said = [held.backups.take_scheduled(NEVER) for _ in range(16)][-1]
    kept = [each.path for each in held.backups.kept(ADMIN)]
    assert (len(kept), kept[:-3:-1], said.endswith("delete them: 2.")) == (16, good, True)
    (aside,) = held.backups.folder.glob("*-lost.backup.gz")
    assert aside.read_bytes() == good[-1].read_bytes()

    refused = run(held, "backup", tmp_path / "mine.gz")
    assert (refused.exit_code, "20 people" in refused.stderr) == (1, True)
    assert "20 records" in run(held, "restore", "--check", tmp_path / "mine.gz").stderr
    assert run(held, "backup", tmp_path / "mine.gz", "--replace").exit_code == 0


def test_a_backup_gives_way_after_a_few_deletions_but_not_after_nearly_all(catalogue, tmp_path):
    add(catalogue, *["王一"] * 20)
    catalogue.backups.take(tmp_path / "mine.gz")
    catalogue.editing.delete(CATALOGER, 1, 1)
    assert run(catalogue, "backup", tmp_path / "mine.gz").exit_code == 0
    catalogue.imports.undo(OPERATOR, 1)
    assert run(catalogue, "backup", tmp_path / "mine.gz").exit_code == 1


def test_a_failed_backup_shows_and_is_soon_tried_again(catalogue, tmp_path):
    job, app = next(upkeep_jobs(catalogue)), create_app(catalogue)
    admin, cataloger = (
        logged_in(app, enrol(catalogue, role))[0] for role in ("admin", "cataloger")
    )

    def after(time):
        started = {"started": (datetime.now(UTC) - time).isoformat()}
        catalogue.store.state.change("job:backup", lambda run: run | started)

    def shown():
        warned = ["A backup is overdue" in each.get("/").text for each in (admin, cataloger)]
        health = admin.get("/health")
        return health.status_code, health.json, warned

    overdue = (200, {"status": "degraded", "backup": "overdue"}, [True, False])
    catalogue.backups.folder = tmp_path / "in the way"
    catalogue.backups.folder.touch()
    job_runs.run_if_due(catalogue.store, job, NEVER)
    catalogue.backups.folder.unlink()
    job_runs.run_if_due(catalogue.store, job, NEVER)
    assert shown() == overdue

    after(timedelta(minutes=6))
    job_runs.run_if_due(catalogue.store, job, NEVER)
    assert shown() == (200, {"status": "ok"}, [False, False])
    after(timedelta(hours=26))
    assert shown() == overdue
