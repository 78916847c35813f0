"""From a period spelling to the guesses that the store looks up."""

from collections.abc import Iterator
from functools import lru_cache

from renming.indexer.period.keys import (
    LONGEST_NAME,
    Lect,
    character_sound,
    place,
    southern_readings,
    syllable_sound,
)
from renming.indexer.period.parsing import PeriodParse, parses
from renming.indexer.period.senses import MISREAD, compound_surnames, is_customary, senses
from renming.indexer.period.slots import Costs, at, cheapest, guess, in_harmony, or_opening, up_to
from renming.indexer.period.spellings import ATTESTED, Sense, initial_senses, spellings
from renming.indexer.period.words import words
from renming.indexer.probes import Guess

MOST_GUESSES = 6
# Parses that cost this much more than the best are not tried.
_MARGIN = 3
_MOST_PARSES = 3
_MOST_KEYS_ANYWHERE = 72
_POINTS_PER_DOUBT = 2

# The most points that each kind of match earns.
_WHOLE_NAME = 90  # Wong, Kit-ying
_LONE_SURNAME = 72  # Wong
_SYLLABLE_AND_INITIAL = 66  # Wong, Kit Y.
_WORD_LEFT_OVER = 58  # Wong, K. Ying, for a forename of one character
_INITIALS = 56  # Wong, K. Y.
_FORENAME_ALONE = 44  # ???, Kit-ying
_ONE_SYLLABLE = 42  # Wong, Kit-???
_ONE_INITIAL = 30  # Wong, Mary K.
_LIKE_WESTERN = 24  # Wong, Kitty
_SURNAME_ALONE = 12  # Wong, Mary


def guesses(query: str) -> list[Guess]:
    """Ways to read a query as a romanised Chinese name; none if it cannot be one."""
    best: list[Guess] = []
    fallbacks: list[Guess] = []
    for parse, doubt in likeliest_parses(query):
        made = list(_guesses(parse, doubt * _POINTS_PER_DOUBT))
        best += made[:1]
        fallbacks += made[1:]
    return (best + fallbacks)[:MOST_GUESSES]


@lru_cache(maxsize=16)
def likeliest_parses(query: str) -> tuple[tuple[PeriodParse, int], ...]:
    """The parses that are worth trying, each with its doubt."""
    found = words(query)
    chosen = _worth_trying(parses(found)) if found else []
    # A costlier parse gets only one more doubt, since its slots already pay for its spellings.
    return tuple((each, each.doubt + (each.cost > chosen[0].cost)) for each in chosen)


def priced(parse: PeriodParse) -> tuple[list[Costs], list[Costs]]:
    """The sounds of each character of the surname, and of each piece of the forename."""
    spelled = [_senses(piece) for piece in parse.forename.pieces]
    if compounds := compound_surnames(parse.surname):
        return _compound(compounds[0]), in_harmony(spelled)
    first, *forename = in_harmony([senses(parse.surname, True), *spelled])
    return [first], forename


def _worth_trying(ranked: list[PeriodParse]) -> list[PeriodParse]:
    chosen: list[PeriodParse] = []
    for parse in ranked:
        if parse.cost > ranked[0].cost + _MARGIN or len(chosen) == _MOST_PARSES:
            break
        if not any(_covers(earlier, parse) for earlier in chosen):
            chosen.append(parse)
    return chosen


def _covers(earlier: PeriodParse, later: PeriodParse) -> bool:
    """Whether the earlier parse's guesses, which allow one piece to fail, include the later's."""
    old, new = earlier.forename.pieces, later.forename.pieces
    one_of_two = len(old) == 2 and len(new) == 1 and new[0] in old and new[0].endswith(".")
    return earlier.surname == later.surname and (old == new or one_of_two)


def _guesses(parse: PeriodParse, loss: int) -> Iterator[Guess]:
    for slots, top in _evidence(parse):
        if all(slots):
            yield guess(slots, max(top - loss, len(slots)), gentle=top <= _INITIALS)


def _evidence(parse: PeriodParse) -> Iterator[tuple[list[Costs], int]]:
    """The slots that one parse asks for and their worth, from the fullest evidence to the least."""
    pieces, western = parse.forename.pieces, parse.forename.western
    surname, forename = priced(parse)
    head = _placed(surname, range(len(surname) + 1, LONGEST_NAME + 1))

    if pieces:
        yield from _with_forename(parse, head, forename)
    elif western:
        yield [*head, _anywhere([_sounds_like(western[0])], len(head))], _LIKE_WESTERN
    elif not parse.forename.partial:
        yield [up_to(ATTESTED, slot) for slot in head], _LONE_SURNAME
    # Beside a Western name, initials or one more syllable may be Western middle names.
    if western and (len(pieces) <= 1 or all(piece.endswith(".") for piece in pieces)):
        yield head, _SURNAME_ALONE


def _with_forename(
    parse: PeriodParse, head: list[Costs], forename: list[Costs]
) -> Iterator[tuple[list[Costs], int]]:
    pieces, start = parse.forename.pieces, len(head)
    initial = [piece.endswith(".") for piece in pieces]
    # A lone syllable has no other to bear it out, so its opening sound is not enough.
    widened = forename if len(pieces) == 1 else map(or_opening, forename, pieces)
    tail = [
        dict(at(place(start + len(pieces), start + index), sounds))
        for index, sounds in enumerate(widened)
    ]
    if all(initial):
        if len(pieces) > 1:
            yield head + tail, _INITIALS
        yield [*head, _anywhere(forename[:2], start)], _ONE_INITIAL
        return
    if any(initial):
        yield head + tail, _SYLLABLE_AND_INITIAL
    elif parse.forename.partial and len(pieces) == 1:
        yield head + tail, _WORD_LEFT_OVER
    else:
        yield head + tail, _WHOLE_NAME
    syllables = [{} if short else sounds for short, sounds in zip(initial, forename, strict=True)]
    yield [*head, _anywhere(syllables[:2], start)], _ONE_SYLLABLE
    if len(pieces) == 2 and not any(initial) and not is_customary(parse.surname):
        yield [up_to(MISREAD, slot) for slot in tail], _FORENAME_ALONE


def _senses(piece: str) -> tuple[Sense, ...]:
    return tuple(initial_senses(piece[0])) if piece.endswith(".") else senses(piece)


def _compound(surname: str) -> list[Costs]:
    second = southern_readings(Lect.CANTONESE, surname[1])[0]
    return [{character_sound(surname[0]): 0}, {syllable_sound(Lect.CANTONESE, second): 0}]


def _placed(surname: list[Costs], lengths: range) -> list[Costs]:
    return [
        {key: cost for length in lengths for key, cost in at(place(length, index), sounds)}
        for index, sounds in enumerate(surname)
    ]


def _anywhere(forename: list[Costs], start: int) -> Costs:
    """One slot that any one piece of the forename meets, best in the place it was written."""
    keys = []
    for index, sounds in enumerate(forename):
        alone = len(forename) == 1
        keys += at(place(start + 1, start), sounds, 0 if alone else 1)
        for other in (0, 1):
            keys += at(place(start + 2, start + other), sounds, 0 if alone or other == index else 2)
    return cheapest(keys, most=_MOST_KEYS_ANYWHERE)


def _sounds_like(western: str) -> Costs:
    """Sounds that a Western name may have been chosen for: Winnie for Wing, David for Da."""
    openings = (spellings().get(western[:end], []) for end in range(2, 5))
    costs = [(s.sound, s.cost) for found in openings for s in found if s.cost <= 1]
    return cheapest(costs + [(s.sound, s.cost + 1) for s in initial_senses(western[0])])
