"""What two people's headings say about whether they are one."""

from collections.abc import Iterator
from enum import Enum, auto
from math import log2
from typing import NamedTuple

from renming.indexer.characters import UNKNOWN, fold
from renming.indexer.names.forms import is_romanised
from renming.message import Message
from renming.service.matching import rarity, weights
from renming.service.matching.profile import Profile
from renming.service.matching.rarity import Bearers
from renming.service.matching.weights import Evidence


class Likeness(Enum):
    SAME = auto()  # they go by one name
    SLIP = auto()  # 曾國蕃 for 曾國藩: a long name of one family, and of one sound
    NEAR = auto()  # perhaps a slip
    KIN = auto()  # as brothers' names are alike
    NONE = auto()


class Link(NamedTuple):
    """The best reading of how two headings are related."""

    likeness: Likeness
    evidence: Evidence
    name: str = ""  # the name they share, folded


def link_between(ours: Profile, theirs: Profile, bearers: Bearers) -> Link:
    links = [*_shared_names(ours, theirs, bearers), _differing_names(ours, theirs)]
    same = [link for link in links if link.likeness is Likeness.SAME]
    return max(same or links, key=lambda link: link.evidence.bits)


def caveats(ours: Profile, theirs: Profile, link: Link, bearers: Bearers) -> Iterator[Evidence]:
    """What speaks against the link. A name's commonness is in its weight already."""
    if link.name and rarity.is_no_name(link.name):
        yield Evidence(0, Message("A name like this is borne by very many people."))
    elif others := rarity.others_named(link.name, bearers):
        yield Evidence(
            0, Message("{count} people in the catalogue bear this name.", count=others + 1)
        )
    if ours.qualifier and theirs.qualifier and ours.qualifier != theirs.qualifier:
        yield Evidence(weights.OTHER_QUALIFIER, Message("The notes in brackets differ."))
    for one, other in ((ours, theirs), (theirs, ours)):
        relatives = (fold(each["name"]) for each in one.record.get("relations", ()))
        if one.heading != other.heading and other.heading in relatives:
            reason = Message(
                "{name} is named as a relation of {other}.", name=other.name, other=one.name
            )
            yield Evidence(weights.NAMED_AS_RELATIVE, reason)
            return


def _shared_names(ours: Profile, theirs: Profile, bearers: Bearers) -> Iterator[Link]:
    def link(name: str, bits: float, reason: Message) -> Link:
        bits -= log2(rarity.strangers_named(name, bearers))
        return Link(Likeness.SAME, Evidence(bits, reason), name)

    if ours.spelling == theirs.spelling:
        yield link(ours.heading, 0, Message("The name is the same."))
        return
    if ours.heading == theirs.heading:
        yield link(
            ours.heading,
            weights.FOLDED,
            Message("The name is the same, in other forms of its characters."),
        )
        return
    if ours.loose == theirs.loose:
        yield link(
            ours.heading,
            weights.LOOSE,
            Message("The names differ only in characters that are often interchanged."),
        )

    borne = [
        (one, other, alternate)
        for one, other in ((ours, theirs), (theirs, ours))
        for alternate in other.alternates
        if one.heading in (alternate.text, alternate.full)
    ]
    mutual = len({one.heading for one, _, _ in borne}) == 2
    for one, other, alternate in borne:
        if alternate.is_title:
            bits = weights.AS_TITLE
        elif alternate.text == one.heading:
            bits = weights.AS_ALTERNATE
        else:
            bits = weights.AS_SURNAME_AND_ALTERNATE
        reason = Message("{name} is another name of {other}.", name=one.name, other=other.name)
        yield link(one.heading, bits + mutual * weights.EACH_THE_OTHERS_ALTERNATE, reason)


def _differing_names(ours: Profile, theirs: Profile) -> Link:
    a, b = ours.heading, theirs.heading
    if is_romanised(a) != is_romanised(b) and ours.readings & theirs.readings:
        reason = Message("One name is the other in pinyin.")
        return Link(Likeness.NEAR, Evidence(weights.ROMANISED, reason))

    same_surname = bool(ours.surname) and ours.surname == theirs.surname
    apart = [x + y for x, y in zip(a, b, strict=True) if x != y] if len(a) == len(b) > 1 else []
    if len(apart) == 1 and not (rarity.is_no_name(a) and rarity.is_no_name(b)):
        bits = weights.ONE_OFF_LONG if len(a) > 2 else weights.ONE_OFF_SHORT
        reason = Message("The names differ in one character.")
        if UNKNOWN in apart[0] or ours.readings & theirs.readings:
            likeness = Likeness.SLIP if same_surname and len(a) > 2 else Likeness.NEAR
            return Link(likeness, Evidence(bits + weights.PLAUSIBLE_SLIP, reason))
        if same_surname and not rarity.is_common_surname(ours.surname):
            bits += weights.UNCOMMON_SURNAME
        return Link(Likeness.KIN if same_surname else Likeness.NEAR, Evidence(bits, reason))
    if same_surname:
        return Link(Likeness.KIN, Evidence(weights.SURNAME_ONLY, Message("The forenames differ.")))
    return Link(Likeness.NONE, Evidence(weights.UNRELATED_NAMES, Message("The names differ.")))
