"""Finds the names in passages, and says who each may be."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from renming.message import Message
from renming.service.annotation.background import Backgrounds, people_called
from renming.service.annotation.bearers import Directory
from renming.service.annotation.choosing import Chosen, as_marked, chosen_in
from renming.service.annotation.echoes import Antecedent
from renming.service.annotation.folded_text import LONGEST_STRETCH, FoldedText, stretches
from renming.service.annotation.model import fitted
from renming.service.annotation.reading import Perusal, bearers_for
from renming.service.annotation.reasons import Reasons
from renming.service.annotation.results import Annotated, FoundName, Passage
from renming.service.batches import batches, collected_rarely
from renming.service.errors import InvalidError
from renming.service.people import Records
from renming.service.search.service import Search
from renming.service.store import Store
from renming.service.store.codes import Codes
from renming.service.ties.circles import Circles

_MOST_TIES = 5000  # among the people whom one stretch may name
_A_PASSAGE = 6  # characters' worth of work, even if it is empty


class _Part(NamedTuple):
    perusal: Perusal
    ends_passage: bool


class Annotation:
    def __init__(self, store: Store, codes: Codes, search: Search, circles: Circles) -> None:
        self._crew, self._new_run = store.crew, partial(_Run, store, codes, search, circles)

    def annotate(self, passages: Iterable[Passage]) -> Iterator[Annotated]:
        """One result for each passage, in order. Only a few pages' worth are read ahead."""
        tasks = batches(passages, lambda each: len(each.text) + _A_PASSAGE, LONGEST_STRETCH)
        with closing(self._crew()) as crew:
            yield from chain.from_iterable(crew.map(self._new_run().annotate, tasks))

    def identify(self, passage: Passage, start: int, end: int) -> FoundName:
        """Who a stretch that a reader has marked as a name may be."""
        if not 0 <= start < end <= len(passage.text):
            said = "The text has no characters from {start} to {end}."
            raise InvalidError({"start": [Message(said, start=start, end=end)]})
        return self._new_run().identify(passage, start, end)


class _Run:
    """Reads the passages of one call, and remembers their authors and dates."""

    def __init__(self, store: Store, codes: Codes, search: Search, circles: Circles) -> None:
        self._store, self._codes, self._search, self._circles = store, codes, search, circles
        people = store.people
        self._backgrounds = Backgrounds(search, codes.recent(), people, people.count())

    def __reduce__(self) -> tuple[Any, ...]:
        return _run_elsewhere, (self._store, self._codes)

    def annotate(self, passages: list[Passage]) -> list[Annotated]:
        done: list[Annotated] = []
        names: list[FoundName] = []
        earlier: Sequence[Antecedent] = ()
        for batch in _in_batches(self._parts(passages)):
            with collected_rarely():
                bearers = bearers_for([each.perusal for each in batch], self._directory())
                for perusal, ends_passage in batch:
                    perusal.sight(bearers)
                    perusal.glance(fitted(), earlier)
                    self._weigh(perusal)
                    names += _found(perusal, chosen_in(perusal))
                    earlier = () if ends_passage else perusal.remembered()
                    if ends_passage:
                        done.append(Annotated(tuple(names), perusal.background.remarks))
                        names = []
        return done

    def identify(self, passage: Passage, start: int, end: int) -> FoundName:
        text, around = passage.text, LONGEST_STRETCH // 2
        page = FoldedText(text, max(start - around, 0), min(start + around, len(text)))
        perusal = Perusal(page, self._backgrounds.of(passage))
        perusal.sight(bearers_for([perusal], self._directory()))
        perusal.glance(fitted())
        sought = [hit["id"] for hit in people_called(self._search, text[start:end])]
        marked = perusal.mark(*page.places(start, end), self._directory().of_serials(sought))
        self._weigh(perusal)
        chosen = as_marked(marked)
        return FoundName(start, end, chosen.verdict, Reasons(perusal).candidates(chosen.sighting))

    def _directory(self) -> Directory:
        return Directory(self._store.people.index, self._codes.recent())

    def _parts(self, passages: Iterable[Passage]) -> Iterator[_Part]:
        for passage in passages:
            background = self._backgrounds.of(passage)
            for start, end in stretches(passage.text):
                page = FoldedText(passage.text, start, end)
                yield _Part(Perusal(page, background), end == len(passage.text))

    def _weigh(self, perusal: Perusal) -> None:
        ids = perusal.people_with_ties()
        contacts = self._circles.among(ids, _MOST_TIES) if len(ids) > 1 else {}
        perusal.look_around({id: {e.other for e in some} for id, some in contacts.items()})
        perusal.weigh(fitted())


def _run_elsewhere(store: Store, codes: Codes) -> _Run:
    return _Run(store, codes, Search(store, codes), Circles(store, codes, Records(store)))


def _in_batches(parts: Iterable[_Part]) -> Iterator[list[_Part]]:
    """Titles are asked about together. An empty one has a margin, and so fills a batch too."""
    batch: list[_Part] = []
    filled = 0
    for each in parts:
        batch.append(each)
        filled += len(each.perusal.page.text)
        if filled >= LONGEST_STRETCH // 2:
            yield batch
            batch, filled = [], 0
    if batch:
        yield batch


def _found(perusal: Perusal, chosen: list[Chosen]) -> Iterator[FoundName]:
    reasons = Reasons(perusal)
    for start, end, verdict, sighting in chosen:
        yield FoundName(*perusal.page.offsets(start, end), verdict, reasons.candidates(sighting))
