"""What a change to the code tables does to a person. Pure functions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from renming.service.codes.tables import CodeTables, Deletion, code_key, code_keys
from renming.service.records import rules
from renming.service.records.person import Action, Person, Record


def recoded(tables: CodeTables, person: Person) -> Person:
    """A new name says the same as the old. A replacement says something else, so is a revision."""
    used = set(code_keys(person.record))
    causes = [
        each
        for each in tables.deletions
        if any(code_key(each.table, name) in used for name in _still_replaced(tables, each))
    ]
    if causes:
        person = person.revised(Action.RECODED, causes[-1].by)
    for cause in causes:
        person = person.as_part_of(cause.batch)
    return _rewritten(person, lambda record: rules.respelled(record, tables))


def with_code_back(
    tables: CodeTables,
    deletion: Deletion,
    by: str,
    record_at: Callable[[Person, int], Record],
    person: Person,
) -> Person:
    """Whatever has been edited since the deletion is somebody's work, and stays."""
    changed = person
    for revision in reversed(person.revisions_by(deletion.batch)):
        before, after = (
            rules.respelled(record_at(person, each), tables) for each in (revision - 1, revision)
        )
        changed = _rewritten(changed, partial(_set_back, before, after))
    others = tuple(each for each in person.batch_revisions if each.batch != deletion.batch)
    changed = replace(changed, batch_revisions=others)
    return changed if changed.record == person.record else changed.revised(Action.RECODED, by)


def _still_replaced(tables: CodeTables, deletion: Deletion) -> list[str]:
    """A name that has been added again since leads elsewhere."""
    spelled = partial(tables.spelled, deletion.table)
    return [name for name in deletion.names if spelled(name) == spelled(deletion.replacement)]


def _set_back(before: Record, after: Record, record: Record) -> Record:
    def earlier(now: Any, was: Any, became: Any) -> Any:
        if now == became:
            return was
        if not (isinstance(now, list) and was and became and len(was) == len(became)):
            return now
        return [was[became.index(entry)] if entry in became else entry for entry in now]

    return {key: earlier(now, before.get(key), after.get(key)) for key, now in record.items()}


def _rewritten(person: Person, rewrite: Callable[[Record], Record]) -> Person:
    """What they gained by merges too, or undoing a merge would not recognise it."""
    absorbed = tuple(
        replace(each, gained=rewrite(each.gained), replaced=rewrite(each.replaced))
        for each in person.absorbed
    )
    return replace(person, record=rewrite(person.record), absorbed=absorbed)
