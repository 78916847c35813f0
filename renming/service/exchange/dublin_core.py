"""A person as simple Dublin Core, which says little but is read by every harvester."""

from collections.abc import Callable, Iterator, Sequence

from renming.indexer.identifiers import identifier_link
from renming.record import EVENTS
from renming.service.exchange.xml_text import Xml, element
from renming.service.records.credits import Credit
from renming.service.records.person import Person, known

NAMESPACE = "http://purl.org/dc/elements/1.1/"


def dublin_core(
    person: Person, address_of: Callable[[int], str], credits: Sequence[Credit]
) -> list[Xml]:
    """The `dc:` elements, for a protocol to wrap. Someone merged has only a name and a pointer."""
    said = [
        ("title", person.record["name"]),
        ("type", "Person"),
        ("identifier", address_of(person.id)),
    ]
    if person.is_live:
        said += [*_facts(person, address_of), *(("rights", each.as_text()) for each in credits)]
    elif person.merged_into:
        said += [
            ("description", "This heading was merged into another."),
            ("relation", address_of(person.merged_into)),
        ]
    return [element(f"dc:{name}", text) for name, text in dict.fromkeys(said) if known(text)]


def _facts(person: Person, address_of: Callable[[int], str]) -> Iterator[tuple[str, str]]:
    record = person.record
    for alternate in record.get("alternate_names", ()):
        yield "title", alternate["name"]
    for identifier in record.get("identifiers", ()):
        plain = f"{identifier['scheme']}:{identifier['value']}"
        yield "identifier", identifier_link(identifier).address or plain
    born, died = (record.get(end, {}).get("western", "") for end in EVENTS)
    if born or died:
        yield "date", f"{born}/{died}"
    yield "coverage", record.get("dynasty", "")
    yield "coverage", record.get("native_place", {}).get("original", "")
    yield "coverage", record.get("country", "")
    for specialty in record.get("specialties", ()):
        yield "subject", specialty
    for biography in record.get("biographies", ()):
        yield "description", biography["content"]
    for relation in record.get("relations", ()):
        if "person_id" in relation:
            yield "relation", address_of(relation["person_id"])
