"""Cuts a query into words, and says what each run of them could be other than a name."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from renming.indexer import places
from renming.indexer.characters import clean, fold, has_han
from renming.indexer.characters.descriptions import masked
from renming.indexer.identifiers import SCHEMES, identifier_keys, in_address
from renming.indexer.names import titles
from renming.indexer.written import CLOSING, is_period_or_country
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.search import years
from renming.service.search.code_names import codes_named
from renming.service.search.conjunctions import CONJUNCTIONS
from renming.service.search.parts import Kind, Part
from renming.service.search.years import When

_HAN = "々〇\u3400-\u9fff\ue000-\ufaff\U00020000-\U0010fffd"
_LOST = "?？*＊×〓\u25a0-\u25ff\ufffd"
_TOKEN = re.compile(
    rf"""(?P<address>https?://\S+)
    |(?P<scheme>(?:{"|".join(SCHEMES)})(?:\ ?id)?(?=[\s:：=]*[a-z]{{0,3}}\ ?\d)
        |[a-z][a-z\d_-]+(?=[:：]\S*\d))
        [\s:：=]*(?P<value>(?:[a-z]{{1,3}}\ (?=\d))?[a-z\d][a-z\d./_-]*)
    |(?P<wikidata>Q\d+)(?![a-z])
    |(?P<years>{years.PATTERN})
    |[《〈](?P<work>[^》〉]+)[》〉]
    |(?P<reign>[{_HAN}]{{2}}(?:\d{{1,2}}|\s\d{{1,2}}\s)年)
    |(?:(?!(?:生於|生于|卒於|卒于|[公西]元前?|[前約约])\d)[{_HAN}{_LOST}\ufe00-\ufe0f])+
    |[^\W\d_{_HAN}](?:[^\W\d_{_HAN}]|[0-5](?!\d)|[-‐'’‘ʻ`´:{_LOST}\u0300-\u036f](?!\d))*
    |\d+""",
    re.IGNORECASE | re.VERBOSE,
)
_JOINING = frozenset({"and", "or"})
_LONGEST_FACT = 8  # in words: of the late Five Dynasties and Ten Kingdoms


def tokens(query: str) -> list[Part]:
    """The words, years and identifiers of a query. A title that stands alone joins its name."""
    found: list[Part] = []
    # A character that is spelt by its parts is within a word, whatever signs it is written with.
    for token in (_token(query, each) for each in _TOKEN.finditer(masked(query))):
        is_after_name = found and found[-1].kind is Kind.WORDS and is_in_characters(found[-1])
        is_after_brackets = query[: token.start].rstrip()[-1:] in set(CLOSING)
        if is_after_name and not is_after_brackets and titles.is_courtesy(token.text):
            found[-1] = joined(query, found[-1], token)
        elif not (found and _is_joining(query, found[-1], token)):
            found.append(token)
    return found


def identifier_in(text: str) -> tuple[str, ...]:
    """The key of `cbdb:1762`, of `Q36020` or of an address. Nothing for any other text."""
    scheme, colon, value = text.partition(":")
    found = tokens(text)
    if [each.kind for each in found] == [Kind.IDENTIFIER]:
        return found[0].values
    is_named = colon and not value.startswith("//")
    return tuple(identifier_keys([{"scheme": scheme.lower(), "value": value}] if is_named else []))


def joined(query: str, first: Part, last: Part) -> Part:
    return Part(Kind.WORDS, query[first.start : last.end], first.start, last.end)


def is_in_characters(token: Part) -> bool:
    return has_han(token.text)


def as_fact(words: Part, tables: CodeTables) -> Part:
    """The words as the kind of fact that they most likely are, supposing they are no name."""
    kind, values, when = _meaning(words.text, tables)
    return Part(kind or words.kind, words.text, words.start, words.end, values, when)


@lru_cache(maxsize=2048)  # the readings of a query share most of their words, and so do queries
def _meaning(text: str, tables: CodeTables) -> tuple[Kind | None, tuple[str, ...], When | None]:
    if codes := dynasties.named(text, tables):
        return Kind.DYNASTY, tuple(codes), None
    reign = years.read_reign(text) if has_han(text) else None
    if titles.is_post(text) or titles.is_calling(text):
        return Kind.POSITION, (), None
    if places.areas(text):
        return Kind.PLACE, (), reign  # 太和 is both
    if reign and "年" in text:
        return Kind.YEARS, (), reign
    for kind, values in codes_named(text, tables).items():
        return kind, values, reign
    return None, (), reign  # 乾隆 may be a time, or somebody's name


def as_facts(query: str, words: list[Part], tables: CodeTables) -> list[Part]:
    """Romanised words as one fact, or as several if each is a known one: Qing Hunan."""

    def fact(start: int, end: int) -> Part:
        return as_fact(joined(query, words[start], words[end - 1]), tables)

    @cache  # or every way to cut Wu Zhou Wu Zhou… would be tried
    def known_from(start: int) -> list[Part]:
        """The known facts that the words from there on make. Empty if any word is left over."""
        if (whole := fact(start, len(words))).kind is not Kind.WORDS:
            return [whole]
        for cut in range(start + 1, len(words))[:_LONGEST_FACT]:
            if (first := fact(start, cut)).kind is not Kind.WORDS and (rest := known_from(cut)):
                return [first, *rest]
        return []

    return known_from(0) or [fact(0, len(words))]


def _is_joining(query: str, before: Part, word: Part) -> bool:
    """Whether the word only joins names, as 及 does in `蘇軾 及 蘇轍` but not in `李 及 宋`."""
    if word.text in CONJUNCTIONS:
        return min(len(before.text), len(clean(query[word.end :]))) >= titles.SHORTEST
    return word.text.lower() in _JOINING


def _token(query: str, found: re.Match[str]) -> Part:
    token = Part(Kind.WORDS, query[found.start() : found.end()].strip(), *found.span())
    if identifier := _identifier(found):
        keys = identifier_keys([{"scheme": identifier[0], "value": identifier[1]}])
        return replace(token, kind=Kind.IDENTIFIER, values=tuple(keys))
    if found["work"] and found[0][0] == "〈" and is_period_or_country(found["work"]):
        return Part(Kind.WORDS, found["work"], *found.span("work"))  # 〈清〉曾國藩 cites no work
    if found["work"] and fold(found["work"]):
        return replace(token, kind=Kind.WORK, text=query[slice(*found.span("work"))])
    when = years.read_years(found["years"]) if found["years"] else None
    when = when or (years.read_reign(found["reign"]) if found["reign"] else None)
    return replace(token, kind=Kind.YEARS, when=when) if when else token


def _identifier(found: re.Match[str]) -> tuple[str, str] | None:
    if found["address"]:
        return in_address(found["address"])
    if found["scheme"]:
        scheme = found["scheme"].lower()
        bare = scheme.removesuffix("id").strip()
        return bare if bare in SCHEMES else scheme, found["value"]
    return ("wikidata", found["wikidata"]) if found["wikidata"] else None
