"""What the templates of a person need besides the record, for any revision of it."""

from collections.abc import Container, Iterable
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from renming.indexer.places import Place, resolve
from renming.service.access import Permission
from renming.service.people import Relative
from renming.service.records.dating import hints_for
from renming.service.records.person import Person, Record
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.common.codes import code_gloss, code_inverse, code_label
from renming.web.pages.person.footnotes import Notes
from renming.web.pages.person.kinship import RELATION_EMS, Drawing, Kin, draw, generation, shortened
from renming.web.pages.person.timeline import Timeline


def entry_context(person: Person) -> dict[str, Any]:
    relatives = catalogue.records.relatives(person)
    sees_all = identity.may(Permission.CATALOGUE)
    return {
        "person": person.staff_view() if sees_all else person.public_view(),
        "notes": Notes(),
        "live_links": {each.person["id"] for each in relatives if not each.reversed},
        "linked_from": [each for each in relatives if each.reversed],
    }


def merged_into(survivor: Person) -> list[Person]:
    """The people whose merge into this record can be undone from it."""
    ids = dict.fromkeys(each.id for each in survivor.absorbed)
    people = (catalogue.history.person(identity, id) for id in ids)
    return [person for person in people if person.merged_into == survivor.id]


def timeline_of(person: Record) -> Timeline:
    return Timeline.of(person["positions"], hints_for(person, catalogue.codes.recent()))


def place_of(person: Record) -> Place | None:
    return resolve(person.get("native_place", {}))


def kinship_of(
    person: Record, live_links: Container[int], linked_from: Iterable[Relative]
) -> Drawing:
    """The drawing of relatives.

    Someone related in two ways gets one box, placed by the first relation of another generation.
    """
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
    # A gloss too long for the box appears only in the list of relations.
    label = gloss if gloss and shortened(gloss, RELATION_EMS) == gloss else word
    return Kin(id, name, label, -steps if reversed else steps)
