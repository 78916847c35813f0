"""Parses CQL 1.1 and 1.2 into a tree of clauses. What a clause means is left to `clauses.py`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from renming.service.sru.diagnostics import Diagnostic, DiagnosticError

LONGEST_CQL = 4000
DEEPEST_PARENTHESES = 20
MOST_CLAUSES = 16
SERVER_CHOICE = "cql.serverChoice"
CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_SET_NAMES = {uri: name for name, uri in CONTEXT_SETS.items()} | {
    "info:srw/cql-context-set/1/cql-v1.1": "cql"
}
_BOOLEANS = ("and", "or", "not", "prox")
_COMPARISONS = ("=", "==", "<>", "<", ">", "<=", ">=")
_UNQUOTED = r'(?P<symbol>==|<>|<=|>=|[=<>()/])|(?P<word>[^\s=<>()/"]+)|(?P<stray>")'
_STANDARD = re.compile(rf'"(?P<quoted>(?:[^"\\]|\\.)*+)"|{_UNQUOTED}', re.DOTALL)
# Koha puts quotes around what was typed, and escapes none within it. Such a term ends at the quote
# before a boolean or the query's end. It never runs on into another `index="term"`.
_UNESCAPED = re.compile(
    rf'"(?P<quoted>(?:(?!=\s*").)*?)"(?=[\s)]*+\Z|[\s)]++(?:and|or|not)\s)|{_UNQUOTED}',
    re.DOTALL | re.IGNORECASE,
)


class SearchClause(NamedTuple):
    index_name: str
    relation: str  # in lower case and without `cql.`, as its modifiers are
    modifiers: tuple[str, ...]
    term: str  # with its backslashes, which tell a masking character from a plain one


class BooleanClause(NamedTuple):
    boolean: str  # and, or, not
    left: "Tree"
    right: "Tree"


Tree = SearchClause | BooleanClause


def parse_cql(query: str) -> Tree:
    """The query's tree. One that is not valid as it stands is tried as Koha would have meant it."""
    if len(query) > LONGEST_CQL:
        raise DiagnosticError(Diagnostic.LONG_QUERY, LONGEST_CQL)
    try:
        return _CqlParser(query, _STANDARD).whole()
    except DiagnosticError as error:
        if error.diagnostic in (Diagnostic.SYNTAX, Diagnostic.QUOTES, Diagnostic.PARENTHESES):
            with suppress(DiagnosticError):
                return _CqlParser(query, _UNESCAPED).whole()
        raise


def clauses_in(tree: Tree) -> Iterator[SearchClause]:
    if isinstance(tree, SearchClause):
        yield tree
    else:
        yield from clauses_in(tree.left)
        yield from clauses_in(tree.right)


class _Lexeme(NamedTuple):
    kind: str  # the name of its group in the pattern
    text: str
    start: int

    @property
    def keyword(self) -> str:
        """What it is as syntax. In quotes, `and` is only a word."""
        return "" if self.kind == "quoted" else self.text.lower()


class _CqlParser:
    """Recursive descent. The booleans are of one precedence, and group from the left."""

    def __init__(self, query: str, pattern: re.Pattern[str]) -> None:
        found = ((str(each.lastgroup), each) for each in pattern.finditer(query))
        self._lexemes = [_Lexeme(kind, each[kind], each.start()) for kind, each in found]
        self._lexemes.append(_Lexeme("end", "", len(query)))
        self._at = self._clauses = 0

    def whole(self) -> Tree:
        tree = self._query({}, depth=0)
        if self._next.keyword == "sortby":
            raise DiagnosticError(Diagnostic.SORTING, "sortBy")
        if self._next.kind != "end":
            raise self._expected("and, or or not")
        return tree

    def _query(self, prefixes: Mapping[str, str], depth: int) -> Tree:
        while self._take(">"):
            prefixes = {**prefixes, **self._prefix_assignment()}
        tree = self._operand(prefixes, depth)
        while boolean := self._take(*_BOOLEANS):
            if boolean == "prox":
                raise DiagnosticError(Diagnostic.PROXIMITY, boolean)
            if modifiers := self._modifiers():
                raise DiagnosticError(Diagnostic.BOOLEAN_MODIFIER, modifiers[0])
            tree = BooleanClause(boolean, tree, self._operand(prefixes, depth))
        return tree

    def _prefix_assignment(self) -> dict[str, str]:
        """A prefix, which is empty for the default set, and the usual name of its set."""
        prefix, uri = "", self._string()
        if self._take("="):
            prefix, uri = uri, self._string()
        if uri not in _SET_NAMES:
            raise DiagnosticError(Diagnostic.CONTEXT_SET, uri)
        return {prefix.lower(): _SET_NAMES[uri]}

    def _operand(self, prefixes: Mapping[str, str], depth: int) -> Tree:
        if not self._take("("):
            return self._clause(prefixes)
        if depth == DEEPEST_PARENTHESES:
            raise DiagnosticError(Diagnostic.PARENTHESES, f"More than {depth} deep.")
        tree = self._query(prefixes, depth + 1)
        if not self._take(")"):
            raise self._expected(")", Diagnostic.PARENTHESES)
        return tree

    def _clause(self, prefixes: Mapping[str, str]) -> SearchClause:
        self._clauses += 1
        if self._clauses > MOST_CLAUSES:
            raise DiagnosticError(Diagnostic.MANY_BOOLEANS, MOST_CLAUSES - 1)
        could_be_index, first = self._next.kind == "word", self._string()
        relation = self._next.keyword
        is_named = self._next.kind == "word" and relation not in (*_BOOLEANS, "sortby")
        if not (could_be_index and (is_named or relation in _COMPARISONS)):
            return SearchClause(SERVER_CHOICE, "=", (), first)
        self._at += 1
        prefix, _, name = first.rpartition(".")
        index = f"{prefixes[prefix.lower()]}.{name}" if prefix.lower() in prefixes else first
        return SearchClause(index, relation.removeprefix("cql."), self._modifiers(), self._string())

    def _modifiers(self) -> tuple[str, ...]:
        modifiers = []
        while self._take("/"):
            modifier = self._string().lower().removeprefix("cql.")
            if comparison := self._take(*_COMPARISONS):
                modifier += comparison + self._string()
            modifiers.append(modifier)
        return tuple(modifiers)

    def _string(self) -> str:
        lexeme = self._next
        if lexeme.kind not in ("word", "quoted"):
            raise self._expected("a term")
        self._at += 1
        return lexeme.text

    @property
    def _next(self) -> _Lexeme:
        return self._lexemes[self._at]

    def _take(self, *keywords: str) -> str:
        """The next keyword, which is passed over, if it is one of these. Else nothing."""
        keyword = self._next.keyword
        if keyword not in keywords:
            return ""
        self._at += 1
        return keyword

    def _expected(self, wanted: str, diagnostic: Diagnostic = Diagnostic.SYNTAX) -> DiagnosticError:
        place = f"at character {self._next.start + 1}"
        if self._next.kind == "stray":
            return DiagnosticError(Diagnostic.QUOTES, f"The quote {place} is never closed.")
        if self._next.keyword in ("(", ")"):
            diagnostic = Diagnostic.PARENTHESES
        advice = "A term with spaces or brackets needs quotes."
        return DiagnosticError(diagnostic, f"Expected {wanted} {place}. {advice}")
