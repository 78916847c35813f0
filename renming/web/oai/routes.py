"""The route /oai, and its six verbs."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple
from urllib.parse import urlsplit

from flask import Response, request, url_for

from renming.service.exchange.xml_text import Xml, element
from renming.service.exchange.xml_views import XmlViews
from renming.service.harvesting.sets import all_sets
from renming.service.records.moments import present
from renming.service.store.timeline import LastChange
from renming.web import downloads
from renming.web.context import catalogue
from renming.web.oai import documents
from renming.web.oai.arguments import TOKEN, OaiError, bad_token, checked, harvest_of
from renming.web.oai.documents import METADATA_FORMATS, MetadataFormat
from renming.web.protocols import ProtocolBlueprint, person_addresses, xml_response

blueprint = ProtocolBlueprint("oai", __name__)

# Both are needed, and must look like a domain's. `.invalid` is reserved for what is no address.
_NO_HOST, _NO_CONTACT = "renming.invalid", "nobody@renming.invalid"
_SERIAL = re.compile("[1-9][0-9]{0,17}")

Arguments = Mapping[str, str]


class _Reply(NamedTuple):
    content: list[Xml]
    as_of: str | None = None  # a harvester may take it for the `from` of its next harvest


@blueprint.route("/oai", methods=["GET", "POST"])
def answer() -> Response:
    arguments: Arguments = {}
    try:
        arguments = checked(request.values)
        content, as_of = _VERBS[arguments["verb"]](arguments)
        answered = element(arguments["verb"], content)
    except OaiError as error:
        arguments = {} if error.code == "badArgument" else arguments  # so the protocol says
        answered, as_of = element("error", str(error), code=error.code), error.as_of
    return xml_response(documents.envelope(as_of or present(), _address(), arguments, answered))


def _identify(_: Arguments) -> _Reply:
    earliest, horizon = catalogue.harvesting.extent()
    said = documents.elements(
        repositoryName=catalogue.institution.for_any_page().for_programs,
        baseURL=_address(),
        protocolVersion="2.0",
        adminEmail=catalogue.settings.contact_email or _NO_CONTACT,
        earliestDatestamp=documents.datestamp(earliest),
        deletedRecord="persistent",
        granularity="YYYY-MM-DDThh:mm:ssZ",
    )
    return _Reply(said, horizon)


def _list_metadata_formats(arguments: Arguments) -> _Reply:
    if "identifier" in arguments:
        _identified(arguments["identifier"])
    return _Reply(documents.metadata_formats())


def _list_sets(arguments: Arguments) -> _Reply:
    if TOKEN in arguments:
        raise bad_token()
    return _Reply(documents.sets(all_sets(catalogue.codes.recent())))


def _get_record(arguments: Arguments) -> _Reply:
    format, change = _format(arguments["metadataPrefix"]), _identified(arguments["identifier"])
    return _Reply([documents.record(change, arguments["identifier"], format, _views())])


def _list(arguments: Arguments) -> _Reply:
    """A page takes its turn with the downloads, so that harvests leave the processor to readers."""
    harvest, queue, namespace = harvest_of(arguments), downloads.queue(), _namespace()
    if TOKEN in arguments and harvest.prefix not in METADATA_FORMATS:
        raise bad_token()
    format = _format(harvest.prefix)
    with queue.place():
        page = catalogue.harvesting.page(harvest, queue.at_work)
        if not page.changes:
            raise OaiError("noRecordsMatch", "No record is in that set and time.", page.as_of)
        named = [(each, f"{namespace}{each.id}") for each in page.changes]
        with queue.at_work():
            if arguments["verb"] == "ListIdentifiers":
                listed = [documents.header(*each) for each in named]
            else:
                views = _views()
                listed = [documents.record(*each, format, views) for each in named]
    return _Reply(listed + documents.resumption(harvest, page), page.as_of)


_VERBS: dict[str, Callable[[Arguments], _Reply]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_metadata_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}


def _format(prefix: str) -> MetadataFormat:
    if prefix not in METADATA_FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(METADATA_FORMATS)}.")
    return METADATA_FORMATS[prefix]


def _identified(identifier: str) -> LastChange:
    serial = identifier.removeprefix(_namespace())
    is_ours = serial != identifier and _SERIAL.fullmatch(serial)
    if change := catalogue.harvesting.record(int(serial)) if is_ours else None:
        return change
    raise OaiError("idDoesNotExist", f"There is no such record. One would be {_namespace()}1.")


def _namespace() -> str:
    """Never from the request's host, since a harvester knows a record by its identifier alone."""
    host = urlsplit(catalogue.settings.site_url or "").hostname
    return f"oai:{host or _NO_HOST}:"


def _address() -> str:
    return url_for("oai.answer", _external=True)


def _views() -> XmlViews:
    return catalogue.exports.xml_views(person_addresses())
