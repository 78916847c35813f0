"""Says who is at the ends of a table's ties, or why that is in doubt.

An identifier decides, then a serial, and a name only if the end has neither. A name beside either
must be that person's, and several identifiers must agree.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain

from renming.indexer.identifiers import identifier_keys
from renming.indexer.names.lookup import true_matches
from renming.message import Message
from renming.record import Identifier
from renming.service.codes.tables import CodeTables
from renming.service.exchange.imports.id_holders import Holder, IdHolders
from renming.service.exchange.rows import Notice, TieEnd, TieRow
from renming.service.exchange.tables import cells
from renming.service.matching import unseen
from renming.service.matching.candidates import compared
from renming.service.matching.fetching import MOST_NAMESAKES, Shortlist, fetch
from renming.service.matching.keys import Sought
from renming.service.matching.names import goes_by
from renming.service.matching.profile import Circumstances, Profile, named
from renming.service.people import Records
from renming.service.records.schema import NAME
from renming.service.records.surroundings import dynasties_beside
from renming.service.store import Store

Found = Holder | Message

_NAMES_AT_ONCE, _MOST_NEAR = 200, 8
# If more of an export's serials than this lead to other people, it is another catalogue's.
_MOST_STRAY_SERIALS = 0.2


class TableEnds:
    """One table's ends. What its first rows show holds for all of them."""

    def __init__(self, store: Store, tables: CodeTables, *, is_export: bool) -> None:
        self._store, self._tables, self._is_export = store, tables, is_export
        self._holders = IdHolders(store)
        self._schemes: list[str] = []  # of the ids that name none
        self._has_our_serials: bool | None = None
        self._is_of_strangers: bool | None = None

    def learn(self, rows: Collection[TieRow]) -> Iterator[Notice]:
        """Settles whose ids and serials these are, unless earlier rows have."""
        if not self._schemes and (bare := _bare_ids(rows)):
            self._schemes = self._holders.schemes_of(bare)
            for scheme in self._schemes[:1]:
                file = self._holders.schemes[scheme]
                said = Message("The ids are those of {file} ({scheme}).", file=file, scheme=scheme)
                yield Notice(said)
        if self._has_our_serials is None:
            ends = [end for row in rows for end in (row.person, row.other)]
            self._has_our_serials = not self._is_export or self._are_ours(ends)
            if not self._has_our_serials:
                yield Notice(Message("The serials are another catalogue’s, and are not used."))

    def find(self, ends: Collection[TieEnd]) -> list[Found]:
        """For each end, its person or why there is none."""
        holders = self._holders.of(e for end in ends for each in self._tried(end) for e in each)
        numbered = self._numbered(ends) if self._has_our_serials else {}
        found = [self._by_number(end, holders, numbered) for end in ends]
        by_name = self._by_names({e.name for e, one in zip(ends, found, strict=True) if not one})
        return [one or by_name[end.name] for end, one in zip(ends, found, strict=True)]

    def _tried(self, end: TieEnd) -> list[list[Identifier]]:
        """The end's identifiers in each scheme that they may be of, the likeliest first."""
        return [
            [{"scheme": e["scheme"] or scheme, "value": e["value"]} for e in end.identifiers]
            for scheme in self._schemes or [""]
        ]

    def _numbered(self, ends: Collection[TieEnd]) -> dict[int, Holder]:
        people = Records(self._store).survivors({each.serial for each in ends if each.serial})
        return {id: Holder(e.id, Profile(e.record)) for id, e in people.items() if e.is_live}

    def _are_ours(self, ends: Collection[TieEnd]) -> bool:
        numbered, names = self._numbered(ends), {e.serial: e.name for e in ends if e.serial}
        strays = sum(
            serial not in numbered or not _fits(numbered[serial], name)
            for serial, name in names.items()
        )
        return strays <= _MOST_STRAY_SERIALS * len(names)

    def _by_number(
        self, end: TieEnd, holders: Mapping[str, list[Holder]], numbered: Mapping[int, Holder]
    ) -> Found | None:
        """None if only the name can say who it is."""
        groups = (_holders_of_each(group, holders) for group in self._tried(end))
        # Whoever has the id in a scheme that mirrors the table's is surer than a likely duplicate.
        held = _agreed(end, min(filter(None, groups), key=_is_held_back, default=[]))
        if isinstance(held, Message):
            return held
        own = None if self._is_export and len(held) == 1 else numbered.get(end.serial or 0)
        if held and own and own.id not in held:
            return Message("Person {id} does not have the id “{cell}”.", id=own.id, cell=_id(end))
        if own or held:
            return _named_so(end, [own] if own else list(held.values()))
        if end.serial and self._has_our_serials:
            return Message("There is no person {id}.", id=end.serial)
        if end.name and (not end.identifier or _id(end) == end.name):
            return None
        if end.name:
            return Message(
                "Nobody called “{name}” has the id “{cell}”.", name=end.name[:NAME], cell=_id(end)
            )
        return Message("Nobody has the id “{cell}”.", cell=_id(end) or end.serial)

    def _by_names(self, names: Collection[str]) -> dict[str, Found]:
        people = [self._profile(name) for name in names]
        shortlists: list[Shortlist] = []
        for at in range(0, len(people), _NAMES_AT_ONCE):
            sought = [
                Sought(
                    e,
                    lookup=true_matches(e.name, table=self._tables.conventional),
                    most=_MOST_NEAR,
                    most_bearers=MOST_NAMESAKES,
                )
                for e in people[at : at + _NAMES_AT_ONCE]
            ]
            shortlists += fetch(self._store.people.index, sought, self._tables)
        if self._is_of_strangers is None and names:
            self._is_of_strangers = 2 * sum(map(_has_a_bearer, shortlists)) < len(names)
        return dict(zip(names, map(self._beyond_doubt, people, shortlists), strict=True))

    def _profile(self, name: str) -> Profile:
        return named(name[:NAME], Circumstances(dynasties=dynasties_beside(name, self._tables)))

    def _beyond_doubt(self, person: Profile, found: Shortlist) -> Found:
        if not _has_a_bearer(found):
            return Message("Nobody is called “{name}”.", name=person.name)
        sure = unseen.sure_match(
            person,
            compared(person, found, self._tables),
            has_every_bearer=found.has_every_bearer,
            is_wary=bool(self._is_of_strangers),
        )
        if sure and len(cells.names(person.name)) == 1:
            return Holder(sure.fetched.id, sure.fetched.person)
        return Message(
            "“{name}” does not say beyond doubt who is meant. Give an id.", name=person.name
        )


def _bare_ids(rows: Collection[TieRow]) -> dict[str, set[str]]:
    """The ids that name no scheme, with the names beside them. A sentence's may be either's."""
    names = defaultdict[str, set[str]](set)
    for row in rows:
        for end in (row.person, row.other):
            for each in end.identifiers:
                if not each["scheme"]:
                    names[each["value"]].update([end.name] if end.name else row.named or ())
    return names


def _id(end: TieEnd) -> str:
    """As the table has it, near enough."""
    parts = (end.identifier["scheme"], end.identifier["value"]) if end.identifier else ()
    return ":".join(filter(None, parts))[:NAME]


def _holders_of_each(
    identifiers: Sequence[Identifier], holders: Mapping[str, list[Holder]]
) -> list[list[Holder]]:
    """Of each identifier that anyone has."""
    return [holders[key] for key in identifier_keys(identifiers) if holders.get(key)]


def _is_held_back(holders: Sequence[list[Holder]]) -> bool:
    return all(each.held_back_in for each in chain(*holders))


def _agreed(end: TieEnd, holders: Sequence[list[Holder]]) -> dict[int, Holder] | Message:
    """Those to whom all of an end's identifiers lead, by serial."""
    if doubted := next((each for each in chain(*holders) if each.unlike), None):
        return Message(
            "Import {import_id} held “{name}” back as a likely duplicate of “{heading}”, person "
            "{id}, who has no such name. Decide that row first.",
            import_id=doubted.held_back_in,
            name=doubted.profile.name,
            heading=doubted.unlike,
            id=doubted.id,
        )
    everyone = {each.id: each for each in chain(*holders)}
    ids = set(everyone).intersection(*({each.id for each in group} for group in holders))
    if everyone and not ids:
        return Message(
            "The identifiers of “{name}” belong to different people: {ids}.",
            name=end.name[:NAME] or _id(end),
            ids=", ".join(map(str, sorted(everyone))),
        )
    return {id: each for id, each in everyone.items() if id in ids}


def _fits(holder: Holder, name: str) -> bool:
    return not name or goes_by(holder.profile, name)


def _named_so(end: TieEnd, holders: Sequence[Holder]) -> Found:
    fitting = [each for each in holders if _id(end) == end.name or _fits(each, end.name)]
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        return Message("Several people have the id “{cell}”.", cell=_id(end))
    return Message(
        "“{cell}” is “{heading}”, person {id}, but the row says “{name}”.",
        cell=_id(end) or end.serial,
        heading=holders[0].profile.name,
        id=holders[0].id,
        name=end.name[:NAME],
    )


def _has_a_bearer(found: Shortlist) -> bool:
    return any(each.is_true_match for each in found.fetched)
