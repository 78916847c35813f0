"""Which dynasties a word names, and which lie within another.

Every entrance reads a dynasty with `named`. Each site edits its own table, so the answers are
worked out from the codes' names and years.
"""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from renming.indexer.characters import fold, is_han
from renming.indexer.edtf import Years
from renming.indexer.romanisation import parse
from renming.record import Record
from renming.service.codes.tables import Code, CodeTables

# The states of a period whose name is not in theirs. Model-written.
_STATES = {
    "周": "春秋 戰國",
    "東周": "春秋 戰國",
    "三國": "曹魏 蜀漢 孫吳 東吳",
    "十六國": "前趙 後趙 前燕 後燕 南燕 北燕 前秦 後秦 西秦 前涼 後涼 南涼 北涼 西涼 成漢",
    "南北朝": "南朝 北朝 劉宋 宋(劉) 南齊 南梁 西梁 陳 北魏 東魏 西魏 北齊 北周",
    "南朝": "劉宋 宋(劉) 南齊 南梁 西梁 陳",
    "北朝": "北魏 東魏 西魏 北齊 北周",
    "唐": "武周",
    "五代": "後梁 後唐 後晉 後漢 後周 前蜀 後蜀 吳越 吳(楊) 楚(馬) 閩 閩國 南平 南唐 南漢 北漢",
}
# The rest are folded. 晚清, 大唐, 宋代 and 明末清初 name their dynasties. 漢前 does not.
_AROUND = re.compile(
    "(?:大|[初盛中晚])?(.+?)(?:[朝代]?(?:[初末中晚]期?|[前后]期|初年|末年|中叶)|[朝代]|时期)?人?"
)
_ONE_OF_SEVERAL = re.compile("(?:三国|[南北]朝|[东西南北前后刘曹孙])(.)")
_ENGLISH_AROUND = re.compile(
    r"^(?:of\s+)?(?:the\s+)?(?:(?:early|mid|late)[\s-]+)?|\s*(?:dynasty|period|\(.*\))$",
    re.IGNORECASE,
)
_LONGEST = 8
LABEL = "朝代"  # of the note that keeps what no one code says
_DASH = re.compile(r"\s*[-–—－~～至]\s*")
_BETWEEN = re.compile(r"[、;；|,，/]+|(?<![a-zA-Z\s–—－~～至-])\s+(?![a-zA-Z\s–—－~～至-])")
# The dynasties of a period that has no code, the narrowest first. Folded.
_PERIODS = {
    **dict.fromkeys(("先秦", "汉前"), "春秋 戰國 西周 東周 周 商 夏"),
    "魏": "三國",
    "六朝": "三國 晉 南北朝",
    **dict.fromkeys(("近代", "现代", "近现代"), "清 民國 清-民"),
}
_IN_A_PERIOD = re.compile(
    f"{'|'.join(_PERIODS)}|南北朝|五代(?:十国)?|春秋|战国|三国|西夏|民国|两?[夏商周秦汉晋隋唐宋辽金元明清]"
)
_STATE_OF_A_PERIOD = re.compile("(?:南北朝|五代|春秋|战国|三国)?.")
_LAST_FILED = 1949  # since when no one state is meant by 現代
_LIFE = 40  # years that someone may live before or after the dynasty that they are filed under


class Filing(NamedTuple):
    """The one dynasty that a record can hold of a text."""

    code: str | None
    is_whole: bool  # the code says all that the text does


def named(text: str, tables: CodeTables) -> list[str]:
    """The codes that a word means, in any script. Jin is 晉 and 金, and 梁 each state so called."""
    if code := tables.find("dynasty", text):
        return [code.value]
    folded = fold(text)
    if folded in _by_other_name(tables):
        return list(_by_other_name(tables)[folded])
    if not (folded and is_han(folded[0])):
        return _in_english(text.strip(), tables)
    if len(folded) > _LONGEST:
        return []
    if found := _one(folded, tables):
        return found
    halves = (
        (_one(folded[:at], tables), _one(folded[at:], tables)) for at in range(1, len(folded))
    )
    return next(([*a, *b] for a, b in halves if a and b and _follows(a[0], b[0], tables)), [])


def is_a_period(text: str, tables: CodeTables) -> bool:
    """As 唐 and 宋代 surely are. With no such ending, 秦漢 or 金元 is as likely a name."""
    is_worded = text.endswith(("代", "朝", "期")) and named(text, tables)
    return bool(is_worded or tables.find("dynasty", text))


def listed_in(text: str) -> list[str]:
    """The entries of a list such as 唐、五代."""
    return list(dict.fromkeys(filter(None, _BETWEEN.split(text.strip("[] ")))))


def all_named(text: str, tables: CodeTables) -> list[str]:
    """The codes that a word means, or a span such as 元-明, or a list such as 唐、五代."""
    return [code for word in _words(text, tables) for code in named(word, tables)]


@lru_cache(maxsize=1024)
def filing(text: str, year: int | None, tables: CodeTables) -> Filing:
    """The code for someone of whom the text is said, and who was alive in `year`.

    明 and 清 make 明-清. Of several that make no code, the first stands.
    """
    found = [_meant(word, year, tables) for word in _words(text, tables)]
    codes = list(dict.fromkeys(code for each in found for code in each))
    for order in (codes, codes[::-1]) if all(found) else ():
        if whole := tables.get("dynasty", "-".join(order).replace("-民國", "-民")):
            return Filing(whole.value, is_whole=True)
    return Filing(codes[0] if codes else None, is_whole=False)


def period_filing(text: str, lived: Years | None, tables: CodeTables) -> Filing | None:
    """The code for someone of a period such as 魏晉 or 隋唐. None if the text names no period.

    A period says only that one of its dynasties is theirs. It is the one in which they `lived`
    all their grown years, if there is just one.
    """
    folded = re.sub("时[期代]$", "", fold(text))
    words = _IN_A_PERIOD.findall(folded)
    if not text.isalpha() or "".join(words) != folded or _STATE_OF_A_PERIOD.fullmatch(folded):
        return None
    if not words[1:] and folded not in _PERIODS:
        return None
    fitting = {code for word in words if lived and (code := _lived_in(word, lived, tables))}
    if len(fitting) == 1:
        return Filing(fitting.pop(), is_whole=False)
    both = tables.find("dynasty", "東周") if folded == "春秋战国" else None
    return Filing(both.value if both else None, is_whole=False)


def noted_in(record: Record, tables: CodeTables) -> list[str]:
    """The dynasties in a record's notes, where an import keeps what no one code says: 元-明."""
    notes = (each["text"] for each in record.get("notes", ()) if each.get("label") == LABEL)
    return [code for text in notes for code in all_named(text, tables)]


def with_parts(dynasties: Iterable[str], tables: CodeTables) -> tuple[str, ...]:
    """The dynasties with those that lie within them: 宋 with 北宋, and 清 with 明-清."""
    parts = _parts(tables)
    return tuple(dict.fromkeys(part for each in dynasties for part in parts.get(each, (each,))))


def nested(
    counts: Mapping[str, int], tables: CodeTables, kept: Collection[str] = ()
) -> Counter[str]:
    """Each count with those of its parts added. A person has one dynasty, so the sums are exact.

    A dynasty that would only repeat the count of one part is left out, unless it is to be `kept`.
    """
    sums = Counter(counts)
    for whole, parts in _parts(tables).items():
        present = [part for part in parts if part in counts]
        if whole in counts or whole in kept or len(present) > 1:
            sums[whole] = sum(counts[part] for part in present)
    return sums


def grouped(
    values: Collection[str], tables: CodeTables, flourished: Mapping[str, float]
) -> list[tuple[str, str | None]]:
    """The dynasties in time order, each before its parts and with the widest that it lies within.

    One with no first year, as ?-明, goes by its last, and one with neither by when its people
    `flourished`. Without that too, it comes last.
    """

    def year(code: Code) -> float:
        years = (code.start, code.end, flourished.get(code.value, math.inf))
        return next(each for each in years if each is not None)

    when = {code.value: (year(code), at) for at, code in enumerate(tables["dynasty"])}
    ordered = sorted(values, key=lambda value: when.get(value, (math.inf, len(when))))
    parts = {value: with_parts([value], tables)[1:] for value in ordered}
    inner = {part for each in parts.values() for part in each}
    listed: dict[str, str | None] = {}
    for whole in (each for each in ordered if each not in inner):
        listed[whole] = None
        listed |= {each: whole for each in ordered if each in parts[whole] and each not in listed}
    return [(each, listed.get(each)) for each in dict.fromkeys((*listed, *ordered))]


def _lived_in(word: str, lived: Years, tables: CodeTables) -> str | None:
    """The first of a word's dynasties that lasted through all those years."""
    for code in (e for name in _PERIODS.get(word, word).split() for e in named(name, tables)):
        span = tables.span(code)
        if span and span.first <= lived.first and lived.last <= min(span.last, _LAST_FILED):
            return code
    return None


def _words(text: str, tables: CodeTables) -> list[str]:
    if tables.find("dynasty", text) or (text.isascii() and named(text, tables)):  # mid-Qing
        return [text]
    return [end for entry in listed_in(text) for end in _DASH.split(entry)]


def _meant(word: str, year: int | None, tables: CodeTables) -> list[str]:
    """The codes that a word surely means: both of 明末清初, but of Jin or 魏 the one that fits."""
    codes, folded = named(word, tables), fold(word)
    is_a_state = len(folded) == 1 and folded not in _by_other_name(tables)
    if tables.find("dynasty", word) or (len(codes) == 1 and not is_a_state):
        return codes
    if len(folded) > 1 and len(codes) > 1 and all(fold(each)[0] in folded for each in codes):
        return codes
    spans = {code: span for code in codes if (span := tables.span(code))}
    fitting = [e for e in spans if year is not None and spans[e].gap(Years(year, year)) <= _LIFE]
    return fitting if len(fitting) == 1 else []


@lru_cache(maxsize=8)
def _by_other_name(tables: CodeTables) -> dict[str, list[str]]:
    """The codes that have each other name, folded."""
    codes: dict[str, list[str]] = {}
    for code in tables["dynasty"]:
        for name in set(map(fold, code.other_names)) - {""}:
            codes.setdefault(name, []).append(code.value)
    return codes


@lru_cache(maxsize=8)
def _parts(tables: CodeTables) -> dict[str, tuple[str, ...]]:
    """Each dynasty that has parts, with a list of itself and them."""
    values = [code.value for code in tables["dynasty"]]
    within: dict[str, list[str]] = {value: [value] for value in values}
    for part in values:
        for whole in _wholes(part, tables):
            within[whole].append(part)
    for period, states in _STATES.items():
        if code := tables.find("dynasty", period):
            found = (tables.find("dynasty", each) for each in states.split())
            within[code.value] += (each.value for each in found if each)
    return {
        whole: tuple(dict.fromkeys(each for part in parts for each in within[part]))
        for whole, parts in within.items()
        if len(parts) > 1
    }


def _wholes(part: str, tables: CodeTables) -> list[str]:
    folded, span = fold(part), tables.span(part)
    if len(ends := re.split("[-–—~至]", part)) > 1:
        return [whole for each in ends for whole in _one(fold(each), tables)]
    if span is None:
        return _unlisted(folded, tables)
    return [
        code.value
        for code in tables["dynasty"]
        if code.value != part
        and "-" not in code.value
        and (folded.startswith(name := fold(code.value)) or folded.endswith(name))
        and code.years
        and code.years.gap(span) <= 0  # so 劉宋 and 南唐 are not
    ]


def _unlisted(folded: str, tables: CodeTables) -> list[str]:
    """What an undated code such as 晚清 or 明末清初 would name if it were not a code itself."""
    others = (code for code in tables["dynasty"] if code.years)
    is_state = _ONE_OF_SEVERAL.fullmatch(folded) or len(folded) == 1
    return [] if is_state else named(folded, tables.with_table("dynasty", others))


def _one(folded: str, tables: CodeTables) -> list[str]:
    """The codes that one dynasty's name means, with any words around it."""
    found = _AROUND.fullmatch(folded)
    for name in (folded, found[1]) if found else ():
        if name.strip("□") and (code := tables.find("dynasty", name)):
            return [code.value]
        if name in _by_other_name(tables):
            return list(_by_other_name(tables)[name])
    if not found:
        return []
    period, name = found[1][:-1], found[1][-1]
    states = _states_called(tables).get(name, [])
    if not period:
        return list(states)
    listed = next((each.split() for key, each in _STATES.items() if fold(key) == period), [])
    return [each for each in (*states, *_one(name, tables)) if each in listed][:1]  # 南朝宋


@lru_cache(maxsize=8)
def _states_called(tables: CodeTables) -> dict[str, list[str]]:
    """The states that go by one character: for 梁, both 後梁 and 西梁."""
    states: dict[str, list[str]] = {}
    for code in tables["dynasty"]:
        if state := _ONE_OF_SEVERAL.fullmatch(fold(code.value)):
            states.setdefault(state[1], []).append(code.value)
    return states


def _follows(first: str, then: str, tables: CodeTables) -> bool:
    """Whether the second comes soon after the first, as in 明清 but not in the name 陳明."""
    a, b = tables.span(first), tables.span(then)
    return bool(a and b and a.first < b.first and a.gap(b) <= 60)


def _in_english(text: str, tables: CodeTables) -> list[str]:
    """The codes with this English name, in any romanisation: Northern Song or Northern Sung."""
    *before, last = _ENGLISH_AROUND.sub("", text).split() or [""]
    said = [last, *("".join(each.syllables) for each in parse(last) if each.strict)]
    by_name = _by_english(tables)
    return next((by_name[n] for each in said if (n := fold("".join(before) + each)) in by_name), [])


@lru_cache(maxsize=8)
def _by_english(tables: CodeTables) -> dict[str, list[str]]:
    by_name: dict[str, list[str]] = {}
    for code in tables["dynasty"]:
        names = (code.english, _ENGLISH_AROUND.sub("", code.english), *code.other_names)
        for name in set(map(fold, names)) - {""}:
            by_name.setdefault(name, []).append(code.value)
    return by_name
