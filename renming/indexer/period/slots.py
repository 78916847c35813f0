"""Slots: the keys that may match at one position of a name, and what each costs."""

from collections.abc import Iterable, Mapping, Sequence

from renming.indexer.period.keys import LECTS_WITH_ONSETS, onset_of
from renming.indexer.period.senses import DAMAGED, VAGUE
from renming.indexer.period.spellings import Sense, initial_senses, rarities
from renming.indexer.probes import Guess

# Keys or sounds, each with a cost from 0 to VAGUE.
Costs = dict[str, int]

# The points lost at each cost. From a top of 90, a name of three attested spellings keeps 70 or
# more, and one with any unattested spelling falls below 70.
_LOSSES = (0, 3, 6, 21, 24, 28)
_MOST_KEYS = 36
# One syllable that a convention cannot explain must not rule that convention out.
_WORST_FIT = 3


def in_harmony(pieces: Sequence[Sequence[Sense]]) -> list[Costs]:
    """The cost of each piece's sounds, given how the rest of the name is spelled.

    Beside "Kit", "Ying" is Cantonese; beside "Hsiao" it is Mandarin.
    """
    fits = [_fit(senses) for senses in pieces]
    totals = {name: rarity + sum(f[name] for f in fits) for name, rarity in rarities().items()}
    best = min(totals, key=totals.__getitem__)
    priced = []
    for senses, fit in zip(pieces, fits, strict=True):
        discord = {
            name: min(max(total - fit[name] - (totals[best] - fit[best]), 0), 3)
            for name, total in totals.items()
        }
        costs = ((s.sound, s.cost + discord.get(s.convention, 0)) for s in senses)
        priced.append(cheapest(costs))
    return priced


def _fit(senses: Sequence[Sense]) -> dict[str, int]:
    fit = dict.fromkeys(rarities(), _WORST_FIT)
    for sense in senses:
        if sense.convention:
            fit[sense.convention] = min(fit[sense.convention], sense.cost)
    return fit


def cheapest(costs: Iterable[tuple[str, int]], most: int = _MOST_KEYS) -> Costs:
    """Each key at its lowest cost, cheapest first, without the far-fetched."""
    kept: Costs = {}
    for key, cost in sorted(costs, key=lambda pair: pair[1]):
        if cost <= DAMAGED + 1 and len(kept) < most:
            kept.setdefault(key, min(cost, DAMAGED))
    return kept


def or_opening(sounds: Costs, text: str) -> Costs:
    """Adds the sounds' onsets, so that a spelling that no rule foresaw can match by those."""
    likely = [s for s, cost in sounds.items() if cost <= 1 and s[0] in LECTS_WITH_ONSETS]
    openings = list(map(onset_of, likely)) or [
        sense.sound for sense in initial_senses(text[0]) if sense.cost <= 1
    ]
    return dict.fromkeys(openings, VAGUE) | sounds


def at(place: str, sounds: Costs, extra: int = 0) -> list[tuple[str, int]]:
    """Sounds as keys at one place in a name."""
    return [(place + sound, cost + extra) for sound, cost in sounds.items()]


def up_to(limit: int, costs: Costs) -> Costs:
    return {key: cost for key, cost in costs.items() if cost <= limit}


def guess(slots: Sequence[Mapping[str, int]], top: int, gentle: bool = False) -> Guess:
    """Share `top` points among slots of costs.

    A `gentle` guess loses two points for each step of cost. It needs no steep drop after the
    attested spellings, since it scores far below them anyway.
    """
    losses = range(0, 2 * len(_LOSSES), 2) if gentle else _LOSSES
    share, spare = divmod(top, len(slots))
    return Guess(
        tuple(
            {key: max(share + (index < spare) - losses[cost], 1) for key, cost in slot.items()}
            for index, slot in enumerate(slots)
        )
    )
