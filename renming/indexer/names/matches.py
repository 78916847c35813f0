"""Says which of a person's names a look-up found, and how."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import assert_never

from rapidfuzz.distance import OSA

from renming.indexer.characters import UNKNOWN, fold
from renming.indexer.names.appellations import appellations
from renming.indexer.names.forms import Form, FormRole, alternates_of, names_of
from renming.indexer.names.keys import has_any_key, keys_of
from renming.indexer.names.ranking import UNMET, How, Lookup, NameMatch
from renming.indexer.probes import (
    AllOf,
    AnyKey,
    AnyOf,
    AnyValue,
    AtLeast,
    Blank,
    Clause,
    Containing,
    InYears,
    KeyPattern,
    KeyPrefix,
    KeyWithTypo,
    Mentioning,
    NotContaining,
    NoValue,
)
from renming.record import Record


@dataclass(frozen=True)
class Explanation:
    """The name by which a person was found, and how."""

    name: str
    form: str  # as the API's `MatchSchema` lists them
    type: str | None
    how: How


def explain(match: NameMatch, record: Record) -> Explanation:
    """Which of the record's names meets the probes that won."""
    heading, role, how = record["name"], match.role, match.how
    if role not in (FormRole.ALTERNATE, FormRole.APPELLATION):
        return Explanation(heading, role.name.lower(), None, how)

    if role is FormRole.APPELLATION:
        forms = appellations(names_of(record))
    else:
        forms = (form for each in alternates_of(record) for form in each.forms)
    form = _meeting([probe.clause for probe in match.probes], forms)
    if form is None:  # a monk's heading without its 釋
        return Explanation(heading, "heading", None, how)
    if not form.adds_surname:
        kind = "heading" if form.entered == heading else "alternate"
        return Explanation(form.entered, kind, form.type, how)
    name = (
        form.text
        if role is FormRole.APPELLATION
        else form.text[: form.surname_length] + form.entered
    )
    return Explanation(name, "surname_and_alternate", form.type, how)


def borne_out(lookup: Lookup, record: Record) -> NameMatch:
    """The best match that the record's own names give, with no table of conventional ones."""
    names = names_of(record)
    forms = [*names.forms(), *appellations(names)]
    met = (
        probe
        for probe in sorted(lookup.probes, key=attrgetter("score"), reverse=True)
        if any(form.role is probe.role and _met(probe.clause, form) == 1 for form in forms)
    )
    return next((NameMatch(probe.score, (probe,)) for probe in met), UNMET)


def _meeting(clauses: list[Clause], forms: Iterable[Form]) -> Form | None:
    """The first form that meets a clause. If two names met an AllOf between them, the nearer."""
    shares: dict[Form, float] = {}
    for form in forms:
        shares[form] = share = max([_met(clause, form) for clause in clauses])
        if share == 1:
            return form
    return max(filter(shares.get, shares), key=shares.__getitem__, default=None)


def _met(clause: Clause, form: Form) -> float:
    """How much of the clause the form meets, from 0 to 1."""
    match clause:
        case AllOf(clauses):
            named = [part for part in clauses if not isinstance(part, NoValue | AtLeast)]
            return sum(_met(part, form) for part in named) / len(named)
        case AnyOf(clauses):
            return max((_met(part, form) for part in clauses), default=0)
        case Containing(_, text):
            return text in fold(form.text)
        case AnyKey(keys):
            return has_any_key(form, keys)
        case KeyPrefix(prefix):
            return any(key.startswith(prefix) for key in keys_of(form))
        case KeyPattern(pattern):
            shape = re.escape(pattern).replace(UNKNOWN, ".")
            return any(re.fullmatch(shape, key) for key in keys_of(form))
        case KeyWithTypo(tag, text, edits):
            tagged = (key for key in keys_of(form) if key.startswith(tag))
            return any(OSA.distance(key, tag + text) <= edits for key in tagged)
        case (
            AnyValue()
            | NotContaining()
            | NoValue()
            | AtLeast()
            | Blank()
            | InYears()
            | Mentioning()
        ):
            return 0
        case _:
            assert_never(clause)
