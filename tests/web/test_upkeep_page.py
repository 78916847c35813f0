import threading

import pytest
from playwright.sync_api import expect

from benchmarks.waiting import wait_until
from renming.service.access import OPERATOR
from renming.service.jobs import upkeep_jobs
from renming.service.staff.throttle import MOST_PER_ACCOUNT
from renming.service.upkeep.backup_file import check_backup
from renming.service.upkeep.health import is_backup_overdue
from renming.service.upkeep.job_runs import run_if_due
from renming.web.pages.admin import upkeep
from tests.staff import PASSWORD, post_login
from tests.support import PATIENCE_SECONDS, add


@pytest.fixture
def backups(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr(upkeep, "_WAIT_SECONDS", PATIENCE_SECONDS)
    catalogue.backups.folder = tmp_path / "backups"
    add(catalogue, "王一")
    return catalogue.backups


def test_the_page_shows_each_jobs_last_result_failures_too(catalogue, api_as, tmp_path):
    def run_all():
        for job in upkeep_jobs(catalogue):
            run_if_due(catalogue.store, job, threading.Event())

    admin = api_as("admin")
    assert admin.get("/upkeep").text.count("Has not run yet") == 5
    add(catalogue, "王一")
    (tmp_path / "in the way").touch()
    catalogue.backups.folder = tmp_path / "in the way"
    run_all()
    page = admin.get("/upkeep").text
    assert (page.count("Succeeded"), page.count("Failed")) == (4, 1)
    assert "File exists" in page


def test_an_administrator_backs_up_and_downloads_with_their_password(
    backups, page, own_site, admit
):
    admit(page, own_site, "admin")
    page.goto(f"{own_site}/upkeep")
    page.get_by_role("button", name="Back up now").click()
    expect(page.get_by_role("status")).to_contain_text("Saved")
    page.get_by_role("link", name="Download").click()
    page.get_by_label("Your password").fill("not the password")
    page.get_by_role("button", name="Download").click()
    expect(page.locator(".field-error")).to_have_text("This is not your password.")
    page.get_by_label("Your password").fill(PASSWORD)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == backups.kept(OPERATOR)[0].path.name
    with download.value.path().open("rb") as file:
        assert check_backup(file).documents["people"] == 1


def test_a_token_gets_no_backup_and_its_guesses_count_as_at_a_login(backups, api_as, own_app):
    backups.take_now(OPERATOR).result()
    admin, address = api_as("admin"), f"/upkeep/backups/{backups.kept(OPERATOR)[0].path.name}"
    assert admin.get(address).mimetype == "text/html"
    assert {admin.post(address).status_code for _ in range(MOST_PER_ACCOUNT)} == {422}
    assert admin.post(address, data={"current_password": PASSWORD}).status_code == 429
    assert post_login(own_app.test_client(), "admin").status_code == 429


def test_no_other_file_of_the_folder_is_sent(backups, api_as):
    backups.folder.mkdir()
    name = "another-20200101T000000000000Z.backup.gz"
    (backups.folder / name).touch()
    sent = api_as("admin").post(f"/upkeep/backups/{name}", data={"current_password": PASSWORD})
    assert sent.status_code == 404


def test_a_long_backup_goes_on_after_the_page_and_is_not_begun_twice(backups, api_as, monkeypatch):
    admin, may_end, require = api_as("admin"), threading.Event(), backups.require_catalogue
    monkeypatch.setattr(upkeep, "_WAIT_SECONDS", 0)
    monkeypatch.setattr(backups, "require_catalogue", lambda: may_end.wait() and require())
    assert "is under way" in admin.post("/upkeep/backups", follow_redirects=True).text
    running = admin.post("/upkeep/backups")
    may_end.set()
    assert running.status_code == 409
    wait_until(lambda: "Manual backup" in admin.get("/upkeep").text)
    assert len(backups.kept(OPERATOR)) == 1


def test_a_failure_is_told_and_a_success_ends_the_warning(catalogue, backups, api_as):
    admin = api_as("admin")
    backups.folder.touch()
    run_if_due(catalogue.store, next(upkeep_jobs(catalogue)), threading.Event())
    assert "No backup was taken" in admin.post("/upkeep/backups").text
    assert is_backup_overdue(catalogue.store, catalogue.settings)
    backups.folder.unlink()
    assert admin.post("/upkeep/backups").status_code == 303
    assert not is_backup_overdue(catalogue.store, catalogue.settings)
