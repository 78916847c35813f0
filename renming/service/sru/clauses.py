"""What a search clause asks for: the indexes, relations and masking that are understood."""

import re
from enum import Enum
from typing import NamedTuple

from renming.service.search.request import LONGEST_QUERY
from renming.service.sru.cql import (
    MOST_CLAUSES,
    SERVER_CHOICE,
    BooleanClause,
    SearchClause,
    Tree,
    clauses_in,
    parse_cql,
)
from renming.service.sru.diagnostics import Diagnostic, DiagnosticError


class Access(Enum):
    """What an index looks in. The value is its title."""

    NAME = "A personal name, in any form"
    BOX = "Anything that the search box takes"
    SERIAL = "The record's serial, as in MARC 001"
    EVERYONE = "Every record"


INDEXES = {
    "bath.personalName": Access.NAME,
    "bath.name": Access.NAME,
    "dc.creator": Access.NAME,
    "dc.author": Access.NAME,
    "rec.id": Access.SERIAL,
    SERVER_CHOICE: Access.BOX,
    "cql.allRecords": Access.EVERYONE,
}
RELATIONS = ("=", "==", "exact", "all", "any", "adj", "scr")
MODIFIERS = ("fuzzy", "relevant", "ignoreCase", "ignoreAccents")  # the last three always hold

_BY_LOWER_CASE = {name.lower(): access for name, access in INDEXES.items()}
_ESCAPE = re.compile(r"\\(.?)", re.DOTALL)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class Term(NamedTuple):
    text: str
    is_truncated: bool


class Criterion(NamedTuple):
    """A clause that can be answered. A person meets it by any of its terms."""

    access: Access
    terms: tuple[Term, ...] = ()
    is_exact: bool = False  # only by a whole name
    is_all: bool = False  # by every name, where the term has several
    is_fuzzy: bool = False  # by a near miss, if nobody is a true match


class CqlQuery(NamedTuple):
    """A query's tree, and what each of its clauses asks for."""

    tree: Tree
    criteria: dict[SearchClause, Criterion]

    @property
    def searches(self) -> int:
        """How many times the search box would be used to answer it."""
        criteria = (self.criteria[each] for each in clauses_in(self.tree))
        return sum(len(each.terms) for each in criteria if each.access is not Access.SERIAL)

    @property
    def is_ranked(self) -> bool:
        """Whether some people meet it better than others."""
        return self._ranks(self.tree)

    def _ranks(self, tree: Tree) -> bool:
        if isinstance(tree, BooleanClause):
            return self._ranks(tree.left) or (tree.boolean != "not" and self._ranks(tree.right))
        return self.criteria[tree].access in (Access.NAME, Access.BOX)


def read_cql(text: str) -> CqlQuery:
    """Raises DiagnosticError for anything in it that cannot be answered."""
    tree = parse_cql(text)
    query = CqlQuery(tree, {clause: _criterion(clause) for clause in clauses_in(tree)})
    if query.searches > MOST_CLAUSES:  # the words of `any` are joined by `or`
        raise DiagnosticError(Diagnostic.MANY_BOOLEANS, MOST_CLAUSES - 1)
    return query


def _criterion(clause: SearchClause) -> Criterion:
    access = _BY_LOWER_CASE.get(clause.index_name.lower())
    if access is None:
        raise DiagnosticError(Diagnostic.INDEX, clause.index_name)
    if access is Access.EVERYONE:  # whatever its relation and term, says the standard
        return Criterion(access)
    if clause.relation not in RELATIONS:
        raise DiagnosticError(Diagnostic.RELATION, clause.relation)
    for modifier in clause.modifiers:
        if modifier not in map(str.lower, MODIFIERS):
            raise DiagnosticError(Diagnostic.RELATION_MODIFIER, modifier)
    written = _CONTROL.sub(" ", clause.term).strip()
    words = written.split() if written and clause.relation == "any" else [written]
    return Criterion(
        access,
        tuple(_term(each, access) for each in words),
        is_exact=clause.relation in ("==", "exact"),
        is_all=clause.relation == "all",
        is_fuzzy="fuzzy" in clause.modifiers,
    )


def _term(written: str, access: Access) -> Term:
    """A `?` stays in the text, since the search box too takes it for any one character."""
    unescaped = _ESCAPE.sub("_", written)  # so that what is left of *, ? and ^ is special
    stem = unescaped.rstrip("*")
    stars = len(unescaped) - len(stem)
    if "^" in stem:
        raise DiagnosticError(Diagnostic.ANCHORING, written)
    if access is Access.SERIAL and ("*" in unescaped or "?" in unescaped):
        raise DiagnosticError(Diagnostic.MASKING, written)
    if "*" in stem or (stars and "?" in stem):
        raise DiagnosticError(Diagnostic.MASK_POSITION, written)
    text = _ESCAPE.sub(r"\1", written[: len(written) - stars]).strip()
    if not text:
        raise DiagnosticError(Diagnostic.SHORT_STEM if stars else Diagnostic.EMPTY_TERM, written)
    if len(text) > LONGEST_QUERY:
        raise DiagnosticError(Diagnostic.LONG_TERM, LONGEST_QUERY)
    return Term(text, is_truncated=bool(stars))
