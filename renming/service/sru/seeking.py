"""The engine's query for a CQL query, made of the questions that the search box would ask."""

import re
from dataclasses import replace
from functools import cache

from renming.indexer.names.lookup import look_ahead
from renming.indexer.names.ranking import How, Lookup, NameMatch
from renming.service.codes.tables import CodeTables
from renming.service.people import Records
from renming.service.search.interpreter import Interpreter
from renming.service.search.parts import Kind, Part, Reading
from renming.service.search.question import Question
from renming.service.search.request import SearchRequest
from renming.service.sru.clauses import Access, CqlQuery, Criterion, Term
from renming.service.sru.cql import BooleanClause, Tree
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError
from renming.service.store.documents.clauses import EVERYTHING, NOTHING, Query, all_of, best_of
from renming.service.store.documents.index import Index
from renming.service.store.selections import LIVE, among

_SERIAL = re.compile("[0-9]{1,16}")


class Seeker:
    """Serves one query, and interprets each of its terms once."""

    def __init__(
        self, query: CqlQuery, index: Index, tables: CodeTables, records: Records, institution: str
    ) -> None:
        self._query, self._index, self._tables = query, index, tables
        self._records, self._institution = records, institution
        self._question = cache(self._interpreted)

    def everyone(self) -> Query:
        """For all who meet the query. They score the sum of their clauses' scores."""
        return {"bool": {"must": self._meeting(self._query.tree), "filter": LIVE}}

    def lone_question(self) -> Question | None:
        """The question, if the query is no more than one search of the box."""
        tree = self._query.tree
        if isinstance(tree, BooleanClause) or self._query.searches != 1:
            return None
        criterion = self._query.criteria[tree]
        question = self._question(criterion.terms[0], criterion)
        return None if question and _needs_every_name(question, criterion) else question

    def _meeting(self, tree: Tree) -> Query:
        if not isinstance(tree, BooleanClause):
            return self._meeting_clause(self._query.criteria[tree])
        left, right = self._meeting(tree.left), self._meeting(tree.right)
        if tree.boolean == "not":
            return {"bool": {"must": left, "must_not": right}}
        return {"bool": {"must" if tree.boolean == "and" else "should": [left, right]}}

    def _meeting_clause(self, criterion: Criterion) -> Query:
        if criterion.access is Access.EVERYONE:
            return EVERYTHING
        if criterion.access is Access.SERIAL:
            texts = (each.text.removeprefix(f"({self._institution})") for each in criterion.terms)
            return among(self._records.ids_now([int(e) for e in texts if _SERIAL.fullmatch(e)]))
        return best_of([self._meeting_term(each, criterion) for each in criterion.terms])

    def _meeting_term(self, term: Term, criterion: Criterion) -> Query:
        question = self._question(term, criterion)
        if question is None:
            return NOTHING
        filters = [question.counted]
        if _needs_every_name(question, criterion):
            reading = question.reading
            each_name = (replace(reading, subjects=(each,)) for each in reading.subjects)
            filters += (Question.of(e, self._tables, near=False).counted for e in each_name)
        return {"bool": question.scoring | {"filter": filters}}

    def _interpreted(self, term: Term, criterion: Criterion) -> Question | None:
        """The first of the box's questions that finds somebody in the way that was asked."""
        if term.is_truncated:
            return _beginning_with(term.text, self._tables)
        for question in Interpreter(self._index).questions(SearchRequest(term.text), self._tables):
            if question.guesses is not None:
                return question if criterion.is_fuzzy else None
            # The box would go on to posts and biographies, whose people do not bear the name.
            if criterion.access is Access.NAME and not question.reading.subjects:
                continue
            narrowed = _without_near_misses(question, whole_names_only=criterion.is_exact)
            if self._index.count(all_of([LIVE, narrowed.counted])):
                return narrowed
        return None


def _needs_every_name(question: Question, criterion: Criterion) -> bool:
    """Of two names in one term, the box finds the bearers of either, and `all` those of both."""
    return criterion.is_all and len(question.reading.subjects) > 1


def _without_near_misses(question: Question, *, whole_names_only: bool) -> Question:
    probes = tuple(question.lookup.true_probes)
    if whole_names_only:
        probes = tuple(each for each in probes if NameMatch(each.score, (each,)).is_whole_name)
    return replace(question, lookup=Lookup(probes))


def _beginning_with(stem: str, tables: CodeTables) -> Question:
    """The question behind the box's suggestions."""
    lookup = look_ahead(stem, tables.conventional)
    if all(probe.tier.how is not How.BEGINNING for probe in lookup.probes):
        raise DiagnosticError(Diagnostic.SHORT_STEM, f"{stem}*")
    return Question(Reading((Part(Kind.NAME, stem, 0, len(stem)),)), lookup)
