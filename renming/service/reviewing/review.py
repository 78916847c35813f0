"""A text as a reader was shown it, kept so that their download is that very text."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from renming.message import Message
from renming.record import Summary
from renming.service.annotation.results import Annotated, FoundName, Passage
from renming.service.comparisons import Outcome
from renming.service.errors import InvalidError
from renming.service.reviewing.names import Choice, MarkedName, Ruling, grouped

LONGEST_NAME = 40  # characters

Identify = Callable[[Passage, int, int], FoundName]


@dataclass(frozen=True)
class ReviewedText:
    passage: Passage
    names: tuple[MarkedName, ...]  # by their first places. No two places overlap
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(cls, passage: Passage, found: Annotated) -> "ReviewedText":
        return cls(passage, (), found.remarks).with_names(grouped(passage.text, found.names))

    def places(self) -> list[tuple[MarkedName, FoundName]]:
        """Every mark in order, as it was found."""
        pairs = ((name, place) for name in self.names for place in name.places)
        return sorted(pairs, key=lambda pair: pair[1].start)

    def settled(self) -> list[tuple[MarkedName, FoundName]]:
        """Those that are names, as the choices leave them."""
        return [(e, e.settled(at)) for e, at in self.places() if e.choice is not Ruling.NO_NAME]

    def people(self) -> set[int]:
        return set(self.identified())

    def identified(self) -> dict[int, Summary]:
        """Those whom a name likely is, or was chosen to be. A doubtful one names nobody."""
        sure = (at.candidates[0] for _, at in self.settled() if at.verdict is Outcome.LIKELY)
        return {each.id: each.person for each in sure}

    def choosing(self, choices: Mapping[int, Choice]) -> "ReviewedText":
        """The choices are by the start of a name."""
        return self.with_names(e.choosing(choices.get(e.start, e.choice)) for e in self.names)

    def offering(self, people: Mapping[int, list[Summary]]) -> "ReviewedText":
        return self.with_names(
            e.offering(people[e.start]) if e.start in people else e for e in self.names
        )

    def setting_apart(self, start: int) -> "ReviewedText":
        """With the mark that starts there as a name of its own."""
        for name, place in self.places():
            if place.start == start and name.places[1:]:
                return self.marking([replace(name.at([place]), is_apart=True)])
        return self

    def adding(
        self, written: str, identify: Identify, selected: int | None = None
    ) -> tuple["ReviewedText", MarkedName]:
        """With a name that was missed, wherever it is no part of another name.

        At the place that was `selected` it is marked whatever it overlaps. Raises InvalidError.
        """
        starts = starts_of(_checked(written), self.passage.text)
        if selected is not None and self.passage.text.startswith(written, selected):
            others = (at for at in self.free(written) if abs(at - selected) >= len(written))
            free = sorted([selected, *others])
        elif not starts:
            raise _refusal(Message("The text does not have “{name}”.", name=written))
        elif not (free := self.free(written)):
            said = Message(
                "“{name}” is part of a longer mark. Say that that is no name, and add it again.",
                name=written,
            )
            raise _refusal(said)
        first = selected if selected in free else free[0]
        found = identify(self.passage, first, first + len(written))
        name = MarkedName(written, tuple(moved(found, at) for at in free), is_added=True)
        # Adding what is marked already marks its other places too, and undoes no decision.
        earlier = [e for e in self.names if e.written == written and not e.is_apart]
        if len(earlier) == 1 and earlier[0].choice is not Ruling.NO_NAME:
            known = {place.start: place for place in earlier[0].places}
            places = (known.get(place.start, place) for place in name.places)
            name = replace(earlier[0].at(places), is_added=True)
        return self.marking([name]), name

    def free(self, written: str) -> list[int]:
        """Where it stands, and would spoil no mark but those that lie within it."""
        text = self.passage.text
        cuts, kept = set[int](), set[int]()
        for name, place in self.places():
            if name.choice is not Ruling.NO_NAME:
                cuts.update(range(place.start + 1, place.end))
            if name.is_apart and name.written == written:
                kept.add(place.start)
        starts = (at for at in starts_of(written, text) if at not in kept)
        return [at for at in starts if at not in cuts and at + len(written) not in cuts]

    def marking(self, new: list[MarkedName]) -> "ReviewedText":
        """With these names, and without the marks that they overlap. Of two, the first stays."""
        taken, names = set[int](), []
        for name in (*new, *self.names):
            places = tuple(e for e in name.places if taken.isdisjoint(range(e.start, e.end)))
            taken.update(at for place in places for at in range(place.start, place.end))
            if places == name.places:
                names.append(name)
            elif places:
                names.append(name.at(places))
        return self.with_names(names)

    def with_names(self, names: Iterable[MarkedName]) -> "ReviewedText":
        return replace(self, names=tuple(sorted(names, key=lambda name: name.start)))

    def pieces(self) -> Iterator[tuple[str, MarkedName | None, FoundName | None]]:
        """The whole text in order: each mark, and what lies between."""
        text, at = self.passage.text, 0
        for name, place in self.places():
            yield text[at : place.start], None, None
            yield name.written, name, place
            at = place.end
        yield text[at:], None, None


def starts_of(written: str, text: str) -> list[int]:
    return [each.start() for each in re.finditer(re.escape(written), text)]


def moved(place: FoundName, start: int) -> FoundName:
    return replace(place, start=start, end=start + place.end - place.start)


def _checked(written: str) -> str:
    if not written.strip():
        raise _refusal(Message("Type a name as the text has it."))
    if len(written) > LONGEST_NAME:
        raise _refusal(Message("A name may have {most} characters at most.", most=LONGEST_NAME))
    return written


def _refusal(said: str) -> InvalidError:
    return InvalidError({"missed": said})
