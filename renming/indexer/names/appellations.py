"""What custom calls someone, beyond the names in the record: 蘇東坡, 司馬溫公, 宋太祖."""

from collections.abc import Iterator

from renming.indexer import places
from renming.indexer.characters import clean, fold, is_han
from renming.indexer.names import long_titles, rulers, titles
from renming.indexer.names.forms import (
    CONFERRED,
    POSTHUMOUS,
    TEMPLE,
    Alternate,
    Form,
    FormRole,
    Names,
    names_of,
)
from renming.record import Record

# All of these are folded.
_ART = frozenset({"号", "改号"})
_RELIGIOUS = frozenset({"法名", "法号"})
_LONGEST_POSTHUMOUS = 2  # a longer one is an emperor's, or a monk's
_HONOURS_OF_A_RULER = 2  # few, since an emperor's father got a temple name too


def appellations(names: Names) -> Iterator[Form]:
    """The forms that custom makes from a person's names.

    Each keeps the characters of the name that it comes from, which decide how it is
    read.
    """
    if not (names.alternates or names.heading.qualifier or names.heading.endings):
        return
    surnames = _surnames(names) if names.alternates else []
    is_empress = long_titles.is_empress(names)
    for alternate in names.alternates:
        if not (alternate.bare and is_han(alternate.bare[0])):
            continue
        for stem in _stems(alternate, names.heading.short):
            yield _form(alternate, stem)
            if alternate.bare != stem + "君":  # the lord of 義安 is no 李義安
                yield from (_form(alternate, stem, surname) for surname in surnames)
        # A bannerman goes by the first character of his own name, as if it were a surname.
        if names.heading.short and not names.heading.is_religious:
            yield _form(alternate, alternate.bare, names.heading.short[0])
        for name in rulers.called(alternate.bare, _type(alternate), names):
            yield _form(alternate, name)
        for name in long_titles.shortened(alternate.bare):
            yield _form(alternate, name)
        if is_empress:
            for name in long_titles.of_an_empress(alternate.bare, _type(alternate), names):
                yield _form(alternate, name)
    as_ruler = rulers.called(names.heading.qualifier, "", names) if names.heading.qualifier else ()
    as_empress = long_titles.from_a_note(names) if is_empress else ()
    for name in (*names.heading.endings, *as_ruler, *as_empress):
        yield Form(FormRole.APPELLATION, name, 0, names.entered)


def religious_names(names: Names) -> Iterator[str]:
    """A monk's own names. He may be called by the last character of one: 介菴良 for 輔良."""
    if names.heading.is_religious:
        yield names.heading.short
    yield from (each.bare for each in names.alternates if _type(each) in _RELIGIOUS and each.bare)


def honours(names: Names) -> int:
    """How many names others gave someone. Anyone can take a 號, and few get these."""
    by_post_or_place, others = 0, set[str]()
    for each in names.alternates:
        has_surname = each.forms and each.bare != each.forms[0].text
        if has_surname and (titles.is_title(each.bare) or places.areas(each.bare)):
            by_post_or_place += 1  # 王右丞, 韓昌黎
        elif _type(each) in (POSTHUMOUS, CONFERRED, TEMPLE):
            others.add(_type(each))
        elif titles.is_reverent(each.bare):
            others.add("revered")
    has_ruled = bool(others and rulers.usual_name(names))
    return 2 * by_post_or_place + len(others) + _HONOURS_OF_A_RULER * has_ruled


def best_known(record: Record) -> str | None:
    """The surname with the one 號 by which others addressed someone: 唐荊川, from 荊川先生.

    No other rule is right often enough. Most who have a temple name never reigned, and most
    studio names were used by their owners alone.
    """
    if not any("先生" in clean(each["name"]) for each in record.get("alternate_names", ())):
        return None
    names = names_of(record)
    if not names.surname or names.heading.short:
        return None
    taken = {fold(each.bare) for each in names.alternates if _type(each) in _ART}
    given = {fold(each.bare)[:2] for each in names.alternates if _type(each) == POSTHUMOUS}
    addressed = {
        fold(each.bare[:2]): each.bare[:2] for each in names.alternates if each.bare[2:] == "先生"
    }
    found = [
        style
        for folded, style in addressed.items()
        if folded in taken - given and fold(names.surname) not in folded
    ]
    is_plain = len(addressed) == len(found) == 1 and fold(found[0]) not in fold(names.entered)
    return names.surname + found[0] if is_plain else None


def _stems(alternate: Alternate, short_heading: str) -> list[str]:
    """The parts of an alternate name that stand alone, or after the surname."""
    written, bare, kind = alternate.forms[0].text, alternate.bare, _type(alternate)
    stems = [bare] if bare != written else []  # 昌黎 of 韓昌黎
    stems += [name[: len(titles.without_ending(name))] for name in (written, bare)]
    if short_heading and bare != short_heading and bare.endswith(short_heading):
        stems.append(bare.removesuffix(short_heading))  # 憨山 of 憨山德清
    if kind == POSTHUMOUS and len(bare) <= _LONGEST_POSTHUMOUS and not bare.endswith("公"):
        stems.append(bare + "公")
    if (fief := titles.FIEF.fullmatch(fold(bare))) and (fief[2] or kind == CONFERRED):
        stems += [bare[: fief.end(1)], bare[: fief.end(1)] + bare[-1]]  # 溫公 of 溫國公
    return [stem for stem in dict.fromkeys(stems) if len(stem) >= titles.SHORTEST]


def _surnames(names: Names) -> list[str]:
    heading = names.heading
    return [*names.splits[:1], *(heading.short[:1] if not heading.is_religious else "")]


def _type(alternate: Alternate) -> str:
    return fold(alternate.type or "")


def _form(source: Alternate, text: str, surname: str = "") -> Form:
    return Form(
        FormRole.APPELLATION,
        surname + text,
        len(surname),
        source.entered,
        source.type,
        bool(surname),
    )
