"""The schemas that a record can be sent in, and the names that clients know them by."""

from collections.abc import Callable
from typing import NamedTuple

from renming.service.exchange import dublin_core
from renming.service.exchange.xml_text import Xml, element
from renming.service.exchange.xml_views import XmlViews
from renming.service.records.person import Person
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError

_SRU_DC = "info:srw/schema/1/dc-schema"


class RetrievalSchema(NamedTuple):
    name: str
    uri: str
    title: str
    other_names: tuple[str, ...]
    write: Callable[[XmlViews, Person], Xml]


def _as_dublin_core(views: XmlViews, person: Person) -> Xml:
    elements = views.dublin_core(person)
    return element("dc", elements, xmlns=_SRU_DC, xmlns_dc=dublin_core.NAMESPACE)


MARCXML = RetrievalSchema(
    "marcxml",
    "info:srw/schema/1/marcxml-v1.1",
    "MARC 21 Authority, as MARCXML",
    (
        "marc",
        "marc21",
        "marc21-xml",
        "usmarc",
        "info:srw/schema/1/marcxml-1.1",
        "http://www.loc.gov/MARC21/slim",
    ),
    XmlViews.marcxml,
)
DUBLIN_CORE = RetrievalSchema(
    "dc",
    "info:srw/schema/1/dc-v1.1",
    "Dublin Core",
    (_SRU_DC, dublin_core.NAMESPACE),
    _as_dublin_core,
)
SCHEMAS = (MARCXML, DUBLIN_CORE)


def schema_named(name: str) -> RetrievalSchema:
    for schema in SCHEMAS:
        if name.lower() in map(str.lower, (schema.name, schema.uri, *schema.other_names)):
            return schema
    raise DiagnosticError(Diagnostic.SCHEMA, name)
