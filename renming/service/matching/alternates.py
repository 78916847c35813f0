"""What two people's alternate names say about whether they are one."""

from collections.abc import Iterator
from math import log2

from renming.indexer.characters import UNKNOWN
from renming.indexer.fact_keys import COINED_TYPES
from renming.indexer.names.keys import sounds
from renming.indexer.names.reading import is_romanised
from renming.message import Message
from renming.service.matching import rarity, weights
from renming.service.matching.evidence import Evidence, Finding, Topic
from renming.service.matching.names import Likeness, NameLink
from renming.service.matching.profile import OtherName, Profile
from renming.service.matching.rarity import Bearers

_SHARED_AT_HOME = {"室名", "小名", "小字", "乳名", "行第"}


def compare_alternates(
    ours: Profile, theirs: Profile, link: NameLink, bearers: Bearers
) -> Iterator[Evidence]:
    """The evidence of their alternate names.

    Sources mix up 字 and 號, so names of any two types may agree. Only those of one type differ.
    """
    same_name = link.likeness is Likeness.SAME
    pairs = list(_pairs(ours, theirs, same_name))
    by_name: dict[str, Evidence] = {}
    for a, b in pairs:
        evidence = _shared_alternate(a, b, ours, theirs, bearers, same_name)
        yield evidence.uncounted()
        # The name that links two different headings is not counted again.
        if ours.heading == theirs.heading or link.name not in (*a.forms, *b.forms):
            name = max(a.bare, b.bare, key=lambda bare: (bare.count(UNKNOWN), bare))
            by_name[name] = max(by_name.get(name, evidence), evidence, key=lambda each: each.bits)
    best_first = sorted(by_name.values(), key=lambda each: -each.bits)
    for share, evidence in zip((1, weights.FURTHER_ALTERNATE), best_first, strict=False):
        bits = share * evidence.bits
        yield evidence._replace(bits=bits, is_telling=bits > weights.SHARED_TITLE)

    met = {each.bare for pair in pairs for each in pair}
    for kind in dict.fromkeys(each.type for each in ours.alternates if each.type):
        our_names, their_names = _legible(ours, kind), _legible(theirs, kind)
        if their_names and our_names and met.isdisjoint(a.bare for a in our_names + their_names):
            yield _other_names(our_names[0], their_names[0])


def share_a_coined_name(ours: Profile, theirs: Profile, bearers: Bearers) -> bool:
    """Whether both have a 筆名, a 室名 or the like that few others have."""
    return any(
        not COINED_TYPES.isdisjoint((a.type, b.type))
        and rarity.others_named(a.bare, bearers) <= weights.STRANGERS_WITH_ALTERNATE
        for a, b in _in_common(ours, theirs)
    )


def share_a_rare_name(ours: Profile, theirs: Profile, bearers: Bearers) -> bool:
    """Whether both have a rare alternate name that neither kin nor neighbours would share.

    A family shares a 室名, many children one 小名, and many converts one English name. Two
    families of one county may well hit on one 字 or 號.
    """
    is_one_family = bool(ours.surname) and ours.surname == theirs.surname
    for a, b in _in_common(ours, theirs):
        types = {a.type, b.type}
        is_one_foreign_word = is_romanised(a.bare) and a.entered.isalpha()
        if types & _SHARED_AT_HOME or is_one_foreign_word:
            continue
        is_their_own = is_one_family or types & COINED_TYPES
        if is_their_own and rarity.is_rare(a.bare, rarity.others_named(a.bare, bearers)):
            return True
    return False


def _in_common(ours: Profile, theirs: Profile) -> Iterator[tuple[OtherName, OtherName]]:
    """The alternate names that are the same in both, other than titles and half names."""
    for a, b in _pairs(ours, theirs, same_name=False):
        is_whole = UNKNOWN not in a.bare and not rarity.is_no_name(a.bare)
        if a.bare == b.bare and is_whole and not (a.is_title or b.is_title):
            yield a, b


def _legible(person: Profile, kind: str) -> list[OtherName]:
    return [each for each in person.alternates if each.type == kind and each.bare.strip(UNKNOWN)]


def _other_names(ours: OtherName, theirs: OtherName) -> Evidence:
    """The evidence of two different names of one type. Only a 字 counts: 號 are many."""
    topic = Topic.ALTERNATE.of(ours.type)
    if ours.type != "字":
        return Evidence(topic, Finding.DIFFERS)
    reason = Message(
        "The courtesy names differ: {ours} and {theirs}.", ours=ours.entered, theirs=theirs.entered
    )
    return Evidence(topic, Finding.DIFFERS, weights.OTHER_COURTESY_NAME, reason)


def _pairs(
    ours: Profile, theirs: Profile, same_name: bool
) -> Iterator[tuple[OtherName, OtherName]]:
    """Each pair of an alternate name of ours and one of theirs that may be the same name."""
    by_bare: dict[str, list[OtherName]] = {}
    for each in theirs.alternates:
        by_bare.setdefault(each.bare, []).append(each)
    unclear = list(filter(_is_unclear, theirs.alternates))
    for a in ours.alternates:
        yield from ((a, b) for b in by_bare.get(a.bare, ()))
        others = theirs.alternates if _is_unclear(a) or same_name else unclear
        yield from ((a, b) for b in others if a.bare != b.bare and _may_be_one(a, b))


def _is_unclear(name: OtherName) -> bool:
    return UNKNOWN in name.bare or is_romanised(name.bare)


def _may_be_one(a: OtherName, b: OtherName) -> bool:
    if is_romanised(a.bare) != is_romanised(b.bare):
        return not a.readings.isdisjoint(b.readings)
    if len(a.bare) != len(b.bare):
        return False
    legible = [x == y for x, y in zip(a.bare, b.bare, strict=True) if UNKNOWN not in (x, y)]
    if len(legible) == len(a.bare) == sum(legible) + 1 > 1 and not is_romanised(a.bare):
        return not set(sounds(a.bare, 0)).isdisjoint(sounds(b.bare, 0))  # 于麟 for 于鱗
    return bool(legible) and all(legible)


def _shared_alternate(
    a: OtherName, b: OtherName, ours: Profile, theirs: Profile, bearers: Bearers, same_name: bool
) -> Evidence:
    topic = Topic.ALTERNATE.of(a.type)
    if not a.bare.strip(UNKNOWN):
        reason = Message("Both have a name that is lost: {name}.", name=b.entered)
        return Evidence(topic, Finding.SILENT, weights.SAME_LACUNA * same_name, reason)
    is_weak = a.is_title or b.is_title or len(a.bare) == 1
    if a.bare == b.bare and UNKNOWN not in a.bare:
        bits = weights.SHARED_TITLE if is_weak else _whole_name_bits(a, b, ours, theirs, bearers)
        reason = Message("Both are also called {name}.", name=b.entered)
        return Evidence(topic, Finding.AGREES, bits, reason)
    reason = Message("{ours} and {theirs} may be one name.", ours=a.entered, theirs=b.entered)
    damaged = [bare for bare in (a.bare, b.bare) if UNKNOWN in bare]
    if is_romanised(a.bare) != is_romanised(b.bare):
        return Evidence(topic, Finding.AGREES, weights.SHARED_TITLE, reason)
    if not damaged:
        bits = weights.SHARED_TITLE if is_weak else weights.MISWRITTEN_ALTERNATE
        return Evidence(topic, Finding.CLOSE, bits, reason)
    is_telling = same_name and (a.bare == b.bare or not any(map(rarity.is_stock, damaged)))
    bits = weights.HALF_LOST_ALTERNATE if is_telling and not is_weak else weights.SHARED_TITLE
    return Evidence(topic, Finding.CLOSE, bits, reason)


def _whole_name_bits(
    a: OtherName, b: OtherName, ours: Profile, theirs: Profile, bearers: Bearers
) -> float:
    types = {a.type, b.type}
    # 王公 is no name, but the 字 子公 is.
    if "字" not in types and (rarity.is_no_name(a.text) or rarity.is_no_name(b.text)):
        return weights.SHARED_TITLE
    if not {ours.heading, theirs.heading}.isdisjoint((*a.forms, *b.forms)):
        return weights.FORENAME_AS_ALTERNATE
    bits = weights.ALTERNATE - log2(rarity.strangers_also_called(a.bare, bearers))
    if types == {"字"} and ours.forename == theirs.forename and ours.loose != theirs.loose:
        return min(bits, weights.ALTERNATE_FROM_FORENAME)
    return bits
