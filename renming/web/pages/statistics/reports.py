"""The staff's reports, on screen and on paper."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from renming.service.errors import InvalidError
from renming.service.records.person import Stamp
from renming.service.statistics.reports import PRINT_RUN
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.wording import FIELDS

blueprint = Blueprint("reports", __name__, url_prefix="/reports")


@blueprint.get("")
def index() -> str:
    return _forms({})


@blueprint.get("/workload")
def workload() -> str:
    found = catalogue.reports.workload(identity, request.args)
    return _report("reports/workload.html", workload=found, catalogers=_catalogers())


@blueprint.get("/proofs")
def proofs() -> str:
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
        template, errors={}, drawn_up=drawn_up, zone=zone, print_run=PRINT_RUN, **report
    )


def _catalogers() -> list[tuple[str, str]]:
    """Each login with a label that includes it, since two of the staff may share a name."""
    names = {login: login for login in catalogue.reports.catalogers(identity)}
    names |= catalogue.staff.names()
    return [
        (login, f"{name} ({login})" if name and name != login else login)
        for login, name in sorted(names.items())
    ]
