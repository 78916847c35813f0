"""A cell's text: cleaned of typists' and spreadsheets' habits, and never run as a formula."""

import html
import re
from decimal import Decimal

from renming.indexer.characters import fold, is_han, remembered

_NOTHING = re.compile(
    r"[\[(（]?(nil|null|none|n/a|n\.a\.?|(?-i:NA|na|NaN|nan)|unknown|\\N|#(n/a|name\?|[a-z/0]+!)"
    r"|[-–—－/?？;；]+|暂无|暫無|不详|不詳|未详|未詳|未知|无|無|[無无失待]考|不明|미상|なし|待[查補补]|[失未][載载]|[闕阙缺])[\])）]?",
    re.IGNORECASE,
)
# As a database spells those words when it romanises every cell. Wei Xiang is a name too.
_ROMANISED_NOTHING = re.compile("(?:wei|bu) ?(?:xiang|zhi)", re.IGNORECASE)
_NO_ANSWER = frozenset({"other", "others", "其他", "其它", "同左", "同右", "未改", "未娶", "独学"})
_ANONYMOUS = re.compile(".{0,2}[某氏]|[佚无阙失]名氏?|不详|不[著题]撰人|anonymous|anon")  # folded
DITTO = frozenset({"同上", "同前", "仝上", "〃", "″", "ditto", "Ditto", "do.", "same as above"})
YES, NO = frozenset({"1", "true", "yes", "y", "是"}), frozenset({"0", "false", "no", "n", "否"})

_BRACKETED = r"[(（\[【][^()（）\[\]【】]{0,200}[)）\]】]|《[^《》]{0,200}》"
_VALUE = re.compile(rf"(?:{_BRACKETED}|[^、;；|\r\n])+")
_HAN_NAME = re.compile(rf"(?:{_BRACKETED}|[^,，/／\s])+")
_WHOLE_NUMBER = re.compile(r"-?(\d+|\d{1,3}([, '\u00a0\u202f]\d{3})+)([.,]0{1,2})?", re.ASCII)
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?E\+\d{1,2}", re.IGNORECASE)
_CHARACTER_REFERENCE = re.compile(r"&#(x[0-9A-Fa-f]{4,5}|[0-9]{5,6});")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')

# Spreadsheets skip white space before a formula, and East Asian ones take the full-width signs.
# Apostrophes in front are matched too, so that text which looks guarded already comes back whole.
_NEEDS_GUARD = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


@remembered
def is_nothing(cell: str) -> bool:
    """Whether a cell means "no value": Nil, N/A, 暂无/Nil. But Na is a name, and [不詳] a value."""
    if len(cell) > 20 or cell == "[不詳]":
        return False
    return bool(_NOTHING.fullmatch(cell)) or (
        "/" in cell and all(_NOTHING.fullmatch(half.strip()) for half in cell.split("/", 1))
    )


def is_romanised_nothing(cell: str) -> bool:
    return bool(_ROMANISED_NOTHING.fullmatch(cell))


def is_no_answer(cell: str) -> bool:
    """Whether it stands in for a value, as 其他 and 未娶 do, yet is worth keeping as a note."""
    return cell.lower() in _NO_ANSWER


def name_key(name: str) -> str:
    """What two rows with this name have in common. Nothing, if it is 李某, 王氏 or 佚名."""
    folded = fold(name)
    return "" if "□" in name or _ANONYMOUS.fullmatch(folded) else folded


def with_rare_characters(cell: str) -> str:
    """Older systems write a character that their encoding lacks as &#x23EE2;."""
    if "&#" not in cell:
        return cell
    return _CHARACTER_REFERENCE.sub(lambda found: html.unescape(found[0]), cell)


def values(cell: str) -> list[str]:
    if cell.isalnum():
        return [] if is_nothing(cell) else [cell]
    found = (value.strip() for value in _VALUE.findall(cell))
    return list(dict.fromkeys(value for value in found if value and not is_nothing(value)))


def names(cell: str) -> list[str]:
    """The names in a cell. Commas, slashes and spaces split Han names, but not `Shen, Congwen`."""
    found: list[str] = []
    for value in values(cell):
        if value.isalnum():
            found.append(value)
            continue
        parts = [part.strip() for part in _HAN_NAME.findall(value)]
        several = all(len(part) > 1 and is_han(part[0]) for part in parts)
        several = several and not re.search("[A-Za-z]", value)
        found += parts if several else [value]
    return found


def plain_number(cell: str) -> str:
    """1811 for 1811.0, 1,811 or ="1811". Any other text is left as it is."""
    if cell.isdigit():
        return cell
    if wrapped := _TEXT_FORMULA.fullmatch(cell):
        return wrapped[1]
    if _WHOLE_NUMBER.fullmatch(cell):
        return re.sub(r"[.,]0{1,2}$|[^-\d]", "", cell)
    if _SCIENTIFIC.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        if int(number.as_tuple().exponent) <= 0 and number == int(number):  # no digit was lost
            return str(int(number))
    return cell


def is_rounded(cell: str) -> bool:
    return bool(_SCIENTIFIC.fullmatch(cell))


def han_half(cell: str) -> str:
    """The Chinese half of a bilingual cell: 福建 from 福建/Fujian."""
    han, _, rest = cell.partition("/")
    return han.strip() if not han.isascii() and re.match(r"\s*[A-Za-z]", rest) else cell


def fits(text: str, units: int) -> bool:
    """Whether it is no longer than this as Excel counts: in UTF-16, where 𠮷 takes two units."""
    return len(text) * 2 <= units or len(text.encode("utf-16-le", "surrogatepass")) <= units * 2


def guarded(text: str) -> str:
    """With an apostrophe in front, if it could be taken for a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(cell: str) -> str:
    """The text that `guarded` was given. Any other apostrophe stays, as in 't Hooft."""
    return cell[1:] if cell.startswith("'") and _NEEDS_GUARD.match(cell) else cell
