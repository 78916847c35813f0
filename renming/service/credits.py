"""Which sources a person, or the whole catalogue, is to be credited to."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from renming.record import RecordView
from renming.service.records.credits import Credit
from renming.service.records.person import Action, Person, imports_of, split_batch
from renming.service.store import Store
from renming.service.store.credits import ByImport, StoredCredits
from renming.service.store.people import People
from renming.service.store.state_cache import StateCache


class Crediting:
    """The credits as they stood at one moment, so that a file agrees with itself."""

    def __init__(self, people: People, by_import: ByImport) -> None:
        self._people, self._by_import = people, by_import

    @property
    def sources(self) -> list[Credit]:
        """Every source that the catalogue has data from."""
        return self.of_imports(self._by_import)

    def of_imports(self, ids: Iterable[int]) -> list[Credit]:
        """Each source once, as the latest of these imports has it."""
        credits = (self._by_import[id] for id in sorted(self._by_import.keys() & ids))
        return list({each.name.casefold(): each for each in credits}.values())

    def of_person(self, person: Person, more_imports: Iterable[int] = ()) -> list[Credit]:
        """Their sources, and those of `more_imports`, which brought what is shown with them.

        Nothing is read, unless the person comes of a merge or a split.
        """
        if not self._by_import:
            return []
        return self.of_imports(self._imports_behind(person).union(more_imports))

    def of_serials(self, ids: Iterable[int]) -> dict[int, list[Credit]]:
        return {id: self.of_person(each) for id, each in self._people.get_many(ids).items()}

    def _imports_behind(self, person: Person) -> set[int]:
        """The imports that made this record, or any record that it has parts of."""
        imports, seen, generation = set[int](), {person.id}, [person]
        while generation:
            imports.update(*map(imports_of, generation))
            merged = {each.id for one in generation for each in one.absorbed} - seen
            halves = {one.split_from: one for one in generation if one.split_from}
            unread = (merged | halves.keys()) - seen
            found = self._people.get_many(unread) if unread else {}
            seen |= unread
            generation = [
                other if id in merged else _before_split(other, halves[id])
                for id, other in found.items()
            ]
        return imports


class Credits:
    """Gives the credits for a page or a file."""

    def __init__(self, store: Store, cache: StateCache | None = None) -> None:
        self._people, self._stored = store.people, StoredCredits(cache or StateCache(store.state))

    def current(self) -> Crediting:
        """For a mirror, which would keep a credit that was a second out of date."""
        return Crediting(self._people, self._stored.current())

    def recent(self) -> Crediting:
        return Crediting(self._people, self._stored.recent())


def credited(view: RecordView, credits: Sequence[Credit]) -> RecordView:
    """The view, with its credits if it has any."""
    return view | {"source_credits": [each.as_json() for each in credits]} if credits else view


def _before_split(origin: Person, half: Person) -> Person:
    """The origin without what imports and merges have brought it since the half left it."""
    split = min(origin.revisions_by(split_batch(half.id)), default=origin.revision)
    later = (each for each in origin.updates if each.revision > split)
    absorbed_later = {each.other for each in later if each.action is Action.ABSORBED}
    return replace(
        origin,
        batch_revisions=tuple(each for each in origin.batch_revisions if each.revision <= split),
        absorbed=tuple(each for each in origin.absorbed if each.id not in absorbed_later),
        given=(),
    )
