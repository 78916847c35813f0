"""The numbered notes of a page."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from renming.web.pages.common.links import web_address


@dataclass
class Note:
    number: int
    citation: str
    title: str  # as the bibliography may know it
    address: str | None
    times_cited: int = 0


class Notes:
    """Numbers citations in the order that the page meets them. A repeated one keeps its number."""

    def __init__(self) -> None:
        self._by_citation: dict[str, Note] = {}

    def cite(self, reference: Mapping[str, str] | None) -> Note | None:
        if not reference or not (citation := reference.get("citation")):
            return None
        address = web_address(reference.get("url")) or web_address(reference.get("title"))
        title = reference.get("title") or reference.get("name", "")  # media have a name
        note = self._by_citation.setdefault(citation, Note(len(self) + 1, citation, title, address))
        note.times_cited += 1
        return note

    def __iter__(self) -> Iterator[Note]:
        return iter(self._by_citation.values())

    def __len__(self) -> int:
        return len(self._by_citation)
