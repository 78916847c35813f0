"""How well known someone is, as far as a catalogue can tell.

Among people whom a query fits about equally, the best known is likeliest to be the one sought.
"""

from math import log2

from renming.indexer.characters import fold
from renming.indexer.characters.folding import known
from renming.indexer.names.appellations import honours
from renming.indexer.names.conventional import EntryFit, shipped_table
from renming.indexer.names.forms import Names, names_of
from renming.record import EVENTS, Record, untyped

# The points for each entry of these. Few people get a biography.
_ENTRIES = {"biographies": 3, "positions": 1, "works": 1, "relations": 1, "education": 1}
_MOST_ALTERNATES = 7  # a collector with thirty studio names is no better known for them
_HONOUR = 3
# For being in the shipped table of conventional names, and for being marked there as famous.
_RENOWN, _FAME = 8, 30
_POINTS_A_DOUBLING = 6
# Ties multiply the rest: doubling them is worth two thirds of doubling the record. It was fitted to
# the scorecard's real names, less those set aside, with CBDB's counts of ties.
_TIES_POWER = 2 / 3
HIGHEST_STANDING = 40


def fullness(record: Record, names: Names, ties: int = 0) -> int:
    """How much is said of the person: by their record, by convention, and by their ties."""
    fields = untyped(record)
    said = sum(len(fields[group]) * _ENTRIES[group] for group in fields.keys() & _ENTRIES)
    for group in fields.keys() & {*EVENTS, "native_place"}:
        said += any(known(text) for part, text in fields[group].items() if part != "reference")
    if names.alternates:
        said += min(len({fold(each.bare) for each in names.alternates}), _MOST_ALTERNATES)
        said += _HONOUR * honours(names)
    said += _renown(record, names)
    # The first is that of the file it came from. Each other is an authority that knows of them too.
    said += len(record.get("identifiers", ())[1:])
    if ties:  # the record's own links are ties too, and are counted already
        ties -= sum("person_id" in each for each in record.get("relations", ()))
    return round((1 + said) * (1 + ties) ** _TIES_POWER) - 1 if ties > 0 else said


def standing(fullness: int) -> int:
    """What it adds to the score of a true match.

    The first facts count the most, so a known person passes a bare stub that is spelled closer, and
    seldom another known person.
    """
    return min(round(_POINTS_A_DOUBLING * log2(1 + fullness)), HIGHEST_STANDING)


def earned_standing(record: Record, fullness: int, ties: int) -> int:
    """The standing without what the table of conventional names has added to that fullness."""
    renown = _renown(record, names_of(record)) if fullness >= _RENOWN else 0
    return standing(max(fullness - round(renown * (1 + ties) ** _TIES_POWER), 0))


def _renown(record: Record, names: Names) -> int:
    entries = shipped_table().entries_of(record, EntryFit.YEARS)
    return 0 if not entries else _FAME if entries[0].is_famous else _RENOWN
