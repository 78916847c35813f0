"""Whether the catalogue can do its job, and whether it is being backed up."""

from datetime import UTC, datetime, timedelta

from renming.config.settings import Settings
from renming.service.errors import LostError
from renming.service.store import Store
from renming.service.store.lifecycle.health import require_sound
from renming.service.upkeep.job_runs import Outcome, last_runs

BACKUP = "backup"  # the job's name

_TIME_TO_TAKE_ONE = timedelta(hours=1)


def check_health(store: Store) -> str:
    """`ok`, or `degraded` while a replica is missing. Anything worse raises UnavailableError."""
    store.people.count()  # a real search: a node can be up while its index is not
    if store.survey().lost:
        raise LostError()
    return "ok" if require_sound(store.cluster, store.indices) else "degraded"


def is_backup_overdue(store: Store, settings: Settings) -> bool:
    """Whether the last scheduled backup failed, or the next is more than an hour late."""
    last = last_runs(store, [BACKUP]).get(BACKUP) if settings.backup_hours else None
    if last is None:
        return False
    due = last.started + timedelta(hours=settings.backup_hours)
    return last.outcome is Outcome.FAILED or datetime.now(UTC) > due + _TIME_TO_TAKE_ONE
