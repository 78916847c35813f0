"""How a look-up's score is put together for the engine, and taken apart again.

The engine returns one number for each hit. Asking it which probes a hit met would run each of them
again for every hit, so the number itself says which probe won. It is the sum of:

- the points of the best probe or guess that the person meets;
- their standing, if that is a true match;
- any points that the caller adds, and tells `decoded` of;
- any whole steps that the caller adds, each larger than a name's points and standing together.

Only this module reads the number. The rest of the code sees a `Score`.
"""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from renming.indexer.names.ranking import LEAST_TRUE_SCORE, UNMET, Lookup, NameMatch, Probe
from renming.indexer.probes import MOST_GUESS_POINTS, AnyKey, Guess, Slot
from renming.service.store.documents.clauses import (
    EVERYTHING,
    Query,
    any_key,
    best_of,
    matching,
    worth,
)

_STEP = 2048
_GUESS_MARK = 0.5  # a probe's points are whole, so this tells a guess from one


class Score(NamedTuple):
    """The parts of one hit's score."""

    total: float
    name: NameMatch
    standing: int  # the person's, which is in the total only for a true match
    steps: int

    @property
    def of_name(self) -> float:
        """The total without the caller's points and steps."""
        return self.name.points + (self.standing if self.name.is_true else 0)


def scoring(lookup: Lookup) -> Query:
    """A query for everyone who meets the look-up, scored by the best probe or guess they meet."""
    near = _scored(lookup.near_probes, lookup.true_probes)
    return best_of([scoring_true(lookup), *near, *map(_guessing, lookup.guesses)])


def scoring_true(lookup: Lookup) -> Query:
    """A query for only the true matches, each with the person's standing added."""
    standing = {"field_value_factor": {"field": "standing", "missing": 0}, "boost_mode": "sum"}
    return {"function_score": {"query": best_of(_scored(lookup.true_probes)), **standing}}


def in_steps(steps: int, query: Query) -> Query:
    return worth(steps * _STEP, query)


def decoded(total: float, lookup: Lookup, standing: int, added: int = 0) -> Score:
    """The parts of a score that the look-up gave, with `added` points of the caller's.

    Raises ValueError if no probe or guess explains it, as when something else was added to the
    query. To reorder hits, leave the score alone and use `search/reordering.py`.
    """
    steps, points = divmod(total - added, _STEP)
    if points >= LEAST_TRUE_SCORE:
        points -= standing
    if not points:
        name = UNMET
    elif probes := lookup.by_score.get(points):
        name = NameMatch(points, tuple(probes))
    elif lookup.guesses and points - _GUESS_MARK in range(MOST_GUESS_POINTS + 1):
        name = NameMatch(points)
    else:
        raise ValueError(f"No probe or guess gives the {points} points in a score of {total}.")
    return Score(total, name, standing, int(steps))


def _scored(probes: Iterable[Probe], better: Iterable[Probe] = ()) -> list[Query]:
    queries = []
    asked = {key for each in better if isinstance(each.clause, AnyKey) for key in each.clause.keys}
    for probe in sorted(probes, key=attrgetter("score"), reverse=True):
        if not isinstance(probe.clause, AnyKey):
            queries.append(worth(probe.score, matching(probe.clause)))
        # A key that a better probe asks for can win nothing here.
        elif keys := [key for key in probe.clause.keys if key not in asked]:
            queries.append(worth(probe.score, any_key(keys)))
            asked.update(keys)
    return queries


def _guessing(guess: Guess) -> Query:
    mark = worth(_GUESS_MARK, matching(guess.condition) if guess.condition else EVERYTHING)
    return {"bool": {"must": [*map(_slot, guess.slots), mark]}}


def _slot(slot: Slot) -> Query:
    by_points = defaultdict(list)
    for key, points in slot.items():
        by_points[points].append(key)
    return best_of([worth(points, any_key(keys)) for points, keys in by_points.items()])
