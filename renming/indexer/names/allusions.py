"""Probes for a name in characters that is written with titles, or made of several parts.

An appellation has keys of its own. What is here would need too many, and is taken apart instead.
"""

from collections.abc import Iterable, Iterator

from renming.indexer.characters import fold
from renming.indexer.names import ranking, titles
from renming.indexer.names.address import Manner, as_addresses
from renming.indexer.names.forms import FormRole
from renming.indexer.names.han_lookup import CALLED, any_key
from renming.indexer.names.keys import KeyKind, key
from renming.indexer.names.ranking import Probe, Tier
from renming.indexer.names.reading import read_name
from renming.indexer.names.surname_titles import surnamed, titled
from renming.indexer.probes import AllOf, AnyKey, Containing
from renming.indexer.splitting import is_chinese_or_japanese_surname, surname_lengths

_LONGEST = 16
_LONGEST_PLACE_OR_POST = 4
_PLACE_OR_POST = {
    "native_place_text": ranking.SURNAME_AND_PLACE,
    "position_text": ranking.SURNAME_AND_POST,
}
_BY_MANNER = {
    Manner.PARTED: ranking.ADDRESSED,
    Manner.TURNED: ranking.ADDRESSED,
    Manner.PLAIN: ranking.TITLED,
    Manner.FAMILIAR: ranking.TITLED,
    Manner.CLIPPED: ranking.TITLED_SURNAME,
}


def honoured(text: str) -> Iterator[Probe]:
    """Probes for a name with a plain title: 東坡先生, 林文忠公, 慧淨法師, 顏公, 朱子."""
    left = titles.without_honorifics(text)
    yield from _before_title(text, left)
    if left and titles.is_religious_title(text):
        monks = any_key([KeyKind.FOLDED], FormRole.HEADING, ["释" + each for each in left])
        yield Probe(ranking.TITLED_MONK, FormRole.HEADING, monks)
        if styles := [each for each in left if len(each) > 1]:
            styled = AllOf((any_key([KeyKind.FOLDED], FormRole.ALTERNATE, styles), surnamed("釋")))
            yield Probe(ranking.TITLED_MONK_STYLE, FormRole.ALTERNATE, styled)
    yield from titled(text)
    if last := [each for each in left if len(each) == 1]:
        yield Probe(ranking.TITLED_SURNAME, FormRole.HEADING, _ending_in(last))


def credited(name: str) -> Iterator[Probe]:
    """The probes for a name that was written with a role, as in 歸有光 撰."""
    return _before_title(name, [fold(name)])


def composed(text: str) -> Iterator[Probe]:
    """Probes for a text taken as several parts, which are tried if nobody bears it whole."""
    if len(text) > _LONGEST:
        return
    whole = fold(text)
    left = titles.without_any_title(whole)
    cuts = [cut for each in (whole, *left[:1]) for cut in _cuts(each)]
    after_title = [rest for first, rest in cuts if len(first) > 1 and titles.is_title(first)]
    yield from _before_title(text, left)
    yield from _titled(after_title, CALLED)
    yield from _addressed(whole)
    for first, rest in cuts:
        if len(first + rest) > titles.SHORTEST and first != rest:
            both = (_any_name(first), _any_name(titles.without_linking_word(rest), rest))
            yield Probe(ranking.TWO_NAMES, FormRole.HEADING, AllOf(both))
    for each in (whole, *left[:1]):
        for surname, rest in _after_surname(each):
            for field, tier in _PLACE_OR_POST.items():
                yield Probe(tier, FormRole.SURNAME, AllOf((surname, Containing(field, rest))))


def partly_borne_out(text: str) -> Iterator[Probe]:
    """Probes for near misses: a name beside a title or a place that the record does not hold."""
    if len(text) > _LONGEST:
        return
    whole = fold(text)
    for surname, rest in _after_surname(whole):
        if titles.is_title(rest):
            yield Probe(ranking.SURNAME_AND_OTHER_TITLE, FormRole.SURNAME, surname)
    cuts = [
        cut
        for each in (whole, *titles.without_any_title(whole)[:1])
        for cut in _cuts(each)
        if min(map(len, cut)) >= titles.SHORTEST
    ]
    # A place or a title stands before a name more often than after it, and a long name says more.
    names = [rest for _, rest in cuts if not titles.is_courtesy(rest)]
    names += [first for first, _ in cuts if len(first) > 2]
    yield from _among(ranking.LONG_NAME_AMONG_WORDS, [name for name in names if len(name) > 2])
    yield from _among(ranking.AMONG_WORDS, names)
    forenames = [rest for first, rest in cuts if titles.is_title(first)]
    yield from _among(ranking.AMONG_WORDS, forenames, [FormRole.FORENAME])


def _addressed(folded: str) -> Iterator[Probe]:
    """Probes for a form of address: 荅鄭範溪捴督, 林主席森, 漢卿兄, 印老法師."""
    for each in as_addresses(folded):
        for role in each.roles:
            clause = AnyKey(each.keys(role))
            if each.manner is Manner.SURNAME:
                held = AllOf((clause, Containing("position_text", each.title)))
                yield Probe(ranking.SURNAME_AND_POST, role, held)
            elif each.manner is not Manner.PLAIN or each.name[2:]:
                yield Probe(_BY_MANNER[each.manner], role, clause)


def _before_title(text: str, names: list[str]) -> Iterator[Probe]:
    names = [name for name in names if not is_chinese_or_japanese_surname(name)]  # 歐陽公
    if written := [text[: len(name)] for name in names if len(name) > 1]:
        exact = any_key([KeyKind.EXACT], FormRole.HEADING, written)
        yield Probe(ranking.TITLED_EXACT, FormRole.HEADING, exact)
    yield from _titled(names, (*CALLED, FormRole.FORENAME))


def _titled(names: Iterable[str], roles: Iterable[FormRole]) -> Iterator[Probe]:
    spellings = [each for name in names for each in read_name(name).spellings if len(each) > 1]
    return _among(ranking.TITLED, spellings, roles)


def _among(tier: Tier, names: list[str], roles: Iterable[FormRole] = CALLED) -> Iterator[Probe]:
    for role in roles if names else ():
        yield Probe(tier, role, any_key([KeyKind.FOLDED], role, names))


def _any_name(*texts: str) -> AnyKey:
    """A clause for any name or half of one, with its honorific or without."""
    names = [name for text in texts for name in (text, *titles.without_honorifics(text))]
    names += [short for name in names if (short := read_name(name).short)]
    names += [name[1:] for name in names if name.startswith("释")]
    # Any one character is somebody's posthumous name, and with the surname is a form already.
    keys = [
        key(KeyKind.FOLDED, role, name)
        for name in names
        for role in (FormRole if len(name) > 1 else (FormRole.FORENAME, FormRole.SURNAME))
    ]
    return AnyKey((*dict.fromkeys(keys), *_ending_in(n for n in names if len(n) == 1).keys))


def _ending_in(characters: Iterable[str]) -> AnyKey:
    return any_key([KeyKind.ENDING], FormRole.APPELLATION, characters)


def _after_surname(text: str) -> Iterator[tuple[AnyKey, str]]:
    for length in surname_lengths(text):
        if titles.SHORTEST <= len(text) - length <= _LONGEST_PLACE_OR_POST:
            yield surnamed(text[:length]), text[length:]


def _cuts(text: str) -> list[tuple[str, str]]:
    return [(text[:at], text[at:]) for at in range(1, len(text))]
