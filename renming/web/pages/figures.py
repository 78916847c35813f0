"""What an entry's templates work out from its record. Earlier revisions are shown by them too."""

from collections.abc import Container, Iterable
from dataclasses import replace
from datetime import date, datetime

from renming.indexer.places import Place, resolve
from renming.service.people import Relative
from renming.service.records.dating import hints_for
from renming.service.records.person import Record
from renming.web.context import catalogue
from renming.web.pages.codes import code_gloss, code_inverse, code_label
from renming.web.pages.generations import generation
from renming.web.pages.kinship import RELATION_EMS, Drawing, Kin, draw, shortened
from renming.web.pages.timeline import Timeline


def timeline_of(person: Record) -> Timeline:
    return Timeline.of(person["positions"], hints_for(person, catalogue.codes.recent()))


def place_of(person: Record) -> Place | None:
    return resolve(person.get("native_place", {}))


def kinship_of(
    person: Record, live_links: Container[int], linked_from: Iterable[Relative]
) -> Drawing:
    """Someone who is related in two ways gets one box, placed by the first that tells."""
    outward = [
        _kin(each["person_id"], each["name"], each.get("relation", ""), reversed=False)
        for each in person.get("relations", ())
        if each.get("person_id") in live_links
    ]
    inward = [
        _kin(
            each.person["id"], each.person["name"], each.relation.get("relation", ""), reversed=True
        )
        for each in linked_from
    ]
    by_id: dict[int, Kin] = {}
    for kin in outward + inward:
        known = by_id.get(kin.id, kin)
        relation = " / ".join(dict.fromkeys(filter(None, (known.relation, kin.relation))))
        steps = known.generation or kin.generation
        by_id[kin.id] = replace(known, relation=relation, generation=steps)
    return draw(list(by_id.values()))


def today() -> date:
    return datetime.now(catalogue.settings.time_zone).date()


def _kin(id: int, name: str, relation: str, *, reversed: bool) -> Kin:
    steps = generation(relation, catalogue.codes.recent()) or 0
    word, gloss = (
        code_inverse(relation)
        if reversed
        else (code_label("relation", relation), code_gloss("relation", relation))
    )
    # A gloss too long for the box is left to the list.
    label = gloss if gloss and shortened(gloss, RELATION_EMS) == gloss else word
    return Kin(id, name, label, -steps if reversed else steps)
