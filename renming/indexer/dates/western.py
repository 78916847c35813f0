"""Western dates as people and their programs write them."""

import re
import unicodedata
from itertools import takewhile

from renming.indexer import edtf
from renming.indexer.dates.numerals import NUMBER, read_number

_MIDNIGHT = "T00:00:00Z"  # Wikidata's, after 1 January for a year alone
_TIME = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_WORDS = re.compile(r"(?:(\d\d?)[ -])?([a-z]{3})[a-z]*\.?[ -](?:(\d\d?),? )?(\d{4})")
_ABOUT = re.compile(r"(?:ca?\.?|circa|about|約|约) ?(\d{3,4})年?")
# Historians have no year 0. Four digits with a leading zero are EDTF, which has one.
_BEFORE_ERA = re.compile(
    r"(?P<about>(?:ca?\.?|circa|[約约]) ?)?"
    r"(?:(?:-|[公西]?元?前|B\.?C\.?E?\.? ?)([1-9]\d{0,3})年?|([1-9]\d{0,3}) ?B\.?C\.?(?:E\.?)?)",
    re.IGNORECASE,
)
_WITH_MONTH = re.compile(
    r"(\d{3,4})(?:年(\d\d?)月(?:(\d\d?)[日號号])?|[./](\d\d?)|(?<=\d{4})-(\d))|(\d{4})(\d\d)(\d\d)"
)
_DECADE = re.compile(r"(\d{2,3})0(?:年代|['’]?s)")
_CENTURY = re.compile(rf"(?:[公西]元)?({NUMBER})(?:世[紀纪]|(?:st|nd|rd|th) [Cc]entury)")
_EITHER = re.compile(r"(\d{3,4})年? ?(?:或|or) ?(\d{3,4})年?")
_NO_YEAR = re.compile(
    rf"(?:(?:[xu?]{{4}}|\?|不[詳详]|某)[-/.年]|--)?"
    rf"(?:(\d\d?)[-./](\d\d?)|({NUMBER})月(?:({NUMBER})[日號号]?)?)"
)
_NO_YEAR_IN_WORDS = re.compile(r"(?:(\d\d?) )?([a-z]{3})[a-z]*\.?(?: (\d\d?))?")


def as_edtf(text: str) -> str:
    """As EDTF, if it is plainly a Western date. Any other text is left as it is."""
    if text.endswith(f"-01-01{_MIDNIGHT}"):
        return text.removesuffix(f"-01-01{_MIDNIGHT}")
    text = _TIME.sub("", text)
    if found := _BEFORE_ERA.fullmatch(text):
        return edtf.of_year(1 - int(found[2] or found[3])) + "~" * bool(found["about"])
    found = re.fullmatch(r"(\d{3,4})/(\d\d?)", text)
    if found and str(int(found[1]) + 1).endswith(found[2]):  # 1036/7, a lunar year
        return f"[{found[1]:0>4},{int(found[1]) + 1:04}]"
    if found := _YEAR_FIRST.fullmatch(text) or _WITH_MONTH.fullmatch(text):
        year, *rest = filter(None, found.groups())
        return "-".join((year.zfill(4), *(e.zfill(2) for e in takewhile(int, rest))))
    if found := YEAR_LAST.fullmatch(text):
        month, day = sorted(map(int, found.groups()[:2]))
        if day > 12 or day == month:
            return f"{found[3]}-{month:02}-{day:02}"
    if (found := _IN_WORDS.fullmatch(text.lower())) and found[2] in _MONTHS:
        its_day = found[1] or found[3]
        return f"{found[4]}-{_MONTHS.index(found[2]) + 1:02}" + (
            f"-{its_day:0>2}" if its_day else ""
        )
    if found := _ABOUT.fullmatch(text):
        return f"{found[1]}~"
    if found := re.fullmatch(r"(\d{3,4})年|(\d)\.(\d{3})", text):
        return "".join(filter(None, found.groups()))
    return _vague(text) or text


def _vague(text: str) -> str | None:
    """1890年代, 19世紀 or 1895或1896."""
    if found := _DECADE.fullmatch(text):
        return f"{found[1]:0>3}X"
    if (found := _CENTURY.fullmatch(text)) and 0 < (century := read_number(found[1]) or 0) <= 21:
        return f"{century - 1:02}XX"
    if found := _EITHER.fullmatch(text):
        return "[{:04},{:04}]".format(*sorted(map(int, found.groups())))
    return None


def without_year(typed: str) -> str | None:
    """3月5日, 03-05 or 5 March, as EDTF. Only for text that is known to be meant as Western."""
    text = unicodedata.normalize("NFKC", typed).lower().strip()
    if found := _NO_YEAR.fullmatch(text):
        month, *day = map(read_number, filter(None, found.groups()))
    elif (found := _NO_YEAR_IN_WORDS.fullmatch(text)) and found[2] in _MONTHS:
        month, *day = _MONTHS.index(found[2]) + 1, *map(int, filter(None, found.group(1, 3)))
    else:
        return None
    if not month or month > 12 or not all(day):
        return None
    return "-".join((edtf.NO_YEAR, *(f"{each:02}" for each in (month, *day[:1]))))
