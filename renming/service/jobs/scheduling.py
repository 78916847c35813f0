"""Each serving process keeps asking whether a job is due; the store says who runs it."""

import logging
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC

from apscheduler.schedulers.background import BackgroundScheduler

from renming.service.errors import UnavailableError
from renming.service.jobs.runs import Job, run_if_due
from renming.service.store import Store

# A job starts late by a tenth of its interval at most, and never by more than a minute.
_LOOKS_PER_INTERVAL = 10
_LONGEST_WAIT_SECONDS = 60
_log = logging.getLogger(__name__)
# APScheduler warns of each look that it skips during a long run, which is as intended here.
_scheduler_log = _log.getChild("apscheduler")
_scheduler_log.setLevel(logging.ERROR)


@contextmanager
def scheduled(store: Store, jobs: Iterable[Job]) -> Iterator[None]:
    """Runs the jobs in the background. Leaving asks a running job to stop, and waits for it."""
    stopping = threading.Event()

    def look(job: Job) -> None:
        try:
            run_if_due(store, job, stopping)
        except UnavailableError as error:
            _log.warning("The %s job has to wait. %s", job.name, error)

    defaults = {"coalesce": True, "misfire_grace_time": None}
    scheduler = BackgroundScheduler(timezone=UTC, job_defaults=defaults, logger=_scheduler_log)
    for job in jobs:
        wait = min(job.interval.total_seconds() / _LOOKS_PER_INTERVAL, _LONGEST_WAIT_SECONDS)
        scheduler.add_job(look, "interval", args=[job], seconds=wait, id=job.name)
    scheduler.start()
    try:
        yield
    finally:
        stopping.set()
        scheduler.shutdown()
