"""The work that a serving catalogue does at intervals.

Each serving process keeps asking whether a job is due, and the store says which of them runs it.
"""

import logging
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, timedelta

from apscheduler.schedulers.background import BackgroundScheduler

from renming.message import Message
from renming.service.catalogue import Catalogue
from renming.service.errors import UnavailableError
from renming.service.store import Store
from renming.service.upkeep.health import BACKUP
from renming.service.upkeep.job_runs import Job, run_if_due

CODES, ITEM_NAMES, REVIEW, RIPPLES = "codes", "item-names", "review", "ripples"

# After a large import there is much to check, and people are searching meanwhile.
_REST_BETWEEN_BATCHES_SECONDS = 1.0
# A job starts late by a tenth of its interval at most, and never by more than a minute.
_CHECKS_PER_INTERVAL = 10
_LONGEST_WAIT_SECONDS = 60
# Until a killed worker's change is finished, a search may show half of it.
_JOURNAL_SECONDS = 1
_log = logging.getLogger(__name__)
# APScheduler warns of each check that it skips during a long run, which is as intended here.
_scheduler_log = _log.getChild("apscheduler")
_scheduler_log.setLevel(logging.ERROR)


def upkeep_jobs(catalogue: Catalogue) -> Iterator[Job]:
    def review(stopping: threading.Event) -> str:
        return catalogue.review.refresh(
            lambda: not stopping.wait(_REST_BETWEEN_BATCHES_SECONDS)
        ).message

    def codes(_: threading.Event) -> str:
        catalogue.code_editing.carry_through()
        return Message("Every record has its codes' present names.")

    def item_names(stopping: threading.Event) -> str:
        changed = catalogue.item_catch_up.run(lambda: not stopping.is_set())
        return Message("Items whose names have caught up: {count}.", count=changed)

    def ripples(stopping: threading.Event) -> str:
        marked = catalogue.store.people.ripples.spread_all(lambda: not stopping.is_set())
        return Message("Records marked as changed: {count}.", count=marked)

    if hours := catalogue.settings.backup_hours:
        yield Job(BACKUP, timedelta(hours=hours), catalogue.backups.take_scheduled)
    # Renaming a code rewrites its records at once. This job finishes a rename that was cut off, or
    # raced by a save.
    yield Job(CODES, timedelta(hours=1), codes)
    yield Job(ITEM_NAMES, timedelta(minutes=1), item_names)
    yield Job(RIPPLES, timedelta(minutes=1), ripples)
    if minutes := catalogue.settings.review_minutes:
        yield Job(REVIEW, timedelta(minutes=minutes), review)


@contextmanager
def scheduled(store: Store, jobs: Iterable[Job]) -> Iterator[None]:
    """Runs the jobs in the background. Leaving asks a running job to stop, and waits for it."""
    stopping = threading.Event()

    def check(job: Job) -> None:
        try:
            run_if_due(store, job, stopping)
        except UnavailableError as error:
            _log.warning("The %s job has to wait. %s", job.name, error)

    def clear_journal() -> None:
        with suppress(UnavailableError):
            store.journal.clear()

    defaults = {"coalesce": True, "misfire_grace_time": None}
    scheduler = BackgroundScheduler(timezone=UTC, job_defaults=defaults, logger=_scheduler_log)
    scheduler.add_job(clear_journal, "interval", seconds=_JOURNAL_SECONDS)
    for job in jobs:
        wait = min(job.interval.total_seconds() / _CHECKS_PER_INTERVAL, _LONGEST_WAIT_SECONDS)
        scheduler.add_job(check, "interval", args=[job], seconds=wait, id=job.name)
    scheduler.start()
    try:
        yield
    finally:
        stopping.set()
        scheduler.shutdown()
