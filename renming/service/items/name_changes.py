"""What became of an item's names between two of its revisions."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from renming.service.records.item import Item, Link, Mention


class NameEvent(StrEnum):
    LINKED = "linked"
    LEFT_UNLINKED = "left_unlinked"
    NO_NAME = "no_name"
    NEVER_A_NAME = "never_a_name"  # in the whole collection
    UNDONE = "undone"  # a cataloger's decision
    WAITS = "waits"
    DROPPED = "dropped"  # it is no longer found in the text


@dataclass(frozen=True)
class NameChange:
    name: str
    event: NameEvent
    person_id: int | None = None  # to whom it was linked


def between(before: Item, after: Item) -> list[NameChange]:
    """Each change once, though a name may stand in several fields."""
    return list(dict.fromkeys(_changes(before, after)))


def _changes(before: Item, after: Item) -> Iterator[NameChange]:
    old, new = ({(e.tag, e.name): e for e in item.all_mentions} for item in (before, after))
    for key, mention in (old | new).items():
        if event := _event(old.get(key), new.get(key)):
            person_id = mention.person_id if event is NameEvent.LINKED else None
            yield NameChange(mention.name, event, person_id)


def _event(old: Mention | None, new: Mention | None) -> NameEvent | None:
    if not new:  # a name that stands nowhere is kept only for its decision
        return NameEvent.UNDONE if old and old.ruling and not old.spans else NameEvent.DROPPED
    if old and old.ruling and not new.ruling:
        return NameEvent.UNDONE
    if old and (old.link, old.person_id, old.ruling) == (new.link, new.person_id, new.ruling):
        return None
    if new.ruling and new.ruling.for_collection:
        return NameEvent.NEVER_A_NAME
    return {
        Link.LINKED: NameEvent.LINKED,
        Link.UNLINKED: NameEvent.LEFT_UNLINKED,
        Link.NO_NAME: NameEvent.NO_NAME,
        Link.WAITING: NameEvent.WAITS,
    }[new.link]
