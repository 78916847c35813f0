"""What one cell looks like: a name, a place, a post, a book, prose. The words are model-written.

Each test may err on a single cell. They are meant to be counted over a column.
"""

import re
from collections.abc import Callable
from itertools import takewhile

from renming.indexer import places
from renming.indexer.characters import clean, fold, has_han, is_han
from renming.indexer.degrees import names_a_degree
from renming.indexer.names import titles
from renming.indexer.names.reading import read_name
from renming.indexer.romanisation import parse, readings
from renming.indexer.splitting import has_known_surname, split_name
from renming.service.codes import dynasties
from renming.service.codes.tables import CodeTables
from renming.service.exchange.tables import cells, place_cells, years

EARLIEST_PLAIN_YEAR = 100  # a smaller number is more often an age, a month or a rank
_LONGEST_NAME, _LONGEST_LATIN_NAME, _LONGEST_CLAUSE = 8, 6, 30  # characters, words, characters
_LONGEST_USUAL = 3

_LATIN_NAME = re.compile(r"[^\W\d_]+(?:[ ,.'’‘ʻ-]+[^\W\d_]+){1,5}\.?")
_ASIDE = re.compile(r"[(（\[【《〈“「『][^()（）\[\]【】《》]{0,200}[)）\]】》〉”」』]")
_NO_WORDS = re.compile(
    r"[\d\s.,:;/+%~–-]+|(?i:true|false|yes|no)|[是否有]|\S*://\S*|[A-Z_-]{1,5}\d+"
)
_CLAUSE_END = re.compile("[，,。；;！？\n]")
_LATIN_SENTENCE_END = re.compile(r"(?:[a-z]{4}|[^\x00-\u024f]|\d)\.(?: [A-Z]|$)")
_LATIN_VERB = re.compile(r"\b(?:was|were|is|born|died|served|became|[Hh]e|[Ss]he|[Hh]is|[Hh]er)\b")
# The patterns below are for folded text, or else have both scripts.
_OF_A_LIFE = re.compile(
    r"(?:^|[，。,；）)])\s*(?:[字號号諡謚谥]|[一又原初本][名字號号])\w|\w人(?:[，。,；氏]|$)"
    r"|[生卒][於于年]|出生|[逝去]世|病[逝卒]|[進进]士|[舉举]人|及第|官至|累[官遷迁]|[曾歷历擔担出]任"
    r"|[曾歷历][為为官]|著有|[畢毕卒][業业]|年[間间]|\d{3,4} ?年|[學学治事想畫画法論论作]家"
    r"|[封拜遷迁授任]\w{0,6}[侯公王卿守史令尉軍军書书郎使]|[為为]\w{0,4}(?:[將将][軍军]?|太守|丞相|[都校]尉)"
    r"|[詩诗詞词]人|之[子女孫孙妻]|生平|事[跡迹蹟]|[即在]位|[工善擅][詩诗書书畫画文長长]"
    rf"|{_LATIN_VERB.pattern}"
)
_CITATION, _LONGEST_CITATION = re.compile(r"出版|書局|书局|[頁页]|\bpp?\. ?\d"), 120
_OFFICE = re.compile(
    "(?:.[使令尉丞卿监郎守牧相长督抚簿掾傅保]|[议委阁]员|[知参理干主监从录都佥]事|同知|[州运签院]判|知[县州府军].?"
    "|[推判教]官|[学布参盐]政|教授|训导|典史|巡检|[千把]总|[游]击|[副参]将|都司|守备|[统佐参协]领|章京"
    "|庶吉士|修撰|编修|书记|常委|秘书|经理|主任|顾问|参谋|总监|领事|道台?|大臣)$"
)
_LATIN_OFFICE = re.compile(
    r"\b(?:minister|governor|secretary|director|president|magistrate|prefect|commissioner|mayor"
    r"|chair(?:man|woman)?|chancellor|censor|ambassador|commander|councill?or|premier)\b",
    re.IGNORECASE,
)
_SCHOOLING = re.compile(
    "[贡监廪庠诸附增官荫]生|副榜|制科|[博硕]士|大学(?!士)|[中小]学|学[校院堂]|研究[生所]|[毕肄卒]业|本科|大专|高中"
)
_LATIN_SCHOOLING = re.compile(
    r"\b(?:(?i:universit|college|school|academy|institute|bachelor|master|doctor|graduate)"
    r"|Ph\.? ?D|[BM]\.?[AS]c?\b|LL\.?[BMD])"
)
_SCHOLAR = re.compile("[大林讀读講讲閣阁殿院][學学]士")
_LATIN_DEGREE = re.compile(r"(?i:bachelor|master|doctor(?:ate)?)(?: of .+)?|Ph\.? ?D|[BM]\.[AS]\.")
_BOOK = re.compile(
    r"《.+》|.{1,20}(?:集|[遗诗文存吟]稿|[诗文词][钞存草话]|笔记|[随札]记|年谱|全书)$"
)
_POSTHUMOUS = frozenset(
    fold("文武忠正恭端莊襄肅靖簡定敏毅憲懿康貞節愍烈孝清惠安穆成恪介僖獻裕勤和宣昭敬愨達壯")
)
_NUMBERED = re.compile(r"[\d年載]|[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥]")
_CONSTITUENCY = re.compile("选举?区$")


def is_wordless(text: str) -> bool:
    """Whether it is a number, a code, a yes or a no, or a web address."""
    return bool(_NO_WORDS.fullmatch(text))


def is_prose(text: str) -> bool:
    """Whether it is sentences, rather than a list of posts, schools or titles."""
    bare = _ASIDE.sub("", text)
    if len(_LATIN_SENTENCE_END.findall(bare)) > 1:
        return True
    if not has_han(bare):
        words = len(bare.split())
        return words > _LONGEST_CLAUSE or (words > 7 and bool(_LATIN_VERB.search(bare)))
    clauses = [each for part in _CLAUSE_END.split(bare) if len(each := part.strip(" 、")) > 1]
    clauses = [each for each in clauses if has_han(each) and not years.ends_of(each)]
    if not clauses or all(is_post(each) or is_schooling(each) for each in clauses):
        return False
    has_clauses = len(bare) > _LONGEST_NAME and bool(re.search("[，,]", bare)) and len(clauses) > 1
    return has_clauses or ("。" in bare and len(clauses[0]) > 3)


def tells_of_a_life(text: str) -> bool:
    """Whether it is prose about somebody, and no poem, citation or remark."""
    lengths = [len(each) for each in _CLAUSE_END.split(text.replace(" ", "")) if each][:-1]
    is_verse = len(lengths) > 2 and set(lengths) in ({5}, {7})
    is_cited = len(text) < _LONGEST_CITATION and _CITATION.search(text)
    return is_prose(text) and not (is_verse or is_cited) and bool(_OF_A_LIFE.search(text))


def is_post(text: str) -> bool:
    """Whether it ends as the name of an office does."""
    bare = _ASIDE.sub("", text)
    if not has_han(bare):
        return bool(_LATIN_OFFICE.search(bare))
    return titles.is_post(bare) or bool(_OFFICE.search(fold(bare)))


def is_degree(text: str) -> bool:
    """A 大學士 is an official, and no 學士."""
    return bool(names_a_degree(text) or _LATIN_DEGREE.fullmatch(text)) and not _SCHOLAR.search(text)


def is_schooling(text: str) -> bool:
    """Whether it names a degree or a school."""
    return is_degree(text) or bool(_SCHOOLING.search(fold(text)) or _LATIN_SCHOOLING.search(text))


def lists(test: Callable[[str], object], text: str) -> bool:
    """Whether most of the values in a cell pass the test."""
    listed = cells.values(text)
    return 2 * sum(bool(test(each)) for each in listed) >= len(listed) > 0


def is_book(text: str) -> bool:
    return any(map(_BOOK.match, (text, fold(text), fold(_ASIDE.sub("", text)))))


def may_be_a_name(text: str) -> bool:
    """Whether it is short enough for one, in any script, and is no code or number."""
    bare = _ASIDE.sub("", text).strip()
    if has_han(bare):
        return len(fold(bare)) <= _LONGEST_NAME and not re.search(r"[\d。]", bare)
    is_code = bool(re.search(r"[\d_/]", bare)) or (bare.isupper() and len(bare) < 4)
    return 0 < len(bare.split()) <= _LONGEST_LATIN_NAME and not (is_code or is_wordless(bare))


def may_be_names(text: str) -> bool:
    names = cells.names(text)
    return 2 * sum(map(may_be_a_name, names)) > len(names)


def is_han_name(text: str) -> bool:
    """Whether it is a whole name that begins with a known surname."""
    name = read_name(text)
    spelling = name.spelling
    if len(spelling) < 2 or not all(map(is_han, spelling)) or spelling.endswith(("氏", "縣", "县")):
        return False
    return bool(name.short) or has_known_surname(spelling)


def is_usual_name(text: str) -> bool:
    """Whether it is a known surname and a forename of the usual length."""
    return is_han_name(text) and len(read_name(text).spelling) <= _LONGEST_USUAL


def is_romanised_name(text: str) -> bool:
    return not has_han(text) and bool(_LATIN_NAME.fullmatch(text) and parse(text))


def is_foreign_name(text: str) -> bool:
    """Whether it is written as Matteo Ricci or Sun Yat-sen is. So is many a title."""
    if has_han(text) or not _LATIN_NAME.fullmatch(text):
        return False
    first, *others = text.replace(",", " ").split()
    return bool(others) and first[0].isupper() and others[-1][0].isupper()


def before_facts(text: str) -> str:
    """Zeng Guofan, of “1. Zeng Guofan (1811-1872)” or “Zeng Guofan 清”."""
    return "".join(takewhile(_is_in_a_latin_name, text.lstrip("0123456789.、)） "))).strip(" ,")


def _is_in_a_latin_name(char: str) -> bool:
    return not (char.isdigit() or char in "(（[［/，" or is_han(char))


def romanises(latin: str, name: str) -> bool:
    """Whether the one could spell the other's surname, which most spellings have in common."""
    surname = clean(split_name(name)[0])
    if has_han(latin) or not has_han(surname):
        return False
    (sounds, *_) = readings(surname, len(surname))
    words = re.split(r"[\s,]+", latin)
    return any(r.syllables[0] in sounds for word in (words[0], words[-1]) for r in parse(word))


def is_its_reading(text: str, name: str) -> bool:
    """Whether the text could be a name in characters as Koreans or Japanese read it."""
    is_hangul = len(text) == len(name) and re.fullmatch("[가-힣]+", text)
    is_kana = len(name) <= len(text) <= 4 * len(name) and re.fullmatch("[ぁ-ヿ 　]+", text)
    return has_han(name) and bool(is_hangul or is_kana)


def is_posthumous_name(text: str) -> bool:
    return len(text) == 2 and _POSTHUMOUS.issuperset(fold(text))


def is_surname(text: str) -> bool:
    return (
        len(text) <= 2 and split_name(text + "某某")[0] == text and has_known_surname(text + "某")
    )


def is_province(text: str) -> bool:
    return bool(place_cells.province_in(text))


def is_in_province(province: str, place: str) -> bool:
    """Whether some place of that name lies there."""
    found = place_cells.province_in(province)
    return found is not None and (
        any(each.reaches(found) for each in places.areas(place))
        or found == places.province_of({"original": place})
    )


def is_place(text: str) -> bool:
    """Whether the gazetteer knows it. A romanised county needs its province."""
    if not has_han(text):
        return bool(place_cells.modern_name(text))
    is_known = places.resolve({"original": text}) or places.banner_in(text) or places.areas(text)
    return bool(is_known) and not _CONSTITUENCY.search(fold(text))


def may_be_a_place(text: str) -> bool:
    """Under a header that says so, a romanised county needs no province beside it."""
    return is_place(text) or (not has_han(text) and bool(places.areas(text)))


def is_date(text: str) -> bool:
    """Whether it gives a year. The bare name of an era does not."""
    year = years.year_in(text) if _NUMBERED.search(text) else None
    return year is not None and not (0 < year < EARLIEST_PLAIN_YEAR and text.isascii())


def is_dynasty(text: str) -> bool:
    first = re.split(r"[-－、;/]", text.strip("[]?？-"))[0]
    return bool(first.strip() and dynasties.named(first, CodeTables.defaults()))


# The entries that a cell can show itself to be, by field.
ENTRIES = {"positions": is_post, "education": is_schooling, "works": is_book}
