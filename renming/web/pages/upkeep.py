"""The administrator's view of the scheduled jobs and the backups."""

from flask import Blueprint, render_template
from flask_babel import lazy_gettext as _

from renming.message import message_of
from renming.service.errors import UnavailableError
from renming.service.jobs.runs import last_runs
from renming.service.jobs.upkeep import BACKUP, CODES, REVIEW, upkeep_jobs
from renming.service.upkeep.health import check_health
from renming.web.auth import identity
from renming.web.context import catalogue

blueprint = Blueprint("upkeep", __name__, url_prefix="/upkeep")

JOB_NAMES = {
    BACKUP: _("Backup"),
    REVIEW: _("Looking for duplicates"),
    CODES: _("Finishing renamed codes"),
}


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
