"""Holds the catalogue to what was acknowledged."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.faults.writers import Ledger
from renming.service.access import OPERATOR
from renming.service.catalogue import Catalogue
from renming.service.records.person import Action, Person, Status


def audit(catalogue: Catalogue, ledger: Ledger) -> Iterator[str]:
    """Yields each thing that is wrong."""
    yield from ledger.faults
    catalogue.store.people.index.refresh()
    people = {each.id: each for each in catalogue.store.people.matching({"match_all": {}})}

    def marks_at(id: int, revision: int) -> list[str]:
        return catalogue.history.record_at(OPERATOR, id, revision)["specialties"]

    for id, count in Counter(ledger.created.values()).items():
        if count > 1:
            yield f"serial {id} was given {count} times"
    for id in people.keys() - ledger.created.values():
        yield f"person {id} was never acknowledged, so a retry made a second record"
    for person in people.values():
        yield from _broken_history(
            person, [set(marks_at(person.id, n + 1)) for n in range(person.revision)]
        )

    written = [(id, 1, mark) for mark, id in ledger.created.items()] + ledger.edited
    for id, revision, mark in written:
        if id not in people or revision > people[id].revision or mark not in marks_at(id, revision):
            yield f"write {mark} is not revision {revision} of person {id}"
        elif (survivor := _survivor(people, id)) is None:
            yield f"person {id} is merged in a cycle"
        elif mark not in survivor.record["specialties"]:
            yield f"write {mark} to person {id} is not in the live record {survivor.id}"
    for id, into in ledger.merged:
        if _survivor(people, id) is not _survivor(people, into):
            yield f"the merge of {id} into {into} is lost"


def _broken_history(person: Person, marks: list[set[str]]) -> Iterator[str]:
    if [update.revision for update in person.updates] != list(range(2, person.revision + 1)):
        yield f"person {person.id} has a gap in their history"
    if any(not earlier <= later for earlier, later in pairwise(marks)):
        yield f"a revision of person {person.id} undoes the one before"
    if sum(update.action is Action.MERGED_AWAY for update in person.updates) != (
        not person.is_live
    ):
        yield f"person {person.id} was merged away more or less than once"
    if len(person.record["specialties"]) != len(marks[-1]):
        yield f"a merge was applied to person {person.id} twice"


def _survivor(people: dict[int, Person], id: int) -> Person | None:
    for _ in people:
        if people[id].status is not Status.MERGED:
            return people[id]
        id = people[id].merged_into or id
    return None
