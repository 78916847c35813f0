"""What the templates of a person need besides the record, for any revision of it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from renming.indexer.dates import Hints, tenure_years
from renming.indexer.edtf import Years
from renming.indexer.places import Place, resolve
from renming.record import Position, Record, Reference
from renming.service.access import Permission
from renming.service.records.dating import hints_for
from renming.service.records.person import Person
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.lettering import shortened
from renming.web.pages.common.values import web_address
from renming.web.pages.person.kinship import RELATION_EMS, Drawing, Kin, draw
from renming.web.pages.ties.circle import Circle, TieLine
from renming.web.pages.ties.sentences import relation_words

_FEWEST_CITED_TOGETHER = 3


@dataclass(frozen=True)
class LifeLine:
    posts: list[tuple[Position, list[Years]]]  # the earliest first, then the undated as entered
    scale: Years | None

    @classmethod
    def of(cls, positions: list[Position], hints: Hints) -> "LifeLine":
        posts = [(each, sorted(tenure_years(each.get("tenure", ""), hints))) for each in positions]
        posts.sort(key=lambda post: (0, post[1][0].first) if post[1] else (1, 0))
        years = [year for _, terms in posts for term in terms for year in term]
        return cls(posts, Years(min(years), max(years)) if years else None)

    def bar(self, term: Years) -> dict[str, str]:
        """The SVG attributes of a term's bar, which covers both its first and its last year."""
        first, last = self.scale or term
        whole = last - first + 1
        return {
            "x": f"{(term.first - first) / whole:.2%}",
            "width": f"{(term.last - term.first + 1) / whole:.2%}",
        }


@dataclass
class Footnote:
    number: int
    citation: str
    title: str  # as the bibliography may know it
    address: str | None
    times_cited: int = 0


class Notes:
    """Numbers citations in the order that the page meets them. A repeated one keeps its number."""

    def __init__(self) -> None:
        self._by_citation: dict[str, Footnote] = {}

    def cite(self, reference: Mapping[str, str] | None) -> Footnote | None:
        if not reference or not (citation := reference.get("citation")):
            return None
        address = web_address(reference.get("url")) or web_address(reference.get("title"))
        title = reference.get("title") or reference.get("name", "")  # media have a name
        note = self._by_citation.setdefault(
            citation, Footnote(len(self) + 1, citation, title, address)
        )
        note.times_cited += 1
        return note

    def __iter__(self) -> Iterator[Footnote]:
        return iter(self._by_citation.values())

    def __len__(self) -> int:
        return len(self._by_citation)


def shared_reference(references: Sequence[Reference | None]) -> Reference | None:
    """The source that every row of a list cites, so that it can be cited once for them all."""
    citations = {each.get("citation") if each else None for each in references}
    is_shared = len(references) >= _FEWEST_CITED_TOGETHER and len(citations) == 1
    return references[0] if is_shared and all(citations) else None


def entry_context(person: Person, circle: Circle) -> dict[str, Any]:
    sees_all = identity.may(Permission.CATALOGUE)
    of_ties = (id for each in circle.contacts for id in each.imports)
    return {
        "person": person.staff_view() if sees_all else person.public_view(),
        "notes": Notes(),
        "credits": catalogue.credits.recent().of_person(person, of_ties),
        "circle": circle,
    }


def merged_into(survivor: Person) -> list[Person]:
    """The people whose merge into this record can be undone from it."""
    ids = dict.fromkeys(each.id for each in survivor.absorbed)
    people = (catalogue.history.person(identity, id) for id in ids)
    return [person for person in people if person.merged_into == survivor.id]


def timeline_of(person: Record) -> LifeLine:
    return LifeLine.of(person.get("positions", []), hints_for(person, catalogue.codes.recent()))


def place_of(person: Record) -> Place | None:
    return resolve(person.get("native_place", {}))


def kinship_of(family: Iterable[TieLine]) -> Drawing:
    """The drawing of those relatives who have a record.

    Someone related in two ways gets one box, placed by the first relation of another generation.
    """
    by_id: dict[int, Kin] = {}
    for kin in (_kin(each.person["id"], each) for each in family if each.person):
        known = by_id.get(kin.id, kin)
        relation = " / ".join(dict.fromkeys(filter(None, (known.relation, kin.relation))))
        steps = known.generation or kin.generation
        by_id[kin.id] = replace(known, relation=relation, generation=steps)
    return draw(list(by_id.values()))


def today() -> date:
    return datetime.now(catalogue.settings.time_zone).date()


def _kin(id: int, line: TieLine) -> Kin:
    word, gloss = relation_words(line.role)
    # A gloss too long for the box appears only in the list of relations.
    label = gloss if gloss and shortened(gloss, RELATION_EMS) == gloss else word
    return Kin(id, line.name, label, line.role.generation or 0)
