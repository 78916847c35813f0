"""The administrator's view of the scheduled jobs and the backups."""

from contextlib import suppress

from flask import Blueprint, render_template
from flask_babel import lazy_gettext as _

from renming.message import message_of
from renming.service.access import Permission
from renming.service.errors import UnavailableError
from renming.service.jobs import CODES, REVIEW, upkeep_jobs
from renming.service.upkeep.health import BACKUP, check_health, is_backup_overdue
from renming.service.upkeep.job_runs import last_runs
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = Blueprint("upkeep", __name__, url_prefix="/upkeep")

JOB_NAMES = {
    BACKUP: _("Backup"),
    REVIEW: _("Looking for duplicates"),
    CODES: _("Finishing renamed codes"),
}


@blueprint.app_template_global()
def must_warn_of_backup() -> bool:
    """Every page calls this, so it must not fail while Elasticsearch is down."""
    with suppress(UnavailableError):
        if identity.may(Permission.ADMINISTER):
            return is_backup_overdue(catalogue.store, catalogue.settings)
    return False


@blueprint.get("")
def index() -> str:
    backups = catalogue.backups.kept(identity)
    try:
        health, trouble = check_health(catalogue.store), ""
    except UnavailableError as error:
        health, trouble = "", message_of(error)
    return render_template(
        "upkeep/index.html",
        health=health,
        trouble=trouble,
        names=JOB_NAMES,
        intervals={job.name: job.interval for job in upkeep_jobs(catalogue)},
        runs=last_runs(catalogue.store, JOB_NAMES),
        backups=backups,
        folder=catalogue.backups.folder,
    )
