"""The XML of OAI-PMH's answers."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from renming.service.exchange import dublin_core
from renming.service.exchange.xml_text import SCHEMA_INSTANCE, Xml, element
from renming.service.exchange.xml_views import XmlViews
from renming.service.harvesting.lists import Harvest, HarvestPage
from renming.service.harvesting.sets import sets_of
from renming.service.records.person import Person, Status
from renming.service.store.timeline import LastChange

_OAI = "http://www.openarchives.org/OAI/2.0/"


class MetadataFormat(NamedTuple):
    namespace: str
    schema: str
    write: Callable[[XmlViews, Person], Xml]

    @property
    def location(self) -> str:
        return f"{self.namespace} {self.schema}"


def _marc(views: XmlViews, person: Person) -> Xml:
    located = f'<record xsi:schemaLocation="{_MARC.location}" xmlns:xsi="{SCHEMA_INSTANCE}"'
    return Xml(views.marcxml(person).replace("<record", located, 1))


def _dublin_core(views: XmlViews, person: Person) -> Xml:
    return element(
        "oai_dc:dc",
        views.dublin_core(person),
        xmlns_oai_dc=_DUBLIN_CORE.namespace,
        xmlns_dc=dublin_core.NAMESPACE,
        xmlns_xsi=SCHEMA_INSTANCE,
        xsi_schemaLocation=_DUBLIN_CORE.location,
    )


_MARC = MetadataFormat(
    "http://www.loc.gov/MARC21/slim",
    "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
    _marc,
)
_DUBLIN_CORE = MetadataFormat(f"{_OAI}oai_dc/", f"{_OAI}oai_dc.xsd", _dublin_core)
# Koha offers the prefix `marcxml`, and the protocol's guidelines name `marc21`.
METADATA_FORMATS = {"marc21": _MARC, "marcxml": _MARC, "oai_dc": _DUBLIN_CORE}


def envelope(as_of: str, address: str, arguments: Mapping[str, str], answer: Xml) -> Xml:
    return element(
        "OAI-PMH",
        [
            element("responseDate", datestamp(as_of)),
            element("request", address, **arguments),
            answer,
        ],
        xmlns=_OAI,
        xmlns_xsi=SCHEMA_INSTANCE,
        xsi_schemaLocation=f"{_OAI} {_OAI}OAI-PMH.xsd",
    )


def elements(**texts: str) -> list[Xml]:
    return [element(tag, text) for tag, text in texts.items()]


def metadata_formats() -> list[Xml]:
    return [
        element(
            "metadataFormat",
            elements(metadataPrefix=prefix, schema=each.schema, metadataNamespace=each.namespace),
        )
        for prefix, each in METADATA_FORMATS.items()
    ]


def sets(specs_and_names: Iterable[tuple[str, str]]) -> list[Xml]:
    return [element("set", elements(setSpec=spec, setName=name)) for spec, name in specs_and_names]


def header(change: LastChange, identifier: str) -> Xml:
    specs = sets_of(change.person.record) if change.person else []
    return element(
        "header",
        elements(identifier=identifier, datestamp=datestamp(change.modified))
        + [element("setSpec", each) for each in specs],
        status="deleted" if change.status is Status.DELETED else None,
    )


def record(change: LastChange, identifier: str, format: MetadataFormat, views: XmlViews) -> Xml:
    """Someone merged stays a record, which names the survivor. A harvester drops a deleted one."""
    parts = [header(change, identifier)]
    if change.person and change.status is not Status.DELETED:
        parts.append(element("metadata", format.write(views, change.person)))
    return element("record", parts)


def resumption(harvest: Harvest, page: HarvestPage) -> list[Xml]:
    """A list of one page has no token, and the last of several pages an empty one."""
    if not (page.rest or harvest.given):
        return []
    token = page.rest.token if page.rest else ""
    return [element("resumptionToken", token, completeListSize=page.total, cursor=harvest.given)]


def datestamp(moment: str) -> str:
    return moment.partition(".")[0] + "Z"
