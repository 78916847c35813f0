"""The administrator's view of the scheduled jobs and the backups."""

from contextlib import suppress
from http import HTTPStatus

from flask import (
    Blueprint,
    current_app,
    flash,
    redirect,
    render_template,
    request,
    send_file,
    url_for,
)
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from flask_babel import lazy_gettext as _

from renming.message import message_of
from renming.service.access import Permission
from renming.service.errors import ConflictError, InvalidError, UnavailableError
from renming.service.jobs import CODES, ITEM_NAMES, REVIEW, RIPPLES, upkeep_jobs
from renming.service.upkeep.health import BACKUP, MANUAL_BACKUP, check_health, is_backup_overdue
from renming.service.upkeep.job_runs import JobOutcome, last_runs
from renming.web.auth import identity
from renming.web.auth.current import client_address
from renming.web.context import catalogue
from renming.web.languages import translated

blueprint = Blueprint("upkeep", __name__, url_prefix="/upkeep")

JOB_NAMES = {
    BACKUP: _("Backup"),
    MANUAL_BACKUP: _("Manual backup"),
    REVIEW: _("Looking for duplicates"),
    ITEM_NAMES: _("Linking items to new people"),
    CODES: _("Finishing renamed codes"),
    RIPPLES: _("Marking changes for other systems"),
}

_WAIT_SECONDS = 20  # for a manual backup; a proxy may not wait much longer for the page


@blueprint.app_template_global()
def must_warn_of_backup() -> bool:
    """Every page calls this, so it must not fail while Elasticsearch is down."""
    with suppress(UnavailableError):
        if identity.may(Permission.ADMINISTER):
            return is_backup_overdue(catalogue.store, catalogue.settings)
    return False


@blueprint.get("")
def index() -> str:
    return _page()


@blueprint.post("/backups")
def back_up() -> ResponseReturnValue:
    try:
        run = catalogue.backups.take_now(identity).result(_WAIT_SECONDS)
    except ConflictError as error:
        return _page(refusal=message_of(error)), HTTPStatus.CONFLICT
    except TimeoutError:
        flash(gettext("The backup is under way. It will be listed here when it is done."))
    else:
        if run.outcome is JobOutcome.FAILED:
            return _page(refusal=run.message), HTTPStatus.SERVICE_UNAVAILABLE
        flash(translated(run.message))
    return redirect(url_for(".index"), HTTPStatus.SEE_OTHER)


@blueprint.route("/backups/<name>", methods=["GET", "POST"])
def download(name: str) -> ResponseReturnValue:
    """A backup holds every password's hash, so a session or a token is not enough to get it."""
    backup = catalogue.backups.named(identity, name)
    if request.method != "POST":
        return render_template("upkeep/download.html", backup=backup, errors={})
    password = request.form.get("current_password", "")
    try:
        catalogue.staff.sessions.confirm(identity, password, client_address())
    except InvalidError as error:
        page = render_template("upkeep/download.html", backup=backup, errors=error.fields)
        return page, HTTPStatus.UNPROCESSABLE_ENTITY
    current_app.logger.warning("%s is downloading the backup %s.", identity.login, name)
    return send_file(backup.path.absolute(), "application/gzip", as_attachment=True)


def _page(refusal: str = "") -> str:
    backups = catalogue.backups.kept(identity)
    try:
        health, trouble = check_health(catalogue.store), ""
    except UnavailableError as error:
        health, trouble = "", message_of(error)
    return render_template(
        "upkeep/index.html",
        refusal=refusal,
        health=health,
        trouble=trouble,
        names=JOB_NAMES,
        manual=MANUAL_BACKUP,
        intervals={job.name: job.interval for job in upkeep_jobs(catalogue)},
        runs=last_runs(catalogue.store, JOB_NAMES),
        backups=backups,
        folder=catalogue.backups.folder,
    )
