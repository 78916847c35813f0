"""What two people's headings say about whether they are one."""

import re
from collections.abc import Iterator
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from rapidfuzz import fuzz

from renming.indexer.characters import UNKNOWN, fold
from renming.indexer.names.forms import Form
from renming.indexer.names.keys import LONGEST_SPELLED_OUT, in_pinyin, sounds
from renming.indexer.names.reading import is_romanised
from renming.message import Message
from renming.service.matching import rarity, weights
from renming.service.matching.evidence import Evidence, Finding, Topic
from renming.service.matching.profile import Circumstances, OtherName, Profile, named
from renming.service.matching.rarity import Bearers, others_named

# Without the surname, these are no more a whole name than a forename is.
_PARTIAL_TYPES = frozenset({"字", "號", "改字", "改號", "小名", "室名", "謚", "封號", "廟號"})
# Folded. 女 alone is a gender.
_KIN = re.compile("之?(?:[祖曾继长次幼]?[父母子孙妻妾兄弟姊姐妹夫婿侄]|[长次幼孙之]女|夫人)")
_THE_SAME = Message("The name is the same.")
_SAME_CLAN_SOUND = 75  # per cent, of the letters in pinyin: 瓜爾佳 and 瓜勒佳 have 88


class Likeness(Enum):
    SAME = auto()  # they go by one name
    SLIP = auto()  # 曾國蕃 for 曾國藩: of one family, and long and of one sound, or damaged
    SOUND = auto()  # one is the other romanised
    NEAR = auto()  # perhaps a slip or a shortening
    BROTHERLY = auto()  # 曾國荃 and 曾國藩
    SURNAME = auto()
    NONE = auto()


class Bearing(IntEnum):
    """How fully the second person goes by the first one's heading, in some true spelling."""

    NONE = 0
    PARTIAL = 1  # it is a 字, 號 or title of theirs, without the surname
    SHORTENED = 2  # it is their name, but for a clan or a 釋
    WHOLE = 3


class Custom(Enum):
    """Whether custom calls the second person by the first one's name."""

    NO = auto()
    FAINTLY = auto()  # by a part of a name, or as a near miss
    PERHAPS = auto()  # 曾湘鄉 may be any 曾 of 湘鄉
    PROBABLY = auto()  # 大慧宗杲, Tou Fou: a whole name, once taken apart or respelt
    SURELY = auto()  # 曾文正公, 曾國藩先生
    BY_CONVENTION = auto()  # 孔子, Koxinga


class NameLink(NamedTuple):
    """One way in which two headings are related."""

    likeness: Likeness
    bits: float
    reason: Message
    name: str = ""  # the name they share, folded
    others: int = 0  # who bear it too
    bearing: Bearing = Bearing.NONE
    is_ending: bool = False  # one heading is the end of the other
    is_of_headings: bool = False  # they are the same, in some script or system
    is_rare_other_name: bool = False  # one's heading is another name of the other, and a rare one
    custom: Custom = Custom.NO  # if the link rests on nothing else

    @property
    def is_borne(self) -> bool:
        """Whether they go by one name, in some spelling."""
        return self.likeness in (Likeness.SAME, Likeness.SOUND)


def link_between(ours: Profile, theirs: Profile, bearers: Bearers, looked_up: Custom) -> NameLink:
    """The best link between two headings, with the fullest bearing that any link shows."""
    links = list(_same_headings(ours, theirs, bearers))
    if ours.alternates or theirs.alternates:
        links += _heading_as_alternate(ours, theirs, bearers)
    are_the_same = bool(links)
    if ours.is_romanised or theirs.is_romanised:
        links += _romanised(ours, theirs)
    if not are_the_same:
        unlike = _different_headings(ours, theirs)
        links += [unlike] if links else [unlike, *_by_custom(ours, theirs, looked_up, unlike)]
    if looked_up is Custom.BY_CONVENTION:
        said = Message(
            "{name} is listed as a conventional name of {other}.", name=ours.name, other=theirs.name
        )
        links.append(NameLink(Likeness.SAME, weights.CONVENTIONAL_NAME, said, custom=looked_up))
    if len(links) == 1 and links[0].is_of_headings == (ours.heading == theirs.heading):
        return links[0]
    best = max(links, key=lambda link: (link.likeness is Likeness.SAME, link.bits, link.name))
    return best._replace(
        bearing=max(each.bearing for each in links),
        is_of_headings=best.is_of_headings or ours.heading == theirs.heading,
        is_rare_other_name=any(each.is_rare_other_name for each in links),
    )


def goes_by(person: Profile, name: str) -> bool:
    """Whether a name that stands beside someone's id can be theirs. A brother's cannot."""
    folded = fold(name)
    if folded == fold(person.name) or (len(person.heading) > 1 and person.heading in folded):
        return True
    link = link_between(named(name, Circumstances()), person, {}, Custom.NO)
    return link.is_borne or link.is_ending or link.bearing > Bearing.NONE


def caveats(ours: Profile, theirs: Profile, link: NameLink) -> Iterator[Evidence]:
    """What speaks against the link. A name's commonness is in its weight already."""
    if link.name and rarity.is_no_name(link.name):
        reason = Message("A name like this is borne by very many people.")
        yield Evidence(Topic.NAME, Finding.SILENT, 0, reason)
    elif link.others:
        reason = Message("{count} people in the catalogue bear this name.", count=link.others + 1)
        yield Evidence(Topic.NAME, Finding.SILENT, 0, reason)
    if ours.qualifier or theirs.qualifier or ours.short:
        yield from _qualifiers(ours, theirs)
    if ours.heading == theirs.heading:
        return
    for one, other in ((ours, theirs), (theirs, ours)):
        relatives = (fold(each["name"]) for each in one.record.get("relations", ()))
        if other.heading in relatives:
            reason = Message(
                "{name} is named as a relation of {other}.", name=other.name, other=one.name
            )
            yield Evidence(Topic.NAME, Finding.SILENT, weights.NAMED_AS_RELATIVE, reason)
            return


def _qualifiers(ours: Profile, theirs: Profile) -> Iterator[Evidence]:
    if ours.qualifier and ours.qualifier == theirs.qualifier:
        yield Evidence(Topic.QUALIFIER, Finding.AGREES)
    elif ours.qualifier and theirs.qualifier:
        reason = Message("The notes in brackets differ.")
        yield Evidence(Topic.QUALIFIER, Finding.DIFFERS, weights.OTHER_QUALIFIER, reason)
    elif kin := _KIN.fullmatch(ours.qualifier + theirs.qualifier):
        reason = Message("The note in brackets may mean a relative: {note}.", note=kin[0])
        yield Evidence(Topic.QUALIFIER, Finding.DIFFERS, weights.KIN_IN_BRACKETS, reason)
    if not (ours.short and ours.short == theirs.short):
        return
    if _same_prefix(ours, theirs):
        yield Evidence(Topic.QUALIFIER, Finding.AGREES)
    else:
        a, b = ours.names.heading.prefix, theirs.names.heading.prefix
        reason = Message("The clans differ: {ours} and {theirs}.", ours=a, theirs=b)
        yield Evidence(Topic.QUALIFIER, Finding.DIFFERS, weights.OTHER_QUALIFIER, reason)


def _same_prefix(ours: Profile, theirs: Profile) -> bool:
    """Whether both are monks, or of one clan in any transcription: 那拉 is 葉赫那拉."""
    a, b = ours.names.heading, theirs.names.heading
    if not (a.short and b.short) or a.is_religious or b.is_religious:
        return a.is_religious and b.is_religious
    said = ("".join(next(iter(sounds(each.prefix, 0)), fold(each.prefix))) for each in (a, b))
    shorter, longer = sorted(said, key=len)
    is_branch = min(len(a.prefix), len(b.prefix)) > 1 and longer.endswith(shorter)
    return is_branch or fuzz.ratio(shorter, longer) >= _SAME_CLAN_SOUND


def _shared(
    name: str,
    bits: float,
    reason: Message,
    bearing: Bearing,
    others: int,
    *,
    is_of_headings: bool = False,
) -> NameLink:
    bits += rarity.worth_of_name(name, others)
    return NameLink(
        Likeness.SAME, bits, reason, name, others, bearing, is_of_headings=is_of_headings
    )


def _same_headings(ours: Profile, theirs: Profile, bearers: Bearers) -> Iterator[NameLink]:
    if not ours.heading:  # a query may give only an identifier
        return
    if ours.spelling == theirs.spelling:
        others = others_named(ours.heading, bearers)
        yield _shared(ours.heading, 0, _THE_SAME, Bearing.WHOLE, others, is_of_headings=True)
    elif ours.heading == theirs.heading or fold(ours.name) == fold(theirs.name):
        name = max(ours.heading, theirs.heading)
        reason = Message("The name is the same, in other forms of its characters.")
        yield _shared(name, weights.FOLDED, reason, Bearing.WHOLE, others_named(name, bearers))
    elif ours.loose == theirs.loose:
        reason = Message("The names differ only in characters that are often interchanged.")
        others = others_named(rarity.loosely(ours.loose), bearers)
        yield _shared(ours.loose, weights.LOOSE, reason, Bearing.NONE, others)
    else:
        for name in set(ours.headings).intersection(theirs.headings):
            reason = Message("The name is the same, but for a clan or a religious title.")
            bits = weights.SAME_CLAN if _same_prefix(ours, theirs) else weights.SHORTENED
            if ours.names.heading.is_religious or theirs.names.heading.is_religious:
                bits = weights.RELIGIOUS_TITLE
            yield _shared(name, bits, reason, Bearing.SHORTENED, others_named(name, bearers))


def _heading_as_alternate(ours: Profile, theirs: Profile, bearers: Bearers) -> Iterator[NameLink]:
    if ours.heading == theirs.heading:
        return
    borne = [
        (one, other, name, alternate)
        for one, other in ((ours, theirs), (theirs, ours))
        for alternate in other.alternates
        for name in one.headings
        if name in alternate.forms
    ]
    mutual = len({one.heading for one, *_ in borne}) == 2
    bits: float
    for one, other, name, alternate in borne:
        form = alternate.forms[name]
        if alternate.is_title:
            bits = weights.AS_TITLE
        else:
            bits = weights.AS_SURNAME_AND_ALTERNATE if form.adds_surname else weights.AS_ALTERNATE
        bearing = _bearing(alternate, form) if one is ours else Bearing.NONE
        shown = one.name
        if name != one.heading:
            bits, bearing = bits + weights.SHORTENED, min(bearing, Bearing.SHORTENED)
            shown = one.names.heading.short
        reason = Message("{name} is another name of {other}.", name=shown, other=other.name)
        bits += mutual * weights.EACH_THE_OTHERS_ALTERNATE
        link = _shared(name, bits, reason, bearing, others_named(name, bearers))
        yield link._replace(is_rare_other_name=rarity.is_rare(name, link.others))


def _by_custom(
    ours: Profile, theirs: Profile, looked_up: Custom, unlike: NameLink
) -> Iterator[NameLink]:
    """`unlike` is what their headings alone have in common."""
    called = [
        (one, other)
        for one, other in ((ours, theirs), (theirs, ours))
        if other.customary_names and not other.customary_names.isdisjoint(one.heading_texts)
    ]
    # 帖木兒 ends many a longer name, which the indexer files as if it were called so.
    if (not called and looked_up is Custom.NO) or unlike.is_ending:
        return
    one, other = called[0] if called else (ours, theirs)
    reason = Message("{name} may mean {other}.", name=one.name, other=other.name)
    if called or looked_up is Custom.SURELY:
        link = NameLink(Likeness.SAME, weights.CUSTOMARY_NAME, reason, custom=Custom.SURELY)
        yield link._replace(is_rare_other_name=bool(called))
    elif looked_up in (Custom.PROBABLY, Custom.PERHAPS):
        bits = weights.COMPOSED_NAME if looked_up is Custom.PROBABLY else weights.ALLUSION
        yield NameLink(Likeness.NEAR, bits, reason, custom=looked_up)
    elif unlike.bits < weights.FAINT_ALLUSION:
        yield unlike._replace(bits=weights.FAINT_ALLUSION)


def _romanised(ours: Profile, theirs: Profile) -> Iterator[NameLink]:
    """Links from a romanised heading to each name of the other that is said that way."""
    for one, other in ((ours, theirs), (theirs, ours)):
        if not one.is_romanised:
            continue
        most = Bearing.WHOLE if one is ours else Bearing.NONE
        for form in other.names.heading_forms():
            if _is_said_so(one, form, other):
                reason = Message("One name may be a romanisation of the other.")
                bearing = Bearing.SHORTENED if fold(form.text) == other.short else Bearing.WHOLE
                link = NameLink(Likeness.SOUND, _worth_of_sound(form), reason, is_of_headings=True)
                yield link._replace(bearing=min(bearing, most))
        for alternate in other.alternates:
            for form in alternate.forms.values():
                if _is_said_so(one, form, other):
                    bearing = min(_bearing(alternate, form), most)
                    yield _sounding_like(one, form, other)._replace(bearing=bearing)
        for form in other.customary_forms:
            if _is_said_so(one, form, other):
                yield _sounding_like(one, form, other)


def _sounding_like(romanised: Profile, form: Form, bearer: Profile) -> NameLink:
    reason = Message(
        "{name} is one way to say {form}, by which {other} may be called.",
        name=romanised.name,
        form=form.text,
        other=bearer.name,
    )
    bits = _worth_of_sound(form) + weights.AS_SURNAME_AND_ALTERNATE
    return NameLink(Likeness.SOUND, bits, reason)


def _is_said_so(romanised: Profile, form: Form, bearer: Profile) -> bool:
    """Whether a romanised heading spells this form, with the surname in its place.

    Lin Feng-hsiang has the syllables of 馮象臨, turned round, but not its surname.
    """
    is_unturnable = not (form.surname_length or is_romanised(form.text))  # Hu Shih is not 釋虎
    shared = (romanised.readings_as_written if is_unturnable else romanised.readings) & in_pinyin(
        form
    )
    if not (shared and romanised.surnames_said and form.surname_length) or is_romanised(form.text):
        return bool(shared)
    lengths = {form.surname_length, *map(len, bearer.names.splits)}
    return any((each, length) in romanised.surnames_said for each in shared for length in lengths)


def _worth_of_sound(form: Form) -> float:
    return weights.ROMANISED if len(form.text) > 2 else weights.SHORT_ROMANISED


def _bearing(alternate: OtherName, form: Form) -> Bearing:
    is_partial = alternate.type in _PARTIAL_TYPES and not form.surname_length
    return Bearing.PARTIAL if is_partial else Bearing.WHOLE


def _different_headings(ours: Profile, theirs: Profile) -> NameLink:
    for one, other in ((ours, theirs), (theirs, ours)):
        if not set(map(fold, one.names.heading.endings)).isdisjoint(other.headings):
            reason = Message("One name ends in the other.")
            return NameLink(Likeness.NEAR, weights.ENDING, reason, is_ending=True)

    same_surname = bool(ours.surname) and ours.surname == theirs.surname
    is_long = len(ours.heading) > 2
    if apart := _one_character_apart(ours, theirs):
        bits = weights.ONE_OFF_LONG if is_long else weights.ONE_OFF_SHORT
        reason = Message("The names differ in one character.")
        if UNKNOWN in apart or ours.readings & theirs.readings:
            is_slip = same_surname and (is_long or UNKNOWN in apart)
            likeness = Likeness.SLIP if is_slip else Likeness.NEAR
            return NameLink(likeness, bits + weights.PLAUSIBLE_SLIP, reason)
        return NameLink(Likeness.BROTHERLY if same_surname else Likeness.NEAR, bits, reason)
    if same_surname:
        return NameLink(Likeness.SURNAME, weights.SURNAME_ONLY, Message("The forenames differ."))
    return NameLink(Likeness.NONE, weights.UNRELATED_NAMES, Message("The names differ."))


def _one_character_apart(ours: Profile, theirs: Profile) -> str:
    """The two characters in which the headings differ, if that is all that they differ in."""
    a, b = ours.heading, theirs.heading
    if not 1 < len(a) == len(b) <= LONGEST_SPELLED_OUT or ours.is_romanised or theirs.is_romanised:
        return ""
    apart = [x + y for x, y in zip(a, b, strict=True) if x != y]
    both_nameless = rarity.is_no_name(a) and rarity.is_no_name(b)
    return apart[0] if len(apart) == 1 and not both_nameless else ""
