"""An item of a collection, and the names in it."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from renming.service.records.item_fields import Fields, entries_used
from renming.service.records.item_types import ItemType, Use
from renming.service.records.person import Action, Stamp

BY_HAND = 0  # the batch of the items that were entered one at a time


class Link(StrEnum):
    LINKED = "linked"
    WAITING = "waiting"
    UNLINKED = "unlinked"  # by a cataloger's decision


@dataclass(frozen=True)
class Mention:
    tag: str
    role: str  # the field's label
    name: str
    link: Link = Link.WAITING
    person_id: int | None = None  # as first linked; merges are followed on reading


@dataclass(frozen=True)
class Collection:
    key: str
    name: str
    type: str
    batches: list[int]  # the finished batches; items of any other are hidden
    undone: list[int] = field(default_factory=list)  # those of them that were taken back


@dataclass(frozen=True)
class Deed:
    """The action that made a revision of an item. Who and when are in the item's stamps."""

    revision: int
    action: Action
    other: int | None = None  # the revision restored


@dataclass(frozen=True)
class Item:
    id: int
    collection: str
    type: str
    batch: int
    fields: Fields
    # The item's texts by `Use` (title, date and so on), kept so that search fields can be made
    # without the item types.
    gist: dict[str, list[str]]
    mentions: tuple[Mention, ...]
    stamps: tuple[Stamp, ...]  # one for the load and one a change; their count is the revision
    removed: bool = False
    deeds: tuple[Deed, ...] = ()  # none for the load, or for a change in storage format 1
    request_key: str | None = None  # of the request that created it, to recognise a repeat

    @property
    def title(self) -> str:
        return self.gist[Use.TITLE][0]

    @property
    def identifier(self) -> str | None:
        return next(iter(self.gist.get(Use.IDENTIFIER, ())), None)

    @property
    def revision(self) -> int:
        return len(self.stamps)

    def has_kept(self, revision: int) -> bool:
        """Whether the content of that revision is stored. Storage format 1 kept only the latest."""
        return revision == self.revision or any(d.revision == revision + 1 for d in self.deeds)

    def revised(self, action: Action, by: str, other: int | None = None) -> "Item":
        deed = Deed(self.revision + 1, action, other)
        return replace(self, stamps=(*self.stamps, Stamp.now(by)), deeds=(*self.deeds, deed))


def gist_of(kind: ItemType, fields: Fields) -> dict[str, list[str]]:
    def text(use: Use, entry: dict[str, str]) -> str:
        if use is Use.PLACE:  # from the province down, without the codes and coordinates
            return "".join(entry[code] for code in sorted(entry) if not entry[code][0].isdigit())
        return " ".join(entry.values())

    return {
        use.value: texts
        for use in Use
        if use is not Use.PERSON
        and (texts := [text(use, entry) for _, entry in entries_used(kind, fields, use)])
    }


def mentions_in(kind: ItemType, fields: Fields) -> list[Mention]:
    named = entries_used(kind, fields, Use.PERSON)
    return list(
        dict.fromkeys(
            Mention(f.tag, f.label, entry[f.main]) for f, entry in named if f.main in entry
        )
    )
