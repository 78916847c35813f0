"""From a period spelling to the guesses that the store looks up."""

from collections.abc import Iterator

from renming.indexer.period.keys import LONGEST_NAME, character_sound, place, syllable_sound
from renming.indexer.period.lects import Lect, southern_readings
from renming.indexer.period.parsing import Parse, parses
from renming.indexer.period.senses import compound_surnames, cost_as_written, senses
from renming.indexer.period.slots import Costs, at, attested, cheapest, guess, in_harmony
from renming.indexer.period.spellings import ATTESTED, Sense, initial_senses, spellings
from renming.indexer.period.words import words
from renming.indexer.probes import Guess

MOST_GUESSES = 6
# Parses that cost this much more than the best are not tried.
_MARGIN = 3
_MOST_PARSES = 3
_POINTS_PER_DOUBT = 2

# The most that each kind of evidence earns.
_WHOLE_NAME = 90  # Wong, Kit-ying
_LONE_SURNAME = 72  # Wong
_SYLLABLE_AND_INITIAL = 66  # Wong, Kit Y.
_INITIALS = 56  # Wong, K. Y.
_FORENAME_ALONE = 44  # ???, Kit-ying
_ONE_SYLLABLE = 42  # Wong, Kit-???
_ONE_INITIAL = 30  # Wong, Mary K.
_ECHO = 24  # Wong, Kitty
_SURNAME_ALONE = 12  # Wong, Mary


def guesses(query: str) -> list[Guess]:
    """Ways to read a query as a romanised Chinese name; none if it cannot be one."""
    found = words(query)
    ranked = parses(found) if found else []
    best: list[Guess] = []
    fallbacks: list[Guess] = []
    tried = set()
    for parse in ranked:
        reading = parse.surname, parse.forename.pieces
        if parse.cost > ranked[0].cost + _MARGIN or len(tried) == _MOST_PARSES:
            break
        if reading not in tried:
            tried.add(reading)
            # A rival parse already pays for its spellings in its slots.
            doubt = parse.forename.doubt + (parse.cost > ranked[0].cost)
            made = [g for g in _guesses(parse, doubt * _POINTS_PER_DOUBT) if all(g.slots)]
            best += made[:1]
            fallbacks += made[1:]
    return (best + fallbacks)[:MOST_GUESSES]


def _guesses(parse: Parse, loss: int) -> Iterator[Guess]:
    """The guesses for one parse, from the fullest evidence to the least."""
    pieces = parse.forename.pieces
    spelled = [_senses(piece) for piece in pieces]
    if compounds := compound_surnames(parse.surname):
        surname, forename = _compound(compounds[0]), in_harmony(spelled)
    else:
        first, *forename = in_harmony([senses(parse.surname, True), *spelled])
        surname = [first]
    initials = sum(piece.endswith(".") for piece in pieces)
    start, length = len(surname), len(surname) + len(pieces)
    head = _placed(surname, range(start + 1, LONGEST_NAME + 1))

    def emit(slots: list[Costs], top: int) -> Guess:
        return guess(slots, max(top - loss, len(slots)), gentle=top <= _INITIALS)

    if not pieces and not parse.forename.western:
        yield emit([attested(slot) for slot in head], _LONE_SURNAME)
        return
    if pieces:
        tail = [dict(at(place(length, start + i), sounds)) for i, sounds in enumerate(forename)]
        if initials < len(pieces):
            yield emit(head + tail, _SYLLABLE_AND_INITIAL if initials else _WHOLE_NAME)
        elif initials > 1:
            yield emit(head + tail, _INITIALS)
        if len(pieces) <= 2:
            syllables = initials < len(pieces)
            usable = [
                sounds if piece.endswith(".") != syllables else {}
                for piece, sounds in zip(pieces, forename, strict=True)
            ]
            yield emit(
                [*head, _anywhere(usable, start)], _ONE_SYLLABLE if syllables else _ONE_INITIAL
            )
        unknown = not compounds and cost_as_written(parse.surname, True) > ATTESTED
        if unknown and len(pieces) == 2 and not initials:
            yield emit([attested(slot) for slot in tail], _FORENAME_ALONE)
    if parse.forename.western:
        if not pieces:
            yield emit([*head, _anywhere([_echo(parse.forename.western[0])], start)], _ECHO)
        # Beside a Western name, a lone initial or syllable may be a Western middle name.
        if len(pieces) <= 1:
            yield emit(head, _SURNAME_ALONE)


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
    return cheapest(keys, most=3 * 24)


def _echo(western: str) -> Costs:
    """Sounds that a Western name may have been chosen for: Winnie for Wing, David for Da."""
    openings = (spellings().get(western[:end], []) for end in range(2, 5))
    costs = [(s.sound, s.cost) for found in openings for s in found if s.cost <= 1]
    return cheapest(costs + [(s.sound, s.cost + 1) for s in initial_senses(western[0])])
