"""The whole document, and its `control`: who keeps the record, from what, and on what terms."""

from collections.abc import Iterator

from renming.service.exchange.eac.context import EacContext
from renming.service.exchange.eac.description import description
from renming.service.exchange.eac.identity import PINYIN_RULES, identity
from renming.service.exchange.eac.relations import relations
from renming.service.exchange.eac.sources import CitedSources
from renming.service.exchange.eac.values import link, note
from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.records.person import Person, public_part

NAMESPACE = "https://archivists.org/ns/eac/v2"

_ENCODINGS = {
    "dateEncoding": "iso8601",
    "languageEncoding": "ietf-bcp-47",
    "scriptEncoding": "iso15924",
    "repositoryEncoding": "otherRepositoryEncoding",  # an institution's code need not be an ISIL
}


def as_eac(person: Person, context: EacContext) -> Xml:
    """The `eac` element of someone live, whose links have been followed."""
    record, sources = public_part(person.record), CitedSources()
    described = [
        identity(record, context.address_of(person.id), sources),
        description(record, context.tables, sources),
        relations(record, context, sources),
    ]
    control = _control(person, context, sources.listed(record.get("sources", []), context))
    return element("eac", [control, element("cpfDescription", described)], xmlns=NAMESPACE)


def _control(person: Person, context: EacContext, sources: Xml) -> Xml:
    agency = [element("agencyCode", context.institution), filled("agencyName", context.site_name)]
    parts = [
        element("recordId", str(person.id)),
        element("maintenanceAgency", agency),
        element("maintenanceHistory", _last_change(person, context)),
        sources,
        *_declarations(person),
        element("representation", "The record's page", href=context.address_of(person.id)),
        *_rights(context),
    ]
    # Whether a record is new or revised is part of its history, which is for staff.
    status = {"maintenanceStatus": "derived", "publicationStatus": "published"}
    return element("control", parts, **status, **_ENCODINGS)


def _last_change(person: Person, context: EacContext) -> Xml:
    parts = [
        element("agent", context.site_name or context.institution, agentType="unknown"),
        element("eventDateTime", person.modified, standardDateTime=person.modified),
    ]
    return element("maintenanceEvent", parts, maintenanceEventType="updated")


def _declarations(person: Person) -> Iterator[Xml]:
    how = "as a cataloger gave it" if person.record.get("reading") else "by rule, and is unchecked"
    rules = element("reference", "ALA-LC Romanization Tables: Chinese")
    said = note(f"Any pinyin of the heading is read {how}.")
    yield element("conventionDeclaration", [rules, said], id=PINYIN_RULES, languageOfElement="en")
    yield element("languageDeclaration", languageCode="zh")
    types = element("reference", "The fields and code tables of renming")
    yield element("localTypeDeclaration", types, languageOfElement="en")


def _rights(context: EacContext) -> Iterator[Xml]:
    for each in context.credits:
        if each.terms:
            terms = element("reference", each.terms, href=link(each.terms))
            yield element("rightsDeclaration", [terms, note(each.as_text())])
