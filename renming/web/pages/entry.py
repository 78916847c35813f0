"""What the templates of an entry need, whether they show it as it is or as it was."""

from typing import Any

from renming.service.access import Permission
from renming.service.records.person import Person
from renming.web.auth import identity
from renming.web.context import catalogue
from renming.web.pages.notes import Notes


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
