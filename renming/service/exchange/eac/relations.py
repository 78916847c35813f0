"""The people whom a person is tied to, their works, and the media that show them."""

from collections.abc import Iterator

from renming.indexer.dates import tenure_years
from renming.record import Media, Record, Relation, TieFacts, WorkEntry
from renming.service.codes.tables import CodeTables
from renming.service.exchange.eac.context import EacContext
from renming.service.exchange.eac.dates import period
from renming.service.exchange.eac.sources import CitedSources
from renming.service.exchange.eac.values import link, note
from renming.service.exchange.xml_text import Xml, element, filled
from renming.service.records import media
from renming.service.records.dating import hints_for
from renming.service.records.person import known
from renming.service.ties.contacts import TieRole, role_of


def relations(record: Record, context: EacContext, sources: CitedSources) -> Xml:
    listed = [
        *_people(record, context, sources),
        *(_work(each, sources) for each in record.get("works", ())),
        *(_medium(each, context.tables) for each in record.get("media", ())),
    ]
    return filled("relations", [*listed, _left_out(context)] if any(listed) else ())


def _people(record: Record, context: EacContext, sources: CitedSources) -> Iterator[Xml]:
    """Each connection, and then those of the record's own relations that are not among them."""
    hints = hints_for(record, context.tables)

    def relation(name: str, id: int | None, role: TieRole, said: list[TieFacts]) -> Xml:
        address = context.address_of(id) if id else None
        years = "; ".join(dict.fromkeys(filter(None, (each.get("years") for each in said))))
        parts = [
            element("targetEntity", element("part", name), targetType="person", valueURI=address),
            period(years, tenure_years(years, hints)),
            *_role(role),
            note(*dict.fromkeys(each.get("note") for each in said)),
        ]
        return element("relation", parts, sourceReference=sources.of(*said))

    for each in context.tied:
        facts = [tie.facts for tie in each.ties]
        yield relation(each.person["name"], each.person["id"], each.role, facts)
    for entry in _not_among_ties(record, context):
        role = role_of(known(entry.get("relation")), "", False, context.tables)
        facts = [{"reference": entry.get("reference", {})}]
        yield relation(entry["name"], entry.get("person_id"), role, facts)


def _not_among_ties(record: Record, context: EacContext) -> list[Relation]:
    """A linked relation is a tie too, unless its person is deleted. It may have been left out."""
    shown = {each.person["id"] for each in context.tied}
    return [each for each in record.get("relations", ()) if each.get("person_id") not in shown]


def _role(role: TieRole) -> list[Xml]:
    """What the other is to the person, and the reverse where that is all the source has said."""
    relation = known(role.relation)
    return [
        element("relationType", role.kind, localType="kind", languageOfElement="en"),
        filled("relationType", "" if role.is_exact else known(role.converse), localType="converse"),
        filled("targetRole", relation),
        filled("targetRole", relation and role.english, languageOfElement="en"),
    ]


def _work(work: WorkEntry, sources: CitedSources) -> Xml:
    parts = [
        element("part", work["title"], localType="title"),
        filled("part", work.get("version"), localType="version"),
    ]
    return element("relation", _resource(parts, "creatorOf"), sourceReference=sources.of(work))


def _medium(entry: Media, tables: CodeTables) -> Xml:
    parts = [filled("part", str(text), localType=part) for part, text in entry.items()]
    address = link(media.address_of(entry, tables))
    return element("relation", _resource(parts, "subjectOf", address)) if any(parts) else Xml()


def _resource(parts: list[Xml], relation: str, address: str | None = None) -> list[Xml]:
    target = element("targetEntity", parts, targetType="resource", valueURI=address)
    return [target, element("relationType", relation, languageOfElement="en")]


def _left_out(context: EacContext) -> Xml:
    if not context.ties_left_out:
        return Xml()
    total = len(context.tied) + context.ties_left_out
    said = [
        f"Only the first {len(context.tied)} of this person's {total} ties are here. ",
        element("reference", "All of them can be fetched.", href=context.ties_address or None),
    ]
    return element("descriptiveNote", element("p", said), languageOfElement="en")
