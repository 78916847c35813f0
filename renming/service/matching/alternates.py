"""What two people's alternate names say about whether they are one."""

from collections.abc import Iterator
from math import log2

from renming.indexer.characters import UNKNOWN
from renming.message import Message
from renming.service.matching import rarity, weights
from renming.service.matching.names import Link
from renming.service.matching.profile import Alternate, Profile
from renming.service.matching.rarity import Bearers
from renming.service.matching.weights import Evidence


def compare_alternates(
    ours: Profile, theirs: Profile, link: Link, bearers: Bearers
) -> Iterator[Evidence]:
    shared = {
        match.bare: _shared_alternate(each, match, ours, theirs, bearers)
        for each, match in _matching_alternates(ours, theirs)
        # The name that links two different headings is not counted again.
        if ours.heading == theirs.heading or link.name not in (each.text, each.full)
    }
    best_first = sorted(shared.values(), reverse=True)
    for share, (bits, reason) in zip((1, weights.FURTHER_ALTERNATE), best_first, strict=False):
        yield Evidence(share * bits, reason)

    our_zi, their_zi = (
        [a for a in each.alternates if a.type == "字" and a.bare.strip(UNKNOWN)]
        for each in (ours, theirs)
    )
    if our_zi and their_zi and not any(each.bare in shared for each in (*our_zi, *their_zi)):
        reason = Message(
            "The courtesy names differ: {ours} and {theirs}.",
            ours=our_zi[0].entered,
            theirs=their_zi[0].entered,
        )
        yield Evidence(weights.OTHER_COURTESY_NAME, reason)


def _matching_alternates(ours: Profile, theirs: Profile) -> Iterator[tuple[Alternate, Alternate]]:
    """One match at most for each of ours, and a whole one if there is one."""
    by_bare = {each.bare: each for each in theirs.alternates}
    damaged = [bare for bare in by_bare if UNKNOWN in bare]
    for each in ours.alternates:
        options = by_bare if UNKNOWN in each.bare else damaged
        fitting = (bare for bare in options if _fits(each.bare, bare))
        if match := by_bare.get(each.bare) or by_bare.get(next(fitting, "")):
            yield each, match


def _fits(a: str, b: str) -> bool:
    if len(a) != len(b):
        return False
    legible = [x == y for x, y in zip(a, b, strict=True) if UNKNOWN not in (x, y)]
    return bool(legible) and all(legible)


def _shared_alternate(
    our_name: Alternate, their_name: Alternate, ours: Profile, theirs: Profile, bearers: Bearers
) -> Evidence:
    bits = weights.ALTERNATE - log2(rarity.strangers_also_called(our_name.text, bearers))
    if not our_name.bare.strip(UNKNOWN):
        reason = Message("Both have a name that is lost: {name}.", name=their_name.entered)
        return Evidence(weights.SAME_LACUNA if ours.heading == theirs.heading else 0, reason)
    if our_name.is_title or their_name.is_title or len(our_name.bare) == 1:
        bits = weights.SHARED_TITLE
    elif UNKNOWN in our_name.bare + their_name.bare:
        reason = Message(
            "{ours} and {theirs} may be one name.", ours=our_name.entered, theirs=their_name.entered
        )
        damaged = our_name.bare if UNKNOWN in our_name.bare else their_name.bare
        telling = ours.heading == theirs.heading and (
            our_name.bare == their_name.bare or not rarity.is_stock(damaged)
        )
        return Evidence(weights.HALF_LOST_ALTERNATE if telling else weights.SHARED_TITLE, reason)
    elif our_name.type != "字" and rarity.is_no_name(our_name.text):  # 王公 is no name; 子公 is
        bits = weights.SHARED_TITLE
    elif our_name.full in (ours.heading, theirs.heading):
        bits = weights.FORENAME_AS_ALTERNATE
    elif (
        our_name.type == their_name.type == "字"
        and ours.forename == theirs.forename
        and ours.loose != theirs.loose
    ):
        bits = min(bits, weights.ALTERNATE_FROM_FORENAME)
    return Evidence(bits, Message("Both are also called {name}.", name=their_name.entered))
