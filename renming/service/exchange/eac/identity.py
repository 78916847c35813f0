"""A person's names and identifiers."""

from collections.abc import Iterator

from renming.indexer.identifiers import identifier_link
from renming.indexer.languages import CHINESE, JAPANESE, KOREAN, heading_language, script_of
from renming.indexer.library_forms import unrecorded_forms
from renming.record import Record
from renming.service.exchange.eac.sources import CitedSources
from renming.service.exchange.xml_text import Xml, element
from renming.service.records.person import known

PINYIN_RULES = "ala-lc"  # the id of their declaration


def identity(record: Record, address: str, sources: CitedSources) -> Xml:
    identifiers = (
        element(
            "identityId",
            each["value"],
            localType=each["scheme"],
            valueURI=identifier_link(each).address,
        )
        for each in record.get("identifiers", ())
    )
    names = _names(record, address, sources)
    return element("identity", [element("entityType", value="person"), *names, *identifiers])


def _names(record: Record, address: str, sources: CitedSources) -> Iterator[Xml]:
    language = heading_language(record)
    written = _language_and_script(record["name"], language)
    # Whole, since a program that joins the parts puts a comma between them.
    heading = element("part", record["name"])
    authorized = {"status": "authorized", "preferredForm": "true", "valueURI": address}
    yield element("nameEntry", heading, **authorized, **written)
    if record.get("forename"):
        parts = [
            element("part", record["surname"], localType="surname"),
            element("part", record["forename"], localType="forename"),
        ]
        yield element("nameEntry", parts, status="alternative", localType="divided", **written)
    for form in unrecorded_forms(record):
        yield element(
            "nameEntry",
            element("part", form.text),
            status="alternative",
            localType="pinyin",
            languageOfElement="zh-Latn-pinyin",
            scriptOfElement="Latn",
            conventionDeclarationReference=PINYIN_RULES,
        )
    for each in record.get("alternate_names", ()):
        yield element(
            "nameEntry",
            element("part", each["name"]),
            status="alternative",
            localType=known(each.get("type")) or None,
            **_language_and_script(each["name"], language),
            sourceReference=sources.of(each),
        )


def _language_and_script(name: str, language: str) -> dict[str, str | None]:
    """Characters are in the heading's `language`. Nothing tells that of Latin letters."""
    script = script_of(name)
    if script in ("Hans", "Hant") and language != CHINESE:
        script = "Jpan" if language == JAPANESE else "Hani"
    by_script = {"Jpan": JAPANESE, "Hang": KOREAN, "Latn": None, "": None}
    return {"languageOfElement": by_script.get(script, language), "scriptOfElement": script or None}
