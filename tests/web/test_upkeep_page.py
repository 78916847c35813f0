import threading

from renming.service.jobs import upkeep_jobs
from renming.service.upkeep.job_runs import run_if_due
from tests.support import add


def test_the_page_shows_each_jobs_last_result_failures_too(catalogue, api_as, tmp_path):
    def run_all():
        for job in upkeep_jobs(catalogue):
            run_if_due(catalogue.store, job, threading.Event())

    admin = api_as("admin")
    assert admin.get("/upkeep").text.count("Has not run yet") == 3
    add(catalogue, "王一")
    (tmp_path / "in the way").touch()
    catalogue.backups.folder = tmp_path / "in the way"
    run_all()
    page = admin.get("/upkeep").text
    assert (page.count("Succeeded"), page.count("Failed")) == (2, 1)
    assert "File exists" in page
