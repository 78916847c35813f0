"""The explain record: what the service tells a client about itself, in ZeeRex 2.0."""

from urllib.parse import urlsplit

from flask import url_for

from renming.service.exchange.xml_text import Xml, element
from renming.service.sru.clauses import INDEXES, MODIFIERS, RELATIONS
from renming.service.sru.cql import CONTEXT_SETS, SERVER_CHOICE
from renming.service.sru.service import DEFAULT_RECORDS, MOST_RECORDS
from renming.web.context import catalogue
from renming.web.sru.parameters import VERSIONS
from renming.web.sru.schemas import MARCXML, SCHEMAS

NAMESPACE = "http://explain.z3950.org/dtd/2.0/"


def description() -> Xml:
    parts = [_server(), _database(), _indexes(), _schemas(), _configuration()]
    return element("explain", parts, xmlns=NAMESPACE)


def _server() -> Xml:
    address = urlsplit(url_for("sru.answer", _external=True))
    host, colon, port = address.netloc.rpartition(":")
    if not (colon and port.isdigit()):
        host, port = address.netloc, "443" if address.scheme == "https" else "80"
    parts = [element("host", host), element("port", port), element("database", address.path[1:])]
    how = {"version": VERSIONS[-1], "transport": address.scheme, "method": "GET POST SOAP"}
    return element("serverInfo", parts, protocol="SRU", **how)


def _database() -> Xml:
    title = catalogue.institution.for_any_page().for_programs
    about = url_for("about.index", _external=True)
    parts = [
        element("title", title, primary="true"),
        element("description", "An authority file for Chinese personal names.", lang="en"),
        element("restrictions", f"The credit and terms of its data are at {about}", lang="en"),
    ]
    return element("databaseInfo", parts)


def _indexes() -> Xml:
    parts = [element("set", name=name, identifier=uri) for name, uri in CONTEXT_SETS.items()]
    for index, access in INDEXES.items():
        prefix, name = index.split(".")
        said = [element("title", access.value), element("map", element("name", name, set=prefix))]
        parts.append(element("index", said, search="true", scan="false", sort="false"))
    return element("indexInfo", parts)


def _schemas() -> Xml:
    schemas = (
        element("schema", element("title", each.title), name=each.name, identifier=each.uri)
        for each in SCHEMAS
    )
    return element("schemaInfo", schemas)


def _configuration() -> Xml:
    parts = [
        element("default", str(DEFAULT_RECORDS), type="numberOfRecords"),
        element("default", SERVER_CHOICE, type="index"),
        element("default", "=", type="relation"),
        element("default", MARCXML.name, type="retrieveSchema"),
        element("setting", str(MOST_RECORDS), type="maximumRecords"),
        *(element("supports", each, type="relation") for each in RELATIONS),
        *(element("supports", each, type="relationModifier") for each in MODIFIERS),
        *(element("supports", each, type="maskingCharacter") for each in "*?"),
    ]
    return element("configInfo", parts)
