"""The XML of SRU's responses. Their children come in the order that its schema demands."""

from collections.abc import Sequence

from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.exchange.xml_views import XmlViews
from renming.service.records.person import Person
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError
from renming.service.sru.service import Retrieved
from renming.web.sru import zeerex
from renming.web.sru.parameters import EXPLAIN, SCAN, SEARCH, SruParameters, SruSearch

NAMESPACE = "http://www.loc.gov/zing/srw/"
_DIAGNOSTICS = "http://www.loc.gov/zing/srw/diagnostic/"
_DIAGNOSTIC_SCHEMA = "info:srw/schema/1/diagnostics-v1.1"
_LONGEST_DETAILS = 200


def explanation(asked: SruParameters, *diagnostics: Xml) -> Xml:
    record = _record(zeerex.NAMESPACE, asked.packing, zeerex.description())
    return _response(EXPLAIN, asked, [record, *diagnostics])


def results(asked: SruParameters, search: SruSearch, found: Retrieved, views: XmlViews) -> Xml:
    def record(position: int, person: Person | None) -> Xml:
        if person:
            data = search.schema.write(views, person)
            return _record(search.schema.uri, asked.packing, data, position)
        gone = DiagnosticError(Diagnostic.NO_SUCH_RECORD, "It has just been merged or deleted.")
        return _record(_DIAGNOSTIC_SCHEMA, asked.packing, _diagnostic(gone), position)

    records = [record(*each) for each in enumerate(found.people, search.start)]
    parts = [element("zs:numberOfRecords", str(found.total)), filled("zs:records", records)]
    following = search.start + len(records)
    if records and following <= found.total:
        parts.append(element("zs:nextRecordPosition", str(following)))
    # YAZ asks again without end if it gets neither the records that it is due nor a diagnostic.
    if search.most and not records and (found.total or search.start > 1):
        parts.append(_diagnostics(DiagnosticError(Diagnostic.PAST_THE_END, search.start)))
    return _response(SEARCH, asked, parts)


def refusal(asked: SruParameters, error: DiagnosticError) -> Xml:
    """The response that the client expects, with the diagnostic and whatever else it must have."""
    if asked.operation == SEARCH:
        return _response(SEARCH, asked, [element("zs:numberOfRecords", "0"), _diagnostics(error)])
    if asked.operation == SCAN:
        return _response(SCAN, asked, [_diagnostics(error)])
    return explanation(asked, _diagnostics(error))


def _response(operation: str, asked: SruParameters, parts: Sequence[Xml]) -> Xml:
    version = element("zs:version", asked.version)
    return element(f"zs:{operation}Response", [version, *parts], xmlns_zs=NAMESPACE)


def _record(schema: str, packing: str, data: Xml, position: int | None = None) -> Xml:
    parts = [
        element("zs:recordSchema", schema),
        element("zs:recordPacking", packing),
        element("zs:recordData", data if packing == "xml" else str(data)),  # plain text is escaped
        filled("zs:recordPosition", str(position or "")),
    ]
    return element("zs:record", parts)


def _diagnostics(error: DiagnosticError) -> Xml:
    return element("zs:diagnostics", _diagnostic(error))


def _diagnostic(error: DiagnosticError) -> Xml:
    # sruthi fails on an element with no text, and details may have nothing that XML can hold.
    details = "".join(filter(str.isprintable, error.details[:_LONGEST_DETAILS]))
    parts = [
        element("uri", error.diagnostic.uri),
        filled("details", details),
        element("message", error.diagnostic.wording),
    ]
    return element("diagnostic", parts, xmlns=_DIAGNOSTICS)
