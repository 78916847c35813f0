"""The staff's reports, on screen and on paper."""

import io
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from flask import Blueprint, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from renming.service.errors import InvalidError
from renming.service.records.person import Stamp
from renming.service.statistics.reports import PRINT_RUN
from renming.service.statistics.spreadsheets import workload_as_csv
from renming.service.statistics.workload import KINDS
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.languages import in_a_file, translated
from renming.web.pages.common.values import staff_name
from renming.web.pages.common.wording import FIELDS
from renming.web.turns import Chore, turn

blueprint = Blueprint("reports", __name__, url_prefix="/reports")

_CONDITIONS = ("kind", "first", "last", "by", "period", "imports", "from", "to")


@blueprint.context_processor
def _choices() -> dict[str, Any]:
    return {"kinds": [(kind, translated(name)) for kind, name in KINDS.items()]}


@blueprint.get("")
def index() -> str:
    return _forms({})


@blueprint.get("/workload")
def workload() -> str:
    with turn(Chore.REPORTING):
        found = catalogue.reports.workload(identity, request.args)
        return _report("reports/workload.html", workload=found, catalogers=_catalogers())


@blueprint.get("/workload.csv")
def workload_file() -> ResponseReturnValue:
    with turn(Chore.REPORTING):
        found = catalogue.reports.workload(identity, request.args)
    file = io.BytesIO(workload_as_csv(found, staff_name, in_a_file))
    return send_file(file, "text/csv", as_attachment=True, download_name="renming-workload.csv")


@blueprint.get("/records")
def records() -> str:
    with turn(Chore.REPORTING):
        run = catalogue.reports.worked_on(identity, request.args)
        return _report("reports/records.html", run=run, catalogers=_catalogers())


@blueprint.get("/proofs")
def proofs() -> str:
    with turn(Chore.REPORTING):
        run = catalogue.reports.proofs(identity, request.args)
        return _report("reports/proofs.html", proofs=run, fields=FIELDS)


@blueprint.errorhandler(InvalidError)
def _ask_again(error: InvalidError) -> ResponseReturnValue:
    return _forms(error.fields), HTTPStatus.BAD_REQUEST


def _forms(errors: Mapping[str, list[str]]) -> str:
    return render_template(
        "reports/index.html", errors=errors, catalogers=_catalogers(), print_run=PRINT_RUN
    )


def _report(template: str, **report: Any) -> str:
    drawn_up, zone = Stamp.now(identity.login), catalogue.settings.time_zone.key
    return render_template(
        template,
        errors={},
        address=_address,
        drawn_up=drawn_up,
        zone=zone,
        print_run=PRINT_RUN,
        **report,
    )


def _address(endpoint: str, **changes: Any) -> str:
    """Of another report, with the conditions of this one."""
    asked: dict[str, Any] = {name: request.args.get(name) for name in _CONDITIONS}
    return url_for(endpoint, **{name: value for name, value in (asked | changes).items() if value})


def _catalogers() -> list[tuple[str, str]]:
    """Each login with a label that includes it, since two of the staff may share a name."""
    names = catalogue.staff.names()
    return [
        (
            login,
            f"{name} ({login})"
            if (name := names.get(login) or login) != login
            else staff_name(login),
        )
        for login in sorted(catalogue.reports.catalogers(identity) | names.keys())
    ]
