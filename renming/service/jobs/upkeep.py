"""The jobs that a serving catalogue runs."""

import threading
from collections.abc import Iterator
from datetime import timedelta

from renming.message import Message
from renming.service.catalogue import Catalogue
from renming.service.jobs.runs import Job
from renming.service.upkeep.health import BACKUP

CODES, REVIEW = "codes", "review"

# After a large import there is much to check, and people are searching meanwhile.
_REST_BETWEEN_BATCHES_SECONDS = 1.0


def upkeep_jobs(catalogue: Catalogue) -> Iterator[Job]:
    def review(stopping: threading.Event) -> str:
        return catalogue.review.refresh(
            lambda: not stopping.wait(_REST_BETWEEN_BATCHES_SECONDS)
        ).message

    def codes(_: threading.Event) -> str:
        catalogue.code_editing.carry_through()
        return Message("Every record has its codes' present names.")

    if hours := catalogue.settings.backup_hours:
        yield Job(BACKUP, timedelta(hours=hours), catalogue.backups.take_scheduled)
    # A rename does this at once. This finishes one that was cut off, or raced by a save.
    yield Job(CODES, timedelta(hours=1), codes)
    if minutes := catalogue.settings.review_minutes:
        yield Job(REVIEW, timedelta(minutes=minutes), review)
