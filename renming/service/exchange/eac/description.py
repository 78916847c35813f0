"""The facts of a person's life."""

from collections.abc import Iterator

from renming.indexer.dates import tenure_years
from renming.indexer.degrees import degrees_in
from renming.record import NativePlace, Record
from renming.service.codes.tables import CodeTables
from renming.service.exchange.eac.dates import exist_dates, period
from renming.service.exchange.eac.sources import CitedSources
from renming.service.exchange.eac.values import note, paragraphs, terms
from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.records.dating import hints_for
from renming.service.records.person import known


def description(record: Record, tables: CodeTables, sources: CitedSources) -> Xml:
    parts = [
        filled("demographicDescriptions", _gender_and_country(record, tables)),
        filled("localDescriptions", _local_descriptions(record, tables, sources)),
        filled("occupations", _posts(record, tables, sources)),
        filled("places", _native_place(record.get("native_place", {}), sources)),
        exist_dates(record),
        *_biographies_and_notes(record, sources),
    ]
    return filled("description", parts)


def _gender_and_country(record: Record, tables: CodeTables) -> Iterator[Xml]:
    for table, value in (("gender", record.get("gender")), ("country", record.get("country"))):
        if code := known(value):
            yield element("demographicDescription", terms(table, code, tables), localType=table)


def _local_descriptions(record: Record, tables: CodeTables, sources: CitedSources) -> Iterator[Xml]:
    if dynasty := known(record.get("dynasty")):
        yield element("localDescription", terms("dynasty", dynasty, tables), localType="dynasty")
    for each in record.get("education", ()):
        degrees = degrees_in(each, record)
        when = period(each.get("period"), degrees[0].years if len(degrees) == 1 else ())
        parts = [element("term", each.get("degree", "")), when, note(each.get("remarks"))]
        if any(each.values()):
            cited = sources.of(each)
            yield element("localDescription", parts, localType="degree", sourceReference=cited)
    for specialty in record.get("specialties", ()):
        yield element("localDescription", element("term", specialty), localType="specialty")


def _posts(record: Record, tables: CodeTables, sources: CitedSources) -> Iterator[Xml]:
    hints = hints_for(record, tables)
    for each in record.get("positions", ()):
        tenure = each.get("tenure", "")
        parts = [element("term", each["title"]), period(tenure, tenure_years(tenure, hints))]
        yield element("occupation", parts, localType="post", sourceReference=sources.of(each))


def _native_place(place: NativePlace, sources: CitedSources) -> Xml:
    """A point that was only worked out from the names is not stated."""
    parts = [
        filled("placeName", known(place.get("original")), localType="original"),
        filled("placeName", known(place.get("modern")), localType="modern"),
        filled("geographicCoordinates", place.get("point"), coordinateSystem="WGS84"),
    ]
    cited = sources.of(place)
    if not (cited or any(parts)):
        return Xml()
    role = element("placeRole", "native place", languageOfElement="en")
    return element("place", [*parts, role], localType="nativePlace", sourceReference=cited)


def _biographies_and_notes(record: Record, sources: CitedSources) -> Iterator[Xml]:
    for life in record.get("biographies", ()):
        text = paragraphs(life["content"])
        yield element("biogHist", text, localType="biography", sourceReference=sources.of(life))
    for each in record.get("notes", ()):
        text = [filled("head", each.get("label")), *paragraphs(each["text"])]
        yield element("biogHist", text, localType="note", sourceReference=sources.of(each))
