"""The sources of a document. Each is listed once, and the facts that cite it point to it."""

from renming.record import Citing, Reference, TieFacts
from renming.service.codes.citations import cite
from renming.service.exchange.eac.context import EacContext
from renming.service.exchange.eac.values import link, note
from renming.service.exchange.xml_text import Xml, element, filled

_RANGES = ("number", "volume", "pages")


class CitedSources:
    def __init__(self) -> None:
        self._ids: dict[frozenset[tuple[str, object]], str] = {}
        self._cited: list[Xml] = []

    def of(self, *facts: Citing | TieFacts) -> str | None:
        """The `sourceReference` of an element that states these facts."""
        references = (each.get("reference", {}) for each in facts)
        ids = dict.fromkeys(self._id(each) for each in references if any(each.values()))
        return " ".join(ids) or None

    def listed(self, main_sources: list[str], context: EacContext) -> Xml:
        """Call it once every fact is written."""
        titles = (context.tables.label("source", code) for code in main_sources)
        main = [element("source", element("reference", title)) for title in titles]
        credited = [
            element(
                "source",
                [element("reference", each.name, href=link(each.address)), note(each.credit)],
            )
            for each in context.credits
        ]
        return filled("sources", [*main, *credited, *self._cited])

    def _id(self, reference: Reference) -> str:
        key = frozenset(reference.items())
        if key not in self._ids:
            self._ids[key] = f"source-{len(self._ids) + 1}"
            self._cited.append(_source(self._ids[key], reference))
        return self._ids[key]


def _source(id: str, reference: Reference) -> Xml:
    citation, url = reference.get("citation") or cite(reference, None), reference.get("url", "")
    ranges = (filled("citedRange", str(reference.get(unit, "")), unit=unit) for unit in _RANGES)
    # A code's template may leave out the title or the address.
    unsaid = (each for each in (reference.get("title", ""), url) if each not in citation)
    cited = element("reference", citation, href=link(url))
    return element("source", [cited, *ranges, note(*unsaid)], id=id)
