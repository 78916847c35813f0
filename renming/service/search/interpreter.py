"""Chooses among the readings of a query by whom each finds, and widens one that finds nobody."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from renming.indexer.characters import fold
from renming.indexer.names import ranking, titles
from renming.indexer.names.forms import FormRole
from renming.indexer.names.lookup import true_matches
from renming.indexer.names.ranking import Lookup
from renming.indexer.names.reading import is_read_whole
from renming.indexer.splitting import has_known_surname
from renming.record import untyped
from renming.service.codes.tables import CodeTables
from renming.service.search import queries
from renming.service.search.code_names import CODED
from renming.service.search.conjunctions import parted, possible_names
from renming.service.search.parts import Kind, Part, Reading
from renming.service.search.queries import Hit
from renming.service.search.question import FactFit, Question
from renming.service.search.readings import further_readings, readings
from renming.service.search.request import SearchRequest
from renming.service.store.documents.index import Index

MOST_GUESSES = 10
# Readings compete in the points of a name's score, and each fact that is not borne out costs some.
_UNEXPLAINED = 60
_SURNAME_ALONE = 820  # so 李 清 is a name, if anyone has it, and not every 李 of the Qing
_NO_NAME = 760  # more than a part of a name
_NO_SURE_FACT = (Kind.WORDS, Kind.POSITION)


class _Trial(NamedTuple):
    """A reading's question, and its best hit."""

    question: Question
    best: Hit

    @property
    def unexplained(self) -> list[Part]:
        return [each.part for each in self.best.findings if each.fit is not FactFit.AGREES]

    @property
    def is_whole_name(self) -> bool:
        return self.best.score.name.is_whole_name

    @property
    def is_believed(self) -> bool:
        if not self.best.is_true:
            return False
        if self.question.reading.is_forced:
            return self.is_whole_name and all(titles.is_calling(e.text) for e in self.unexplained)
        # In `Tan Kim Ching (Cheng)` the name is not the surname Cheng, with three words to spare.
        is_surname = self.best.score.name.role is FormRole.SURNAME
        return not (is_surname and any(e.kind in _NO_SURE_FACT for e in self.unexplained))

    @property
    def homes(self) -> list[str]:
        """In a reading with no name, the places that its best hit's record spells as typed."""
        reading, home = self.question.reading, untyped(self.best.record).get("native_place", {})
        written = fold(f"{home.get('original', '')}{home.get('modern', '')}")
        places = (each.text for each in reading.facts if each.kind is Kind.PLACE)
        return [] if reading.subjects else [each for each in places if fold(each) in written]

    def is_named_after(self, homes: Collection[str]) -> bool:
        """Whether its name is one of these and nobody's heading: 眉山, which is a 號 too."""
        is_heading = self.best.score.name.role is FormRole.HEADING and self.is_whole_name
        return not is_heading and any(e.text in homes for e in self.question.reading.subjects)

    @property
    def merit(self) -> float:
        name, standing = self.best.score.name, self.best.score.standing
        points = min(name.points, _SURNAME_ALONE) if name.role is FormRole.SURNAME else name.points
        score = points + standing if name.probes else _NO_NAME
        return score + self.question.reading.likelihood - _UNEXPLAINED * len(self.unexplained)


class Interpreter:
    def __init__(self, index: Index) -> None:
        self._index = index

    def questions(self, request: SearchRequest, tables: CodeTables) -> Iterator[Question]:
        """The questions for a request, each wider than the last. Ask until one finds somebody.

        Most queries need only the first, which for a plain name is made without the engine.
        """
        (reading,) = self.understood([request.q], tables, for_staff=request.for_staff)
        yield Question.of(reading, tables)
        if not any(each.kind is Kind.NAME for each in reading.subjects):
            return
        wide = Question.of(reading, tables, widely=True)
        tried = [Question.of(reading, tables, widely=True, near=False)]
        tried += (Question.of(e, tables, near=False) for e in further_readings(reading, tables))
        asked = [(SearchRequest(size=1), each) for each in tried]
        guessing = SearchRequest(limits=request.limits, size=MOST_GUESSES)
        *found, guesses = queries.best_of_each(self._index, [*asked, (guessing, wide)])
        if trials := _believed(tried, found):
            settled = _settled(trials, tables)
            yield Question.of(settled, tables, widely=settled.subjects == reading.subjects)
        elif pair := _two_people(reading, tried, found):
            yield Question.of(replace(reading, subjects=pair), tables)
        yield self._offer(wide, guesses, replace(guessing, chosen=request.chosen))

    def _offer(self, question: Question, guesses: list[Hit], request: SearchRequest) -> Question:
        """The question, narrowed to a few near misses.

        They are the same whichever facets are chosen, so that each value lists as many people as
        its count said. Only a choice that leaves none of them gets near misses of its own.
        """
        scores = {hit.id: hit.score for hit in guesses}
        if request.chosen and len(guesses) == MOST_GUESSES:
            (within,) = queries.best_of_each(self._index, [(request, question)])
            if within and not any(hit.id in scores for hit in within):
                own = question.offering({hit.id: hit.score for hit in within})
                return replace(own, is_makeshift=True)
        return question.offering(scores)

    def understood(
        self, texts: Sequence[str], tables: CodeTables, *, for_staff: bool = False
    ) -> list[Reading]:
        """The likeliest reading of each text, in one round trip, or two if any may be a list."""
        borne = self._borne({name for text in texts for name in possible_names(text)}, tables)
        ways = [readings(parted(text, borne), tables, for_staff=for_staff) for text in texts]
        tried = [[_on_trial(way, tables) for way in each] if each[1:] else [] for each in ways]
        asked = [(SearchRequest(size=1), question) for each in tried for question in each]
        found = iter(queries.best_of_each(self._index, asked))
        believed = (_believed(each, [next(found) for _ in each]) for each in tried)
        return [
            _settled(trials, tables) if trials else each[0]
            for each, trials in zip(ways, believed, strict=True)
        ]

    def _borne(self, names: Collection[str], tables: CodeTables) -> set[str]:
        """Those of the names that are somebody's whole name."""
        alone = (Reading((Part(Kind.NAME, name, 0, len(name)),)) for name in names)
        asked = [(SearchRequest(size=1), Question.of(each, tables, near=False)) for each in alone]
        found = zip(names, queries.best_of_each(self._index, asked), strict=True)
        return {name for name, hits in found if hits and hits[0].score.name.is_whole_name}


def _on_trial(reading: Reading, tables: CodeTables) -> Question:
    """The question by which a reading is compared with the query's other readings."""
    # A wide look-up takes a name apart. A reading that is already in several words needs no more.
    question = Question.of(reading, tables, widely=not reading.likelihood, near=False)
    if all(is_read_whole(each.text) for each in reading.subjects if each.kind is Kind.NAME):
        return question
    # A name's own reading skips brackets and years, which would explain them at no cost.
    as_written = (ranking.EXACT_QUALIFIED, ranking.FOLDED_QUALIFIED)
    probes = tuple(each for each in question.lookup.probes if each.tier in as_written)
    return replace(question, lookup=Lookup(probes))


def _believed(tried: list[Question], found: Sequence[list[Hit]]) -> list[_Trial]:
    trials = (_Trial(each, hits[0]) for each, hits in zip(tried, found, strict=True) if hits)
    believed = [trial for trial in trials if trial.is_believed]
    homes = {home for trial in believed for home in trial.homes}
    return [trial for trial in believed if not trial.is_named_after(homes)]


def _two_people(
    reading: Reading, tried: list[Question], found: Sequence[list[Hit]]
) -> tuple[Part, ...]:
    """The halves of a name that is two people's headings run together, as 程顥程頤 is."""
    whole, *others = reading.subjects
    headings = [
        name
        for question, hits in zip(tried, found, strict=True)
        if hits and (match := hits[0].score.name).is_whole_name and match.role is FormRole.HEADING
        for name in question.reading.subjects[:1]
        if has_known_surname(name.text)
    ]
    pairs = (
        (first, second)
        for first, second in permutations(headings, 2)
        if (first.start, first.end, second.end) == (whole.start, second.start, whole.end)
    )
    return () if others else next(pairs, ())


def _settled(trials: list[_Trial], tables: CodeTables) -> Reading:
    """The best reading. Words that do not fit its best hit, and name somebody, become a subject."""
    winner = max(trials, key=lambda trial: trial.merit)
    reading = winner.question.reading
    names = {
        (name.start, name.end): name
        for trial in trials
        if trial.is_whole_name
        for name in trial.question.reading.subjects[:1]
    }
    others = {
        each.part: names[each.part.start, each.part.end]
        for each in winner.best.findings
        if (each.part.start, each.part.end) in names
        and each.part.kind in (Kind.WORDS, *CODED)
        and (each.fit is not FactFit.AGREES or each.kind is Kind.BIOGRAPHY)
    }
    facts = tuple(each for each in reading.facts if each not in others)
    subjects = (*reading.subjects, *others.values())
    is_wide = any(
        not true_matches(name.text, table=tables.conventional).can_give(trial.best.score.name)
        for trial in trials
        for name in trial.question.reading.subjects[:1]
        if name.kind is Kind.NAME and name in subjects
    )
    return replace(reading, subjects=subjects, facts=facts, is_wide=is_wide)
