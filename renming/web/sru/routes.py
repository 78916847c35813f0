"""The route /sru. It never writes, and shows no staff-only field."""

from http import HTTPStatus

from flask import Response, current_app, request
from werkzeug.exceptions import ServiceUnavailable

from renming.message import message_of
from renming.service.errors import UnavailableError
from renming.service.exchange.xml_text import Xml
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError
from renming.service.sru.service import cost
from renming.web.context import catalogue
from renming.web.errors import RETRY_SECONDS
from renming.web.limits import count_as
from renming.web.protocols import ProtocolBlueprint, person_addresses, xml_response
from renming.web.sru import responses, soap
from renming.web.sru.parameters import EXPLAIN, SruParameters
from renming.web.turns import Chore, in_look_ups, turn_if_heavy

blueprint = ProtocolBlueprint("sru", __name__, url_prefix="/sru")


@blueprint.route("", methods=["GET", "POST"])
def answer() -> Response:
    is_soap = request.method == "POST" and request.mimetype in soap.MEDIA_TYPES
    pairs = soap.parameters_in(request.get_data()) if is_soap else _address_and_form()
    asked, status = SruParameters(pairs), HTTPStatus.OK
    try:
        body = _answered(asked)
    except DiagnosticError as error:
        body = responses.refusal(asked, error)
    except UnavailableError as error:
        current_app.logger.warning("%s", error)
        body = responses.refusal(asked, DiagnosticError(Diagnostic.UNAVAILABLE, message_of(error)))
        status = HTTPStatus.SERVICE_UNAVAILABLE
    response = xml_response(soap.enveloped(body) if is_soap else body, status)
    if status is HTTPStatus.SERVICE_UNAVAILABLE:
        response.headers["Retry-After"] = str(RETRY_SECONDS)
    return response


@blueprint.errorhandler(soap.EnvelopeError)
def _unreadable(error: soap.EnvelopeError) -> Response:
    return xml_response(soap.fault(error), HTTPStatus.BAD_REQUEST)


def _address_and_form() -> list[tuple[str, str]]:
    return [(name, value) for name in request.values for value in request.values.getlist(name)]


def _answered(asked: SruParameters) -> Xml:
    asked.check()
    if asked.operation == EXPLAIN:
        return responses.explanation(asked)
    search = asked.search()
    page = (search.query, search.start - 1, search.most)
    look_ups = cost(*page)
    count_as(look_ups - 1)
    try:
        with turn_if_heavy(Chore.LISTING, look_ups + in_look_ups(search.most)):
            found = catalogue.sru.retrieve(*page)
            views = catalogue.exports.xml_views(person_addresses())
            return responses.results(asked, search, found, views)
    except ServiceUnavailable as busy:  # which SRU says as a diagnostic
        raise UnavailableError(busy.description) from busy
