"""What custom calls someone, beyond the names in the record: 蘇東坡, 司馬溫公, 宋太祖."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from renming.indexer import places
from renming.indexer.characters import fold, is_han
from renming.indexer.names import titles
from renming.indexer.names.forms import Alternate, Form, Names, Role

# All of these are folded.
_COURTESY, _POSTHUMOUS, _CONFERRED, _TEMPLE = "字", "谥", "封号", "庙号"
_ART = frozenset({"号", "改号"})
_RELIGIOUS = frozenset({"法名", "法号"})
# Files that have no type for a temple name enter it as any other, but few characters begin one.
_TEMPLE_NAME = re.compile(
    ".{0,2}?([太高世成圣神仁英哲徽钦孝光宁理度真玄肃代德顺宪穆敬文武宣懿僖昭中睿景兴道熙章显熹思毅端庄明]"
    "[祖宗])"
)
_EMPEROR = re.compile(".*?(孝?[^皇])皇?帝")
# What tells a dynasty from others of its name, and is left out before a ruler's.
_WHICH_DYNASTY = re.compile("^(?:三国|[东西南北前后刘])(?=.)|(?<=.)国$")
_LONGEST_POSTHUMOUS = 2  # a longer one is an emperor's, or a monk's


def appellations(names: Names) -> Iterator[Form]:
    """Each is in the characters of the name that it comes from, which decide how it is read."""
    surnames = _surnames(names)
    for alternate in names.alternates:
        if not (alternate.bare and is_han(alternate.bare[0])):
            continue
        for stem in _stems(alternate, names.heading.short):
            yield _form(alternate, stem)
            yield from (_form(alternate, stem, surname) for surname in surnames)
        # A bannerman goes by the first character of his own name, as if it were a surname.
        if names.heading.short and not names.heading.is_religious:
            yield _form(alternate, alternate.bare, names.heading.short[0])
        for name in _as_ruler(alternate.bare, _type(alternate), names.dynasty):
            yield _form(alternate, name)
    for name in (*names.heading.endings, *_as_ruler(names.heading.qualifier, "", names.dynasty)):
        yield Form(Role.APPELLATION, name, 0, names.entered)


def religious_names(names: Names) -> Iterator[str]:
    """A monk is called by one of these as it stands, or by its last character: 介菴良 for 輔良."""
    if names.heading.is_religious:
        yield names.heading.short
    yield from (each.bare for each in names.alternates if _type(each) in _RELIGIOUS and each.bare)


def honours(names: Names) -> int:
    """The names that others gave someone. Anyone can take a 號, and few get these."""
    by_post_or_place, others = 0, set[str]()
    for each in names.alternates:
        has_surname = each.forms and each.bare != each.forms[0].text
        if has_surname and (titles.is_title(each.bare) or places.areas(each.bare)):
            by_post_or_place += 1  # 王右丞, 韓昌黎
        elif _type(each) in (_POSTHUMOUS, _CONFERRED, _TEMPLE):
            others.add(_type(each))
        elif titles.is_reverent(each.bare):
            others.add("revered")
    return 2 * by_post_or_place + len(others)


def best_known(names: Names) -> str | None:
    """The name that may be more familiar than the heading, if the record points to one."""
    if not names.alternates or _temple_name(names.heading.qualifier, "") or "帝" in names.entered:
        return None
    found = chain(_ruler_names(names), religious_names(names), _familiar_styles(names))
    return next((name for name in found if fold(name) not in fold(names.entered)), None)


def _stems(alternate: Alternate, short_heading: str) -> list[str]:
    """The parts of an alternate name that stand alone, or after the surname."""
    written, bare, kind = alternate.forms[0].text, alternate.bare, _type(alternate)
    stems = [bare] if bare != written else []  # 昌黎 of 韓昌黎
    stems += [name[: len(titles.without_ending(name))] for name in (written, bare)]
    if short_heading and bare != short_heading and bare.endswith(short_heading):
        stems.append(bare.removesuffix(short_heading))  # 憨山 of 憨山德清
    if kind == _POSTHUMOUS and len(bare) <= _LONGEST_POSTHUMOUS and not bare.endswith("公"):
        stems.append(bare + "公")
    if (fief := titles.FIEF.fullmatch(fold(bare))) and (fief[2] or kind == _CONFERRED):
        stems += [bare[: fief.end(1)], bare[: fief.end(1)] + bare[-1]]  # 溫公 of 溫國公
    return [stem for stem in dict.fromkeys(stems) if len(stem) >= titles.SHORTEST]


def _as_ruler(name: str, kind: str, dynasty: str) -> Iterator[str]:
    """太祖 is also 宋太祖, 英宗 英廟, and 孝武皇帝 漢武帝."""
    if temple := _temple_name(name, kind):
        called = [temple]
        yield from [temple[0] + "廟"] if temple.endswith("宗") else ()
    elif emperor := _EMPEROR.fullmatch(fold(name)):
        epithet = name[emperor.start(1) : emperor.end(1)]
        called = [each + rank for each in (epithet, epithet[-1]) for rank in ("帝", "皇帝")]
    else:
        return
    for prefix in ("", *_dynasty_names(dynasty)):
        yield from (prefix + each for each in called)


def _temple_name(name: str, kind: str) -> str:
    is_one = kind == _TEMPLE or (kind != _COURTESY and _TEMPLE_NAME.fullmatch(fold(name)))
    return name[-2:] if is_one else ""


def _dynasty_names(dynasty: str) -> list[str]:
    """As each stands before a ruler's name, the usual one first: 宋 and 北宋."""
    whole = [name for each in dynasty.split("-") if (name := re.split("[(（\\[?]", each)[0])]
    short = [
        name[found.end() :] or name[: found.start()]
        for name in whole
        if (found := _WHICH_DYNASTY.search(fold(name)))
    ]
    return [*short, *whole]


def _ruler_names(names: Names) -> Iterator[str]:
    """Emperors go by the posthumous name while that was short, and later by the temple name."""
    dynasty = next(iter(_dynasty_names(names.dynasty)), "")
    for each in names.alternates:
        emperor = _type(each) == _POSTHUMOUS and _EMPEROR.fullmatch(fold(each.bare))
        if emperor and emperor.start(1) == 0:
            yield f"{dynasty}{each.bare[emperor.end(1) - 1]}帝"
    yield from (dynasty + each.bare[-2:] for each in names.alternates if _type(each) == _TEMPLE)


def _familiar_styles(names: Names) -> Iterator[str]:
    """The surname with a 號 by which he was addressed, or on which several of his names play."""
    if not names.surname or names.heading.is_religious:
        return
    votes: Counter[str] = Counter()
    for each in names.alternates:
        stem = each.bare[: len(titles.without_ending(each.bare))] or each.bare
        if len(stem) == titles.SHORTEST and (_type(each) in _ART or stem != each.bare):
            votes[stem] += 2 if titles.without_honorifics(each.bare) else 1
    yield from (names.surname + stem for stem, count in votes.most_common(1) if count > 1)


def _surnames(names: Names) -> list[str]:
    heading = names.heading
    return [*names.splits[:1], *(heading.short[:1] if not heading.is_religious else "")]


def _type(alternate: Alternate) -> str:
    return fold(alternate.type or "")


def _form(source: Alternate, text: str, surname: str = "") -> Form:
    return Form(
        Role.APPELLATION, surname + text, len(surname), source.entered, source.type, bool(surname)
    )
